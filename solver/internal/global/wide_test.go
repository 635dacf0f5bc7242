package global

import (
	"errors"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Each variable is an entry of a list, so propagation leaves it gaps of millions of values.
func TestNoReasonListsAWideDomain(t *testing.T) {
	const unit, longest = 40_000_000, 200
	long := model.Consts([]int{unit, unit, unit})
	for name, build := range map[string]func(x []model.Term) model.Constraint{
		"domain":  AllDifferentDomain,
		"bounds":  AllDifferentBounds,
		"lex":     func(x []model.Term) model.Constraint { return LexLess(x[:2], x[2:]) },
		"nValues": func(x []model.Term) model.Constraint { return comparedTo(NValues(x), model.Equal, 2) },
		"maximum": func(x []model.Term) model.Constraint {
			return equal(x[0], &model.Extremum{Largest: true, Terms: x[1:]})
		},
		"equal":       func(x []model.Term) model.Constraint { return model.And(equal(x[0], x[1]), equal(x[1], x[2])) },
		"disjunctive": func(x []model.Term) model.Constraint { return harness.Must(Disjunctive(x[:3], long)) },
		"cumulative":  func(x []model.Term) model.Constraint { return harness.Must(Cumulative(x[:3], long, long, x[3])) },
		"diffn":       func(x []model.Term) model.Constraint { return harness.Must(DiffN(x[:2], x[2:], long[:2], long[:2])) },
		"element": func(x []model.Term) model.Constraint {
			place := &model.Operation{Op: model.Div, Left: x[0], Right: model.Const(unit)}
			return equal(x[1], &model.Element{Terms: x[2:], Index: place})
		},
		"cardinality": func(x []model.Term) model.Constraint {
			return harness.Must(GlobalCardinality(x, []int{unit, 3 * unit}, model.Consts([]int{1, 2})))
		},
		"table": func(x []model.Term) model.Constraint {
			table, _ := new(Tables).Of(2, [][]int{{0, unit}, {unit, 4 * unit}, {3 * unit, 0}, {4 * unit, 2 * unit}})
			return table.Supported(x[:2])
		},
	} {
		reasons := 0
		for seed := range uint64(20) {
			rng := rand.New(rand.NewPCG(seed, 8))
			for length := range reasonLengths(rng, wideProgram(t, rng, unit, build)) {
				reasons++
				if length > longest {
					t.Fatalf("%s, with seed %d: a reason has %d atoms", name, seed, length)
				}
			}
		}
		if reasons < 100 {
			t.Errorf("%s: only %d reasons were looked at", name, reasons)
		}
	}
}

func equal(x, y model.Term) model.Constraint {
	return &model.Comparison{Op: model.Equal, Left: x, Right: y}
}

func wideProgram(t *testing.T, rng *rand.Rand, unit int, build func([]model.Term) model.Constraint) *compile.Program {
	t.Helper()
	p, terms, err := compile.New(), []model.Term{}, error(nil)
	for i := range 4 {
		x := &model.Var{Index: 2 * i, Domain: model.Between(0, 5*unit)}
		place := &model.Var{Index: 2*i + 1, Domain: model.Between(1, 6)}
		entries := harness.RandomInts(rng, 6, 0, 5)
		for k := range entries {
			entries[k] *= unit
		}
		terms = append(terms, x)
		err = errors.Join(err, p.Declare(x), p.Declare(place), p.Post(equal(x, &model.Lookup{Values: entries, Index: place, Holes: true})))
	}
	if err := errors.Join(err, p.Post(build(terms))); err != nil {
		t.Fatal(err)
	}
	return p
}

// reasonLengths narrows the variables at random under learning, and visits the length of each reason.
func reasonLengths(rng *rand.Rand, p *compile.Program) iter.Seq[int] {
	return func(yield func(int) bool) {
		e := p.Engine
		e.SetRecording(true)
		e.Push()
		e.StartLearning()
		for step, ok := 0, true; ok && step < 30; step++ {
			e.Push()
			if x := p.Var(p.Vars[rng.IntN(len(p.Vars))]); !e.Fixed(x) {
				e.Assume(engine.Ne(x, e.Next(x, e.Min(x))), engine.Decision)
			}
			ok = e.Propagate()
			if !ok && !yield(len(e.ExplainConflict())) {
				return
			}
		}
		for position := range e.TrailLength() {
			if !yield(len(e.Explain(position, e.AtomAt(position)))) {
				return
			}
		}
	}
}
