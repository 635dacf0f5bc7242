package model

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Comparator is a comparison operator.
type Comparator uint8

// The comparators. Each is next to its opposite.
const (
	Equal Comparator = iota
	NotEqual
	LessEq
	Greater
	GreaterEq
	Less
)

// Opposite returns the comparator that holds when c does not.
func (c Comparator) Opposite() Comparator { return c ^ 1 }

// Mirror returns the comparator that says the same with its sides exchanged.
func (c Comparator) Mirror() Comparator {
	return [...]Comparator{Equal, NotEqual, GreaterEq, Less, LessEq, Greater}[c]
}

// Test compares two integers.
func (c Comparator) Test(x, y int) bool {
	return [...]bool{x == y, x != y, x <= y, x > y, x >= y, x < y}[c]
}

// Comparison is Left Op Right.
type Comparison struct {
	Op          Comparator
	Left, Right Term
}

// Holds implements Constraint.
func (c *Comparison) Holds(a *Assignment) bool {
	x, leftDefined := c.Left.Value(a)
	y, rightDefined := c.Right.Value(a)
	return leftDefined && rightDefined && c.Op.Test(x, y)
}

// Form implements Node.
func (c *Comparison) Form() Form {
	return Form{Infix, [...]string{"==", "!==", "<=", ">", ">=", "<"}[c.Op], []Node{labelled(c.Left, c.Right), labelled(c.Right, c.Left)}}
}

// Not is the opposite of a constraint.
type Not struct{ Of Constraint }

// Holds implements Constraint.
func (c *Not) Holds(a *Assignment) bool { return !c.Of.Holds(a) }

// Form implements Node.
func (c *Not) Form() Form { return Call("opposite", c.Of) }

// Junction is the conjunction or the disjunction of any number of constraints.
type Junction struct {
	All   bool // and, rather than or
	Parts []Constraint
	// Listed says that it was written on a list, even if that has two parts.
	Listed bool
}

// Infix reports whether it is written "a and b" or "a or b".
func (c *Junction) Infix() bool { return len(c.Parts) == 2 && !c.Listed }

// And returns the conjunction of some constraints.
func And(parts ...Constraint) *Junction { return &Junction{All: true, Parts: parts} }

// Or returns the disjunction of some constraints.
func Or(parts ...Constraint) *Junction { return &Junction{Parts: parts} }

// Holds implements Constraint.
func (c *Junction) Holds(a *Assignment) bool {
	for _, part := range c.Parts {
		if part.Holds(a) != c.All {
			return !c.All
		}
	}
	return c.All
}

// Form implements Node.
func (c *Junction) Form() Form {
	name := "or"
	if c.All {
		name = "and"
	}
	if c.Infix() {
		return Form{Infix, name, []Node{c.Parts[0], c.Parts[1]}}
	}
	return Call(name, List[Constraint](c.Parts))
}

// Implication says that Then holds whenever If does.
type Implication struct {
	If, Then Constraint
	// OneWay says that Then is propagated once If is sure, and never reasons back on If.
	OneWay bool
}

// Holds implements Constraint.
func (c *Implication) Holds(a *Assignment) bool { return !c.If.Holds(a) || c.Then.Holds(a) }

// Form implements Node.
func (c *Implication) Form() Form {
	if c.OneWay {
		return Call("ifThen", c.If, c.Then)
	}
	return Form{Infix, "implies", []Node{c.If, c.Then}}
}

// Equivalence says that both constraints hold, or neither.
type Equivalence struct{ Left, Right Constraint }

// Holds implements Constraint.
func (c *Equivalence) Holds(a *Assignment) bool { return c.Left.Holds(a) == c.Right.Holds(a) }

// Form implements Node.
func (c *Equivalence) Form() Form { return Form{Infix, "ifOnlyIf", []Node{c.Left, c.Right}} }

// AllDifferent says that no two terms are equal. It propagates as the pairs would.
type AllDifferent struct{ Terms []Term }

// Holds implements Constraint.
func (c *AllDifferent) Holds(a *Assignment) bool {
	values, defined := Values(c.Terms, a)
	return defined && Distinct(values)
}

// Distinct reports whether no two values are equal.
func Distinct(values []int) bool {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return len(slices.Compact(sorted)) == len(values)
}

// Form implements Node.
func (c *AllDifferent) Form() Form { return Call("allDifferent", Terms(c.Terms)) }

// Decomposition is a named constraint that means, and propagates as, simpler ones.
type Decomposition struct {
	Written Form
	Body    Constraint
}

// Holds implements Constraint.
func (c *Decomposition) Holds(a *Assignment) bool { return c.Body.Holds(a) }

// Form implements Node.
func (c *Decomposition) Form() Form { return c.Written }

// Global is a constraint with propagators of its own. Under a connector they run once it
// must hold; its opposite is forward checked against its meaning.
type Global struct {
	// Written is the call that makes it in the language. It mentions each of Terms.
	Written Form
	Terms   []Term
	// Test is its meaning on the values of Terms. It does not keep or change them.
	Test func(values []int) bool
	// UserTest replaces Test when the meaning is the user's code, which may fail, and
	// which must not run on several threads.
	UserTest func(values []int) (bool, error)
	// Local search needs more than a yes or a no. Parts, if set, returns the same meaning
	// in simpler constraints. Violation, if set, says how far values are from passing Test,
	// and is 0 when they pass.
	Parts     func() Constraint
	Violation func(values []int) int
	// Post adds its propagators, on one variable for each of Terms; two may be the same.
	// It may run many times, on several engines, and must post the same things each time.
	Post func(b Builder, vars []engine.Var)
	// PostOpposite, if set, does the same for its opposite.
	PostOpposite func(b Builder, vars []engine.Var)
	// Judge, if set, is the user's own verdict on the current domains. It is asked in place
	// of forward checking, under a connector and for an opposite that posts nothing.
	Judge func(d Domains) (Verdict, error)
	// Arguments, if set, returns the ways to explain its deductions, simplest first.
	// Gloss is said of a deduction that none of them explains.
	Arguments func() []Argument
	Gloss     string
}

// Builder is what a Global posts through.
type Builder interface {
	// Engine gives declared bounds and constants. Current domains are not to be relied on.
	Engine() *engine.Engine
	// Post adds a propagator.
	Post(p engine.Propagator)
	// Clause requires one of the atoms.
	Clause(atoms ...engine.Atom)
	// AllDifferent requires different values, with the pruning of the pairs.
	AllDifferent(vars []engine.Var)
	// Require adds another constraint, usually on the global's own terms.
	Require(c Constraint)
}

// Check applies the meaning to the values of Terms.
func (c *Global) Check(values []int) (bool, error) {
	if c.UserTest != nil {
		return c.UserTest(values)
	}
	return c.Test(values), nil
}

// Holds implements Constraint.
func (c *Global) Holds(a *Assignment) bool {
	values, defined := Values(c.Terms, a)
	if !defined || a.Err != nil {
		return false
	}
	holds, err := c.Check(values)
	a.Err = err
	return holds
}

// Form implements Node.
func (c *Global) Form() Form { return c.Written }
