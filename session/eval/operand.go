package eval

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// An operand tells an operation where one of its arguments is. It reads a literal or a variable
// for itself, which costs less than an instruction that pushes it. The rest are on the VM's stack.
type operand struct {
	cell *Value // of a literal or a global
	slot int    // or else of a local, or onStack
}

const onStack = -1

// take returns an argument. An operation takes its last one first.
func (in *Interp) take(o operand) Value {
	switch {
	case o.cell != nil:
		return *o.cell
	case o.slot == onStack:
		return in.machine.pop()
	}
	return in.frame[o.slot]
}

// operand returns where n can be read, unless it must be computed or is not defined yet.
func (c *compiler) operand(n syntax.Node) (o operand, ok bool) {
	if _, noted := c.noted[n]; noted {
		return o, false
	}
	switch n := n.(type) {
	case *syntax.Literal:
		return operand{cell: new(literalValue(n))}, true
	case *temporary:
		return operand{slot: n.slot}, true
	case *syntax.Name:
		if l := c.local(n.Name); l != nil {
			return operand{slot: l.slot}, true
		}
		g := c.global(n.Name)
		return operand{cell: &g.Value}, g.defined && c.shieldFor(n.Name) == nil
	}
	return o, false
}

// using returns the tree that gives f of the value of n.
func (c *compiler) using(n syntax.Node, f func(Value) (Value, error)) tree {
	in := c.in
	if o, ok := c.operand(n); ok {
		return operate(func() (Value, error) { return f(in.take(o)) })
	}
	return in.mapped(c.lower(n), f)
}

// changesNothing reports whether n only reads, by the look of it. Then a variable to its left may be read after it.
// A method could assign a global, but never a local of its caller, so calls are allowed unless global is set.
func changesNothing(n syntax.Node, global bool, depth int) bool {
	var parts []syntax.Node
	switch n := n.(type) {
	case *syntax.Literal, *syntax.Name, *temporary:
		return true
	case *syntax.Call:
		parts = n.Args
	case *syntax.Index:
		parts = append([]syntax.Node{n.X}, n.Indices...)
	case lenient:
		parts = []syntax.Node{n.X}
	case *syntax.Dot:
		parts = []syntax.Node{n.X}
	default:
		return false
	}
	for _, part := range parts {
		if depth == 0 || !changesNothing(part, global, depth-1) {
			return false
		}
	}
	return !global
}

// operands compiles the arguments of an operation: it returns where each will be, and the trees of those that the VM must push.
func (c *compiler) operands(args ...syntax.Node) (operands []operand, pushed []tree) {
	for i, arg := range args {
		o, ok := c.operand(arg)
		if !ok || slices.ContainsFunc(args[i+1:], func(later syntax.Node) bool { return !c.isSteady(arg, later) }) {
			o, pushed = operand{slot: onStack}, append(pushed, c.lower(arg))
		}
		operands = append(operands, o)
	}
	return operands, pushed
}

// isSteady reports whether an operand keeps its value while another node is evaluated.
func (c *compiler) isSteady(operand, other syntax.Node) bool {
	const deepest = 4 // keeps compiling linear
	name, ok := operand.(*syntax.Name)
	if !ok {
		return true
	}
	global := c.local(name.Name) == nil
	// Only a definition changes a constant, and calls make none, short of loading a file.
	return changesNothing(other, global && !c.in.Global(name.Name).constant, deepest)
}

// variadic returns the tree that calls f on any number of arguments, which it puts on the argument stack.
func (c *compiler) variadic(args []syntax.Node, at syntax.Span, f func(args []Value) (Value, error)) tree {
	const longest = 64
	if len(args) > longest {
		return c.longList(args, at, f)
	}
	in := c.in
	operands, pushed := c.operands(args...)
	computed := len(pushed)
	return operateOn(pushed, func() (Value, error) {
		base := len(in.args)
		results := in.machine.popSeveral(computed)
		for _, o := range operands {
			if o.slot == onStack {
				in.args, results = append(in.args, results[0]), results[1:]
			} else {
				in.args = append(in.args, in.take(o))
			}
		}
		v, err := f(in.args[base:])
		in.args = in.args[:base]
		return v, in.locate(err, at)
	})
}

// longList is variadic with a program for each argument, so that expr's tree of them never exists all at once.
func (c *compiler) longList(args []syntax.Node, at syntax.Span, f func(args []Value) (Value, error)) tree {
	in, parts := c.in, c.statements(args)
	return operate(func() (Value, error) {
		values, err := evalAll(parts)
		if err != nil {
			return nil, err
		}
		v, err := f(values)
		return v, in.locate(err, at)
	})
}
