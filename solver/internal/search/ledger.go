package search

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// ledger is what the threads of a search share.
type ledger struct {
	sync.Mutex
	results
	bound        atomic.Int64 // the objective must be at most this
	stopped      atomic.Bool
	nogoods      []sharedNogood
	dropped      int // shared nogoods that are no longer in the list
	lastProgress time.Duration
}

// results is what a search has found so far.
type results struct {
	stats    Stats
	last     Solution
	lastPath []engine.Atom
	held     []int32 // the values of the neighbourhood's variables in the last solution
	first    []Found // kept with the tree, to be shown
}

// Found is a solution with the value of its objective.
type Found struct {
	Values    Solution
	Objective int
}

// The first solutions are kept while they are few and small.
const (
	maxFirstSolutions = 100
	maxFirstValues    = 1 << 20
)

const progressInterval = 100 * time.Millisecond

func (l *ledger) incumbent() []int32 {
	l.Lock()
	defer l.Unlock()
	return l.held
}

// flush adds a worker's counts to the ledger, which is locked.
func (w *worker) flush() {
	total, own := &w.ledger.stats, w.stats
	total.Nodes += own.Nodes
	total.Backtracks += own.Backtracks
	total.Failures += own.Failures
	total.Restarts += own.Restarts
	total.Nogoods += own.Nogoods
	total.Propagations += w.engine.Propagations - w.reported
	total.Depth = max(total.Depth, own.Depth)
	w.stats, w.seen, w.reported = Stats{}, *total, w.engine.Propagations
}

// poll is called by the engine every few microseconds, inside long propagations too.
func (w *worker) poll() error {
	l := w.ledger
	elapsed := w.elapsed()
	if err := w.ctx.Err(); err != nil {
		return context.Cause(w.ctx)
	}
	if l.stopped.Load() || reached(int64(elapsed), int64(w.options.Limits.Time)) {
		return errStop
	}
	if elapsed-w.seen.Time < time.Millisecond {
		return nil
	}
	l.Lock()
	defer l.Unlock()
	l.stats.Time = elapsed
	if w.flush(); w.options.Hooks.Progress != nil && elapsed-l.lastProgress >= progressInterval {
		l.lastProgress = elapsed
		w.options.Hooks.Progress(l.stats)
	}
	return nil
}

// report enters the solution that the engine shows, and reports whether it is a new one.
func (w *worker) report() bool {
	l, o := w.ledger, &w.options
	l.Lock()
	defer l.Unlock()
	value := w.engine.Min(o.Objective)
	if l.stopped.Load() {
		return w.survives(errStop)
	}
	if o.Goal == Minimise && int64(value) > l.bound.Load() {
		return false // another thread was quicker
	}
	l.stats.Solutions++
	l.stats.Best = value
	w.flush()
	if n := len(l.first); o.TreeLimit > 0 && n < maxFirstSolutions && n*len(w.program.Vars) < maxFirstValues {
		l.first = append(l.first, Found{slices.Clone(w.snapshot()), value})
	}
	if o.Goal == All && o.Hooks.Solution == nil && o.Limits.Solutions < 0 {
		return true
	}
	l.last, l.lastPath = append(l.last[:0], w.snapshot()...), append(l.lastPath[:0], w.path...)
	if o.Goal == Minimise {
		l.bound.Store(int64(value - 1))
		w.noteImprovement()
	}
	if slices.Equal(l.last, o.Skip) && o.Skip != nil {
		return false
	}
	if o.Hooks.Solution != nil {
		l.stats.Time = w.elapsed()
		w.survives(o.Hooks.Solution(l.last, l.stats))
	}
	if o.Goal == First || reached(l.stats.Solutions, o.Limits.Solutions) {
		l.stopped.Store(true)
		w.survives(errStop)
	}
	return true
}

func (w *worker) noteImprovement() {
	held := make([]int32, len(w.options.Neighbourhood))
	for i, x := range w.options.Neighbourhood {
		held[i] = int32(w.engine.Min(x))
	}
	w.ledger.held, w.lns.tries = held, 0
	if w.activity != nil {
		w.activity.noteSolution()
	}
}
