package wording

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// ValueTaken argues against terms that must differ: fixed ones have every value of another.
func ValueTaken(terms []model.Term) model.Argument {
	return func(e model.Evidence) string {
		owners := map[int][]int{}
		for i, t := range terms {
			if values := e.Values(t); values.Single() {
				owners[values.Min()] = append(owners[values.Min()], i)
			}
		}
		for _, i := range SupposedFirst(e, terms) {
			if takers := takersOf(e.Values(terms[i]), i, owners); takers != nil {
				return sayTaken(e, terms, i, takers)
			}
		}
		return ""
	}
}

// SupposedFirst returns the places of some terms, starting with those that have the supposed variable.
func SupposedFirst(e model.Evidence, terms []model.Term) []int {
	var supposed, others []int
	for i, t := range terms {
		if e.Supposes(t) {
			supposed = append(supposed, i)
		} else {
			others = append(others, i)
		}
	}
	return append(supposed, others...)
}

// takersOf returns an owner, other than one, for each of some values, or nil.
func takersOf(values model.ValueSet, except int, owners map[int][]int) (takers []int) {
	for v := range values.All() {
		k := slices.IndexFunc(owners[v], func(owner int) bool { return owner != except })
		if k < 0 {
			return nil
		}
		takers = append(takers, owners[v][k])
	}
	return takers
}

func sayTaken(e model.Evidence, terms []model.Term, loser int, takers []int) string {
	var facts []string
	for _, j := range takers {
		if !isConst(terms[j]) {
			facts = append(facts, Describe(e, terms[j]))
		} else {
			facts = append(facts, Name(terms[j])+" is in the list")
		}
	}
	switch t := terms[loser]; {
	case isVar(t) && e.Supposes(t):
		return List(facts, "and")
	case len(facts) == 1:
		return facts[0] + ", and " + Describe(e, t) + " too"
	default:
		e.State(t, e.Values(t))
		return Name(t) + " can only be " + Values(t, e.Values(t), "or") + ", but " + List(facts, "and")
	}
}
