package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// cubesPerPart evens out the parts: each is many small subproblems from all over the tree.
const cubesPerPart = 16

// partition returns the subproblems of this search's part. They depend on the problem
// alone, so separate processes agree on them without talking.
func (w *walk) partition() [][]engine.Atom {
	cubes, parts := [][]engine.Atom{nil}, w.options.Parts
	if parts <= 1 {
		return cubes
	}
	vars := branchingVars(w.options.Branchings)
	if len(vars) == 0 {
		vars = branchingVars(w.completion)
	}
	e, propagate := w.splitter()
	var whole [][]engine.Atom // those that cannot be split
	for len(cubes) > 0 && len(cubes)+len(whole) < cubesPerPart*parts && w.err == nil {
		cube := cubes[0]
		cubes = cubes[1:]
		a, feasible := splitCube(e, propagate, cube, vars)
		if feasible && a == engine.True() {
			whole = append(whole, cube)
		} else if feasible {
			cubes = append(cubes, append(slices.Clip(cube), a), append(slices.Clip(cube), a.Not()))
		}
	}
	var own [][]engine.Atom
	for i, cube := range slices.Concat(whole, cubes) {
		if i%parts == w.options.Part {
			own = append(own, cube)
		}
	}
	return own
}

// splitter returns an engine to cut the problem on, and how to propagate there. What a
// propagator removes may depend on its past runs, so it takes fresh ones. The user's own
// cannot be copied: then the cuts go by the domains alone.
func (w *walk) splitter() (e *engine.Engine, propagate func() bool) {
	if w.program.UserCode {
		return w.engine, func() bool { return true }
	}
	program := w.clone()
	if program == nil {
		return w.engine, func() bool { return false }
	}
	e = program.Engine
	propagate = func() bool {
		ok := e.Propagate() && e.Spend(nodeWork)
		return w.survives(e.TakeAbort()) && ok
	}
	if !propagate() {
		return e, func() bool { return false }
	}
	return e, propagate
}

// splitCube returns an atom that halves the first open variable under some atoms, or True if there is none.
func splitCube(e *engine.Engine, propagate func() bool, cube []engine.Atom, vars []engine.Var) (a engine.Atom, feasible bool) {
	e.Push()
	defer e.Pop()
	for _, a := range cube {
		if !e.Assume(a, engine.Decision) {
			return a, false
		}
	}
	if !propagate() {
		return a, false
	}
	for _, x := range vars {
		if !e.Fixed(x) {
			return engine.Le(x, nthValue(e, x, (e.Size(x)-1)/2)), true
		}
	}
	return engine.True(), true
}

// branchingVars returns the variables that the branchings are sure to fix. Splitting
// on another would count a leaf once in each half.
func branchingVars(branchings []Branching) []engine.Var {
	var vars []engine.Var
	for _, b := range branchings {
		if b.Kind != Split {
			vars = slices.Concat(vars, b.Vars.Vars, b.Vars.Afterwards)
		} else if b.Threshold <= 1 {
			vars = append(vars, b.Vars.Vars...)
		}
	}
	return vars
}
