package extension

import (
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

var dives = map[string]walk.Dive{
	"regular": {Top: 3, Build: func(w *walk.Walk) engine.Propagator {
		return randomRegular(w, w.Vars, 50)
	}},
	"compact table": {Top: 10, Build: func(w *walk.Walk) engine.Propagator {
		return NewTable(w.Vars[:8], randomTuples(w, 8, 50_000, toolkit.CountUp(11)[1:]))
	}},
	"pair table": {Top: 50, Build: func(w *walk.Walk) engine.Propagator {
		return NewTable(w.Vars[:2], randomTuples(w, 2, 400, toolkit.CountUp(51)[1:]))
	}},
	"AC3": {Top: 50, Build: func(w *walk.Walk) engine.Propagator {
		return nearby(w, AC3)
	}},
	"AC4": {Top: 50, Build: func(w *walk.Walk) engine.Propagator {
		return nearby(w, AC4)
	}},
	"AC2001": {Top: 50, Build: func(w *walk.Walk) engine.Propagator {
		return nearby(w, AC2001)
	}},
}

func nearby(w *walk.Walk, algorithm ArcAlgorithm) engine.Propagator {
	near := NewPredicateRelation(func(a, b int) (bool, error) { return max(a-b, b-a) < 5, nil })
	return NewArcConsistency(w.Vars[0], w.Vars[1], near, true, algorithm)
}

func TestDivesDoNotAllocate(t *testing.T) { walk.CheckNoAllocation(t, dives) }

func BenchmarkDives(b *testing.B) { walk.Measure(b, dives) }
