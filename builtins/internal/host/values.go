package host

import (
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file makes the solver's variables, terms and constraints values of the language.

var (
	IntExpClass = value.NewClass("IntExp", value.ObjectClass) // whatever has an integer value in a solution
	IntVarClass = value.NewClass("IntVar", IntExpClass)
	TermClass   = value.NewClass("Term", IntExpClass)
	SetVarClass = value.NewClass("SetVar", value.ObjectClass)
)

type IntVar struct{ *solver.IntVar }

func (IntVar) Class() *value.Class     { return IntVarClass }
func (x IntVar) Order() int            { return x.Rank() }
func (x IntVar) OfferName(name string) { nameIfUnnamed(x, name) }

type SetVar struct{ *solver.SetVar }

func (SetVar) Class() *value.Class     { return SetVarClass }
func (s SetVar) Order() int            { return s.Rank() }
func (s SetVar) OfferName(name string) { nameIfUnnamed(s, name) }

// A Variable is an intVar or a setVar.
type Variable interface {
	value.Ordered
	Name() string
	SetName(name string)
	Problem() *solver.Problem
	Err() error
}

// nameIfUnnamed replaces a name such as _3, which the solver gives for want of one.
func nameIfUnnamed(x Variable, name string) {
	if digits, numbered := strings.CutPrefix(x.Name(), "_"); numbered {
		if _, err := strconv.Atoi(digits); err == nil {
			x.SetName(name)
		}
	}
}

type Term struct {
	solver.Expr
	Counted *Occurrences // if it was made by occur
}

func (Term) Class() *value.Class { return TermClass }

// NewTerm returns a term as a builtin's result.
func NewTerm(t solver.Expr) (any, error) { return Term{Expr: t}, t.Err() }

// A Constraint is a builtin one. An argument may also be an instance of the program's own
// class, so read it with ConstraintOf; give one back from a problem with ConstraintValue.
type Constraint struct {
	solver.Constraint
	Counted *Occurrences // if it compares an occur
	unused  *bool        // true until it is posted or made part of another; nil if no builtin made it
	Trivial bool         // it is x != x, which as a condition is false
	tested  bool         // it may have been meant as a test
}

func (Constraint) Class() *value.Class { return builtinConstraintClass }
func (k Constraint) Truth() bool       { return !k.Trivial }

// AsTest makes a Constraint [eval.Testable].
func (k Constraint) AsTest(holds, plain bool) any {
	k.Trivial = !holds
	if plain {
		k.tested, k.unused = true, nil
	}
	return k
}

func (k Constraint) String() string {
	if k.tested {
		return strconv.FormatBool(k.Truth())
	}
	return k.Constraint.String()
}

func (k Constraint) Same(other any) bool {
	o, ok := other.(Constraint)
	return ok && k.Constraint.Same(o.Constraint)
}

func (k Constraint) Wasted() string {
	if k.unused == nil || !*k.unused {
		return ""
	}
	return "this constraint is made but never posted, so it has no effect; write post(pb, …)"
}

// Use returns the solver's constraint, for a post or for a larger one.
func (k Constraint) Use() solver.Constraint {
	if k.unused != nil {
		*k.unused = false
	}
	return k.Constraint
}

// NewConstraint returns a constraint as a builtin's result.
func NewConstraint(k solver.Constraint) (any, error) {
	return Unused(k), k.Err()
}

// Unused returns a constraint that a builtin has just made, and that warns if it is dropped.
func Unused(k solver.Constraint) Constraint { return Constraint{Constraint: k, unused: new(true)} }

func ListOf[T, H any](items []T, host func(T) H) *value.List {
	values := make([]any, len(items))
	for i, item := range items {
		values[i] = host(item)
	}
	return value.NewList(values)
}

func IntVarList(vars []*solver.IntVar) *value.List {
	return ListOf(vars, func(x *solver.IntVar) IntVar { return IntVar{IntVar: x} })
}

func ConstraintList(constraints []solver.Constraint) *value.List {
	return ListOf(constraints, ConstraintValue)
}

var (
	RelationClass   = &value.Class{Name: "BinRelation", Parent: value.ObjectClass, Instead: "use makeBinTruthTest(test)"}
	TruthTableClass = value.NewClass("TruthTable2D", RelationClass)
)

// A Relation is a set of pairs, given by a table or by a test.
type Relation struct{ *solver.Relation }

func (r Relation) Class() *value.Class {
	if r.Test() == nil {
		return TruthTableClass
	}
	return RelationClass
}

// ReadOnly declares a slot of the hosts of Go type T.
func ReadOnly[T any](class *value.Class, name, of, doc string, get func(T) any) eval.HostSlot {
	return eval.HostSlot{Class: class, Name: name, Type: of, Doc: doc, Get: func(_ *eval.Interp, x any) any { return get(x.(T)) }}
}

// Occurrences is what an occur counts.
type Occurrences struct {
	Value int
	Terms []solver.Term
}

// Tally returns how many of the terms must take the value, and how many still may.
func (o *Occurrences) Tally() (sure, possible int) {
	for _, t := range o.Terms {
		bounds, known := solver.Bounds(solver.Equal(t, solver.Int(o.Value)))
		if !known {
			bounds = solver.Range{Lo: 0, Hi: 1}
		}
		sure, possible = sure+bounds.Lo, possible+bounds.Hi
	}
	return sure, possible
}

// WarnOfUnposted points out a constraint that a global holds and that a search on pb will not see.
func WarnOfUnposted(c *call, pb *Problem) {
	for _, g := range c.UserGlobals() {
		if k, ok := g.Value.(Constraint); ok && k.Wasted() != "" && ProblemOf(k) == pb {
			k.Use()
			c.Warn("the constraint %s was made but never posted, so this search ignores it; write post(pb, %[1]s)", g.Name)
		}
	}
}

// CustomaryBound is MAXINT.
const CustomaryBound = 99_999_999

// ValueAbove returns the next value of the domain, or one above the domain if there is none.
func ValueAbove(x *solver.IntVar, v int) int {
	if v >= x.Max() {
		return max(CustomaryBound, x.Max()+1)
	}
	next, _ := x.Next(max(v, x.Min()-1))
	return next
}

// ValueBelow returns the previous value of the domain, or one below the domain if there is none.
func ValueBelow(x *solver.IntVar, v int) int {
	if v <= x.Min() {
		return min(-CustomaryBound, x.Min()-1)
	}
	previous, _ := x.Previous(min(v, x.Max()+1))
	return previous
}
