package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// literal is a constraint or its opposite.
type literal struct {
	c     model.Constraint
	holds bool
}

// require posts that c holds, or does not, when the guard is true.
func (p *Program) require(c model.Constraint, holds bool) {
	if a, known := p.knownAtom(c); known {
		p.clause(signed(a, holds))
		return
	}
	switch c := c.(type) {
	case *model.Comparison:
		p.requireComparison(c, holds)
	case *model.Not:
		p.require(c.Of, !holds)
	case *model.Decomposition:
		p.require(c.Body, holds)
	case *model.Junction:
		p.requireJunction(c, holds)
	case *model.Implication:
		p.requireImplication(c, holds)
	case *model.Equivalence:
		p.requireEquivalence(c, holds)
	case *model.AllDifferent:
		p.requireAllDifferent(c, holds)
	case *model.Global:
		p.requireGlobal(c, holds)
	}
}

func signed(a engine.Atom, holds bool) engine.Atom {
	if holds {
		return a
	}
	return a.Not()
}

func (p *Program) requireJunction(c *model.Junction, holds bool) {
	if c.All == holds {
		for _, part := range c.Parts {
			p.require(part, holds)
		}
		return
	}
	p.requireOneOf(p.alternatives(nil, literal{c, holds}))
}

// alternatives flattens nested disjunctions.
func (p *Program) alternatives(found []literal, l literal) []literal {
	if _, known := p.atoms.values[l.c]; !known {
		switch c := l.c.(type) {
		case *model.Not:
			return p.alternatives(found, literal{c.Of, !l.holds})
		case *model.Junction:
			if c.All != l.holds {
				for _, part := range c.Parts {
					found = p.alternatives(found, literal{part, l.holds})
				}
				return found
			}
		}
	}
	return append(found, l)
}

// requireOneOf posts a clause. If just one alternative is not an atom, it needs no
// variable for its truth, so long as one atom is enough to guard it.
func (p *Program) requireOneOf(alternatives []literal) {
	if len(alternatives) == 1 || len(alternatives) == 2 && p.guard == engine.True() {
		first, last := alternatives[0], alternatives[len(alternatives)-1]
		guard := engine.True()
		if len(alternatives) == 2 {
			if _, known := p.knownAtom(last.c); known {
				first, last = last, first
			}
			guard = p.atomOf(first).Not()
		}
		p.under(guard, func() { p.require(last.c, last.holds) })
		return
	}
	atoms := make([]engine.Atom, len(alternatives))
	for i, l := range alternatives {
		atoms[i] = p.atomOf(l)
	}
	p.clause(atoms...)
}

func (p *Program) requireImplication(c *model.Implication, holds bool) {
	switch {
	case !holds:
		p.require(c.If, true)
		p.require(c.Then, false)
	case c.OneWay && p.guard == engine.True():
		p.onceTrue(p.reify(c.If), func() { p.require(c.Then, true) })
	default:
		p.requireOneOf(p.alternatives(p.alternatives(nil, literal{c.If, false}), literal{c.Then, true}))
	}
}

func (p *Program) requireEquivalence(c *model.Equivalence, holds bool) {
	left, right := c.Left, c.Right
	if _, known := p.knownAtom(right); known {
		left, right = right, left
	}
	a := signed(p.reify(left), holds)
	if p.guard == engine.True() {
		p.equate(a, right)
		return
	}
	b := p.reify(right)
	p.clause(a.Not(), b)
	p.clause(a, b.Not())
}

// equate makes an atom true exactly when c holds. There is no guard.
func (p *Program) equate(a engine.Atom, c model.Constraint) {
	switch c := c.(type) {
	case *model.Not:
		p.equate(a.Not(), c.Of)
	case *model.Decomposition:
		p.equate(a, c.Body)
	case *model.Implication:
		p.equate(a, model.Or(&model.Not{Of: c.If}, c.Then))
	case *model.Junction:
		parts := p.alternatives(nil, literal{c, !c.All})
		denied := make([]engine.Atom, len(parts))
		for i, l := range parts {
			denied[i] = p.atomOf(l).Not()
		}
		p.equateAll(signed(a, c.All), denied)
	default:
		p.under(a, func() { p.require(c, true) })
		p.under(a.Not(), func() { p.require(c, false) })
	}
}

func (p *Program) atomOf(l literal) engine.Atom { return signed(p.reify(l.c), l.holds) }

// knownAtom returns the atom of a constraint that needs no propagator, or already has one.
func (p *Program) knownAtom(c model.Constraint) (engine.Atom, bool) {
	switch c := c.(type) {
	case *model.Not:
		a, known := p.knownAtom(c.Of)
		return a.Not(), known
	case *model.Decomposition:
		return p.knownAtom(c.Body)
	case *model.Comparison:
		if a, simple := p.simpleAtom(c); simple {
			return a, true
		}
	}
	if p.atoms.size() == 0 {
		return engine.True(), false
	}
	a, known := p.atoms.values[c]
	return a, known
}

// reify returns an atom that is true exactly when c holds.
func (p *Program) reify(c model.Constraint) engine.Atom {
	a, known := p.knownAtom(c)
	if known {
		return a
	}
	p.define(func() {
		switch c := c.(type) {
		case *model.Not:
			a = p.reify(c.Of).Not()
		case *model.Comparison:
			a = p.reifyComparison(c)
		default:
			a = engine.Ge(p.newHelper(0, 1, c), 1)
			p.equate(a, c)
		}
	})
	p.atoms.add(c, a)
	return a
}

// withArguments compiles the terms of a constraint, then calls post in the context where
// the constraint must have the given truth. An undefined term makes it false.
func (p *Program) withArguments(holds bool, compile func(), post func()) {
	outer := p.context
	p.strict, p.needs = holds && p.unconditional() && !p.helper, nil
	compile()
	needs := p.needs
	p.context = outer
	if holds {
		for _, a := range needs {
			p.clause(a)
		}
	}
	if holds || len(needs) == 0 {
		post()
		return
	}
	p.under(p.conjunction(needs, nil), post)
}
