package eval

import (
	"context"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// EvalShielded is Eval for a teacher's form in a student's session. A call that is written in the form
// goes to the builtin of its name, whatever the student has defined, unless the text alone shows
// that no builtin fits. So does a name that is passed as a function. The student's own methods call
// one another as always.
func (in *Interp) EvalShielded(ctx context.Context, form syntax.Form) (Value, error) {
	return in.topLevel(ctx, form, func(c *compiler, n syntax.Node) stmt {
		in.shielding = true
		defer func() { in.shielding = false }()
		return c.shown(n)
	})
}

// Shielded is the function of that name without the user's methods.
func (in *Interp) Shielded(name string) *Function { return in.builtinFunction(name) }

// shield sends a call to the builtin, if there may be one for it.
func (in *Interp) shield(s *site, name string) {
	builtin := in.Shielded(name)
	if in.library.builtins[name] == nil || !Takes(builtin, len(s.args)) {
		return
	}
	var literals []Value
	for _, arg := range s.args {
		if literal, ok := arg.(*syntax.Literal); ok {
			literals = append(literals, literal.Value)
		}
	}
	if len(literals) < len(s.args) || builtin.Find(literals...) != nil {
		s.function, s.global = builtin, &Global{Name: name}
	}
}

// shieldFor returns the builtin that a name stands for in a teacher's form, or nil.
func (c *compiler) shieldFor(name string) *Function {
	if !c.in.shielding || c.in.library.builtins[name] == nil {
		return nil
	}
	return c.in.Shielded(name)
}

// meant is the function behind a piece of syntax, such as nth for x[i]: in a teacher's form, the builtin.
func (c *compiler) meant(name string) *Function {
	if builtin := c.shieldFor(name); builtin != nil {
		return builtin
	}
	return c.function(name)
}

// holdsData reports whether a global is something other than a function. An answer may well be called count or sum.
func holdsData(g *Global) bool {
	switch g.Value.(type) {
	case *Function, *Method:
		return false
	}
	return g.defined
}
