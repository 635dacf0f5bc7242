package search

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// searchRoots goes through the subproblems in turn.
func (w *worker) searchRoots(pause Pause) (paused bool) {
	s := w.Search
	for w.err == nil && (s.inside || len(s.roots) > 0) {
		if !s.inside {
			w.enterRoot(s.roots[0])
			s.roots, s.inside = s.roots[1:], true
		}
		if w.explore(pause) {
			return true
		}
		if w.err == nil {
			w.leaveRoot(s.base)
			s.inside = false
		}
	}
	s.Complete = w.err == nil
	return false
}

// enterRoot opens a world for the subproblem where some atoms hold.
func (w *worker) enterRoot(atoms []engine.Atom) {
	e := w.engine
	e.Push()
	w.walk = walk{branchings: w.branchings, choices: w.choices[:0], path: w.path[:0], bound: w.bound, root: e.Level()}
	ok := e.Assume(w.options.Required, engine.Given) && w.demandBetter()
	for _, a := range atoms {
		ok = ok && w.decide(a)
	}
	w.dead, w.rootPath, w.nogood = !ok || !w.propagate(), len(w.path), w.nogood[:0]
	if w.learning = w.options.Learning; w.learning {
		e.StartLearning()
		w.dead = w.dead || !e.LearnPermutations() || !w.propagate()
	}
	if w.lns.active = false; !w.jumping && !w.dead {
		e.Push() // for the last branches, which a restart must undo
		w.relax()
	}
}

func (w *worker) leaveRoot(level int) {
	w.returnTo(&choice{level: level})
	w.stopLearning()
}

func (w *worker) stopLearning() {
	if w.learning {
		w.engine.StopLearning()
		w.learning = false
	}
}

// explore searches the current subproblem until the pause, its end, or an error.
func (w *worker) explore(pause Pause) (paused bool) {
	top := choice{level: w.root, path: w.rootPath}
	for result := moved; w.err == nil; {
		if w.wantsRestart(result) {
			w.restart(&top)
			result = moved
			continue
		}
		if w.jumping {
			result = w.jumpStep()
		} else {
			result = w.step()
		}
		switch {
		case result == atLeaf:
			if w.visitLeaf() && pause != AtEnd && w.err == nil {
				return true
			}
		case result == exhausted && (!w.lns.active || !w.holding):
			return false
		case result == branched && pause == AfterDecision && w.err == nil:
			return true
		}
		if w.pool != nil && w.pool.hungry.Load() > 0 {
			w.donate()
		}
	}
	return false
}

// visitLeaf reports a solution, if the leaf can be completed to one.
func (w *worker) visitLeaf() (found bool) {
	if w.jumping || w.complete() {
		stop := w.err
		found = w.report()
		w.tree.markSolution(w.node, w.engine.Min(w.options.Objective))
		w.survives(stop)
		w.improved = w.options.Goal == Minimise
	}
	w.dead = true
	return found
}

func (w *worker) wantsRestart(result outcome) bool {
	improved := w.improved
	w.improved = false
	switch {
	case improved && (w.jumping || w.options.RestartAfterSolution || len(w.options.Neighbourhood) > 0):
		return w.pool == nil
	case result == exhausted || w.lns.active && w.restartDue():
		w.lns.adapt(result == exhausted)
		return true
	default:
		return !w.dead && w.pool == nil && (w.restartDue() || w.portfolio && int(w.ledger.bound.Load()) < w.bound)
	}
}
