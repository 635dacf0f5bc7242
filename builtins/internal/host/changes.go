package host

import (
	"cmp"
	"errors"

	"github.com/chocorepl/chocorepl/solver"
)

// A builtin touches a problem in one of three ways:
//
//	             undo keeps it   it takes its turn   contradictions
//	Change       yes             no                  are raised
//	Work         yes             yes                 are raised; a search's are noted
//	Experiment   no              yes                 are forgotten

// Change alters a problem's variables, constraints, domains or worlds.
// A contradiction comes back as one that the program can catch.
func (pb *Problem) Change(apply func() error) error {
	pb.willChange()
	return pb.raised(apply())
}

// ChangeMany is Change in n steps. If it is interrupted, none of them stays.
func (pb *Problem) ChangeMany(c *call, n int, step func(i int) error) error {
	return pb.Change(func() (err error) {
		const few = 100 // so many are over at once, and a snapshot would cost a loop of small calls
		var before *solver.Snapshot
		if n > few && !pb.working {
			before = pb.Snapshot()
		}
		for i := 0; i < n && err == nil; i++ {
			err = cmp.Or(step(i), c.Poll())
		}
		if err != nil && before != nil && c.Context().Err() != nil {
			return errors.Join(err, before.Restore())
		}
		return err
	})
}

// Work propagates or searches, which may call the user's methods and may be traced.
func (pb *Problem) Work(apply func() error) error {
	pb.willChange()
	defer pb.takeTurn().end()
	before := pb.LastContradiction()
	err := pb.raised(apply())
	if met := pb.LastContradiction(); met != before { // a search does not raise it
		RegistryOf(pb.in).failure = Failure{pb, met}
	}
	return err
}

// Experiment is work that leaves the problem as it was.
func (pb *Problem) Experiment(run func() error) error {
	defer pb.takeTurn().end()
	r := RegistryOf(pb.in)
	last, cause := r.failure, pb.Cause
	err := run()
	r.failure, pb.Cause = last, cause // the user's filters may have met others
	return err
}

// A turn is the time for which a problem is propagated or searched. It is the active one meanwhile.
type turn struct {
	pb                        *Problem // nil within a turn that the problem has already
	outerActive, outerWorking *Problem
}

func (pb *Problem) takeTurn() turn {
	if pb.working {
		return turn{}
	}
	r := RegistryOf(pb.in)
	t := turn{pb, r.active, r.working}
	Activate(pb.in, pb)
	pb.working, r.working = true, pb
	pb.SetTracer(propagationTracer(pb.in))
	return t
}

func (t turn) end() {
	if pb := t.pb; pb != nil {
		pb.SetTracer(nil)
		pb.working, RegistryOf(pb.in).working = false, t.outerWorking
		Activate(pb.in, t.outerActive)
	}
}

// keep returns a function that brings back the present state, for undo.
func (pb *Problem) keep() (restore func() error) {
	snapshot, constants, searches := pb.Snapshot(), pb.Allowance.constants, pb.Searches
	return func() error {
		if err := snapshot.Restore(); err != nil {
			return err
		}
		pb.Allowance.constants = constants
		pb.Searches.Last, pb.Searches.Feasible = searches.Last, searches.Feasible
		return nil
	}
}

// willChange lets the session keep the problem for undo. Inside a propagation or a search that is done already.
func (pb *Problem) willChange() {
	if !pb.working {
		pb.past.WillChange()
	}
}
