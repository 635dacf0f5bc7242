package compare

import (
	"context"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/solver"
)

// Optimum searches for the best value of a model's one output, and stops at one that beats the expected.
// The status is Optimal, Infeasible, Feasible after a value that may not be the best, or Unknown.
func Optimum(ctx context.Context, m *portable.Model, goal solver.Goal, expected int) (best int, status solver.Status, err error) {
	f, err := newFinder(ctx, m)
	if err != nil {
		return 0, solver.Unknown, err
	}
	s := solver.NewSearch(f.Site.Problem, solver.Options{
		Goal: goal, Objective: f.outputs[0].Int,
		Branchings: []solver.Branching{solver.FreeSearch(solver.SelectVar(solver.SmallestDomain))},
		OnSolution: func(s solver.Solution, _ solver.Stats) error {
			if Beats(goal, s.Objective, expected) {
				return errRefuted
			}
			return nil
		},
	})
	f.refill(optimumTicks)
	err = f.limit(ctx, f.left, s.Run)
	return s.Stats().Best, s.Status(), unlessRefuted(err)
}

// Beats reports whether one value is better than another.
func Beats(goal solver.Goal, a, b int) bool {
	return goal == solver.Minimize && a < b || goal == solver.Maximize && a > b
}

// Ceiling returns the upper bound that propagation alone gives the one output of a model, which must have a solution.
func Ceiling(ctx context.Context, m *portable.Model) (int, error) {
	f, err := newFinder(ctx, m)
	if err != nil {
		return 0, err
	}
	f.refill(stepTicks)
	err = f.limit(ctx, f.left, f.Site.Propagate)
	return f.outputs[0].Int.Max(), err
}
