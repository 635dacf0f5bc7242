package flatzinc

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

var errOverflow = errors.New("the constants of this constraint add up past the limit, ±2^62")

// compare translates a linear constraint.
func (b *builder) compare(l *linear) solver.Constraint {
	if l.overflow {
		return b.fail(errOverflow)
	}
	if len(l.terms) == 0 {
		return b.constant(l.op.holds(0, l.total))
	}
	if b.level == solver.DomainConsistency && l.op == equal {
		if c, small := b.enumerate(l); small {
			return c
		}
	}
	if c, counted := b.countBooleans(l); counted {
		return c
	}
	b.coeffs, b.summands = b.coeffs[:0], b.summands[:0]
	for _, t := range l.terms {
		if m := b.vars[t.x].meaning; m.op != 0 && b.vars[m.x].domain.isBoolean() { // it is m.x, or 1 - m.x
			l.add(t.coeff, number(m.on(0)))
			t = summand{t.coeff * (m.on(1) - m.on(0)), int(m.x)}
		}
		b.coeffs, b.summands = append(b.coeffs, t.coeff), append(b.summands, b.operand(t.x))
	}
	switch c, x := b.coeffs, b.summands; {
	case len(c) == 1 && c[0] == 1:
		return l.op.apply(x[0], solver.Int(l.total))
	case len(c) == 1 && c[0] == -1:
		return l.op.mirror().apply(x[0], solver.Int(-l.total))
	case len(c) == 2 && l.total == 0 && c[0] == 1 && c[1] == -1:
		return l.op.apply(x[0], x[1])
	case len(c) == 2 && l.total == 0 && c[0] == -1 && c[1] == 1:
		return l.op.apply(x[1], x[0])
	case b.purpose == exploring && len(c) <= maxSpeltOut:
		return l.op.apply(spellOut(c, x), solver.Int(l.total))
	default:
		return l.op.apply(solver.Scalar(c, x), solver.Int(l.total))
	}
}

// maxSpeltOut is the longest sum that reads better term by term than as a scalar product.
const maxSpeltOut = 12

// spellOut writes a scalar product with + and -.
func spellOut(coeffs []int, vars []solver.Term) solver.Term {
	times := func(coeff int, x solver.Term) solver.Term {
		if coeff == 1 {
			return x
		}
		return solver.Mul(solver.Int(coeff), x)
	}
	first := max(slices.IndexFunc(coeffs, func(coeff int) bool { return coeff > 0 }), 0)
	sum := times(coeffs[first], vars[first])
	for i, coeff := range coeffs {
		switch {
		case i == first:
		case coeff > 0:
			sum = solver.Add(sum, times(coeff, vars[i]))
		default:
			sum = solver.Sub(sum, times(-coeff, vars[i]))
		}
	}
	return sum
}

// countBooleans translates a sum whose Booleans all have the coefficient 1 or -1 as a count,
// which takes them as they are, with or without a variable.
func (b *builder) countBooleans(l *linear) (c solver.Constraint, counted bool) {
	var others []summand
	balance := 0
	for _, t := range l.terms {
		switch {
		case b.vars[t.x].domain.isBoolean() && arith.Abs(t.coeff) == 1:
			balance += t.coeff
		case len(others) == 0 && len(l.terms) > 2:
			others = append(others, t)
		default:
			return c, false
		}
	}
	if len(others) == 1 && (arith.Abs(others[0].coeff) != 1 || arith.Abs(balance) < len(l.terms)-1) && !b.hasMeanings(l) {
		return c, false
	}
	if balance < 0 {
		l.negate()
	}
	facts, total := make([]solver.Constraint, 0, len(l.terms)), l.total
	for _, t := range l.terms {
		switch {
		case len(others) == 1 && t.x == others[0].x:
			others[0] = t
		case t.coeff == 1:
			facts = append(facts, b.literal(t.x))
		default: // -b is (not b) - 1
			facts, total = append(facts, solver.Not(b.literal(t.x))), total+1
		}
	}
	if len(others) == 0 {
		return b.countIs(facts, l.op, total), true
	}
	rest := b.operand(others[0].x)
	if others[0].coeff != -1 || total != 0 {
		rest = solver.Add(solver.Mul(solver.Int(-others[0].coeff), rest), solver.Int(total))
	}
	return l.op.apply(solver.Count(facts...), rest), true
}

func (b *builder) hasMeanings(l *linear) bool {
	return slices.ContainsFunc(l.terms, func(t summand) bool { return b.vars[t.x].meaning.op != 0 })
}

// countIs compares the number of facts that hold with a constant, by clauses where it can.
func (b *builder) countIs(facts []solver.Constraint, op comparator, total int) solver.Constraint {
	n := len(facts)
	counts := solutions(1, op, total).intersect(interval(0, n))
	switch size := counts.size(); {
	case size == 0 || size > n:
		return b.constant(size > 0)
	case size == 1 && counts.min() == n:
		return solver.And(facts...)
	case size == 1 && counts.min() == 0:
		return solver.Not(solver.Or(facts...))
	case size == n && counts.min() == 1:
		return solver.Or(facts...)
	case size == n && counts.max() == n-1:
		return solver.Not(solver.And(facts...))
	case n == 2 && size == 1:
		return solver.Iff(facts[0], solver.Not(facts[1]))
	case n == 2:
		return solver.Iff(facts[0], facts[1])
	default:
		return op.apply(solver.Count(facts...), solver.Int(total))
	}
}

// maxEnumerated bounds the tuples that are listed to make an equation domain consistent.
const maxEnumerated = 20_000

// enumerate translates an equation with few solutions by listing them.
func (b *builder) enumerate(l *linear) (c solver.Constraint, small bool) {
	size := func(t summand) int { return b.vars[t.x].domain.size() }
	slices.SortStableFunc(l.terms, func(s, t summand) int { return size(s) - size(t) })
	last, tuples, unit := len(l.terms)-1, 1, true
	for i, t := range l.terms {
		if arith.Abs(t.coeff) > maxEnumerated {
			return c, false
		}
		unit = unit && arith.Abs(t.coeff) == 1
		if i < last {
			tuples = arith.Mul(tuples, size(t))
		}
	}
	if last == 0 || last == 1 && unit || tuples > maxEnumerated || size(l.terms[last]) == 2 {
		return c, false // the usual propagator is as strong, or the list is too long
	}
	terms := make([]solver.Term, len(l.terms))
	for i, t := range l.terms {
		terms[i] = b.operand(t.x)
	}
	rows := b.tuplesOf(nil, l.terms, l.total, nil)
	if columns := columnsByLast(rows, b.vars[l.terms[last].x].domain); columns != nil {
		parts := make([]solver.Constraint, last)
		for i := range parts {
			parts[i] = solver.Equal(solver.Lookup(b.shared(columns[i]), terms[last], solver.DomainConsistency), terms[i])
		}
		return solver.And(parts...), true
	}
	return solver.Table(terms, rows, solver.DomainConsistency), true
}

// tuplesOf adds to rows each way to extend a prefix with values that make the terms add up to total.
func (b *builder) tuplesOf(rows [][]int, terms []summand, total int, prefix []int) [][]int {
	t := terms[0]
	domain := b.vars[t.x].domain
	if len(terms) == 1 {
		if total%t.coeff == 0 && domain.contains(total/t.coeff) {
			rows = append(rows, append(slices.Clip(prefix), total/t.coeff))
		}
		return rows
	}
	for v := range domain.values() {
		rows = b.tuplesOf(rows, terms[1:], total-t.coeff*v, append(prefix, v))
	}
	return rows
}

// columnsByLast returns each other column as a list indexed by the last, if that one
// determines the row, as the place of a cell does its row and its column.
func columnsByLast(rows [][]int, places intSet) [][]int {
	if len(rows) == 0 || places.min() < 1 || places.max() > 4*len(rows) {
		return nil
	}
	last := len(rows[0]) - 1
	columns, taken := make([][]int, last), make([]bool, places.max())
	for i := range columns {
		columns[i] = make([]int, places.max())
	}
	for _, row := range rows {
		place := row[last] - 1
		if taken[place] {
			return nil
		}
		taken[place] = true
		for i, column := range columns {
			column[place] = row[i]
		}
	}
	for place := range places.values() {
		if !taken[place-1] {
			return nil
		}
	}
	return columns
}
