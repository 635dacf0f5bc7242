package global

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestCircuits(t *testing.T) {
	for _, build := range []func([]model.Term, int) model.Constraint{Circuit, Subcircuit} {
		for n := range 5 {
			harness.Check(t, harness.Case{Worded: 95, Vars: n, Lo: 0, Hi: n + 1, Rounds: 15, Build: func(_ *rand.Rand, x []model.Term) model.Constraint {
				return build(x, 1)
			}})
		}
		harness.Check(t, harness.Case{Worded: 95, Vars: 5, Lo: -2, Hi: 2, Rounds: 30, Build: func(_ *rand.Rand, x []model.Term) model.Constraint {
			return build(x, -2)
		}})
	}
}

func TestNumberOfTours(t *testing.T) {
	var vars []*model.Var
	var next []model.Term
	for i := range 5 {
		vars = append(vars, &model.Var{Index: i, Domain: spans(0, 6)})
		next = append(next, vars[i])
	}
	if n := len(harness.Solutions(vars, Circuit(next, 1))); n != 24 {
		t.Errorf("%d circuits, want 24", n)
	}
	if n := len(harness.Solutions(vars, Subcircuit(next, 1))); n != 1+10+20+30+24 {
		t.Errorf("%d subcircuits, want 85", n)
	}
}

func TestCircuitPruning(t *testing.T) {
	circuit := func(x []model.Term) model.Constraint { return Circuit(x, 1) }
	subcircuit := func(x []model.Term) model.Constraint { return Subcircuit(x, 1) }
	checkPruning(t, []pruning{
		{"a path may not close", intervals(2, 2, 3, 3, 1, 5, 1, 5, 1, 5), circuit,
			[][]model.Range{spans(2, 2), spans(3, 3), spans(4, 5), spans(1, 1, 5, 5), spans(1, 1, 4, 4)}},
		{"no way back", intervals(1, 6, 1, 6, 1, 6, 4, 6, 4, 6, 4, 6), circuit, nil},
		{"a closed cycle", intervals(2, 2, 1, 1, 1, 4, 1, 4), subcircuit, intervals(2, 2, 1, 1, 3, 3, 4, 4)},
		{"nodes out of reach", intervals(2, 3, 1, 3, 1, 3, 4, 5, 4, 5), subcircuit, intervals(2, 3, 1, 3, 1, 3, 4, 4, 5, 5)},
		{"a wide domain", intervals(-1e9, 1e9, -1e9, 1e9), circuit, intervals(2, 2, 1, 1)},
	})
}
