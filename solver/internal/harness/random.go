package harness

import (
	"math/rand/v2"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// RandomConstraint returns a constraint on some of the terms, nested at most depth deep.
func RandomConstraint(rng *rand.Rand, x []model.Term, depth int) model.Constraint {
	sub := func() model.Constraint { return RandomConstraint(rng, x, depth-1) }
	if depth > 0 {
		switch rng.IntN(10) {
		case 0:
			return &model.Not{Of: sub()}
		case 1:
			return &model.Junction{All: rng.IntN(2) == 0, Parts: []model.Constraint{sub(), sub(), sub()}[rng.IntN(4):]}
		case 2:
			return model.Or(sub(), sub())
		case 3:
			return &model.Implication{If: sub(), Then: sub(), OneWay: rng.IntN(2) == 0}
		case 4:
			return &model.Equivalence{Left: sub(), Right: sub()}
		case 5:
			return &model.AllDifferent{Terms: randomTerms(rng, x, depth-1)}
		}
	}
	return &model.Comparison{Op: model.Comparator(rng.IntN(6)), Left: randomTerm(rng, x, depth), Right: randomTerm(rng, x, depth-1)}
}

func randomTerms(rng *rand.Rand, x []model.Term, depth int) []model.Term {
	terms := make([]model.Term, 1+rng.IntN(3))
	for i := range terms {
		terms[i] = randomTerm(rng, x, depth-1)
	}
	return terms
}

func randomTerm(rng *rand.Rand, x []model.Term, depth int) model.Term {
	small := func() int { return rng.IntN(7) - 3 }
	sub := func() model.Term { return randomTerm(rng, x, depth-1) }
	if depth > 0 {
		switch rng.IntN(12) {
		case 0, 1, 2:
			return &model.Operation{Op: model.Operator(rng.IntN(int(model.Pow))), Left: sub(), Right: sub()}
		case 3:
			return &model.Scalar{Coeffs: []int{small(), small(), small()}, Terms: []model.Term{sub(), sub(), sub()}}
		case 4:
			return &model.Abs{Of: sub()}
		case 5:
			return &model.Extremum{Largest: rng.IntN(2) == 0, Terms: randomTerms(rng, x, depth)}
		case 6:
			return &model.Lookup{Values: []int{small(), small(), small()}, Index: sub(), Holes: rng.IntN(2) == 0}
		case 7:
			return &model.Element{Terms: randomTerms(rng, x, depth), Index: sub()}
		case 8:
			return &model.Truth{Of: RandomConstraint(rng, x, depth-1)}
		case 9:
			return model.Occurrences(small(), randomTerms(rng, x, depth))
		}
	}
	if rng.IntN(5) == 0 {
		return model.Const(small())
	}
	return x[rng.IntN(len(x))]
}
