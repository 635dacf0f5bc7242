package extension

import (
	"iter"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// A relation may gain pairs after its propagators have removed values. This file tells
// which of those removals they would no longer make.

// Disowns implements engine.Disowner: a value that went has a support after all.
func (c *arcs) Disowns(e *engine.Engine, position int) bool {
	if !c.allowed || !c.relation.IsTable() {
		return false
	}
	for side, x := range c.vars {
		for v := range valuesAt(e, x, position, overlap(lostAt(e, x, position), c.relation.ranges[side])) {
			if c.hadSupport(e, position, side, v) {
				return true
			}
		}
	}
	return false
}

// hadSupport reports whether the table supports v in the domain that the other side had at a position.
func (c *arcs) hadSupport(e *engine.Engine, position, side, v int) bool {
	if c.vars[0] == c.vars[1] {
		return c.relation.Listed(v, v)
	}
	for w := range valuesAt(e, c.vars[1-side], position, c.relation.ranges[1-side]) {
		if supports, _ := c.compatible(side, v, w); supports { // a table gives no error
			return true
		}
	}
	return false
}

// Disowns implements engine.Disowner: the test now passes on values that it refused.
func (p *Check) Disowns(e *engine.Engine, position int) bool {
	changed := e.AtomAt(position).Var()
	open := engine.Var(-1)
	for i, x := range p.vars {
		p.values[i] = domainAt(e, x, position)[0].Lo
		if x.Plain() == changed.Plain() {
			open = x
		}
	}
	if open < 0 { // it was the guard that changed
		return p.passes()
	}
	for v := range valuesAt(e, open, position, lostAt(e, open, position)) {
		for i, x := range p.vars {
			if x == open {
				p.values[i] = v
			}
		}
		if p.passes() {
			return true
		}
	}
	return false
}

func (p *Check) passes() bool {
	answer, err := p.test(p.values)
	return err == nil && answer == p.wanted
}

// lostAt returns the range that the event at a position took from x. It may be empty.
func lostAt(e *engine.Engine, x engine.Var, position int) engine.Range {
	switch e.AtomAt(position).Var() {
	case x:
		return e.RemovedAt(position)
	case x.Neg():
		return mirror(e.RemovedAt(position))
	default:
		return engine.Range{Lo: 1, Hi: 0}
	}
}

// valuesAt yields the values within a range that x had before the event at a position.
func valuesAt(e *engine.Engine, x engine.Var, position int, within engine.Range) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, r := range domainAt(e, x, position) {
			r = overlap(r, within)
			for v := r.Lo; v <= r.Hi; v++ {
				if !yield(v) {
					return
				}
			}
		}
	}
}

// domainAt is Engine.DomainAt for a variable that may be negated. The ranges are in any order.
func domainAt(e *engine.Engine, x engine.Var, position int) []engine.Range {
	domain := e.DomainAt(x.Plain(), position)
	if x.Negated() {
		for i, r := range domain {
			domain[i] = mirror(r)
		}
	}
	return domain
}

func mirror(r engine.Range) engine.Range { return engine.Range{Lo: -r.Hi, Hi: -r.Lo} }

func overlap(a, b engine.Range) engine.Range {
	return engine.Range{Lo: max(a.Lo, b.Lo), Hi: min(a.Hi, b.Hi)}
}
