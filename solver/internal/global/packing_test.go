package global

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestBinPacking(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Domains: spans(0, 3, 1, 2, 1, 2, 1, 2, -1, 9, 2, 9), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return built(BinPacking(x[:4], drawInts(rng, 4, 0, 5), x[4:], 1))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 7, Domains: spans(0, 2, 0, 2, 0, 2, 0, 2, 0, 2, 5, 9, 6, 9), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return built(BinPacking(x[:5], drawInts(rng, 5, 2, 7), append(drawConsts(rng, 1, 5, 9), x[5:]...), 0))
	}})
}

func TestBinPackingPruning(t *testing.T) {
	items := func(sizes ...int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint {
			return built(BinPacking(x[:len(sizes)], sizes, x[len(sizes):], 1))
		}
	}
	checkPruning(t, []pruning{
		{"an item too large", intervals(1, 2, 1, 2, 0, 4, 0, 9), items(5, 2), intervals(2, 2, 1, 2, 0, 2, 5, 7)},
		{"totals that no subset has", intervals(1, 2, 1, 2, 1, 2, 1, 29, 0, 30), items(10, 10, 10), intervals(1, 2, 1, 2, 1, 2, 10, 20, 10, 20)},
		{"too few bins", intervals(1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 0, 20, 0, 20, 0, 20), items(11, 11, 11, 11, 2, 3), nil},
		{"no item", intervals(-3, 3), items(), intervals(0, 0)},
		{"no bin", intervals(-3, 3), items(0), nil},
	})
}

func TestDiffN(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Lo: -1, Hi: 2, Rounds: 20, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return built(DiffN(x[:3], x[3:], drawConsts(rng, 3, 0, 4), drawConsts(rng, 3, 1, 4)))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Lo: -1, Hi: 2, Rounds: 20, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		fixed := drawConsts(rng, 2, 0, 3)
		return built(DiffN(x[:2], []model.Term{x[2], fixed[0]}, x[3:5], []model.Term{fixed[1], x[5]}))
	}})
}

func TestDiffNPruning(t *testing.T) {
	checkPruning(t, []pruning{
		{"one way left", intervals(0, 1, 1, 5, 0, 1, 0, 1, 3, 9), func(x []model.Term) model.Constraint {
			return built(DiffN(x[:2], x[2:4], []model.Term{x[4], model.Const(2)}, ints(2, 2)))
		}, intervals(0, 1, 3, 5, 0, 1, 0, 1, 3, 5)},
		{"a crowd", intervals(0, 0, 0, 0, 0, 9, 0, 1, 0, 1, 0, 1), func(x []model.Term) model.Constraint {
			return built(DiffN(x[:3], x[3:], ints(2, 2, 2), ints(1, 1, 1)))
		}, intervals(0, 0, 0, 0, 2, 9, 0, 1, 0, 1, 0, 1)},
		{"no way left", intervals(0, 1, 0, 1, 0, 1, 0, 1), func(x []model.Term) model.Constraint {
			return built(DiffN(x[:2], x[2:], ints(2, 2), ints(2, 2)))
		}, nil},
	})
}
