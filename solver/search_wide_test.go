package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

// Each lookup leaves gaps of millions of values, which come and go with the search.
func TestLearningFollowsTheGapsOfWideDomains(t *testing.T) {
	const unit = 50_000_000
	for seed := range uint64(40) {
		rng, p := rand.New(rand.NewPCG(seed, 8)), solver.NewProblem("gaps")
		var places, results intVars
		for range 4 {
			table := make([]int, 5)
			for i := range table {
				table[i] = rng.IntN(7) * unit
			}
			place, result := p.IntVar("", 1, len(table)), p.IntVar("", 0, 7*unit)
			post(t, p, solver.Equal(result, solver.Lookup(table, place, solver.DomainConsistency)))
			places, results = append(places, place), append(results, result)
		}
		post(t, p, solver.AllDifferent(places), solver.Less(results[0], results[1]),
			solver.Equal(results[2], solver.Add(results[1], num(unit*(rng.IntN(3)-1)))),
			solver.LessEq(solver.Add(results[0], results[3]), solver.Add(results[2], num(unit))))
		plain := solver.Options{Goal: solver.AllSolutions, Branchings: smallestFirst(solver.InputOrder, places)}
		want := solve(t, p, plain).Stats().Solutions
		median := solver.AssignOrForbid(solver.SelectVarAmong(solver.RandomVar, append(results, places...)), solver.SelectValue(solver.MedianValue))
		for _, b := range []solver.Branching{median, solver.FreeSearch(solver.SelectVar(solver.InputOrder), median)} {
			o := solver.Options{Goal: solver.AllSolutions, Branchings: []solver.Branching{b}, Learning: true, Seed: seed}
			if got := solve(t, p, o).Stats().Solutions; got != want {
				t.Errorf("seed %d: %d solutions with learning, %d without", seed, got, want)
			}
		}
	}
}

func TestAChainCostsItsLengthInAnyOrder(t *testing.T) {
	const n = 5000
	for _, shuffled := range []bool{false, true} {
		for name, link := range map[string]func(x, y solver.Term) solver.Constraint{"<": solver.Less, "==": func(x, y solver.Term) solver.Constraint {
			return solver.Equal(solver.Add(x, num(1)), y)
		}} {
			p := solver.NewProblem("chain")
			var links []solver.Constraint
			for x := p.IntVar("", 0, 2*n); len(links) < n; {
				y := p.IntVar("", 0, 2*n)
				links, x = append(links, link(x, y)), y
			}
			if shuffled {
				rand.New(rand.NewPCG(1, 1)).Shuffle(n, func(i, j int) { links[i], links[j] = links[j], links[i] })
			}
			post(t, p, links...)
			s := solve(t, p, solver.Options{Branchings: smallestFirst(solver.InputOrder, p.IntVars())})
			if got := s.Stats().Propagations; s.Status() != solver.Solved || got > 40*n {
				t.Errorf("%s, shuffled %v: %v after %d propagations", name, shuffled, s.Status(), got)
			}
		}
	}
}
