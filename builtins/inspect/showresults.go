package inspect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/solver"
)

// This file shows what a solver's last run found.

// maxSolutionCells allows fewer solutions the more variables there are.
const maxSolutionCells = 2000

func showSolutions(c *call) (any, error) {
	a, err := solving.FinishedArg(c, 0)
	if err != nil {
		return nil, err
	}
	ints, sets := a.Problem().IntVars(), a.Problem().SetVars()
	if len(c.Args) == 2 {
		ints, sets, err = variablesOfProblem(c.Args[1], a.Problem())
		if err != nil {
			return nil, err
		}
	}
	r, found := report{}, int(a.Stats().Solutions)
	solutions := solutionsToShow(a, maxSolutionCells/max(1, len(firstRows(ints))+len(firstRows(sets))))
	if found == 0 {
		r.note("The last run found no solution; its status is %s.", a.Results().Status())
		return r.show(c)
	}
	if len(solutions) > 0 {
		r.add(solutionTable(solving.ColumnsOf(a, solutions, firstRows(ints), firstRows(sets)), solutions))
	}
	if len(solutions) < found {
		r.note("These are %d of %d solutions; saveSolutions writes as many as setMaxSolutionStorage keeps.", len(solutions), found)
	}
	r.noteLeftOut(len(ints), "integer variables", "a list as second argument chooses others")
	r.noteLeftOut(len(sets), "set variables", "a list as second argument chooses others")
	return r.show(c)
}

func variablesOfProblem(arg any, pb *host.Problem) ([]*solver.IntVar, []*solver.SetVar, error) {
	for _, v := range flattened(arg) {
		if x := v.(host.Variable); x.Problem() != pb.Problem {
			return nil, nil, fmt.Errorf("%s belongs to the problem %q, not to %q", x.Name(), x.Problem().Name(), pb.Name())
		}
	}
	return variablesIn(arg)
}

// solutionsToShow returns up to n, those that the program asked to keep if any, and then the best.
func solutionsToShow(a *solving.Algorithm, n int) []solver.Solution {
	solutions := a.Results().Solutions()
	if search, ok := a.Results().(*solver.Search); ok && len(solutions) == 0 {
		solutions = search.FirstSolutions()
	}
	solutions = slices.Clone(solutions[:min(len(solutions), n, maxRows)])
	best, found := a.Results().Best()
	if found && a.Goal() != solver.AllSolutions && (len(solutions) == 0 || solutions[len(solutions)-1].Number < best.Number) {
		solutions = append(solutions, best)
	}
	return solutions
}

// solutionTable has a row for each solution.
func solutionTable(columns []solving.Column, solutions []solver.Solution) view.Table {
	table := view.Table{Turnable: true}
	table.Header = append([]string{"solution"}, host.Map(columns, func(c solving.Column) string { return c.Name })...)
	for _, s := range solutions {
		row := []string{strconv.FormatInt(s.Number, 10)}
		for _, c := range columns {
			switch v := c.Value(s).(type) {
			case int:
				row = append(row, c.Label(v))
			case []int:
				row = append(row, view.RangesOf(v...).Braced())
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func showStats(c *call) (any, error) {
	a, err := solving.FinishedArg(c, 0)
	if err != nil {
		return nil, err
	}
	stats := a.Stats()
	rows := [][]string{{"status", a.Results().Status().String()}}
	add := func(shown bool, name string, n int64) {
		if shown {
			rows = append(rows, []string{name, strconv.FormatInt(n, 10)})
		}
	}
	addFinder := func(shown bool, how, strategy string) {
		if shown && strategy != "" {
			rows = append(rows, []string{how, strategy})
		}
	}
	_, tree := a.Results().(*solver.Search)
	add(true, "solutions", stats.Solutions)
	add(a.BestValue() != nil, "best", int64(stats.Best))
	addFinder(a.BestValue() != nil, "found by", stats.BestBy)
	add(stats.Bounded, "bound", int64(stats.Bound))
	addFinder(stats.Bounded, "proved by", stats.BoundBy)
	add(!tree, "moves", stats.Nodes)
	add(tree, "nodes", stats.Nodes)
	add(tree, "backtracks", stats.Backtracks)
	add(tree, "failures", stats.Failures)
	add(tree, "depth", int64(stats.Depth))
	add(stats.Restarts > 0, "restarts", stats.Restarts)
	add(stats.Nogoods > 0, "nogoods", stats.Nogoods)
	add(stats.Threads > 1, "threads", int64(stats.Threads))
	if local, ok := a.Results().(*solver.LocalSearch); ok {
		add(local.Violated() >= 0, "violated", int64(local.Violated()))
	}
	var r report
	r.add(view.Table{Rows: append(rows, []string{"time", milliseconds(stats.Time)})})
	return r.show(c)
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%d ms", d.Milliseconds()) }

// The limits of showNogoods: a long search learns thousands, of hundreds of facts each.
const (
	defaultNogoods = 10
	maxNogoodFacts = 30
)

func showNogoods(c *call) (any, error) {
	search, err := solving.SearchArg(c, 0)
	if err != nil {
		return nil, err
	}
	wanted := defaultNogoods
	if len(c.Args) == 2 {
		wanted, err = host.CountArg(c, 1, "a number of nogoods")
		if err != nil {
			return nil, err
		}
	}
	r, nogoods, learnt := report{}, search.Nogoods(), int(search.Stats().Nogoods)
	if learnt == 0 && search.Stats().Failures == 0 && search.Learning {
		r.note("The last run met no failure, so it learnt no nogood.")
		return r.show(c)
	} else if learnt == 0 {
		r.note("The last run learnt no nogood. It learns from its failures after setLearning(%s, true), or under makeFreeSearch().", solving.SolverText(c))
		return r.show(c)
	}
	rows := host.Map(nogoods[:min(len(nogoods), wanted)], func(facts []solver.Constraint) []string {
		texts := host.Map(facts, solver.Constraint.String)
		slices.Sort(texts) // which brings the facts on one variable together
		text := strings.Join(texts[:min(len(texts), maxNogoodFacts)], " and ")
		if len(facts) > maxNogoodFacts {
			text += " and …"
		}
		return []string{strconv.Itoa(len(facts)), text}
	})
	if len(rows) > 0 {
		r.add(view.Table{Header: []string{"facts", "cannot all be true"}, Rows: rows})
	}
	if len(nogoods) == 0 {
		r.note("The first failure showed that nothing was left to search.")
	} else if len(rows) < len(nogoods) {
		r.note("These are the shortest %d of the %d nogoods that the run learnt.", len(rows), learnt)
	}
	if len(rows) > 0 && search.Objective != nil {
		r.note("Each holds only for solutions better than the best at the time.")
	}
	return r.show(c)
}
