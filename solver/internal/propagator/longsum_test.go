package propagator

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

// A long sum must reach the same domains as a plain one, along random changes and backtracks.
func TestLongSumPrunesAsAPlainOne(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		long, plain := engine.New(), engine.New()
		long.SetRecording(true)
		var terms []Summand
		for range 1 + rng.IntN(150) {
			plain.NewVar(-1, 2)
			terms = append(terms, Summand{1 + rng.IntN(3), long.NewVar(-1, 2) ^ engine.Var(rng.IntN(2))})
		}
		equal, total := seed%2 == 0, -5*len(terms)/2
		whole := NewLongSum(long, slices.Clone(terms), total, engine.True(), equal)
		for _, block := range whole.Blocks(long.Post(whole)) {
			long.Post(block)
		}
		if equal {
			plain.Post(NewLinearEqual(slices.Clone(terms), total, engine.True()))
		} else {
			plain.Post(NewLinearLessEq(slices.Clone(terms), total, engine.True()))
		}
		for range 300 {
			a := engine.Ge(terms[rng.IntN(len(terms))].X^engine.Var(rng.IntN(4)/3), rng.IntN(3)-1)
			start := long.TrailLength()
			ok := narrow(long, a)
			if ok != narrow(plain, a) || ok && !sameBounds(long, plain, terms) {
				t.Fatalf("with seed %d, they differ after %v", seed, a)
			}
			if last := long.TrailLength() - 1; last >= start && long.CauseAt(last).Prop >= 0 {
				checkSumReason(t, terms, total, long.Explain(last, long.AtomAt(last)), long.AtomAt(last))
			}
			if !ok {
				level := max(long.Level()-1-rng.IntN(3), 0)
				long.PopTo(level)
				plain.PopTo(level)
			}
		}
	}
}

func narrow(e *engine.Engine, a engine.Atom) bool {
	e.Push()
	return e.Assume(a, engine.Decision) && e.Propagate()
}

func sameBounds(a, b *engine.Engine, terms []Summand) bool {
	return !slices.ContainsFunc(terms, func(t Summand) bool { return a.Min(t.X) != b.Min(t.X) || a.Max(t.X) != b.Max(t.X) })
}

// checkSumReason has a plain equation refute the reason together with the opposite of its conclusion.
func checkSumReason(t *testing.T, terms []Summand, total int, reason []engine.Atom, conclusion engine.Atom) {
	t.Helper()
	e := engine.New()
	for range terms {
		e.NewVar(-1, 2)
	}
	e.Post(NewLinearEqual(slices.Clone(terms), total, engine.True()))
	for _, a := range reason {
		e.Assume(a, engine.User)
	}
	if narrow(e, conclusion.Not()) {
		t.Fatalf("%v does not imply %v", reason, conclusion)
	}
}

func TestALongDisequalityWaitsForItsLastVariable(t *testing.T) {
	walk.Run(t, 20, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
		p := &LinearNotEqual{Total: 5, Guard: engine.True()}
		for _, x := range w.NewVars(shortSum+2, 0, 1) {
			p.Terms = append(p.Terms, Summand{1, x})
		}
		w.Means(w.Vars, func(values []int) bool {
			total := 0
			for _, v := range values {
				total += v
			}
			return total != 5
		})
		return p
	})
}
