package solver_test

import (
	"context"
	"fmt"

	"github.com/chocorepl/chocorepl/solver"
)

// numbered makes the variables prefix1 to prefixN.
func numbered(p *solver.Problem, prefix string, n, lo, hi int) []*solver.IntVar {
	vars := make([]*solver.IntVar, n)
	for i := range vars {
		vars[i] = p.IntVar(fmt.Sprint(prefix, i+1), lo, hi)
	}
	return vars
}

// countSolutions posts a constraint, and prints the number of solutions.
func countSolutions(p *solver.Problem, c solver.Constraint) {
	if err := p.Post(c); err != nil {
		fmt.Println(err)
		return
	}
	search, err := p.Solve(context.Background(), solver.Options{Goal: solver.AllSolutions})
	fmt.Println(search.Stats().Solutions, err)
}

func ExampleCumulative() {
	p := solver.NewProblem("project")
	starts, durations := numbered(p, "start", 4, 0, 20), []solver.Int{3, 2, 4, 2}
	var ends []solver.Expr
	for i, start := range starts {
		ends = append(ends, solver.Add(start, durations[i]))
	}
	if err := p.Post(solver.Cumulative(starts, durations, []solver.Int{2, 1, 1, 3}, solver.Int(3))); err != nil {
		fmt.Println(err)
	}
	search, err := p.Solve(context.Background(), solver.Options{Goal: solver.Minimize, Objective: solver.Max(ends)})
	fmt.Println(search.Status(), search.Stats().Best, err)
	// Output: optimal 7 <nil>
}

func ExampleDisjunctive() {
	p := solver.NewProblem("machine")
	starts := append(numbered(p, "urgent", 2, 1, 4), p.IntervalVar("other", 0, 20))
	if err := p.Post(solver.Disjunctive(starts, []solver.Int{3, 3, 2})); err != nil {
		fmt.Println(err)
	}
	err := p.Propagate(context.Background())
	fmt.Println(starts[2].Min(), err)
	// Output: 7 <nil>
}

func ExampleStrictDisjunctive() {
	p := solver.NewProblem("event")
	// The event may come at 0, 4 or 5, but not while the task runs.
	countSolutions(p, solver.StrictDisjunctive([]solver.Term{solver.Int(0), p.IntVar("event", 0, 5)}, []solver.Int{4, 0}))
	// Output: 3 <nil>
}

func ExampleCircuit() {
	p := solver.NewProblem("tours")
	countSolutions(p, solver.Circuit(numbered(p, "next", 6, 1, 6)))
	// Output: 120 <nil>
}

func ExampleSubcircuit() {
	p := solver.NewProblem("tours")
	countSolutions(p, solver.Subcircuit(numbered(p, "next", 3, 1, 3)))
	// Output: 6 <nil>
}

func ExampleBinPacking() {
	p := solver.NewProblem("bins")
	countSolutions(p, solver.BinPacking(numbered(p, "bin", 4, 1, 2), []int{6, 5, 4, 3}, numbered(p, "load", 2, 0, 9)))
	// Output: 2 <nil>
}

func ExampleDiffN() {
	p := solver.NewProblem("dominoes")
	countSolutions(p, solver.DiffN(numbered(p, "x", 2, 0, 1), numbered(p, "y", 2, 0, 1), []solver.Int{2, 2}, []solver.Int{1, 1}))
	// Output: 8 <nil>
}
