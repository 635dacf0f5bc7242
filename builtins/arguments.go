package builtins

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
	anyTerm  = "(IntExp U integer)"
	anyTerms = "list[IntExp U integer]"
)

// examplePair starts most examples.
const examplePair = "pb := makeProblem(\"p\", 9)\nx := makeIntVar(pb, 1, 5)\ny := makeIntVar(pb, 1, 5)\n"

// prunedExample posts a constraint on x and y, and shows what propagation leaves of them.
func prunedExample(constraint string) string {
	return examplePair + "(post(pb, " + constraint + "), propagate(pb), list(x, y))"
}

func problemArg(c *call, i int) *problem      { return c.Args[i].(*problem) }
func intVarArg(c *call, i int) *solver.IntVar { return c.Args[i].(intVar).IntVar }
func setVarArg(c *call, i int) *solver.SetVar { return c.Args[i].(setVar).SetVar }
func termArg(c *call, i int) solver.Term      { return termOf(c.Args[i]) }
func termsArg(c *call, i int) []solver.Term   { return mapped(c.Items(i), termOf) }
func matrixArg(c *call, i int) [][]int        { return mapped(c.Items(i), eval.Slice[int]) }

func constraintsArg(c *call, i int) []solver.Constraint {
	return mapped(c.Items(i), func(v any) solver.Constraint { return v.(constraint).use() })
}

func termOf(v any) solver.Term {
	switch v := v.(type) {
	case int:
		return solver.Int(v)
	case constraint:
		return v.use()
	}
	return v.(solver.Term)
}

func mapped[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// constraintArg also takes a boolean that comes from comparing two integers, as a model
// with some constants for variables gives. Any other boolean is a slip.
func constraintArg(c *call, i int) (solver.Constraint, error) {
	if k, ok := c.Args[i].(constraint); ok {
		return k.use(), nil
	}
	switch operator := c.ArgOperator(i); {
	case isComparator(operator):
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

func isComparator(operator string) bool {
	return slices.Contains([]string{"==", "!==", "<>", "<", "<=", ">", ">="}, operator)
}

// methodArg returns a method that can be called with n arguments.
func methodArg(c *call, i, n int, takes string) (any, error) {
	if !eval.Takes(c.Args[i], n) {
		return nil, fmt.Errorf("%s must take %s", value.Brief(c.Args[i]), takes)
	}
	return c.Args[i], nil
}

// countArg returns an integer that must not be negative.
func countArg(c *call, i int, what string) (int, error) {
	if c.Int(i) < 0 {
		return 0, fmt.Errorf("%s cannot be negative, as %d is", what, c.Int(i))
	}
	return c.Int(i), nil
}

// counted writes a number with its noun, in the plural if need be.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
