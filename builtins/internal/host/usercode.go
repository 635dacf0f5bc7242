package host

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// UserCode is the method behind a predicate or a filter. Constraint.Format hands it back,
// as does Relation.Test, so that its source can be saved.
type UserCode struct{ Method any }

func (u UserCode) String() string { return u.Method.(fmt.Stringer).String() }

// CallUser calls one of the user's methods for the solver, to which a contradiction is a dead end.
func CallUser(in *eval.Interp, method any, args ...any) (any, error) {
	before := in.ActiveWorlds
	v, err := in.Apply(method, args...)
	if in.ActiveWorlds != before && RegistryOf(in).working != nil { // it made a problem of its own
		Activate(in, RegistryOf(in).working)
	}
	if err != nil && eval.IsContradiction(err) {
		return nil, solver.ErrContradiction
	}
	return v, err
}
