package search

import (
	"context"
	"errors"
	"slices"
	"sort"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Search is one run over a program. It can pause after any decision and go on later.
type Search struct {
	options Options
	ledger  *ledger
	main    *worker
	ctx     context.Context

	base       int             // the engine's level before the search
	roots      [][]engine.Atom // the subproblems still to be searched
	inside     bool            // one of them is being searched
	begun      bool
	pausing    bool
	explaining bool // the engine was recording before the search
	Complete   bool // every node has been visited

	completion  []Branching // fixes what the branchings leave open
	countedVars []bool      // if set, a free search branches on these variables only
	jumping     bool        // the search is conflict-driven
	portfolio   bool
	pool        *pool
	nogoods     [][]engine.Atom // the shortest that were learnt, shortest first

	resumed time.Time
	spent   time.Duration // before that
}

// Pause says when Resume returns, if the search has not ended by then.
type Pause uint8

// The pauses.
const (
	AtEnd Pause = iota
	AfterSolution
	AfterDecision
)

// New prepares a search. One that will pause must say so, since it keeps to depth-first order on one thread.
func New(program *compile.Program, options Options, pausing bool) *Search {
	s := &Search{options: options, pausing: pausing, ledger: &ledger{}, base: program.Engine.Level(), explaining: program.Engine.Recording()}
	s.ledger.bound.Store(engine.None)
	o := &s.options
	o.Learning = (o.Learning || s.free()) && !program.Engine.Learning()
	if pausing || program.UserCode || s.CallsUser() || o.Hooks.Trace != nil || o.Hooks.Propagated != nil {
		o.Threads = 1
	}
	s.jumping = !pausing && s.canBackjump()
	s.completion = completionOf(program, o.Objective)
	if s.jumping {
		o.Branchings = slices.Concat(o.Branchings, s.completion)
	} else if s.free() && o.Goal == All {
		s.countedVars = make([]bool, program.Engine.VarCount())
		for _, x := range branchingVars(o.Branchings) {
			s.countedVars[x.Index()] = true
		}
	}
	s.main = s.newWorker(0, program)
	s.main.tree = newTree(program, o.TreeLimit)
	return s
}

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

func (s *Search) free() bool {
	return slices.ContainsFunc(s.options.Branchings, func(b Branching) bool { return b.Kind == Activity })
}

// CallsUser reports whether a branching runs the user's code.
func (s *Search) CallsUser() bool {
	return slices.ContainsFunc(s.options.Branchings, func(b Branching) bool { return b.callsUser() })
}

// Threads returns the number of threads that the search really uses.
func (s *Search) Threads() int { return max(s.options.Threads, 1) }

// Stats returns the counts so far.
func (s *Search) Stats() Stats { return s.ledger.stats }

// Last returns the last solution, which is an optimiser's best, or nil.
func (s *Search) Last() Solution { return s.ledger.last }

// First returns the first few solutions, if the search records its tree.
func (s *Search) First() []Found { return s.ledger.first }

// Tree returns the recorded part of the tree.
func (s *Search) Tree() *Tree { return s.main.tree }

// Decided notes a change that the user's branching made.
func (s *Search) Decided(a engine.Atom) { s.main.path = append(s.main.path, a) }

func (s *Search) elapsed() time.Duration { return s.spent + time.Since(s.resumed) }

// Resume searches until the pause, and reports whether that was reached. If not, the search
// has ended, by its goal, a limit or an error, and the caller calls Leave or Settle.
func (s *Search) Resume(ctx context.Context, pause Pause) (paused bool, err error) {
	w, e := s.main, s.main.engine
	s.ctx, s.resumed = ctx, time.Now()
	poll := e.Poll
	e.Poll, w.reported = w.poll, e.Propagations
	w.learning = w.learning && e.Learning() // a rebuilt engine has forgotten the root
	if !s.begun {
		s.begin()
	}
	e.SetRecording(s.options.Learning || e.Learning() || s.explaining && s.recordsItself(pause))
	if s.options.Threads > 1 {
		w.survives(s.runThreads())
	} else {
		paused = w.searchRoots(pause)
	}
	e.Poll = poll
	s.spent = s.elapsed()
	s.ledger.stats.Time = s.spent
	w.flush()
	if errors.Is(w.err, errStop) {
		return false, nil
	}
	return paused, w.err
}

// recordsItself reports whether causes are kept during the search. Otherwise those of a
// solution are found by replaying its decisions, which must not call the user's code again.
func (s *Search) recordsItself(pause Pause) bool {
	return pause != AtEnd || s.options.Record || s.main.program.UserCode || s.CallsUser()
}

// begin propagates the problem as it stands. That much outlives the search.
func (s *Search) begin() {
	w, e := s.main, s.main.engine
	s.begun = true
	e.Push()
	ok := w.propagate()
	w.record(nil, ok, true)
	if !ok {
		if w.err == nil && s.options.Hooks.RootFailed != nil {
			s.options.Hooks.RootFailed()
		}
		e.Pop()
		return
	}
	e.Commit()
	s.roots = w.partition()
}

// Leave takes the problem back to where it was before the search.
func (s *Search) Leave() {
	s.main.leaveRoot(s.base)
	s.inside, s.roots = false, nil
	s.main.engine.SetRecording(s.explaining)
}

// Settle ends the search with the problem at its last solution, in one world.
func (s *Search) Settle() error {
	w, e := s.main, s.main.engine
	standing := s.inside && s.options.Goal != Minimise && s.ledger.stopped.Load()
	if standing && (!w.learning || s.CallsUser()) && (e.Recording() || !s.explaining) {
		w.stopLearning()
		for e.Level() > s.base+1 {
			e.Commit()
		}
		s.inside, s.roots = false, nil
		e.SetRecording(s.explaining)
		return nil
	}
	s.Leave()
	w.err, w.completing = nil, true
	e.Push()
	for _, a := range s.ledger.lastPath {
		if !w.decide(a) || !w.propagate() {
			break
		}
	}
	if !w.assign(s.ledger.last) {
		e.Pop()
	}
	return w.err
}

// Copy returns a paused search that goes on from the same node, whatever this one does next.
// Heuristics that learn, like weights and activity, stay shared.
func (s *Search) Copy() *Search {
	search, w := *s, *s.main
	r := s.ledger.results
	r.last, r.lastPath, r.first = slices.Clone(r.last), slices.Clone(r.lastPath), slices.Clip(r.first)
	search.ledger = &ledger{results: r}
	search.ledger.bound.Store(s.ledger.bound.Load())
	w.choices, w.path, w.nogood, w.tree = slices.Clone(w.choices), slices.Clone(w.path), nil, w.tree.copy()
	search.main, search.nogoods, w.Search = &w, slices.Clone(s.nogoods), &search
	return &search
}

// maxKeptNogoods is how many nogoods outlive a search, to be shown.
const maxKeptNogoods = 200

// keepIfShort notes a nogood that is among the shortest so far. The store would not do:
// it has no clause of one atom, and it forgets.
func (s *Search) keepIfShort(clause []engine.Atom) {
	place := sort.Search(len(s.nogoods), func(i int) bool { return len(s.nogoods[i]) > len(clause) })
	if len(clause) > 0 && place < maxKeptNogoods {
		s.nogoods = slices.Insert(s.nogoods[:min(len(s.nogoods), maxKeptNogoods-1)], place, slices.Clone(clause))
	}
}

// Nogoods returns the shortest nogoods that the first thread has learnt, each as a clause.
func (s *Search) Nogoods() [][]engine.Atom { return s.nogoods }

// Level returns the engine's level at the current node. The user's code must not pop below it.
func (s *Search) Level() int {
	if n := len(s.main.choices); n > 0 {
		return min(s.main.choices[n-1].level+1, s.main.engine.Level())
	}
	return min(s.main.root+1, s.main.engine.Level())
}

// Base returns the engine's level before the search.
func (s *Search) Base() int { return s.base }

// Pausing reports whether the search was made to pause.
func (s *Search) Pausing() bool { return s.pausing }
