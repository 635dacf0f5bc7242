package counting

import (
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

var dives = map[string]walk.Dive{
	"distinct bounds": {Top: 44, Build: func(w *walk.Walk) engine.Propagator {
		return NewDistinctBounds(w.Vars)
	}},
	"distinct word": {Top: 40, Build: func(w *walk.Walk) engine.Propagator {
		return NewDistinctDomain(w.Engine, w.Vars)
	}},
	"distinct domain": {Top: 70, Build: func(w *walk.Walk) engine.Propagator {
		return NewDistinctDomain(w.Engine, w.Vars)
	}},
	"inverse": {Top: 20, Build: func(w *walk.Walk) engine.Propagator {
		return NewInverse(w.Vars[:20], w.Vars[20:])
	}},
	"nValues": {Top: 9, Build: func(w *walk.Walk) engine.Propagator {
		return NewNValues(w.Vars[1:], w.Vars[0])
	}},
	"cardinality": {Top: 9, Build: func(w *walk.Walk) engine.Propagator {
		return NewCardinality(w.Vars[8:], toolkit.CountUp(9)[1:], w.Vars[:8])
	}},
}

func TestDivesDoNotAllocate(t *testing.T) { walk.CheckNoAllocation(t, dives) }

func BenchmarkDives(b *testing.B) { walk.Measure(b, dives) }
