package propagator

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// dive posts one propagator on 40 variables with the values 1 to top.
type dive struct {
	top   int
	build func(w *walk) engine.Propagator
}

var dives = map[string]dive{
	"distinct bounds": {44, func(w *walk) engine.Propagator { return NewDistinctBounds(w.vars) }},
	"distinct word":   {40, func(w *walk) engine.Propagator { return NewDistinctDomain(w.e, w.vars) }},
	"distinct domain": {70, func(w *walk) engine.Propagator { return NewDistinctDomain(w.e, w.vars) }},
	"inverse":         {20, func(w *walk) engine.Propagator { return NewInverse(w.vars[:20], w.vars[20:]) }},
	"lex":             {2, func(w *walk) engine.Propagator { return NewLex(w.vars[:20], w.vars[20:], true) }},
	"nValues":         {9, func(w *walk) engine.Propagator { return NewNValues(w.vars[1:], w.vars[0]) }},
	"cardinality": {9, func(w *walk) engine.Propagator {
		return NewCardinality(w.vars[8:], countUp(9)[1:], w.vars[:8])
	}},
	"regular": {3, func(w *walk) engine.Propagator { return w.randomRegular(w.vars, 50) }},
	"compact table": {10, func(w *walk) engine.Propagator {
		return NewTable(w.vars[:8], w.randomTuples(8, 50_000, countUp(11)[1:]))
	}},
	"pair table": {50, func(w *walk) engine.Propagator {
		return NewTable(w.vars[:2], w.randomTuples(2, 400, countUp(51)[1:]))
	}},
	"AC3":    {50, func(w *walk) engine.Propagator { return w.nearby(AC3) }},
	"AC4":    {50, func(w *walk) engine.Propagator { return w.nearby(AC4) }},
	"AC2001": {50, func(w *walk) engine.Propagator { return w.nearby(AC2001) }},
}

func (w *walk) nearby(algorithm ArcAlgorithm) engine.Propagator {
	near := NewPredicateRelation(func(a, b int) (bool, error) { return max(a-b, b-a) < 5, nil })
	return NewArcConsistency(w.vars[0], w.vars[1], near, true, algorithm)
}

// prepare returns a function that narrows the variables down to a solution or a failure, and backtracks.
func (d dive) prepare(recording bool) func() {
	source := rand.NewPCG(1, 1)
	w := &walk{Rand: rand.New(source), e: engine.New()}
	e := w.e
	for range 40 {
		w.vars = append(w.vars, e.NewVar(1, d.top))
	}
	e.SetRecording(recording)
	e.Post(d.build(w))
	e.Propagate()
	return func() {
		source.Seed(2, 2)
		e.Push()
		for step, ok := 0, true; ok && step < 400; step++ {
			if x := w.vars[step*7%len(w.vars)]; !e.Fixed(x) {
				middle := e.Min(x) + w.IntN(e.Max(x)-e.Min(x))
				half := [...]engine.Atom{engine.Le(x, middle), engine.Ge(x, middle+1)}[w.IntN(2)]
				ok = e.Assume(half, engine.Decision) && e.Propagate()
			}
		}
		e.Pop()
	}
}

func TestDivesDoNotAllocate(t *testing.T) {
	for name, d := range dives {
		for _, recording := range []bool{false, true} {
			if n := testing.AllocsPerRun(20, d.prepare(recording)); n > 0 {
				t.Errorf("%s allocates %v times in a dive (recording: %v)", name, n, recording)
			}
		}
	}
}

func BenchmarkDives(b *testing.B) {
	for name, d := range dives {
		b.Run(name, func(b *testing.B) {
			for run := d.prepare(false); b.Loop(); {
				run()
			}
		})
	}
}
