package search

import (
	"math"
	"math/bits"
)

// Restarts says after how many failures the search starts again from the root.
type Restarts struct {
	Kind  RestartKind
	Scale int
	Base  float64 // of Geometric
}

// RestartKind is a sequence of cutoffs, which Scale multiplies.
type RestartKind uint8

// The sequences.
const (
	NoRestarts RestartKind = iota
	Luby                   // 1 1 2 1 1 2 4 ...
	Geometric              // 1, Base, Base², ...
	Linear                 // 1 2 3 ...
	Constant
)

type restarter struct {
	Restarts
	count    int
	failures int // since the last restart
	cutoff   int
	lead     int // how far the guides are ahead of their share of the failures
}

// chooseRestarts returns the user's restarts, or those of a free search. Its scale is drawn
// at random, so that each seed and each thread soon searches a tree of its own.
func (w *worker) chooseRestarts() Restarts {
	if w.options.Restarts.Kind != NoRestarts || !w.free() {
		return w.options.Restarts
	}
	scale := 75 + w.random.IntN(51)
	if w.id%4 == 3 {
		return Restarts{Kind: Geometric, Scale: scale, Base: 1.3}
	}
	return Restarts{Kind: Luby, Scale: scale}
}

func (r *restarter) due() bool {
	if r.Kind == NoRestarts {
		return false
	}
	if r.cutoff == 0 {
		r.cutoff = int(min(r.factor()*float64(r.Scale), math.MaxInt32))
	}
	return r.failures >= r.cutoff
}

func (r *restarter) factor() float64 {
	switch r.Kind {
	case Luby:
		return float64(luby(r.count + 1))
	case Geometric:
		return math.Pow(r.Base, float64(r.count))
	case Linear:
		return float64(r.count + 1)
	default:
		return 1
	}
}

// luby returns the i-th term, from 1, of the sequence of Luby, Sinclair and Zuckerman (1993).
func luby(i int) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(uint(i))-1) - 1
	}
	return (i + 1) / 2
}

// restartDue reports whether this tree has had its share of failures. An enumeration
// never restarts after its first solution, which it would find again.
func (w *worker) restartDue() bool {
	if w.lns.active {
		return w.restarter.failures >= w.lns.budget()
	}
	return w.restarter.due() && (w.options.Goal != All || w.seen.Solutions == 0)
}

// restart begins a new tree. What was learnt stays: weights, activity, nogoods and the bound.
func (w *worker) restart(top *choice) {
	r := &w.restarter
	if r.due() {
		w.takeTurns()
		r.count, r.cutoff = r.count+1, 0
	}
	if r.cutoff == 0 || w.lns.active {
		r.failures = 0
	}
	w.stats.Restarts++
	w.returnTo(top)
	w.choices, w.nogood = w.choices[:0], w.nogood[:0]
	w.trace(Event{Kind: Restarted})
	w.lns.active = false
	if w.dead = !w.demandBetter() || !w.importNogoods() || !w.propagate(); !w.dead && !w.jumping {
		w.engine.Push() // for the last branches, which are taken in place
		w.relax()
	}
}

// takeTurns decides whether the next tree follows the guides of a free search. They find
// solutions early, but activity makes the better proofs, so it gets most of the failures.
func (w *worker) takeTurns() {
	const activityShare = 3
	r := &w.restarter
	if w.guided {
		r.lead += activityShare * r.failures
	} else {
		r.lead -= r.failures
	}
	w.guided = r.lead <= 0 && w.id < 2
}
