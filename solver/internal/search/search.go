package search

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// Search is one run over a program. It can pause after any decision and go on later.
type Search struct {
	*task
	lead *explorer // on the user's own engine

	base       int             // the engine's level before the search
	roots      [][]engine.Atom // the subproblems still to be searched
	inside     bool            // one of them is being searched
	begun      bool
	explaining bool // the engine was recording before the search
	Complete   bool // every node has been visited
}

// task is what all the threads of a search know. Only the ledger and the tree change while they run.
type task struct {
	options    *Options
	ledger     *ledger
	clock      clock
	recorded   *Tree
	pausing    bool
	method     method
	completion []Branching // fixes what the branchings leave open

	sum linear.Sum // of the costs in the objective of a free search

	source    *compile.Program // the user's
	varCount  int              // its engine's variables
	rootTrail int              // the length of its trail at the root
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
	e, o := program.Engine, &options
	t := &task{
		options: o, ledger: newLedger(o), recorded: newTree(program, o.TreeLimit), pausing: pausing,
		completion: completionOf(program, o.Objective), source: program, varCount: e.VarCount(),
	}
	o.Learning = (o.Learning || isFree(o.Branchings)) && !e.Learning()
	if t.watched() || callsUser(o.Branchings) {
		o.Threads = 1
	}
	if o.Goal == Minimize && isFree(o.Branchings) {
		t.sum = linear.Costs(e, o.Objective)
	}
	o.Branchings = withWarmStart(o, t.varCount)
	switch {
	case !pausing && o.canBackjump():
		t.method, o.Branchings = conflictDriven, slices.Concat(o.Branchings, t.completion)
	case o.Learning:
		t.method = learningDepthFirst
	}
	return &Search{task: t, lead: t.newThread(0).newLead(program, styleOf(0)), base: e.Level(), explaining: e.Recording()}
}

// watched reports whether the user's code follows or takes part in propagation, which must then all be on the user's engine.
func (t *task) watched() bool {
	return t.pausing || t.source.UserCode || t.options.Hooks.Trace != nil || t.options.Hooks.Propagated != nil
}

// Threads returns the number of threads that the search really uses.
func (s *Search) Threads() int { return max(s.options.Threads, 1) }

// Stats returns the counts so far.
func (s *Search) Stats() Stats { return s.ledger.stats }

// History returns how an optimiser got to its best solution and its bound.
func (s *Search) History() History { return s.ledger.history }

// Last returns the last solution, which is an optimiser's best, or nil.
func (s *Search) Last() Solution { return s.ledger.last }

// First returns the first few solutions, if the search records its tree.
func (s *Search) First() []Found { return s.ledger.first }

// Tree returns the recorded part of the tree.
func (s *Search) Tree() *Tree { return s.recorded }

// Nogoods returns the shortest nogoods that the first thread has learnt, each as a clause.
func (s *Search) Nogoods() [][]engine.Atom { return s.ledger.shortest }

// Decided notes a change that the user's branching made.
func (s *Search) Decided(a engine.Atom) { s.lead.path = append(s.lead.path, a) }

// Resume searches until the pause, and reports whether that was reached. If not, the search
// has ended, by its goal, a limit or an error, and the caller calls Leave or Settle.
func (s *Search) Resume(ctx context.Context, pause Pause) (paused bool, err error) {
	x, e := s.lead, s.lead.engine
	poll := e.Poll
	defer func() { e.Poll = poll }()
	s.clock.resumed, e.Poll = time.Now(), x.poll
	x.answerTo(ctx)
	x.counters = []counter{{&e.Propagations, e.Propagations}}
	// The engine may have been rebuilt since the pause.
	x.learning, x.dive = x.learning && e.Learning(), dive{}
	if !s.begun {
		s.begin()
	}
	e.SetRecording(s.options.Learning || e.Learning() || s.explaining && s.recordsItself(pause))
	if s.options.Threads > 1 && x.err == nil && len(s.roots) > 0 {
		x.err = s.runThreads(ctx)
	} else {
		paused = s.searchRoots(pause)
	}
	s.Complete = !paused && x.err == nil
	if s.Complete {
		s.ledger.beginSubproblem(true)
		s.ledger.raiseFloor(engine.None, x.name, s.clock)
	}
	s.clock.spent = s.clock.elapsed()
	s.ledger.collect(&x.tally, s.clock.spent)
	if errors.Is(x.err, errStop) {
		return false, nil
	}
	return paused, x.err
}

// recordsItself reports whether causes are kept during the search. Otherwise those of a
// solution are found by replaying its decisions, which must not call the user's code again.
func (s *Search) recordsItself(pause Pause) bool {
	return pause != AtEnd || s.options.Record || s.source.UserCode || callsUser(s.options.Branchings)
}

// begin propagates the problem as it stands. That much outlives the search.
func (s *Search) begin() {
	x, e := s.lead, s.lead.engine
	s.begun = true
	e.Push()
	ok := x.propagate()
	x.record(nil, ok, true)
	if !ok {
		if x.err == nil && s.options.Hooks.RootFailed != nil {
			s.options.Hooks.RootFailed()
		}
		e.Pop()
		return
	}
	e.Commit()
	s.ledger.beginSubproblem(true)
	s.ledger.raiseFloor(e.Min(s.options.Objective), "propagation", s.clock)
	s.rootTrail = e.TrailLength()
	s.roots = x.partition()
}

// searchRoots goes through the subproblems in turn, on the caller's thread.
func (s *Search) searchRoots(pause Pause) (paused bool) {
	x := s.lead
	for x.err == nil && (s.inside || len(s.roots) > 0) {
		if s.pausing && s.stepThroughRoot(pause) {
			return true
		}
		if !s.pausing {
			s.solveRoot()
		}
		if x.err == nil {
			x.leave(s.base)
			s.inside = false
		}
	}
	return false
}

func (s *Search) nextRoot() (root []engine.Atom) {
	root, s.roots, s.inside = s.roots[0], s.roots[1:], true
	s.ledger.beginSubproblem(len(s.roots) == 0)
	return root
}

// solveRoot searches the next subproblem to its end, or an error.
func (s *Search) solveRoot() {
	prover := newTeam(s.lead, s.nextRoot(), nil, helpers()).run()
	if prover != "" {
		s.ledger.raiseFloor(engine.None, prover, s.clock)
	}
}

// stepThroughRoot searches a subproblem until a pause, and reports whether that came before its end or an error.
func (s *Search) stepThroughRoot(pause Pause) bool {
	x := s.lead
	if !s.inside {
		x.enter(s.nextRoot())
	}
	for x.err == nil {
		switch result := x.advance(); {
		case result == exhausted:
			return false
		case result == solved && pause != AtEnd, result == branched && pause == AfterDecision:
			return x.err == nil
		}
	}
	return false
}

// Leave takes the problem back to where it was before the search.
func (s *Search) Leave() {
	s.lead.leave(s.base)
	s.end()
}

func (s *Search) end() {
	s.inside, s.roots = false, nil
	s.lead.engine.SetRecording(s.explaining)
}

// Settle ends the search with the problem at its last solution, in one world.
func (s *Search) Settle() error {
	x, e := s.lead, s.lead.engine
	if s.canStay() {
		x.stopLearning()
		for e.Level() > s.base+1 {
			e.Commit()
		}
		s.end()
		return nil
	}
	s.Leave()
	return s.replay()
}

// canStay reports whether the engine shows the last solution already, with the causes that the user may ask for.
func (s *Search) canStay() bool {
	x := s.lead
	return s.inside && x.last == solved && s.options.Goal != Minimize && s.ledger.stopped.Load() &&
		(!x.learning || callsUser(s.options.Branchings)) && (x.engine.Recording() || !s.explaining)
}

// replay opens a world, and takes the decisions of the last solution again.
func (s *Search) replay() error {
	w := s.newThread(0).newWorker(s.source, nil, "").newExplorer(nil, plainDepthFirst, oneTree{}).aside()
	w.engine.Push()
	for _, a := range s.ledger.lastPath {
		if !w.decide(a) || !w.propagate() {
			break
		}
	}
	if w.err != nil || !w.impose(s.ledger.last) {
		w.engine.Pop()
	}
	return w.err
}

// Copy returns a paused search that goes on from the same node, whatever this one does next.
// Heuristics that learn, like weights and activity, stay shared.
func (s *Search) Copy() *Search {
	search, task, thread, worker, x := *s, *s.task, *s.lead.thread, *s.lead.worker, *s.lead
	task.ledger, task.recorded = s.ledger.copy(s.options), s.recorded.copy()
	thread.task, worker.thread, worker.tree, x.worker = &task, &thread, task.recorded, &worker
	x.choices, x.path, x.nogood, x.restarts = slices.Clone(x.choices), slices.Clone(x.path), nil, x.restarts.copy()
	search.task, search.lead = &task, &x
	return &search
}

// Level returns the engine's level at the current node. The user's code must not pop below it.
func (s *Search) Level() int {
	x := s.lead
	if n := len(x.choices); n > 0 {
		return min(x.choices[n-1].level+1, x.engine.Level())
	}
	return min(x.root+1, x.engine.Level())
}

// Base returns the engine's level before the search.
func (s *Search) Base() int { return s.base }

// Pausing reports whether the search was made to pause.
func (s *Search) Pausing() bool { return s.pausing }
