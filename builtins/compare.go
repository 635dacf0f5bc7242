package builtins

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// compareTimeLimit keeps a hopeless strategy from holding up the others.
const compareTimeLimit = 10 * time.Second

// A trial is one run of a strategy.
type trial struct {
	*algorithm
	name   string
	status solver.Status
	counts solver.Stats
}

// compareStrategies prints the rows that it has even if it is interrupted.
func compareStrategies(c *call) (any, error) {
	pb := problemArg(c, 0)
	if pb.working {
		return nil, errors.New("strategies cannot be compared on a problem while it is being solved")
	}
	var done []trial
	var err error
	for _, strategy := range c.Items(1) {
		t := trial{algorithm: solverFor(strategy, len(c.Args) == 3 && c.Bool(2)), name: strategyName(c, strategy)}
		if err = t.runAside(c, pb); t.results != nil {
			done = append(done, t)
		}
		if err != nil {
			break
		}
	}
	r := newReport(c)
	if len(done) > 0 {
		r.add(r.Table(trialTable(done)))
	}
	if slices.ContainsFunc(done, trial.timedOut) {
		r.note("A run stops after %.0f s, unless its strategy is a solver with a time limit of its own.", compareTimeLimit.Seconds())
	}
	_, printErr := r.print()
	return eval.Void(cmp.Or(err, printErr))
}

// solverFor returns a solver of its own for a strategy, which is a solver or some branchings.
func solverFor(strategy any, all bool) (own *algorithm) {
	if a, ok := strategy.(*algorithm); ok {
		own = newAlgorithm(a.engine, a.options)
		own.seeded = a.seeded
	} else if items, err := value.Items(strategy); err == nil {
		own = newTreeSearch(solver.FirstSolution, []any{value.NewList(items), all})
	} else {
		own = newTreeSearch(solver.FirstSolution, []any{strategy, all})
	}
	if own.options.MaxTime == 0 {
		own.options.MaxTime = compareTimeLimit
	}
	return own
}

// runAside runs the trial, then puts the problem back as it was.
func (t *trial) runAside(c *call, pb *problem) error {
	snapshot, last := pb.Snapshot(), pb.solver
	defer func() { pb.solver = last }()
	if err := t.attach(pb); err != nil {
		return err
	}
	err := pb.experiment(func() error {
		if pb.Depth() > 0 && countFixed(pb) == len(pb.IntVars())+len(pb.SetVars()) {
			_ = pb.Pop() // at an earlier search's solution there would be nothing to compare
		}
		return t.engine.run(c, t.algorithm)
	})
	if t.clearProgress(); t.results != nil {
		t.status, t.counts = t.results.Status(), t.stats() // the snapshot takes the results back too
	}
	return cmp.Or(err, snapshot.Restore())
}

func (t trial) timedOut() bool {
	return t.options.MaxTime == compareTimeLimit && t.counts.Time >= compareTimeLimit
}

func trialTable(trials []trial) (header []string, rows [][]string) {
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	header = []string{"strategy", "nodes", "backtracks", "time", "solutions", "status"}
	for _, t := range trials {
		status := t.status.String()
		if t.optimises() && t.counts.Solutions > 0 {
			status += fmt.Sprintf(", best %d", t.counts.Best)
		}
		rows = append(rows, []string{
			t.name, count(t.counts.Nodes), count(t.counts.Backtracks), milliseconds(t.counts.Time), count(t.counts.Solutions), status,
		})
	}
	return header, rows
}

// strategyName is the user's name for a strategy, or else a description.
func strategyName(c *call, strategy any) string {
	if name := globalHolding(c, strategy); name != "" {
		return name
	}
	if a, ok := strategy.(*algorithm); ok {
		return solverDescription(c, a)
	}
	if branchings, err := value.Items(strategy); err == nil {
		return branchingNames(c, branchings)
	}
	return strings.Trim(value.Brief(strategy), "<>")
}

func solverDescription(c *call, a *algorithm) string {
	tree := a.engine.(*treeSearch)
	name := "default"
	if tree.branchings != nil {
		name = branchingNames(c, tree.branchings)
	}
	if a.options.Learning {
		name += ", with learning"
	}
	return name
}

func branchingNames(c *call, branchings []any) string {
	if len(branchings) == 0 {
		return "no branching"
	}
	return strings.Join(mapped(branchings, func(b any) string { return strategyName(c, b) }), "; then ")
}
