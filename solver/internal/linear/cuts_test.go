package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/circuit"
)

// tighten returns false if the problem has no solution.
func tighten(e *engine.Engine, r *Relaxation) bool {
	ok := e.Propagate()
	for ok && r.Loose() {
		r.Tighten()
		ok = e.Propagate()
	}
	return ok
}

// visitSolutions calls visit with the engine at each one.
func visitSolutions(e *engine.Engine, vars []engine.Var, visit func()) {
	if len(vars) == 0 {
		visit()
		return
	}
	for _, v := range slices.Collect(e.Values(vars[0])) {
		e.Push()
		if e.Assume(engine.Eq(vars[0], v), engine.Decision) && e.Propagate() {
			visitSolutions(e, vars[1:], visit)
		}
		e.Pop()
	}
}

func randomProblem(seed uint64) (e *engine.Engine, vars []engine.Var, objective engine.Var) {
	rng, e := rand.New(rand.NewPCG(seed, 5)), engine.New()
	for range 7 {
		vars = append(vars, e.NewVar(-rng.IntN(2), 1+rng.IntN(2)))
	}
	scale := []int{3, 20, 5000}[seed%3]
	coeffs := func() (list []int) {
		for range vars {
			list = append(list, rng.IntN(2*scale)-scale/2)
		}
		return list
	}
	for range 3 {
		e.Post(propagator.NewLinearLessEq(summands(coeffs(), vars), rng.IntN(2*scale), engine.True()))
		x, y := vars[rng.IntN(3)], vars[3+rng.IntN(4)]
		e.PostClause(engine.Ne(x, rng.IntN(2)), engine.Le(y, rng.IntN(2)))
		e.PostNotEqual(x, y, 1)
	}
	e.PostAllDifferent(vars[4:])
	return e, vars, total(e, coeffs(), vars).Neg()
}

func TestCutsLoseNoSolution(t *testing.T) {
	cuts := 0
	for seed := range uint64(300) {
		var counts [2]int
		for withCuts := range 2 {
			e, vars, objective := randomProblem(seed)
			if !e.Propagate() {
				continue
			}
			var r *Relaxation
			if withCuts == 1 {
				r = relax(t, e, objective)
			}
			if r != nil && !tighten(e, r) {
				continue
			}
			visitSolutions(e, vars, func() { counts[withCuts]++ })
			if r != nil {
				cuts += len(r.rows) - r.cutting.first
			}
		}
		if counts[0] != counts[1] {
			t.Errorf("seed %d: %d solutions become %d", seed, counts[0], counts[1])
		}
	}
	if cuts < 1000 {
		t.Errorf("only %d cuts were made", cuts)
	}
}

func TestRoundingIsSuperadditiveAndNeverFalls(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 100_000 {
		divisor := 2 + rng.IntN(1<<rng.IntN(48))
		f := rounding{divisor, rng.IntN(divisor)}
		a, b := rng.IntN(6*divisor)-3*divisor, rng.IntN(6*divisor)-3*divisor
		if f.of(a)+f.of(b) > f.of(a+b) || f.of(min(a, b)) > f.of(max(a, b)) {
			t.Fatalf("%+v on %d and %d", f, a, b)
		}
	}
}

// Halves satisfy every pair, so the rows alone allow half of the variables.
func TestPairsThatExcludeEachOtherBecomeAClique(t *testing.T) {
	const n = 12
	e := engine.New()
	vars := newVars(e, n, 1)
	for i, x := range vars {
		for _, y := range vars[:i] {
			e.PostClause(engine.Le(x, 0), engine.Le(y, 0))
		}
	}
	z := total(e, slices.Repeat([]int{1}, n), vars)
	if !tighten(e, relax(t, e, z.Neg())) || e.Max(z) != 1 {
		t.Errorf("the bound is %d", e.Max(z))
	}
}

// The cities lie on a line in distant clusters, each of which could have a cheap tour of its own.
func TestATourMustLeaveEachCluster(t *testing.T) {
	const n = 20
	position := func(city int) int { return city/5*1000 + city%5 }
	e := engine.New()
	next, lengths := newVars(e, n, n), newVars(e, n, math.MaxInt16)
	e.PostAllDifferent(next)
	for _, p := range circuit.New(next, 1, true) {
		e.Post(p)
	}
	for from := range n {
		var distances []int
		for to := range n {
			distances = append(distances, max(position(from)-position(to), position(to)-position(from)))
		}
		e.Post(propagator.NewLookup(propagator.NewLookupTable(distances), next[from], lengths[from], true))
	}
	z := total(e, slices.Repeat([]int{1}, n), lengths)
	if want := 2 * position(n-1); !tighten(e, relax(t, e, z)) || e.Min(z) != want {
		t.Errorf("the bound is %d, want %d", e.Min(z), want)
	}
}
