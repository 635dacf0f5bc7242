package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

func (s intSet) unbounded() bool { return s.min() <= -infinity || s.max() >= infinity }

// inferBounds gives bounds to the variables that have none, from the constraints that define
// them. A small domain is cheaper to keep, and sums on it cannot overflow.
func (m *model) inferBounds() {
	const maxRounds = 8
	var sum linear
	open := m.countUnbounded()
	for round := 0; open > 0 && round < maxRounds; round++ {
		for i := range m.constraints {
			if round%2 == 1 { // definitions may come in either order
				i = len(m.constraints) - 1 - i
			}
			switch c := &m.constraints[i]; {
			case c.form != plain:
			case builtins[c.builtin].function != nil:
				m.boundResult(builtins[c.builtin].function, m.list(c.args))
			case builtins[c.builtin].linear != nil:
				sum.read(m, c)
				m.boundSum(&sum)
			}
		}
		before := open
		open = m.countUnbounded()
		if open == before {
			return
		}
	}
}

func (m *model) countUnbounded() (n int) {
	for x := range m.vars {
		if v := &m.vars[x]; int(v.alias) == x && v.domain.unbounded() {
			n++
		}
	}
	return n
}

func (m *model) boundResult(f *function, args []value) {
	if operands, result := f.split(args); !result.is(anyConst) && m.domainOf(result).unbounded() {
		lo, hi := f.bounds(m.hull(operands[0]), m.hull(operands[len(operands)-1]))
		m.bound(result.n, lo, hi)
	}
}

// hull returns the bounds of an integer, or of all those in an array.
func (m *model) hull(v value) solver.Range {
	elements, r := []value{v}, solver.Range{Lo: infinity, Hi: -infinity}
	if v.kind&array != 0 {
		elements = m.list(v)
	}
	for _, e := range elements {
		d := m.domainOf(e)
		r = solver.Range{Lo: min(r.Lo, d.min()), Hi: max(r.Hi, d.max())}
	}
	return r
}

// boundSum bounds the variable of an equation that alone has no bounds.
func (m *model) boundSum(l *linear) {
	i := slices.IndexFunc(l.terms, func(t summand) bool { return m.vars[t.x].domain.unbounded() })
	if i < 0 || l.op != equal {
		return
	}
	if l.terms[i].coeff < 0 {
		l.negate()
	}
	lo, hi := l.total, l.total
	for j, t := range l.terms {
		if d := m.vars[t.x].domain; j != i {
			least, most := arith.ProductBounds(t.coeff, t.coeff, d.min(), d.max())
			lo, hi = l.exact(arith.Add(lo, -l.exact(most))), l.exact(arith.Add(hi, -l.exact(least)))
		}
	}
	if t := l.terms[i]; !l.overflow {
		m.bound(t.x, arith.FloorDiv(lo, t.coeff), arith.FloorDiv(hi, t.coeff))
	}
}

// bound narrows a variable. A side that is past the limit on values stays open, unless both
// are past it the same way: the variable is then refused, rather than found to have no value.
func (m *model) bound(x, lo, hi int) {
	if lo < -solver.MaxValue {
		lo = -infinity
	}
	if hi > solver.MaxValue {
		hi = infinity
	}
	m.restrict(value{kind: intVar, n: x}, interval(lo, hi))
}

// closeDomains puts the limit on values where a bound is missing, and refuses a variable that passes it.
func (m *model) closeDomains() error {
	allowed := interval(-solver.MaxValue, solver.MaxValue)
	beyond := func(bound int) bool { return arith.Abs(bound) > solver.MaxValue && arith.Abs(bound) < infinity }
	for x := range m.vars {
		v := &m.vars[x]
		if int(v.alias) != x {
			continue
		}
		closed := v.domain.intersect(allowed)
		if len(closed) == 0 || beyond(v.domain.min()) || beyond(v.domain.max()) {
			return m.errorAt(v.at, "the domain of %.60s passes the limit on values, ±%d", v.name, solver.MaxValue)
		}
		v.domain = closed
	}
	return nil
}
