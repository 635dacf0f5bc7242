package solver_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/solver"
)

func ExampleNewLocalSearch() {
	p := solver.NewProblem("queens")
	queens := numbered(p, "q", 500, 1, 500)
	for slope := -1; slope <= 1; slope++ {
		var line []solver.Expr
		for i, q := range queens {
			line = append(line, solver.Add(q, solver.Int(slope*i)))
		}
		if err := p.Post(solver.AllDifferent(line)); err != nil {
			fmt.Println(err)
		}
	}
	search := solver.NewLocalSearch(p, solver.LocalOptions{})
	err := search.Run(context.Background())
	fmt.Println(search.Status(), search.Violated(), err)
	// Output: solved 0 <nil>
}

// pigeons makes variables from 1 to holes that differ by pairs.
func pigeons(t *testing.T, n, holes int) (*solver.Problem, []*solver.IntVar) {
	p := solver.NewProblem("pigeons")
	x := numbered(p, "x", n, 1, holes)
	for i := range x {
		for _, y := range x[:i] {
			succeeds(t, p.Post(solver.NotEqual(x[i], y)))
		}
	}
	return p, x
}

func succeeds(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func runLocally(t *testing.T, p *solver.Problem, options solver.LocalOptions) *solver.LocalSearch {
	t.Helper()
	s := solver.NewLocalSearch(p, options)
	succeeds(t, s.Run(t.Context()))
	return s
}

func fixedValues(t *testing.T, vars []*solver.IntVar) (values []int) {
	t.Helper()
	for _, x := range vars {
		v, fixed := x.Value()
		if !fixed {
			t.Fatalf("%v is not fixed", x)
		}
		values = append(values, v)
	}
	return values
}

func TestLocalSearchLeavesItsBestInAWorld(t *testing.T) {
	p, x := pigeons(t, 5, 4)
	succeeds(t, x[0].Remove(1))
	s := runLocally(t, p, solver.LocalOptions{Tries: 2, MovesPerTry: 50})
	if stats := s.Stats(); s.Violated() != 1 || s.Status() != solver.Unknown || stats.Nodes != 100 || stats.Restarts != 1 {
		t.Errorf("%d violated, %v, %+v", s.Violated(), s.Status(), stats)
	}
	first := fixedValues(t, x)
	runLocally(t, p, solver.LocalOptions{Seed: 9, Tries: 1, MovesPerTry: -1})
	if again := fixedValues(t, x); !slices.Equal(first, again) || first[0] == 1 || p.Depth() != 1 {
		t.Errorf("%v, then %v at depth %d", first, again, p.Depth())
	}
	if succeeds(t, p.Pop()); x[0].Size() != 3 || x[1].Size() != 4 {
		t.Errorf("after Pop: %v", x)
	}
}

func TestLocalSearchSkipsPassiveConstraints(t *testing.T) {
	p, _ := pigeons(t, 3, 2)
	succeeds(t, p.SetActive(p.Constraints()[0], false))
	if s := runLocally(t, p, solver.LocalOptions{}); s.Status() != solver.Solved {
		t.Errorf("got %v", s.Status())
	}
}

func TestLocalSearchRepairsTheUsersAssignment(t *testing.T) {
	p, x := pigeons(t, 9, 9)
	p.Push()
	for i, v := range []int{9, 8, 7, 6, 5, 4, 3, 2, 2} {
		succeeds(t, x[i].Fix(v))
	}
	s := runLocally(t, p, solver.LocalOptions{})
	if got := fixedValues(t, x); s.Stats().Nodes != 1 || !slices.Equal(got[:7], []int{9, 8, 7, 6, 5, 4, 3}) || p.Depth() != 1 {
		t.Errorf("%v after %d moves, at depth %d", got, s.Stats().Nodes, p.Depth())
	}
}

func TestLocalSearchImprovesASolution(t *testing.T) {
	p, x := pigeons(t, 4, 9)
	_, err := p.Solve(t.Context(), solver.Options{})
	succeeds(t, err)
	s := runLocally(t, p, solver.LocalOptions{Goal: solver.Maximize, Objective: solver.Sum(x), Tries: 1, KeepSolutions: 100})
	if first := s.Solutions()[0]; first.Objective != 10 || s.Stats().Best != 30 || s.Status() != solver.Feasible {
		t.Errorf("from %d to %d, %v", first.Objective, s.Stats().Best, s.Status())
	}
	succeeds(t, s.Solutions()[0].Restore(t.Context()))
	if got := fixedValues(t, x); !slices.Equal(got, []int{1, 2, 3, 4}) {
		t.Errorf("restored %v", got)
	}
	if s = runLocally(t, p, solver.LocalOptions{Goal: solver.Maximize, Objective: x[0]}); s.Status() != solver.Optimal || x[0].Min() != 9 {
		t.Errorf("%v at %v", s.Status(), x[0])
	}
}

func TestLocalSearchOnSets(t *testing.T) {
	p := solver.NewProblem("sets")
	a, b := p.SetVar("a", 1, 10), p.SetVar("b", 1, 10)
	succeeds(t, p.Post(solver.Disjoint(a, b), solver.Cardinality(a, solver.Int(6)), solver.Cardinality(b, solver.Int(4))))
	runLocally(t, p, solver.LocalOptions{})
	if all := slices.Compact(slices.Sorted(slices.Values(append(a.Kernel(), b.Kernel()...)))); len(all) != 10 || len(a.Envelope()) != 6 {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestLocalSearchStops(t *testing.T) {
	p, x := pigeons(t, 5, 4)
	if s := runLocally(t, p, solver.LocalOptions{MaxMoves: 12}); s.Stats().Nodes != 12 {
		t.Errorf("%d moves", s.Stats().Nodes)
	}
	runLocally(t, p, solver.LocalOptions{Tries: 1 << 30, MaxTime: time.Millisecond})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := solver.NewLocalSearch(p, solver.LocalOptions{Tries: 1 << 30, OnEvent: func(e solver.LocalEvent) error {
		if e.Moves > 20 {
			cancel()
		}
		return nil
	}})
	if err := s.Run(ctx); !errors.Is(err, context.Canceled) || s.Violated() != 1 || len(fixedValues(t, x)) != 5 {
		t.Errorf("got %v with %d violated", err, s.Violated())
	}
	for _, goal := range []solver.Goal{solver.AllSolutions, solver.Minimize} {
		if err := solver.NewLocalSearch(p, solver.LocalOptions{Goal: goal}).Run(t.Context()); err == nil || p.Depth() != 1 {
			t.Errorf("goal %d: got %v at depth %d", goal, err, p.Depth())
		}
	}
}
