package eval

import (
	"cmp"
	"maps"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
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
	RuleDefinition
)

// A Definition is the source of something that a program defined, kept so that it can be saved.
type Definition struct {
	Kind   DefinitionKind
	Name   string // "" for a lambda
	Source string

	at       syntax.Span
	serial   int
	mentions map[string]bool
	names    namespace // what the mentions refer to
	global   *Global
}

func (in *Interp) newDefinition(kind DefinitionKind, name string, at syntax.Span, mentions map[string]bool) *Definition {
	in.serial++
	return &Definition{Kind: kind, Name: name, Source: at.Text(), at: at, serial: in.serial, mentions: mentions, names: in.namespace}
}

// Global returns the cell of a class, a table, a constant or a variable, and nil for a method.
// Its value may have changed since Source gave it one.
func (d *Definition) Global() *Global { return d.global }

// Needs returns, oldest first, the user's definitions behind some method values:
// their own, and those of all that they mention, directly or not. A lambda's own
// is left out, since its printed form is its source. Of a variable or a constant
// the value is followed, not the source: save that value.
func (in *Interp) Needs(methods ...Value) []*Definition {
	n := needs{in: in, found: map[*Definition]bool{}, seen: map[Value]bool{}}
	for _, m := range methods {
		n.value(m, in.namespace)
	}
	list := slices.DeleteFunc(slices.Collect(maps.Keys(n.found)), func(d *Definition) bool { return d.Name == "" })
	slices.SortFunc(list, func(a, b *Definition) int { return cmp.Compare(a.serial, b.serial) })
	return list
}

type needs struct {
	in    *Interp
	found map[*Definition]bool
	seen  map[Value]bool // the collections, objects, classes and tables
}

func (n needs) value(v Value, names namespace) {
	switch v := v.(type) {
	case *Method:
		n.definition(v.definition)
	case *Function:
		for _, m := range v.methods {
			n.definition(m.definition)
		}
		n.definition(v.declaration)
		n.rules(v.relation)
		n.rules(v.event)
	case *value.List, *value.Set, *value.Tuple, *value.Object, *value.Class, *value.Table, *value.Record:
		if !n.seen[v] {
			n.seen[v] = true
			for _, part := range n.parts(v, names) {
				n.value(part, names)
			}
		}
	}
}

// parts returns the values that another holds, and follows its name if it has one.
func (n needs) parts(v Value, names namespace) (parts []Value) {
	switch v := v.(type) {
	case *value.Object:
		n.name(v.Name, names)
		for i := range v.Class.Slots {
			parts = append(parts, v.Field(i))
		}
		return append(parts, v.Class)
	case *value.Class:
		if !v.User {
			return nil
		}
		n.name(v.Name, names)
		return v.Instances
	case *value.Table:
		n.name(v.Name, names)
		n.rules(n.in.relations[v])
		for indexes, cell := range v.Written() {
			parts = append(append(parts, cell), indexes...)
		}
		return parts
	case *value.Record:
		return v.Values()
	case *value.List:
		return append(slices.Clip(v.Items), v.Of)
	case *value.Set:
		return append(slices.Clip(v.Items()), v.Of)
	}
	parts, _ = value.Items(v)
	return parts
}

func (n needs) rules(r *relation) {
	for i := 0; r != nil && i < len(r.rules); i++ {
		n.definition(r.rules[i].method.definition)
	}
}

func (n needs) name(name string, names namespace) {
	if f := names.functions[name]; f != nil {
		n.value(f, names)
	}
	if g := names.globals[name]; g != nil {
		for _, d := range g.definitions {
			n.definition(d)
		}
	}
}

func (n needs) definition(d *Definition) {
	if d == nil || n.found[d] {
		return
	}
	n.found[d] = true
	if d.global != nil {
		n.value(d.global.Value, d.names)
	}
	if d.Kind != VariableDefinition && d.Kind != ConstantDefinition {
		for name := range d.mentions {
			n.name(name, d.names)
		}
	}
}

// Clashes reports whether two definitions give one name different meanings, which
// happens when one of them was made [Interp.Apart].
func (d *Definition) Clashes(other *Definition) bool {
	if d.Name != other.Name || d.Source == other.Source {
		return false
	}
	if d.global == nil || other.global == nil {
		return d.global == other.global && d.names.functions[d.Name] != other.names.functions[d.Name]
	}
	return d.global != other.global
}

// Captures reports whether a method value is a lambda that uses locals from
// around it, so that its source alone cannot rebuild it.
func Captures(method Value) bool {
	m, ok := method.(*Method)
	return ok && m.body != nil && m.body.captures
}
