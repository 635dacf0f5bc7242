// Package model holds variables, terms and constraints as the user stated them. It serves package solver.
//
// Nodes never change once made. Each states its meaning once, as a plain test on fixed
// values, and knows how it is written. Package compile turns them into propagators, so a
// problem can be printed, rebuilt, or searched locally without them.
package model

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Range is the integers from Lo to Hi.
type Range = engine.Range

// Node is anything that can be written in a constraint.
type Node interface {
	// Form says how it is written in the language.
	Form() Form
}

// Term is an integer expression.
type Term interface {
	Node
	// Value evaluates it. It is undefined after a division by 0 or an index out of range.
	Value(a *Assignment) (v int, defined bool)
}

// Constraint is a condition on variables. One that has an undefined term is false.
type Constraint interface {
	Node
	// Holds is its meaning.
	Holds(a *Assignment) bool
}

// Assignment gives each variable one value.
type Assignment struct {
	Values []int // by Var.Index
	Err    error // the first error from a user's predicate
}

// Var is an integer variable as it was declared.
type Var struct {
	Name   string
	Index  int     // among all the variables of its problem, in order of creation
	Domain []Range // sorted, disjoint and not empty
	// Interval says that the user sees only its bounds. The engine still keeps its holes,
	// which search and learning rely on.
	Interval bool
	// Labels, if any, name the values from 1 on.
	Labels []string
	// Set is the set variable that has Element if this 0/1 variable is 1.
	Set     *SetVar
	Element int
	// Definition is the term that this variable stands for, as an objective for instance.
	// It then has no Domain.
	Definition Term
}

// Hidden reports whether the solver made the variable, rather than the user.
func (x *Var) Hidden() bool { return x.Set != nil || x.Definition != nil }

// Value implements Term.
func (x *Var) Value(a *Assignment) (int, bool) {
	if x.Definition != nil {
		return x.Definition.Value(a)
	}
	return a.Values[x.Index], true
}

// Form implements Node.
func (x *Var) Form() Form {
	if x.Definition != nil {
		return x.Definition.Form()
	}
	if x.Set != nil {
		return Call("memberOf", x.Set, Const(x.Element))
	}
	return Form{Kind: Leaf, Name: x.Name}
}

// Values evaluates some terms, and reports whether all are defined.
func Values(terms []Term, a *Assignment) (values []int, defined bool) {
	values = make([]int, len(terms))
	for i, t := range terms {
		values[i], defined = t.Value(a)
		if !defined {
			return nil, false
		}
	}
	return values, true
}

// EachVar visits the declared variables of a node, once for each time that they appear.
func EachVar(n Node, visit func(*Var)) {
	switch n := n.(type) {
	case *Var:
		if n.Definition != nil {
			EachVar(n.Definition, visit)
		} else {
			visit(n)
		}
	case *SetVar:
		for _, x := range n.Members {
			visit(x)
		}
	case Const, Ints, Matrix, External, Word:
	case *Operation:
		EachVar(n.Left, visit)
		EachVar(n.Right, visit)
	case *Comparison:
		EachVar(n.Left, visit)
		EachVar(n.Right, visit)
	case *Not:
		EachVar(n.Of, visit)
	case *Junction:
		for _, part := range n.Parts {
			EachVar(part, visit)
		}
	case *Scalar:
		for _, t := range n.Terms {
			EachVar(t, visit)
		}
	case *Decomposition:
		EachVar(n.Body, visit)
	case *Truth:
		EachVar(n.Of, visit)
	default:
		for _, arg := range n.Form().Args {
			EachVar(arg, visit)
		}
	}
}

// VarsOf returns the distinct declared variables of a node, in order of appearance.
func VarsOf(n Node) []*Var {
	var vars []*Var
	seen := map[*Var]bool{}
	EachVar(n, func(x *Var) {
		if !seen[x] {
			seen[x] = true
			vars = append(vars, x)
		}
	})
	return vars
}
