package solver

import (
	"context"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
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

// A diagnosis experiments on a problem, which is put back afterwards. A copy would not
// do, since a filter reads the variables of its own problem.
type diagnosis struct {
	*Problem
	before   *Snapshot
	suspects []Constraint // the active ones, each once
	changes  []*edit
}

func (p *Problem) diagnose(ctx context.Context, find func(*diagnosis, context.Context) ([]Constraint, error)) ([]Constraint, error) {
	if p.busy() {
		return nil, errBusy
	}
	d := &diagnosis{Problem: p, before: p.snapshot(), changes: slices.Concat(p.editsByWorld(p.depthOutsideSearch())...)}
	seen := map[model.Constraint]bool{}
	for i, post := range p.program.Posts {
		if p.program.Active(i) && !seen[post.Constraint] {
			seen[post.Constraint] = true
			d.suspects = append(d.suspects, p.constraintOf(post.Constraint))
		}
	}
	tracer, snapshot, contradiction := p.tracer, p.lastSnapshot, p.lastContradiction
	defer func() {
		d.before.restore()
		p.tracer, p.lastSnapshot, p.lastContradiction = tracer, snapshot, contradiction
	}()
	p.tracer, p.lastSnapshot, p.paused, p.solutionWorld = nil, nil, nil, 0
	return find(d, ctx)
}

// depthOutsideSearch returns the number of worlds below those of a solution or a paused search.
func (p *Problem) depthOutsideSearch() int {
	switch {
	case p.solutionWorld > 0:
		return p.solutionWorld - 1
	case p.paused != nil:
		return p.paused.run.Base()
	default:
		return p.Depth()
	}
}

// startAfresh leaves the problem with the given posts and the direct changes only.
func (d *diagnosis) startAfresh(posts []compile.Post) {
	d.rebuild(d.before.vars, posts)
	for _, change := range d.changes {
		change.narrow(d.program.Engine) // it held once, on smaller domains
	}
}

// solve runs the search that needs the least advice.
func (d *diagnosis) solve(ctx context.Context, options Options) (*Search, error) {
	options.Branchings = []Branching{FreeSearch(SelectVar(InputOrder))}
	return d.Solve(ctx, options)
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
		wanted[d.posts(c)[0]] = true
	}
	for post, on := range wanted {
		d.program.SetPassive(post, !on)
	}
	s, err := d.solve(ctx, Options{})
	d.solutionWorld = 0
	return s.Status() == Solved, err
}

func (d *diagnosis) conflict(ctx context.Context) ([]Constraint, error) {
	d.startAfresh(d.before.posts)
	if ok, err := d.feasible(ctx, d.suspects); ok || err != nil {
		return nil, err
	}
	return d.quickXplain(ctx, nil, d.suspects, false)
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
		return candidates, nil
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

// repair gives each suspect a 0/1 variable that drops it, and minimises their sum.
func (d *diagnosis) repair(ctx context.Context) ([]Constraint, error) {
	d.startAfresh(d.before.posts)
	if ok, err := d.feasible(ctx, d.suspects); ok || err != nil {
		return nil, err
	}
	d.startAfresh(nil)
	dropped := make([]*IntVar, len(d.suspects))
	for i, c := range d.suspects {
		dropped[i] = d.IntVar("", 0, 1)
		if err := d.Post(IfThen(Equal(dropped[i], Int(0)), c)); err != nil {
			return nil, err
		}
	}
	count := d.IntVar("", 1, len(dropped)) // none is too few, so one needs no proof
	if err := d.Post(Equal(Sum(dropped), count)); err != nil {
		return nil, err
	}
	s, err := d.solve(ctx, Options{Goal: Minimize, Objective: count})
	if err != nil {
		return nil, err
	}
	best, _ := s.Best()
	var repair []Constraint
	for i, c := range d.suspects {
		if best.Value(dropped[i]) == 1 {
			repair = append(repair, c)
		}
	}
	return repair, nil
}
