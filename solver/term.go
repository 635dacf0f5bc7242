package solver

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Term is an integer expression: an [*IntVar], an [Int], an [Expr], or a [Constraint], which counts as 0 or 1.
//
// A term is undefined after a division by 0 or an index out of range, and a comparison
// or a global constraint on an undefined term is false.
type Term interface {
	fmt.Stringer
	asTerm() (model.Term, operands)
}

// Int is an integer as a term.
type Int int

// String returns its digits.
func (n Int) String() string { return strconv.Itoa(int(n)) }

func (n Int) asTerm() (model.Term, operands) {
	if n <= -arith.Huge || n >= arith.Huge {
		return model.Const(0), operands{err: fmt.Errorf("%d passes the limit on constants, ±2^62", n)}
	}
	return model.Const(n), operands{}
}

// Expr is a term made of others.
type Expr struct {
	node model.Term
	operands
}

func (t Expr) asTerm() (model.Term, operands) { return t.node, t.operands }

func operation(op model.Operator, a, b Term) Expr {
	var o operands
	return o.newTerm(&model.Operation{Op: op, Left: o.term(a), Right: o.term(b)})
}

// Add returns a + b.
func Add(a, b Term) Expr { return operation(model.Add, a, b) }

// Sub returns a - b.
func Sub(a, b Term) Expr { return operation(model.Sub, a, b) }

// Mul returns a * b.
func Mul(a, b Term) Expr { return operation(model.Mul, a, b) }

// Div returns a / b, truncated toward zero.
func Div(a, b Term) Expr { return operation(model.Div, a, b) }

// Mod returns the remainder of Div, which has the sign of a.
func Mod(a, b Term) Expr { return operation(model.Mod, a, b) }

// Pow returns a to the power b. A negative power divides, as Div does.
func Pow(a, b Term) Expr { return operation(model.Pow, a, b) }

// Abs returns the absolute value of t.
func Abs(t Term) Expr {
	var o operands
	return o.newTerm(&model.Abs{Of: o.term(t)})
}

// Sum returns the sum of some terms.
func Sum[T Term](terms []T) Expr {
	var o operands
	return o.newTerm(&model.Scalar{Terms: termList(&o, terms)})
}

// Scalar returns the sum of coeffs[i] * terms[i].
func Scalar[T Term](coeffs []int, terms []T) Expr {
	var o operands
	if len(coeffs) != len(terms) {
		o.fail(fmt.Errorf("a scalar product needs one coefficient for each term, not %d for %d", len(coeffs), len(terms)))
		return o.newTerm(model.Const(0))
	}
	return o.newTerm(&model.Scalar{Coeffs: slices.Clone(coeffs), Terms: termList(&o, terms)})
}

// Min returns the smallest of one or more terms.
func Min[T Term](terms []T) Expr { return extremum(terms, false) }

// Max returns the largest of one or more terms.
func Max[T Term](terms []T) Expr { return extremum(terms, true) }

func extremum[T Term](terms []T, largest bool) Expr {
	var o operands
	if len(terms) == 0 {
		o.fail(errors.New("an empty list has no smallest or largest term"))
	}
	return o.newTerm(&model.Extremum{Largest: largest, Terms: termList(&o, terms)})
}

// Consistency is how hard a constraint tries to remove values.
type Consistency uint8

// The levels. Each constraint says which it has.
const (
	// ForwardChecking acts on the values of fixed variables.
	ForwardChecking Consistency = iota
	// BoundsConsistency moves the smallest and largest values.
	BoundsConsistency
	// DomainConsistency removes every value that is in no solution of the constraint.
	DomainConsistency
)

// Lookup returns the integer at a place of a list, counted from 1. The index loses each
// place whose value the result lacks; the result loses inner values only with
// DomainConsistency. It keeps the slice, which must not change: many lookups may share one.
func Lookup(values []int, index Term, level Consistency) Expr {
	var o operands
	return o.newTerm(&model.Lookup{Values: values, Index: o.term(index), Holes: level == DomainConsistency})
}

// Lookup2 returns the integer at a row and a column of a rectangle, both counted from 1.
// It keeps the slices, which must not change.
func Lookup2(rows [][]int, row, column Term) Expr {
	var o operands
	if slices.ContainsFunc(rows, func(r []int) bool { return len(r) != len(rows[0]) }) {
		o.fail(errors.New("the rows of a table must have the same length"))
	}
	return o.newTerm(&model.Lookup2{Rows: rows, Row: o.term(row), Column: o.term(column)})
}

// Element returns the term at a place of a list, counted from 1.
func Element[T Term](terms []T, index Term) Expr {
	var o operands
	return o.newTerm(&model.Element{Terms: termList(&o, terms), Index: o.term(index)})
}

// Occurrences returns the number of terms that equal a value.
func Occurrences[T Term](value int, terms []T) Expr {
	var o operands
	return o.newTerm(model.Occurrences(value, termList(&o, terms)))
}

// Count returns the number of constraints that hold.
func Count(constraints ...Constraint) Expr {
	var o operands
	return o.newTerm(&model.Count{Of: o.constraints(constraints)})
}

// Bounds returns the least and the greatest value that the current domains allow a term,
// if it is made of sums, products and counts, or if its variables are fixed.
func Bounds(t Term) (bounds Range, known bool) {
	var o operands
	node := o.term(t)
	if o.err != nil {
		return bounds, false
	}
	if o.problem == nil {
		o.problem = NewProblem("")
	}
	r, known := model.Bounds(node, o.problem.program)
	return Range(r), known
}
