package propagator

import (
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

var dives = map[string]walk.Dive{
	"lex": {Top: 2, Build: func(w *walk.Walk) engine.Propagator {
		return NewLex(w.Vars[:20], w.Vars[20:], true)
	}},
}

func TestLexIsDomainConsistent(t *testing.T) {
	build := func(w *walk.Walk, xs, ys []engine.Var) engine.Propagator {
		strict := w.IntN(2) == 0
		w.Means(slices.Concat(xs, ys), func(v []int) bool {
			order := slices.Compare(v[:len(xs)], v[len(xs):])
			return order < 0 || order == 0 && !strict
		})
		return NewLex(xs, ys, strict)
	}
	walk.Run(t, 400, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
		return build(w, w.NewVars(w.IntN(5), -1, 0, 2), w.NewVars(w.IntN(5), -1, 0, 1))
	})
	walk.Run(t, 400, walk.OnlySoundness, func(w *walk.Walk) engine.Propagator {
		vars := w.NewVars(4, -1, 0, 2)
		return build(w, w.Pick(4, vars), w.Pick(4, vars))
	})
}

func TestDivesDoNotAllocate(t *testing.T) { walk.CheckNoAllocation(t, dives) }

func BenchmarkDives(b *testing.B) { walk.Measure(b, dives) }
