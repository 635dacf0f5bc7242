package builtins

import (
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file makes the solver's variables, terms and constraints values of the language.

var (
	intExpClass     = value.NewClass("IntExp", value.ObjectClass) // whatever has an integer value in a solution
	intVarClass     = value.NewClass("IntVar", intExpClass)
	termClass       = value.NewClass("Term", intExpClass)
	constraintClass = &value.Class{
		Name: "AbstractConstraint", Parent: intExpClass, Instead: "write a propagator with makeConstraint(name, vars, filter)",
	}
	setVarClass = value.NewClass("SetVar", value.ObjectClass)
)

type intVar struct{ *solver.IntVar }

func (intVar) Class() *value.Class     { return intVarClass }
func (x intVar) Order() int            { return x.Rank() }
func (x intVar) OfferName(name string) { nameIfUnnamed(x, name) }

type setVar struct{ *solver.SetVar }

func (setVar) Class() *value.Class     { return setVarClass }
func (s setVar) Order() int            { return s.Rank() }
func (s setVar) OfferName(name string) { nameIfUnnamed(s, name) }

// A variable is an intVar or a setVar.
type variable interface {
	value.Ordered
	Name() string
	SetName(name string)
	Problem() *solver.Problem
	Err() error
}

// nameIfUnnamed replaces a name such as _3, which the solver gives for want of one.
func nameIfUnnamed(x variable, name string) {
	if digits, numbered := strings.CutPrefix(x.Name(), "_"); numbered {
		if _, err := strconv.Atoi(digits); err == nil {
			x.SetName(name)
		}
	}
}

type term struct {
	solver.Expr
	counted *occurrences // if it was made by occur
}

func (term) Class() *value.Class { return termClass }

// newTerm returns a term as a builtin's result.
func newTerm(t solver.Expr) (any, error) { return term{Expr: t}, t.Err() }

// A constraint that comes back from a problem is constraint{Constraint: c}.
type constraint struct {
	solver.Constraint
	counted *occurrences // if it compares an occur
	unused  *bool        // true until it is posted or made part of another; nil if no builtin made it
	trivial bool         // it is x != x, which as a condition is false
}

func (constraint) Class() *value.Class { return constraintClass }
func (k constraint) Truth() bool       { return !k.trivial }

func (k constraint) Same(other any) bool {
	o, ok := other.(constraint)
	return ok && k.Constraint.Same(o.Constraint)
}

func (k constraint) Wasted() string {
	if k.unused == nil || !*k.unused {
		return ""
	}
	return "this constraint is made but never posted, so it has no effect; write post(pb, …)"
}

// use returns the solver's constraint, for a post or for a larger one.
func (k constraint) use() solver.Constraint {
	if k.unused != nil {
		*k.unused = false
	}
	return k.Constraint
}

// newConstraint returns a constraint as a builtin's result.
func newConstraint(k solver.Constraint) (any, error) {
	return Unused(k), k.Err()
}

// Unused returns a constraint that a builtin has just made, and that warns if it is dropped.
func Unused(k solver.Constraint) constraint { return constraint{Constraint: k, unused: new(true)} }

func listOf[T, H any](items []T, host func(T) H) *value.List {
	values := make([]any, len(items))
	for i, item := range items {
		values[i] = host(item)
	}
	return value.NewList(values)
}

func intVarList(vars []*solver.IntVar) *value.List {
	return listOf(vars, func(x *solver.IntVar) intVar { return intVar{IntVar: x} })
}

func constraintList(constraints []solver.Constraint) *value.List {
	return listOf(constraints, func(k solver.Constraint) constraint { return constraint{Constraint: k} })
}

var (
	relationClass   = &value.Class{Name: "BinRelation", Parent: value.ObjectClass, Instead: "use makeBinTruthTest(test)"}
	truthTableClass = value.NewClass("TruthTable2D", relationClass)
)

// A relation is a set of pairs, given by a table or by a test.
type relation struct{ *solver.Relation }

func (r relation) Class() *value.Class {
	if r.Test() == nil {
		return truthTableClass
	}
	return relationClass
}

// readOnly declares a slot of the hosts of Go type T.
func readOnly[T any](class *value.Class, name, of, doc string, get func(T) any) eval.HostSlot {
	return eval.HostSlot{Class: class, Name: name, Type: of, Doc: doc, Get: func(_ *eval.Interp, x any) any { return get(x.(T)) }}
}

// occurrences is what an occur counts.
type occurrences struct {
	value int
	terms []solver.Term
}

// tally returns how many of the terms must take the value, and how many still may.
func (o *occurrences) tally() (sure, possible int) {
	for _, t := range o.terms {
		bounds, known := solver.Bounds(solver.Equal(t, solver.Int(o.value)))
		if !known {
			bounds = solver.Range{Lo: 0, Hi: 1}
		}
		sure, possible = sure+bounds.Lo, possible+bounds.Hi
	}
	return sure, possible
}

// warnOfUnposted points out a constraint that a global holds and that a search on pb will not see.
func warnOfUnposted(c *call, pb *problem) {
	for _, g := range c.UserGlobals() {
		if k, ok := g.Value.(constraint); ok && k.Wasted() != "" && problemOf(k) == pb {
			k.use()
			c.Warn("the constraint %s was made but never posted, so this search ignores it; write post(pb, %[1]s)", g.Name)
		}
	}
}

// customaryBound is MAXINT.
const customaryBound = 99_999_999

// valueAbove returns the next value of the domain, or one above the domain if there is none.
func valueAbove(x *solver.IntVar, v int) int {
	if v >= x.Max() {
		return max(customaryBound, x.Max()+1)
	}
	next, _ := x.Next(max(v, x.Min()-1))
	return next
}

// valueBelow returns the previous value of the domain, or one below the domain if there is none.
func valueBelow(x *solver.IntVar, v int) int {
	if v <= x.Min() {
		return min(-customaryBound, x.Min()-1)
	}
	previous, _ := x.Previous(min(v, x.Max()+1))
	return previous
}
