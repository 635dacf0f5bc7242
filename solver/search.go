package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Search is a tree search on a problem, with the results of its last run.
//
// A run starts from the problem as it stands, and keeps what propagation removes at the
// root. A search for one solution leaves the problem at that solution, in a new world; so
// does an optimiser that keeps solutions. Any other leaves it at the root.
type Search struct {
	// Options may be changed between runs.
	Options
	problem *Problem
	progress
	stepping bool // the call under way is Step
}

// progress is what a search has done so far.
type progress struct {
	run             *search.Search
	ran             Options // those of that run
	kept            []Solution
	pausedAt        int // the problem's depth at the last pause
	varCount        int // its variables then
	move            Move
	solutionsBefore int64 // that move
	version         int   // of the problem when the run ended
}

// NewSearch returns a search on p.
func NewSearch(p *Problem, options Options) *Search { return &Search{Options: options, problem: p} }

// Solve runs a search on p, and returns it for its results.
func (p *Problem) Solve(ctx context.Context, options Options) (*Search, error) {
	s := NewSearch(p, options)
	return s, s.Run(ctx)
}

// Problem returns the problem that s runs on.
func (s *Search) Problem() *Problem { return s.problem }

// Run searches until the goal or a limit is reached; Status tells which. A paused search
// goes on from where it is. If ctx ends first, Run returns its cause, and the results so far stay.
func (s *Search) Run(ctx context.Context) error {
	if s.Paused() && s.ran.Goal == FirstSolution {
		_, err := s.Next(ctx)
		return err
	}
	_, err := s.advance(ctx, search.AtEnd)
	return err
}

// Step takes one decision, or stops at one solution, and leaves the problem there. It
// returns false, with the problem back at the root, once the search has ended.
func (s *Search) Step(ctx context.Context) (bool, error) { return s.advance(ctx, search.AfterDecision) }

// Next goes on to the next solution, or for an optimiser the next better one, and leaves
// the problem there. It returns false once there is none, until the problem changes. After a Run that stopped at its
// first solution, it gives the second.
func (s *Search) Next(ctx context.Context) (bool, error) { return s.advance(ctx, search.AfterSolution) }

// Paused reports whether Step or Next has left the search under way.
func (s *Search) Paused() bool { return s.problem.paused == s }

// Stop ends a paused search, and takes the problem back to its root.
func (s *Search) Stop() {
	if s.Paused() {
		s.problem.paused = nil
		s.run.Leave()
	}
}

func (s *Search) advance(ctx context.Context, pause search.Pause) (paused bool, err error) {
	p := s.problem
	switch {
	case p.program.Engine.Propagating() || p.running != nil && p.running == s.run:
		return false, errors.New("a search cannot start inside a filter, or inside itself")
	case s.Paused() && s.varCount == len(p.program.Vars): // it could not branch on a newer variable
		p.program.Engine.PopTo(s.pausedAt)
	case pause != search.AtEnd && s.run != nil && s.run.Complete && s.run.Pausing() && s.version == p.version:
		return false, nil
	default:
		if err := s.start(pause != search.AtEnd); err != nil {
			return false, err
		}
	}
	s.stepping, s.move, s.solutionsBefore = pause == search.AfterDecision, Move{}, s.Stats().Solutions
	if !p.busy() {
		p.operationStart = p.program.Engine.TrailLength()
	}
	outer := p.running
	p.running, p.paused = s.run, nil
	defer func() { p.running = outer }()
	paused, err = s.run.Resume(ctx, pause)
	if paused {
		p.paused, s.pausedAt, s.varCount = s, p.Depth(), len(p.program.Vars)
		return true, nil
	}
	err = errors.Join(err, s.finish())
	s.version = p.version
	return false, err
}

func (s *Search) start(pausing bool) error {
	p := s.problem
	if p.paused != nil {
		p.paused.Stop()
	}
	p.era.remember(s)
	var skip search.Solution
	if pausing && s.run != nil && s.Status() == Solved && p.shown != nil {
		skip = slices.Clone(s.run.Last())
		if err := p.leaveSolution(); err != nil {
			return err
		}
	}
	options, err := s.translate()
	if err != nil {
		return err
	}
	options.Skip = skip
	if pausing && options.Goal == search.First {
		options.Goal = search.All
	}
	p.truthTables.wake(p.program.Engine)
	if pausing {
		s.watchMoves(&options.Hooks)
	}
	p.noteOperation(edit{kind: propagated}, p.program.Engine.TrailLength())
	s.run, s.ran, s.kept = search.New(p.program, options, pausing), s.Options, nil
	return nil
}

// finish leaves the problem at a solution or at the root.
func (s *Search) finish() error {
	p, goal := s.problem, s.ran.Goal
	stays := goal == FirstSolution && !s.run.Pausing() || goal.optimizes() && s.ran.KeepSolutions > 0
	if !stays || s.run.Last() == nil {
		s.run.Leave()
		return nil
	}
	depth := s.run.Base()
	err := s.run.Settle()
	p.commitEdits()
	if p.Depth() > depth {
		p.showSolution()
	}
	return err
}

// Status is how a search ended, or stands.
type Status uint8

// The statuses.
const (
	Unknown    Status = iota // no solution yet: it has not run, or it met a limit
	Feasible                 // it met a limit after a solution
	Solved                   // it stopped at a solution, as asked
	Complete                 // it found all the solutions
	Optimal                  // its best solution is proved optimal
	Infeasible               // there is no solution
)

// String returns the status in one word.
func (s Status) String() string {
	return [...]string{"unknown", "feasible", "solved", "complete", "optimal", "infeasible"}[s]
}

// Status returns how the last run ended.
func (s *Search) Status() Status {
	found := s.Stats().Solutions > 0
	switch complete := s.run != nil && s.run.Complete; {
	case complete && !found:
		return Infeasible
	case complete && s.ran.Goal.optimizes():
		return Optimal
	case complete:
		return Complete
	case !found:
		return Unknown
	case s.ran.Goal == FirstSolution:
		return Solved
	default:
		return Feasible
	}
}

// Stats returns the counts of the last run.
func (s *Search) Stats() Stats {
	if s.run == nil {
		return Stats{}
	}
	return s.publicStats(s.run.Stats())
}

// Nogoods returns the 200 shortest nogoods that the last run learnt. Each is a list of facts
// that cannot all be true; for an optimiser, in a solution better than the best at the time.
func (s *Search) Nogoods() [][]Constraint {
	if s.run == nil {
		return nil
	}
	var nogoods [][]Constraint
	for _, clause := range s.run.Nogoods() {
		facts := make([]Constraint, len(clause))
		for i, a := range clause {
			facts[i] = s.problem.describe(a.Not())
		}
		nogoods = append(nogoods, facts)
	}
	return nogoods
}
