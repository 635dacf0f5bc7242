package solver

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Goal is what a search looks for.
type Goal uint8

// The goals.
const (
	FirstSolution Goal = iota
	AllSolutions
	Minimize
	Maximize
)

func (g Goal) optimizes() bool { return g == Minimize || g == Maximize }

// Options describes a search. The zero value looks for one solution, with the default branchings.
type Options struct {
	Goal Goal
	// Objective is the term to minimise or maximise.
	Objective Term
	// RestartAfterSolution makes an optimiser begin a new tree after each solution.
	RestartAfterSolution bool
	// Branchings shape the tree; nil means DefaultBranchings. Where they leave variables
	// open, a leaf counts once if it can be completed, and an optimiser completes it at best.
	Branchings []Branching

	// Learning learns a nogood from each failure. Nothing learnt outlives the run.
	Learning bool
	Restarts Restarts
	// Neighbourhood turns on large-neighbourhood search over these terms, for an optimiser.
	Neighbourhood []Term
	// WarmStart has values to try before the branchings, until there is a solution. They
	// need not be a solution, nor in the domains. A free search also leans toward them.
	WarmStart []Suggestion
	// Seed drives every random choice. On one thread, the same seed gives the same run.
	Seed uint64
	// Threads is the number of threads. A search that calls the caller's predicates, filters
	// or heuristics, or that is traced or stepped, uses one; Stats says so.
	Threads int
	// Part and Parts, if Parts is not 0, restrict the search to one of Parts disjoint
	// parts that cover it, counted from 1.
	Part, Parts int

	// The limits stop a run early. 0 is no limit, and a negative one is reached at once.
	MaxNodes, MaxBacktracks, MaxSolutions int64
	MaxTime                               time.Duration

	// KeepSolutions is how many of the last solutions are kept for Solutions.
	KeepSolutions int
	// KeepTree is how many branches are kept for Tree. Above 0, FirstSolutions has some too.
	KeepTree int

	// OnSolution is called at each solution, which is valid until it returns. With several
	// threads only that solution may be read, not the variables. An error ends the run.
	OnSolution func(Solution, Stats) error
	// OnProgress is called about ten times a second.
	OnProgress func(Stats)
	// OnEvent is called at each step of the search. An error ends the run.
	OnEvent func(Event) error
}

// Suggestion is a value to try first.
type Suggestion struct {
	Variable *IntVar
	Value    int
}

// Restarts says after how many failures a search starts again from its root.
// A search for all solutions stops restarting at the first.
type Restarts struct {
	Kind RestartKind
	// Scale multiplies the sequence.
	Scale int
	// Base is the ratio of GeometricRestarts; 0 means 1.5.
	Base float64
}

// RestartKind is a sequence of failure counts.
type RestartKind uint8

// The sequences.
const (
	NoRestarts        RestartKind = iota // a free search then chooses its own
	LubyRestarts                         // 1 1 2 1 1 2 4 ...
	GeometricRestarts                    // 1, Base, Base², ...
	LinearRestarts                       // 1 2 3 ...
	ConstantRestarts                     // 1 1 1 ..., which may never finish without learning
)

// The limits on Options.
const (
	MaxThreads = 256
	MaxParts   = 100_000
)

// Stats counts the work of a run. A node is a choice point, and a backtrack a return from one of its branches.
type Stats struct {
	Solutions, Nodes, Backtracks, Failures, Restarts, Nogoods, Propagations int64
	// Depth is that of the deepest node.
	Depth int
	// Best is the objective's value in the best solution, if there is one.
	Best    int
	Threads int
	Time    time.Duration

	// Bound is what an optimiser has proved that no solution beats, if Bounded.
	Bound   int
	Bounded bool
	// BestBy and BoundBy name the strategies that found Best and Bound, for people to read.
	BestBy, BoundBy string
}

// Milestone is a moment at which an optimiser improved its solution or its bound.
type Milestone struct {
	Time  time.Duration
	Value int
	// By names the strategy.
	By string
}

// History returns how the best solution and the proved bound of the last run moved. Each
// list has at most a thousand moments, the first and the last among them.
func (s *Search) History() (solutions, bounds []Milestone) {
	if s.run == nil {
		return nil, nil
	}
	public := func(list []search.Milestone) (moments []Milestone) {
		for _, m := range list {
			moments = append(moments, Milestone{m.Time, s.objectiveValue(m.Value), m.By})
		}
		return moments
	}
	return public(s.run.History().Solutions), public(s.run.History().Bounds)
}

// Event is one step of a search.
type Event struct {
	Kind  EventKind
	Depth int
	// Variable is the one that a heuristic chose.
	Variable *IntVar
	// Decisions are what a branch assumed.
	Decisions []Constraint
}

// EventKind tells events apart.
type EventKind uint8

// The kinds of event.
const (
	Chose EventKind = iota
	Branched
	Failed
	Backtracked
	Restarted
)

func (o *Options) check() error {
	switch r := o.Restarts; {
	case o.Threads < 0 || o.Threads > MaxThreads:
		return fmt.Errorf("the number of threads must be from 1 to %d, not %d", MaxThreads, o.Threads)
	case o.Parts != 0 && (o.Part < 1 || o.Part > o.Parts || o.Parts > MaxParts):
		return fmt.Errorf("there is no part %d of %d: parts count from 1, and there are at most %d", o.Part, o.Parts, MaxParts)
	case r.Kind != NoRestarts && (r.Scale < 1 || r.Base != 0 && r.Base < 1):
		return errors.New("the scale and the base of restarts must be at least 1")
	case len(o.Neighbourhood) > 0 && !o.Goal.optimizes():
		return errors.New("large-neighbourhood search needs an objective")
	}
	return nil
}

// translate ties the options to the problem.
func (s *Search) translate() (search.Options, error) {
	p := s.problem
	t := search.Options{
		Goal: search.Goal(min(s.Goal, Minimize)), RestartAfterSolution: s.RestartAfterSolution,
		Learning: s.Learning, Seed: s.Seed, Threads: s.Threads, Part: s.Part - 1, Parts: s.Parts,
		Restarts:  search.Restarts{Kind: search.RestartKind(s.Restarts.Kind), Scale: s.Restarts.Scale, Base: cmp.Or(s.Restarts.Base, 1.5)},
		Limits:    search.Limits{Nodes: limit(s.MaxNodes), Backtracks: limit(s.MaxBacktracks), Solutions: limit(s.MaxSolutions), Time: limit(s.MaxTime)},
		TreeLimit: max(s.KeepTree, 0), Record: p.tracer != nil, Hooks: s.hooks(),
	}
	if err := s.check(); err != nil {
		return t, err
	}
	if s.Goal.optimizes() {
		x, err := p.standIn(s.Objective)
		if err != nil {
			return t, fmt.Errorf("the objective: %w", err)
		}
		t.Objective, t.Required = p.program.Var(x), p.program.Defined(x)
		if s.Goal == Maximize {
			t.Objective = t.Objective.Neg()
		}
	}
	for _, term := range s.Neighbourhood {
		x, err := p.standIn(term)
		if err != nil {
			return t, err
		}
		t.Neighbourhood = append(t.Neighbourhood, p.program.Var(x))
	}
	for _, suggestion := range s.WarmStart {
		x, err := p.standIn(suggestion.Variable)
		if err != nil {
			return t, fmt.Errorf("the warm start: %w", err)
		}
		t.WarmStart = append(t.WarmStart, engine.Eq(p.program.Var(x), suggestion.Value))
	}
	branchings := s.Branchings
	if branchings == nil {
		branchings = DefaultBranchings()
	}
	for _, b := range branchings {
		t.Favourite = cmp.Or(t.Favourite, b.favourite)
	}
	var err error
	t.Branchings, err = p.bind(branchings, false)
	return t, err
}

// limit turns "0 is no limit" into "negative is no limit".
func limit[T ~int64](n T) T {
	if n == 0 {
		return -1
	}
	return max(n, 0)
}

func (s *Search) hooks() search.Hooks {
	p, o := s.problem, s.Options
	hooks := search.Hooks{RootFailed: func() { _ = p.provenContradiction() }}
	if o.OnSolution != nil || o.KeepSolutions > 0 {
		hooks.Solution = s.noteSolution
	}
	if o.OnProgress != nil {
		hooks.Progress = func(stats search.Stats) { o.OnProgress(s.publicStats(stats)) }
	}
	if o.OnEvent != nil {
		hooks.Trace = func(e search.Event) error {
			event := Event{Kind: EventKind(e.Kind), Depth: e.Depth, Decisions: p.describeAll(e.Atoms)}
			if e.Kind == search.Chose {
				event.Variable = p.handleAt(e.Var)
			}
			return o.OnEvent(event)
		}
	}
	if p.tracer != nil {
		hooks.Propagated = p.trace
	}
	return hooks
}

// objectiveValue undoes the negation by which the search maximises.
func (s *Search) objectiveValue(minimized int) int {
	if s.ran.Goal == Maximize {
		return -minimized
	}
	return minimized
}

func (s *Search) publicStats(t search.Stats) Stats {
	return Stats{
		t.Solutions, t.Nodes, t.Backtracks, t.Failures, t.Restarts, t.Nogoods, t.Propagations,
		t.Depth, s.objectiveValue(t.Best), s.run.Threads(), t.Time,
		s.objectiveValue(t.Bound), t.Bounded, t.BestBy, t.BoundBy,
	}
}
