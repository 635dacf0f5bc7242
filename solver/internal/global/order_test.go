package global

import (
	"math/rand/v2"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func TestValuePrecedence(t *testing.T) {
	harness.Check(t, harness.Case{Vars: 4, Lo: 0, Hi: 3, Rounds: 20, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return harness.Must(ValuePrecedence(rng.Perm(4)[:1+rng.IntN(4)], x))
	}})
}

func TestMembership(t *testing.T) {
	harness.Check(t, harness.Case{Vars: 1, Lo: -3, Hi: 8, Rounds: 30, Strength: harness.DomainConsistent, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return In(x[0], harness.RandomInts(rng, rng.IntN(6), -4, 9))
	}})
}
