package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// The connectors of this file fold constants away, which sets have many of.

func (b *builder) constant(holds bool) solver.Constraint {
	if holds {
		return b.truths[1]
	}
	return b.truths[0]
}

func (b *builder) is(c solver.Constraint, holds bool) bool { return c.Same(b.constant(holds)) }

func (b *builder) not(c solver.Constraint) solver.Constraint {
	if b.is(c, true) || b.is(c, false) {
		return b.constant(b.is(c, false))
	}
	return solver.Not(c)
}

func (b *builder) allOf(parts ...solver.Constraint) solver.Constraint { return b.join(true, parts) }

func (b *builder) anyOf(parts ...solver.Constraint) solver.Constraint { return b.join(false, parts) }

// join returns a conjunction if all, and else a disjunction. It overwrites the parts.
func (b *builder) join(all bool, parts []solver.Constraint) solver.Constraint {
	parts = slices.DeleteFunc(parts, b.constant(all).Same)
	switch {
	case slices.ContainsFunc(parts, b.constant(!all).Same):
		return b.constant(!all)
	case len(parts) == 0:
		return b.constant(all)
	case len(parts) == 1:
		return parts[0]
	case all:
		return solver.And(parts...)
	default:
		return solver.Or(parts...)
	}
}

func (b *builder) implies(x, y solver.Constraint) solver.Constraint {
	if b.is(x, true) || b.is(x, false) || b.is(y, true) || b.is(y, false) {
		return b.anyOf(b.not(x), y)
	}
	return solver.Implies(x, y)
}

func (b *builder) iff(x, y solver.Constraint) solver.Constraint {
	if b.is(y, true) || b.is(y, false) {
		x, y = y, x
	}
	switch {
	case b.is(x, true):
		return y
	case b.is(x, false):
		return b.not(y)
	default:
		return solver.Iff(x, y)
	}
}

// factsOf returns the constraints that some Booleans are true. They are valid until the next call.
func (b *builder) factsOf(booleans []value) []solver.Constraint {
	b.facts = b.facts[:0]
	for _, v := range booleans {
		b.facts = append(b.facts, b.fact(v))
	}
	return b.facts
}

func (b *builder) and(booleans []value) solver.Constraint { return b.allOf(b.factsOf(booleans)...) }

func (b *builder) or(booleans []value) solver.Constraint { return b.anyOf(b.factsOf(booleans)...) }

func (b *builder) clause(args []value) solver.Constraint {
	b.factsOf(b.list(args[0]))
	for _, v := range b.list(args[1]) {
		b.facts = append(b.facts, b.not(b.fact(v)))
	}
	return b.anyOf(b.facts...)
}

// odd says that an odd number of Booleans are true.
func (b *builder) odd(booleans []value) solver.Constraint {
	switch half := len(booleans) / 2; len(booleans) {
	case 0:
		return b.constant(false)
	case 1:
		return b.fact(booleans[0])
	default:
		return b.iff(b.odd(booleans[:half]), b.not(b.odd(booleans[half:])))
	}
}

// among says that an integer is in a set, by denying each other value of its domain.
func (b *builder) among(v value, allowed intSet) solver.Constraint {
	return b.within(func() solver.Term { return b.term(v) }, b.domainOf(v), allowed)
}

// within is among for a term with a given domain. It asks for the term only if it needs it.
func (b *builder) within(term func() solver.Term, domain, allowed intSet) solver.Constraint {
	const longestListed = 64 // as many values as a small domain has
	in := domain.intersect(allowed)
	if len(in) == 0 || in.size() == domain.size() {
		return b.constant(len(in) > 0)
	}
	x := term()
	var parts []solver.Constraint
	if in.min() > domain.min() {
		parts = append(parts, solver.GreaterEq(x, solver.Int(in.min())))
	}
	if in.max() < domain.max() {
		parts = append(parts, solver.LessEq(x, solver.Int(in.max())))
	}
	for _, gap := range domain.intersect(allowed.complement()).intersect(interval(in.min(), in.max())) {
		if gap.Hi-gap.Lo >= longestListed {
			parts = append(parts, solver.Or(solver.Less(x, solver.Int(gap.Lo)), solver.Greater(x, solver.Int(gap.Hi))))
			continue
		}
		for n := gap.Lo; n <= gap.Hi; n++ {
			parts = append(parts, solver.NotEqual(x, solver.Int(n)))
		}
	}
	return b.allOf(parts...)
}
