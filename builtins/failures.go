package builtins

import (
	"errors"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// A failure is a contradiction that a builtin raised.
type failure struct {
	problem *problem              // nil before the first
	details *solver.Contradiction // nil if the program raised it itself
}

// raised turns the solver's contradiction into the language's, and leaves any other error as it is.
func (pb *problem) raised(err error) error {
	if err == nil || eval.IsContradiction(err) {
		return err
	}
	if details, ok := errors.AsType[*solver.Contradiction](err); ok {
		return pb.raise(causeOf(pb, details), details)
	}
	return err
}

// raise notes a contradiction, and returns it as the language's exception.
func (pb *problem) raise(cause any, details *solver.Contradiction) error {
	pb.Cause, RegistryOf(pb.in).failure = cause, failure{pb, details}
	if details == nil {
		return eval.Contradiction(nil)
	}
	return eval.Contradiction(details)
}

func causeOf(pb *problem, details *solver.Contradiction) any {
	if details.Variable != nil {
		return intVar{IntVar: details.Variable}
	}
	if !details.Constraint.IsZero() {
		return constraint{Constraint: details.Constraint}
	}
	return pb
}
