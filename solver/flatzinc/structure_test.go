package flatzinc

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// pairwise writes tasks that keep apart two by two, and their starts as different, but for some pairs.
func pairwise(rng *rand.Rand, tasks, horizon, skipOneIn int) string {
	var vars, constraints strings.Builder
	durations := make([]int, tasks)
	for i := range durations {
		durations[i] = 1 + rng.IntN(2)
		fmt.Fprintf(&vars, "var 1..%d: s%d :: output_var; var 1..%d: x%[2]d :: output_var;\n", horizon, i, tasks)
		for j := range i {
			if skipOneIn > 0 && rng.IntN(skipOneIn) == 0 {
				continue
			}
			shown := []string{"var_is_introduced", "output_var"}[rng.IntN(2)]
			fmt.Fprintf(&vars, "var bool: a%d_%d :: var_is_introduced; var bool: b%[1]d_%[2]d :: %s;\n", i, j, shown)
			fmt.Fprintf(&constraints, `constraint int_lin_le_reif([1, -1], [s%[1]d, s%[2]d], -%[3]d, a%[1]d_%[2]d);
				constraint int_lin_le_reif([-1, 1], [s%[1]d, s%[2]d], -%[4]d, b%[1]d_%[2]d);
				constraint bool_clause([a%[1]d_%[2]d, b%[1]d_%[2]d], []); constraint int_ne(x%[1]d, x%[2]d);
				`, i, j, durations[i], durations[j])
		}
	}
	return vars.String() + constraints.String() + "constraint int_le(s0, x1); solve satisfy;"
}

func TestStructureIsFoundInPairs(t *testing.T) {
	m, err := parse(t.Context(), source{"model.fzn", pairwise(rand.New(rand.NewPCG(1, 1)), 5, 20, 0)})
	if err == nil {
		err = m.presolve(false)
	}
	if err != nil {
		t.Fatal(err)
	}
	if s := m.findStructure(); len(s.machines) != 1 || len(s.machines[0]) != 5 || len(s.permutations) != 1 || len(s.permutations[0]) != 5 {
		t.Errorf("got %v", s)
	}
}

func TestStructureKeepsTheSolutions(t *testing.T) {
	for seed := range uint64(30) {
		text := pairwise(rand.New(rand.NewPCG(seed, 1)), 3+int(seed%2), 4, 6)
		want, _ := solutionsOf(t, text, "-a")
		got, _ := solutionsOf(t, text, "-a -f")
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("%s has %d solutions, but %d with -f", text, len(want), len(got))
		}
	}
}
