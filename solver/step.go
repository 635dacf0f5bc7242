package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Step propagates up to the next posted constraint that prunes, and returns what that
// one deduced. At the fixpoint it returns nothing. After a [Contradiction] or any other
// error the domains are as they were before the call.
func (p *Problem) Step(ctx context.Context) ([]Change, error) {
	if p.busy() {
		return nil, errBusy
	}
	e := p.program.Engine
	defer e.SetRecording(e.SetRecording(true))
	start := e.TrailLength()
	turn := turn{problem: p, end: start}
	defer p.pollContext(ctx)()
	e.Poll = func() error {
		e.PollSoon()
		if turn.over() {
			return errTurnOver
		}
		return context.Cause(ctx)
	}
	p.truthTables.wake(e)
	e.PollSoon()
	e.Push()
	ok := e.Propagate()
	err := e.TakeAbort()
	if !ok && !turn.over() {
		if err == nil && !turn.endsBeforeConflict() {
			err = p.contradiction()
		}
		if err != nil {
			e.Pop()
			return nil, err
		}
	}
	turn.over()
	if ok && !turn.pruned { // the fixpoint, where nothing waits
		e.Commit()
	} else {
		e.PopKeeping(turn.end)
		p.dismiss(turn.post)
	}
	p.operationStart, p.propagatedPosts = start, len(p.posted)
	return p.changesFrom(start), nil
}

// dismiss takes a post that has had its turn out of the queue, unless it has more to remove.
// Only running it again can tell, which is not done with the user's code.
func (p *Problem) dismiss(post int) {
	if post < 0 || p.program.UserCode {
		return
	}
	e := p.program.Engine
	poll, start := e.Poll, e.TrailLength()
	e.Poll = func() error {
		if len(p.changesFrom(start)) > 0 {
			return errTurnOver
		}
		return nil
	}
	e.Push()
	if e.PropagateOnly(p.program.PropagatorsFor(post)) {
		e.Commit()
	} else {
		_ = e.TakeAbort() // a later step meets the same
		e.Pop()
	}
	e.Poll = poll
}

var errTurnOver = errors.New("another constraint has begun to prune")

// A turn is the changes that one constraint makes before another has its say.
type turn struct {
	problem *Problem
	pruned  bool // it has changed one of the user's variables
	post    int  // then, the constraint whose turn it is
	end     int  // on the trail
}

// over takes in the new changes, and reports whether one belongs to the next turn.
func (t *turn) over() bool {
	program := t.problem.program
	e := program.Engine
	for t.end = min(t.end, e.TrailLength()); t.end < e.TrailLength(); t.end++ {
		if t.problem.prunedAt(t.end) == nil {
			continue
		}
		who := e.CauseAt(t.end).Prop
		if t.pruned && program.FirstUser(who) != t.post {
			return true
		}
		t.pruned, t.post = true, program.FirstUser(who)
	}
	return false
}

// endsBeforeConflict reports whether the engine's contradiction is for a later step to find.
func (t *turn) endsBeforeConflict() bool {
	_, cause := t.problem.program.Engine.Conflict()
	return t.pruned && t.problem.program.FirstUser(cause.Prop) != t.post
}

// declaredAs returns the user's variable behind one of the engine, or nil for a helper variable.
func (p *Problem) declaredAs(id engine.Var) *model.Var {
	if x, ok := p.program.Origin(id).(*model.Var); ok && p.program.Var(x) == id {
		return x
	}
	return nil
}

// prunedAt returns the user's variable that a deduction on the trail is about, or nil
// if the user has nothing to see there.
func (p *Problem) prunedAt(position int) *model.Var {
	e := p.program.Engine
	a := e.AtomAt(position)
	x := p.declaredAs(a.Var())
	if x == nil || e.CauseAt(position).Prop == engine.Domain {
		return nil
	}
	if movesBound := e.CauseAt(position+1).Prop == engine.Domain; x.Interval && a.Relation() == engine.NotEqual && !movesBound {
		return nil
	}
	return x
}

// PreviousDomain returns the domain that x had before the last direct change, step,
// propagation or search. It is the current one if the problem is not explaining.
func (x *IntVar) PreviousDomain() []Range {
	e, id := x.state()
	if !e.Recording() {
		return x.Domain()
	}
	domain := publicRanges(e.DomainAt(id, x.problem.operationStart))
	if x.decl.Interval {
		return []Range{{domain[0].Lo, domain[len(domain)-1].Hi}}
	}
	return domain
}

// PreviousDomain returns the kernel and the envelope that s had at the moment of [IntVar.PreviousDomain].
func (s *SetVar) PreviousDomain() (kernel, envelope []int) {
	return s.where(func(x *IntVar) int { return x.PreviousDomain()[0].Lo }),
		s.where(func(x *IntVar) int { return x.PreviousDomain()[0].Hi })
}

// Move is what one [Search.Step] did.
type Move struct {
	// Backtracks counts the branches that it left first.
	Backtracks int
	// Decisions are those of the branch that it took, at Depth.
	Decisions []Constraint
	Depth     int
	// Propagation is what followed from them.
	Propagation
	// Failed says that the branch has no solution.
	Failed bool
	// Solution says that it took no branch, and stopped at a solution.
	Solution bool
}

// LastMove returns what the last Step did.
func (s *Search) LastMove() Move {
	move := s.move
	move.Solution = s.Paused() && s.Stats().Solutions > s.solutionsBefore
	return move
}

// watchMoves adds to a search's hooks what a pause and LastMove need.
func (s *Search) watchMoves(hooks *search.Hooks) {
	p, trace, propagated := s.problem, hooks.Trace, hooks.Propagated
	if hooks.Solution == nil { // without one, a search for all solutions only counts them
		hooks.Solution = s.noteSolution
	}
	hooks.Trace = func(event search.Event) error {
		if s.stepping {
			s.noteEvent(event)
		}
		if trace == nil {
			return nil
		}
		return trace(event)
	}
	hooks.Propagated = func(start int, ok bool) error {
		if s.stepping && s.move.Depth > 0 {
			s.move.Changes = p.changesFrom(start)
			if !ok {
				s.move.Failure = p.provenContradiction()
			}
		}
		if propagated == nil {
			return nil
		}
		return propagated(start, ok)
	}
}

func (s *Search) noteEvent(event search.Event) {
	switch event.Kind {
	case search.Backtracked:
		s.move = Move{Backtracks: s.move.Backtracks + 1}
		s.problem.operationStart = s.problem.program.Engine.TrailLength()
	case search.Branched:
		s.move = Move{Backtracks: s.move.Backtracks, Decisions: s.problem.describeAll(event.Atoms), Depth: event.Depth}
	case search.Failed:
		s.move.Failed = true
	}
}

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
