package search

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// This file has branchings that follow the objective. They suit a neighbourhood, where few variables are open.

// heaviestOpen returns the costs that are not decided, by falling weight, and at random among equals.
func heaviestOpen(e *engine.Engine, costs []linear.Addend, random *rand.Rand) (open []linear.Addend) {
	for _, c := range costs {
		if !e.Fixed(c.X) || !e.IsTrue(c.Fact) && !e.IsFalse(c.Fact) {
			open = append(open, c)
		}
	}
	random.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
	slices.SortStableFunc(open, func(a, b linear.Addend) int { return cmp.Compare(b.Coeff, a.Coeff) })
	return open
}

// avoidCost takes the first open cost toward its least.
func (w *walk) avoidCost(costs []linear.Addend) (engine.Atom, bool) {
	e := w.engine
	for ; w.cursor < len(costs); w.cursor++ {
		switch c := costs[w.cursor]; {
		case !e.Fixed(c.X):
			return engine.Le(c.X, e.Min(c.X)+(e.Max(c.X)-e.Min(c.X))/8), true
		case !e.IsTrue(c.Fact) && !e.IsFalse(c.Fact):
			return c.Fact.Not(), true
		}
	}
	return engine.False(), false
}

// maxWeighedValues is how many values of one variable are tried out. Of more, it takes a sample.
const maxWeighedValues = 48

// cheapestValue takes the first open variable, and the value that raises the objective's
// minimum least (Fages and Prud'homme, 2017).
func (w *walk) cheapestValue(vars []engine.Var) (engine.Atom, bool) {
	e := w.engine
	x, found := w.selectVar(&Selector{Vars: vars}, false)
	if !found {
		return engine.False(), false
	}
	best, lowest, size := w.order.Phase(x), engine.None, e.Size(x)
	offset := w.random.IntN(size)
	for i := 0; i < min(size, maxWeighedValues) && lowest > e.Min(w.options.Objective); i++ {
		v := nthValue(e, x, (offset+i*max(size/maxWeighedValues, 1))%size)
		e.Push()
		if e.Assume(engine.Eq(x, v), engine.Decision) && e.Propagate() && e.Min(w.options.Objective) < lowest {
			best, lowest = v, e.Min(w.options.Objective)
		}
		e.Pop()
		if !w.survives(e.TakeAbort()) {
			break
		}
	}
	return engine.Eq(x, best), true
}
