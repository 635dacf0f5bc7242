package builtins

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// A Registry is what a session knows of its problems.
type Registry struct {
	listed  []*problem // the last maxListedProblems that were made and not discarded, oldest first
	active  *problem   // or nil; change it with activate
	working *problem   // the innermost that is being propagated or searched, or nil
	made    int
	failure failure // the last contradiction
}

// maxListedProblems lets an experiment make problems without end: an older one
// stays usable, but is freed once the program drops it.
const maxListedProblems = 100

// RegistryOf returns the registry of a builtin's interpreter.
func RegistryOf(in *eval.Interp) *Registry { return eval.State[Registry](in) }

// Listed returns the latest problems that were not discarded, oldest first.
func (r *Registry) Listed() []*problem { return r.listed }

// Active returns the active problem, or nil.
func (r *Registry) Active() *problem { return r.active }

// LastFailure returns the session's last contradiction.
func (r *Registry) LastFailure() failure { return r.failure }

// adopt makes a solver's problem one of the session's, and the active one.
func adopt(in *eval.Interp, p *solver.Problem, capacity int) *problem {
	r := RegistryOf(in)
	r.made++
	pb := &problem{Problem: p, Allowance: Allowance{capacity: capacity}, in: in, serial: r.made, made: session.Of(in).Clock()}
	p.Data, pb.nesting.madeIn = pb, r.active.choosing()
	r.listed = append(r.listed, pb)
	if len(r.listed) > maxListedProblems {
		r.listed = slices.Delete(r.listed, 0, 1)
	}
	activate(in, pb)
	return pb
}

// Discard lets go of a problem. If it was the active one, the latest of the others takes over.
func Discard(pb *problem) error {
	if pb.working {
		return errors.New("a problem cannot be discarded while it is being solved")
	}
	r := RegistryOf(pb.in)
	r.listed = slices.DeleteFunc(r.listed, func(listed *problem) bool { return listed == pb })
	if r.active == pb {
		activate(pb.in, nil)
		if n := len(r.listed); n > 0 {
			activate(pb.in, r.listed[n-1])
		}
	}
	return nil
}

// activate says whose worlds choice() and stored values use; pb may be nil.
func activate(in *eval.Interp, pb *problem) {
	RegistryOf(in).active, in.ActiveWorlds = pb, nil
	if pb != nil {
		in.ActiveWorlds = activeWorlds{pb}
	}
}

// activeProblem returns the active problem, or an error that says how to get one.
func activeProblem(in *eval.Interp) (*problem, error) {
	if pb := RegistryOf(in).active; pb != nil {
		return pb, nil
	}
	return nil, errors.New("there is no active problem; make one with makeProblem")
}

// problemOf returns the problem of a variable, a term or a constraint, or nil if it has no variable.
func problemOf(part interface{ Problem() *solver.Problem }) *problem {
	if p := part.Problem(); p != nil {
		return p.Data.(*problem)
	}
	return nil
}

// ownerOfTerm is ProblemOf for any term.
func ownerOfTerm(t solver.Term) *problem {
	if part, ok := t.(interface{ Problem() *solver.Problem }); ok {
		return problemOf(part)
	}
	return nil
}

// ownerOf returns the problem that a value belongs to, or else the one being searched, or else the active one.
func ownerOf(c *call, v any) (*problem, error) {
	switch v := v.(type) {
	case *problem:
		return v, nil
	case Searcher:
		return v.Attached()
	case interface{ Problem() *solver.Problem }:
		if pb := problemOf(v); pb != nil {
			return pb, nil
		}
	}
	if pb := RegistryOf(c.Interp).working; pb != nil {
		return pb, nil
	}
	return activeProblem(c.Interp)
}
