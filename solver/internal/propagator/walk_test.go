package propagator

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// walk checks a propagator against brute force along random changes and backtracks:
// how much it prunes, and each reason that it gives.
type walk struct {
	*rand.Rand
	t     *testing.T
	e     *engine.Engine
	vars  []engine.Var
	holds func(value func(engine.Var) int) bool

	solutions [][]int
}

// promise returns what is wrong with a fixpoint, given the solutions that were left before it.
type promise func(w *walk, left [][]int) string

// runWalks builds a constraint from each of many seeds, and walks it with recording on or off.
func runWalks(t *testing.T, rounds int, keeps promise, build func(w *walk) engine.Propagator) {
	t.Helper()
	for seed := range uint64(rounds) {
		w := &walk{Rand: rand.New(rand.NewPCG(seed, 1)), t: t, e: engine.New()}
		w.e.SetRecording(seed%2 == 0)
		p := build(w)
		w.eachAssignment(w.domains(), func(values []int) {
			if w.satisfies(values) {
				w.solutions = append(w.solutions, slices.Clone(values))
			}
		})
		w.e.Push()
		w.change()
		w.e.Post(p)
		if w.run(keeps); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// newVars makes n variables, each with some of the given sorted values.
func (w *walk) newVars(n int, pool ...int) []engine.Var {
	vars := make([]engine.Var, n)
	for i := range vars {
		var ranges []engine.Range
		for len(ranges) == 0 {
			for _, v := range pool {
				if w.IntN(4) > 0 {
					ranges = append(ranges, engine.Range{Lo: v, Hi: v})
				}
			}
		}
		vars[i] = w.e.NewVarIn(ranges)
	}
	w.vars = append(w.vars, vars...)
	return vars
}

// pick returns n of the variables, some perhaps twice.
func (w *walk) pick(n int, vars []engine.Var) []engine.Var {
	picked := make([]engine.Var, n)
	for i := range picked {
		picked[i] = vars[w.IntN(len(vars))]
	}
	return picked
}

// means gives the meaning of a constraint, as a test on the values of a list.
func (w *walk) means(scope []engine.Var, test func(values []int) bool) {
	values := make([]int, len(scope))
	w.holds = func(value func(engine.Var) int) bool {
		for i, x := range scope {
			values[i] = value(x)
		}
		return test(values)
	}
}

func (w *walk) satisfies(values []int) bool {
	return w.holds(func(x engine.Var) int { return values[slices.Index(w.vars, x)] })
}

func (w *walk) domains() [][]int {
	domains := make([][]int, len(w.vars))
	for i, x := range w.vars {
		domains[i] = slices.Collect(w.e.Values(x))
	}
	return domains
}

func (w *walk) eachAssignment(domains [][]int, visit func(values []int)) {
	var extend func(values []int)
	extend = func(values []int) {
		if len(values) == len(domains) {
			visit(values)
			return
		}
		for _, v := range domains[len(values)] {
			extend(append(values, v))
		}
	}
	extend(make([]int, 0, len(domains)))
}

func (w *walk) solutionsLeft() [][]int {
	return slices.DeleteFunc(slices.Clone(w.solutions), func(values []int) bool {
		for i, x := range w.vars {
			if !w.e.Contains(x, values[i]) {
				return true
			}
		}
		return false
	})
}

// change narrows a random variable, if that is open.
func (w *walk) change() {
	if len(w.vars) == 0 {
		return
	}
	i := w.IntN(len(w.vars))
	x, values := w.vars[i], w.domains()[i]
	atom := []func(engine.Var, int) engine.Atom{engine.Eq, engine.Ne, engine.Ne, engine.Le, engine.Ge}[w.IntN(5)]
	if len(values) > 1 {
		w.e.Assume(atom(x, values[w.IntN(len(values))]), engine.Decision)
	}
}

func (w *walk) run(keeps promise) {
	for range 25 {
		left, start := w.solutionsLeft(), w.e.TrailLength()
		ok := w.e.Propagate()
		w.checkReasons(start, ok)
		if ok {
			w.checkFixpoint(left, keeps)
		} else if len(left) > 0 {
			w.t.Errorf("failed, though %v is a solution", left[0])
		}
		if !ok || w.IntN(5) == 0 {
			w.e.PopTo(w.IntN(w.e.Level()))
		}
		w.e.Push()
		for range 1 + w.IntN(2) {
			w.change()
		}
	}
}

func (w *walk) checkFixpoint(left [][]int, keeps promise) {
	if len(w.solutionsLeft()) != len(left) {
		w.t.Errorf("lost a solution on the way to %v", w.domains())
	}
	if len(left) == 0 && !slices.ContainsFunc(w.vars, func(x engine.Var) bool { return !w.e.Fixed(x) }) {
		w.t.Errorf("accepted %v", w.domains())
	}
	if fault := keeps(w, left); fault != "" {
		w.t.Errorf("%s in %v", fault, w.domains())
	}
}

func (w *walk) checkReasons(start int, ok bool) {
	e := w.e
	if !e.Recording() {
		return
	}
	for p := start; p < e.TrailLength(); p++ {
		if e.CauseAt(p).Prop >= 0 {
			w.checkReason(e.Explain(p, e.AtomAt(p)), e.AtomAt(p), p)
		}
	}
	if !ok {
		w.checkReason(e.ExplainConflict(), engine.False(), e.TrailLength())
	}
}

func (w *walk) checkReason(reason []engine.Atom, conclusion engine.Atom, position int) {
	for _, a := range reason {
		if !w.e.IsTrue(a) || w.e.Position(a) >= position {
			w.t.Errorf("%v was not true before %v", a, conclusion)
		}
	}
	for _, values := range w.solutions {
		denies := func(a engine.Atom) bool {
			if a.Var() == engine.Zero {
				return !a.Accepts(0)
			}
			return !a.Accepts(values[slices.Index(w.vars, a.Var())])
		}
		if denies(conclusion) && !slices.ContainsFunc(reason, denies) {
			w.t.Errorf("%v does not imply %v: see %v", reason, conclusion, values)
			return
		}
	}
}

func onlySoundness(*walk, [][]int) string { return "" }

func domainConsistency(w *walk, left [][]int) string {
	for i, x := range w.vars {
		for v := range w.e.Values(x) {
			if !slices.ContainsFunc(left, func(values []int) bool { return values[i] == v }) {
				return engine.Eq(x, v).String() + " has no support"
			}
		}
	}
	return ""
}

// boundsConsistency asks that each bound be in a solution whose other values lie between their bounds.
func boundsConsistency(w *walk, _ [][]int) string {
	ranges := make([][]int, len(w.vars))
	for i, x := range w.vars {
		for v := w.e.Min(x); v <= w.e.Max(x); v++ {
			ranges[i] = append(ranges[i], v)
		}
	}
	supported := map[[2]int]bool{}
	w.eachAssignment(ranges, func(values []int) {
		if w.satisfies(values) {
			for i, v := range values {
				supported[[2]int{i, v}] = true
			}
		}
	})
	for i, x := range w.vars {
		if !supported[[2]int{i, w.e.Min(x)}] || !supported[[2]int{i, w.e.Max(x)}] {
			return "a bound has no support"
		}
	}
	return ""
}
