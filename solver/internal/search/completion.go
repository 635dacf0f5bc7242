package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// completionOf returns branchings that fix every variable: the objective last, and at its best.
func completionOf(program *compile.Program, objective engine.Var) []Branching {
	var vars []engine.Var
	for _, x := range program.Vars {
		if v := program.Var(x); v != objective.Plain() && x.Definition == nil {
			vars = append(vars, v)
		}
	}
	middle := ValueChooser{Rule: MiddleValue}
	return []Branching{
		{Kind: Split, Vars: Selector{Rule: SmallestDomain, Vars: vars}, Value: middle},
		{Kind: Split, Vars: Selector{Vars: []engine.Var{objective.Plain()}}, Value: middle, Reversed: objective.Negated()},
	}
}

// aside returns a walk that starts at this node, and that nobody counts or watches.
func (w *walk) aside() *walk {
	return &walk{worker: w.worker, branchings: w.completion, path: w.path, bound: w.bound, node: -1, quiet: true}
}

// complete fixes the variables that the branchings left open, as well as it can for an
// optimiser, and reports whether that was possible.
func (w *walk) complete() bool {
	e, objective := w.engine, w.options.Objective
	if !slices.ContainsFunc(w.completion[0].Vars.Vars, func(x engine.Var) bool { return !e.Fixed(x) }) && e.Fixed(objective) {
		return true
	}
	inner, level := w.aside(), e.Level()
	e.Push()
	var best Solution
	for result := moved; result != exhausted && w.err == nil; {
		result = inner.depthFirst()
		switch {
		case result == atLeaf && w.options.Goal != Minimize:
			w.path = inner.path
			return true
		case result == atLeaf:
			best = append(best[:0], w.snapshot()...)
			inner.bound, inner.dead = e.Min(objective)-1, true
		}
	}
	e.PopTo(level)
	if best == nil {
		return false
	}
	e.Push()
	return w.impose(best)
}

// impose decides each open variable as in a solution.
func (w *walk) impose(s Solution) bool {
	for i, v := range s {
		a := engine.Eq(w.program.Var(w.program.Vars[i]), int(v))
		if !w.engine.IsTrue(a) && (!w.decide(a) || !w.propagateToTheEnd()) {
			return false
		}
	}
	return true
}

// propagateToTheEnd is for the values of a solution. That is quick, and a solution is worth
// having even after a limit has struck, so nothing interrupts it.
func (w *walk) propagateToTheEnd() bool {
	e := w.engine
	poll := e.Poll
	e.Poll = nil
	ok := e.Propagate()
	e.Poll = poll
	return w.survives(e.TakeAbort()) && ok
}
