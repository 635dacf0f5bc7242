package eval

import (
	"strings"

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
