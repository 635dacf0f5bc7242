package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A namespace gives names their meaning. Compiled code holds the cells themselves, so it
// keeps to the namespace that it was compiled in.
type namespace struct {
	globals   map[string]*Global
	functions map[string]*Function
	rules     map[string]*rule
}

func newNamespace() namespace {
	return namespace{map[string]*Global{}, map[string]*Function{}, map[string]*rule{}}
}

// Apart runs work in a new namespace: it sees the builtins, and nothing that the user
// defined, and what it defines replaces nothing.
func (in *Interp) Apart(work func() error) error {
	outer := in.namespace
	defer func() { in.namespace = outer }()
	defer in.Vocabulary.Apart()()
	inner := newNamespace()
	for name := range in.library.variables {
		if g := in.Global(name); !g.user {
			inner.globals[name] = g
		}
	}
	in.namespace = inner
	defer in.noteHomes(inner)
	return work()
}

// homes has the namespace of each class that was declared apart.
type homes struct{ of map[*value.Class]namespace }

func (in *Interp) noteHomes(names namespace) {
	h := State[homes](in)
	if h.of == nil {
		h.of = map[*value.Class]namespace{}
	}
	for _, g := range names.globals {
		if class, ok := g.Value.(*value.Class); ok && class.User {
			h.of[class] = names
		}
	}
}

// FunctionFor is Function as the class of a value knows it, which may have been declared [Interp.Apart].
// It is how Go code finds the methods that a program defines for its subclass.
func (in *Interp) FunctionFor(v Value, name string) *Function {
	if home, apart := State[homes](in).of[value.ClassOf(v)]; apart {
		outer := in.namespace
		in.namespace = home
		defer func() { in.namespace = outer }()
	}
	return in.Function(name)
}

// IsBuiltin reports whether the library has a method, a slot, a class or a global of that name.
func (in *Interp) IsBuiltin(name string) bool {
	lib := &in.library
	return lib.builtins[name] != nil || lib.slots[name] != nil || lib.classes[name] != nil || lib.variables[name] != nil
}

// TakesFile reports whether the library has a method of that name that reads a file. They are
// known by their names: fopen, sload, load, and load or read followed by a format.
func (in *Interp) TakesFile(name string) bool {
	format, reads := strings.CutPrefix(name, "read")
	reads = reads && format != strings.ToLower(format)
	return in.library.builtins[name] != nil && (reads || name == "fopen" || name == "sload" || strings.HasPrefix(name, "load"))
}

// A Global is the cell of a name outside any method. It exists, undefined, from
// the first mention, so that a method can use what is defined after it.
type Global struct {
	Name  string
	Value Value
	Type  value.Type // as declared, or nil

	defined, constant bool
	user              bool // a program defined it
	stored            bool
	definitions       []*Definition // a class may have been declared forward
}

// Global returns the cell of that name. It is the same for the whole session,
// so builtins may keep it.
func (in *Interp) Global(name string) *Global {
	if g := in.globals[name]; g != nil {
		return g
	}
	g := &Global{Name: name}
	in.globals[name] = g
	if class := in.library.classes[name]; class != nil {
		g.Value, g.defined, g.constant = class, true, true
	} else if v := in.library.variables[name]; v != nil {
		g.Value, g.defined, g.constant = v.Value, true, !v.Assignable
		if v.Make != nil {
			g.Value = v.Make(in)
		}
		g.Type = value.ClassOf(g.Value)
	}
	return g
}

// SetGlobal makes or replaces a variable, as `name := v` does at top level.
func (in *Interp) SetGlobal(name string, v Value, at syntax.Span) {
	in.Vocabulary.Declare(name)
	in.defineGlobal(in.Global(name), v, nil, in.newDefinition(VariableDefinition, name, at, nil))
}

// Int returns the value if it is an integer, and otherwise 0.
func (g *Global) Int() int {
	n, _ := g.Value.(int)
	return n
}

// User reports whether a program defined the global.
func (g *Global) User() bool { return g.user }

// DefinedAt is where a program last defined the global, or the zero Span.
func (g *Global) DefinedAt() syntax.Span {
	if !g.user {
		return syntax.Span{}
	}
	return g.definitions[len(g.definitions)-1].at
}

// UserGlobals lists the globals, classes and tables that programs defined, oldest first.
func (in *Interp) UserGlobals() []*Global {
	var list []*Global
	for _, g := range in.globals {
		if g.user {
			list = append(list, g)
		}
	}
	slices.SortFunc(list, func(a, b *Global) int { return cmp.Compare(a.definitions[0].serial, b.definitions[0].serial) })
	return list
}

func (in *Interp) defineGlobal(g *Global, v Value, t value.Type, def *Definition) {
	g.Value, g.Type, g.definitions = v, t, []*Definition{def}
	g.defined, g.user, g.constant = true, true, def.Kind != VariableDefinition
	def.global = g
	offerName(v, g.Name, 3)
}

// A Nameable host takes the name of the first global that holds it, unless it has one.
type Nameable interface {
	value.Host
	OfferName(name string)
}

// offerName names v, or the elements of lists of such values, as name[i][j], up to a depth.
func offerName(v Value, name string, depth int) {
	switch v := v.(type) {
	case Nameable:
		v.OfferName(name)
	case *value.List:
		if holdsNameables(v, depth) {
			for i, item := range v.Items {
				offerName(item, fmt.Sprintf("%s[%d]", name, i+1), depth-1)
			}
		}
	}
}

// holdsNameables judges a list by its first element, so that other lists cost nothing.
func holdsNameables(v Value, depth int) bool {
	if l, ok := v.(*value.List); ok {
		return depth > 0 && len(l.Items) > 0 && holdsNameables(l.Items[0], depth-1)
	}
	_, ok := v.(Nameable)
	return ok
}

func (in *Interp) setGlobal(g *Global, v Value) error {
	v, err := checked(g.Name, g.Type, v)
	if err != nil {
		return err
	}
	if in.undoes(g.stored) {
		old := g.Value
		in.OnBacktrack(func() { g.Value = old })
	}
	g.Value = v
	return nil
}
