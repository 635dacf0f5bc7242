package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// canBackjump reports whether the search may leave depth-first order. Then nogoods alone
// keep it from visiting a node twice, which does not do for counting or for the user's
// own choice points.
func (o *Options) canBackjump() bool {
	return o.Learning && o.Goal != All && len(o.Neighbourhood) == 0 &&
		!slices.ContainsFunc(o.Branchings, func(b Branching) bool { return b.Kind == Custom || b.Iterator != nil })
}

// conflictDriven makes one move of conflict-driven search: a decision, or after a
// contradiction a jump back to the level where its nogood has something to say.
func (w *walk) conflictDriven() outcome {
	if w.dead {
		return w.backjump()
	}
	e := w.engine
	if e.Level() == w.root {
		e.ExtendRoot()
	}
	e.ReduceNogoods()
	var c choice
	if !w.chooseProbe(&c) && !w.choose(&c) {
		if w.err != nil {
			return moved
		}
		return atLeaf
	}
	if w.open(&c) {
		w.follow(c.atom, w.decide(c.atom))
	}
	return branched
}

// chooseProbe makes the probe the first decision, for as long as it is open.
func (w *walk) chooseProbe(c *choice) bool {
	c.atom, c.place = w.probe, w.place
	return len(w.choices) == 0 && !w.engine.IsTrue(w.probe) && !w.engine.IsFalse(w.probe)
}

func (w *walk) backjump() outcome {
	e := w.engine
	if e.Level() == w.root {
		return exhausted
	}
	l := e.Analyze()
	if l == nil {
		l = w.blameDecisions()
	}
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

// blameDecisions returns the nogood that needs no analysis: not all of the decisions.
func (w *walk) blameDecisions() *engine.Learnt {
	l := &engine.Learnt{Level: w.engine.Level() - 1, Glue: len(w.choices)}
	for _, c := range slices.Backward(w.choices) {
		l.Clause = append(l.Clause, w.engine.Canonical(c.atom).Not())
	}
	return l
}

// follow propagates an atom that has just been enforced, if that went well.
func (w *walk) follow(a engine.Atom, ok bool) {
	w.depth++
	w.latest[0] = a
	w.trace(Event{Kind: Branched, Atoms: w.latest[:]})
	ok = ok && w.propagate()
	w.record(w.latest[:], ok, true)
	if !ok {
		w.noteFailure()
	}
}
