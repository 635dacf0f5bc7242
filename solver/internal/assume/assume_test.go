package assume_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// A rule is an assumption with its meaning.
type rule struct {
	atom  engine.Atom
	holds func(value func(engine.Var) int) bool
}

const varCount, top = 5, 2

func randomAtom(random *rand.Rand, vars []engine.Var) engine.Atom {
	relations := []func(engine.Var, int) engine.Atom{engine.Ge, engine.Le, engine.Eq, engine.Ne}
	return relations[random.IntN(4)](vars[random.IntN(len(vars))], random.IntN(top+1))
}

func randomRule(random *rand.Rand, e *engine.Engine, vars []engine.Var) rule {
	id := []engine.PropID{engine.PropID(e.PropagatorCount())}
	a, b := randomAtom(random, vars), randomAtom(random, vars)
	switch random.IntN(8) {
	case 0:
		return rule{a, func(value func(engine.Var) int) bool { return a.Accepts(value(a.Var())) }}
	case 1, 2:
		e.PostClause(a, b)
		return rule{e.NewSelector(id), func(value func(engine.Var) int) bool {
			return a.Accepts(value(a.Var())) || b.Accepts(value(b.Var()))
		}}
	default:
		order := random.Perm(len(vars))
		x, y := vars[order[0]], vars[order[1]]
		e.PostNotEqual(x, y, 0)
		return rule{e.NewSelector(id), func(value func(engine.Var) int) bool { return value(x) != value(y) }}
	}
}

func allHold(rules []rule, value func(engine.Var) int) bool {
	return !slices.ContainsFunc(rules, func(r rule) bool { return !r.holds(value) })
}

func satisfiable(rules []rule, vars []engine.Var, values []int) bool {
	if len(values) == len(vars) {
		return allHold(rules, func(x engine.Var) int { return values[slices.Index(vars, x)] })
	}
	for v := range top + 1 {
		if satisfiable(rules, vars, append(values, v)) {
			return true
		}
	}
	return false
}

func TestAnswersAndCoresAgreeWithEnumeration(t *testing.T) {
	answers := map[assume.Status]int{}
	for seed := range uint64(100) {
		random, e := rand.New(rand.NewPCG(seed, 0)), engine.New()
		var vars []engine.Var
		for range varCount {
			vars = append(vars, e.NewVar(0, top))
		}
		var rules []rule
		for range 25 {
			rules = append(rules, randomRule(random, e, vars))
		}
		s := assume.New(e)
		for range 20 {
			random.Shuffle(len(rules), func(i, j int) { rules[i], rules[j] = rules[j], rules[i] })
			asked, q := rules[:random.IntN(len(rules))], assume.Question{Vars: vars}
			for _, r := range asked {
				q.Assumptions = append(q.Assumptions, r.atom)
			}
			status, err := s.Solve(q)
			answers[status]++
			var core []rule
			for _, i := range s.Core() {
				core = append(core, asked[i])
			}
			switch {
			case err != nil || status == assume.Unknown:
				t.Fatalf("seed %d: no answer: %v", seed, err)
			case status == assume.Solved && !allHold(asked, s.Value):
				t.Fatalf("seed %d: the solution breaks an assumption", seed)
			case status == assume.Refuted && satisfiable(core, vars, nil):
				t.Fatalf("seed %d: the core %v has a solution", seed, s.Core())
			}
		}
	}
	if answers[assume.Solved] < 100 || answers[assume.Refuted] < 100 {
		t.Errorf("the questions are one-sided: %v", answers)
	}
}

func pigeons(n int) (*engine.Engine, []engine.Var) {
	e := engine.New()
	var vars []engine.Var
	for range n {
		vars = append(vars, e.NewVar(1, n-1))
	}
	e.PostAllDifferent(vars)
	return e, vars
}

func TestBudgetAndPollStopIt(t *testing.T) {
	e, vars := pigeons(14)
	s := assume.New(e)
	if status, err := s.Solve(assume.Question{Vars: vars, Conflicts: 10}); status != assume.Unknown || err != nil {
		t.Errorf("with a budget: %v, %v", status, err)
	}
	stop := errors.New("stop")
	e.Poll = func() error { return stop }
	if _, err := s.Solve(assume.Question{Vars: vars}); !errors.Is(err, stop) {
		t.Errorf("with a poll: %v", err)
	}
	s.Close()
	if e.Level() != 0 || e.Learning() {
		t.Error("Close left the engine in the search")
	}
}

func TestNoSolutionAtAllGivesAnEmptyCore(t *testing.T) {
	e, vars := pigeons(5)
	free := e.NewVar(0, 1)
	s := assume.New(e)
	for range 2 {
		status, _ := s.Solve(assume.Question{Vars: vars, Assumptions: []engine.Atom{engine.Ge(free, 1)}})
		if status != assume.Refuted || len(s.Core()) > 0 {
			t.Errorf("got %v with the core %v", status, s.Core())
		}
	}
}
