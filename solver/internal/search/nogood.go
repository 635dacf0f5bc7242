package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// learn analyzes the contradiction. Depth-first search keeps its order, which is all that
// the user's branching or an enumeration allows, and the nogood prunes what remains.
func (w *walk) learn() {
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
func (w *walk) applyNogood() bool {
	if len(w.nogood) == 0 {
		return w.engine.RecheckNogood()
	}
	w.engine.ReduceNogoods()
	ok := w.engine.AddNogood(w.nogood, w.glue)
	w.nogood = w.nogood[:0]
	return ok
}

func (w *walk) noteNogood(l *engine.Learnt) {
	w.stats.Nogoods++
	w.glues, w.levels = w.glues+l.Glue, w.levels+len(w.choices)
	if w.shown {
		w.ledger.keepIfShort(l.Clause)
	}
	if w.order != nil {
		w.order.Bump(l.Involved)
	}
	if w.member != nil {
		w.member.share(l.Clause)
	}
}

// importedGlue ranks another strategy's nogood with the good ones, but not with those that are never forgotten.
const importedGlue = 3

// catchUp takes in, at the root, the bound and the nogoods that other strategies have proved.
func (w *walk) catchUp() bool {
	e := w.engine
	if w.member == nil {
		return true
	}
	if w.options.Goal == Minimize && !e.Assume(engine.Ge(w.options.Objective, w.ledger.floor()), engine.Given) {
		return false
	}
	if !w.learning {
		return true
	}
	for clause := range w.member.news() {
		if slices.ContainsFunc(clause, e.IsTrue) {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(clause), e.IsFalse)
		if len(open) == 0 || !e.AddNogood(open, min(len(open), importedGlue)) {
			return false
		}
	}
	return true
}
