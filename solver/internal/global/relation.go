package global

import (
	"fmt"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// Predicate says that the values of the terms pass a test if allowed, and else fail it.
// It is forward checked. The test is written as name.
func Predicate(terms []model.Term, name model.Node, test func(values []int) (bool, error), allowed bool) model.Constraint {
	call := "feasTestConstraint"
	if !allowed {
		call = "infeasTestConstraint"
	}
	meaning := func(values []int) (bool, error) {
		passed, err := test(values)
		return passed == allowed && err == nil, err
	}
	return &model.Global{
		Written:  model.Call(call, model.Terms(terms), name),
		Terms:    terms,
		UserTest: meaning,
		Gloss:    "it was tried with the values of the others, and failed",
		Post:     func(b model.Builder, vars []engine.Var) { b.Post(extension.NewForwardCheck(vars, meaning)) },
	}
}

// TruthTable returns an empty relation between two ranges.
func TruthTable(first, second model.Range) (*extension.Relation, error) {
	for _, r := range []model.Range{first, second} {
		if r.Lo > r.Hi {
			return nil, fmt.Errorf("a relation's range %d..%d is empty", r.Lo, r.Hi)
		}
		if r.Lo < -engine.Limit || r.Hi > engine.Limit {
			return nil, fmt.Errorf("a relation's range %d..%d goes past ±%d", r.Lo, r.Hi, engine.Limit)
		}
	}
	return extension.NewTruthTable(first, second), nil
}

// Binary says that (x, y) is in a relation if allowed, and else is not. It is kept arc
// consistent by the given algorithm. The relation is written as name.
func Binary(x, y model.Term, name model.Node, r *extension.Relation, allowed bool, algorithm extension.ArcAlgorithm) (model.Constraint, error) {
	if algorithm != extension.AC3 && algorithm != extension.AC4 && algorithm != extension.AC2001 {
		return nil, fmt.Errorf("there is no algorithm AC%d: choose 3, 4 or 2001", algorithm)
	}
	post := func(allowed bool) func(model.Builder, []engine.Var) {
		return func(b model.Builder, vars []engine.Var) {
			b.Post(extension.NewArcConsistency(vars[0], vars[1], r, allowed, algorithm))
		}
	}
	c := &model.Global{
		Written:      model.Call("binConstraint", x, y, name, model.Word(strconv.FormatBool(allowed)), model.Const(algorithm)),
		Terms:        []model.Term{x, y},
		Post:         post(allowed),
		PostOpposite: post(!allowed),
		Gloss:        "no value left to the other variable supports it",
	}
	if r.IsTable() {
		c.Test = func(pair []int) bool { return r.Listed(pair[0], pair[1]) == allowed }
		c.Arguments = func() []model.Argument {
			return []model.Argument{
				noPartner(x, y, func(v, w int) bool { return r.Listed(v, w) == allowed }),
				noPartner(y, x, func(w, v int) bool { return r.Listed(v, w) == allowed }),
			}
		}
		return c, nil
	}
	c.UserTest = func(pair []int) (bool, error) {
		holds, err := r.Holds(pair[0], pair[1])
		return holds == allowed && err == nil, err
	}
	return c, nil
}
