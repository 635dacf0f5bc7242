package solver_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

// ruler is a Golomb ruler, searched mark by mark.
func ruler(t testing.TB, n int) (*solver.Problem, solver.Options) {
	p := solver.NewProblem("ruler")
	marks := intVars{p.IntVar("", 0, 0)}
	var gaps intVars
	for len(marks) < n {
		marks = append(marks, p.IntVar("", 0, n*n))
	}
	for i := range marks {
		for j := i + 1; j < n; j++ {
			gaps = append(gaps, p.IntVar("", (j-i)*(j-i+1)/2, n*n))
			post(t, p, solver.Equal(solver.Sub(marks[j], marks[i]), gaps[len(gaps)-1]))
		}
	}
	post(t, p, solver.AllDifferent(gaps), solver.Less(gaps[0], gaps[len(gaps)-1]))
	return p, solver.Options{Goal: solver.Minimize, Objective: marks[n-1], Branchings: smallestFirst(solver.InputOrder, marks)}
}

func smallestFirst(rule solver.VarRule, vars intVars) []solver.Branching {
	return []solver.Branching{solver.AssignOrForbid(solver.SelectVarAmong(rule, vars), solver.SelectValue(solver.SmallestValue))}
}

func magicSquare(t testing.TB, n int) (*solver.Problem, solver.Options) {
	p := solver.NewProblem("magic")
	lines := make([]intVars, 2*n+2)
	for cell := range n * n {
		x, row, column := p.IntVar("", 1, n*n), cell/n, cell%n
		lines[row], lines[n+column] = append(lines[row], x), append(lines[n+column], x)
		if row == column {
			lines[2*n] = append(lines[2*n], x)
		}
		if row+column == n-1 {
			lines[2*n+1] = append(lines[2*n+1], x)
		}
	}
	post(t, p, solver.AllDifferent(p.IntVars()))
	for _, line := range lines {
		post(t, p, solver.Equal(solver.Sum(line), num(n*(n*n+1)/2)))
	}
	return p, solver.Options{Goal: solver.AllSolutions, Branchings: smallestFirst(solver.InputOrder, p.IntVars())}
}

// benchmarkSearch also reports the allocations per node. Those of a run are for setting it up.
func benchmarkSearch(b *testing.B, p *solver.Problem, o solver.Options) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	nodes := int64(0)
	for b.Loop() {
		nodes += solve(b, p, o).Stats().Nodes
	}
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(nodes), "allocs/node")
	b.ReportMetric(float64(b.Elapsed())/float64(nodes), "ns/node")
}

func BenchmarkQueens13(b *testing.B) {
	for threads := 1; threads <= 2; threads++ {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			p, q := queens(b, 13)
			benchmarkSearch(b, p, solver.Options{Goal: solver.AllSolutions, Threads: threads, Branchings: smallestFirst(solver.SmallestDomain, q)})
		})
	}
}

func BenchmarkRuler10(b *testing.B) {
	p, o := ruler(b, 10)
	benchmarkSearch(b, p, o)
}

func BenchmarkMagicSquare4(b *testing.B) {
	p, o := magicSquare(b, 4)
	benchmarkSearch(b, p, o)
}

func TestSearchDoesNotAllocatePerNode(t *testing.T) {
	p, o := ruler(t, 8)
	nodes := solve(t, p, o).Stats().Nodes
	if allocations := testing.AllocsPerRun(1, func() { solve(t, p, o) }); allocations > 150 || nodes < 2000 {
		t.Errorf("%v allocations for %d nodes", allocations, nodes)
	}
}

func TestLearningFindsTheSameOptimumOnAHarderModel(t *testing.T) {
	for _, free := range []bool{false, true} {
		p, o := ruler(t, 8)
		if o.Learning = true; free {
			o.Branchings = []solver.Branching{solver.FreeSearch(solver.SelectVar(solver.InputOrder), o.Branchings...)}
		}
		first, second := solve(t, p, o), solve(t, p, o)
		if first.Status() != solver.Optimal || first.Stats().Best != 34 || len(first.Nogoods()) == 0 {
			t.Errorf("free %v: %v, %+v", free, first.Status(), first.Stats())
		}
		if second.Stats().Best != 34 {
			t.Errorf("free %v, again: %+v", free, second.Stats())
		}
	}
}

func TestTheSameSeedGivesTheSameRun(t *testing.T) {
	nodes := func(seed uint64) int64 {
		p, _ := queens(t, 8)
		random := solver.AssignOrForbid(solver.SelectVar(solver.RandomVar), solver.SelectValue(solver.RandomValue))
		return solve(t, p, solver.Options{Goal: solver.AllSolutions, Seed: seed, Branchings: []solver.Branching{random}}).Stats().Nodes
	}
	if a, b, c := nodes(1), nodes(1), nodes(2); a != b || a == c {
		t.Errorf("seeds 1, 1 and 2 gave %d, %d and %d nodes", a, b, c)
	}
}
