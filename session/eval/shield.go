package eval

import (
	"context"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// EvalShielded is Eval for a teacher's form in a student's session. Where a builtin fits a call
// that is written in the form, it runs, whatever the student has defined under its name.
// The student's own methods call one another as always.
func (in *Interp) EvalShielded(ctx context.Context, form syntax.Form) (Value, error) {
	return in.topLevel(ctx, form, func(c *compiler, n syntax.Node) stmt {
		for name, f := range in.functions {
			if f.hasUser && in.library.builtins[name] != nil {
				in.functions[name] = in.Shielded(name)
				defer func() { in.functions[name] = f }()
			}
		}
		return c.shown(n)
	})
}

// Shielded is the function of that name with its builtins before the user's methods.
func (in *Interp) Shielded(name string) *Function {
	f := *in.Function(name)
	builtins := slices.DeleteFunc(slices.Clone(f.methods), (*Method).User)
	f.methods = append(builtins, f.methods[:len(f.methods)-len(builtins)]...)
	f.choices, f.site = nil, site{}
	return &f
}
