package solver

import (
	"context"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// StepOn propagates one posted constraint, or one group, until it has no more to remove, and returns
// what it deduced. The others go on waiting. After an error the domains are as they were before the call.
func (p *Problem) StepOn(ctx context.Context, c Constraint) ([]Change, error) {
	if p.busy() {
		return nil, errBusy
	}
	var ids []engine.PropID
	posts := p.posts(c)
	if len(posts) == 0 {
		return nil, ErrNotPosted
	}
	for _, post := range posts {
		ids = append(ids, p.program.PropagatorsFor(post)...)
	}
	slices.Sort(ids)
	e := p.program.Engine
	defer e.SetRecording(e.SetRecording(true))
	defer p.pollContext(ctx)()
	p.truthTables.wake(e)
	start := e.TrailLength()
	e.Push()
	ok := e.PropagateOnly(slices.Compact(ids))
	err := e.TakeAbort()
	if err == nil && !ok {
		err = p.contradiction()
	}
	if err != nil {
		e.Pop()
		return nil, err
	}
	e.Commit()
	p.operationStart, p.propagatedPosts = start, len(p.posted)
	return p.changesFrom(start), nil
}

// Waiting is a posted constraint that has yet to propagate.
type Waiting struct {
	Constraint Constraint
	// Propagation is what [Problem.StepOn] would do with it now.
	Propagation
}

// Queue returns the first n constraints that wait to propagate, in the order in which they would,
// and how many wait in all. It changes nothing.
func (p *Problem) Queue(ctx context.Context, n int) (first []Waiting, total int, err error) {
	if p.busy() {
		return nil, 0, errBusy
	}
	e, n := p.program.Engine, max(n, 0)
	defer e.SetRecording(e.SetRecording(true))
	defer p.pollContext(ctx)()
	p.truthTables.wake(e)
	queued := e.Waiting()
	unheard := e.Unheard()
	e.PushIdle()
	defer e.Pop()
	seen := map[int]bool{-1: true}
	for i, id := range slices.Concat(unheard, queued) {
		post, isQueued := p.program.FirstUser(id), i >= len(unheard)
		if seen[post] || p.posted[post].Soft || !p.program.Active(post) {
			continue
		}
		var w Waiting
		if len(first) < n || !isQueued {
			w, err = p.tryAlone(post)
		}
		if err != nil {
			return nil, 0, err
		}
		// A constraint that bypasses the queue waits only if it has something to do.
		if isQueued || len(w.Changes) > 0 || w.Failure != nil {
			seen[post], total = true, total+1
			first = append(first, w)[:min(total, n)]
		}
	}
	return first, total, nil
}

// tryAlone propagates one post, and takes that back.
func (p *Problem) tryAlone(post int) (Waiting, error) {
	e := p.program.Engine
	w, start := Waiting{Constraint: p.constraintOf(p.posted[post].node)}, e.TrailLength()
	e.Push()
	defer e.Pop()
	if e.PropagateOnly(p.program.PropagatorsFor(post)) {
		w.Changes = p.changesFrom(start)
		return w, nil
	}
	refused, cause := e.Conflict()
	w.Failure = p.describeConflict(refused, cause.Prop)
	return w, e.TakeAbort()
}
