package host

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// A Registry is what a session knows of its problems.
type Registry struct {
	listed  []*Problem // the last maxListedProblems that were made and not discarded, oldest first
	active  *Problem   // or nil; change it with activate
	working *Problem   // the innermost that is being propagated or searched, or nil
	made    int
	failure Failure // the last contradiction
}

// MaxListed lets an experiment make problems without end: an older one
// stays usable, but is freed once the program drops it.
const MaxListed = 100

// RegistryOf returns the registry of a builtin's interpreter.
func RegistryOf(in *eval.Interp) *Registry { return eval.State[Registry](in) }

// Listed returns the latest problems that were not discarded, oldest first.
func (r *Registry) Listed() []*Problem { return r.listed }

// Active returns the active problem, or nil.
func (r *Registry) Active() *Problem { return r.active }

// LastFailure returns the session's last contradiction.
func (r *Registry) LastFailure() Failure { return r.failure }

// Adopt makes a solver's problem one of the session's, and the active one.
func Adopt(in *eval.Interp, p *solver.Problem, capacity int) *Problem {
	r := RegistryOf(in)
	r.made++
	pb := &Problem{Problem: p, Allowance: Allowance{capacity: capacity}, in: in, serial: r.made}
	pb.past = session.Of(in).NewUndoable(pb.keep)
	p.Data, pb.nesting.madeIn = pb, r.active.choosing()
	r.listed = append(r.listed, pb)
	if len(r.listed) > MaxListed {
		r.listed = slices.Delete(r.listed, 0, 1)
	}
	Activate(in, pb)
	return pb
}

// Discard lets go of a problem. If it was the active one, the latest of the others takes over.
func Discard(pb *Problem) error {
	if pb.working {
		return errors.New("a problem cannot be discarded while it is being solved")
	}
	r := RegistryOf(pb.in)
	r.listed = slices.DeleteFunc(r.listed, func(listed *Problem) bool { return listed == pb })
	if r.active == pb {
		Activate(pb.in, nil)
		if n := len(r.listed); n > 0 {
			Activate(pb.in, r.listed[n-1])
		}
	}
	return nil
}

// Activate says whose worlds choice() and stored values use; pb may be nil.
func Activate(in *eval.Interp, pb *Problem) {
	RegistryOf(in).active, in.ActiveWorlds = pb, nil
	if pb != nil {
		in.ActiveWorlds = activeWorlds{pb}
	}
}

// ActiveProblem returns the active problem, or an error that says how to get one.
func ActiveProblem(in *eval.Interp) (*Problem, error) {
	if pb := RegistryOf(in).active; pb != nil {
		return pb, nil
	}
	return nil, errors.New("there is no active problem; make one with makeProblem")
}

// ProblemOf returns the problem of a variable, a term or a constraint, or nil if it has no variable.
func ProblemOf(part interface{ Problem() *solver.Problem }) *Problem {
	if p := part.Problem(); p != nil {
		return p.Data.(*Problem)
	}
	return nil
}

// OwnerOfTerm is ProblemOf for any term.
func OwnerOfTerm(t solver.Term) *Problem {
	if part, ok := t.(interface{ Problem() *solver.Problem }); ok {
		return ProblemOf(part)
	}
	return nil
}

// OwnerOf returns the problem that a value belongs to, or else the one being searched, or else the active one.
func OwnerOf(c *call, v any) (*Problem, error) {
	switch v := v.(type) {
	case *Problem:
		return v, nil
	case Searcher:
		return v.Attached()
	case *value.Object:
		if pb := problemOfInstance(v); pb != nil {
			return pb, nil
		}
	case interface{ Problem() *solver.Problem }:
		if pb := ProblemOf(v); pb != nil {
			return pb, nil
		}
	}
	if pb := RegistryOf(c.Interp).working; pb != nil {
		return pb, nil
	}
	return ActiveProblem(c.Interp)
}
