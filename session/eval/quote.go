package eval

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// FormClass is the class of the forms that a backquote and read give.
var FormClass = value.NewClass("Instruction", value.ObjectClass)

// A Form is source that has not been evaluated. Like a lambda, it sees the locals around it as they were when it was made.
type Form struct {
	code   *loose
	locals []Value
}

// Class makes a Form a value.
func (*Form) Class() *value.Class { return FormClass }

// Prose lets a Form print with its lines.
func (*Form) Prose() {}

func (f *Form) String() string {
	if _, several := f.code.node.(*syntax.Sequence); several {
		return "(" + f.code.node.At().Text() + ")"
	}
	return f.code.node.At().Text()
}

// Quote returns a node as a Form, or its value if it is a literal.
func Quote(n syntax.Node) Value {
	if literal, ok := n.(*syntax.Literal); ok {
		return literalValue(literal)
	}
	return &Form{code: &loose{node: n}}
}

func (c *compiler) quote(n *syntax.Quote) stmt {
	if _, ok := n.Form.(*syntax.Literal); ok {
		return always(Quote(n.Form))
	}
	in, code := c.in, &loose{node: n.Form, names: c.innermost.names()}
	return func() (Value, error) { return &Form{code, slices.Clone(in.frame[:len(code.names)])}, nil }
}

// EvalForm runs a Form.
func (in *Interp) EvalForm(f *Form) (Value, error) {
	return in.runLoose(f.code, slices.Clone(f.locals))
}

// Loose code belongs to no method. It is compiled when it first runs, among locals that it is given.
type loose struct {
	node  syntax.Node
	names []string // of the locals, by slot

	run           stmt
	slots, weight int
}

// runLoose runs the code, and leaves in locals what it assigns to them.
func (in *Interp) runLoose(code *loose, locals []Value) (Value, error) {
	if code.run == nil {
		c := newCompiler(in)
		for _, name := range code.names {
			c.declare(name)
		}
		code.run = c.statement(code.node)
		code.slots, code.weight = c.slots, c.weight
	}
	saved := in.registers
	in.frame = make([]Value, code.slots)
	in.weight += code.weight
	copy(in.frame, locals)
	v, err := in.loopResult(code.run())
	copy(locals, in.frame)
	in.registers = saved
	return v, err
}
