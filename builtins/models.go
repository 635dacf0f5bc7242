package builtins

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// models is what a session knows of its problems.
type models struct {
	problems []*problem // the last maxListedProblems that were made and not discarded, oldest first
	active   *problem   // or nil; change it with activate
	working  *problem   // the innermost that is being propagated or searched, or nil
	made     int
	failure  failure // the last contradiction
}

// maxListedProblems lets an experiment make problems without end: an older one
// stays usable, but is freed once the program drops it.
const maxListedProblems = 100

func modelsOf(in *eval.Interp) *models { return eval.State[models](in) }

// A failure is a contradiction that a builtin raised.
type failure struct {
	problem *problem              // nil before the first
	details *solver.Contradiction // nil if the program raised it itself
}

var problemClass = value.NewClass("Problem", value.ObjectClass)

type problem struct {
	*solver.Problem
	in        *eval.Interp
	serial    int
	made      int // the session's clock then
	capacity  int // the n of makeProblem
	constants int // variables that do not count toward it
	feasible  bool
	cause     any        // of its last contradiction
	solver    *algorithm // the tree search attached last, or nil
	choices   int        // its open worlds that choice() pushed
	madeIn    *problem   // the problem that had such a world open when this one was made, or nil
	working   bool       // it is being propagated or searched
	effort    localEffort

	listed     *value.List // see varList
	lastListed *solver.IntVar

	maxBacktracks                    int64 // for solve, minimize and maximize
	warnedOfCapacity, warnedOfBounds bool
}

func (*problem) Class() *value.Class { return problemClass }
func (pb *problem) Order() int       { return pb.serial }

// adopt makes a solver's problem one of the session's, and the active one.
func adopt(in *eval.Interp, p *solver.Problem, capacity int) *problem {
	m := modelsOf(in)
	m.made++
	pb := &problem{Problem: p, in: in, serial: m.made, made: session.Of(in).Clock(), capacity: capacity}
	p.Data, pb.madeIn = pb, m.active.choosing()
	if m.problems = append(m.problems, pb); len(m.problems) > maxListedProblems {
		m.problems = slices.Delete(m.problems, 0, 1)
	}
	activate(in, pb)
	return pb
}

// problemOf returns the problem of a variable, a term or a constraint, or nil if it has no variable.
func problemOf(part interface{ Problem() *solver.Problem }) *problem {
	if p := part.Problem(); p != nil {
		return p.Data.(*problem)
	}
	return nil
}

func ownerOfTerm(t solver.Term) *problem {
	if part, ok := t.(interface{ Problem() *solver.Problem }); ok {
		return problemOf(part)
	}
	return nil
}

// activate says whose worlds choice() and stored values use; pb may be nil.
func activate(in *eval.Interp, pb *problem) {
	modelsOf(in).active, in.ActiveWorlds = pb, nil
	if pb != nil {
		in.ActiveWorlds = activeWorlds{pb}
	}
}

func activeProblem(in *eval.Interp) (*problem, error) {
	if pb := modelsOf(in).active; pb != nil {
		return pb, nil
	}
	return nil, errors.New("there is no active problem; make one with makeProblem")
}

// change is the one way by which a builtin changes a problem: its variables, constraints,
// domains or worlds. A contradiction comes back as one that the program can catch.
func (pb *problem) change(apply func() error) error {
	pb.willChange()
	err := apply()
	if err == nil || eval.IsContradiction(err) {
		return err
	}
	if details, ok := errors.AsType[*solver.Contradiction](err); ok {
		return pb.raise(causeOf(pb, details), details)
	}
	return err
}

// work is change for a propagation or a search, which may call the user's methods
// and may be traced. The problem is the active one meanwhile.
func (pb *problem) work(apply func() error) error {
	pb.willChange()
	last := pb.LastContradiction()
	err := pb.experiment(func() error { return pb.change(apply) })
	if met := pb.LastContradiction(); met != last { // a search does not raise it
		modelsOf(pb.in).failure = failure{pb, met}
	}
	return err
}

// experiment is work that leaves the problem as it was.
func (pb *problem) experiment(run func() error) error {
	if pb.working {
		return run()
	}
	m := modelsOf(pb.in)
	outer, outerWorking := m.active, m.working
	activate(pb.in, pb)
	pb.working, m.working = true, pb
	pb.SetTracer(propagationTracer(pb.in))
	defer func() {
		pb.SetTracer(nil)
		pb.working, m.working = false, outerWorking
		activate(pb.in, outer)
	}()
	return run()
}

// raise notes a contradiction, and returns it as the language's exception.
func (pb *problem) raise(cause any, details *solver.Contradiction) error {
	pb.cause, modelsOf(pb.in).failure = cause, failure{pb, details}
	if details == nil {
		return eval.Contradiction(nil)
	}
	return eval.Contradiction(details)
}

func causeOf(pb *problem, details *solver.Contradiction) any {
	if details.Variable != nil {
		return intVar{details.Variable}
	}
	if !details.Constraint.IsZero() {
		return constraint{Constraint: details.Constraint}
	}
	return pb
}

// callUser calls one of the user's methods for the solver, to which a contradiction is a dead end.
func callUser(in *eval.Interp, method any, args ...any) (any, error) {
	before := in.ActiveWorlds
	v, err := in.Apply(method, args...)
	if in.ActiveWorlds != before && modelsOf(in).working != nil { // it made a problem of its own
		activate(in, modelsOf(in).working)
	}
	if err != nil && eval.IsContradiction(err) {
		return nil, solver.ErrContradiction
	}
	return v, err
}

// problemWorlds gives the language the worlds of a problem.
type problemWorlds struct{ *problem }

func (w problemWorlds) Pop() error    { return w.change(w.Problem.Pop) }
func (w problemWorlds) Commit() error { return w.change(w.Problem.Commit) }

func (w problemWorlds) Push() error {
	return w.change(func() error {
		w.Problem.Push()
		return limit.CheckElements(w.Depth())
	})
}
