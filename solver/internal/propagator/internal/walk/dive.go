package walk

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Dive posts one propagator on 40 variables with the values 1 to Top.
type Dive struct {
	Top   int
	Build func(w *Walk) engine.Propagator
}

// prepare returns a function that narrows the variables down to a solution or a failure, and backtracks.
func (d Dive) prepare(recording bool) func() {
	source := rand.NewPCG(1, 1)
	w := &Walk{Rand: rand.New(source), Engine: engine.New()}
	e := w.Engine
	for range 40 {
		w.Vars = append(w.Vars, e.NewVar(1, d.Top))
	}
	e.SetRecording(recording)
	e.Post(d.Build(w))
	e.Propagate()
	return func() {
		source.Seed(2, 2)
		e.Push()
		for step, ok := 0, true; ok && step < 400; step++ {
			if x := w.Vars[step*7%len(w.Vars)]; !e.Fixed(x) {
				middle := e.Min(x) + w.IntN(e.Max(x)-e.Min(x))
				half := [...]engine.Atom{engine.Le(x, middle), engine.Ge(x, middle+1)}[w.IntN(2)]
				ok = e.Assume(half, engine.Decision) && e.Propagate()
			}
		}
		e.Pop()
	}
}

// CheckNoAllocation checks that the dives allocate nothing, with recording and without.
func CheckNoAllocation(t *testing.T, dives map[string]Dive) {
	t.Helper()
	for name, d := range dives {
		for _, recording := range []bool{false, true} {
			if n := testing.AllocsPerRun(20, d.prepare(recording)); n > 0 {
				t.Errorf("%s allocates %v times in a dive (recording: %v)", name, n, recording)
			}
		}
	}
}

// Measure times the dives.
func Measure(b *testing.B, dives map[string]Dive) {
	for name, d := range dives {
		b.Run(name, func(b *testing.B) {
			for run := d.prepare(false); b.Loop(); {
				run()
			}
		})
	}
}
