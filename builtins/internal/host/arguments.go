package host

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file turns arguments, which fit their signature, into what package solver takes.

// The types of a term and of a list of terms, for signatures.
const (
	AnyTerm  = "(IntExp U integer)"
	AnyTerms = "list[IntExp U integer]"
)

// The types of a constraint and of a list of them. A variable or a term must be 0 or 1.
const (
	AnyConstraint  = "(AbstractConstraint U IntVar U Term U boolean)"
	AnyConstraints = "list[AbstractConstraint U IntVar U Term]"
)

// ExamplePair starts most examples.
const ExamplePair = "pb := makeProblem(\"p\", 9)\nx := makeIntVar(pb, 1, 5)\ny := makeIntVar(pb, 1, 5)\n"

// PrunedExample posts a constraint on x and y, and shows what propagation leaves of them.
func PrunedExample(constraint string) string {
	return ExamplePair + "(post(pb, " + constraint + "), propagate(pb), list(x, y))"
}

func ProblemArg(c *call, i int) *Problem      { return c.Args[i].(*Problem) }
func IntVarArg(c *call, i int) *solver.IntVar { return c.Args[i].(IntVar).IntVar }
func SetVarArg(c *call, i int) *solver.SetVar { return c.Args[i].(SetVar).SetVar }
func TermArg(c *call, i int) solver.Term      { return TermOf(c.Args[i]) }
func TermsArg(c *call, i int) []solver.Term   { return Map(c.Items(i), TermOf) }
func MatrixArg(c *call, i int) [][]int        { return Map(c.Items(i), eval.Slice[int]) }

func ConstraintsArg(c *call, i int) []solver.Constraint {
	return Map(c.Items(i), AsConstraint)
}

// AsConstraint takes a constraint, or a 0/1 term, which holds when it is 1.
func AsConstraint(v any) solver.Constraint {
	switch v := v.(type) {
	case IntVar, Term:
		return solver.IsTrue(v.(solver.Term))
	default:
		return ConstraintOf(v).Use()
	}
}

func TermOf(v any) solver.Term {
	switch v := v.(type) {
	case int:
		return solver.Int(v)
	case Constraint, *value.Object:
		return ConstraintOf(v).Use()
	}
	return v.(solver.Term)
}

func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// ConstraintArg also takes a boolean that comes from comparing two integers, as a model
// with some constants for variables gives, or from forall or exists. Any other boolean is a slip.
func ConstraintArg(c *call, i int) (solver.Constraint, error) {
	if _, isBoolean := c.Args[i].(bool); !isBoolean {
		return AsConstraint(c.Args[i]), nil
	}
	switch operator := c.ArgOperator(i); {
	case IsComparator(operator), operator == "%", operator == "forall", operator == "exists":
		if c.Bool(i) {
			return solver.And(), nil
		}
		return solver.Or(), nil
	case operator == "&" || operator == "|":
		return solver.Constraint{}, errors.New("`&` and `|` join tests; join constraints with `and` and `or`")
	case operator == "not":
		return solver.Constraint{}, errors.New("`not` denies a test; deny a constraint with opposite(c)")
	}
	return solver.Constraint{}, fmt.Errorf("%s is a boolean, not a constraint; `=` compares two values, write `==` to state a constraint", value.Brief(c.Args[i]))
}

func IsComparator(operator string) bool {
	return slices.Contains([]string{"==", "!==", "<>", "<", "<=", ">", ">="}, operator)
}

// MethodArg returns a method that can be called with n arguments.
func MethodArg(c *call, i, n int, takes string) (any, error) {
	if !eval.Takes(c.Args[i], n) {
		return nil, fmt.Errorf("%s must take %s", value.Brief(c.Args[i]), takes)
	}
	return c.Args[i], nil
}

// CountArg returns an integer that must not be negative.
func CountArg(c *call, i int, what string) (int, error) {
	if c.Int(i) < 0 {
		return 0, fmt.Errorf("%s cannot be negative, as %d is", what, c.Int(i))
	}
	return c.Int(i), nil
}

// Counted writes a number with its noun, in the plural if need be.
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
