// Package search explores the tree of decisions over a compiled model. It serves package solver.
//
// depthfirst.go is the textbook search, and the one to read first; backjump.go is the search
// that learns and jumps back. Each makes one move of a walk. An explorer (explore.go) repeats
// such moves, and restarts as its policy says. Explorers and other strategies take turns in
// a team (team.go), one team to a thread, and all hand what they find to one ledger.
package search

import (
	"errors"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Goal is what a search looks for.
type Goal uint8

// The goals.
const (
	First Goal = iota
	All
	Minimize
)

// Options describes a search.
type Options struct {
	Goal Goal
	// Objective is what Minimize minimizes: a negation, to maximise.
	Objective engine.Var
	// Required is assumed at the root. It says that the objective is defined.
	Required   engine.Atom
	Branchings []Branching
	// RestartAfterSolution makes an optimiser start a new tree after each solution.
	RestartAfterSolution bool

	Learning      bool
	Restarts      Restarts
	Neighbourhood []engine.Var // the variables of large-neighbourhood search, if any
	Seed          uint64
	Threads       int
	Part, Parts   int // solve part Part of Parts, counted from 0
	Limits        Limits
	// WarmStart has values to try first, each as x = v.
	WarmStart []engine.Atom
	// Favourite names a helper of a free search that starts at once and gets nearly all the
	// work. Without it, no problem small enough for a test would reach the helpers.
	Favourite string

	// Skip is a solution that is counted but neither reported nor stopped at.
	Skip Solution
	// Record keeps the causes of changes, which is slower.
	Record bool
	// TreeLimit is the number of branches kept in the Tree.
	TreeLimit int
	Hooks     Hooks
}

// leansOnBest reports whether some strategy starts from the best solution.
func (o *Options) leansOnBest() bool {
	return o.Goal == Minimize && (len(o.Neighbourhood) > 0 || isFree(o.Branchings))
}

// Limits stops a search early. A negative value is no limit.
type Limits struct {
	Nodes, Backtracks, Solutions int64
	Time                         time.Duration
}

// Hooks are called as the search goes. An error from one ends the search with that error.
// All may be nil. Only Solution and Progress are called when there are several threads, one call at a time.
type Hooks struct {
	// Solution is told of each solution, which it copies if it keeps it.
	Solution func(Solution, Stats) error
	Progress func(Stats)
	Trace    func(Event) error
	// Propagated is called after each propagation, with where it began on the trail.
	Propagated func(start int, ok bool) error
	// RootFailed is called while the engine still shows a contradiction at the root.
	RootFailed func()
}

// Solution holds the values of the model's variables, by index.
type Solution []int32

// Stats counts the work of a search.
type Stats struct {
	Solutions, Nodes, Backtracks, Failures, Restarts, Nogoods, Propagations int64

	Depth int
	Best  int // the objective's value, if there is a solution
	Time  time.Duration

	// Bound is what no solution's objective is below, if Bounded.
	Bound   int
	Bounded bool
	// BestBy and BoundBy name the strategies that found them.
	BestBy, BoundBy string
}

// Event is one step of the search, for tracing.
type Event struct {
	Kind  EventKind
	Depth int
	Atoms []engine.Atom // of a branch
	Var   engine.Var    // that was chosen
}

// EventKind tells events apart.
type EventKind uint8

// The kinds of event.
const (
	Chose EventKind = iota
	Branched
	Failed
	Backtracked
	Restarted
)

// ErrContradiction is how the user's branching says that a branch has failed.
var ErrContradiction = errors.New("contradiction")

// errStop ends a search that has reached a limit or its goal.
var errStop = errors.New("search stopped")
