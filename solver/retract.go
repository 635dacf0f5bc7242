package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Retract removes a posted constraint, and gives back the values that went because of it.
// The problem first leaves a solution or a paused search. Its worlds and direct changes
// stay, and it is propagated again wherever it had been.
func (p *Problem) Retract(ctx context.Context, c Constraint) error {
	return p.RetractAll(ctx, []Constraint{c})
}

// RetractAll is Retract for several constraints at the cost of one. After an error, none is retracted.
func (p *Problem) RetractAll(ctx context.Context, constraints []Constraint) error {
	if p.busy() {
		return errBusy
	}
	posts, err := p.postsOfAll(ctx, constraints)
	if err != nil || len(posts) == 0 {
		return err
	}
	return p.rework(func() error {
		for _, post := range posts {
			p.retract(post)
		}
		if !p.owesSomethingTo(posts[0]) {
			return nil
		}
		err := p.redoEdits(ctx, true)
		if errors.Is(err, ErrContradiction) {
			// A propagation that used to fail has now taken a value that a later change needs.
			err = p.redoEdits(ctx, false)
		}
		return err
	})
}

// postsOfAll returns the places where some constraints are posted, sorted.
func (p *Problem) postsOfAll(ctx context.Context, constraints []Constraint) ([]int, error) {
	var all []int
	for i, c := range constraints {
		if err := checkEvery(ctx, i); err != nil {
			return nil, err
		}
		posts := p.posts(c)
		if len(posts) == 0 {
			return nil, ErrNotPosted
		}
		all = append(all, posts...)
	}
	slices.Sort(all)
	return slices.Compact(all), nil
}

// Reset takes the problem back to what was stated: the declared domains, the direct changes
// and the posts. What propagations and searches did is dropped, even a solution that was
// committed. The worlds that Push opened stay.
func (p *Problem) Reset(ctx context.Context) error {
	if p.busy() {
		return errBusy
	}
	return p.rework(func() error {
		p.edits, p.propagatedPosts = p.edits.stated(), 0
		return p.redoEdits(ctx, false)
	})
}

// rework leaves any search, and makes a change that is taken back, with that, if it fails.
func (p *Problem) rework(change func() error) error {
	before := p.Snapshot()
	if p.paused != nil {
		p.paused.Stop()
	}
	err := p.leaveSolution()
	if err == nil {
		p.version++
		err = change()
	}
	if err != nil {
		return errors.Join(err, before.Restore())
	}
	return nil
}

// owesSomethingTo reports whether the domains might differ had the posts that were just
// retracted, from the given one on, never been made.
func (p *Problem) owesSomethingTo(first int) bool {
	e := p.program.Engine
	if first >= p.propagatedPosts {
		return false
	}
	if !e.Idle() { // they may have made a propagation fail
		return true
	}
	for i := range e.TrailLength() {
		if who := e.CauseAt(i).Prop; who >= 0 && e.IsPassive(who) || who == engine.Unrecorded || who == engine.Summary || who == engine.Hinted {
			return true
		}
	}
	return false
}

// redoEdits goes back to the declared domains, and repeats the user's edits, each in its
// world. A propagation is repeated with the posts that it had.
func (p *Problem) redoEdits(ctx context.Context, propagating bool) error {
	e := p.program.Engine
	worlds, undoers := p.editsByWorld(), e.Undoers()
	e.Rewind(engine.Log{}, 0, 0)
	vars, posts := slices.Clone(p.program.Vars), slices.Clone(p.program.Posts)
	if first := firstPropagation(worlds); first != nil && propagating {
		p.program.Truncate(first.vars, first.posts)
	}
	var err error
	for world, edits := range worlds {
		if world > 0 {
			e.Push()
		}
		for _, undo := range undoers[world] {
			e.OnBacktrack(undo)
		}
		for i := 0; i < len(edits) && err == nil; i++ {
			p.program.Extend(vars[:max(edits[i].vars, len(p.program.Vars))], posts[:edits[i].posts])
			err = errors.Join(checkEvery(ctx, i), p.redo(ctx, edits[i], propagating))
		}
	}
	p.program.Extend(vars, posts)
	p.operationStart = e.TrailLength()
	return err
}

func firstPropagation(worlds [][]*edit) *edit {
	for _, edits := range worlds {
		if i := slices.IndexFunc(edits, func(d *edit) bool { return d.kind == propagated }); i >= 0 {
			return edits[i]
		}
	}
	return nil
}

func (p *Problem) redo(ctx context.Context, d *edit, propagating bool) error {
	switch {
	case d.kind == switchedOff || d.kind == switchedOn:
		p.program.SetPassive(d.post, d.kind == switchedOff)
	case d.kind == propagated && propagating:
		return p.propagateQuietly(ctx)
	case !d.narrow(p.program):
		return ErrContradiction
	}
	return nil
}

// propagateQuietly propagates with no trace. A contradiction changes nothing, and is no error.
func (p *Problem) propagateQuietly(ctx context.Context) error {
	e := p.program.Engine
	defer p.pollContext(ctx)()
	e.Push()
	if e.Propagate() {
		e.Commit()
		return nil
	}
	e.Pop()
	return e.TakeAbort()
}

// Posted returns c if it is posted, and otherwise the last posted constraint that is
// written like it, on the same variables.
func (p *Problem) Posted(c Constraint) (Constraint, error) { return p.postedBut(c, nil) }

// PostedAll is Posted for each of a list. Two that are written alike give two posts, if there are.
func (p *Problem) PostedAll(ctx context.Context, constraints []Constraint) ([]Constraint, error) {
	all, taken := make([]Constraint, len(constraints)), map[model.Constraint]bool{}
	for i, c := range constraints {
		found, err := p.postedBut(c, taken)
		err = errors.Join(err, checkEvery(ctx, i))
		if err != nil {
			return nil, err
		}
		all[i], taken[found.node] = found, true
	}
	return all, nil
}

func (p *Problem) postedBut(c Constraint, taken map[model.Constraint]bool) (Constraint, error) {
	if len(p.posts(c)) > 0 {
		return c, nil
	}
	if c.node != nil {
		for _, i := range slices.Backward(p.postsShapedLike(c.node)) {
			if node := p.posted[i].node; p.stands(i) && !taken[node] && writtenAlike(node, c.node) {
				return p.constraintOf(node), nil
			}
		}
	}
	return c, fmt.Errorf("%w in %s: %s", ErrNotPosted, p.name, c)
}

func writtenAlike(a, b model.Node) bool {
	switch a.(type) {
	case *model.Var, *model.SetVar:
		return a == b
	}
	f, g := a.Form(), b.Form()
	return f.Kind == g.Kind && f.Name == g.Name && slices.EqualFunc(f.Args, g.Args, writtenAlike)
}
