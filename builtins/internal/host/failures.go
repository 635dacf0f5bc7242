package host

import (
	"errors"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// A Failure is a contradiction that a builtin raised.
type Failure struct {
	Problem *Problem              // nil before the first
	Details *solver.Contradiction // nil if the program raised it itself
}

// raised turns the solver's contradiction into the language's, and leaves any other error as it is.
func (pb *Problem) raised(err error) error {
	if err == nil || eval.IsContradiction(err) {
		return err
	}
	if details, ok := errors.AsType[*solver.Contradiction](err); ok {
		return pb.Raise(causeOf(pb, details), details)
	}
	return err
}

// Raise notes a contradiction, and returns it as the language's exception.
func (pb *Problem) Raise(cause any, details *solver.Contradiction) error {
	pb.Cause, RegistryOf(pb.in).failure = cause, Failure{pb, details}
	if details == nil {
		return eval.Contradiction(nil)
	}
	return eval.Contradiction(details)
}

func causeOf(pb *Problem, details *solver.Contradiction) any {
	if details.Variable != nil {
		return IntVar{IntVar: details.Variable}
	}
	if !details.Constraint.IsZero() {
		return ConstraintValue(details.Constraint)
	}
	return pb
}
