package resource_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestCumulative(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Lo: -1, Hi: 3, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return harness.Must(global.Cumulative(x, harness.RandomConsts(rng, 5, 0, 4), harness.RandomConsts(rng, 5, 0, 3), model.Const(2+rng.IntN(3))))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 2, Lo: -5, Hi: 25, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		starts, durations := append(harness.RandomConsts(rng, 2, -3, 8), x...), append(harness.RandomConsts(rng, 2, 5, 20), harness.RandomConsts(rng, 2, 1, 3)...)
		return harness.Must(global.Cumulative(starts, durations, harness.RandomConsts(rng, 4, 1, 2), model.Const(3)))
	}})
}

func TestCumulativeWithVariableTasks(t *testing.T) {
	domains := harness.Spans(0, 2, -1, 2, -1, 3, 1, 3, -1, 2, 1, 3, 1, 3)
	harness.Check(t, harness.Case{Worded: 95, Vars: 7, Domains: domains, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		fixed := harness.RandomConsts(rng, 3, 0, 2)
		return harness.Must(global.Cumulative([]model.Term{x[0], x[1], fixed[0]}, []model.Term{x[2], x[3], fixed[1]}, []model.Term{x[4], x[5], fixed[2]}, x[6]))
	}})
}

func TestCumulativePruning(t *testing.T) {
	const big = engine.Limit
	tasks := func(durations, heights []model.Term, capacity int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint {
			return harness.Must(global.Cumulative(x, durations, heights, model.Const(capacity)))
		}
	}
	harness.CheckPruning(t, []harness.Pruning{
		{Name: "both ways round a compulsory part", Domains: harness.Intervals(3, 4, 3, 20, -9, 6), Build: tasks(ints(4, 2, 2), ints(2, 1, 1), 2), Want: harness.Intervals(3, 4, 7, 20, -9, 2)},
		{Name: "overload with no compulsory part", Domains: harness.Intervals(0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3), Build: tasks(ints(2, 2, 2, 2, 2, 2), ints(1, 1, 1, 1, 1, 1), 2), Want: nil},
		{Name: "edge finding among high tasks", Domains: harness.Intervals(0, 30, 1, 8, 1, 8, 1, 8), Build: tasks(ints(3, 3, 3, 3), ints(2, 3, 2, 2), 3), Want: harness.Intervals(10, 30, 1, 8, 1, 8, 1, 8)},
		{Name: "a wide horizon", Domains: harness.Intervals(-big, -big, -big, big), Build: tasks(ints(big, 1), ints(big, 1), big), Want: harness.Intervals(-big, -big, 0, big)},
		{Name: "a task too high to last", Domains: harness.Intervals(0, 2, 0, 1), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.Cumulative(x[:1], x[1:], ints(3), model.Const(2)))
		}, Want: harness.Intervals(0, 2, 0, 0)},
		{Name: "duration, height and capacity", Domains: harness.Intervals(1, 9, 1, 9, 0, 5), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.Cumulative(ints(0, 4, 4), []model.Term{x[0], model.Const(2), model.Const(1)}, []model.Term{model.Const(2), model.Const(3), x[1]}, x[2]))
		}, Want: harness.Intervals(1, 4, 1, 2, 4, 5)},
		{Name: "no task", Domains: harness.Intervals(-2, 2), Build: func(x []model.Term) model.Constraint { return harness.Must(global.Cumulative(nil, nil, nil, x[0])) }, Want: harness.Intervals(0, 2)},
	})
}

func TestDisjunctive(t *testing.T) {
	for _, build := range []func(starts, durations []model.Term) (model.Constraint, error){global.Disjunctive, global.StrictDisjunctive} {
		harness.Check(t, harness.Case{Worded: 95, Vars: 4, Lo: -2, Hi: 5, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			return harness.Must(build(x, harness.RandomConsts(rng, 4, 0, 4)))
		}})
		harness.Check(t, harness.Case{Worded: 95, Vars: 5, Domains: harness.Spans(0, 4, 0, 4, -1, 3, -1, 3, 0, 3), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			return harness.Must(build(x[:3], append(harness.RandomConsts(rng, 1, 0, 3), x[3:]...)))
		}})
	}
}

func TestDisjunctivePruning(t *testing.T) {
	const big = engine.Limit
	tasks := func(durations ...int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint { return harness.Must(global.Disjunctive(x, ints(durations...))) }
	}
	harness.CheckPruning(t, []harness.Pruning{
		{Name: "edge finding", Domains: harness.Intervals(0, 30, 1, 8, 1, 8, 1, 8), Build: tasks(3, 3, 3, 3), Want: harness.Intervals(10, 30, 1, 8, 1, 8, 1, 8)},
		{Name: "edge finding backwards", Domains: harness.Intervals(-30, 0, -8, -1, -8, -1, -8, -1), Build: tasks(3, 3, 3, 3), Want: harness.Intervals(-30, -10, -8, -1, -8, -1, -8, -1)},
		{Name: "detectable precedences", Domains: harness.Intervals(0, 14, 1, 17, 14, 30), Build: tasks(11, 10, 5), Want: harness.Intervals(0, 14, 1, 17, 21, 30)},
		{Name: "not last", Domains: harness.Intervals(0, 14, 1, 17, 4, 18), Build: tasks(11, 10, 2), Want: harness.Intervals(0, 14, 1, 17, 4, 15)},
		{Name: "overload", Domains: harness.Intervals(0, 3, 0, 3, 0, 3), Build: tasks(2, 2, 2), Want: nil},
		{Name: "a wide horizon", Domains: harness.Intervals(-big, -big, -big, big), Build: tasks(big, big), Want: harness.Intervals(-big, -big, 0, big)},
		{Name: "a duration", Domains: harness.Intervals(0, 9), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.Disjunctive(ints(1, 5), []model.Term{x[0], model.Const(2)}))
		}, Want: harness.Intervals(0, 4)},
		{Name: "no task", Domains: harness.Intervals(0, 1), Build: func([]model.Term) model.Constraint { return harness.Must(global.Disjunctive(nil, nil)) }, Want: harness.Intervals(0, 1)},
	})
}

func TestBadTasksAndItems(t *testing.T) {
	refused := func(_ model.Constraint, err error) error { return err }
	for want, err := range map[string]error{
		"2 starts, 1 durations and 2 heights": refused(global.Cumulative(ints(0, 0), ints(1), ints(1, 1), model.Const(1))),
		"height 2 is -1":                      refused(global.Cumulative(ints(0, 0), ints(1, 1), ints(1, -1), model.Const(1))),
		"1 starts and 0 durations":            refused(global.Disjunctive(ints(0), nil)),
		"duration 1 is -4":                    refused(global.Disjunctive(ints(0), ints(-4))),
		"1 items and 2 sizes":                 refused(global.BinPacking(ints(1), []int{1, 2}, ints(1), 1)),
		"size 1 is -2":                        refused(global.BinPacking(ints(1), []int{-2}, ints(1), 1)),
		"1 xs, 0 ys":                          refused(global.DiffN(ints(1), nil, ints(1), ints(1))),
		"width 1 is -1":                       refused(global.DiffN(ints(1), ints(1), ints(-1), ints(1))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func ints(values ...int) []model.Term { return model.Consts(values) }
