package harness

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Must returns a constraint whose arguments the test knows to be good.
func Must(c model.Constraint, err error) model.Constraint {
	if err != nil {
		panic(err)
	}
	return c
}

// RandomInts returns n integers from lo to hi.
func RandomInts(rng *rand.Rand, n, lo, hi int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = lo + rng.IntN(hi-lo+1)
	}
	return values
}

// RandomConsts is RandomInts, as terms.
func RandomConsts(rng *rand.Rand, n, lo, hi int) []model.Term {
	return model.Consts(RandomInts(rng, n, lo, hi))
}

// Spans reads a list of bounds, two by two.
func Spans(bounds ...int) []model.Range {
	var ranges []model.Range
	for pair := range slices.Chunk(bounds, 2) {
		ranges = append(ranges, model.Range{Lo: pair[0], Hi: pair[1]})
	}
	return ranges
}

// Pruning is what one propagation must leave of some domains: nothing, if Want is nil.
type Pruning struct {
	Name    string
	Domains [][]model.Range
	Build   func(x []model.Term) model.Constraint
	Want    [][]model.Range
}

// Intervals makes a domain of each pair of bounds.
func Intervals(bounds ...int) [][]model.Range {
	return slices.Collect(slices.Chunk(Spans(bounds...), 1))
}

// CheckPruning runs each case with recording and without.
func CheckPruning(t *testing.T, cases []Pruning) {
	t.Helper()
	for _, c := range cases {
		for _, recording := range []bool{false, true} {
			if got := c.propagate(t, recording); !slices.EqualFunc(got, c.Want, slices.Equal) {
				t.Errorf("%s: got %v, want %v", c.Name, got, c.Want)
			}
		}
	}
}

func (c Pruning) propagate(t *testing.T, recording bool) (left [][]model.Range) {
	p := compile.New()
	p.Engine.SetRecording(recording)
	var terms []model.Term
	for i, domain := range c.Domains {
		x := &model.Var{Index: i, Domain: domain}
		if err := p.Declare(x); err != nil {
			t.Fatal(err)
		}
		terms = append(terms, x)
	}
	if err := p.Post(c.Build(terms)); err != nil {
		t.Fatal(err)
	}
	if !p.Engine.Propagate() {
		return nil
	}
	for _, x := range p.Vars {
		left = append(left, p.Engine.Ranges(p.Var(x)))
	}
	return left
}
