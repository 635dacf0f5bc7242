package search

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/activity"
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

// cutoff returns the number of failures that a tree may have, after count restarts.
func (r Restarts) cutoff(count int) int {
	factor := 1.0
	switch r.Kind {
	case NoRestarts:
		return math.MaxInt
	case Luby:
		factor = float64(activity.Luby(count + 1))
	case Geometric:
		factor = math.Pow(r.Base, float64(count))
	case Linear:
		factor = float64(count + 1)
	}
	return int(min(factor*float64(r.Scale), math.MaxInt32))
}

// restartPolicy says when an explorer gives up a tree, and what the next one is like.
type restartPolicy interface {
	// due reports whether to restart now. It changes nothing.
	due(x *explorer) bool
	// treeEnded is told of the restart, while the explorer still stands in the old tree.
	treeEnded(x *explorer)
	// shapeTree is called at the root of each tree. It reports whether it has left out part of the subproblem.
	shapeTree(x *explorer) (narrowed bool)
	copy() restartPolicy
}

// oneTree never restarts.
type oneTree struct{}

func (oneTree) due(*explorer) bool       { return false }
func (oneTree) treeEnded(*explorer)      {}
func (oneTree) shapeTree(*explorer) bool { return false }
func (oneTree) copy() restartPolicy      { return oneTree{} }

// schedule restarts when a tree has had its share of failures, and when the best solution changes.
type schedule struct {
	Restarts
	afterSolution bool
	guides        bool // some trees follow the guides of a free search

	count     int // of the cutoffs reached
	allowed   int // the current one
	start     int // the worker's failures when it began
	guideLead int // how far the guides are ahead of their share of the failures
}

func newSchedule(r Restarts, afterSolution, guides bool) schedule {
	return schedule{Restarts: r, afterSolution: afterSolution, guides: guides, allowed: r.cutoff(0)}
}

func (s *schedule) cutOff(x *explorer) bool { return x.failures-s.start >= s.allowed }

func (s *schedule) due(x *explorer) bool {
	switch {
	case x.last == solved: // a warm start has served once it has given a solution
		return s.afterSolution || x.options.Goal == Minimize && len(x.options.WarmStart) > 0 && x.seen.Solutions == 1
	case x.dead || x.options.Goal == All && x.seen.Solutions > 0: // an enumeration would find them again
		return false
	default:
		return s.cutOff(x) || x.outdone()
	}
}

// outdone reports whether another strategy has found a better solution since this tree began.
func (x *explorer) outdone() bool { return x.member != nil && x.ledger.ceiling() < x.bound }

// activityShare is how many failures go to activity for each that goes to the guides. They
// find solutions early, but activity makes the better proofs.
const activityShare = 3

func (s *schedule) treeEnded(x *explorer) {
	if !s.cutOff(x) {
		return
	}
	if x.guided {
		s.guideLead += activityShare * (x.failures - s.start)
	} else {
		s.guideLead -= x.failures - s.start
	}
	x.guided = s.guides && s.guideLead <= 0
	s.count++
	s.allowed, s.start = s.cutoff(s.count), x.failures
}

func (s *schedule) shapeTree(*explorer) bool { return false }

func (s *schedule) copy() restartPolicy {
	c := *s
	return &c
}
