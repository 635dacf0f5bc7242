package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// LinearNotEqual is Guard implies sum of Terms ≠ Total. It waits until one variable is left.
// The plain x ≠ y + c does not come here: the engine walks those itself.
type LinearNotEqual struct {
	Terms []Summand
	Total int
	Guard engine.Atom
}

// Subscribe implements engine.Propagator.
func (p *LinearNotEqual) Subscribe(s *engine.Subscriber) {
	for _, t := range p.Terms {
		s.On(t.X, engine.Fixed)
	}
	s.OnTrue(p.Guard)
}

// Propagate implements engine.Propagator.
func (p *LinearNotEqual) Propagate(e *engine.Engine) bool {
	if e.IsFalse(p.Guard) {
		return e.Sleep()
	}
	rest, open := p.Total, Summand{}
	for _, t := range p.Terms {
		switch {
		case e.Fixed(t.X):
			rest -= t.Coeff * e.Min(t.X)
		case open.Coeff != 0:
			return true
		default:
			open = t
		}
	}
	switch {
	case open.Coeff == 0:
		return (rest != 0 || e.Enforce(p.Guard.Not(), guardRefuted)) && e.Sleep()
	case !e.IsTrue(p.Guard):
		return true
	case open.Coeff != 1 && rest%open.Coeff != 0:
		return e.Sleep()
	default:
		return e.Enforce(valueAtom(open.X, divide(rest, open.Coeff)).Not(), pruned) && e.Sleep()
	}
}

// Explain implements engine.Explainer.
func (p *LinearNotEqual) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if h == pruned {
		r.Add(p.Guard)
	}
	for _, t := range p.Terms {
		if h == guardRefuted || t.X.Plain() != a.Var() {
			r.AddValue(t.X)
		}
	}
}
