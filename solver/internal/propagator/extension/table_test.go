package extension

import (
	"errors"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/walk"
)

func randomTuples(w *walk.Walk, arity, count int, pool []int) *Tuples {
	rows := make([][]int, count)
	for i := range rows {
		for range arity {
			rows[i] = append(rows[i], pool[w.IntN(len(pool))])
		}
	}
	return NewTuples(arity, rows)
}

func TestTableIsDomainConsistent(t *testing.T) {
	for name, pool := range map[string][]int{"close": {-2, -1, 0, 1, 61}, "far": {-1e9, 0, 1, 2, 500}} {
		t.Run(name, func(t *testing.T) {
			walk.Run(t, 400, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
				vars := w.NewVars(4, pool...)
				if w.IntN(2) == 0 {
					vars = w.Pick(w.IntN(4), vars)
				}
				tuples := randomTuples(w, len(vars), w.IntN(1<<(2*len(vars)+1)), pool)
				w.Means(vars, tuples.Contains)
				return NewTable(vars, tuples)
			})
		})
	}
}

func TestTableWithRareValuesIsDomainConsistent(t *testing.T) {
	walk.Run(t, 20, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
		vars := append(w.NewVars(2, toolkit.CountUp(6)...), w.NewVars(1, toolkit.CountUp(300)...)...)
		var rows [][]int
		for range 1500 {
			rows = append(rows, []int{w.IntN(6), w.IntN(7), w.IntN(1 + w.IntN(400))})
		}
		tuples := NewTuples(3, rows)
		if !slices.ContainsFunc(tuples.columns()[2].supports, func(s rowSet) bool { return len(s.rows) > 1 }) {
			t.Fatal("no value is rare enough to list its rows")
		}
		w.Means(vars, tuples.Contains)
		return NewTable(vars, tuples)
	})
}

func TestForwardCheckingWaitsForTheLastVariable(t *testing.T) {
	pool := []int{-1, 0, 1, 200}
	lastVariable := func(w *walk.Walk, left [][]int) string {
		if open := slices.DeleteFunc(slices.Clone(w.Vars), w.Engine.Fixed); len(open) <= 1 {
			return walk.DomainConsistency(w, left)
		}
		for p := range w.Engine.TrailLength() {
			if w.Engine.CauseAt(p).Prop >= 0 {
				return "pruned too early"
			}
		}
		return ""
	}
	walk.Run(t, 400, lastVariable, func(w *walk.Walk) engine.Propagator {
		vars := append(w.NewVars(3, pool...), w.Vars[:w.IntN(2)]...)
		tuples, allowed := randomTuples(w, len(vars), w.IntN(60), pool[w.IntN(3):]), w.IntN(2) == 0
		w.Means(vars, func(v []int) bool { return tuples.Contains(v) == allowed })
		return NewForwardTable(vars, tuples, allowed)
	})
}

var arcAlgorithms = []ArcAlgorithm{AC3, AC4, AC2001}

func TestArcAlgorithmsAreDomainConsistent(t *testing.T) {
	pool := []int{-2, -1, 0, 1, 2, 3, 90}
	for _, algorithm := range arcAlgorithms {
		walk.Run(t, 300, walk.DomainConsistency, func(w *walk.Walk) engine.Propagator {
			vars, allowed := w.Pick(2, w.NewVars(3, pool...)), w.IntN(2) == 0
			tuples := randomTuples(w, 2, w.IntN(50), pool[1:])
			relation := NewPredicateRelation(func(a, b int) (bool, error) { return tuples.Contains([]int{a, b}), nil })
			if last := []int{0, 90, 1e9}[w.IntN(3)]; last > 0 {
				relation = NewTruthTable(engine.Range{Lo: -1, Hi: last}, engine.Range{Lo: -1, Hi: 90})
				for i := range tuples.Len() {
					mustAdd(t, relation, tuples.Row(i)[0], tuples.Row(i)[1])
				}
			}
			w.Means(vars, func(v []int) bool { return tuples.Contains(v) == allowed })
			return NewArcConsistency(vars[0], vars[1], relation, allowed, algorithm)
		})
	}
}

func mustAdd(t *testing.T, r *Relation, a, b int) {
	t.Helper()
	if err := r.Add(a, b); err != nil {
		t.Fatal(err)
	}
}

// On x = y with n values each, AC3 finds the support of the k-th value at the k-th check.
func TestArcAlgorithmsDifferInTheirChecks(t *testing.T) {
	for algorithm, want := range map[ArcAlgorithm][2]int64{AC3: {110, 45 + 9}, AC4: {100, 0}, AC2001: {110, 0}} {
		e := engine.New()
		x, y := e.NewVar(1, 10), e.NewVar(1, 10)
		equal := NewPredicateRelation(func(a, b int) (bool, error) { return a == b, nil })
		e.Post(NewArcConsistency(x, y, equal, true, algorithm))
		e.Propagate()
		first := equal.Checks()
		e.Assume(engine.Ne(y, 10), engine.User)
		e.Propagate()
		if got := [2]int64{first, equal.Checks() - first}; got != want || e.Max(x) != 9 {
			t.Errorf("AC%d made %v checks, want %v, and left x up to %d", algorithm, got, want, e.Max(x))
		}
	}
}

func TestArcAlgorithmsSeeAPairAddedLater(t *testing.T) {
	for _, algorithm := range arcAlgorithms {
		e := engine.New()
		x, y := e.NewVar(1, 2), e.NewVar(1, 3)
		table := NewTruthTable(engine.Range{Lo: 1, Hi: 2}, engine.Range{Lo: 1, Hi: 3})
		e.Post(NewArcConsistency(x, y, table, true, algorithm))
		for _, pair := range [][2]int{{1, 1}, {1, 2}, {2, 3}} {
			mustAdd(t, table, pair[0], pair[1])
		}
		e.Propagate()
		mustAdd(t, table, 2, 1)
		for range 2 {
			e.Push()
			e.Assume(engine.Ne(y, 3), engine.Decision)
			if !e.Propagate() || e.Size(x) != 2 {
				t.Errorf("AC%d left x in %v", algorithm, e.Ranges(x))
			}
			e.Pop()
		}
	}
}

func TestAnErrorInAPredicateStopsPropagation(t *testing.T) {
	broken := errors.New("broken")
	pairs := NewPredicateRelation(func(int, int) (bool, error) { return false, broken })
	builders := []func(x, y engine.Var) engine.Propagator{func(x, _ engine.Var) engine.Propagator {
		return NewForwardCheck([]engine.Var{x}, func([]int) (bool, error) { return false, broken })
	}}
	for _, algorithm := range arcAlgorithms {
		builders = append(builders, func(x, y engine.Var) engine.Propagator {
			return NewArcConsistency(x, y, pairs, true, algorithm)
		})
	}
	for i, build := range builders {
		e := engine.New()
		e.Post(build(e.NewVar(1, 3), e.NewVar(1, 3)))
		if e.Propagate() || !errors.Is(e.TakeAbort(), broken) {
			t.Errorf("propagator %d lost the error", i)
		}
	}
}
