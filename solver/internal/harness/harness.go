// Package harness tests a constraint's propagators against its meaning. It serves the tests of package solver.
//
// A test gives only the way to build the constraint. On small random domains, enumerated
// and interval, with negative values and repeated variables, the harness posts it plain,
// negated and under connectors, and checks by enumeration that search finds exactly its
// solutions, with learning and without, and that every reason, nogood, linear row
// and worded argument is sound.
package harness

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Case describes a family of constraints.
type Case struct {
	// Vars is the number of terms that Build receives. In some rounds two are the same variable.
	Vars int
	// Lo and Hi bound the random domains. Keep their product of sizes to a few thousand.
	Lo, Hi int
	// Domains, if set, replaces Lo and Hi with one range for each variable.
	Domains []model.Range
	// Rounds is the number of random instances; 0 means 60.
	Rounds int
	// Build makes one instance. It may draw constants from rng.
	Build func(rng *rand.Rand, x []model.Term) model.Constraint
	// Strength is what propagation promises when the constraint is posted on distinct variables.
	Strength Strength
	// Worded is the least percentage of its deductions that an argument must explain, likewise.
	Worded int
}

// Strength is a level of consistency.
type Strength uint8

// The levels that the harness can check.
const (
	Unspecified      Strength = iota
	BoundsConsistent          // each bound is in a solution that lies within all the bounds
	DomainConsistent          // each value is in a solution
)

// Check runs the harness on a case. It is seeded, so a failure repeats.
func Check(t *testing.T, c Case) {
	t.Helper()
	if c.Rounds == 0 {
		c.Rounds = 60
	}
	var worded tally
	for round := range c.Rounds {
		rng := rand.New(rand.NewPCG(uint64(round), 1))
		vars, terms, repeated := c.randomVars(rng, round)
		constraint := c.Build(rng, terms)
		flag := &model.Var{Name: "b", Index: len(vars), Domain: []model.Range{{Lo: 0, Hi: 1}}}
		raised := &model.Comparison{Op: model.Equal, Left: flag, Right: model.Const(1)}
		plain := instance{vars: vars, constraint: constraint}
		if !repeated {
			plain.strength, plain.tally = c.Strength, &worded
		}
		connected := []model.Constraint{
			&model.Not{Of: constraint},
			&model.Equivalence{Left: raised, Right: constraint},
			&model.Implication{If: raised, Then: constraint},
			&model.Implication{If: raised, Then: constraint, OneWay: true},
			model.Or(constraint, raised),
		}
		wrapped := instance{vars: append(slices.Clone(vars), flag), constraint: connected[round%len(connected)]}
		if err := checkGuidance(rng, vars, constraint); err != nil {
			t.Fatalf("round %d: %v\n%s", round, err, plain.describe())
		}
		for _, in := range []instance{plain, wrapped} {
			if err := in.check(rng); err != nil {
				t.Fatalf("round %d: %v\n%s", round, err, in.describe())
			}
		}
	}
	if 100*worded.worded < c.Worded*worded.tried {
		t.Errorf("only %d of %d deductions are put into words", worded.worded, worded.tried)
	}
}

func (c Case) randomVars(rng *rand.Rand, round int) (vars []*model.Var, terms []model.Term, repeated bool) {
	for i := range c.Vars {
		if i > 0 && round%4 == 3 && rng.IntN(3) == 0 {
			terms, repeated = append(terms, vars[rng.IntN(len(vars))]), true
			continue
		}
		within := model.Range{Lo: c.Lo, Hi: c.Hi}
		if c.Domains != nil {
			within = c.Domains[i]
		}
		x := &model.Var{Name: fmt.Sprint("v", len(vars)), Index: len(vars), Domain: []model.Range{within}}
		switch {
		case round%3 == 1:
			x.Domain = RandomDomain(rng, within)
		case round%3 == 2 && c.Strength != DomainConsistent:
			x.Interval = rng.IntN(2) == 0
		}
		vars, terms = append(vars, x), append(terms, x)
	}
	return vars, terms, repeated
}

// RandomDomain returns some of the values of a range. Of a wide one it keeps a few.
func RandomDomain(rng *rand.Rand, within model.Range) []model.Range {
	span := within.Hi - within.Lo + 1
	values := make([]int, min(span+1, 8))
	for i := range values {
		values[i] = within.Lo + rng.IntN(span)
	}
	slices.Sort(values)
	var domain []model.Range
	for _, v := range slices.Compact(values) {
		if last := len(domain) - 1; last >= 0 && domain[last].Hi == v-1 {
			domain[last].Hi = v
		} else {
			domain = append(domain, model.Range{Lo: v, Hi: v})
		}
	}
	return domain
}

// Solutions returns every assignment of the variables that satisfies a constraint, by its meaning alone.
func Solutions(vars []*model.Var, c model.Constraint) [][]int {
	var solutions [][]int
	a := &model.Assignment{Values: make([]int, len(vars))}
	var assign func(i int)
	assign = func(i int) {
		if i == len(vars) {
			if c.Holds(a) {
				solutions = append(solutions, slices.Clone(a.Values))
			}
			return
		}
		for _, r := range vars[i].Domain {
			for a.Values[i] = r.Lo; a.Values[i] <= r.Hi; a.Values[i]++ {
				assign(i + 1)
			}
		}
	}
	assign(0)
	return solutions
}
