package global

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

func built(c model.Constraint, err error) model.Constraint {
	if err != nil {
		panic(err)
	}
	return c
}

func drawInts(rng *rand.Rand, n, lo, hi int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = lo + rng.IntN(hi-lo+1)
	}
	return values
}

func drawConsts(rng *rand.Rand, n, lo, hi int) []model.Term {
	return model.Consts(drawInts(rng, n, lo, hi))
}

func ints(values ...int) []model.Term { return model.Consts(values) }

// spans reads a list of bounds, two by two.
func spans(bounds ...int) []model.Range {
	var ranges []model.Range
	for pair := range slices.Chunk(bounds, 2) {
		ranges = append(ranges, model.Range{Lo: pair[0], Hi: pair[1]})
	}
	return ranges
}

// pruning is what one propagation must leave of some domains: nothing, if want is nil.
type pruning struct {
	name    string
	domains [][]model.Range
	build   func(x []model.Term) model.Constraint
	want    [][]model.Range
}

// intervals makes a domain of each pair of bounds.
func intervals(bounds ...int) [][]model.Range {
	return slices.Collect(slices.Chunk(spans(bounds...), 1))
}

func checkPruning(t *testing.T, cases []pruning) {
	t.Helper()
	for _, c := range cases {
		for _, recording := range []bool{false, true} {
			if got := c.propagate(t, recording); !slices.EqualFunc(got, c.want, slices.Equal) {
				t.Errorf("%s: got %v, want %v", c.name, got, c.want)
			}
		}
	}
}

func (c pruning) propagate(t *testing.T, recording bool) (left [][]model.Range) {
	p := compile.New()
	p.Engine.SetRecording(recording)
	var terms []model.Term
	for i, domain := range c.domains {
		x := &model.Var{Index: i, Domain: domain}
		if err := p.Declare(x); err != nil {
			t.Fatal(err)
		}
		terms = append(terms, x)
	}
	if err := p.Post(c.build(terms)); err != nil {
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

func TestCumulative(t *testing.T) {
	harness.Check(t, harness.Case{Worded: 95, Vars: 5, Lo: -1, Hi: 3, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		return built(Cumulative(x, drawConsts(rng, 5, 0, 4), drawConsts(rng, 5, 0, 3), model.Const(2+rng.IntN(3))))
	}})
	harness.Check(t, harness.Case{Worded: 95, Vars: 2, Lo: -5, Hi: 25, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		starts, durations := append(drawConsts(rng, 2, -3, 8), x...), append(drawConsts(rng, 2, 5, 20), drawConsts(rng, 2, 1, 3)...)
		return built(Cumulative(starts, durations, drawConsts(rng, 4, 1, 2), model.Const(3)))
	}})
}

func TestCumulativeWithVariableTasks(t *testing.T) {
	domains := spans(0, 2, -1, 2, -1, 3, 1, 3, -1, 2, 1, 3, 1, 3)
	harness.Check(t, harness.Case{Worded: 95, Vars: 7, Domains: domains, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
		fixed := drawConsts(rng, 3, 0, 2)
		return built(Cumulative([]model.Term{x[0], x[1], fixed[0]}, []model.Term{x[2], x[3], fixed[1]}, []model.Term{x[4], x[5], fixed[2]}, x[6]))
	}})
}

func TestCumulativePruning(t *testing.T) {
	const big = engine.Limit
	tasks := func(durations, heights []model.Term, capacity int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint {
			return built(Cumulative(x, durations, heights, model.Const(capacity)))
		}
	}
	checkPruning(t, []pruning{
		{"both ways round a compulsory part", intervals(3, 4, 3, 20, -9, 6), tasks(ints(4, 2, 2), ints(2, 1, 1), 2), intervals(3, 4, 7, 20, -9, 2)},
		{"overload with no compulsory part", intervals(0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3), tasks(ints(2, 2, 2, 2, 2, 2), ints(1, 1, 1, 1, 1, 1), 2), nil},
		{"edge finding among high tasks", intervals(0, 30, 1, 8, 1, 8, 1, 8), tasks(ints(3, 3, 3, 3), ints(2, 3, 2, 2), 3), intervals(10, 30, 1, 8, 1, 8, 1, 8)},
		{"a wide horizon", intervals(-big, -big, -big, big), tasks(ints(big, 1), ints(big, 1), big), intervals(-big, -big, 0, big)},
		{"a task too high to last", intervals(0, 2, 0, 1), func(x []model.Term) model.Constraint {
			return built(Cumulative(x[:1], x[1:], ints(3), model.Const(2)))
		}, intervals(0, 2, 0, 0)},
		{"duration, height and capacity", intervals(1, 9, 1, 9, 0, 5), func(x []model.Term) model.Constraint {
			return built(Cumulative(ints(0, 4, 4), []model.Term{x[0], model.Const(2), model.Const(1)}, []model.Term{model.Const(2), model.Const(3), x[1]}, x[2]))
		}, intervals(1, 4, 1, 2, 4, 5)},
		{"no task", intervals(-2, 2), func(x []model.Term) model.Constraint { return built(Cumulative(nil, nil, nil, x[0])) }, intervals(0, 2)},
	})
}

func TestDisjunctive(t *testing.T) {
	for _, build := range []func(starts, durations []model.Term) (model.Constraint, error){Disjunctive, StrictDisjunctive} {
		harness.Check(t, harness.Case{Worded: 95, Vars: 4, Lo: -2, Hi: 5, Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			return built(build(x, drawConsts(rng, 4, 0, 4)))
		}})
		harness.Check(t, harness.Case{Worded: 95, Vars: 5, Domains: spans(0, 4, 0, 4, -1, 3, -1, 3, 0, 3), Rounds: 30, Build: func(rng *rand.Rand, x []model.Term) model.Constraint {
			return built(build(x[:3], append(drawConsts(rng, 1, 0, 3), x[3:]...)))
		}})
	}
}

func TestDisjunctivePruning(t *testing.T) {
	const big = engine.Limit
	tasks := func(durations ...int) func([]model.Term) model.Constraint {
		return func(x []model.Term) model.Constraint { return built(Disjunctive(x, ints(durations...))) }
	}
	checkPruning(t, []pruning{
		{"edge finding", intervals(0, 30, 1, 8, 1, 8, 1, 8), tasks(3, 3, 3, 3), intervals(10, 30, 1, 8, 1, 8, 1, 8)},
		{"edge finding backwards", intervals(-30, 0, -8, -1, -8, -1, -8, -1), tasks(3, 3, 3, 3), intervals(-30, -10, -8, -1, -8, -1, -8, -1)},
		{"detectable precedences", intervals(0, 14, 1, 17, 14, 30), tasks(11, 10, 5), intervals(0, 14, 1, 17, 21, 30)},
		{"not last", intervals(0, 14, 1, 17, 4, 18), tasks(11, 10, 2), intervals(0, 14, 1, 17, 4, 15)},
		{"overload", intervals(0, 3, 0, 3, 0, 3), tasks(2, 2, 2), nil},
		{"a wide horizon", intervals(-big, -big, -big, big), tasks(big, big), intervals(-big, -big, 0, big)},
		{"a duration", intervals(0, 9), func(x []model.Term) model.Constraint {
			return built(Disjunctive(ints(1, 5), []model.Term{x[0], model.Const(2)}))
		}, intervals(0, 4)},
		{"no task", intervals(0, 1), func([]model.Term) model.Constraint { return built(Disjunctive(nil, nil)) }, intervals(0, 1)},
	})
}

func TestBadTasksAndItems(t *testing.T) {
	refused := func(_ model.Constraint, err error) error { return err }
	for want, err := range map[string]error{
		"2 starts, 1 durations and 2 heights": refused(Cumulative(ints(0, 0), ints(1), ints(1, 1), model.Const(1))),
		"height 2 is -1":                      refused(Cumulative(ints(0, 0), ints(1, 1), ints(1, -1), model.Const(1))),
		"1 starts and 0 durations":            refused(Disjunctive(ints(0), nil)),
		"duration 1 is -4":                    refused(Disjunctive(ints(0), ints(-4))),
		"1 items and 2 sizes":                 refused(BinPacking(ints(1), []int{1, 2}, ints(1), 1)),
		"size 1 is -2":                        refused(BinPacking(ints(1), []int{-2}, ints(1), 1)),
		"1 xs, 0 ys":                          refused(DiffN(ints(1), nil, ints(1), ints(1))),
		"width 1 is -1":                       refused(DiffN(ints(1), ints(1), ints(-1), ints(1))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
