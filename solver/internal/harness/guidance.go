package harness

import (
	"fmt"
	"math/rand/v2"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// checkGuidance checks that what a global tells local search agrees with its meaning, on
// its solutions and on random assignments.
func checkGuidance(rng *rand.Rand, vars []*model.Var, c model.Constraint) error {
	g, ok := c.(*model.Global)
	if !ok || g.Parts == nil && g.Violation == nil {
		return nil
	}
	samples := Solutions(vars, c)
	samples = samples[:min(len(samples), 100)]
	for range 100 {
		values := make([]int, len(vars))
		for i, x := range vars {
			r := x.Domain[rng.IntN(len(x.Domain))]
			values[i] = r.Lo + rng.IntN(r.Hi-r.Lo+1)
		}
		samples = append(samples, values)
	}
	for _, sample := range samples {
		a := &model.Assignment{Values: sample}
		values, defined := model.Values(g.Terms, a)
		if g.Parts != nil && g.Parts().Holds(a) != g.Holds(a) ||
			g.Violation != nil && defined && (g.Violation(values) == 0) != g.Holds(a) {
			return fmt.Errorf("its parts or its violation disagree with its meaning on %v", sample)
		}
	}
	return nil
}
