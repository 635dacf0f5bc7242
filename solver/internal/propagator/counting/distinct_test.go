package counting

import (
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

func distinctCount(values []int) int {
	return len(slices.Compact(slices.Sorted(slices.Values(values))))
}

func allDistinct(values []int) bool { return distinctCount(values) == len(values) }

func TestDistinctBoundsIsBoundsConsistent(t *testing.T) {
	walk.Run(t, 200, walk.BoundsConsistency, func(w *walk.Walk) engine.Propagator {
		w.Means(w.NewVars(w.IntN(6), -2, -1, 0, 1, 2), allDistinct)
		return NewDistinctBounds(w.Vars)
	})
}

func TestDistinctDomainIsDomainConsistent(t *testing.T) {
	for name, pool := range map[string][]int{
		"one word": {-30, -1, 0, 1, 2, 33},
		"dense":    {-40, -1, 0, 1, 2, 50},
		"sparse":   {-engine.Limit, -1, 0, 7, 1e9, engine.Limit},
	} {
		t.Run(name, func(t *testing.T) {
			walk.Run(t, 200, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
				w.Means(w.NewVars(w.IntN(7), pool...), allDistinct)
				return NewDistinctDomain(w.Engine, w.Vars)
			})
		})
	}
}

func TestDistinctDomainDoesNotWalkAWideDomain(t *testing.T) {
	e := engine.New()
	wide := e.NewVar(-engine.Limit, engine.Limit)
	e.Post(NewDistinctDomain(e, []engine.Var{wide, e.NewVar(5, 6), e.NewVar(5, 6)}))
	want := []engine.Range{{Lo: -engine.Limit, Hi: 4}, {Lo: 7, Hi: engine.Limit}}
	if !e.Propagate() || !slices.Equal(e.Ranges(wide), want) {
		t.Errorf("got %v, want %v", e.Ranges(wide), want)
	}
}

func TestNValuesIsSoundAndFixesItsCount(t *testing.T) {
	countFollows := func(w *walk.Walk, _ [][]int) string {
		if open := slices.IndexFunc(w.Vars, func(x engine.Var) bool { return !w.Engine.Fixed(x) }); open == len(w.Vars)-1 {
			return "the count is open"
		}
		return ""
	}
	walk.Run(t, 400, countFollows, func(w *walk.Walk) engine.Propagator {
		vars := w.Pick(w.IntN(6), w.NewVars(4, -1, 0, 3, 100))
		count := w.NewVars(1, 0, 1, 2, 3, 4)
		w.Means(append(count, vars...), func(v []int) bool { return v[0] == distinctCount(v[1:]) })
		return NewNValues(vars, count[0])
	})
}

func TestCardinalityIsSound(t *testing.T) {
	walk.Run(t, 400, walk.OnlySoundness, func(w *walk.Walk) engine.Propagator {
		vars, values := w.Pick(w.IntN(6), w.NewVars(4, -1, 0, 1, 2)), []int{2, -1, w.IntN(3)}
		counts := w.Pick(3, append(w.NewVars(2, 0, 1, 2, 3), w.Vars[0]))
		w.Means(slices.Concat(counts, vars), func(v []int) bool {
			seen := map[int]int{}
			for _, value := range v[3:] {
				seen[value]++
			}
			return seen[values[0]] == v[0] && seen[values[1]] == v[1] && seen[values[2]] == v[2]
		})
		return NewCardinality(vars, values, counts)
	})
}

func TestInverseMirrorsEachValue(t *testing.T) {
	var xs, ys []engine.Var
	mirrored := func(w *walk.Walk, _ [][]int) string {
		for i, x := range xs {
			for j, y := range ys {
				forth, back := engine.Eq(x, j+1), engine.Eq(y, i+1)
				if w.Engine.IsTrue(forth) != w.Engine.IsTrue(back) || w.Engine.IsFalse(forth) != w.Engine.IsFalse(back) {
					return forth.String() + " is not mirrored"
				}
			}
		}
		return ""
	}
	walk.Run(t, 400, mirrored, func(w *walk.Walk) engine.Propagator {
		n := w.IntN(4)
		xs = w.NewVars(n, 0, 1, 2, 3)
		if w.IntN(3) == 0 {
			ys = xs
		} else {
			ys = w.NewVars(n, 1, 2, 3, 4)
		}
		w.Means(slices.Concat(xs, ys), func(v []int) bool {
			for i, j := range v[:n] {
				if j < 1 || j > n || v[n+j-1] != i+1 {
					return false
				}
			}
			return true
		})
		return NewInverse(xs, ys)
	})
}

func TestInverseOfListsLongerThanAWord(t *testing.T) {
	const n = 70
	e := engine.New()
	var vars []engine.Var
	for range 2 * n {
		vars = append(vars, e.NewVar(-5, 100))
	}
	xs, ys := vars[:n], vars[n:]
	e.Post(NewInverse(xs, ys))
	e.Assume(engine.Eq(xs[67], 69), engine.User)
	e.Assume(engine.Le(ys[0], 65), engine.User)
	if !e.Propagate() || !e.IsTrue(engine.Eq(ys[68], 68)) {
		t.Fatalf("y69 is in %v", e.Ranges(ys[68]))
	}
	if got, want := e.Ranges(xs[65]), []engine.Range{{Lo: 2, Hi: 68}, {Lo: 70, Hi: 70}}; !slices.Equal(got, want) {
		t.Errorf("x66 is in %v, want %v", got, want)
	}
}

func TestDistinctBoundsOnALongReversedList(t *testing.T) {
	const n = 300
	e := engine.New()
	var vars []engine.Var
	for i := range n {
		vars = append(vars, e.NewVar(1, n-i))
	}
	e.Post(NewDistinctBounds(vars))
	if !e.Propagate() {
		t.Fatal("failed")
	}
	for i, x := range vars {
		if !e.IsTrue(engine.Eq(x, n-i)) {
			t.Fatalf("variable %d is in %v", i, e.Ranges(x))
		}
	}
}

func TestCardinalityDecidesAtItsLimits(t *testing.T) {
	const n = 70
	e := engine.New()
	x, y, z := e.NewVar(0, n), e.NewVar(67, 68), e.NewVar(68, 69)
	counts := make([]engine.Var, n)
	for k := range counts {
		counts[k] = e.NewVar(0, 3)
	}
	e.Post(NewCardinality([]engine.Var{x, y, z}, toolkit.CountUp(n), counts))
	e.Assume(engine.Ge(counts[69], 2), engine.User)
	e.Assume(engine.Le(counts[67], 0), engine.User)
	if !e.Propagate() {
		t.Fatal("failed")
	}
	for _, a := range []engine.Atom{engine.Eq(x, 69), engine.Eq(y, 68), engine.Eq(z, 69), engine.Eq(counts[68], 1), engine.Eq(counts[3], 0)} {
		if !e.IsTrue(a) {
			t.Errorf("%v was not deduced", a)
		}
	}
}
