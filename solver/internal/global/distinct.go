package global

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/counting"
)

// AllDifferentBounds says that no two terms are equal. On top of what the pairs would
// prune, it keeps the bounds consistent.
func AllDifferentBounds(terms []model.Term) model.Constraint {
	return allDifferent(terms, "bounds", func(_ *engine.Engine, vars []engine.Var) engine.Propagator {
		return counting.NewDistinctBounds(vars)
	})
}

// AllDifferentDomain says that no two terms are equal, and keeps only values that allow it.
func AllDifferentDomain(terms []model.Term) model.Constraint {
	return allDifferent(terms, "domain", counting.NewDistinctDomain)
}

func allDifferent(terms []model.Term, level string, build func(*engine.Engine, []engine.Var) engine.Propagator) model.Constraint {
	return &model.Global{
		Written:   model.Call("allDifferent", model.Terms(terms), model.Quoted(level)),
		Terms:     terms,
		Test:      model.Distinct,
		Parts:     func() model.Constraint { return &model.AllDifferent{Terms: terms} },
		Arguments: func() []model.Argument { return distinctArguments(terms) },
		Post: func(b model.Builder, vars []engine.Var) {
			// The pairs do the commonest pruning sooner, and with the shortest reasons.
			b.AllDifferent(vars)
			if countDistinct(vars) == len(vars) {
				b.Post(build(b.Engine(), vars))
			}
		},
	}
}

func countDistinct[T engine.Var | int](items []T) int {
	return len(slices.Compact(slices.Sorted(slices.Values(items))))
}

// NValues is the number of distinct values that the terms take.
func NValues(terms []model.Term) model.Term {
	return &model.Function{
		Written: model.Call("nValues", model.Terms(terms)),
		Terms:   terms,
		Result:  model.Range{Lo: min(len(terms), 1), Hi: len(terms)},
		Apply:   countDistinct[int],
		Bound:   func(e model.Evidence, upper bool) (int, string) { return distinctBound(e, terms, upper) },
		Post: func(b model.Builder, vars []engine.Var, count engine.Var) {
			b.Post(counting.NewNValues(vars, count))
		},
	}
}

// Inverse says that xs[i] = j exactly when ys[j] = i, where indexes start at 1.
func Inverse(xs, ys []model.Term) (model.Constraint, error) {
	n := len(xs)
	if len(ys) != n {
		return nil, fmt.Errorf("inverse needs two lists of the same length, not of %d and %d", n, len(ys))
	}
	unanswered := func(values []int) (count int) {
		for i, j := range values[:n] {
			if j < 1 || j > n || values[n+j-1] != i+1 {
				count++
			}
		}
		return count
	}
	return &model.Global{
		Written:   model.Call("inverse", model.Terms(xs), model.Terms(ys)),
		Terms:     slices.Concat(xs, ys),
		Test:      func(values []int) bool { return unanswered(values) == 0 },
		Violation: unanswered,
		Arguments: func() []model.Argument { return inverseArguments(xs, ys) },
		Parts:     func() model.Constraint { return eachAnswer(xs, ys) },
		Post:      func(b model.Builder, vars []engine.Var) { b.Post(counting.NewInverse(vars[:n], vars[n:])) },
	}, nil
}
