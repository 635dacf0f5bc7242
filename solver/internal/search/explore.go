package search

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// explorer searches one subproblem to its end: a way to move in a tree, and a policy
// that says when to give that tree up for a new one.
type explorer struct {
	walk
	method   method
	restarts restartPolicy

	top       choice  // returning to it leads to the root
	last      outcome // of the last move
	rootBound int     // the objective's minimum at the last root
	narrowed  bool    // this tree is only a part of the subproblem

	// host, if set, checks and reports its solutions, on the engine that the user's code reads.
	host *explorer
	// partial says that its subproblem is a neighbourhood, whose bound says nothing of the rest.
	partial bool
}

// method is a way to move in a tree.
type method uint8

const (
	plainDepthFirst method = iota
	learningDepthFirst
	conflictDriven
)

func (w *worker) newExplorer(branchings []Branching, m method, restarts restartPolicy) *explorer {
	return &explorer{walk: walk{worker: w, branchings: branchings, bound: engine.None}, method: m, restarts: restarts}
}

// enter opens a world for the subproblem where some atoms hold.
func (x *explorer) enter(atoms []engine.Atom) {
	e := x.engine
	e.Push()
	x.walk = walk{
		worker: x.worker, branchings: x.branchings, choices: x.choices[:0], path: x.path[:0], nogood: x.nogood[:0],
		bound: engine.None, root: e.Level(), learning: x.method != plainDepthFirst,
	}
	ok := e.Assume(x.options.Required, engine.Given) && x.demandBetter()
	for _, a := range atoms {
		ok = ok && x.decide(a)
	}
	ok = ok && x.propagate()
	if x.learning {
		e.StartLearning()
		ok = ok && e.LearnPermutations() && x.propagate()
	}
	x.top, x.last = choice{level: x.root, path: len(x.path)}, moved
	x.beginTree(ok)
}

// leave undoes the subproblem, down to a level of the engine.
func (x *explorer) leave(level int) {
	x.returnTo(&choice{level: level})
	x.stopLearning()
}

func (x *explorer) stopLearning() {
	if x.learning {
		x.engine.StopLearning()
		x.learning = false
	}
}

// advance makes one move, or restarts. It returns exhausted only at the end of the whole subproblem.
func (x *explorer) advance() outcome {
	switch {
	case x.restarts.due(x):
		return x.restart()
	case x.method == conflictDriven:
		x.last = x.conflictDriven()
	default:
		x.last = x.depthFirst()
	}
	if x.last == atLeaf {
		x.last = x.visitLeaf()
	}
	if x.last == exhausted && x.narrowed {
		return moved
	}
	return x.last
}

// visitLeaf reports a solution, if the leaf can be completed to one.
func (x *explorer) visitLeaf() outcome {
	found := x.method == conflictDriven || x.complete()
	switch {
	case !found:
	case x.host != nil && x.engine.Min(x.options.Objective) <= x.ledger.ceiling():
		x.host.adopt(x.snapshot(), x.name)
	case x.host == nil:
		found = x.report(x.credit())
		x.tree.markSolution(x.node, x.engine.Min(x.options.Objective))
	}
	x.dead = true
	if found {
		return solved
	}
	return moved
}

// credit names the strategy behind the solution at this leaf.
func (x *explorer) credit() string {
	if x.probe != engine.True() && x.engine.IsTrue(x.probe) {
		return "probing"
	}
	return x.name
}

// adopt reports a solution that was found elsewhere, if it is one. The explorer stands at its root.
func (x *explorer) adopt(s Solution, by string) {
	w, e := x.aside(), x.engine
	e.Push()
	ok := true
	for i, v := range s { // all at once, which is quicker than propagating each
		ok = ok && e.Assume(engine.Eq(x.program.Var(x.program.Vars[i]), int(v)), engine.Decision)
	}
	if ok && w.propagateToTheEnd() {
		w.report(by)
	}
	e.Pop()
}

// restart begins a new tree. What was learnt stays: weights, activity, nogoods and the bound.
func (x *explorer) restart() outcome {
	x.restarts.treeEnded(x)
	x.stats.Restarts++
	x.returnTo(&x.top)
	x.choices, x.nogood = x.choices[:0], x.nogood[:0]
	x.trace(Event{Kind: Restarted})
	x.beginTree(x.demandBetter() && x.catchUp() && x.propagate())
	x.last = restarted
	return restarted
}

// beginTree prepares a root that has just been propagated.
func (x *explorer) beginTree(feasible bool) {
	x.dead, x.narrowed = !feasible, false
	if !feasible {
		return
	}
	x.rootBound = x.engine.Min(x.options.Objective)
	if !x.partial {
		x.ledger.raiseFloor(x.rootBound, x.name, x.clock)
	}
	x.leanOnBest()
	if x.method != conflictDriven {
		x.engine.Push() // for the last branches, which are taken in place and which a restart must undo
	}
	x.narrowed = x.restarts.shapeTree(x)
}

// turn implements strategy. It ends at a root, where the explorer can adopt solutions. Once
// there is one to improve, a tree that overruns the turn by far is given up.
func (x *explorer) turn(work int64) verdict {
	until := x.work() + work
	limit := until + overrun*work + x.work()/overrun
	for x.err == nil {
		result := x.advance()
		if result == branched && !x.dead && x.work() > limit && x.ledger.ceiling() != engine.None {
			result = x.restart()
		}
		switch {
		case result == exhausted && x.err == nil:
			return proved
		case result == restarted && !x.dead && x.work() >= until:
			return undecided
		}
	}
	return undecided
}

// advanceBy is a turn that ends wherever the work runs out.
func (x *explorer) advanceBy(work int64) verdict {
	for until := x.work() + work; x.err == nil && x.work() < until; {
		result := x.advance()
		if result == exhausted && x.err == nil {
			return proved
		}
	}
	return undecided
}
