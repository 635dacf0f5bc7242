package global

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/counting"
)

// GlobalCardinality says that counts[k] of the terms equal values[k]. They may take other values too.
func GlobalCardinality(terms []model.Term, values []int, counts []model.Term) (model.Constraint, error) {
	if len(values) != len(counts) {
		return nil, fmt.Errorf("globalCardinality needs one count for each value, not %d for %d", len(counts), len(values))
	}
	n, values := len(terms), slices.Clone(values)
	total := totalOfCounts(terms, values, counts)
	return &model.Global{
		Written: model.Call("globalCardinality", model.Terms(terms), model.Ints(values), model.Terms(counts)),
		Terms:   slices.Concat(terms, counts),
		Test: func(all []int) bool {
			taken := slices.Sorted(slices.Values(all[:n]))
			for k, v := range values {
				from, _ := slices.BinarySearch(taken, v)
				to := from
				for to < n && taken[to] == v {
					to++
				}
				if all[n+k] != to-from {
					return false
				}
			}
			return true
		},
		Parts:     func() model.Constraint { return eachCount(terms, values, counts) },
		Arguments: func() []model.Argument { return cardinalityArguments(terms, values, counts) },
		Post: func(b model.Builder, vars []engine.Var) {
			b.Post(counting.NewCardinality(vars[:n], values, vars[n:]))
			b.Require(total)
		},
	}, nil
}

// totalOfCounts returns the implied constraint that the counts add up to the number of
// terms that take a counted value.
func totalOfCounts(terms []model.Term, values []int, counts []model.Term) model.Constraint {
	var cover []int
	sum, seen := &model.Scalar{}, map[int]bool{}
	for k, v := range values {
		if !seen[v] && v >= -engine.Limit && v <= engine.Limit {
			seen[v] = true
			cover, sum.Terms = append(cover, v), append(sum.Terms, counts[k])
		}
	}
	if len(cover) == 0 {
		return model.And()
	}
	slices.Sort(cover)
	counted := &model.Count{}
	for _, t := range terms {
		counted.Of = append(counted.Of, amongValues(t, cover))
	}
	return &model.Comparison{Op: model.Equal, Left: sum, Right: counted}
}

// amongValues says that t is one of some sorted values, by denying all others. In this form
// it is known to hold as soon as those are gone.
func amongValues(t model.Term, values []int) model.Constraint {
	const shortGap = 8 // a round figure: a longer gap gets one disjunction, not a disequality for each value
	compare := func(op model.Comparator, v int) model.Constraint {
		return &model.Comparison{Op: op, Left: t, Right: model.Const(v)}
	}
	parts := []model.Constraint{compare(model.GreaterEq, values[0]), compare(model.LessEq, values[len(values)-1])}
	for i, next := range values[1:] {
		if next-values[i] > shortGap {
			parts = append(parts, model.Or(compare(model.LessEq, values[i]), compare(model.GreaterEq, next)))
			continue
		}
		for v := values[i] + 1; v < next; v++ {
			parts = append(parts, compare(model.NotEqual, v))
		}
	}
	return model.And(parts...)
}
