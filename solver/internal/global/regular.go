package global

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// Regular says that the terms spell a word that an automaton accepts. The symbol s leads
// from state q to transitions[q-1][s-1]. States and symbols count from 1, and state 0 fails.
func Regular(terms []model.Term, transitions [][]int, start int, finals []int) (model.Constraint, error) {
	if err := checkAutomaton(transitions, start, finals); err != nil {
		return nil, fmt.Errorf("regular: %w", err)
	}
	next, finals := make(model.Matrix, len(transitions)), slices.Clone(finals)
	for q, row := range transitions {
		next[q] = slices.Clone(row)
	}
	automaton := extension.NewAutomaton(next, start, finals)
	return &model.Global{
		Written: model.Call("regular", model.Terms(terms), next, model.Const(start), model.Ints(finals)),
		Terms:   terms,
		Test: func(word []int) bool {
			q := start
			for _, s := range word {
				if q == 0 || s < 1 || s > len(next[0]) {
					return false
				}
				q = next[q-1][s-1]
			}
			return slices.Contains(finals, q)
		},
		Violation: func(word []int) int { return wrongSymbols(word, next, start, finals) },
		Arguments: func() []model.Argument { return []model.Argument{noAcceptedWord(terms, next, start, finals)} },
		Gloss:     "the automaton would accept none of the words that are left",
		Post:      func(b model.Builder, vars []engine.Var) { b.Post(extension.NewRegular(b.Engine(), vars, automaton)) },
	}, nil
}

func checkAutomaton(transitions [][]int, start int, finals []int) error {
	states := len(transitions)
	if states == 0 {
		return errors.New("the transitions need a row for each state, and there is none")
	}
	for q, row := range transitions {
		if len(row) != len(transitions[0]) {
			return fmt.Errorf("state %d has transitions for %d symbols, but state 1 has them for %d", q+1, len(row), len(transitions[0]))
		}
		for s, target := range row {
			if target < 0 || target > states {
				return fmt.Errorf("symbol %d leads from state %d to %d, but the states are 1 to %d, and 0 to fail", s+1, q+1, target, states)
			}
		}
	}
	if start < 1 || start > states {
		return fmt.Errorf("the start is %d, but the states are 1 to %d", start, states)
	}
	for _, q := range finals {
		if q < 1 || q > states {
			return fmt.Errorf("%d is given as final, but the states are 1 to %d", q, states)
		}
	}
	return nil
}
