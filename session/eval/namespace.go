package eval

import "strings"

// A namespace gives names their meaning. Compiled code holds the cells themselves, so it
// keeps to the namespace that it was compiled in.
type namespace struct {
	globals   map[string]*Global
	functions map[string]*Function
}

// Apart runs work in a new namespace: it sees the builtins, and nothing that the user
// defined, and what it defines replaces nothing.
func (in *Interp) Apart(work func() error) error {
	outer := in.namespace
	defer func() { in.namespace = outer }()
	inner := namespace{map[string]*Global{}, map[string]*Function{}}
	for name := range in.library.variables {
		if g := in.Global(name); !g.user {
			inner.globals[name] = g
		}
	}
	in.namespace = inner
	return work()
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
