package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Solution is a value for each variable that its problem had.
type Solution struct {
	// Number counts the solutions of a run from 1.
	Number int64
	// Objective is the objective's value, for an optimiser.
	Objective int

	problem *Problem
	vars    []*model.Var
	values  search.Solution
}

func (s *Search) newSolution(values search.Solution, stats Stats) Solution {
	return Solution{stats.Solutions, stats.Best, s.problem, s.problem.program.KeepVars(len(values)), values}
}

func (s *Search) noteSolution(values search.Solution, counts search.Stats) error {
	stats := s.publicStats(counts)
	solution := s.newSolution(values, stats)
	if keep := s.ran.KeepSolutions; keep > 0 {
		solution.values = slices.Clone(values)
		s.kept = append(s.kept[max(len(s.kept)+1-keep, 0):], solution)
	}
	if s.ran.OnSolution == nil {
		return nil
	}
	return s.ran.OnSolution(solution, stats)
}

// Solutions returns the solutions that the last run kept, oldest first. The caller must not change the slice.
func (s *Search) Solutions() []Solution { return s.kept }

// FirstSolutions returns up to a hundred of the last run's first solutions, if it had KeepTree.
func (s *Search) FirstSolutions() []Solution {
	if s.run == nil {
		return nil
	}
	var first []Solution
	for i, found := range s.run.First() {
		if len(found.Values) <= len(s.problem.program.Vars) {
			first = append(first, s.newSolution(found.Values, Stats{Solutions: int64(i + 1), Best: s.objectiveValue(found.Objective)}))
		}
	}
	return first
}

// Best returns an optimiser's best solution, or the one that a search stopped at.
// It needs no KeepSolutions.
func (s *Search) Best() (best Solution, found bool) {
	if s.run == nil || s.run.Last() == nil || len(s.run.Last()) > len(s.problem.program.Vars) {
		return best, false
	}
	return s.newSolution(slices.Clone(s.run.Last()), s.Stats()), true
}

// Has reports whether the solution has a value for x, which must be of its problem and no newer.
func (s Solution) Has(x *IntVar) bool {
	return x.decl.Index < len(s.vars) && s.vars[x.decl.Index] == x.decl
}

// HasSet is Has for a set variable.
func (s Solution) HasSet(set *SetVar) bool { return len(set.members) == 0 || s.Has(set.members[0]) }

// Value returns the value of x, or 0 if the solution has none.
func (s Solution) Value(x *IntVar) int {
	if !s.Has(x) {
		return 0
	}
	return int(s.values[x.decl.Index])
}

// SetValue returns the value of a set variable.
func (s Solution) SetValue(set *SetVar) []int { return set.where(s.Value) }

// Restore opens a world where the problem has this solution. That world replaces the one
// from an earlier Restore, or from a search that stopped at a solution.
func (s Solution) Restore(ctx context.Context) error {
	p := s.problem
	if p == nil || len(s.vars) > len(p.program.Vars) || !slices.Equal(s.vars, p.program.Vars[:len(s.vars)]) {
		return errors.New("this solution is about variables that no longer exist")
	}
	if p.paused != nil {
		p.paused.Stop()
	}
	if err := p.leaveSolution(); err != nil {
		return err
	}
	p.program.Engine.Push()
	if err := s.decide(ctx); err != nil {
		p.program.Engine.Pop()
		return err
	}
	p.showSolution()
	return nil
}

// explainedDecisions is a round figure: more than a reader would follow, and few enough to keep a large problem quick.
const explainedDecisions = 100

// decide gives the variables their values. It propagates before each of the first decisions,
// so that a value which follows from the others has that as its reason.
func (s Solution) decide(ctx context.Context) error {
	p, e := s.problem, s.problem.program.Engine
	decisions, propagated := 0, false
	for i, x := range s.vars {
		if x.Definition != nil {
			continue
		}
		id, value := p.program.Var(x), int(s.values[i])
		if !propagated && e.Recording() && decisions < explainedDecisions {
			if err := p.Propagate(ctx); err != nil {
				return err
			}
			propagated = true
		}
		if e.Fixed(id) && e.Min(id) == value {
			continue
		}
		if !e.Assume(engine.Eq(id, value), engine.Decision) {
			return p.contradiction()
		}
		decisions, propagated = decisions+1, false
	}
	return p.Propagate(ctx)
}
