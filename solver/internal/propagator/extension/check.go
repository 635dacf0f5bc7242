package extension

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Check is guard implies that a test on fixed values gives a wanted answer. It serves
// the cases of a constraint that have no algorithm of their own, such as its opposite.
type Check struct {
	vars   []engine.Var
	test   func(values []int) (bool, error)
	wanted bool
	guard  engine.Atom
	values []int
	widest int // the largest domain that it tries value by value
}

// maxChecked is the largest domain worth trying when nobody asked for forward checking.
// It is a round figure, which keeps one run under a millisecond for a cheap test.
const maxChecked = 1 << 12

// NewCheck returns guard implies test(vars) = wanted, by forward checking.
func NewCheck(vars []engine.Var, test func([]int) (bool, error), wanted bool, guard engine.Atom) *Check {
	return &Check{vars, test, wanted, guard, make([]int, len(vars)), maxChecked}
}

// The hints of Check.
const (
	pruned       engine.Hint = iota // the guard is true, and a variable lost a value
	guardRefuted                    // the test gave the wrong answer, so the guard is false
)

// Subscribe implements engine.Propagator.
func (p *Check) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Fixed)
	s.OnTrue(p.guard)
	s.Cost(engine.Quadratic)
}

// Propagate implements engine.Propagator.
func (p *Check) Propagate(e *engine.Engine) bool {
	if e.IsFalse(p.guard) {
		return e.Sleep()
	}
	open, several := p.lastOpen(e)
	if several {
		return true
	}
	if open < 0 {
		return p.refuteUnless(e, open, 0, p.guard.Not()) && e.Sleep()
	}
	if !e.IsTrue(p.guard) || e.Size(open) > p.widest {
		return true
	}
	for v := range e.Values(open) {
		if !p.refuteUnless(e, open, v, engine.Ne(open, v)) || !e.Spend(len(p.vars)) {
			return false
		}
	}
	return e.Sleep()
}

// lastOpen returns the one variable that is not fixed, or -1 if all are.
func (p *Check) lastOpen(e *engine.Engine) (open engine.Var, several bool) {
	open = -1
	for _, x := range p.vars {
		if !e.Fixed(x) && x != open {
			if open >= 0 {
				return open, true
			}
			open = x
		}
	}
	return open, false
}

// refuteUnless enforces an atom unless the test passes with x = v.
func (p *Check) refuteUnless(e *engine.Engine, x engine.Var, v int, a engine.Atom) bool {
	for i, y := range p.vars {
		p.values[i] = e.Min(y)
		if y == x {
			p.values[i] = v
		}
	}
	answer, err := p.test(p.values)
	switch {
	case err != nil:
		return e.Abort(err)
	case answer == p.wanted:
		return true
	case x < 0:
		return e.Enforce(a, guardRefuted)
	default:
		return e.Enforce(a, pruned)
	}
}

// Explain implements engine.Explainer.
func (p *Check) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if h == pruned {
		r.Add(p.guard)
	}
	for _, x := range p.vars {
		if h == guardRefuted || x != a.Var() {
			r.AddValue(x)
		}
	}
}
