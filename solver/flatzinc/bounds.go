package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// unbounded reports whether a domain reaches past the limit on values.
func (s intSet) unbounded() bool { return isLarge(s.min()) || isLarge(s.max()) }

// inferBounds gives bounds to the variables that have none within the limit, from their
// constraints. A small domain is cheaper to keep, and sums on it cannot overflow.
func (m *model) inferBounds() {
	const maxRounds = 8 // a round figure: each settles any chain of definitions that runs its way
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

func (m *model) boundsOf(t summand) (least, most int) {
	d := m.vars[t.x].domain
	return arith.ProductBounds(t.coeff, t.coeff, d.min(), d.max())
}

// boundSum bounds the unbounded variables of an equation or an inequality.
func (m *model) boundSum(l *linear) {
	if l.overflow || l.op == notEqual || !slices.ContainsFunc(l.terms, func(t summand) bool { return m.vars[t.x].domain.unbounded() }) {
		return
	}
	for range 2 {
		if l.op != greaterEq {
			m.boundTerms(l.terms, l.total)
		}
		l.negate()
	}
}

// boundTerms keeps each unbounded term within the room that the others leave below a total.
func (m *model) boundTerms(terms []summand, total int) {
	room, bottomless := total, -1
	for i, t := range terms {
		switch least, _ := m.boundsOf(t); {
		case least > -infinity:
			room = arith.Add(room, -least)
		case bottomless >= 0:
			return
		default:
			bottomless = i
		}
		if arith.Abs(room) >= infinity {
			return
		}
	}
	for i, t := range terms {
		most := room
		if least, _ := m.boundsOf(t); bottomless < 0 {
			most = arith.Add(room, least)
		}
		if m.vars[t.x].domain.unbounded() && (bottomless < 0 || bottomless == i) && arith.Abs(most) < infinity {
			allowed := solutions(t.coeff, lessEq, most)
			m.bound(t.x, allowed.min(), allowed.max())
		}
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
