package flatzinc

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// comparator is a comparison operator. The zero value is none.
type comparator uint8

const (
	equal comparator = iota + 1
	notEqual
	lessEq
	greaterEq
)

func (op comparator) mirror() comparator {
	if op >= lessEq {
		return lessEq + greaterEq - op
	}
	return op
}

func (op comparator) holds(x, y int) bool {
	return [...]bool{equal: x == y, notEqual: x != y, lessEq: x <= y, greaterEq: x >= y}[op]
}

func (op comparator) apply(x, y solver.Term) solver.Constraint {
	switch op {
	case equal:
		return solver.Equal(x, y)
	case notEqual:
		return solver.NotEqual(x, y)
	case lessEq:
		return solver.LessEq(x, y)
	default:
		return solver.GreaterEq(x, y)
	}
}

// linearForm is a builtin that says left + gap op right. The right is its last argument,
// and the left is the sum of the others, or their scalar product if they are arrays.
type linearForm struct {
	op  comparator
	gap int
}

// summand is a root variable with its coefficient.
type summand struct{ coeff, x int }

// linear says that the sum of terms op total. The variables are distinct and not fixed.
type linear struct {
	terms    []summand
	op       comparator
	total    int
	overflow bool
}

// read sets l to a constraint whose builtin is linear.
func (l *linear) read(m *model, c *constraint) {
	form, args := builtins[c.builtin].linear, m.list(c.args)
	*l = linear{terms: l.terms[:0], op: form.op, total: -form.gap}
	last := len(args) - 1
	if args[0].kind&array != 0 {
		coeffs := m.list(args[0])
		for i, v := range m.list(args[1]) {
			l.add(coeffs[i].n, m.resolve(v))
		}
	} else {
		for _, v := range args[:last] {
			l.add(1, m.resolve(v))
		}
	}
	l.add(-1, m.resolve(args[last]))
	l.merge()
}

func (l *linear) add(coeff int, v value) {
	if v.is(anyConst) {
		l.total = l.exact(arith.Add(l.total, -l.exact(arith.Mul(coeff, v.n))))
	} else {
		l.terms = append(l.terms, summand{coeff, v.n})
	}
}

func (l *linear) exact(n int) int {
	l.overflow = l.overflow || arith.Abs(n) >= infinity-1
	return n
}

// merge adds up the coefficients of each variable.
func (l *linear) merge() {
	slices.SortFunc(l.terms, func(a, b summand) int { return cmp.Compare(a.x, b.x) })
	merged := l.terms[:0]
	for i := 0; i < len(l.terms); {
		t := l.terms[i]
		for i++; i < len(l.terms) && l.terms[i].x == t.x; i++ {
			t.coeff = l.exact(arith.Add(t.coeff, l.terms[i].coeff))
		}
		if t.coeff != 0 {
			merged = append(merged, t)
		}
	}
	l.terms = merged
}

func (l *linear) negate() {
	for i := range l.terms {
		l.terms[i].coeff *= -1
	}
	l.op, l.total = l.op.mirror(), -l.total
}

// solutions returns the values x for which coeff * x op total.
func solutions(coeff int, op comparator, total int) (s intSet) {
	if coeff < 0 {
		coeff, op, total = -coeff, op.mirror(), -total
	}
	switch {
	case op == lessEq:
		return interval(-infinity, arith.FloorDiv(total, coeff))
	case op == greaterEq:
		return interval(-arith.FloorDiv(-total, coeff), infinity)
	case total%coeff == 0:
		s = interval(total/coeff, total/coeff)
	}
	if op == notEqual {
		return s.complement()
	}
	return s
}
