package extension

import (
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

func randomRegular(w *walk.Walk, vars []engine.Var, states int) engine.Propagator {
	transitions := make([][]int, states)
	var finals []int
	for q := range transitions {
		for range 3 {
			transitions[q] = append(transitions[q], min(w.IntN(5), 1)*(1+w.IntN(states)))
		}
		if w.IntN(3) == 0 {
			finals = append(finals, q+1)
		}
	}
	if twin := w.IntN(4); twin < 2 {
		for _, row := range transitions {
			row[twin] = row[2]
		}
	}
	start := 1 + w.IntN(states)
	w.Means(vars, func(word []int) bool {
		q := start
		for _, s := range word {
			if q == 0 || s < 1 || s > 3 {
				return false
			}
			q = transitions[q-1][s-1]
		}
		return slices.Contains(finals, q)
	})
	return NewRegular(w.Engine, vars, NewAutomaton(transitions, start, finals))
}

func TestRegularIsDomainConsistent(t *testing.T) {
	for _, states := range []int{1, 5, 64, 150} {
		walk.Run(t, 150, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
			return randomRegular(w, w.NewVars(w.IntN(7), 0, 1, 2, 3), states)
		})
	}
}

func TestRegularIsSoundOnRepeatedVariables(t *testing.T) {
	walk.Run(t, 600, walk.OnlySoundness, func(w *walk.Walk) engine.Propagator {
		return randomRegular(w, w.Pick(7, w.NewVars(4, 1, 2, 3, 4)), 6)
	})
}

func TestRegularBlamesOnlyWhatMatters(t *testing.T) {
	e := engine.New()
	e.SetRecording(true)
	var vars []engine.Var
	for range 6 {
		vars = append(vars, e.NewVar(1, 2))
	}
	neverTwoTwos := NewAutomaton([][]int{{1, 2}, {1, 0}}, 1, []int{1, 2})
	e.Post(NewRegular(e, vars, neverTwoTwos))
	for _, a := range []engine.Atom{engine.Eq(vars[0], 1), engine.Eq(vars[1], 1), engine.Eq(vars[4], 1), engine.Eq(vars[3], 2)} {
		e.Assume(a, engine.Decision)
	}
	e.Propagate()
	pruned := engine.Le(vars[2], 1)
	if got, want := e.Explain(e.Position(pruned), pruned), []engine.Atom{engine.Ne(vars[3], 1)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
