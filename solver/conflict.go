package solver

import (
	"context"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Conflict returns posted constraints that cannot hold together, though they can without
// any one of them. It returns none if the problem has a solution.
//
// Conflict and Repair reason on the declared domains and the direct changes, ignore
// passive constraints and the decisions of a search, and leave the problem as it is.
func (p *Problem) Conflict(ctx context.Context) ([]Constraint, error) {
	return p.diagnose(ctx, (*diagnosis).conflict)
}

// Repair returns as few posted constraints as possible without which the problem has a solution.
func (p *Problem) Repair(ctx context.Context) ([]Constraint, error) {
	return p.diagnose(ctx, (*diagnosis).repair)
}

// A diagnosis experiments on a copy of a problem.
type diagnosis struct {
	*Problem
	statement statement
	suspects  []Constraint // of the original problem
	effort    effort       // what it does not refute counts as feasible
}

type effort uint8

const (
	fullSearch effort = iota
	shortSearch
	propagationOnly
)

func (p *Problem) diagnose(ctx context.Context, find func(*diagnosis, context.Context) ([]Constraint, error)) ([]Constraint, error) {
	if p.busy() {
		return nil, errBusy
	}
	s := p.statement()
	return find(&diagnosis{statement: s, suspects: s.hard}, ctx)
}

// startAfresh makes a copy with the given constraints and the direct changes only.
func (d *diagnosis) startAfresh(constraints []Constraint) {
	d.Problem = d.statement.problem(constraints)
}

// solve looks for a solution. Plain search is the faster on some problems and learning on
// others, by far, so they take turns, with more backtracks each time.
func (d *diagnosis) solve(ctx context.Context) (*Search, error) {
	weighted := SelectVarAmong(DomainOverWeight, d.intVars[:len(d.statement.intVars)])
	plain := []Branching{Split(weighted, SelectValue(MiddleValue), 100), AssignOrForbid(weighted, SelectValue(SmallestValue))}
	free := []Branching{FreeSearch(SelectVar(InputOrder))}
	for budget := int64(200); ; budget *= 3 {
		const cheaper = 10 // a backtrack without learning
		for _, options := range []Options{{Branchings: plain, MaxBacktracks: cheaper * budget}, {Branchings: free, MaxBacktracks: budget}} {
			if s, err := d.Solve(ctx, options); err != nil || s.Status() != Unknown || d.effort == shortSearch {
				return s, err
			}
		}
	}
}

// feasible reports whether some of the suspects have a solution together.
func (d *diagnosis) feasible(ctx context.Context, constraints []Constraint) (bool, error) {
	if err := context.Cause(ctx); err != nil {
		return false, err
	}
	e := d.program.Engine
	e.Push()
	defer e.PopTo(0)
	wanted := make([]bool, len(d.program.Posts))
	for _, c := range constraints {
		wanted[d.posts(d.constraintOf(c.node))[0]] = true
	}
	for post, on := range wanted {
		d.program.SetPassive(post, !on && post >= len(d.statement.leftovers))
	}
	if d.effort == propagationOnly {
		defer d.pollContext(ctx)()
		d.truthTables.wake(e)
		ok := e.Propagate()
		return ok, e.TakeAbort()
	}
	d.fixUnused(constraints)
	s, err := d.solve(ctx)
	return err == nil && s.Status() != Infeasible, err
}

// fixUnused spares the search the variables that some constraints do not mention.
func (d *diagnosis) fixUnused(constraints []Constraint) {
	used := make([]bool, len(d.program.Vars))
	for _, c := range constraints {
		model.EachVar(c.node, func(x *model.Var) { used[x.Index] = true })
	}
	for _, c := range d.statement.leftovers {
		model.EachVar(c, func(x *model.Var) { used[x.Index] = true })
	}
	for _, x := range d.program.Vars {
		if e, id := d.program.Engine, d.program.Var(x); !used[x.Index] && x.Definition == nil {
			e.Fix(id, e.Min(id), engine.Default)
		}
	}
}

// refuted returns a part of the candidates that an effort shows to have no solution, or
// nothing if it finds none. Only a full search makes sure that the part is minimal.
func (d *diagnosis) refuted(ctx context.Context, candidates []Constraint, by effort) ([]Constraint, error) {
	d.effort = by
	defer func() { d.effort = fullSearch }()
	if ok, err := d.feasible(ctx, candidates); ok || err != nil {
		return nil, err
	}
	return d.quickXplain(ctx, nil, candidates, false)
}

func (d *diagnosis) conflict(ctx context.Context) ([]Constraint, error) {
	d.startAfresh(d.suspects)
	candidates, err := d.refuted(ctx, d.suspects, propagationOnly)
	if err != nil {
		return nil, err
	}
	if len(candidates) == 0 {
		candidates = d.suspects
	}
	return d.refuted(ctx, candidates, fullSearch)
}

// quickXplain returns a minimal part of the candidates that has no solution with the
// background, given that all of them have none (Junker, 2004). The background is worth
// testing alone only if it has grown.
func (d *diagnosis) quickXplain(ctx context.Context, background, candidates []Constraint, grown bool) ([]Constraint, error) {
	if grown {
		if ok, err := d.feasible(ctx, background); !ok || err != nil {
			return nil, err
		}
	}
	if len(candidates) <= 1 {
		return slices.Clone(candidates), nil
	}
	first, second := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	ofSecond, err := d.quickXplain(ctx, slices.Concat(background, first), second, true)
	if err != nil {
		return nil, err
	}
	ofFirst, err := d.quickXplain(ctx, slices.Concat(background, ofSecond), first, len(ofSecond) > 0)
	if err != nil {
		return nil, err
	}
	return slices.Concat(ofFirst, ofSecond), nil
}

// easyConflicts returns conflicts that are quick to find and share no constraint.
func (d *diagnosis) easyConflicts(ctx context.Context) (conflicts [][]Constraint, err error) {
	rest := slices.Clone(d.suspects)
	for _, by := range []effort{propagationOnly, shortSearch} {
		for {
			conflict, err := d.refuted(ctx, rest, by)
			if err != nil {
				return nil, err
			} else if len(conflict) == 0 {
				break
			}
			conflicts = append(conflicts, conflict)
			rest = slices.DeleteFunc(rest, func(c Constraint) bool { return slices.ContainsFunc(conflict, c.Same) })
		}
	}
	return conflicts, nil
}

// repair allows one more suspect to be dropped until there is a solution. A repair is
// usually small, and a tight limit propagates well.
func (d *diagnosis) repair(ctx context.Context) ([]Constraint, error) {
	d.startAfresh(d.suspects)
	conflicts, err := d.easyConflicts(ctx)
	if err != nil {
		return nil, err
	}
	if len(conflicts) == 0 {
		if ok, err := d.feasible(ctx, d.suspects); ok || err != nil {
			return nil, err
		}
	}
	dropped, limit, err := d.relax(conflicts)
	for size := max(1, len(conflicts)); err == nil && size <= len(d.suspects); size++ {
		var s *Search
		d.Push()
		if err = limit.Fix(size); err == nil {
			s, err = d.solve(ctx)
		}
		if err == nil && s.Status() == Solved {
			solution, _ := s.Best()
			return slices.DeleteFunc(d.suspects, func(c Constraint) bool { return solution.Value(dropped[c.node]) == 0 }), nil
		}
		d.program.Engine.PopTo(0)
	}
	return nil, err
}

// relax posts each suspect with a 0/1 variable that drops it, and a limit on their sum. Each
// conflict has a count of its own, of at least 1: search would take exponential time to add those up.
func (d *diagnosis) relax(conflicts [][]Constraint) (dropped map[model.Constraint]*IntVar, limit *IntVar, err error) {
	d.startAfresh(nil)
	dropped = map[model.Constraint]*IntVar{}
	var posts []Constraint
	var counts []*IntVar
	count := func(group []Constraint, least int) {
		var flags []*IntVar
		for _, c := range group {
			if dropped[c.node] == nil {
				dropped[c.node] = d.IntVar("", 0, 1)
				flags = append(flags, dropped[c.node])
				posts = append(posts, Implies(Equal(dropped[c.node], Int(0)), d.constraintOf(c.node)))
			}
		}
		counts = append(counts, d.IntervalVar("", least, len(flags)))
		posts = append(posts, Equal(Sum(flags), counts[len(counts)-1]))
	}
	for _, conflict := range conflicts {
		count(conflict, 1)
	}
	count(d.suspects, 0) // the others
	limit = d.IntervalVar("", 1, len(d.suspects))
	return dropped, limit, d.Post(append(posts, LessEq(Sum(counts), limit))...)
}
