package eval

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Topic is a chapter of the library. Argument checks, help, completion and the
// reference page all come from it. Topics with the same name make one chapter.
type Topic struct {
	Name      string // one lower-case word, for help("name")
	Doc       string // one line
	Builtins  []Builtin
	Classes   []*value.Class
	Slots     []HostSlot
	Variables []Variable
}

// A Builtin is a method written in Go. Any number may share a name, in any
// topics; a call takes the one with the most specific signature that fits.
type Builtin struct {
	Name    string
	Aliases []string // second spellings
	// Signatures read "(x:IntVar, values:list[integer]) : boolean". A last
	// parameter written "rest:any..." takes any number of arguments.
	Signatures []string
	Doc        string // one line
	Example    string // forms that run in a new session
	Infix      bool   // it may also stand between its two arguments, like a comparison
	Lazy       bool   // its arguments are evaluated only by Call.Eval
	Noting     bool   // it is lazy, and Call.Notes tells the values of the parts of its first argument
	// Abstract says that it is for a program's subclass to define: it has help, and no Fn.
	Abstract bool
	Fn       func(c *Call) (Value, error)
}

// A HostSlot is a slot of a class declared in Go: x.name, name(x), get(name, x).
type HostSlot struct {
	Class *value.Class
	Name  string
	Type  string // such as "list[IntVar]"; Set is given only what fits it
	Doc   string
	Get   func(in *Interp, x Value) Value    // nil is unknown
	Set   func(in *Interp, x, v Value) error // nil if the slot is read-only
}

// A Variable is a builtin global. Read it with Interp.Global.
type Variable struct {
	Name       string
	Doc        string
	Value      Value                  // must never change in place, since sessions share it
	Make       func(in *Interp) Value // or else makes the session's own value
	Assignable bool                   // with a value of the same class
}

// A library indexes the topics by name. Signatures are read only when a name is first used.
type library struct {
	topics    []Topic
	builtins  map[string][]*Builtin
	slots     map[string][]*HostSlot
	classes   map[string]*value.Class
	fields    map[string][]*value.Class // the classes whose instances have a slot of that name
	variables map[string]*Variable
}

func (in *Interp) install(topics []Topic) {
	lib := library{
		topics:    topics,
		builtins:  map[string][]*Builtin{},
		slots:     map[string][]*HostSlot{},
		classes:   map[string]*value.Class{},
		fields:    map[string][]*value.Class{},
		variables: map[string]*Variable{},
	}
	for _, class := range value.Classes() {
		lib.classes[class.Name] = class
	}
	for _, topic := range topics {
		for i, b := range topic.Builtins {
			for _, name := range b.Names() {
				lib.builtins[name] = append(lib.builtins[name], &topic.Builtins[i])
				if b.Infix {
					in.Vocabulary.AddPredicate(name)
				}
			}
		}
		for i, slot := range topic.Slots {
			lib.slots[slot.Name] = append(lib.slots[slot.Name], &topic.Slots[i])
		}
		for _, class := range topic.Classes {
			lib.classes[class.Name] = class
			for _, slot := range class.Slots[len(class.Parent.Slots):] {
				lib.fields[slot.Name] = append(lib.fields[slot.Name], class)
			}
		}
		for i, v := range topic.Variables {
			lib.variables[v.Name] = &topic.Variables[i]
		}
	}
	in.library = lib
}

// Names returns the builtin's name and its second spellings.
func (b *Builtin) Names() []string { return append([]string{b.Name}, b.Aliases...) }

// Topics returns the library.
func (in *Interp) Topics() []Topic { return in.library.topics }

// addBuiltins gives a new function the methods that the library declares under its name.
func (in *Interp) addBuiltins(f *Function) {
	for _, b := range in.library.builtins[f.Name] {
		if b.Abstract {
			continue
		}
		for _, signature := range b.Signatures {
			m := &Method{Name: f.Name, signature: signature, native: b.Fn, lazy: b.Lazy}
			f.noting = f.noting || b.Noting
			m.variadic = strings.Contains(signature, "...")
			m.params, m.void = in.readSignature(f.Name, strings.Replace(signature, "...", "", 1))
			if m.variadic {
				m.params = m.params[:len(m.params)-1]
			}
			f.add(m)
		}
	}
	for _, slot := range in.library.slots[f.Name] {
		f.hostSlots = append(f.hostSlots, slot)
		f.add(slotReader(f, slot.Class, slot.Type))
	}
	for _, class := range in.library.fields[f.Name] {
		of := class.Slots[class.SlotIndex(f.Name)].Type
		f.slotTypes = append(f.slotTypes, of)
		f.add(slotReader(f, class, of.String()))
	}
}

// readSignature panics on a faulty declaration; a test reads them all.
func (in *Interp) readSignature(name, signature string) (types []value.Type, void bool) {
	params, result, err := syntax.ParseSignature(signature, in.Vocabulary)
	for _, param := range params {
		t, ok := in.library.typeOf(param.Type)
		if !ok {
			err = fmt.Errorf("unknown type of %s", param.Name)
		}
		types = append(types, t)
	}
	if err != nil {
		panic(fmt.Sprintf("the signature %s%s: %v", name, signature, err))
	}
	return types, result.At().Text() == "void"
}

// typeOf reads a type in a builtin's signature, where the user's names do not count.
func (lib *library) typeOf(n syntax.Node) (value.Type, bool) {
	switch n := n.(type) {
	case *syntax.Name:
		class, ok := lib.classes[n.Name]
		return class, ok
	case *syntax.Collection: // {unknown}
		return value.NewSet([]Value{nil}), n.Text() == "{unknown}"
	case *syntax.Index:
		base := n.X.At().Text()
		if bagClass(base) == nil {
			return lib.typeOf(n.X)
		}
		of, ok := lib.typeOf(n.Indices[0])
		return value.NewBagType(bagClass(base), of, false), ok
	case *syntax.Call:
		parts := make([]Value, len(n.Args))
		for i, arg := range n.Args {
			t, ok := lib.typeOf(arg)
			if !ok {
				return nil, false
			}
			parts[i] = t
		}
		if n.Name == "U" {
			return value.NewUnion(parts[0].(value.Type), parts[1].(value.Type)), true
		}
		return value.AsType(value.NewTuple(parts...))
	}
	return nil, false
}

// bagClass returns the class that name[T] narrows, or nil.
func bagClass(name string) *value.Class {
	switch name {
	case "list":
		return value.ListClass
	case "set":
		return value.SetClass
	case "array":
		return value.ArrayClass
	case "bag":
		return value.BagClass
	case "subtype":
		return value.CollectionClass
	}
	return nil
}
