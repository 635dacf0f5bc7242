package search

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// choice is an open choice point.
type choice struct {
	place
	kind   BranchingKind
	atom   engine.Atom // of the current branch
	x      engine.Var
	branch Branch
	level  int // the engine's level before the branch
	path   int // the length of the path before the branch
	depth  int
	node   int32 // its place in the recorded tree
	shared bool  // another thread has its other branches
}

// branch takes the current branch of a choice point, and propagates it.
func (w *walk) branch(c *choice) {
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
func (w *walk) refute(rest engine.Atom) {
	w.latest[0] = rest
	w.record(w.latest[:], false, true)
	w.fail(true)
}

// fail ends a node. The engine holds the contradiction, unless the user's code raised it.
func (w *walk) fail(explained bool) {
	w.noteFailure()
	if w.learning && explained && w.err == nil {
		w.learn()
	}
}

// nextBranch goes on with the last choice point, whose current branch is done.
func (w *walk) nextBranch() outcome {
	last := len(w.choices) - 1
	c := &w.choices[last]
	if c.shared || w.learning && !w.applyNogood() {
		w.choices, w.dead = w.choices[:last], true
		return moved
	}
	if c.kind != Assign && (c.kind != Custom || c.branch.TwoWay()) {
		w.choices = w.choices[:last]
		return w.secondBranch(c)
	}
	if !w.nextOfMany(c) {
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
func (w *walk) secondBranch(c *choice) outcome {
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

func (w *walk) nextCustom(c *choice) (more bool) {
	var err error
	c.branch, err = c.branch.Next()
	return w.survives(err) && c.branch != nil
}

// nextOfMany rules out the branch just left, and moves a many-branched choice point to its next one.
func (w *walk) nextOfMany(c *choice) (more bool) {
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
