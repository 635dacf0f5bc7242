package solver_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

type (
	intVars = []*solver.IntVar
	num     = solver.Int
)

// inEachSetting runs a test with interval and enumerated domains, learning on and off.
func inEachSetting(t *testing.T, name string, domains []solver.Range, test func(*testing.T, *solver.Problem, intVars, solver.Options)) {
	for setting := range 4 {
		interval, learning := setting&1 != 0, setting&2 != 0
		t.Run(fmt.Sprintf("%s/interval=%v/learning=%v", name, interval, learning), func(t *testing.T) {
			p := solver.NewProblem(name)
			for _, d := range domains {
				if interval {
					p.IntervalVar("", d.Lo, d.Hi)
				} else {
					p.IntVar("", d.Lo, d.Hi)
				}
			}
			test(t, p, p.IntVars(), solver.Options{Goal: solver.AllSolutions, Learning: learning, KeepSolutions: 100})
		})
	}
}

func allSolutions(t *testing.T, p *solver.Problem, o solver.Options) string {
	var found [][]int
	for _, s := range solve(t, p, o).Solutions() {
		var values []int
		for _, x := range p.IntVars() {
			values = append(values, s.Value(x))
		}
		found = append(found, values)
	}
	slices.SortFunc(found, slices.Compare)
	return fmt.Sprint(found)
}

func span(n, lo, hi int) []solver.Range { return slices.Repeat([]solver.Range{{Lo: lo, Hi: hi}}, n) }

// Each row is a kind of fault that solvers have had.
func TestKnownFaults(t *testing.T) {
	const billion = 1_000_000_000
	type model = func(x intVars) solver.Constraint
	scaled := func(compare func(a, b solver.Term) solver.Constraint, total int, coeffs ...int) model {
		return func(x intVars) solver.Constraint { return compare(solver.Scalar(coeffs, x), num(total)) }
	}
	for _, c := range []struct {
		name    string
		domains []solver.Range
		model   model
		want    string
	}{
		{"constant past 32 bits", span(2, 1, 3), scaled(solver.GreaterEq, 3*billion, billion, -1), "[]"},
		{"constant past 32 bits, lowered", span(2, 1, 3), scaled(solver.GreaterEq, 3*billion-2, billion, -1), "[[3 1] [3 2]]"},
		{"overflow in normalising", span(1, 2*billion, 2*billion+1), scaled(solver.Greater, -2*billion, 1), "[[2000000000] [2000000001]]"},
		{"summed bounds", span(3, 0, solver.MaxValue), scaled(solver.Equal, 2, 1, 1, 1), "[[0 0 2] [0 1 1] [0 2 0] [1 0 1] [1 1 0] [2 0 0]]"},
		{"variable on both sides", span(2, 0, 2), func(x intVars) solver.Constraint {
			return solver.Equal(solver.Add(x[0], x[1]), x[0])
		}, "[[0 0] [1 0] [2 0]]"},
		{"negative values in a sum", span(2, -2, 2), scaled(solver.Equal, 1, 1, 1), "[[-1 2] [0 1] [1 0] [2 -1]]"},
		{"rounding an equation", span(1, -3, 3), scaled(solver.Equal, -6, 4), "[]"},
		{"rounding down", span(1, -3, 3), scaled(solver.LessEq, -6, 4), "[[-3] [-2]]"},
		{"rounding up", span(1, -3, 3), scaled(solver.LessEq, -6, -4), "[[2] [3]]"},
		{"negative dividend", append(span(1, -5, -3), span(1, -3, 3)...), func(x intVars) solver.Constraint {
			return solver.Equal(x[1], solver.Mod(x[0], num(4)))
		}, "[[-5 -1] [-4 0] [-3 -3]]"},
		{"index out of range", span(1, 0, 3), func(x intVars) solver.Constraint {
			return solver.Or(solver.Equal(x[0], num(3)), solver.Equal(solver.Lookup([]int{4, 7}, x[0], solver.BoundsConsistency), num(7)))
		}, "[[2] [3]]"},
		{"division by zero", span(2, 0, 1), func(x intVars) solver.Constraint {
			return solver.Implies(solver.Equal(x[0], num(1)), solver.Equal(solver.Div(num(2), x[1]), num(2)))
		}, "[[0 0] [0 1] [1 1]]"},
		{"empty sum", span(1, -1, 1), func(x intVars) solver.Constraint { return solver.Equal(solver.Sum(intVars{}), x[0]) }, "[[0]]"},
		{"empty conjunction", span(1, -1, 1), func(intVars) solver.Constraint { return solver.And() }, "[[-1] [0] [1]]"},
		{"member of an empty list", span(1, -1, 1), func(x intVars) solver.Constraint {
			return solver.Equal(solver.Element(intVars{}, x[0]), x[0])
		}, "[]"},
		{"empty table", span(1, -1, 1), func(x intVars) solver.Constraint { return solver.Table(x, nil, solver.DomainConsistency) }, "[]"},
		{"variable twice in a table", span(1, 1, 3), func(x intVars) solver.Constraint {
			return solver.Table(intVars{x[0], x[0]}, [][]int{{1, 2}, {2, 1}, {3, 3}}, solver.DomainConsistency)
		}, "[[3]]"},
		{"repeats through helpers", append(span(1, 0, 1), span(2, 0, 2)...), func(x intVars) solver.Constraint {
			return solver.Implies(solver.Equal(x[0], num(1)), scaled(solver.Equal, 7, 2, 3)(x[1:]))
		}, "[[0 0 0] [0 0 1] [0 0 2] [0 1 0] [0 1 1] [0 1 2] [0 2 0] [0 2 1] [0 2 2] [1 2 1]]"},
		{"disequality of a sum", span(3, 0, 1), scaled(solver.NotEqual, 2, 1, 1, 1), "[[0 0 0] [0 0 1] [0 1 0] [1 0 0] [1 1 1]]"},
		{"x < x", span(1, 0, billion), func(x intVars) solver.Constraint { return solver.Less(x[0], x[0]) }, "[]"},
		{"creeping bounds", span(2, 0, billion), func(x intVars) solver.Constraint {
			return solver.And(solver.Less(x[0], x[1]), solver.Less(x[1], x[0]))
		}, "[]"},
		{"creeping through a sum", span(3, 0, billion), func(x intVars) solver.Constraint {
			return solver.And(solver.Equal(solver.Add(x[0], x[2]), x[1]), solver.Less(solver.Max(x[1:]), x[0]))
		}, "[]"},
		{"task of duration 0", append(span(1, 0, 2), span(1, 0, 1)...), func(x intVars) solver.Constraint {
			return solver.Cumulative(x[:1], x[1:], []num{3}, num(2))
		}, "[[0 0] [1 0] [2 0]]"},
	} {
		inEachSetting(t, c.name, c.domains, func(t *testing.T, p *solver.Problem, x intVars, o solver.Options) {
			post(t, p, c.model(x))
			if got := allSolutions(t, p, o); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestWhatCouldOverflowIsRefused(t *testing.T) {
	p := solver.NewProblem("wide")
	if p.IntVar("x", 0, 1<<62).Err() == nil {
		t.Error("a domain past the limit was accepted")
	}
	x, y := p.IntVar("x", 0, solver.MaxValue), p.IntVar("y", 0, solver.MaxValue)
	for _, c := range []solver.Constraint{
		solver.Equal(solver.Scalar([]int{1 << 40, 1<<40 + 1}, intVars{x, y}), num(0)),
		solver.Equal(solver.Add(solver.Mul(x, y), x), y),
	} {
		if p.Post(c) == nil {
			t.Errorf("%v was accepted", c)
		}
	}
	post(t, p, solver.Equal(solver.Mul(x, y), num(6)))
	if got := allSolutions(t, p, solver.Options{Goal: solver.AllSolutions, KeepSolutions: 9}); got != "[[1 6] [2 3] [3 2] [6 1]]" {
		t.Errorf("after the refusals: %s", got)
	}
}

func TestOneSearchLeavesNothingForTheNext(t *testing.T) {
	inEachSetting(t, "in order", span(1, 2, 6), func(t *testing.T, p *solver.Problem, x intVars, o solver.Options) {
		run := func(goal solver.Goal) solver.Stats {
			return solve(t, p, solver.Options{Goal: goal, Objective: x[0], Learning: o.Learning}).Stats()
		}
		got := []int{run(solver.Maximize).Best, run(solver.Minimize).Best, run(solver.Minimize).Best, int(run(solver.AllSolutions).Solutions)}
		post(t, p, solver.GreaterEq(x[0], num(4)))
		if got = append(got, run(solver.Minimize).Best); !slices.Equal(got, []int{6, 2, 2, 5, 4}) {
			t.Errorf("got %v", got)
		}
	})
}

func TestALimitIsNotAProof(t *testing.T) {
	for _, o := range []solver.Options{{MaxNodes: 1}, {MaxNodes: 1, Learning: true}, {MaxBacktracks: 1}, {MaxNodes: -1, Threads: 2}} {
		p, _ := queens(t, 8)
		if got := solve(t, p, o).Status(); got != solver.Unknown || p.Depth() != 0 {
			t.Errorf("%+v: %v at depth %d", o, got, p.Depth())
		}
	}
}

func TestMemoryFollowsSizeNotSpan(t *testing.T) {
	result := testing.Benchmark(func(b *testing.B) {
		for b.Loop() {
			p := solver.NewProblem("sparse")
			values := []int{0, 7, 1_000_000_000}
			post(t, p, solver.Less(p.IntVarOf("x", values), p.IntVarOf("y", values)))
			if n := solve(t, p, solver.Options{Goal: solver.AllSolutions}).Stats().Solutions; n != 3 {
				t.Errorf("%d solutions", n)
			}
		}
	})
	if bytes := result.AllocedBytesPerOp(); bytes > 100_000 {
		t.Errorf("%d bytes", bytes)
	}
}

func TestAContextStopsCreepingBounds(t *testing.T) {
	p := solver.NewProblem("creep")
	x, y := p.IntervalVar("x", 0, 1_000_000_000), p.IntervalVar("y", 0, 1_000_000_000)
	post(t, p, solver.Less(solver.Abs(x), y), solver.Less(solver.Abs(y), x))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := p.Propagate(ctx); !errors.Is(err, context.Canceled) || x.Min() != 0 {
		t.Errorf("got %v, with %v", err, x)
	}
}

func TestALongPropagationIsSummarised(t *testing.T) {
	inEachSetting(t, "abs", span(2, 0, 1_500_000), func(t *testing.T, p *solver.Problem, x intVars, o solver.Options) {
		b := p.IntVar("b", 0, 1)
		creep := solver.And(solver.Less(solver.Abs(x[0]), x[1]), solver.Less(solver.Abs(x[1]), x[0]))
		post(t, p, solver.IfThen(solver.Equal(b, num(0)), creep), solver.Implies(solver.Equal(b, num(1)), solver.Equal(solver.Sum(x), num(0))))
		if got := allSolutions(t, p, o); got != "[[0 0 1]]" {
			t.Errorf("got %s", got)
		}
	})
}
