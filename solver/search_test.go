package solver_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

func queens(t testing.TB, n int) (*solver.Problem, []*solver.IntVar) {
	t.Helper()
	p := solver.NewProblem("queens")
	q := make([]*solver.IntVar, n)
	for i := range q {
		q[i] = p.IntVar(fmt.Sprint("q", i+1), 1, n)
	}
	post(t, p, solver.AllDifferent(q))
	for i := range q {
		for j := range i {
			post(t, p, solver.NotEqual(q[i], solver.Add(q[j], solver.Int(i-j))), solver.NotEqual(q[i], solver.Sub(q[j], solver.Int(i-j))))
		}
	}
	return p, q
}

func post(t testing.TB, p *solver.Problem, constraints ...solver.Constraint) {
	t.Helper()
	if err := p.Post(constraints...); err != nil {
		t.Fatal(err)
	}
}

func solve(t testing.TB, p *solver.Problem, options solver.Options) *solver.Search {
	t.Helper()
	s, err := p.Solve(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestNodeCountsOfEightQueens(t *testing.T) {
	smallest, inOrder := solver.SelectVar(solver.SmallestDomain), solver.SelectVar(solver.InputOrder)
	for _, c := range []struct {
		branchings        []solver.Branching
		nodes, backtracks int64
	}{
		{nil, 281, 521},
		{[]solver.Branching{solver.Assign(smallest)}, 279, 520},
		{[]solver.Branching{solver.Assign(inOrder)}, 257, 536},
		{[]solver.Branching{solver.Assign(smallest).Reversed()}, 279, 520},
		{[]solver.Branching{solver.AssignOrForbid(smallest, solver.SelectValue(solver.SmallestValue))}, 383, 383},
		{[]solver.Branching{solver.AssignOrForbid(inOrder, solver.SelectValue(solver.LargestValue))}, 415, 415},
	} {
		for threads := 1; threads <= 3; threads += 2 {
			p, _ := queens(t, 8)
			got := solve(t, p, solver.Options{Goal: solver.AllSolutions, Branchings: c.branchings, Threads: threads}).Stats()
			if got.Solutions != 92 || got.Nodes != c.nodes || got.Backtracks != c.backtracks {
				t.Errorf("%d threads: got %+v, want 92 solutions, %d nodes, %d backtracks", threads, got, c.nodes, c.backtracks)
			}
		}
	}
}

func TestAVariableMadeDuringAPauseIsSearched(t *testing.T) {
	p, _ := queens(t, 6)
	s := solver.NewSearch(p, solver.Options{Goal: solver.AllSolutions})
	if _, err := s.Step(t.Context()); err != nil {
		t.Fatal(err)
	}
	p.IntVar("z", 1, 2)
	if err := s.Run(t.Context()); err != nil || s.Stats().Solutions != 8 {
		t.Errorf("got %d solutions and %v, want twice the 4 of the queens", s.Stats().Solutions, err)
	}
}

// The circuit propagator rations its work by what it has met, so each run finds it in another state.
func TestPartsAgreeWhateverRanBefore(t *testing.T) {
	for seed := range uint64(12) {
		rng, p := rand.New(rand.NewPCG(seed, 0)), solver.NewProblem("tour")
		for range 8 {
			p.IntVarOf("", []int{1 + rng.IntN(2), 3 + rng.IntN(2), 5 + rng.IntN(2), 7 + rng.IntN(2), 1 + rng.IntN(8)})
		}
		post(t, p, solver.Subcircuit(p.IntVars()))
		o, total := solver.Options{Goal: solver.AllSolutions, Parts: 5}, int64(0)
		for o.Part = 1; o.Part <= o.Parts; o.Part++ {
			total += solve(t, p, o).Stats().Solutions
		}
		if want := solve(t, p, solver.Options{Goal: solver.AllSolutions}).Stats().Solutions; total != want {
			t.Errorf("seed %d: the parts have %d solutions, want %d", seed, total, want)
		}
	}
}
