package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/local"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// The effort of a local search, unless its options say otherwise.
const (
	DefaultTries       = 20
	DefaultMovesPerTry = 5000
)

// LocalOptions describes a local search. The zero value looks for one solution.
type LocalOptions struct {
	// Goal is FirstSolution, Minimize or Maximize.
	Goal Goal
	// Objective is the term to minimise or maximise.
	Objective Term
	// Seed drives every random choice. The same seed gives the same run.
	Seed uint64
	// Tries is the number of starts, the first included, and MovesPerTry the length of each.
	// 0 is the default, and a negative number the least: one try, or no move.
	Tries, MovesPerTry int

	// The limits stop a run early. 0 is no limit, and a negative one is reached at once.
	MaxMoves, MaxSolutions int64
	MaxTime                time.Duration

	// KeepSolutions is how many of the last solutions are kept for Solutions.
	KeepSolutions int

	// The variables do not show the assignment during a run: the callbacks are told of it.

	// OnSolution is called at each solution that is better than those before. An error ends the run.
	OnSolution func(Solution, Stats) error
	// OnProgress is called about ten times a second.
	OnProgress func(Stats)
	// OnEvent is called at each step of the search. An error ends the run.
	OnEvent func(LocalEvent) error
}

// LocalEvent is one step of a local search.
type LocalEvent struct {
	Kind LocalEventKind
	// Try counts from 1, and Moves is the number made in all tries so far.
	Try, Moves int
	// Violated is the number of posted constraints that the assignment now violates.
	Violated int
	// Variable went From one value To another. It is nil if the change is to a set variable.
	Variable *IntVar
	From, To int
	// Fact is what an assignment or a flip made true, such as x == 3.
	Fact Constraint
}

// LocalEventKind tells the events of a local search apart.
type LocalEventKind uint8

// The kinds of event.
const (
	Assigned   LocalEventKind = iota // a variable has its first value for a try
	TryStarted                       // all of them have
	Flipped                          // a move changed a variable
	Improved                         // fewer constraints are violated than ever before
	TryEnded
)

// LocalSearch repairs a complete assignment, by min-conflicts with a tabu list and
// restarts. It can be much faster than a [Search], but cannot prove that there is no solution.
//
// A run works within the current domains, on the active constraints, and does not
// propagate. It leaves the problem at its best assignment, a solution or not, in a new
// world. If the problem shows an assignment already, because its last world is a solution's
// or has every variable fixed, the run starts from that one and replaces that world.
type LocalSearch struct {
	// LocalOptions may be changed between runs.
	LocalOptions
	problem *Problem

	ran      LocalOptions
	progress local.Progress
	optimal  bool
	started  time.Time
	elapsed  time.Duration
	best     Solution
	kept     []Solution
}

// NewLocalSearch returns a local search on p.
func NewLocalSearch(p *Problem, options LocalOptions) *LocalSearch {
	return &LocalSearch{LocalOptions: options, problem: p}
}

// Problem returns the problem that s runs on.
func (s *LocalSearch) Problem() *Problem { return s.problem }

var errLocalLimit = errors.New("a limit is reached")

// Run searches until the goal, the last try or a limit is reached. If ctx ends first, Run
// returns its cause, and the results so far stay.
func (s *LocalSearch) Run(ctx context.Context) error {
	task, err := s.newTask()
	if err != nil {
		return err
	}
	*s = LocalSearch{LocalOptions: s.LocalOptions, problem: s.problem, ran: s.LocalOptions, started: time.Now()}
	var refusal error // from a callback
	task.Observe = func(e local.Event, progress local.Progress) {
		s.progress = progress
		if refusal == nil {
			refusal = s.observe(e)
		}
	}
	var reported time.Duration
	task.Poll = func(progress local.Progress) error {
		s.progress, s.elapsed = progress, time.Since(s.started)
		if s.ran.OnProgress != nil && s.elapsed-reported >= 100*time.Millisecond {
			reported = s.elapsed
			s.ran.OnProgress(s.Stats())
		}
		return cmp.Or(refusal, context.Cause(ctx), s.checkLimits())
	}
	values, progress, err := local.Run(task)
	s.progress, s.elapsed = progress, time.Since(s.started)
	s.optimal = task.Objective != nil && progress.Solutions > 0 && progress.Objective <= task.Floor
	if values == nil {
		values = task.Start
	}
	s.problem.showAssignment(values)
	if errors.Is(err, errLocalLimit) {
		err = nil
	}
	return cmp.Or(err, refusal)
}

func (s *LocalSearch) checkLimits() error {
	o, p := &s.ran, &s.progress
	reached := func(count, most int64) bool { return most != 0 && count >= most }
	if reached(int64(s.elapsed), int64(o.MaxTime)) ||
		p.Assessed && (reached(int64(p.Moves), o.MaxMoves) || reached(int64(p.Solutions), o.MaxSolutions)) {
		return errLocalLimit
	}
	return nil
}

// newTask describes the problem as it stands, once the assignment that it shows is taken off.
func (s *LocalSearch) newTask() (local.Task, error) {
	p := s.problem
	task := local.Task{Seed: s.Seed, Tries: cmp.Or(s.Tries, DefaultTries), MovesPerTry: cmp.Or(s.MovesPerTry, DefaultMovesPerTry)}
	var objective *model.Var
	var err error
	switch {
	case p.program.Engine.Propagating():
		return task, errors.New("a search cannot start inside a filter")
	case s.Goal == AllSolutions:
		return task, errors.New("a local search cannot find all the solutions")
	case s.Goal.optimizes():
		objective, err = p.standIn(s.Objective)
		if err != nil {
			return task, fmt.Errorf("the objective: %w", err)
		}
	}
	task.Start, err = p.takeAssignment()
	if err != nil {
		return task, err
	}
	standing := local.TaskOf(p.program)
	task.Domains, task.Constraints = standing.Domains, standing.Constraints
	if objective != nil {
		bounds := p.program.Bounds(objective)
		task.Objective, task.Floor = objective, bounds.Lo
		if s.Goal == Maximize {
			task.Objective, task.Floor = &model.Operation{Op: model.Sub, Left: model.Const(0), Right: objective}, -bounds.Hi
		}
	}
	return task, nil
}

// takeAssignment pops the world that shows an assignment, if there is one, and returns its
// values. A variable that is newer than that world gets a value that no domain has.
func (p *Problem) takeAssignment() ([]int, error) {
	if p.paused != nil {
		defer p.paused.Stop()
	}
	values, complete := make([]int, len(p.program.Vars)), true
	for i, x := range p.program.Vars {
		bounds := p.program.Bounds(x)
		values[i] = bounds.Lo
		if bounds.Lo < bounds.Hi && x.Definition == nil {
			values[i], complete = engine.None, false
		}
	}
	switch {
	case p.running != nil:
		return nil, nil
	case p.paused != nil:
		return values, nil
	case p.shown != nil:
		return values, p.leaveSolution()
	case complete && p.Depth() > 0:
		return values, p.Pop()
	}
	return nil, nil
}

// showAssignment opens a world where the variables have some values. It does not propagate,
// since they may violate constraints.
func (p *Problem) showAssignment(values []int) {
	if values == nil {
		return
	}
	e := p.program.Engine
	p.operationStart = e.TrailLength()
	e.Push()
	for i, v := range values {
		if x := p.program.Vars[i]; x.Definition == nil && v != engine.None {
			e.Assume(engine.Eq(p.program.Var(x), v), engine.Decision)
		}
	}
	if p.running == nil {
		p.showSolution()
	}
}

func (s *LocalSearch) observe(e local.Event) error {
	if e.Kind == local.Solved {
		return s.noteSolution(e.Values)
	}
	if s.ran.OnEvent == nil {
		return nil
	}
	p := s.problem
	event := LocalEvent{
		Kind: LocalEventKind(e.Kind), Try: s.progress.Tries, Moves: s.progress.Moves, Violated: e.Violated, From: e.From, To: e.To,
	}
	if x := e.Var; e.Kind == local.Assigned || e.Kind == local.Flipped {
		event.Fact = p.describe(engine.Eq(p.program.Var(p.program.Vars[x]), e.To))
		if !p.program.Vars[x].Hidden() {
			event.Variable = p.handles[x]
		}
	}
	return s.ran.OnEvent(event)
}

func (s *LocalSearch) noteSolution(values []int) error {
	s.elapsed = time.Since(s.started)
	stats, narrow := s.Stats(), make(search.Solution, len(values))
	for i, v := range values {
		narrow[i] = int32(v)
	}
	s.best = Solution{stats.Solutions, stats.Best, s.problem, s.problem.program.KeepVars(len(values)), narrow}
	if keep := s.ran.KeepSolutions; keep > 0 {
		s.kept = append(s.kept[max(len(s.kept)+1-keep, 0):], s.best)
	}
	if s.ran.OnSolution == nil {
		return nil
	}
	return s.ran.OnSolution(s.best, stats)
}

// Violated returns the fewest posted constraints that an assignment of the last run
// violated, or -1 if it has had none.
func (s *LocalSearch) Violated() int {
	if !s.progress.Assessed {
		return -1
	}
	return s.progress.Violated
}

// Status returns how the last run ended. It is never Infeasible, and Optimal only if the
// objective reached its bound.
func (s *LocalSearch) Status() Status {
	switch {
	case s.progress.Solutions == 0:
		return Unknown
	case s.optimal:
		return Optimal
	case s.ran.Goal.optimizes():
		return Feasible
	default:
		return Solved
	}
}

// Stats returns the counts of the last run. Its Nodes are the moves.
func (s *LocalSearch) Stats() Stats {
	p := s.progress
	stats := Stats{Solutions: int64(p.Solutions), Nodes: int64(p.Moves), Restarts: int64(max(p.Tries-1, 0)), Threads: 1, Time: s.elapsed}
	if p.Solutions > 0 {
		stats.Best = p.Objective
		if s.ran.Goal == Maximize {
			stats.Best = -stats.Best
		}
	}
	return stats
}

// Solutions returns the solutions that the last run kept, oldest first. The caller must not change the slice.
func (s *LocalSearch) Solutions() []Solution { return s.kept }

// Best returns the best solution of the last run. It needs no KeepSolutions.
func (s *LocalSearch) Best() (best Solution, found bool) { return s.best, s.progress.Solutions > 0 }
