package model

import (
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Const is an integer.
type Const int

// Consts returns integers as terms.
func Consts(values []int) []Term {
	terms := make([]Term, len(values))
	for i, v := range values {
		terms[i] = Const(v)
	}
	return terms
}

// Value implements Term.
func (c Const) Value(*Assignment) (int, bool) { return int(c), true }

// Form implements Node.
func (c Const) Form() Form { return Form{Kind: Leaf, Name: strconv.Itoa(int(c))} }

// Operator is an arithmetic operator.
type Operator uint8

// The operators. Div and Mod truncate toward zero.
const (
	Add Operator = iota
	Sub
	Mul
	Div
	Mod
	Pow
)

// Operation is Left Op Right.
type Operation struct {
	Op          Operator
	Left, Right Term
}

// Value implements Term.
func (t *Operation) Value(a *Assignment) (int, bool) {
	x, leftDefined := t.Left.Value(a)
	y, rightDefined := t.Right.Value(a)
	if !leftDefined || !rightDefined || y == 0 && (t.Op == Div || t.Op == Mod) {
		return 0, false
	}
	switch t.Op {
	case Add:
		return x + y, true
	case Sub:
		return x - y, true
	case Mul:
		return arith.Mul(x, y), true
	case Div:
		return x / y, true
	case Mod:
		return x % y, true
	default:
		return arith.Pow(x, y), x != 0 || y >= 0
	}
}

// Form implements Node.
func (t *Operation) Form() Form {
	return Form{Infix, [...]string{"+", "-", "*", "/", "mod", "^"}[t.Op], []Node{t.Left, t.Right}}
}

// Scalar is the sum of Coeffs[i] * Terms[i]. Without coefficients it is the plain sum.
type Scalar struct {
	Coeffs []int
	Terms  []Term
}

// Coeff returns the coefficient of Terms[i].
func (t *Scalar) Coeff(i int) int {
	if t.Coeffs == nil {
		return 1
	}
	return t.Coeffs[i]
}

// Value implements Term.
func (t *Scalar) Value(a *Assignment) (int, bool) {
	sum := 0
	for i, term := range t.Terms {
		v, defined := term.Value(a)
		if !defined {
			return 0, false
		}
		sum += t.Coeff(i) * v
	}
	return sum, true
}

// Form implements Node.
func (t *Scalar) Form() Form {
	if t.Coeffs == nil {
		return Call("sumVars", Terms(t.Terms))
	}
	return Call("scalar", Ints(t.Coeffs), Terms(t.Terms))
}

// Abs is the absolute value of a term.
type Abs struct{ Of Term }

// Value implements Term.
func (t *Abs) Value(a *Assignment) (int, bool) {
	v, defined := t.Of.Value(a)
	return max(v, -v), defined
}

// Form implements Node.
func (t *Abs) Form() Form { return Call("abs", t.Of) }

// Extremum is the smallest or the largest of one or more terms.
type Extremum struct {
	Largest bool
	Terms   []Term
}

// Value implements Term.
func (t *Extremum) Value(a *Assignment) (int, bool) {
	values, defined := Values(t.Terms, a)
	switch {
	case !defined:
		return 0, false
	case t.Largest:
		return slices.Max(values), true
	default:
		return slices.Min(values), true
	}
}

// Form implements Node.
func (t *Extremum) Form() Form {
	if t.Largest {
		return Call("max", Terms(t.Terms))
	}
	return Call("min", Terms(t.Terms))
}

// Lookup is the integer at a variable place of a list, counted from 1.
type Lookup struct {
	Values []int
	Index  Term
	// Holes says that values which no index gives leave the result; otherwise only its bounds move.
	Holes bool
}

// Value implements Term.
func (t *Lookup) Value(a *Assignment) (int, bool) {
	i, defined := t.Index.Value(a)
	if !defined || i < 1 || i > len(t.Values) {
		return 0, false
	}
	return t.Values[i-1], true
}

// Form implements Node.
func (t *Lookup) Form() Form { return Call("getNth", Ints(t.Values), t.Index) }

// Lookup2 is the integer at a variable row and column of a rectangle, counted from 1.
type Lookup2 struct {
	Rows        [][]int
	Row, Column Term
}

// Value implements Term.
func (t *Lookup2) Value(a *Assignment) (int, bool) {
	i, defined := t.Row.Value(a)
	if !defined || i < 1 || i > len(t.Rows) {
		return 0, false
	}
	return (&Lookup{Values: t.Rows[i-1], Index: t.Column}).Value(a)
}

// Form implements Node.
func (t *Lookup2) Form() Form { return Call("getNth", Matrix(t.Rows), t.Row, t.Column) }

// Element is the term at a variable place of a list, counted from 1.
// It is undefined if any term of the list is.
type Element struct {
	Terms []Term
	Index Term
}

// Value implements Term.
func (t *Element) Value(a *Assignment) (int, bool) {
	values, defined := Values(t.Terms, a)
	if !defined {
		return 0, false
	}
	return (&Lookup{Values: values, Index: t.Index}).Value(a)
}

// Form implements Node.
func (t *Element) Form() Form { return Call("getNth", Terms(t.Terms), t.Index) }

// Truth is 1 when a constraint holds, and 0 otherwise.
type Truth struct{ Of Constraint }

// Value implements Term.
func (t *Truth) Value(a *Assignment) (int, bool) {
	if t.Of.Holds(a) {
		return 1, true
	}
	return 0, true
}

// Form implements Node. In the language a constraint counts as 0 or 1 in a sum.
func (t *Truth) Form() Form { return t.Of.Form() }

// Count is the number of constraints of a list that hold.
type Count struct {
	Of []Constraint
	// Written is how the user put it, if not as a sum.
	Written *Form
}

// Occurrences returns the number of terms that equal a value.
func Occurrences(value int, terms []Term) *Count {
	tests := make([]Constraint, len(terms))
	for i, t := range terms {
		tests[i] = &Comparison{Equal, t, Const(value)}
	}
	written := Call("occur", Const(value), Terms(terms))
	return &Count{tests, &written}
}

// Value implements Term.
func (t *Count) Value(a *Assignment) (int, bool) {
	n := 0
	for _, c := range t.Of {
		if c.Holds(a) {
			n++
		}
	}
	return n, true
}

// Form implements Node.
func (t *Count) Form() Form {
	if t.Written != nil {
		return *t.Written
	}
	return Call("sumVars", List[Constraint](t.Of))
}

// Function is a term with a propagator of its own.
type Function struct {
	Written Form
	Terms   []Term
	// Result bounds what Apply returns.
	Result Range
	// Apply is its meaning on the values of Terms.
	Apply func(values []int) int
	// Post makes result equal to it. Once vars are fixed, propagation must fix result.
	Post func(b Builder, vars []engine.Var, result engine.Var)
	// Bound, if set, returns its lower or upper bound on some evidence, with the reason in words.
	Bound func(e Evidence, upper bool) (bound int, why string)
}

// Value implements Term.
func (t *Function) Value(a *Assignment) (int, bool) {
	values, defined := Values(t.Terms, a)
	if !defined {
		return 0, false
	}
	return t.Apply(values), true
}

// Form implements Node.
func (t *Function) Form() Form { return t.Written }
