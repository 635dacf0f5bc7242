package local

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// sketch builds a task with the language's default effort.
type sketch struct {
	Task
	vars []*model.Var
}

func newSketch() *sketch {
	return &sketch{Task: Task{Tries: 20, MovesPerTry: 5000, Floor: -unbeaten}}
}

func (k *sketch) newVar(domain ...model.Range) model.Term {
	x := &model.Var{Name: fmt.Sprint("v", len(k.vars)), Index: len(k.vars), Domain: domain}
	k.vars, k.Domains = append(k.vars, x), append(k.Domains, domain)
	return x
}

func (k *sketch) newVars(n, lo, hi int) []model.Term {
	terms := make([]model.Term, n)
	for i := range terms {
		terms[i] = k.newVar(model.Range{Lo: lo, Hi: hi})
	}
	return terms
}

func (k *sketch) post(c model.Constraint) { k.Constraints = append(k.Constraints, c) }

func (k *sketch) postBuilt(c model.Constraint, err error) {
	if err != nil {
		panic(err)
	}
	k.post(c)
}

func (k *sketch) compare(left model.Term, op model.Comparator, right model.Term) {
	k.post(&model.Comparison{Op: op, Left: left, Right: right})
}

func plus(t model.Term, c int) model.Term {
	return &model.Operation{Op: model.Add, Left: t, Right: model.Const(c)}
}

func (k *sketch) violatedBy(values []int) (count int) {
	for _, c := range k.Constraints {
		if !c.Holds(&model.Assignment{Values: values}) {
			count++
		}
	}
	return count
}

// run searches, and checks what is reported against the meaning of the constraints.
func (k *sketch) run(t testing.TB) Progress {
	t.Helper()
	values, progress, err := Run(k.Task)
	if err != nil {
		t.Fatal(err)
	}
	for x, v := range values {
		if !domain(k.Domains[x]).contains(v) {
			t.Fatalf("v%d = %d is outside %v", x, v, k.Domains[x])
		}
	}
	if violated := k.violatedBy(values); violated != progress.Violated {
		t.Fatalf("%v violates %d constraints, not %d", values, violated, progress.Violated)
	}
	if k.Objective != nil && progress.Solutions > 0 {
		if v, _ := k.Objective.Value(&model.Assignment{Values: values}); v != progress.Objective {
			t.Fatalf("the objective is %d, not %d", v, progress.Objective)
		}
	}
	return progress
}

func queens(n int, pairwise bool) *sketch {
	k := newSketch()
	q := k.newVars(n, 1, n)
	for slope := -1; slope <= 1; slope++ {
		line := make([]model.Term, n)
		for i := range q {
			line[i] = plus(q[i], slope*i)
			for j := 0; pairwise && j < i; j++ {
				k.compare(line[i], model.NotEqual, line[j])
			}
		}
		if !pairwise {
			k.post(&model.AllDifferent{Terms: line})
		}
	}
	return k
}

func magicSquare(n int) *sketch {
	k := newSketch()
	x := k.newVars(n*n, 1, n*n)
	k.post(global.AllDifferentBounds(x))
	line := func(first, step int) {
		total := &model.Scalar{}
		for i := range n {
			total.Terms = append(total.Terms, x[first+i*step])
		}
		k.compare(total, model.Equal, model.Const(n*(n*n+1)/2))
	}
	for i := range n {
		line(i*n, 1)
		line(i, n)
	}
	line(0, n+1)
	line(n-1, n-1)
	return k
}

func sendMoreMoney() *sketch {
	k := newSketch()
	x := append(k.newVars(2, 1, 9), k.newVars(6, 0, 9)...) // S M E N D O R Y
	k.post(&model.AllDifferent{Terms: x})
	k.compare(&model.Scalar{Coeffs: []int{1000, -9000, 91, -90, 1, -900, 10, -1}, Terms: x}, model.Equal, model.Const(0))
	return k
}

func colouring(nodes, edges, colours int) *sketch {
	k, rng := newSketch(), rand.New(rand.NewPCG(1, 1))
	x := k.newVars(nodes, 1, colours)
	for len(k.Constraints) < edges {
		if i, j := rng.IntN(nodes), rng.IntN(nodes); i%colours != j%colours {
			k.compare(x[i], model.NotEqual, x[j])
		}
	}
	return k
}

func wideChain(n int) *sketch {
	k := newSketch()
	x := k.newVars(n, -1e9, 1e9)
	for i := 1; i < n; i++ {
		k.compare(plus(x[i-1], 1000), model.Less, x[i])
	}
	k.compare(&model.Scalar{Coeffs: []int{3, 7}, Terms: x[:2]}, model.Equal, model.Const(123456789))
	return k
}

func draw(rng *rand.Rand, n, lo, hi int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = lo + rng.IntN(hi-lo+1)
	}
	return values
}

func globals() map[string]*sketch {
	all, rng := map[string]*sketch{}, rand.New(rand.NewPCG(2, 2))
	add := func(name string, build func(k *sketch)) {
		all[name] = newSketch()
		build(all[name])
	}
	sizes := draw(rng, 20, 2, 6)
	lengths := model.Consts(sizes)
	add("circuit", func(k *sketch) { k.post(global.Circuit(k.newVars(30, 1, 30), 1)) })
	add("inverse", func(k *sketch) { k.postBuilt(global.Inverse(k.newVars(15, 1, 15), k.newVars(15, 1, 15))) })
	add("disjunctive", func(k *sketch) { k.postBuilt(global.Disjunctive(k.newVars(20, 0, 90), lengths)) })
	add("cumulative", func(k *sketch) {
		k.postBuilt(global.Cumulative(k.newVars(20, 0, 40), lengths, lengths, model.Const(10)))
	})
	add("diffn", func(k *sketch) {
		k.postBuilt(global.DiffN(k.newVars(20, 0, 20), k.newVars(20, 0, 20), lengths, lengths))
	})
	add("binPacking", func(k *sketch) { k.postBuilt(global.BinPacking(k.newVars(20, 1, 8), sizes, k.newVars(8, 0, 12), 1)) })
	add("globalCardinality", func(k *sketch) {
		k.postBuilt(global.GlobalCardinality(k.newVars(30, 1, 9), []int{1, 2, 3}, model.Consts([]int{10, 10, 10})))
	})
	add("regular", func(k *sketch) {
		k.postBuilt(global.Regular(k.newVars(30, 1, 3), [][]int{{2, 0, 0}, {0, 3, 0}, {0, 0, 1}}, 1, []int{1}))
	})
	return all
}

func TestFindsSolutions(t *testing.T) {
	all := globals()
	all["queens"], all["queens by pairs"] = queens(200, false), queens(50, true)
	all["magic square"], all["send more money"] = magicSquare(5), sendMoreMoney()
	all["colouring"], all["wide domains"] = colouring(300, 650, 3), wideChain(20)
	for name, k := range all {
		if p := k.run(t); p.Violated != 0 || p.Solutions != 1 {
			t.Errorf("%s: %+v", name, p)
		} else {
			t.Logf("%s: %+v", name, p)
		}
	}
}

func TestRandomModelsReachTheBestAssignment(t *testing.T) {
	for seed := range uint64(400) {
		k, rng := newSketch(), rand.New(rand.NewPCG(seed, 3))
		k.Seed, k.Tries, k.MovesPerTry = seed, 10, 60
		var x []model.Term
		for range 3 {
			x = append(x, k.newVar(harness.RandomDomain(rng, model.Range{Lo: -2, Hi: 3})...))
		}
		for range 1 + rng.IntN(3) {
			k.post(harness.RandomConstraint(rng, x, rng.IntN(3)))
		}
		k.Objective = &model.Scalar{Coeffs: draw(rng, 3, -3, 3), Terms: x}
		least := unbeaten
		for _, values := range harness.Solutions(k.vars, model.And(k.Constraints...)) {
			v, _ := k.Objective.Value(&model.Assignment{Values: values})
			least = min(least, v)
		}
		if p := k.run(t); p.Objective != least {
			t.Errorf("seed %d: reached %+v, but the optimum is %d", seed, p, least)
		}
	}
}

func TestDefinedVariablesFollow(t *testing.T) {
	k, rng := newSketch(), rand.New(rand.NewPCG(4, 4))
	taken, totals := k.newVars(25, 0, 1), k.newVars(2, -1e9, 1e9)
	weights, profits := draw(rng, 25, 10, 60), draw(rng, 25, 1000, 9000)
	k.compare(totals[1], model.Equal, &model.Operation{Op: model.Sub, Left: model.Const(0), Right: totals[0]})
	k.compare(&model.Scalar{Coeffs: profits, Terms: taken}, model.Equal, totals[0])
	k.compare(&model.Scalar{Coeffs: weights, Terms: taken}, model.LessEq, model.Const(300))
	k.Objective, k.Tries = totals[1], 2
	k.Observe = func(e Event, _ Progress) {
		if e.Kind == Flipped && e.Var >= len(taken) {
			t.Fatalf("v%d was searched", e.Var)
		}
	}
	best := make([]int, 301) // by weight
	for i, weight := range weights {
		for room := 300; room >= weight; room-- {
			best[room] = max(best[room], best[room-weight]+profits[i])
		}
	}
	if p := k.run(t); p.Objective != -best[300] {
		t.Errorf("reached %+v, but the optimum is %d", p, -best[300])
	}
}

func TestInfeasibleProblemGivesFewestViolations(t *testing.T) {
	k := newSketch()
	x := k.newVars(6, 1, 4)
	for i := range x {
		for j := range i {
			k.compare(x[i], model.NotEqual, x[j])
		}
	}
	k.Tries, k.MovesPerTry = 3, 100
	if p := k.run(t); p != (Progress{Tries: 3, Moves: 300, Violated: 2, Assessed: true, Work: p.Work}) || p.Work == 0 {
		t.Errorf("got %+v", p)
	}
}

func TestSeedAndStart(t *testing.T) {
	k := queens(30, false)
	first, _, _ := Run(k.Task)
	if again, _, _ := Run(k.Task); !slices.Equal(first, again) {
		t.Errorf("one seed gave %v and %v", first, again)
	}
	k.Seed++
	if other, _, _ := Run(k.Task); slices.Equal(first, other) {
		t.Errorf("two seeds gave %v", first)
	}
	k.Start = first
	if kept, p, _ := Run(k.Task); !slices.Equal(first, kept) || p.Moves != 0 {
		t.Errorf("from a solution: %v after %d moves", kept, p.Moves)
	}
}

func TestErrorsStopTheSearch(t *testing.T) {
	stop := errors.New("stop")
	k := queens(3, true)
	k.Poll = func(p Progress) error {
		if p.Moves == 7 {
			return stop
		}
		return nil
	}
	if values, p, err := Run(k.Task); !errors.Is(err, stop) || p.Moves != 7 || k.violatedBy(values) != p.Violated {
		t.Errorf("got %v, %+v, %v", values, p, err)
	}
	k = newSketch()
	x := k.newVars(1, 1, 3)
	k.post(&model.Global{Written: model.Call("broken", x[0]), Terms: x, UserTest: func([]int) (bool, error) { return false, stop }})
	if _, _, err := Run(k.Task); !errors.Is(err, stop) {
		t.Errorf("got %v from a predicate that fails", err)
	}
}

func BenchmarkThousandQueens(b *testing.B) {
	for _, pairwise := range []bool{false, true} {
		b.Run(fmt.Sprint("pairwise=", pairwise), func(b *testing.B) {
			k := queens(1000, pairwise)
			for b.Loop() {
				k.Seed++
				if _, p, err := Run(k.Task); err != nil || p.Violated != 0 {
					b.Fatal(p, err)
				}
			}
		})
	}
}
