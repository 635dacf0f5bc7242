package search

import (
	"errors"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// walk is where a worker stands in a tree.
type walk struct {
	*worker
	place
	branchings []Branching
	choices    []choice
	path       []engine.Atom // the decisions down to here
	root       int           // the engine's level at the top of the tree
	depth      int
	node       int32 // in the recorded tree, or -1
	dead       bool  // nothing is left below this node
	bound      int   // the objective must be at most this
	quiet      bool  // it is neither counted nor traced

	learning bool
	nogood   []engine.Atom // learnt, and to be stored after the next backtrack
	glue     int
	probe    engine.Atom // what a conflict-driven search decides first, if it is open

	dive   dive
	latest [1]engine.Atom // room to show one atom as a list
}

// survives handles an error from the user's code, and reports whether there was none.
// A contradiction only kills the node.
func (w *walk) survives(err error) bool {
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
func (w *walk) decide(a engine.Atom) bool {
	w.path = append(w.path, a)
	return w.engine.Assume(a, engine.Decision)
}

// demandBetter requires the objective to beat the best solution so far.
func (w *walk) demandBetter() bool {
	if w.options.Goal != Minimize {
		return true
	}
	w.bound = min(w.bound, w.ledger.ceiling()+w.slack)
	return w.engine.Max(w.options.Objective) <= w.bound || w.engine.Assume(engine.Le(w.options.Objective, w.bound), engine.Given)
}

// nodeWork is about what a node costs beside its propagators, in the units of Engine.Spend.
const nodeWork = 16

// propagate reaches a fixpoint, and returns false after a contradiction or an error.
func (w *walk) propagate() bool {
	e := w.engine
	start := e.TrailLength()
	ok := e.Propagate() && e.Spend(nodeWork)
	if !ok {
		w.survives(e.TakeAbort())
	}
	if w.options.Hooks.Propagated != nil && w.err == nil && !w.quiet {
		w.survives(w.options.Hooks.Propagated(start, ok))
	}
	return ok && w.err == nil
}

// noteFailure ends a node, and feeds its contradiction to the statistics and the heuristics.
func (w *walk) noteFailure() {
	w.dead = true
	w.failures++
	if !w.quiet && w.err == nil {
		w.stats.Failures++
		w.weights.blame(w.engine)
		if n := len(w.choices); n > 0 && w.choices[n-1].level == w.engine.Level()-1 {
			w.culprit, w.culpritPlace = w.choices[n-1].x, w.choices[n-1].branching
		}
	}
	w.trace(Event{Kind: Failed})
}

func (w *walk) trace(event Event) {
	if w.options.Hooks.Trace != nil && !w.quiet {
		event.Depth = w.depth
		w.survives(w.options.Hooks.Trace(event))
	}
}

// open counts a choice point and opens a world for its first branch, unless a limit forbids another.
func (w *walk) open(c *choice) bool {
	if !w.quiet {
		if reached(w.seen.Nodes+w.stats.Nodes, w.options.Limits.Nodes) {
			w.err = errStop
			return false
		}
		w.stats.Nodes++
		w.stats.Depth = max(w.stats.Depth, w.depth+1)
	}
	c.level, c.path, c.depth, c.node = w.engine.Level(), len(w.path), w.depth, w.node
	w.choices = append(w.choices, *c)
	w.engine.Push()
	return true
}

// countBacktrack counts a return, unless a limit forbids another.
func (w *walk) countBacktrack() bool {
	if w.quiet {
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
func (w *walk) returnTo(c *choice) {
	if w.order != nil {
		w.order.BeforeBacktrack(c.level)
	}
	w.engine.PopTo(c.level)
	w.place, w.path, w.depth, w.node, w.dead = c.place, w.path[:c.path], c.depth, c.node, false
	w.dive.scans = 0
}

// report offers the ledger the solution that the engine shows, and says whether it counts as one.
func (w *walk) report(by string) bool {
	found := offer{Found: Found{Objective: w.engine.Min(w.options.Objective)}, path: w.path, by: by}
	if w.ledger.wantsValues(w.seen.Solutions) {
		found.Values = w.snapshot()
	}
	if w.options.leansOnBest() {
		found.state = w.state()
	}
	if ceiling := w.ledger.ceiling(); ceiling != engine.None {
		w.gained += max(ceiling+1-found.Objective, 0)
	}
	counts, err := w.ledger.offer(&found, &w.tally, w.clock)
	w.survives(err)
	w.leanOnBest()
	return counts
}
