package solving

import (
	"cmp"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// TrialTimeLimit keeps a hopeless strategy from holding up the others.
const TrialTimeLimit = 10 * time.Second

// A Trial is one run of a strategy, after which the problem is as it was.
type Trial struct {
	Status solver.Status
	Stats  solver.Stats
	Best   any // the objective's value, or unknown

	limited bool // by TrialTimeLimit
}

// TimedOut reports whether the run was stopped by TrialTimeLimit.
func (t Trial) TimedOut() bool { return t.limited && t.Stats.Time >= TrialTimeLimit }

// RunTrial tries a strategy, which is a solver or some branchings. It returns nil if the run did not start.
func RunTrial(c *call, pb *host.Problem, strategy any, all bool) (*Trial, error) {
	snapshot, last := pb.Snapshot(), pb.Searches.Last
	defer func() { pb.Searches.Last = last }()
	a := solverFor(strategy, all)
	if err := a.attach(pb); err != nil {
		return nil, err
	}
	err := pb.Experiment(func() error {
		if pb.Depth() > 0 && pb.CountFixed() == len(pb.IntVars())+len(pb.SetVars()) {
			_ = pb.Pop() // at an earlier search's solution there would be nothing to compare
		}
		return a.procedure.run(c, a)
	})
	a.endProgress(c.Interp)
	var t *Trial
	if a.results != nil { // the snapshot takes the results back too
		t = &Trial{a.results.Status(), a.Stats(), a.BestValue(), a.options.MaxTime == TrialTimeLimit}
	}
	return t, cmp.Or(err, snapshot.Restore())
}

// solverFor returns a solver of its own for a strategy, which is a solver or some branchings.
func solverFor(strategy any, all bool) (own *Algorithm) {
	if a, ok := strategy.(*Algorithm); ok {
		own = newAlgorithm(a.procedure, a.options)
		own.seeded = a.seeded
	} else if items, err := value.Items(strategy); err == nil {
		own = newTreeSearch(solver.FirstSolution, []any{value.NewList(items), all})
	} else {
		own = newTreeSearch(solver.FirstSolution, []any{strategy, all})
	}
	if own.options.MaxTime == 0 {
		own.options.MaxTime = TrialTimeLimit
	}
	return own
}

// Strategy returns the branchings of a tree search, nil for the default ones, and whether it learns.
func (a *Algorithm) Strategy() (branchings []any, learning bool) {
	return a.procedure.(*treeSearch).branchings, a.options.Learning
}
