package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// canBackjump reports whether the search may leave depth-first order. Then nogoods alone
// keep it from visiting a node twice, which does not do for counting or for the user's
// own choice points.
func (s *Search) canBackjump() bool {
	o := &s.options
	return o.Learning && o.Goal != All && len(o.Neighbourhood) == 0 &&
		!slices.ContainsFunc(o.Branchings, func(b Branching) bool { return b.Kind == Custom || b.Iterator != nil })
}

// jumpStep makes one move of conflict-driven search: a decision, or after a contradiction
// a jump back to the level where its nogood has something to say.
func (w *worker) jumpStep() outcome {
	if w.dead {
		return w.backjump()
	}
	e := w.engine
	if e.Level() == w.root {
		e.ExtendRoot()
	}
	e.ReduceNogoods()
	var c choice
	if !w.choose(&c) {
		if w.err != nil {
			return moved
		}
		return atLeaf
	}
	if w.openNode(&c) {
		w.choices = append(w.choices, c)
		e.Push()
		w.follow(c.atom, w.decide(c.atom))
	}
	return branched
}

func (w *worker) backjump() outcome {
	e := w.engine
	if e.Level() == w.root {
		return exhausted
	}
	l := e.Analyze()
	w.noteNogood(l)
	if len(l.Clause) == 0 {
		return exhausted
	}
	if w.countBacktrack() {
		w.returnTo(&w.choices[l.Level-w.root])
		w.choices = w.choices[:l.Level-w.root]
		w.trace(Event{Kind: Backtracked})
		w.follow(l.Clause[0], e.AddNogood(l.Clause, l.Glue))
	}
	return branched
}

// follow propagates an atom that has just been enforced, if that went well.
func (w *worker) follow(a engine.Atom, ok bool) {
	w.depth++
	w.latest[0] = a
	w.trace(Event{Kind: Branched, Atoms: w.latest[:]})
	ok = ok && w.propagate()
	if w.record(w.latest[:], ok, true); !ok {
		w.noteFailure()
		w.trace(Event{Kind: Failed})
	}
}

func (w *worker) noteNogood(l *engine.Learnt) {
	w.stats.Nogoods++
	if w.id == 0 {
		w.keepIfShort(l.Clause)
	}
	if w.activity != nil {
		w.activity.bump(l.Involved)
	}
	if w.portfolio {
		w.share(l)
	}
}
