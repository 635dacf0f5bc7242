package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// post adds a propagator that deals with the guard itself.
func (p *Program) post(prop engine.Propagator) {
	if p.trigger != engine.True() {
		prop = &engine.Guarded{Guard: p.trigger, Inner: prop}
	}
	p.Engine.Post(prop)
	p.posted()
}

func (p *Program) posted() {
	p.defining = append(p.defining, p.helper)
	p.mayStop()
}

// unconditional reports whether what is posted now must always hold.
func (p *Program) unconditional() bool { return p.guard == engine.True() && p.trigger == engine.True() }

// clause requires one of the atoms, under the guard.
func (p *Program) clause(atoms ...engine.Atom) {
	if p.guard != engine.True() {
		atoms = append(slices.Clip(atoms), p.guard.Not())
	}
	if p.trigger != engine.True() {
		p.post(p.Engine.NewClause(atoms...))
		return
	}
	p.Engine.PostClause(atoms...)
	p.posted()
}

// under compiles something that need hold only if one more atom does.
func (p *Program) under(guard engine.Atom, compile func()) {
	outer := p.guard
	if p.guard = p.conjunction([]engine.Atom{outer, guard}, nil); p.guard != engine.False() {
		compile()
	}
	p.guard = outer
}

// onceTrue compiles something that sleeps until an atom and the guard are true.
func (p *Program) onceTrue(a engine.Atom, compile func()) {
	guard, trigger := p.guard, p.trigger
	p.guard, p.trigger = engine.True(), p.conjunction([]engine.Atom{trigger, guard, a}, nil)
	compile()
	p.guard, p.trigger = guard, trigger
}

// define compiles the definition of a helper variable, which holds in every context.
func (p *Program) define(compile func()) {
	outer := p.context
	p.context = context{helper: true}
	compile()
	p.context = outer
}

// conjunction returns an atom that is true when all the given ones are.
func (p *Program) conjunction(atoms []engine.Atom, origin model.Node) engine.Atom {
	var open []engine.Atom
	for _, a := range atoms {
		if a == engine.False() {
			return a
		}
		if a != engine.True() {
			open = append(open, a)
		}
	}
	switch len(open) {
	case 0:
		return engine.True()
	case 1:
		return open[0]
	}
	if origin == nil {
		origin = p.describeAll(open)
	}
	all := engine.Ge(p.newHelper(0, 1, origin), 1)
	p.define(func() { p.equateAll(all, open) })
	return all
}

// equateAll makes one atom true exactly when all the others are.
func (p *Program) equateAll(all engine.Atom, atoms []engine.Atom) {
	oneFalse := []engine.Atom{all}
	for _, a := range atoms {
		p.clause(all.Not(), a)
		oneFalse = append(oneFalse, a.Not())
	}
	p.clause(oneFalse...)
}

func (p *Program) describeAll(atoms []engine.Atom) model.Constraint {
	parts := make([]model.Constraint, len(atoms))
	for i, a := range atoms {
		parts[i] = p.Describe(a)
	}
	return model.And(parts...)
}

// Describe returns an atom as a constraint in the user's terms.
func (p *Program) Describe(a engine.Atom) model.Constraint {
	var subject model.Term
	switch origin := p.Origin(a.Var()).(type) {
	case model.Constraint:
		if a.Accepts(1) {
			return origin
		}
		return opposite(origin)
	case model.Term:
		if x, ok := origin.(*model.Var); ok && x.Set != nil {
			if a.Accepts(1) {
				return model.MemberOf(x.Set, model.Const(x.Element))
			}
			return model.NotMemberOf(x.Set, model.Const(x.Element))
		}
		if x, ok := origin.(*model.Var); ok && x.Labels != nil {
			a = asValue(a, len(x.Labels))
		}
		subject = origin
	default:
		subject = model.Const(p.Engine.Min(a.Var()))
	}
	comparator := [...]model.Comparator{model.GreaterEq, model.LessEq, model.Equal, model.NotEqual}[a.Relation()]
	return &model.Comparison{Op: comparator, Left: subject, Right: model.Const(a.Value())}
}

// asValue rewrites a bound on a variable from 1 to last, if it is about one value only.
// Labels have an order, but "not red" reads better than "at least green".
func asValue(a engine.Atom, last int) engine.Atom {
	x := a.Var()
	switch a {
	case engine.Le(x, 1):
		return engine.Eq(x, 1)
	case engine.Ge(x, last):
		return engine.Eq(x, last)
	case engine.Ge(x, 2):
		return engine.Ne(x, 1)
	case engine.Le(x, last-1):
		return engine.Ne(x, last)
	default:
		return a
	}
}

func opposite(c model.Constraint) model.Constraint {
	if c, ok := c.(*model.Comparison); ok {
		return &model.Comparison{Op: c.Op.Opposite(), Left: c.Left, Right: c.Right}
	}
	return &model.Not{Of: c}
}

// allDifferent requires different values of variables, under the trigger.
func (p *Program) allDifferent(vars []engine.Var) {
	sorted := slices.Clone(vars)
	slices.Sort(sorted)
	switch {
	case len(slices.Compact(sorted)) < len(vars):
		p.clause()
	case p.unconditional():
		p.Engine.PostAllDifferent(vars)
		p.posted()
	default:
		for i, x := range vars {
			for _, y := range vars[:i] {
				terms := []propagator.Summand{{Coeff: 1, X: x}, {Coeff: 1, X: y.Neg()}}
				p.post(&propagator.LinearNotEqual{Terms: terms, Guard: p.guard})
			}
		}
	}
}

// builder is the program as a model.Builder. It is used with no guard, only a trigger.
type builder struct{ *Program }

func (b builder) Engine() *engine.Engine         { return b.Program.Engine }
func (b builder) Post(prop engine.Propagator)    { b.post(prop) }
func (b builder) Clause(atoms ...engine.Atom)    { b.clause(atoms...) }
func (b builder) AllDifferent(vars []engine.Var) { b.allDifferent(vars) }
func (b builder) Require(c model.Constraint)     { b.require(c, true) }
