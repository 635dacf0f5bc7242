// Package assume is an incremental learning search under assumptions. It serves package solver.
//
// Each call asks whether the engine's constraints have a solution in which some atoms
// hold. If not, it gives a core: the part of those atoms that the proof used. Assumptions
// are decisions, so no nogood depends on them unsaid, and every call gains from the
// nogoods, activities and phases of those before (Eén and Sörensson, 2003).
package assume

import (
	"slices"
	"sort"

	"github.com/chocorepl/chocorepl/solver/internal/activity"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Status is the answer to a question.
type Status uint8

// The answers.
const (
	Unknown Status = iota // the budget ran out
	Solved
	Refuted
)

// Question is one call of the search.
type Question struct {
	Assumptions []engine.Atom
	// Vars are the variables to fix. Propagation must fix any other that matters.
	Vars []engine.Var
	// Conflicts is the budget. With 0 the search goes on until it knows.
	Conflicts int
	// PropagateOnly stops it before its first decision.
	PropagateOnly bool
}

// Stats counts what all the calls have done.
type Stats struct {
	Calls, Decisions, Conflicts int64
	// Work follows the time taken, and is the same on every machine.
	Work int64
}

// Search answers questions on one engine. Between two calls the engine stands at the
// search's root, where the caller may add variables, post propagators and narrow domains.
type Search struct {
	Stats
	// Order chooses the decisions. The caller may set phases, and keep variables out of it.
	Order *activity.Order

	engine       *engine.Engine
	root         int // its level; the assumptions share the next
	wasRecording bool
	failed       bool // there is no solution, whatever is assumed

	question  Question
	placed    []int // by assumption: the length of the trail after it was made true
	open      int   // question.Vars[:open] are fixed
	restarts  int
	hasFailed bool // this call has met a conflict
	core      []int
	values    []int32 // by variable index
}

// New opens a level of the engine, and takes the current domains as the root of a search.
// The engine's Poll is the way to stop it.
func New(e *engine.Engine) *Search {
	s := &Search{engine: e, Order: activity.New(e), wasRecording: e.SetRecording(true)}
	e.Push()
	s.root = e.Level()
	e.StartLearning()
	return s
}

// Close forgets what was learnt, and leaves the level that New opened.
func (s *Search) Close() {
	s.engine.PopTo(s.root - 1)
	s.engine.StopLearning()
	s.engine.SetRecording(s.wasRecording)
}

// Core returns, after Refuted, the indexes of assumptions that cannot hold together, in
// increasing order. It is empty if there is no solution at all, and need not be minimal.
func (s *Search) Core() []int { return s.core }

// Value returns the value of one of the question's variables in the last solution.
func (s *Search) Value(x engine.Var) int {
	if x.Negated() {
		return -int(s.values[x.Index()])
	}
	return int(s.values[x.Index()])
}

// Solve answers a question. The assumptions are propagated in order, so the core tends
// to be made of the first ones. After an error from Poll or a propagator, only Close may be called.
func (s *Search) Solve(q Question) (Status, error) {
	e := s.engine
	s.Calls++
	s.Order.Grow()
	s.question, s.core, s.restarts, s.hasFailed = q, nil, 0, false
	work := e.Work()
	status := s.search()
	s.backtrack(s.root)
	s.Work += e.Work() - work
	if err := e.TakeAbort(); err != nil {
		return Unknown, err
	}
	return status, nil
}

// restartScale is the number of conflicts in a unit of Luby's sequence. It is MiniSat's.
const restartScale = 100

// decisionWork is what a decision costs beside its propagators, in the units of Engine.Spend.
const decisionWork = 16

// search is the loop of conflict-driven learning. An abort shows as Unknown.
func (s *Search) search() Status {
	e, q := s.engine, &s.question
	start, nextRestart := s.Conflicts, s.Conflicts+restartScale
	for ok := true; ; {
		ok = ok && !s.failed && e.Propagate() && e.Spend(decisionWork)
		switch {
		case e.Aborted():
			return Unknown
		case !ok && e.Level() == s.root:
			s.failed = true
			return Refuted
		case !ok && e.Level() == s.root+1:
			return s.refute(e.ExplainConflict())
		case !ok:
			clause := s.analyze()
			if s.deniesAssumptions(clause.Clause) {
				return s.refute(opposites(clause.Clause))
			}
			s.backtrack(clause.Level)
			ok = e.AddNogood(clause.Clause, clause.Glue)
		case e.Level() == s.root:
			if !s.placeAssumptions() {
				return Refuted
			}
		case q.PropagateOnly || q.Conflicts > 0 && s.Conflicts-start >= int64(q.Conflicts):
			return Unknown
		case s.Conflicts >= nextRestart:
			s.restarts++
			nextRestart = s.Conflicts + int64(restartScale*activity.Luby(s.restarts+1))
			s.backtrack(s.root + 1)
		default:
			e.ReduceNogoods()
			decision, found := s.choose()
			if !found {
				s.keepSolution()
				return Solved
			}
			s.Decisions++
			e.Push()
			ok = e.Assume(decision, engine.Decision)
		}
	}
}

// So many assumptions are propagated one by one, and the rest in batches that double: each
// propagation may cross the whole problem.
const placedSingly = 256

// placeAssumptions makes them all true in one level, so that they add only 1 to the glue
// of a nogood, and a restart need not repeat them. It returns false with a core if they fail.
func (s *Search) placeAssumptions() bool {
	e := s.engine
	e.ExtendRoot()
	e.Push()
	s.placed = s.placed[:0]
	for i, a := range s.question.Assumptions {
		a = e.Canonical(a)
		if e.IsFalse(a) {
			s.refute([]engine.Atom{a.Not()})
			s.core = append(s.core, i)
			return false
		}
		e.Assume(a, engine.Decision)
		s.placed = append(s.placed, e.TrailLength())
		due := i < placedSingly || i&(i-1) == 0
		if due && !e.Propagate() {
			if !e.Aborted() {
				s.refute(e.ExplainConflict())
			}
			return false
		}
	}
	return true
}

func (s *Search) analyze() *engine.Learnt {
	s.Conflicts++
	learnt := s.engine.Analyze()
	s.hasFailed = true
	s.Order.Bump(learnt.Involved)
	return learnt
}

// deniesAssumptions reports whether a nogood is false before the first decision. That
// happens when a propagator is late to see a failure.
func (s *Search) deniesAssumptions(clause []engine.Atom) bool {
	return len(clause) == 0 || s.engine.Position(clause[0].Not()) < s.engine.LevelStart(s.root+2)
}

func opposites(atoms []engine.Atom) []engine.Atom {
	denied := make([]engine.Atom, len(atoms))
	for i, a := range atoms {
		denied[i] = a.Not()
	}
	return denied
}

// refute makes the core from true atoms that cannot hold together.
func (s *Search) refute(atoms []engine.Atom) Status {
	for _, position := range slices.Backward(s.engine.Blame(atoms)) {
		s.core = append(s.core, sort.SearchInts(s.placed, position+1))
	}
	return Refuted
}

func (s *Search) backtrack(level int) {
	e := s.engine
	s.Order.BeforeBacktrack(level)
	length := e.TrailLength()
	e.PopTo(level)
	s.Work += int64(length - e.TrailLength())
	s.open = 0
}

func (s *Search) keepSolution() {
	e := s.engine
	for i := len(s.values); i < e.VarCount(); i++ {
		s.values = append(s.values, int32(e.Min(engine.VarAt(i))))
	}
	for _, x := range s.question.Vars {
		s.values[x.Index()] = int32(e.Min(x.Plain()))
	}
}
