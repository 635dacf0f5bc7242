package extension

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// NewForwardCheck returns the propagator of a test that waits until one variable is left
// open, and then tries each of its values (Haralick and Elliott, Increasing tree search
// efficiency for constraint satisfaction problems, 1980). An error from the test stops propagation.
func NewForwardCheck(vars []engine.Var, test func(values []int) (bool, error)) *Check {
	p := NewCheck(vars, test, true, engine.True())
	p.widest = mostValuesTried
	return p
}

// mostValuesTried keeps a test from running for hours on one domain, when search would soon narrow it.
const mostValuesTried = 1 << 22

// forwardTable is forward checking on a table. It tries only the values that the table
// mentions, however wide the last domain is.
type forwardTable struct {
	*Check
	tuples *Tuples
	reason []engine.Atom
}

// NewForwardTable returns the forward checking propagator of a table of allowed or of forbidden rows.
func NewForwardTable(vars []engine.Var, t *Tuples, allowed bool) engine.Propagator {
	test := func(values []int) (bool, error) { return t.Contains(values), nil }
	check := NewCheck(vars, test, allowed, engine.True())
	check.widest = t.Len()
	return &forwardTable{Check: check, tuples: t}
}

func (p *forwardTable) Propagate(e *engine.Engine) bool {
	x, several := p.lastOpen(e)
	if several {
		return true
	}
	if x < 0 {
		return p.Check.Propagate(e)
	}
	listed := p.tuples.columns()[slices.Index(p.vars, x)].values
	if e.Size(x) <= len(listed) {
		return p.Check.Propagate(e)
	}
	if p.wanted && !toolkit.KeepListed(e, x, listed, p.blameFixed(e)) {
		return false
	}
	for _, v := range listed {
		if e.Contains(x, v) && !p.refuteUnless(e, x, v, engine.Ne(x, v)) || !e.Spend(1) {
			return false
		}
	}
	return e.Sleep()
}

func (p *forwardTable) blameFixed(e *engine.Engine) engine.Hint {
	p.reason = p.reason[:0]
	for _, x := range p.vars {
		if e.Fixed(x) {
			p.reason = append(p.reason, engine.Eq(x, e.Min(x)))
		}
	}
	return e.Because(p.reason...)
}
