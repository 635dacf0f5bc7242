package inspect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

type namedTrial struct {
	solving.Trial
	name string
}

// compareStrategies prints the rows that it has even if it is interrupted.
func compareStrategies(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	if pb.Working() {
		return nil, errors.New("strategies cannot be compared on a problem while it is being solved")
	}
	var done []namedTrial
	var err error
	for _, strategy := range c.Items(1) {
		var t *solving.Trial
		t, err = solving.RunTrial(c, pb, strategy, len(c.Args) == 3 && c.Bool(2))
		if t != nil {
			done = append(done, namedTrial{*t, strategyName(c, strategy)})
		}
		if err != nil {
			break
		}
	}
	var r report
	if len(done) > 0 {
		r.add(trialTable(done))
	}
	if slices.ContainsFunc(done, namedTrial.TimedOut) {
		r.note("A run stops after %.0f s, unless its strategy is a solver with a time limit of its own.", solving.TrialTimeLimit.Seconds())
	}
	_, printErr := r.show(c)
	return eval.Void(cmp.Or(err, printErr))
}

func trialTable(trials []namedTrial) view.Table {
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	var rows [][]string
	for _, t := range trials {
		status := t.Status.String()
		if t.Best != nil {
			status += fmt.Sprintf(", best %d", t.Best)
		}
		rows = append(rows, []string{
			t.name, count(t.Stats.Nodes), count(t.Stats.Backtracks), milliseconds(t.Stats.Time), count(t.Stats.Solutions), status,
		})
	}
	return view.Table{Header: []string{"strategy", "nodes", "backtracks", "time", "solutions", "status"}, Rows: rows}
}

// strategyName is the user's name for a strategy, or else a description.
func strategyName(c *call, strategy any) string {
	if name := globalHolding(c.Interp, strategy); name != "" {
		return name
	}
	if a, ok := strategy.(*solving.Algorithm); ok {
		return solverDescription(c, a)
	}
	if branchings, err := value.Items(strategy); err == nil {
		return branchingNames(c, branchings)
	}
	return strings.Trim(value.Brief(strategy), "<>")
}

func solverDescription(c *call, a *solving.Algorithm) string {
	branchings, learning := a.Strategy()
	name := "default"
	if branchings != nil {
		name = branchingNames(c, branchings)
	}
	if learning {
		name += ", with learning"
	}
	return name
}

func branchingNames(c *call, branchings []any) string {
	if len(branchings) == 0 {
		return "no branching"
	}
	return strings.Join(host.Map(branchings, func(b any) string { return strategyName(c, b) }), "; then ")
}
