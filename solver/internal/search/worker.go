package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/activity"
	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// worker is an engine of a thread, with what the heuristics have learnt on it.
type worker struct {
	*thread
	program *compile.Program
	engine  *engine.Engine
	name    string // of the strategy, as solutions and bounds are credited

	tree   *Tree   // where its branches are recorded, or nil
	shown  bool    // its nogoods are kept for the user
	member *member // of the exchange of nogoods, or nil

	failures      int
	glues, levels int     // over all conflicts: the levels in the nogood, and those that there were
	interval      []bool  // by engine variable
	weights       weights // empty unless a rule uses them
	culprit       engine.Var
	culpritPlace  int
	order         *activity.Order // nil unless a branching follows it
	guided        bool            // this tree follows the guides of a free search
	slack         int             // 1 if a solution need only be as good as the best
	values        Solution
}

func (t *thread) newWorker(program *compile.Program, branchings []Branching, name string) *worker {
	e := program.Engine
	w := &worker{thread: t, program: program, engine: e, name: name}
	t.watch(&e.Propagations)
	for _, x := range program.Vars {
		if x.Interval {
			w.interval = append(w.interval, make([]bool, max(program.Var(x).Index()+1-len(w.interval), 0))...)
			w.interval[program.Var(x).Index()] = true
		}
	}
	if slices.ContainsFunc(branchings, func(b Branching) bool { return b.Vars.Rule == DomainOverWeight }) {
		w.weights = weights{byVar: make([]int, e.VarCount()), failures: make([]int, e.PropagatorCount())}
	}
	if isFree(branchings) {
		w.order = w.newOrder(branchings)
	}
	return w
}

// newOrder returns the order of a free search, which leans toward a good objective and the suggested values.
func (w *worker) newOrder(branchings []Branching) *activity.Order {
	e, o := w.engine, w.options
	order := activity.New(e)
	if o.Goal == Minimize {
		for _, cost := range append([]linear.Addend{{X: o.Objective}}, w.sum.Addends...) {
			leanAway(order, e, cost)
		}
	}
	for _, a := range o.WarmStart {
		order.Lean(a.Var(), a.Value())
	}
	if o.Goal == All { // a branch on any other variable would count a solution once on each side
		counted := varSet(branchingVars(branchings), e.VarCount())
		for i := range counted {
			if !counted[i] {
				order.Ignore(engine.VarAt(i))
			}
		}
	}
	return order
}

// leanAway gives a cost the phase that makes it least.
func leanAway(order *activity.Order, e *engine.Engine, cost linear.Addend) {
	switch x := cost.Fact.Var(); {
	case cost.X.Negated():
		order.Lean(cost.X.Plain(), e.Max(cost.X.Plain()))
	case cost.X == engine.Zero && cost.Fact.Relation() == engine.NotEqual:
		order.Lean(x, cost.Fact.Value())
	case cost.X == engine.Zero && cost.Fact.Accepts(e.Min(x)):
		order.Lean(x, e.Max(x))
	}
}

// varSet returns a table, by variable index, of which variables are in a list.
func varSet(vars []engine.Var, varCount int) []bool {
	set := make([]bool, varCount)
	for _, x := range vars {
		set[x.Index()] = true
	}
	return set
}

// leanOnBest makes a free search prefer the values of the best solution (Demirović et al., 2018).
func (w *worker) leanOnBest() {
	if w.order != nil && w.options.Goal == Minimize {
		w.order.Prefer(w.ledger.incumbent())
	}
}

// snapshot returns the values of the model's variables, in a slice that the next call reuses.
func (w *worker) snapshot() Solution {
	w.values = w.values[:0]
	for _, x := range w.program.Vars {
		w.values = append(w.values, int32(w.engine.Min(w.program.Var(x))))
	}
	return w.values
}

// state returns the values of all the engine's variables, by index.
func (w *worker) state() []int32 {
	values := make([]int32, w.engine.VarCount())
	for i := range values {
		values[i] = int32(w.engine.Min(engine.VarAt(i)))
	}
	return values
}
