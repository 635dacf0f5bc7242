package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

// benchmarkOptimum minimises with a free search, and for a fixed number of nodes with a plain one.
func benchmarkOptimum(b *testing.B, build func(*solver.Problem, *rand.Rand) solver.Term) {
	for name, options := range map[string]solver.Options{
		"plain": {MaxNodes: 20_000, Branchings: []solver.Branching{
			solver.AssignOrForbid(solver.SelectVar(solver.SmallestMin), solver.SelectValue(solver.SmallestValue)),
		}},
		"free": {MaxNodes: 300_000, Branchings: []solver.Branching{solver.FreeSearch(solver.SelectVar(solver.SmallestMin))}},
	} {
		b.Run(name, func(b *testing.B) {
			var failures, total int
			for b.Loop() {
				failures, total = 0, 0
				for seed := range uint64(4) {
					p := solver.NewProblem("benchmark")
					options.Goal, options.Objective = solver.Minimize, build(p, rand.New(rand.NewPCG(seed, 0)))
					search, err := p.Solve(b.Context(), options)
					succeeds(b, err)
					failures, total = failures+int(search.Stats().Failures), total+search.Stats().Best
				}
			}
			b.ReportMetric(float64(failures), "failures")
			b.ReportMetric(float64(total), "objective")
		})
	}
}

func BenchmarkJobShop(b *testing.B) {
	const n = 12
	benchmarkOptimum(b, func(p *solver.Problem, rng *rand.Rand) solver.Term {
		makespan := p.IntervalVar("makespan", 0, 100*n*n)
		var starts, durations [n][]solver.Term
		for range n {
			next := makespan
			for _, machine := range rng.Perm(n) {
				start, duration := p.IntervalVar("", 0, 100*n*n), solver.Int(1+rng.IntN(99))
				succeeds(b, p.Post(solver.LessEq(solver.Add(start, duration), next)))
				starts[machine], durations[machine], next = append(starts[machine], start), append(durations[machine], duration), start
			}
		}
		for machine := range n {
			succeeds(b, p.Post(solver.Disjunctive(starts[machine], durations[machine])))
		}
		return makespan
	})
}

func BenchmarkProject(b *testing.B) {
	const n, resources = 22, 3
	benchmarkOptimum(b, func(p *solver.Problem, rng *rand.Rand) solver.Term {
		starts, makespan := numbered(p, "start", n, 0, 10*n), p.IntervalVar("makespan", 0, 10*n)
		durations := make([]solver.Int, n)
		for i, start := range starts {
			durations[i] = solver.Int(1 + rng.IntN(9))
			end := solver.Add(start, durations[i])
			succeeds(b, p.Post(solver.LessEq(end, makespan)))
			if next := i + 1 + rng.IntN(8); next < n {
				succeeds(b, p.Post(solver.LessEq(end, starts[next])))
			}
		}
		for range resources {
			heights := make([]solver.Int, n)
			for i := range heights {
				heights[i] = solver.Int(rng.IntN(10))
			}
			succeeds(b, p.Post(solver.Cumulative(starts, durations, heights, solver.Int(16))))
		}
		return makespan
	})
}

func BenchmarkTour(b *testing.B) {
	const n = 16
	benchmarkOptimum(b, func(p *solver.Problem, rng *rand.Rand) solver.Term {
		next, xs, ys := numbered(p, "next", n, 1, n), rng.Perm(100), rng.Perm(100)
		succeeds(b, p.Post(solver.Circuit(next)))
		var legs []solver.Expr
		for i := range n {
			distances := make([]int, n)
			for j := range n {
				distances[j] = max(xs[i]-xs[j], xs[j]-xs[i]) + max(ys[i]-ys[j], ys[j]-ys[i])
			}
			legs = append(legs, solver.Lookup(distances, next[i], solver.BoundsConsistency))
		}
		return solver.Sum(legs)
	})
}
