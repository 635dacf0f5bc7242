package eval

import "github.com/chocorepl/chocorepl/session/syntax"

// This file brings arguments to the helpers that the VM calls. An argument that is a literal or a
// variable is read by the helper itself, which costs less than an instruction that pushes it.

// An operand is where a literal or a variable is kept.
type operand struct {
	cell *Value // nil for a local
	slot int
}

func (in *Interp) read(o operand) Value {
	if o.cell != nil {
		return *o.cell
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
		return operand{cell: &g.Value}, g.defined
	}
	return o, false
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

// unary returns the tree that applies f to the value of n.
func (c *compiler) unary(n syntax.Node, f func(a any) any) tree {
	in := c.in
	if a, ok := c.operand(n); ok {
		return helper(func() any { return f(in.read(a)) })
	}
	return helper(f, c.lower(n))
}

// binary returns the tree that applies f to the values of left and right.
func (c *compiler) binary(left, right syntax.Node, f func(a, b any) any) tree {
	in := c.in
	a, readsLeft := c.operand(left)
	b, readsRight := c.operand(right)
	switch {
	case readsLeft && readsRight:
		return helper(func() any { return f(in.read(a), in.read(b)) })
	case readsRight:
		return helper(func(a any) any { return f(a, in.read(b)) }, c.lower(left))
	case readsLeft && c.isSteady(left, right):
		return helper(func(b any) any { return f(in.read(a), b) }, c.lower(right))
	}
	return helper(f, c.lower(left), c.lower(right))
}

// binaryTest is binary for a test.
func (c *compiler) binaryTest(left, right syntax.Node, f func(a, b any) bool) tree {
	in := c.in
	a, readsLeft := c.operand(left)
	b, readsRight := c.operand(right)
	switch {
	case readsLeft && readsRight:
		return helper(func() bool { return f(in.read(a), in.read(b)) })
	case readsRight:
		return helper(func(a any) bool { return f(a, in.read(b)) }, c.lower(left))
	}
	return helper(f, c.lower(left), c.lower(right))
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

// variadic returns the tree that calls f on any number of arguments. A helper
// takes two at most, so they are first pushed on the argument stack.
func (c *compiler) variadic(args []syntax.Node, at syntax.Span, f func(args []Value) (Value, error)) tree {
	in, n := c.in, len(args)
	finish := func() any {
		base := len(in.args) - n
		v, err := f(in.args[base:])
		in.args = in.args[:base]
		if err != nil {
			in.must(nil, in.locate(err, at))
		}
		return v
	}
	// A long list is compiled in pieces, so that expr's tree of it never exists all at once.
	const longest = 64
	var steps []tree
	for ; len(args) > longest; args = args[longest:] {
		run := c.program(at, func() tree { return c.push(args[:longest], nothing) })
		steps = append(steps, helper(func() any { return in.must(run()) }))
	}
	return inTurn(append(steps, c.push(args, finish))...)
}

func nothing() any { return nil }

// push returns the tree that pushes args on the argument stack, and gives what then does.
func (c *compiler) push(args []syntax.Node, then func() any) tree {
	in := c.in
	before, rest := c.leadingOperands(args)
	if len(rest) == 0 {
		return helper(func() any { in.pushAll(before); return then() })
	}
	after, later := c.leadingOperands(rest[1:])
	if len(later) > 0 {
		return inTurn(c.push(args[:len(args)-len(later)], nothing), c.push(later, then))
	}
	for _, arg := range args[:len(before)] {
		if !c.isSteady(arg, rest[0]) {
			return inTurn(c.push(args[:len(before)], nothing), c.push(rest, then))
		}
	}
	return helper(func(computed any) any {
		in.pushAll(before)
		in.args = append(in.args, computed)
		in.pushAll(after)
		return then()
	}, c.lower(rest[0]))
}

func (c *compiler) leadingOperands(args []syntax.Node) (operands []operand, rest []syntax.Node) {
	for i, arg := range args {
		o, ok := c.operand(arg)
		if !ok {
			return operands, args[i:]
		}
		operands = append(operands, o)
	}
	return operands, nil
}

func (in *Interp) pushAll(operands []operand) {
	for _, o := range operands {
		in.args = append(in.args, in.read(o))
	}
}
