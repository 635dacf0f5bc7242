package builtins

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// This file has what showing a run and saving it share.

// anyRun starts a signature. A problem stands for its last tree search, such as that of solve.
const anyRun = "algo:(Solver U Problem)"

// finishedArg returns a solver that has run: the argument, or the last one of a problem.
func finishedArg(c *call, i int) (*algorithm, error) {
	a, isSolver := c.Args[i].(*algorithm)
	if !isSolver {
		a = lastSearch(problemArg(c, i))
		if a == nil {
			return nil, fmt.Errorf("%s has not been searched yet; call solve first", problemArg(c, i).Name())
		}
	}
	if _, err := a.Attached(); err != nil {
		return nil, err
	}
	if search, ok := a.results.(*solver.Search); a.results == nil || ok && search.Stats().Threads == 0 { // a run that was undone
		return nil, fmt.Errorf("this solver has not run yet; call run(%s) first", solverText(c))
	}
	return a, nil
}

// searchArg is finishedArg for what only a tree search has.
func searchArg(c *call, i int) (*solver.Search, error) {
	a, err := finishedArg(c, i)
	if err != nil {
		return nil, err
	}
	if search, ok := a.results.(*solver.Search); ok {
		return search, nil
	}
	return nil, errors.New("a local search has no tree and learns no nogood")
}

// A column is one of a table or a file of solutions. Its value is an integer, or a set as a list of them.
type column struct {
	name  string
	value func(solver.Solution) any
}

// columnsOf returns those of the variables that the solutions have, under distinct names, and
// the objective if it is not one of them.
func columnsOf(a *algorithm, solutions []solver.Solution, ints []*solver.IntVar, sets []*solver.SetVar) []column {
	var columns []column
	for _, x := range ints {
		if len(solutions) == 0 || solutions[0].Has(x) {
			columns = append(columns, column{x.Name(), func(s solver.Solution) any { return s.Value(x) }})
		}
	}
	for _, set := range sets {
		if len(solutions) == 0 || solutions[0].HasSet(set) {
			columns = append(columns, column{set.Name(), func(s solver.Solution) any { return s.SetValue(set) }})
		}
	}
	isObjective := func(x *solver.IntVar) bool {
		return a.options.Objective == x || a.options.Objective == intVar{IntVar: x}
	}
	if a.Optimizes() && !slices.ContainsFunc(ints, isObjective) {
		columns = append(columns, column{"objective", func(s solver.Solution) any { return s.Objective }})
	}
	uses := map[string]int{}
	for i := range columns {
		for name := columns[i].name; uses[columns[i].name] > 0; {
			uses[name]++
			columns[i].name = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		uses[columns[i].name] = 1
	}
	return columns
}
