package search

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// chain is a propagator that keeps some variables in an order. A neighbourhood of a schedule
// holds its tasks that way rather than by their times, so that they can all move up to close a gap.
// The order may change only while nothing that was drawn from it is left.
type chain struct {
	all   []engine.Var
	has   []bool // by variable index: it is in all
	order []engine.Var
	id    engine.PropID
}

func (c *chain) Subscribe(s *engine.Subscriber) {
	s.OnEach(c.all, engine.Bounds)
	s.Cost(engine.Linear)
	s.Idempotent()
}

// Propagate gives as the hint the place of the variable that pushed.
func (c *chain) Propagate(e *engine.Engine) bool {
	for i := 1; i < len(c.order); i++ {
		if !e.SetMin(c.order[i], e.Min(c.order[i-1]), engine.Hint(i-1)) {
			return false
		}
	}
	for i := len(c.order) - 1; i > 0; i-- {
		if !e.SetMax(c.order[i-1], e.Max(c.order[i]), engine.Hint(i)) {
			return false
		}
	}
	return true
}

func (c *chain) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if a.Relation() == engine.AtLeast {
		r.Add(engine.Ge(c.order[h], a.Value()))
	} else {
		r.Add(engine.Le(c.order[h], a.Value()))
	}
}

const (
	// manyValues is the size from which a domain is more likely one of times or amounts than of choices.
	manyValues = 32
	// maxChain bounds a run, which reads the whole chain at each node.
	maxChain = 2000
)

// newChain posts one over the variables that have many consecutive values, if those are a fair part of the list.
func newChain(e *engine.Engine, vars []engine.Var) *chain {
	wide := slices.DeleteFunc(slices.Clone(vars), func(x engine.Var) bool { return e.Size(x) < manyValues || e.RunEnd(x, e.Min(x)) < e.Max(x) })
	if len(wide) < max(len(vars)/8, 4) || len(wide) > maxChain {
		return nil
	}
	c := &chain{all: wide}
	c.id, c.has = e.Post(c), varSet(wide, e.VarCount())
	return c
}

// holdInOrder takes over the atoms x = v that are about its variables, and returns the others.
func (c *chain) holdInOrder(held []engine.Atom) []engine.Atom {
	slices.SortStableFunc(held, func(a, b engine.Atom) int { return cmp.Compare(a.Value(), b.Value()) })
	for _, a := range held {
		if c.has[a.Var().Index()] {
			c.order = append(c.order, a.Var())
		}
	}
	return slices.DeleteFunc(held, func(a engine.Atom) bool { return c.has[a.Var().Index()] })
}
