package linear

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

func summands(coeffs []int, vars []engine.Var) (terms []propagator.Summand) {
	for i, c := range coeffs {
		if c > 0 {
			terms = append(terms, propagator.Summand{Coeff: c, X: vars[i]})
		} else if c < 0 {
			terms = append(terms, propagator.Summand{Coeff: -c, X: vars[i].Neg()})
		}
	}
	return terms
}

// total returns a variable that equals a sum.
func total(e *engine.Engine, coeffs []int, vars []engine.Var) engine.Var {
	z := e.NewVar(-1_000_000, 1_000_000)
	e.Post(propagator.NewLinearEqual(append(summands(coeffs, vars), propagator.Summand{Coeff: 1, X: z.Neg()}), 0, engine.True()))
	return z
}

func newVars(e *engine.Engine, n, hi int) (vars []engine.Var) {
	for range n {
		vars = append(vars, e.NewVar(0, hi))
	}
	return vars
}

func relax(t *testing.T, e *engine.Engine, objective engine.Var) *Relaxation {
	t.Helper()
	if !e.Propagate() {
		t.Fatal("the problem has no solution")
	}
	return Post(e, objective, rand.New(rand.NewPCG(1, 1)))
}

// The relaxation of an assignment problem has an integer optimum, which enumeration gives.
func TestTheBoundOfAnAssignmentIsItsOptimum(t *testing.T) {
	const n = 6
	for seed := range uint64(30) {
		rng, e := rand.New(rand.NewPCG(seed, 0)), engine.New()
		cells, costs := newVars(e, n*n, 1), make([]int, n*n)
		for i := range n {
			row, column := make([]int, n*n), make([]int, n*n)
			for j := range n {
				row[i*n+j], column[j*n+i], costs[i*n+j] = 1, 1, rng.IntN(1000)
			}
			e.Post(propagator.NewLinearEqual(summands(row, cells), 1, engine.True()))
			e.Post(propagator.NewLinearEqual(summands(column, cells), 1, engine.True()))
		}
		var cheapest func(row, taken int) int
		cheapest = func(row, taken int) int {
			if row == n {
				return 0
			}
			best := math.MaxInt
			for j := range n {
				if taken>>j&1 == 0 {
					best = min(best, costs[row*n+j]+cheapest(row+1, taken|1<<j))
				}
			}
			return best
		}
		z := total(e, costs, cells)
		relax(t, e, z)
		if !e.Propagate() || e.Min(z) != cheapest(0, 0) {
			t.Errorf("seed %d: the bound is %d, want %d", seed, e.Min(z), cheapest(0, 0))
		}
	}
}

// No two of the rows contradict each other, so only their sum shows it.
func TestRowsThatCannotHoldTogetherFail(t *testing.T) {
	e := engine.New()
	vars := newVars(e, 3, 100)
	for _, row := range [][]int{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}} {
		e.Post(propagator.NewLinearLessEq(summands(row, vars), 100, engine.True()))
	}
	e.Post(propagator.NewLinearLessEq(summands([]int{-1, -1, -1}, vars), -151, engine.True()))
	r := relax(t, e, engine.Zero)
	if e.Propagate() || r.Refutations != 1 {
		t.Errorf("%d refutations", r.Refutations)
	}
}

func TestAnyMultipliersGiveATrueSum(t *testing.T) {
	rng, e := rand.New(rand.NewPCG(2, 0)), engine.New()
	vars, point := newVars(e, 5, 1000), map[engine.Var]int{}
	for _, x := range vars {
		point[x] = rng.IntN(1000)
		point[x.Neg()] = -point[x]
	}
	for i := range 6 {
		coeffs, value := make([]int, len(vars)), 0
		for j, x := range vars {
			coeffs[j] = rng.IntN(2_000_001) - 1_000_000
			value += coeffs[j] * point[x]
		}
		if i == 0 {
			e.Post(propagator.NewLinearEqual(summands(coeffs, vars), value, engine.True()))
		} else {
			e.Post(propagator.NewLinearLessEq(summands(coeffs, vars), value+i*1_000_000, engine.True()))
		}
	}
	r := relax(t, e, engine.Zero)
	for row := range r.rows {
		r.simplex.activate(row)
	}
	odd := []float64{0, 1, -1, 1e-300, 1e300, -1e300, math.Inf(1), math.NaN(), 0.3, -7e9}
	used := 0
	for range 2000 {
		multipliers := make([]float64, len(r.rows))
		for i := range multipliers {
			multipliers[i] = odd[rng.IntN(len(odd))]
		}
		p, sum := r.addUp(multipliers), 0
		for _, term := range p.terms {
			sum += term.Coeff * point[term.X]
		}
		if sum > p.total {
			t.Fatalf("%v rule out a solution", multipliers)
		}
		used += min(len(p.terms), 1)
	}
	if used < 100 {
		t.Errorf("only %d sums say anything", used)
	}
}

func TestCostsFollowDefinitions(t *testing.T) {
	e := engine.New()
	vars := newVars(e, 4, 5)
	part := total(e, []int{2, -3, 1, 0}, vars)
	z := total(e, []int{10, 1, -10}, []engine.Var{part, vars[3], vars[2]})
	e.Propagate()
	for objective, want := range map[engine.Var]map[engine.Var]int{
		z:       {vars[0]: 20, vars[1].Neg(): 30, vars[3]: 1},
		z.Neg(): {vars[0].Neg(): 20, vars[1]: 30, vars[3].Neg(): 1},
	} {
		sum := Costs(e, objective)
		for _, a := range sum.Addends {
			if want[a.X] != a.Coeff {
				t.Errorf("%+v is no cost", a)
			}
		}
		if len(sum.Addends) != len(want) || sum.Constant != 0 {
			t.Errorf("got %+v", sum)
		}
	}
}
