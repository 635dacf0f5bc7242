package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// forwardCheck waits until one variable is left open, and then tries each of its values
// (Haralick and Elliott, Increasing tree search efficiency for constraint satisfaction problems, 1980).
type forwardCheck struct {
	vars []engine.Var
	test func(values []int) (bool, error)
	want bool
	// If the test looks in a table, only the values of the table are worth a try.
	tuples *Tuples

	values []int
	reason []engine.Atom
}

// NewForwardCheck returns the propagator for: test gives want on the values of the variables.
// The test must not keep or change its argument. An error from it stops propagation.
func NewForwardCheck(vars []engine.Var, test func(values []int) (bool, error), want bool) engine.Propagator {
	return &forwardCheck{vars: vars, test: test, want: want, values: make([]int, len(vars))}
}

// NewForwardTable returns the forward checking propagator of a table of allowed or of forbidden rows.
func NewForwardTable(vars []engine.Var, t *Tuples, allowed bool) engine.Propagator {
	test := func(values []int) (bool, error) { return t.Contains(values), nil }
	return &forwardCheck{vars: vars, test: test, want: allowed, tuples: t, values: make([]int, len(vars))}
}

func (p *forwardCheck) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Fixed)
	s.Cost(engine.Linear)
	s.Idempotent()
}

func (p *forwardCheck) Propagate(e *engine.Engine) bool {
	open := -1
	for i, x := range p.vars {
		switch {
		case e.Fixed(x):
			p.values[i] = e.Min(x)
		case open < 0:
			open = i
		case x != p.vars[open]:
			return true
		}
	}
	if open >= 0 {
		return p.filter(e, open) && e.Sleep()
	}
	got, err := p.test(p.values)
	if err != nil {
		return e.Abort(err)
	}
	return got == p.want || e.Fail(engine.Default)
}

func (p *forwardCheck) filter(e *engine.Engine, open int) bool {
	x, h := p.vars[open], p.blameFixed(e)
	if p.tuples != nil {
		listed := p.tuples.columns()[open].values
		if p.want && !keepListed(e, x, listed, h) {
			return false
		}
		if len(listed) < e.Size(x) {
			for _, v := range listed {
				if e.Contains(x, v) && !p.try(e, x, v, h) {
					return false
				}
			}
			return true
		}
	}
	for v := range e.Values(x) {
		if !p.try(e, x, v, h) {
			return false
		}
	}
	return true
}

// try removes the value v of x unless it passes the test.
func (p *forwardCheck) try(e *engine.Engine, x engine.Var, v int, h engine.Hint) bool {
	for i, y := range p.vars {
		if y == x {
			p.values[i] = v
		}
	}
	got, err := p.test(p.values)
	if err != nil {
		return e.Abort(err)
	}
	return (got == p.want || e.Remove(x, v, h)) && e.Spend(4)
}

func (p *forwardCheck) blameFixed(e *engine.Engine) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	p.reason = p.reason[:0]
	for _, x := range p.vars {
		if e.Fixed(x) {
			p.reason = append(p.reason, engine.Eq(x, e.Min(x)))
		}
	}
	return e.Because(p.reason...)
}
