package resource_test

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestBinPacking(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Domains: harness.Spans(0, 3, 1, 2, 1, 2, 1, 2, -1, 9, 2, 9), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return harness.Must(global.BinPacking(x[:4], harness.RandomInts(rng, 4, 0, 5), x[4:], 1))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 7, Domains: harness.Spans(0, 2, 0, 2, 0, 2, 0, 2, 0, 2, 5, 9, 6, 9), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return harness.Must(global.BinPacking(x[:5], harness.RandomInts(rng, 5, 2, 7), append(harness.RandomConsts(rng, 1, 5, 9), x[5:]...), 0))
	}})
}

func TestBinPackingPruning(t *testing.T) {
	items := func(sizes ...int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint {
			return harness.Must(global.BinPacking(x[:len(sizes)], sizes, x[len(sizes):], 1))
		}
	}
	harness.CheckPruning(t, []harness.Pruning{
		{Name: "an item too large", Domains: harness.Intervals(1, 2, 1, 2, 0, 4, 0, 9), Build: items(5, 2), Want: harness.Intervals(2, 2, 1, 2, 0, 2, 5, 7)},
		{Name: "totals that no subset has", Domains: harness.Intervals(1, 2, 1, 2, 1, 2, 1, 29, 0, 30), Build: items(10, 10, 10), Want: harness.Intervals(1, 2, 1, 2, 1, 2, 10, 20, 10, 20)},
		{Name: "too few bins", Domains: harness.Intervals(1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 0, 20, 0, 20, 0, 20), Build: items(11, 11, 11, 11, 2, 3), Want: nil},
		{Name: "no item", Domains: harness.Intervals(-3, 3), Build: items(), Want: harness.Intervals(0, 0)},
		{Name: "no bin", Domains: harness.Intervals(-3, 3), Build: items(0), Want: nil},
	})
}

func TestDiffN(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Lo: -1, Hi: 2, Rounds: 20, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return harness.Must(global.DiffN(x[:3], x[3:], harness.RandomConsts(rng, 3, 0, 4), harness.RandomConsts(rng, 3, 1, 4)))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Lo: -1, Hi: 2, Rounds: 20, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		fixed := harness.RandomConsts(rng, 2, 0, 3)
		return harness.Must(global.DiffN(x[:2], []model.Term{x[2], fixed[0]}, x[3:5], []model.Term{fixed[1], x[5]}))
	}})
}

func TestDiffNPruning(t *testing.T) {
	harness.CheckPruning(t, []harness.Pruning{
		{Name: "one way left", Domains: harness.Intervals(0, 1, 1, 5, 0, 1, 0, 1, 3, 9), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.DiffN(x[:2], x[2:4], []model.Term{x[4], model.Const(2)}, ints(2, 2)))
		}, Want: harness.Intervals(0, 1, 3, 5, 0, 1, 0, 1, 3, 5)},
		{Name: "a crowd", Domains: harness.Intervals(0, 0, 0, 0, 0, 9, 0, 1, 0, 1, 0, 1), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.DiffN(x[:3], x[3:], ints(2, 2, 2), ints(1, 1, 1)))
		}, Want: harness.Intervals(0, 0, 0, 0, 2, 9, 0, 1, 0, 1, 0, 1)},
		{Name: "no way left", Domains: harness.Intervals(0, 1, 0, 1, 0, 1, 0, 1), Build: func(x []model.Term) model.Constraint {
			return harness.Must(global.DiffN(x[:2], x[2:], ints(2, 2), ints(2, 2)))
		}, Want: nil},
	})
}
