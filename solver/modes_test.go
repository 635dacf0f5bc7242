package solver

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

var modelCount = flag.Int("models", 100, "number of random models on which all modes of search must agree")

// drawnModel is a random problem with its solutions by enumeration.
type drawnModel struct {
	problem   *Problem
	vars      []*IntVar
	objective Term
	solutions [][]int
	text      string
}

func drawModel(t *testing.T, rng *rand.Rand) drawnModel {
	m := drawnModel{problem: NewProblem("random")}
	var terms []model.Term
	for range 4 + rng.IntN(3) {
		declare := m.problem.IntVar
		if rng.IntN(3) == 0 {
			declare = m.problem.IntervalVar
		}
		x := declare("", -rng.IntN(2), 3)
		m.vars, terms = append(m.vars, x), append(terms, x.decl)
	}
	var all []model.Constraint
	for range 2 + rng.IntN(4) {
		c := harness.RandomConstraint(rng, terms, 1+rng.IntN(2))
		if rng.IntN(3) == 0 {
			c = drawGlobal(t, rng, terms)
		}
		if rng.IntN(2) == 0 {
			c = model.Or(c, harness.RandomConstraint(rng, terms, 0))
		}
		all = append(all, c)
		if err := m.problem.Post(m.problem.constraintOf(c)); err != nil {
			t.Fatal(err)
		}
	}
	m.objective = Scalar([]int{3, -2, 1}, m.vars[:3])
	m.solutions = harness.Solutions(m.problem.program.Vars, model.And(all...))
	m.text = model.Formatter{}.Format(model.And(all...))
	return m
}

func drawGlobal(t *testing.T, rng *rand.Rand, x []model.Term) model.Constraint {
	x = slices.Clone(x)
	rng.Shuffle(len(x), func(i, j int) { x[i], x[j] = x[j], x[i] })
	sizes := func() []model.Term { return model.Consts([]int{rng.IntN(3), 1, 1 + rng.IntN(2)}) }
	must := func(c model.Constraint, err error) model.Constraint {
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	switch rng.IntN(10) {
	case 0:
		return global.AllDifferentBounds(x[:4])
	case 1:
		return global.AllDifferentDomain(x[:3])
	case 2:
		return must(global.Cumulative(x[:3], sizes(), sizes(), x[3]))
	case 3:
		return must(global.Disjunctive(x[:3], sizes()))
	case 4:
		return global.Subcircuit(x[:4], 0)
	case 5:
		return global.Circuit(x[:3], 0)
	case 6:
		return global.LexLess(x[:2], x[2:4])
	case 7:
		return must(global.Regular(x[:4], [][]int{{1, 2, 0}, {2, 0, 1}}, 1, []int{1}))
	case 8:
		return must(global.GlobalCardinality(x[2:], []int{1, 2}, x[:2]))
	default:
		return must(global.DiffN(x[:2], x[2:4], sizes()[:2], sizes()[1:]))
	}
}

// halves is a branching written as a user would, with a world for each of its two branches.
type halves struct {
	x      *IntVar
	middle int
	upper  bool
}

func (h halves) Down() error {
	if h.upper {
		return h.x.SetMin(h.middle + 1)
	}
	return h.x.SetMax(h.middle)
}

func (h halves) Next() (Branch, error) {
	if h.upper {
		return nil, nil
	}
	return halves{h.x, h.middle, true}, nil
}

func (halves) Up() error    { return nil }
func (halves) TwoWay() bool { return false }

func (m drawnModel) modes(rng *rand.Rand) map[string]Options {
	own := Custom(func() (Branch, error) {
		for _, x := range m.vars {
			if x.Size() > 1 {
				return halves{x: x, middle: x.Min() + (x.Max()-x.Min())/2}, nil
			}
		}
		return nil, nil
	})
	rule, value := SelectVar(VarRule(rng.IntN(int(RandomVar)+1))), SelectValue(ValueRule(rng.IntN(int(FirstRangeEnd)+1)))
	drawn := []Branching{AssignOrForbid(rule.WithLastConflict(), value)}
	free := []Branching{FreeSearch(SelectVar(InputOrder), drawn...)}
	often := Restarts{Kind: LubyRestarts, Scale: 1}
	modes := map[string]Options{
		"plain":            {},
		"learning":         {Learning: true},
		"threads":          {Threads: 3},
		"learning threads": {Learning: true, Threads: 2, Branchings: drawn},
		"restarts":         {Branchings: drawn, Restarts: often, RestartAfterSolution: true},
		"split":            {Branchings: []Branching{Split(rule, value, 1).Reversed()}, Learning: true, Restarts: often},
		"own":              {Branchings: []Branching{own}},
		"own learning":     {Branchings: []Branching{own}, Learning: true},
		"free":             {Branchings: free, Restarts: often},
		"free threads":     {Branchings: free, Threads: 3, Restarts: often},
	}
	start := []Suggestion{{m.vars[rng.IntN(3)], rng.IntN(5)}, {m.vars[3], rng.IntN(4)}}
	modes["warm start"] = Options{WarmStart: start, Threads: 1 + rng.IntN(2), Learning: rng.IntN(2) == 0}
	for _, name := range helperNames {
		modes[name] = Options{Branchings: favouring(name, free[0]), Restarts: often, Threads: 1 + rng.IntN(4)/3}
	}
	return modes
}

func (m drawnModel) solve(t *testing.T, o Options, goal Goal) *Search {
	o.Goal, o.Objective = goal, m.objective
	o.OnSolution = func(s Solution, _ Stats) error {
		values := make([]int, len(m.problem.intVars))
		for i, x := range m.problem.intVars {
			values[i] = s.Value(x)
		}
		if _, found := slices.BinarySearchFunc(m.solutions, values, slices.Compare); !found {
			return fmt.Errorf("%v is no solution", values)
		}
		return nil
	}
	s, err := m.problem.Solve(t.Context(), o)
	if err != nil {
		t.Fatalf("%v\n%s", err, m.text)
	}
	return s
}

// best returns the optimum by enumeration, as the minimum of sign * objective.
func (m drawnModel) best(sign int) int {
	best := 1000
	for _, s := range m.solutions {
		best = min(best, sign*(3*s[0]-2*s[1]+s[2]))
	}
	return sign * best
}

func (m drawnModel) checkOptimum(t *testing.T, name string, o Options, goal Goal) {
	s, want := m.solve(t, o, goal), m.best(1-2*int(goal-Minimize))
	if len(m.solutions) == 0 && s.Status() == Infeasible {
		return
	}
	if s.Status() != Optimal || s.Stats().Best != want || s.Stats().Bound != want {
		t.Fatalf("%s: %v with %d, want %d\n%s", name, s.Status(), s.Stats().Best, want, m.text)
	}
}

func (m drawnModel) checkMode(t *testing.T, name string, o Options, goal Goal) {
	if got := m.solve(t, o, AllSolutions).Stats().Solutions; got != int64(len(m.solutions)) {
		t.Fatalf("%s: %d solutions, want %d\n%s", name, got, len(m.solutions), m.text)
	}
	m.checkOptimum(t, name, o, goal)
	first := m.solve(t, o, FirstSolution)
	if (first.Status() == Solved) != (len(m.solutions) > 0) {
		t.Fatalf("%s: %v, with %d solutions\n%s", name, first.Status(), len(m.solutions), m.text)
	}
	if solution, found := first.Best(); found {
		for _, x := range m.vars {
			if v, fixed := x.Value(); !fixed || v != solution.Value(x) {
				t.Fatalf("%s: the problem is not left at its solution: %v\n%s", name, x, m.text)
			}
		}
		if err := m.problem.Pop(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAllModesAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(*modelCount) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m, goal := drawModel(t, rng), Minimize+Goal(seed%2)
		for name, o := range m.modes(rng) {
			o.Seed, name = seed, fmt.Sprintf("seed %d, %s", seed, name)
			m.checkMode(t, name, o, goal)
			total := int64(0)
			for o.Part, o.Parts = 1, 3; o.Part <= o.Parts && seed%4 == 0; o.Part++ {
				if total += m.solve(t, o, AllSolutions).Stats().Solutions; o.Part == o.Parts && total != int64(len(m.solutions)) {
					t.Fatalf("%s: the parts have %d solutions, want %d\n%s", name, total, len(m.solutions), m.text)
				}
			}
			o.Parts, o.Neighbourhood = 0, asTerms(m.vars)
			m.checkOptimum(t, name+", neighbourhoods", o, goal)
		}
		m.checkOptimum(t, "no branching", Options{Branchings: []Branching{}}, goal)
		if m.problem.Depth() != 0 {
			t.Fatalf("seed %d leaves %d worlds open", seed, m.problem.Depth())
		}
	}
}
