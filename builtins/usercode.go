package builtins

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// userCode is the method behind a predicate or a filter. Constraint.Format hands it back,
// as does Relation.Test, so that its source can be saved.
type userCode struct{ method any }

func (u userCode) String() string { return u.method.(fmt.Stringer).String() }

// callUser calls one of the user's methods for the solver, to which a contradiction is a dead end.
func callUser(in *eval.Interp, method any, args ...any) (any, error) {
	before := in.ActiveWorlds
	v, err := in.Apply(method, args...)
	if in.ActiveWorlds != before && RegistryOf(in).working != nil { // it made a problem of its own
		activate(in, RegistryOf(in).working)
	}
	if err != nil && eval.IsContradiction(err) {
		return nil, solver.ErrContradiction
	}
	return v, err
}
