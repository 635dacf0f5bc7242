package relaxation_test

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/relaxation"
)

// countable returns a constraint that loses nothing when it is relaxed.
func countable(random *rand.Rand, terms []model.Term) model.Constraint {
	op := []model.Comparator{model.Equal, model.LessEq, model.Less, model.GreaterEq, model.Greater}[random.IntN(5)]
	switch random.IntN(5) {
	case 0:
		return &model.AllDifferent{Terms: terms[random.IntN(2):]}
	case 1:
		return &model.Comparison{Op: op, Left: model.Occurrences(random.IntN(3), terms), Right: model.Const(random.IntN(3))}
	default:
		sum := &model.Scalar{Terms: terms}
		for range terms {
			sum.Coeffs = append(sum.Coeffs, random.IntN(11)-5)
		}
		return &model.Comparison{Op: op, Left: sum, Right: model.Const(random.IntN(9) - 4)}
	}
}

func declare(t *testing.T, random *rand.Rand) (program *compile.Program, terms []model.Term) {
	program = compile.New()
	for i := range 4 {
		x := &model.Var{Index: i, Domain: []model.Range{{Lo: -random.IntN(2), Hi: 1 + random.IntN(3)}}}
		if err := program.Declare(x); err != nil {
			t.Fatal(err)
		}
		terms = append(terms, x)
	}
	return program, terms
}

func TestRefutationsAreRightAndCompleteOnCountableConstraints(t *testing.T) {
	outcomes := map[relaxation.Outcome]int{}
	for seed := range uint64(200) {
		random, exact := rand.New(rand.NewPCG(seed, 0)), seed%2 == 0
		program, terms := declare(t, random)
		var constraints []model.Constraint
		for range 6 {
			if exact || random.IntN(3) == 0 {
				constraints = append(constraints, countable(random, terms))
			} else {
				constraints = append(constraints, harness.RandomConstraint(random, terms, random.IntN(2)))
			}
		}
		possible := func(chosen []int) bool {
			parts := []model.Constraint{constraints[0]}
			for _, i := range chosen {
				parts = append(parts, constraints[1+i])
			}
			return len(harness.Solutions(program.Vars, model.And(parts...))) > 0
		}
		r := relaxation.New(program, constraints[:1], constraints[1:])
		for range 5 {
			chosen := random.Perm(5)[:random.IntN(5)]
			core, outcome := r.Refute(chosen, 1<<24, func(int) bool { return true })
			outcomes[outcome]++
			if outcome == relaxation.Refuted && possible(core) {
				t.Fatalf("seed %d: the core %v has a solution", seed, core)
			}
			if exact && outcome != relaxation.Refuted && !possible(chosen) {
				t.Fatalf("seed %d: %v was not refuted, but %v", seed, chosen, outcome)
			}
		}
	}
	if outcomes[relaxation.Refuted] < 100 || outcomes[relaxation.Satisfied] < 100 {
		t.Errorf("the outcomes are one-sided: %v", outcomes)
	}
}
