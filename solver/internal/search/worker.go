package search

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// worker is one thread of a search, on an engine of its own.
type worker struct {
	*Search
	id      int
	program *compile.Program
	engine  *engine.Engine

	walk
	stats    Stats // since they were last added to the ledger's
	seen     Stats // the ledger's at that time
	reported int64 // the engine's propagations then
	err      error // why it must stop

	learning bool
	nogood   []engine.Atom // learnt, and to be stored after the next backtrack
	glue     int
	imported int // how many of the shared nogoods it has

	random       *rand.Rand
	interval     []bool  // by engine variable
	weights      weights // empty unless a rule uses them
	culprit      engine.Var
	culpritPlace int
	activity     *activity
	guided       bool
	restarter    restarter
	lns          neighbourhood
	holding      bool // the neighbourhood is not the whole problem
	tree         *Tree
	values       Solution
	latest       [1]engine.Atom // room to show one atom as a list
}

// walk is where a worker stands in the tree.
type walk struct {
	place
	branchings []Branching
	choices    []choice
	path       []engine.Atom // the decisions down to here
	root       int           // the engine's level at the top of the tree
	rootPath   int           // the length of the path there
	improved   bool          // this node is an optimiser's new solution
	depth      int
	node       int32
	dead       bool // nothing is left below this node
	bound      int  // the objective must be at most this
	// completing marks the search that only fills in what the branchings left open. It counts nothing.
	completing bool
}

func (s *Search) newWorker(id int, program *compile.Program) *worker {
	e := program.Engine
	w := &worker{
		Search: s, id: id, program: program, engine: e, reported: e.Propagations,
		random: rand.New(rand.NewPCG(s.options.Seed, uint64(id))),
		walk:   walk{branchings: s.options.Branchings, bound: engine.None},
		guided: id%2 == 0,
	}
	for _, x := range program.Vars {
		if x.Interval {
			w.interval = append(w.interval, make([]bool, program.Var(x).Index()+1-len(w.interval))...)
			w.interval[program.Var(x).Index()] = true
		}
	}
	if slices.ContainsFunc(w.branchings, func(b Branching) bool { return b.Vars.Rule == DomainOverWeight }) {
		w.weights = weights{byVar: make([]int, e.VarCount()), failures: make([]int, e.PropagatorCount())}
	}
	if s.free() {
		w.activity = newActivity(e, s.options.Objective)
	}
	w.restarter.Restarts = w.chooseRestarts()
	return w
}

// survives handles an error from the user's code, and reports whether there was none.
// A contradiction only kills the node.
func (w *worker) survives(err error) bool {
	switch {
	case err == nil:
		return true
	case errors.Is(err, ErrContradiction):
		w.dead = true
	case w.err == nil:
		w.err = err
	}
	return false
}

// decide adds an atom to the path, and enforces it.
func (w *worker) decide(a engine.Atom) bool {
	w.path = append(w.path, a)
	return w.engine.Assume(a, engine.Decision)
}

// demandBetter requires the objective to beat the best solution so far.
func (w *worker) demandBetter() bool {
	if w.options.Goal != Minimise {
		return true
	}
	w.bound = min(w.bound, int(w.ledger.bound.Load()))
	return w.engine.Max(w.options.Objective) <= w.bound || w.engine.Assume(engine.Le(w.options.Objective, w.bound), engine.Given)
}

// propagate reaches a fixpoint, and returns false after a contradiction or an error.
func (w *worker) propagate() bool {
	e := w.engine
	start := e.TrailLength()
	ok := e.Propagate() && e.Spend(nodeWork)
	if !ok {
		w.survives(e.TakeAbort())
	}
	if w.options.Hooks.Propagated != nil && w.err == nil && !w.completing {
		w.survives(w.options.Hooks.Propagated(start, ok))
	}
	return ok && w.err == nil
}

// nodeWork is what a node costs beside its propagators, in the units of Engine.Spend.
const nodeWork = 16

// noteFailure feeds a contradiction to the statistics and the heuristics.
func (w *worker) noteFailure() {
	w.dead = true
	w.restarter.failures++
	if w.completing || w.err != nil {
		return
	}
	w.stats.Failures++
	w.weights.blame(w.engine)
	if n := len(w.choices); n > 0 && w.choices[n-1].level == w.engine.Level()-1 {
		w.culprit, w.culpritPlace = w.choices[n-1].x, w.choices[n-1].branching
	}
}

func (w *worker) trace(event Event) {
	if w.options.Hooks.Trace != nil && !w.completing {
		event.Depth = w.depth
		w.survives(w.options.Hooks.Trace(event))
	}
}

// openNode counts a choice point, unless a limit forbids another.
func (w *worker) openNode(c *choice) bool {
	if !w.completing {
		if reached(w.seen.Nodes+w.stats.Nodes, w.options.Limits.Nodes) {
			w.err = errStop
			return false
		}
		w.stats.Nodes++
		w.stats.Depth = max(w.stats.Depth, w.depth+1)
	}
	c.level, c.path, c.depth, c.node = w.engine.Level(), len(w.path), w.depth, w.node
	return true
}

// countBacktrack counts a return, unless a limit forbids another.
func (w *worker) countBacktrack() bool {
	if w.completing {
		return true
	}
	if reached(w.seen.Backtracks+w.stats.Backtracks, w.options.Limits.Backtracks) {
		w.err = errStop
		return false
	}
	w.stats.Backtracks++
	return true
}

func reached(count, limit int64) bool { return limit >= 0 && count >= limit }

// returnTo undoes the current branch of a choice point.
func (w *worker) returnTo(c *choice) {
	if w.activity != nil {
		w.activity.beforeBacktrack(c.level)
	}
	w.engine.PopTo(c.level)
	w.place, w.path, w.depth, w.node, w.dead = c.place, w.path[:c.path], c.depth, c.node, false
}

// snapshot returns the values of the model's variables, in a slice that the next call reuses.
func (w *worker) snapshot() Solution {
	w.values = w.values[:0]
	for _, x := range w.program.Vars {
		w.values = append(w.values, int32(w.engine.Min(w.program.Var(x))))
	}
	return w.values
}
