package mark

import (
	"context"
	"fmt"

	"github.com/chocorepl/chocorepl/repl/course/compare"
	"github.com/chocorepl/chocorepl/solver"
)

func (j judgement) hasOptimum(ctx context.Context, goal solver.Goal) (passed bool, feedback string, err error) {
	best, status, err := compare.Optimum(ctx, j.answer.Model, goal, j.check.Best)
	if err != nil {
		return false, "", err
	}
	passed, feedback = j.optimumVerdict(goal, best, status)
	return passed, feedback, nil
}

// hasEitherOptimum tries the least value, and the greatest if some value lies below the teacher's.
func (j judgement) hasEitherOptimum(ctx context.Context) (passed bool, feedback string, err error) {
	m, wanted := j.answer.Model, j.check.Best
	low, status, err := compare.Optimum(ctx, m, solver.Minimize, wanted)
	if err != nil {
		return false, "", err
	}
	if status == solver.Infeasible || status == solver.Unknown || low >= wanted {
		passed, feedback = j.optimumVerdict(solver.Minimize, low, status)
		return passed, feedback, nil
	}
	high, status, err := compare.Optimum(ctx, m, solver.Maximize, wanted)
	if err != nil {
		return false, "", err
	}
	if high > wanted && status != solver.Unknown {
		return false, fmt.Sprintf("your model lets %s be %d and also %d, and one of these is better than any real solution: a constraint is missing or too weak", j.form(), low, high), nil
	}
	// A model for the fewest colours that lacks a constraint often has just as many as it may use.
	// So a greatest value counts only if the bounds alone do not give it.
	ceiling, err := compare.Ceiling(ctx, m)
	if err != nil {
		return false, "", err
	}
	if ceiling == wanted {
		passed, feedback = j.optimumVerdict(solver.Minimize, low, solver.Feasible)
	} else {
		passed, feedback = j.optimumVerdict(solver.Maximize, high, status)
	}
	return passed, feedback, nil
}

func (j judgement) optimumVerdict(goal solver.Goal, best int, status solver.Status) (passed bool, feedback string) {
	wanted, superlative := j.check.Best, "least"
	if goal == solver.Maximize {
		superlative = "greatest"
	}
	switch {
	case status == solver.Infeasible:
		return false, "your model has no solution"
	case status == solver.Unknown:
		return false, "a long search found no solution of your model"
	case compare.Beats(goal, best, wanted):
		return false, fmt.Sprintf("your model lets %s be %d, which is better than any real solution: a constraint is missing or too weak", j.form(), best)
	case best == wanted && status == solver.Optimal:
		return true, fmt.Sprintf("its %s value is proved to be %d", superlative, best)
	case best == wanted:
		return true, fmt.Sprintf("it reaches %d, and a long search found nothing better; a proof was out of reach", best)
	case status == solver.Optimal:
		return false, fmt.Sprintf("the %s value of %s is %d%s: your model forbids the best solutions", superlative, j.form(), best, j.expected(fmt.Sprint(wanted)))
	}
	return false, fmt.Sprintf("the %s value of %s that a long search found is %d%s", superlative, j.form(), best, j.expected(fmt.Sprint(wanted)))
}
