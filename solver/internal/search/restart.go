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
}

// restartsFor returns the restarts of a thread: the user's, or those of a free search.
func (s *Search) restartsFor(thread int) Restarts {
	switch {
	case s.options.Restarts.Kind != NoRestarts || !s.free():
		return s.options.Restarts
	case thread%4 == 3:
		return Restarts{Kind: Geometric, Scale: 100, Base: 1.3}
	default:
		return Restarts{Kind: Luby, Scale: 100}
	}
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
		r.count, r.cutoff, w.guided = r.count+1, 0, !w.guided && w.id < 2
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
