package search

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/local"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// This file has the ways to a first solution: the user's warm start, and local search.

// withWarmStart returns the branchings, after one that tries the suggested values.
func withWarmStart(o *Options, varCount int) []Branching {
	if len(o.WarmStart) == 0 {
		return o.Branchings
	}
	atoms := o.WarmStart
	if o.Goal == All { // a branch on any other variable would count a solution once on each side
		counted := varSet(branchingVars(o.Branchings), varCount)
		atoms = slices.DeleteFunc(slices.Clone(atoms), func(a engine.Atom) bool { return !counted[a.Var().Index()] })
	}
	return slices.Concat([]Branching{{Kind: Suggested, Suggestions: atoms, Guide: isFree(o.Branchings)}}, o.Branchings)
}

// nextSuggestion returns the first suggested value that is still open, until there is a solution.
func (w *walk) nextSuggestion(b *Branching) (engine.Atom, bool) {
	for ; w.seen.Solutions == 0 && w.cursor < len(b.Suggestions); w.cursor++ {
		if a := b.Suggestions[w.cursor]; !w.engine.IsTrue(a) && !w.engine.IsFalse(a) {
			return w.engine.Canonical(a), true
		}
	}
	return engine.False(), false
}

// repairer looks for a first solution by local search. On sums its moves are those of
// feasibility jump (Luteberget and Sartor, 2023): the best value for one variable, under
// weights that grow on the violated constraints. It ignores the objective.
type repairer struct {
	lead *explorer
	name string
	task local.Task
	done int64
}

// stepsPerWork is a rough guess: local search counts smaller steps than the engine.
const stepsPerWork = 4

func startRepairer(t *team, name string) strategy {
	program := t.lead.program
	r := &repairer{lead: t.lead, name: name, task: local.TaskOf(program)}
	if !suitsRepair(r.task.Constraints) {
		return nil
	}
	r.task.Tries, r.task.MovesPerTry = 1, math.MaxInt
	for _, x := range program.Vars { // most sums are nearest to holding at the least values
		r.task.Start = append(r.task.Start, program.Engine.Min(program.Var(x)))
	}
	return incomplete{r}
}

// suitsRepair reports whether most constraints are comparisons, and none is a global one.
// Local search evaluates those afresh at each move, which is slow and tells it little.
func suitsRepair(constraints []model.Constraint) bool {
	comparisons := 0
	for _, c := range constraints {
		switch c.(type) {
		case *model.Global:
			return false
		case *model.Comparison, *model.AllDifferent:
			comparisons++
		}
	}
	return 2*comparisons >= len(constraints)
}

func (r *repairer) work() int64 { return r.done }

// find starts from the best assignment of the last turn. The weights start afresh, so each turn is longer.
func (r *repairer) find(work int64) {
	x := r.lead
	budget := stepsPerWork * (work + r.done/2 + compileWork*int64(len(r.task.Constraints)))
	r.task.Seed = x.random.Uint64()
	r.task.Poll = func(p local.Progress) error {
		x.survives(x.poll())
		if x.err != nil || p.Work > budget {
			return errStop
		}
		return nil
	}
	values, progress, _ := local.Run(r.task) // the error is that of Poll
	r.task.Start, r.done = values, r.done+progress.Work/stepsPerWork
	if progress.Solutions == 0 {
		return
	}
	solution, assignment := make(Solution, len(values)), &model.Assignment{Values: values}
	for i := range solution {
		v, _ := x.program.Vars[i].Value(assignment) // adopt refuses it if a term is undefined
		solution[i] = int32(v)
	}
	x.adopt(solution, r.name)
}
