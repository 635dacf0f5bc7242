package solver

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var helperNames = []string{"neighbourhoods", "local search", "relaxation", "depth-first", "cores"}

// favouring gives one helper of a free search nearly all the work.
func favouring(helper string, free Branching) []Branching {
	free.favourite = helper
	return []Branching{free}
}

func freeSearch() Branching { return FreeSearch(SelectVar(SmallestDomain)) }

func mustPost(t *testing.T, p *Problem, constraints ...Constraint) {
	t.Helper()
	if err := p.Post(constraints...); err != nil {
		t.Fatal(err)
	}
}

func mustSolve(t *testing.T, p *Problem, o Options) *Search {
	t.Helper()
	s, err := p.Solve(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// drawLinear returns a problem with every kind of constraint that has a linear relaxation, and a sum to optimize.
func drawLinear(t *testing.T, rng *rand.Rand) (*Problem, Term) {
	p := NewProblem("linear")
	for range 9 {
		p.IntVar("", -rng.IntN(2), 1+rng.IntN(3))
	}
	x := func() Term { return p.intVars[rng.IntN(9)] }
	part := func() Term {
		switch rng.IntN(12) {
		case 0:
			return Mul(x(), x())
		case 1:
			return Abs(Sub(x(), x()))
		case 2:
			return Max([]Term{x(), x()})
		case 3:
			return Lookup([]int{rng.IntN(9), rng.IntN(9), rng.IntN(9), -2, 4}, Add(x(), Int(2)), BoundsConsistency)
		case 4:
			return Count(Equal(x(), Int(1)), Less(x(), x()), GreaterEq(x(), Int(2)))
		}
		return x()
	}
	sum := func(n, scale int) Term {
		coeffs, parts := make([]int, n), make([]Term, n)
		for i := range parts {
			coeffs[i], parts[i] = rng.IntN(3*scale)-scale, part()
		}
		return Scalar(coeffs, parts)
	}
	for range 5 {
		c := []func(a, b Term) Constraint{LessEq, GreaterEq, LessEq, GreaterEq, Equal}[rng.IntN(5)](sum(4, 3), Int(3+rng.IntN(8)))
		if rng.IntN(3) == 0 {
			c = Or(c, Equal(x(), x()), Equal(x(), Int(0)))
		}
		mustPost(t, p, c)
	}
	mustPost(t, p, AllDifferent(p.intVars[:3]))
	return p, sum(8, []int{1, 10, 100_000}[rng.IntN(3)])
}

func TestEachHelperAgreesWithPlainSearch(t *testing.T) {
	credits := map[string]int{}
	for seed := range uint64(*modelCount) {
		p, objective := drawLinear(t, rand.New(rand.NewPCG(seed, 3)))
		o := Options{Goal: Minimize + Goal(seed%2), Objective: objective, Seed: seed}
		plain := mustSolve(t, p, o)
		want := plain.Stats().Best
		for _, name := range helperNames {
			o.Branchings, o.Restarts = favouring(name, freeSearch()), Restarts{Kind: LubyRestarts, Scale: 1}
			o.OnSolution = func(s Solution, _ Stats) error {
				if b, _ := Bounds(objective); b.Lo != s.Objective || b.Hi != s.Objective {
					return fmt.Errorf("the variables show %v, not the solution's %d", b, s.Objective)
				}
				return nil
			}
			s := mustSolve(t, p, o)
			if s.Status() != plain.Status() || s.Stats().Best != want {
				t.Fatalf("seed %d, %s: %v with %d, want %v with %d", seed, name, s.Status(), s.Stats().Best, plain.Status(), want)
			}
			solutions, bounds := s.History()
			for _, m := range bounds {
				if s.Status() == Optimal && m.Value != want && (m.Value > want) == (o.Goal == Minimize) {
					t.Fatalf("seed %d: %s gave the bound %d, past the optimum %d", seed, m.By, m.Value, want)
				}
			}
			if slices.ContainsFunc(slices.Concat(solutions, bounds), func(m Milestone) bool { return m.By == name }) {
				credits[name]++
			}
		}
	}
	for _, name := range helperNames {
		if credits[name] < *modelCount/4 {
			t.Errorf("%s had a part in only %d of %d searches", name, credits[name], *modelCount)
		}
	}
}

// Start times have enough values for a neighbourhood to hold their order.
func TestNeighbourhoodsOfAScheduleAgreeWithTheLead(t *testing.T) {
	for seed := range uint64(6) {
		rng, p := rand.New(rand.NewPCG(seed, 4)), NewProblem("one machine")
		var lengths, weights []int
		for i := range 6 {
			x := p.IntVar("", rng.IntN(20), 100)
			lengths, weights = append(lengths, 2+rng.IntN(9)), append(weights, 1+rng.IntN(9))
			for j, y := range p.intVars[:i] {
				mustPost(t, p, Or(LessEq(Add(x, Int(lengths[i])), y), LessEq(Add(y, Int(lengths[j])), x)))
			}
		}
		o := Options{Goal: Minimize, Objective: Scalar(weights, p.intVars), Branchings: []Branching{freeSearch()}}
		want := mustSolve(t, p, o).Stats().Best
		o.Branchings = favouring("neighbourhoods", freeSearch())
		if s := mustSolve(t, p, o); s.Status() != Optimal || s.Stats().Best != want {
			t.Errorf("seed %d: %v with %d, want %d", seed, s.Status(), s.Stats().Best, want)
		}
	}
}

func TestAWideObjectiveIsCrossedInDoublingSteps(t *testing.T) {
	for _, c := range []struct{ a, b, want int }{{2, 1, 180_000_000}, {1, 2, 180_000_000}, {7, 5, 630_000_000}, {1, -1, 90_000_000}, {1, 1, 90_000_000}} {
		p := NewProblem("wide")
		x, y := p.IntVar("x", 0, 100_000_000), p.IntVar("y", 0, 100_000_000)
		mustPost(t, p, LessEq(Add(x, y), Int(90_000_000)))
		s := mustSolve(t, p, Options{Goal: Maximize, Objective: Scalar([]int{c.a, c.b}, p.intVars), Branchings: []Branching{freeSearch()}, MaxNodes: 5000})
		if s.Status() != Optimal || s.Stats().Best != c.want {
			t.Errorf("%d x + %d y: %v, %+v", c.a, c.b, s.Status(), s.Stats())
		}
	}
}

// A difference of 0 makes two marks equal, which allDifferent sees only once they are fixed.
func TestARulerWithWideDomainsIsProved(t *testing.T) {
	for _, goal := range []Goal{Minimize, FirstSolution} {
		p := NewProblem("ruler")
		var marks, gaps []*IntVar
		for i := range 5 {
			marks = append(marks, p.IntVar("", 0, 100_000))
			for _, earlier := range marks[:i] {
				signed, gap := p.IntVar("", -100_000, 100_000), p.IntVar("", 0, 100_000)
				mustPost(t, p, LessEq(earlier, marks[i]), Equal(Sub(earlier, marks[i]), signed), Equal(gap, Abs(signed)))
				gaps = append(gaps, gap)
			}
		}
		mustPost(t, p, AllDifferent(marks), AllDifferent(gaps))
		free := FreeSearch(SelectVarAmong(SmallestDomain, slices.Concat(gaps, p.intVars)))
		s := mustSolve(t, p, Options{Goal: goal, Objective: marks[4], Branchings: []Branching{free}, MaxNodes: 30_000})
		if goal == Minimize && (s.Status() != Optimal || s.Stats().Best != 11) || s.Stats().Solutions == 0 {
			t.Errorf("%v, %+v", s.Status(), s.Stats())
		}
	}
}

func pigeonhole(t *testing.T, n int) *Problem {
	p := NewProblem("pigeons")
	for i := range n + 1 {
		x := p.IntVar("", 1, n)
		for _, y := range p.intVars[:i] {
			mustPost(t, p, NotEqual(x, y))
		}
	}
	return p
}

func TestThePortfolioRepeatsWithItsSeed(t *testing.T) {
	run := func() Stats {
		p := pigeonhole(t, 12)
		stats := mustSolve(t, p, Options{Branchings: favouring("depth-first", freeSearch()), Seed: 5, MaxNodes: 20_000}).Stats()
		stats.Time = 0
		return stats
	}
	if first, second := run(), run(); first != second || first.Nodes != 20_000 {
		t.Errorf("%+v, then %+v", first, second)
	}
}

// asked is a context that ends only through Err, as a front end's does where no timer fires.
type asked struct {
	context.Context
	left       int
	goroutines map[string]bool
}

var errAskedEnough = errors.New("asked enough")

func goroutine() string {
	stack := make([]byte, 40)
	return strings.Fields(string(stack[:runtime.Stack(stack, false)]))[1]
}

func (a *asked) Err() error {
	a.goroutines[goroutine()] = true
	a.left--
	if a.left < 0 {
		return errAskedEnough
	}
	return nil
}

func TestASearchAsksItsContextOnTheCallersGoroutine(t *testing.T) {
	runs := map[string]func(context.Context, *Problem) error{
		"local": func(ctx context.Context, p *Problem) error {
			return NewLocalSearch(p, LocalOptions{Tries: 1 << 30}).Run(ctx)
		},
	}
	for name, o := range map[string]Options{
		"plain": {}, "threads": {Threads: 3}, "parts": {Part: 1, Parts: MaxParts},
		"free threads": {Branchings: []Branching{freeSearch()}, Threads: 2}, "helper": {Branchings: favouring("depth-first", freeSearch())},
	} {
		runs[name] = func(ctx context.Context, p *Problem) error { return NewSearch(p, o).Run(ctx) }
	}
	for name, run := range runs {
		ctx := &asked{context.Background(), 20, map[string]bool{}}
		if err := run(ctx, pigeonhole(t, 20)); !errors.Is(err, errAskedEnough) || len(ctx.goroutines) != 1 || !ctx.goroutines[goroutine()] {
			t.Errorf("%s: got %v, asked on the goroutines %v", name, err, ctx.goroutines)
		}
	}
}

func TestThreadsRecordTheWholeTree(t *testing.T) {
	paths := func(threads int) (all []string) {
		nodes := mustSolve(t, pigeonhole(t, 6), Options{Threads: threads, KeepTree: 10_000, Branchings: []Branching{
			AssignOrForbid(SelectVar(InputOrder), SelectValue(SmallestValue)),
		}}).Tree()
		for _, n := range nodes {
			if n.Parent < 0 {
				all = append(all, "")
			} else {
				all = append(all, fmt.Sprint(all[n.Parent], n.Decisions, n.Failure != nil))
			}
		}
		slices.Sort(all)
		return all
	}
	if one, several := paths(1), paths(3); len(one) < 1000 || !slices.Equal(one, several) {
		t.Errorf("one thread records %d nodes, and three record %d, or others", len(one), len(several))
	}
}

// Below 256 variables each choice scans the list. The tournament that replaces that must choose alike.
func TestALongDiveChoosesAsAScanWould(t *testing.T) {
	for rule, score := range map[VarRule]func(*IntVar) int{
		SmallestDomain: (*IntVar).Size, SmallestMin: (*IntVar).Min, LargestDomain: func(x *IntVar) int { return -x.Size() },
	} {
		rng, p := rand.New(rand.NewPCG(1, 1)), NewProblem("long")
		for i := range 500 {
			x := p.IntVar("", rng.IntN(4), 12+rng.IntN(4))
			for range min(i, 2) {
				mustPost(t, p, NotEqual(x, p.intVars[rng.IntN(i)]))
			}
		}
		o := Options{Branchings: []Branching{Assign(SelectVar(rule))}, OnEvent: func(e Event) error {
			var want *IntVar
			for _, x := range p.intVars {
				if e.Kind == Chose && x.Size() > 1 && (want == nil || score(x) < score(want)) {
					want = x
				}
			}
			if e.Variable != want {
				return fmt.Errorf("rule %d chose %v, not %v", rule, e.Variable, want)
			}
			return nil
		}}
		if s := mustSolve(t, p, o); s.Stats().Nodes < 400 {
			t.Errorf("rule %d: %+v", rule, s.Stats())
		}
	}
}

func TestTooFewValuesForAllDifferentFailAtOnce(t *testing.T) {
	p := NewProblem("pigeons")
	for range 15 {
		p.IntVar("", 1, 14)
	}
	mustPost(t, p, AllDifferent(p.intVars))
	if s := mustSolve(t, p, Options{Branchings: []Branching{freeSearch()}, MaxNodes: 10}); s.Status() != Infeasible {
		t.Errorf("the status is %v", s.Status())
	}
}

// drawRoute returns a tour through some or all nodes, and the sum of its arcs' prices.
func drawRoute(t *testing.T, rng *rand.Rand) (*Problem, Term) {
	const n = 7
	p := NewProblem("route")
	var next, prices []Term
	for range n {
		x, row := p.IntVar("", 1, n), make([]int, n)
		for i := range row {
			row[i] = rng.IntN(60) - 10
		}
		next, prices = append(next, x), append(prices, Lookup(row, x, DomainConsistency))
	}
	mustPost(t, p, []Constraint{Circuit(next), Subcircuit(next)}[rng.IntN(2)], LessEq(Element(prices, next[0]), Int(30)))
	return p, Sum(prices)
}

func TestCutsOfATourKeepItsOptimum(t *testing.T) {
	for seed := range uint64(*modelCount) {
		p, length := drawRoute(t, rand.New(rand.NewPCG(seed, 6)))
		o := Options{Goal: Minimize, Objective: length, Seed: seed}
		plain := mustSolve(t, p, o)
		o.Branchings = favouring("relaxation", freeSearch())
		if s := mustSolve(t, p, o); s.Status() != plain.Status() || s.Stats().Best != plain.Stats().Best {
			t.Errorf("seed %d: %v with %d, want %v with %d", seed, s.Status(), s.Stats().Best, plain.Status(), plain.Stats().Best)
		}
	}
}
