package global

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// LexLess says that xs comes before ys in a dictionary.
func LexLess(xs, ys []model.Term) model.Constraint { return lex("lexLess", xs, ys, true) }

// LexLessEq says that xs comes before ys in a dictionary, or equals it.
func LexLessEq(xs, ys []model.Term) model.Constraint { return lex("lexLessEq", xs, ys, false) }

func lex(name string, xs, ys []model.Term, strict bool) model.Constraint {
	n := len(xs)
	tieAllowed := n < len(ys) || n == len(ys) && !strict
	return &model.Global{
		Written: model.Call(name, model.Terms(xs), model.Terms(ys)),
		Terms:   slices.Concat(xs, ys),
		Test: func(values []int) bool {
			order := slices.Compare(values[:n], values[n:])
			return order < 0 || order == 0 && !strict
		},
		Parts:        func() model.Constraint { return firstDifference(xs, ys, tieAllowed) },
		Arguments:    func() []model.Argument { return []model.Argument{wrongOrder(xs, ys, tieAllowed)} },
		Post:         func(b model.Builder, vars []engine.Var) { b.Post(propagator.NewLex(vars[:n], vars[n:], strict)) },
		PostOpposite: func(b model.Builder, vars []engine.Var) { b.Post(propagator.NewLex(vars[n:], vars[:n], !strict)) },
	}
}
