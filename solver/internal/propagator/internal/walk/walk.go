// Package walk tests one propagator on an engine of its own. It serves the tests of the propagators.
package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Walk checks a propagator against brute force along random changes and backtracks:
// how much it prunes, and each reason that it gives.
type Walk struct {
	*rand.Rand
	t      *testing.T
	Engine *engine.Engine
	Vars   []engine.Var
	holds  func(value func(engine.Var) int) bool

	solutions [][]int
}

// Promise returns what is wrong with a fixpoint, given the solutions that were left before it.
type Promise func(w *Walk, left [][]int) string

// Run builds a constraint from each of many seeds, and walks it with recording on or off.
func Run(t *testing.T, rounds int, keeps Promise, build func(w *Walk) engine.Propagator) {
	t.Helper()
	for seed := range uint64(rounds) {
		w := &Walk{Rand: rand.New(rand.NewPCG(seed, 1)), t: t, Engine: engine.New()}
		w.Engine.SetRecording(seed%2 == 0)
		p := build(w)
		w.eachAssignment(w.domains(), func(values []int) {
			if w.satisfies(values) {
				w.solutions = append(w.solutions, slices.Clone(values))
			}
		})
		w.Engine.Push()
		w.change()
		w.Engine.Post(p)
		w.run(keeps)
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// NewVars makes n variables, each with some of the given sorted values.
func (w *Walk) NewVars(n int, pool ...int) []engine.Var {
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
		vars[i] = w.Engine.NewVarIn(ranges)
	}
	w.Vars = append(w.Vars, vars...)
	return vars
}

// Pick returns n of the variables, some perhaps twice.
func (w *Walk) Pick(n int, vars []engine.Var) []engine.Var {
	picked := make([]engine.Var, n)
	for i := range picked {
		picked[i] = vars[w.IntN(len(vars))]
	}
	return picked
}

// Means gives the meaning of a constraint, as a test on the values of a list.
func (w *Walk) Means(scope []engine.Var, test func(values []int) bool) {
	values := make([]int, len(scope))
	w.holds = func(value func(engine.Var) int) bool {
		for i, x := range scope {
			values[i] = value(x)
		}
		return test(values)
	}
}

func (w *Walk) satisfies(values []int) bool {
	return w.holds(func(x engine.Var) int { return values[slices.Index(w.Vars, x)] })
}

func (w *Walk) domains() [][]int {
	domains := make([][]int, len(w.Vars))
	for i, x := range w.Vars {
		domains[i] = slices.Collect(w.Engine.Values(x))
	}
	return domains
}

func (w *Walk) eachAssignment(domains [][]int, visit func(values []int)) {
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

func (w *Walk) solutionsLeft() [][]int {
	return slices.DeleteFunc(slices.Clone(w.solutions), func(values []int) bool {
		for i, x := range w.Vars {
			if !w.Engine.Contains(x, values[i]) {
				return true
			}
		}
		return false
	})
}

// change narrows a random variable, if that is open.
func (w *Walk) change() {
	if len(w.Vars) == 0 {
		return
	}
	i := w.IntN(len(w.Vars))
	x, values := w.Vars[i], w.domains()[i]
	atom := []func(engine.Var, int) engine.Atom{engine.Eq, engine.Ne, engine.Ne, engine.Le, engine.Ge}[w.IntN(5)]
	if len(values) > 1 {
		w.Engine.Assume(atom(x, values[w.IntN(len(values))]), engine.Decision)
	}
}

func (w *Walk) run(keeps Promise) {
	for range 25 {
		left, start := w.solutionsLeft(), w.Engine.TrailLength()
		ok := w.Engine.Propagate()
		w.checkReasons(start, ok)
		if ok {
			w.checkFixpoint(left, keeps)
		} else if len(left) > 0 {
			w.t.Errorf("failed, though %v is a solution", left[0])
		}
		if !ok || w.IntN(5) == 0 {
			w.Engine.PopTo(w.IntN(w.Engine.Level()))
		}
		w.Engine.Push()
		for range 1 + w.IntN(2) {
			w.change()
		}
	}
}

func (w *Walk) checkFixpoint(left [][]int, keeps Promise) {
	if len(w.solutionsLeft()) != len(left) {
		w.t.Errorf("lost a solution on the way to %v", w.domains())
	}
	if len(left) == 0 && !slices.ContainsFunc(w.Vars, func(x engine.Var) bool { return !w.Engine.Fixed(x) }) {
		w.t.Errorf("accepted %v", w.domains())
	}
	if fault := keeps(w, left); fault != "" {
		w.t.Errorf("%s in %v", fault, w.domains())
	}
}

func (w *Walk) checkReasons(start int, ok bool) {
	e := w.Engine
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

func (w *Walk) checkReason(reason []engine.Atom, conclusion engine.Atom, position int) {
	for _, a := range reason {
		if !w.Engine.IsTrue(a) || w.Engine.Position(a) >= position {
			w.t.Errorf("%v was not true before %v", a, conclusion)
		}
	}
	for _, values := range w.solutions {
		denies := func(a engine.Atom) bool {
			if a.Var() == engine.Zero {
				return !a.Accepts(0)
			}
			return !a.Accepts(values[slices.Index(w.Vars, a.Var())])
		}
		if denies(conclusion) && !slices.ContainsFunc(reason, denies) {
			w.t.Errorf("%v does not imply %v: see %v", reason, conclusion, values)
			return
		}
	}
}

// OnlySoundness promises nothing of how much is pruned.
func OnlySoundness(*Walk, [][]int) string { return "" }

// DomainConsistency asks that each value be in a solution.
func DomainConsistency(w *Walk, left [][]int) string {
	for i, x := range w.Vars {
		for v := range w.Engine.Values(x) {
			if !slices.ContainsFunc(left, func(values []int) bool { return values[i] == v }) {
				return engine.Eq(x, v).String() + " has no support"
			}
		}
	}
	return ""
}

// BoundsConsistency asks that each bound be in a solution whose other values lie between their bounds.
func BoundsConsistency(w *Walk, _ [][]int) string {
	ranges := make([][]int, len(w.Vars))
	for i, x := range w.Vars {
		for v := w.Engine.Min(x); v <= w.Engine.Max(x); v++ {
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
	for i, x := range w.Vars {
		if !supported[[2]int{i, w.Engine.Min(x)}] || !supported[[2]int{i, w.Engine.Max(x)}] {
			return "a bound has no support"
		}
	}
	return ""
}
