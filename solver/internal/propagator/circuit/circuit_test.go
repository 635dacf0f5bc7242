package circuit_test

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestCircuits(t *testing.T) {
	for _, build := range []func([]model.Term, int) model.Constraint{global.Circuit, global.Subcircuit} {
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
		vars = append(vars, &model.Var{Index: i, Domain: harness.Spans(0, 6)})
		next = append(next, vars[i])
	}
	if n := len(harness.Solutions(vars, global.Circuit(next, 1))); n != 24 {
		t.Errorf("%d circuits, want 24", n)
	}
	if n := len(harness.Solutions(vars, global.Subcircuit(next, 1))); n != 1+10+20+30+24 {
		t.Errorf("%d subcircuits, want 85", n)
	}
}

func TestCircuitPruning(t *testing.T) {
	circuit := func(x []model.Term) model.Constraint { return global.Circuit(x, 1) }
	subcircuit := func(x []model.Term) model.Constraint { return global.Subcircuit(x, 1) }
	harness.CheckPruning(t, []harness.Pruning{
		{Name: "a path may not close", Domains: harness.Intervals(2, 2, 3, 3, 1, 5, 1, 5, 1, 5), Build: circuit,
			Want: [][]model.Range{harness.Spans(2, 2), harness.Spans(3, 3), harness.Spans(4, 5), harness.Spans(1, 1, 5, 5), harness.Spans(1, 1, 4, 4)}},
		{Name: "no way back", Domains: harness.Intervals(1, 6, 1, 6, 1, 6, 4, 6, 4, 6, 4, 6), Build: circuit, Want: nil},
		{Name: "a closed cycle", Domains: harness.Intervals(2, 2, 1, 1, 1, 4, 1, 4), Build: subcircuit, Want: harness.Intervals(2, 2, 1, 1, 3, 3, 4, 4)},
		{Name: "nodes out of reach", Domains: harness.Intervals(2, 3, 1, 3, 1, 3, 4, 5, 4, 5), Build: subcircuit, Want: harness.Intervals(2, 3, 1, 3, 1, 3, 4, 4, 5, 5)},
		{Name: "a wide domain", Domains: harness.Intervals(-1e9, 1e9, -1e9, 1e9), Build: circuit, Want: harness.Intervals(2, 2, 1, 1)},
	})
}
