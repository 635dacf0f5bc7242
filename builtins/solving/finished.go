package solving

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/solver"
)

// This file has what showing a run and saving it share.

// AnyRun starts a signature. A problem stands for its last tree search, such as that of solve.
const AnyRun = "algo:(Solver U Problem)"

// FinishedArg returns a solver that has run: the argument, or the last one of a problem.
func FinishedArg(c *call, i int) (*Algorithm, error) {
	a, isSolver := c.Args[i].(*Algorithm)
	if !isSolver {
		a = lastSearch(host.ProblemArg(c, i))
		if a == nil {
			return nil, fmt.Errorf("%s has not been searched yet; call solve first", host.ProblemArg(c, i).Name())
		}
	}
	if _, err := a.Attached(); err != nil {
		return nil, err
	}
	if search, ok := a.results.(*solver.Search); a.results == nil || ok && search.Stats().Threads == 0 { // a run that was undone
		return nil, fmt.Errorf("this solver has not run yet; call run(%s) first", SolverText(c))
	}
	return a, nil
}

// SearchArg is finishedArg for what only a tree search has.
func SearchArg(c *call, i int) (*solver.Search, error) {
	a, err := FinishedArg(c, i)
	if err != nil {
		return nil, err
	}
	if search, ok := a.results.(*solver.Search); ok {
		return search, nil
	}
	return nil, errors.New("a local search has no tree and learns no nogood")
}

// A Column is one of a table or a file of solutions. Its value is an integer, or a set as a list of them.
type Column struct {
	Name     string
	Value    func(solver.Solution) any
	Label    func(v int) string // writes an integer value
	Labelled bool               // its values have names
}

// ColumnsOf returns those of the variables that the solutions have, under distinct names, and
// the objective if it is not one of them.
func ColumnsOf(a *Algorithm, solutions []solver.Solution, ints []*solver.IntVar, sets []*solver.SetVar) []Column {
	var columns []Column
	for _, x := range ints {
		if len(solutions) == 0 || solutions[0].Has(x) {
			columns = append(columns, Column{x.Name(), func(s solver.Solution) any { return s.Value(x) }, x.Label, x.Labels() != nil})
		}
	}
	for _, set := range sets {
		if len(solutions) == 0 || solutions[0].HasSet(set) {
			columns = append(columns, Column{set.Name(), func(s solver.Solution) any { return s.SetValue(set) }, strconv.Itoa, false})
		}
	}
	isObjective := func(x *solver.IntVar) bool {
		return a.options.Objective == x || a.options.Objective == host.IntVar{IntVar: x}
	}
	if a.Optimizes() && !slices.ContainsFunc(ints, isObjective) {
		columns = append(columns, Column{"objective", func(s solver.Solution) any { return s.Objective }, strconv.Itoa, false})
	}
	uses := map[string]int{}
	for i := range columns {
		for name := columns[i].Name; uses[columns[i].Name] > 0; {
			uses[name]++
			columns[i].Name = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		uses[columns[i].Name] = 1
	}
	return columns
}
