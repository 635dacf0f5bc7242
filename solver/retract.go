package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Retract removes a posted constraint, and gives back the values that went because of it.
// The problem first leaves a solution or a paused search. Its worlds and direct changes
// stay, and it is propagated again wherever it had been.
func (p *Problem) Retract(ctx context.Context, c Constraint) error {
	switch {
	case p.busy():
		return errBusy
	case len(p.posts(c)) == 0:
		return ErrNotPosted
	}
	if p.paused != nil {
		p.paused.Stop()
	}
	if err := p.leaveSolution(); err != nil {
		return err
	}
	before := p.snapshot()
	for _, post := range p.posts(c) {
		p.program.Retract(post)
	}
	p.version++
	posts := p.program.Posts
	err := p.redoEdits(ctx, before, posts, true)
	if errors.Is(err, ErrContradiction) {
		// A propagation that used to fail has now taken a value that a later change needs.
		err = p.redoEdits(ctx, before, posts, false)
	}
	if err != nil {
		before.restore()
	}
	return err
}

// redoEdits builds the problem again from other posts, and repeats the user's edits at
// the point where each was made.
func (p *Problem) redoEdits(ctx context.Context, before *Snapshot, posts []compile.Post, propagating bool) error {
	e := p.program.Engine
	p.rebuild(nil, nil)
	e.SetRecording(before.log.Recording())
	for world, edits := range p.editsByWorld(before.log.Level()) {
		if world > 0 {
			e.Push()
		}
		e.ReplayUndoers(before.log)
		for _, d := range edits {
			p.program.Extend(before.vars[:d.vars], posts[:d.posts])
			if p.redoSwitch(d); !d.narrow(p.program) {
				return ErrContradiction
			}
			if d.kind == propagated && propagating {
				if err := p.propagateQuietly(ctx); err != nil {
					return err
				}
			}
		}
	}
	p.program.Extend(before.vars, posts)
	p.operationStart = e.TrailLength()
	return nil
}

// propagateQuietly propagates with no trace. A contradiction changes nothing, and is no error.
func (p *Problem) propagateQuietly(ctx context.Context) error {
	e := p.program.Engine
	defer p.pollContext(ctx)()
	if e.Push(); e.Propagate() {
		e.Commit()
		return nil
	}
	e.Pop()
	return e.TakeAbort()
}

// Posted returns c if it is posted, and otherwise the last posted constraint that is
// written like it, on the same variables.
func (p *Problem) Posted(c Constraint) (Constraint, error) {
	if len(p.posts(c)) > 0 {
		return c, nil
	}
	for i, post := range slices.Backward(p.posted) {
		if !p.program.Posts[i].Retracted && c.node != nil && writtenAlike(post.node, c.node) {
			return p.constraintOf(post.node), nil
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
