package search

import (
	"errors"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// ledger is what the strategies of a search share: the solutions, the proved bound and
// the counts. It takes plain values, so a strategy needs no engine to use it.
type ledger struct {
	sync.Mutex
	results
	options *Options

	atMost       atomic.Int64 // what the objective must be, to beat the best solution
	atLeast      atomic.Int64 // what it is proved to be, in the subproblem being searched
	whole        bool         // that subproblem is all that is left
	stopped      atomic.Bool
	lastProgress time.Duration
}

// results is what a search has found so far.
type results struct {
	stats     Stats
	last      Solution
	lastPath  []engine.Atom
	lastState []int32         // never changed, only replaced
	first     []Found         // kept with the tree, to be shown
	shortest  [][]engine.Atom // of the nogoods, shortest first
	history   History
}

// Found is a solution with the value of its objective.
type Found struct {
	Values    Solution
	Objective int
}

// offer is a solution as a strategy hands it in.
type offer struct {
	Found
	path  []engine.Atom // the decisions that lead to it
	state []int32       // the values of the engine's variables, if a strategy will lean on them
	by    string
}

// What is kept only to be shown is bounded by what a person would look at.
const (
	maxFirstSolutions = 100
	maxFirstValues    = 1 << 20
	maxKeptNogoods    = 200
	progressInterval  = 100 * time.Millisecond
)

func newLedger(options *Options) *ledger {
	l := &ledger{options: options}
	l.atMost.Store(engine.None)
	l.atLeast.Store(-engine.None)
	return l
}

func (l *ledger) copy(options *Options) *ledger {
	r := l.results
	r.last, r.lastPath, r.first = slices.Clone(r.last), slices.Clone(r.lastPath), slices.Clip(r.first)
	r.shortest, r.history = slices.Clone(r.shortest), r.history.copy()
	c := &ledger{results: r, options: options, whole: l.whole}
	c.atMost.Store(l.atMost.Load())
	c.atLeast.Store(l.atLeast.Load())
	return c
}

func (l *ledger) ceiling() int { return int(l.atMost.Load()) }
func (l *ledger) floor() int   { return int(l.atLeast.Load()) }

// closed reports whether the proved bound has met the best solution.
func (l *ledger) closed() bool { return l.floor() > l.ceiling() }

// incumbent returns the values of the engine's variables in the best solution, or nil.
func (l *ledger) incumbent() []int32 {
	l.Lock()
	defer l.Unlock()
	return l.lastState
}

// satisfied reports whether the search has all the solutions that were asked for.
func (l *ledger) satisfied() bool {
	return l.options.Goal == First && l.stats.Solutions > 0 || l.stats.Solutions > 0 && reached(l.stats.Solutions, l.options.Limits.Solutions)
}

// beginSubproblem forgets the bound of the one before.
func (l *ledger) beginSubproblem(last bool) {
	l.atLeast.Store(-engine.None)
	l.whole = last
}

// raiseFloor notes a proof that any better solution of the subproblem has an objective of at least v.
func (l *ledger) raiseFloor(v int, by string, c clock) {
	if l.options.Goal != Minimize || v <= l.floor() {
		return
	}
	l.Lock()
	defer l.Unlock()
	l.atLeast.Store(int64(max(v, l.floor())))
	if s := &l.stats; s.Solutions > 0 {
		v = min(v, s.Best)
	}
	if s := &l.stats; l.whole && v <= engine.Limit && (!s.Bounded || v > s.Bound) {
		s.Bound, s.Bounded, s.BoundBy = v, true, by
		l.history.Bounds = withMilestone(l.history.Bounds, Milestone{c.elapsed(), v, by})
	}
}

// wantsValues reports whether the next solution is more than a number to count.
func (l *ledger) wantsValues(solutions int64) bool {
	o := l.options
	return o.Goal != All || o.Hooks.Solution != nil || o.Limits.Solutions >= 0 || o.TreeLimit > 0 && solutions < maxFirstSolutions
}

// offer enters a solution, and reports whether it counts as one: the skipped one does not.
// The error says that the search must end.
func (l *ledger) offer(found *offer, t *tally, c clock) (counts bool, err error) {
	l.Lock()
	defer l.Unlock()
	o := l.options
	if l.stopped.Load() {
		return true, errStop
	}
	if o.Goal == Minimize && found.Objective > l.ceiling() {
		return true, nil // another thread was quicker
	}
	l.stats.Solutions++
	l.stats.Best, l.stats.BestBy = found.Objective, found.by
	l.add(t)
	if n := len(l.first); o.TreeLimit > 0 && n < maxFirstSolutions && n*len(found.Values) < maxFirstValues && found.Values != nil {
		l.first = append(l.first, Found{slices.Clone(found.Values), found.Objective})
	}
	if !l.wantsValues(maxFirstSolutions) {
		return true, nil
	}
	l.last, l.lastPath = append(l.last[:0], found.Values...), append(l.lastPath[:0], found.path...)
	if o.Goal == Minimize {
		l.atMost.Store(int64(found.Objective - 1))
		l.lastState = found.state
		l.history.Solutions = withMilestone(l.history.Solutions, Milestone{c.elapsed(), found.Objective, found.by})
	}
	if o.Skip != nil && slices.Equal(l.last, o.Skip) {
		return false, nil
	}
	return true, l.announce(c)
}

// announce hands the last solution to the user.
func (l *ledger) announce(c clock) (err error) {
	o := l.options
	if o.Hooks.Solution != nil {
		l.stats.Time = c.elapsed()
		err = o.Hooks.Solution(l.last, l.stats)
	}
	if l.satisfied() {
		l.stopped.Store(true)
		if err == nil || errors.Is(err, ErrContradiction) {
			return errStop
		}
	}
	return err
}

// collect takes in a thread's counts.
func (l *ledger) collect(t *tally, elapsed time.Duration) {
	l.Lock()
	defer l.Unlock()
	l.stats.Time = max(l.stats.Time, elapsed)
	l.add(t)
}

func (l *ledger) add(t *tally) {
	total, own := &l.stats, &t.stats
	total.Nodes += own.Nodes
	total.Backtracks += own.Backtracks
	total.Failures += own.Failures
	total.Restarts += own.Restarts
	total.Nogoods += own.Nogoods
	total.Depth = max(total.Depth, own.Depth)
	for i := range t.counters {
		c := &t.counters[i]
		total.Propagations += *c.count - c.reported
		c.reported = *c.count
	}
	t.stats, t.seen = Stats{}, *total
}

// showProgress tells the user the counts, if it is time to.
func (l *ledger) showProgress() {
	l.Lock()
	defer l.Unlock()
	if show := l.options.Hooks.Progress; show != nil && l.stats.Time-l.lastProgress >= progressInterval {
		l.lastProgress = l.stats.Time
		show(l.stats)
	}
}

// keepIfShort notes a nogood that is among the shortest so far. The engine's store would
// not do: it has no clause of one atom, and it forgets. Only one worker calls it.
func (l *ledger) keepIfShort(clause []engine.Atom) {
	place := sort.Search(len(l.shortest), func(i int) bool { return len(l.shortest[i]) > len(clause) })
	if len(clause) > 0 && place < maxKeptNogoods {
		l.shortest = slices.Insert(l.shortest[:min(len(l.shortest), maxKeptNogoods-1)], place, slices.Clone(clause))
	}
}
