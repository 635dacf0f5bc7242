package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// outcome is what one step of the search did.
type outcome uint8

const (
	moved outcome = iota // it only went back up
	branched
	atLeaf // the branchings have nothing left to choose
	exhausted
)

// step makes one move of depth-first search: down into a new choice point, or back
// into the next branch of the last one. The loop is the caller's, so it can pause anywhere.
func (w *worker) step() outcome {
	if w.dead {
		return w.backtrack()
	}
	var c choice
	if !w.choose(&c) || w.dead {
		if w.dead || w.err != nil {
			return moved
		}
		return atLeaf
	}
	if !w.openNode(&c) {
		return moved
	}
	w.choices = append(w.choices, c)
	w.engine.Push()
	w.branch(&c)
	return branched
}

// branch takes the current branch of a choice point, and propagates it.
func (w *worker) branch(c *choice) {
	w.depth++
	from := len(w.path)
	explained := c.kind != Custom || w.survives(c.branch.Down())
	ok := explained && (c.kind == Custom || w.decide(c.atom))
	if w.options.Hooks.Trace != nil {
		w.trace(Event{Kind: Branched, Atoms: w.path[from:]})
	}
	ok = ok && w.propagate()
	w.record(w.path[from:], ok, explained)
	if !ok {
		w.fail(explained)
	}
}

// refute ends a choice point whose remaining branches, summed up by an atom, fail at once.
func (w *worker) refute(rest engine.Atom) {
	w.latest[0] = rest
	w.record(w.latest[:], false, true)
	w.fail(true)
}

// fail ends a node. The engine holds the contradiction, unless the user's code raised it.
func (w *worker) fail(explained bool) {
	w.noteFailure()
	w.trace(Event{Kind: Failed})
	if w.learning && explained && w.err == nil && !w.completing {
		w.learn()
	}
}

// backtrack returns to the last choice point, and takes its next branch if it has one.
func (w *worker) backtrack() outcome {
	if len(w.choices) == 0 {
		return exhausted
	}
	if !w.countBacktrack() {
		return moved
	}
	w.returnTo(&w.choices[len(w.choices)-1])
	w.trace(Event{Kind: Backtracked})
	return w.nextBranch()
}

// nextBranch goes on with the last choice point, whose current branch is done.
func (w *worker) nextBranch() outcome {
	last := len(w.choices) - 1
	c := &w.choices[last]
	if c.shared || w.learning && !w.completing && !w.applyNogood() {
		w.choices, w.dead = w.choices[:last], true
		return moved
	}
	if c.kind != Assign && (c.kind != Custom || c.branch.TwoWay()) {
		w.choices = w.choices[:last]
		return w.secondBranch(c)
	}
	if !w.advance(c) {
		w.choices, w.dead = w.choices[:min(last, len(w.choices))], true
		return moved
	}
	c.path = len(w.path)
	w.engine.Push()
	w.branch(c)
	return branched
}

// secondBranch is the last of a two-way choice point, so it needs no world of its own. Nothing
// is propagated before it: the user's code must find the domains that the first branch found.
func (w *worker) secondBranch(c *choice) outcome {
	c.atom = c.atom.Not()
	if !w.demandBetter() {
		w.refute(c.atom)
		return branched
	}
	if c.kind == Custom && !w.nextCustom(c) {
		w.dead = true
		return moved
	}
	w.branch(c)
	return branched
}

func (w *worker) nextCustom(c *choice) (more bool) {
	var err error
	c.branch, err = c.branch.Next()
	return w.survives(err) && c.branch != nil
}

// advance rules out the branch just left, and moves a many-branched choice point to its next one.
func (w *worker) advance(c *choice) (more bool) {
	if c.kind == Assign && w.engine.IsTrue(c.atom) {
		return false // that was its last value
	}
	ok := w.demandBetter()
	if c.kind == Assign {
		ok = ok && w.decide(c.atom.Not())
	} else if ok && !w.survives(c.branch.Up()) {
		return false
	}
	if !ok || !w.propagate() {
		w.refute(c.atom.Not())
		return false
	}
	if c.kind == Assign {
		v, more := w.nextValue(&w.branchings[c.branching], c.x, c.atom.Value())
		c.atom = engine.Eq(c.x, v)
		return more
	}
	return w.nextCustom(c)
}

// learn analyses the contradiction. Depth-first search keeps its order, which is all that
// the user's branching or an enumeration allows, and the nogood prunes what remains.
func (w *worker) learn() {
	l := w.engine.Analyze()
	if l == nil {
		return
	}
	w.noteNogood(l)
	if len(l.Clause) == 0 {
		w.choices = w.choices[:0]
	}
	w.nogood, w.glue = append(w.nogood[:0], l.Clause...), l.Glue
}

// applyNogood stores the last nogood, and reports whether it allows this node.
func (w *worker) applyNogood() bool {
	if len(w.nogood) == 0 {
		return w.engine.RecheckNogood()
	}
	w.engine.ReduceNogoods()
	ok := w.engine.AddNogood(w.nogood, w.glue)
	w.nogood = w.nogood[:0]
	return ok
}

// complete fixes the variables that the branchings left open, as well as it can for an
// optimiser, and reports whether that was possible. This inner search counts no node.
func (w *worker) complete() bool {
	e := w.engine
	if !slices.ContainsFunc(w.completion[0].Vars.Vars, func(x engine.Var) bool { return !e.Fixed(x) }) && e.Fixed(w.options.Objective) {
		return true
	}
	outer, level := w.walk, e.Level()
	e.Push()
	w.walk = walk{branchings: w.completion, path: outer.path, bound: outer.bound, completing: true, node: -1}
	var best Solution
	for result := moved; result != exhausted && w.err == nil; {
		if result = w.step(); result != atLeaf {
			continue
		}
		if w.options.Goal != Minimise {
			outer.path = w.path
			w.walk = outer
			return true
		}
		best = append(best[:0], w.snapshot()...)
		w.bound, w.dead = e.Min(w.options.Objective)-1, true
	}
	w.walk = outer
	e.PopTo(level)
	if best == nil {
		return false
	}
	// A limit may have struck, but this solution is still worth reporting.
	stop, poll := w.err, e.Poll
	w.err, e.Poll = nil, nil
	e.Push()
	ok := w.assign(best)
	w.err, e.Poll = stop, poll
	return ok
}

// assign decides each open variable as in a solution.
func (w *worker) assign(s Solution) bool {
	for i, v := range s {
		a := engine.Eq(w.program.Var(w.program.Vars[i]), int(v))
		if !w.engine.IsTrue(a) && (!w.decide(a) || !w.propagate()) {
			return false
		}
	}
	return true
}
