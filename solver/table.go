package solver

import (
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Table says that the terms are one of the tuples. With [ForwardChecking] it waits until
// one variable is left open; with [DomainConsistency] it runs compact-table.
// The tuples are copied, once for all the constraints of a problem that have the same ones.
func Table[T Term](terms []T, tuples [][]int, level Consistency) Constraint {
	var o operands
	nodes := termList(&o, terms)
	table, err := o.table(len(nodes), tuples)
	switch {
	case err != nil:
		return o.checked(nil, err)
	case level == ForwardChecking:
		return o.newConstraint(table.Checked(nodes, true))
	case level == DomainConsistency:
		return o.newConstraint(table.Supported(nodes))
	default:
		return o.checked(nil, errors.New("a table is either forward checked or domain consistent"))
	}
}

// ForbiddenTuples says that the terms are none of the tuples. It waits until one variable is left open.
func ForbiddenTuples[T Term](terms []T, tuples [][]int) Constraint {
	var o operands
	nodes := termList(&o, terms)
	table, err := o.table(len(nodes), tuples)
	if err != nil {
		return o.checked(nil, err)
	}
	return o.newConstraint(table.Checked(nodes, false))
}

func (o *operands) table(arity int, tuples [][]int) (*global.Table, error) {
	if o.problem == nil {
		return new(global.Tables).Of(arity, tuples)
	}
	return o.problem.tables.Of(arity, tuples)
}

// Predicate says that the values of the terms pass a test if allowed, and else that they
// fail it. It waits until one variable is left open. The test must give the same answer for
// the same values, and neither keep nor change them; an error from it ends the propagation.
// It prints as name, which [Constraint.Format] hands back.
func Predicate[T Term](terms []T, name fmt.Stringer, test func(values []int) (bool, error), allowed bool) Constraint {
	var o operands
	if test == nil {
		o.fail(errNoTest)
	}
	return o.newConstraint(global.Predicate(termList(&o, terms), model.External{Stringer: testName(name)}, test, allowed))
}

var errNoTest = errors.New("a test is missing")

type anonymousTest struct{}

func (anonymousTest) String() string { return "test" }

func testName(name fmt.Stringer) fmt.Stringer {
	if name == nil {
		return anonymousTest{}
	}
	return name
}
