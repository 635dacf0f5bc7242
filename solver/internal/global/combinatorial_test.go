package global_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// accepted returns a function that unwraps what a constructor returns.
func accepted(t *testing.T) func(model.Constraint, error) model.Constraint {
	return func(c model.Constraint, err error) model.Constraint {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
}

func randomRows(rng *rand.Rand, count, arity, lo, hi int) [][]int {
	rows := make([][]int, count)
	for i := range rows {
		for range arity {
			rows[i] = append(rows[i], lo+rng.IntN(hi-lo+1))
		}
	}
	return rows
}

func TestAllDifferent(t *testing.T) {
	bounds := func(rng *rand.Rand, x []model.Term) model.Constraint {
		return global.AllDifferentBounds(x[rng.IntN(2):])
	}
	domain := func(rng *rand.Rand, x []model.Term) model.Constraint {
		return global.AllDifferentDomain(x[rng.IntN(2):])
	}
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Rounds: 15, Lo: -2, Hi: 2, Build: bounds, Strength: harness.BoundsConsistent})
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Rounds: 15, Lo: -2, Hi: 2, Build: domain, Strength: harness.DomainConsistent})
	wide := []model.Range{{Lo: -40, Hi: 40}, {Lo: 0, Hi: 2}, {Lo: 0, Hi: 2}, {Lo: 1, Hi: 3}}
	harness.Check(t, harness.Case{Worded: 95, Vars: 4, Domains: wide, Rounds: 20, Build: domain, Strength: harness.DomainConsistent})
}

func TestNValues(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Rounds: 15, Lo: -1, Hi: 3, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return &model.Comparison{Op: model.Comparator(rng.IntN(6)), Left: global.NValues(x[rng.IntN(6):]), Right: x[0]}
	}})
}

func TestInverse(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 6, Rounds: 15, Lo: 0, Hi: 3, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		n := rng.IntN(4)
		return accepted(t)(global.Inverse(x[:n], x[3*rng.IntN(2):][:n]))
	}})
}

func TestGlobalCardinality(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Rounds: 15, Lo: -1, Hi: 3, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		counts := []model.Term{x[0], x[1], model.Const(rng.IntN(2))}[:rng.IntN(4)]
		values := make([]int, len(counts))
		for k := range values {
			values[k] = []int{-1, 0, 1, 3, 40}[rng.IntN(5)]
		}
		return accepted(t)(global.GlobalCardinality(x[1+rng.IntN(5):], values, counts))
	}})
}

func TestLex(t *testing.T) {
	for _, lex := range []func(xs, ys []model.Term) model.Constraint{global.LexLess, global.LexLessEq} {
		harness.Check(t, harness.Case{Worded: 95, Vars: 6, Rounds: 15, Lo: -1, Hi: 1, Strength: harness.DomainConsistent,
			Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
				return lex(x[:3-rng.IntN(7)/2], x[3+rng.IntN(2):])
			}})
	}
}

func TestRegular(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Rounds: 15, Lo: 0, Hi: 3, Strength: harness.DomainConsistent,
		Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			transitions, finals := randomRows(rng, 4, 2+rng.IntN(2), 0, 4), randomRows(rng, 1, rng.IntN(4), 1, 4)[0]
			return accepted(t)(global.Regular(x[rng.IntN(2)*rng.IntN(6):], transitions, 1+rng.IntN(4), finals))
		}})
}

func TestTables(t *testing.T) {
	var tables global.Tables
	table := func(rng *rand.Rand, arity int) *global.Table {
		table, err := tables.Of(arity, randomRows(rng, rng.IntN(1<<(2*arity+1)), arity, -2, 2))
		if err != nil {
			t.Fatal(err)
		}
		return table
	}
	harness.Check(t, harness.Case{Worded: 80, Vars: 4, Lo: -1, Hi: 3, Strength: harness.DomainConsistent,
		Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			x = x[rng.IntN(5):]
			return table(rng, len(x)).Supported(x)
		}})
	harness.Check(t, harness.Case{Worded: 80, Vars: 3, Lo: -3, Hi: 3, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		x = x[rng.IntN(4):]
		return table(rng, len(x)).Checked(x, rng.IntN(2) == 0)
	}})
}

func TestEqualTuplesShareATable(t *testing.T) {
	var tables global.Tables
	first, _ := tables.Of(2, [][]int{{1, 2}, {3, 4}})
	same, _ := tables.Of(2, [][]int{{1, 2}, {3, 4}})
	other, _ := tables.Of(4, [][]int{{1, 2, 3, 4}})
	if first != same || first == other {
		t.Errorf("got the tables %p, %p and %p", first, same, other)
	}
}

func TestPredicate(t *testing.T) {
	sorted := func(values []int) (bool, error) { return slices.IsSorted(values), nil }
	harness.Check(t, harness.Case{Vars: 3, Lo: -2, Hi: 2, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return global.Predicate(x[rng.IntN(4):], model.Word("sorted"), sorted, rng.IntN(2) == 0)
	}})
}

func TestBinaryRelations(t *testing.T) {
	for _, algorithm := range []extension.ArcAlgorithm{extension.AC3, extension.AC4, extension.AC2001} {
		harness.Check(t, harness.Case{Vars: 2, Lo: -3, Hi: 4, Strength: harness.DomainConsistent,
			Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
				relation := extension.NewTruthTable(model.Range{Lo: -2, Hi: 3}, model.Range{Lo: -2, Hi: 9})
				for _, pair := range randomRows(rng, rng.IntN(30), 2, -2, 3) {
					if err := relation.Add(pair[0], pair[1]); err != nil {
						t.Fatal(err)
					}
				}
				if rng.IntN(2) == 0 {
					relation = extension.NewPredicateRelation(relation.Holds)
				}
				return accepted(t)(global.Binary(x[0], x[1], model.Word("r"), relation, rng.IntN(2) == 0, algorithm))
			}})
	}
}

func TestBadCombinatorialArguments(t *testing.T) {
	x := model.Consts([]int{1, 2})
	refusal := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"not of 2 and 1":            refusal(global.Inverse(x, x[1:])),
		"not 2 for 1":               refusal(global.GlobalCardinality(x, []int{1}, x)),
		"there is none":             refusal(global.Regular(x, nil, 1, nil)),
		"state 2 has transitions":   refusal(global.Regular(x, [][]int{{1, 1}, {1}}, 1, nil)),
		"from state 1 to 2":         refusal(global.Regular(x, [][]int{{1, 2}}, 1, nil)),
		"the start is 0":            refusal(global.Regular(x, [][]int{{1, 1}}, 0, nil)),
		"3 is given as final":       refusal(global.Regular(x, [][]int{{1, 1}}, 1, []int{3})),
		"tuple 2 has 1 values":      refusal(new(global.Tables).Of(2, [][]int{{1, 1}, {1}})),
		"2..1 is empty":             refusal(global.TruthTable(model.Range{Lo: 2, Hi: 1}, model.Range{})),
		"goes past":                 refusal(global.TruthTable(model.Range{}, model.Range{Hi: 1 << 40})),
		"there is no algorithm AC5": refusal(global.Binary(x[0], x[1], nil, nil, true, 5)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
