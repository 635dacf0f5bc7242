package global

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Ordered says that each term compares with the next by op, which is not an equality.
func Ordered(terms []model.Term, op model.Comparator) model.Constraint {
	written := model.Call("increasing", model.Terms(terms))
	if op == model.GreaterEq || op == model.Greater {
		written.Name = "decreasing"
	}
	if op == model.Less || op == model.Greater {
		written.Args = append(written.Args, model.Quoted("strict"))
	}
	var pairs []model.Constraint
	for i := 1; i < len(terms); i++ {
		pairs = append(pairs, &model.Comparison{Op: op, Left: terms[i-1], Right: terms[i]})
	}
	if len(terms) == 1 { // it must still be defined
		pairs = append(pairs, &model.Comparison{Op: model.Equal, Left: terms[0], Right: terms[0]})
	}
	return &model.Decomposition{Written: written, Body: model.And(pairs...)}
}

// ValuePrecedence says that no term takes one of the values before an earlier term has taken
// the value before that one (Law and Lee, 2004).
func ValuePrecedence(values []int, terms []model.Term) (model.Constraint, error) {
	values = slices.Clone(values)
	rank := map[int]int{}
	for i, v := range values {
		if _, repeated := rank[v]; repeated {
			return nil, fmt.Errorf("the value %d cannot come before itself", v)
		}
		rank[v] = i
	}
	early := func(taken []int) (count int) {
		next := 0
		for _, v := range taken {
			switch i, listed := rank[v]; {
			case listed && i == next:
				next++
			case listed && i > next:
				count++
			}
		}
		return count
	}
	return &model.Global{
		Written:   model.Call("valuePrecedence", model.ValuesOf(model.CommonLabels(terms), values), model.Terms(terms)),
		Terms:     terms,
		Test:      func(taken []int) bool { return early(taken) == 0 },
		Violation: early,
		Post: func(b model.Builder, _ []engine.Var) {
			for i := 1; i < len(values); i++ {
				postPrecedence(b, values[i-1], values[i], terms)
			}
		},
	}, nil
}

// postPrecedence keeps a 0/1 term for each place, that says whether the first value has been taken before it.
// Each is defined from the one before, so that there are only a few clauses for each term.
func postPrecedence(b model.Builder, first, second int, terms []model.Term) {
	equals := func(t model.Term, v int) model.Constraint {
		return &model.Comparison{Op: model.Equal, Left: t, Right: model.Const(v)}
	}
	var taken model.Constraint = model.Or()
	for _, t := range terms {
		b.Require(&model.Implication{If: equals(t, second), Then: equals(&model.Truth{Of: taken}, 1)})
		taken = model.Or(equals(t, first), taken)
	}
}
