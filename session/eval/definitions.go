package eval

import (
	"cmp"
	"maps"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// A DefinitionKind tells what a Definition defines.
type DefinitionKind int

// The kinds of definition.
const (
	MethodDefinition DefinitionKind = iota
	ClassDefinition
	TableDefinition
	ConstantDefinition
	VariableDefinition
)

// A Definition is the source of something that a program defined, kept so that it can be saved.
type Definition struct {
	Kind   DefinitionKind
	Name   string // "" for a lambda
	Source string

	at       syntax.Span
	serial   int
	mentions map[string]bool
	global   *Global
}

func (in *Interp) newDefinition(kind DefinitionKind, name string, at syntax.Span, mentions map[string]bool) *Definition {
	in.serial++
	return &Definition{Kind: kind, Name: name, Source: at.Text(), at: at, serial: in.serial, mentions: mentions}
}

// Global returns the cell of a class, a table, a constant or a variable, and nil for a method.
// Its value may have changed since Source gave it one.
func (d *Definition) Global() *Global { return d.global }

// Needs returns, oldest first, the user's definitions behind some method values:
// their own, and those of all that they mention, directly or not. A lambda's own
// is left out, since its printed form is its source. The source of a variable or
// a constant is not followed: save its value instead.
func (in *Interp) Needs(methods ...Value) []*Definition {
	n := needs{in, map[*Definition]bool{}}
	for _, m := range methods {
		n.value(m)
	}
	list := slices.DeleteFunc(slices.Collect(maps.Keys(n.found)), func(d *Definition) bool { return d.Name == "" })
	slices.SortFunc(list, func(a, b *Definition) int { return cmp.Compare(a.serial, b.serial) })
	return list
}

type needs struct {
	in    *Interp
	found map[*Definition]bool
}

func (n needs) value(v Value) {
	switch v := v.(type) {
	case *Method:
		n.definition(v.definition)
	case *Function:
		for _, m := range v.methods {
			n.definition(m.definition)
		}
	}
}

func (n needs) definition(d *Definition) {
	if d == nil || n.found[d] {
		return
	}
	n.found[d] = true
	if d.Kind == VariableDefinition || d.Kind == ConstantDefinition {
		n.value(d.global.Value)
		return
	}
	for name := range d.mentions {
		n.value(n.in.Function(name))
		for _, other := range n.in.Global(name).definitions {
			n.definition(other)
		}
	}
}

// Captures reports whether a method value is a lambda that uses locals from
// around it, so that its source alone cannot rebuild it.
func Captures(method Value) bool {
	m, ok := method.(*Method)
	return ok && m.body != nil && m.body.captures
}
