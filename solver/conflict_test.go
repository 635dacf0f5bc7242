package solver_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

func newVars(p *solver.Problem, n, lo, hi int) (vars []*solver.IntVar) {
	for range n {
		vars = append(vars, p.IntVar(fmt.Sprint("v", len(p.IntVars())+1), lo, hi))
	}
	return vars
}

// shortStaffed needs three nurses a day, and lets each work one day too few for that.
func shortStaffed(t testing.TB, nurses, days int) *solver.Problem {
	p := solver.NewProblem("ward")
	byDay := make([][]*solver.IntVar, days)
	for range nurses {
		shifts := newVars(p, days, 0, 2)
		noError(t, p.Post(solver.GreaterEq(solver.Occurrences(0, shifts), solver.Int(days-(3*days-1)/nurses))))
		for day, x := range shifts {
			byDay[day] = append(byDay[day], x)
		}
	}
	for _, shifts := range byDay {
		noError(t, p.Post(solver.GreaterEq(solver.Occurrences(1, shifts), solver.Int(2)), solver.GreaterEq(solver.Occurrences(2, shifts), solver.Int(1))))
	}
	return p
}

// pairwise says of each pair of n variables with n - 1 values that they differ.
func pairwise(t testing.TB, n int, differ func(a, b solver.Term) solver.Constraint) *solver.Problem {
	p := solver.NewProblem("pigeons")
	vars := newVars(p, n, 1, n-1)
	for i, x := range vars {
		for _, y := range vars[:i] {
			noError(t, p.Post(differ(x, y)))
		}
	}
	return p
}

// Without the argument that each one names, these take a learning search hours.
func TestConflictsThatNeedMoreThanSearch(t *testing.T) {
	chain := solver.NewProblem("chain")
	links := newVars(chain, 401, 1, 400)
	for i, x := range links[1:] {
		noError(t, chain.Post(solver.Less(links[i], x)))
	}
	for name, test := range map[string]struct {
		problem *solver.Problem
		size    int
	}{
		"counting": {shortStaffed(t, 8, 11), 8 + 2*11},
		"symmetry": {pairwise(t, 16, solver.NotEqual), 16 * 15 / 2},
		"rotation": {chain, 400},
	} {
		conflict, err := test.problem.Conflict(t.Context())
		repair, repairErr := test.problem.Repair(t.Context())
		noError(t, err, repairErr)
		if len(conflict) != test.size || len(repair) != 1 {
			t.Errorf("%s: a conflict of %d and a repair of %d, not %d and 1", name, len(conflict), len(repair), test.size)
		}
	}
}

// countdown is a context that is cancelled after some polls.
type countdown struct {
	context.Context
	polls  int
	cancel func()
}

func (c *countdown) Err() error {
	c.polls--
	if c.polls < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func afterPolls(t *testing.T, polls int) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return &countdown{ctx, polls, cancel}
}

func TestAnInterruptionGivesTheBestSoFar(t *testing.T) {
	apart := func(a, b solver.Term) solver.Constraint { return solver.Or(solver.Less(a, b), solver.Less(b, a)) }
	partial := map[string]int{}
	for polls := 0; polls < 200; polls += 1 + polls/2 {
		p := pairwise(t, 6, apart)
		noError(t, p.Post(solver.Less(p.IntVars()[0], p.IntVars()[1])))
		conflict, err := p.FindConflict(afterPolls(t, polls), solver.Inquiry{})
		if conflict.Partial {
			partial["conflict"]++
			_, outside := p.FindConflict(t.Context(), solver.Inquiry{Candidates: leftOf(p, conflict.Constraints)})
			if !errors.Is(err, context.Canceled) || !errors.Is(outside, solver.ErrOutsideCandidates) {
				t.Errorf("after %d polls: %v, and %v has a solution", polls, err, conflict.Constraints)
			}
		}
		repair, err := p.FindRepair(afterPolls(t, polls), solver.Inquiry{})
		if repair.Partial {
			partial["repair"]++
			for _, c := range repair.Constraints {
				noError(t, p.Retract(t.Context(), c))
			}
			if left, _ := p.Conflict(t.Context()); len(left) > 0 || !errors.Is(err, context.Canceled) {
				t.Errorf("after %d polls: %v, and %v is no repair", polls, err, repair.Constraints)
			}
		}
	}
	if len(partial) < 2 {
		t.Errorf("partial answers: %v", partial)
	}
}

func leftOf(p *solver.Problem, some []solver.Constraint) []solver.Constraint {
	return slices.DeleteFunc(p.Constraints(), func(c solver.Constraint) bool { return slices.ContainsFunc(some, c.Same) })
}

func explained(t *testing.T, p *solver.Problem) (hints []solver.Hint) {
	t.Helper()
	for h, err := range p.Explain(t.Context(), solver.Inquiry{}) {
		noError(t, err)
		hints = append(hints, h)
	}
	return hints
}

func TestExplainDoesNotCreep(t *testing.T) {
	p := solver.NewProblem("cycle")
	vars := newVars(p, 3, 0, 1_000_000)
	noError(t, p.Post(solver.Less(vars[0], vars[1]), solver.Less(vars[1], vars[2]), solver.Less(vars[2], vars[0])))
	hints := explained(t, p)
	if last := hints[len(hints)-1]; len(hints) > 30 || last.Kind != solver.HintContradiction || len(last.Constraints) != 3 {
		t.Errorf("%d hints, ending in %v", len(hints), last)
	}
}

func TestExplainSeesAWideGap(t *testing.T) {
	p := solver.NewProblem("gap")
	x, y := p.IntVar("x", 0, 1_000_000), p.IntVar("y", 10, 999_999)
	noError(t, x.RemoveRange(1, 999_998), p.Post(solver.Equal(x, y)))
	if hints := explained(t, p); x.Min() != 999_999 || y.Min() != 999_999 || hints[len(hints)-1].Kind != solver.HintSolved {
		t.Errorf("%s and %s after %v", x, y, hints)
	}
}

func TestHintsWordAllDifferent(t *testing.T) {
	for domains, want := range map[string]string{
		"12 12 12345 12345 12345":           "a and b use up 1 and 2",
		"12 12 12 12345 12345":              "a, b and c have only 1 and 2 between them",
		"1234 1234 1234 1234 12345":         "5 has no other place",
		"123456 123456 1234 1234 1234 1234": "5 and 6 have no other places than a and b",
	} {
		p := solver.NewProblem("row")
		lists := strings.Fields(domains)
		for i, values := range lists {
			x := p.IntVar(string(rune('a'+i)), 1, len(lists))
			for v := 1; v <= len(lists); v++ {
				if !strings.Contains(values, fmt.Sprint(v)) {
					noError(t, x.Remove(v))
				}
			}
		}
		noError(t, p.Post(solver.AllDifferent(p.IntVars())))
		if h, err := p.Hint(t.Context(), solver.Inquiry{}); err != nil || h.Idea != want {
			t.Errorf("%s: %q, %v; want %q", domains, h.Idea, err, want)
		}
	}
}

func ExampleProblem_WhyNot() {
	p := solver.NewProblem("meetings")
	a, b, c := p.IntVar("a", 1, 2), p.IntVar("b", 1, 2), p.IntVar("c", 1, 3)
	_ = p.Post(solver.NotEqual(a, b), solver.NotEqual(a, c), solver.NotEqual(b, c), solver.Less(a, solver.Int(9)))
	d, _ := p.WhyNot(context.Background(), solver.Equal(c, solver.Int(1)), solver.Inquiry{})
	fmt.Println(d.Constraints)
	// Output: [a !== b a !== c b !== c]
}

func ExampleProblem_Explain() {
	p := solver.NewProblem("pair")
	x, y := p.IntVar("x", 1, 3), p.IntVar("y", 1, 3)
	_ = p.Post(solver.Less(x, y), solver.NotEqual(y, solver.Int(3)))
	for h, err := range p.Explain(context.Background(), solver.Inquiry{}) {
		if err == nil && h.Kind == solver.HintDeduction {
			fmt.Println(h.Conclusions, h.Constraints, h.Facts.Sentences())
		}
	}
	// Output:
	// y is not 3 [y !== 3] []
	// x is not 3; y is not 1 [x < y] []
	// x is 1 [x < y] [y is 2]
}

func BenchmarkConflictByCounting(b *testing.B) {
	p := shortStaffed(b, 8, 11)
	for b.Loop() {
		_, err := p.Conflict(b.Context())
		noError(b, err)
	}
}

func TestAHintOnAWideDomainGivesABound(t *testing.T) {
	p := solver.NewProblem("tasks")
	x, y := p.IntVar("x", 0, 1000), p.IntVar("y", 0, 1000)
	noError(t, x.SetMax(180), y.SetMin(200), y.SetMax(220), p.Post(solver.LessEq(solver.Add(x, solver.Int(120)), y)))
	h, err := p.Hint(t.Context(), solver.Inquiry{})
	if err != nil || h.Conclusions.String() != "x is at most 100" || h.Facts.String() != "y is at most 220" {
		t.Errorf("%q since %q, %v", h.Conclusions, h.Facts, err)
	}
}
