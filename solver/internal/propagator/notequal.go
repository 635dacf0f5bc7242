package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// LinearNotEqual is Guard implies sum of Terms ≠ Total. It waits until one variable is left.
// The plain x ≠ y + c does not come here: the engine walks those itself.
type LinearNotEqual struct {
	Terms []Summand
	Total int
	Guard engine.Atom

	fixed    int // Terms[:fixed] are fixed
	fixedSum int // their sum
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
	open, rest, several := p.lastOpen(e)
	if several {
		return true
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

// shortSum is a round figure for the terms that are not worth two entries on the trail to skip.
const shortSum = 8

// lastOpen returns the one term that is not fixed, or the zero value if all are, and the total
// less the others. Fixed terms go to the front, so that the next run need not read them.
func (p *LinearNotEqual) lastOpen(e *engine.Engine) (open Summand, rest int, several bool) {
	fixed, total := p.fixed, p.fixedSum
	for i := fixed; i < len(p.Terms) && !several; i++ {
		if t := p.Terms[i]; e.Fixed(t.X) {
			p.Terms[i], p.Terms[fixed] = p.Terms[fixed], t
			fixed, total = fixed+1, total+t.Coeff*e.Min(t.X)
		} else {
			open, several = t, open.Coeff != 0
		}
	}
	if len(p.Terms) > shortSum {
		e.SetInt(&p.fixed, fixed)
		e.SetInt(&p.fixedSum, total)
	}
	return open, p.Total - total, several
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
