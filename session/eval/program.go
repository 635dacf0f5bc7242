package eval

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/expr-lang/expr/ast"
	exprcompiler "github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// This file is the bridge to expr. Its native operators differ from CLAIRE's
// (7/2 is 3.5, overflow wraps), so operations are calls to typed Go helpers,
// which the VM makes without reflection or allocation.

// program compiles the expr tree that lower builds into a statement.
func (c *compiler) program(at syntax.Span, lower func() ast.Node) stmt {
	defer c.nest(programWeight)()
	if err := c.in.Poll(); err != nil { // a huge form takes seconds to compile
		panic(err)
	}
	compiled, err := exprcompiler.Compile(&parser.Tree{Node: lower()}, c.in.config)
	if err != nil {
		panic(err)
	}
	for i, k := range compiled.Constants {
		if wrapped, ok := k.(*apart); ok {
			compiled.Constants[i] = wrapped.value
		}
	}
	// An identifier is the number of a local: make it a read of the VM's variables.
	for i, op := range compiled.Bytecode {
		if op == vm.OpLoadConst {
			slot, _ := strconv.Atoi(compiled.Constants[compiled.Arguments[i]].(string))
			compiled.Bytecode[i], compiled.Arguments[i] = vm.OpLoadVar, slot
		}
	}
	// A copy without the tree lets that be collected.
	program := vm.NewProgram(file.Source{}, nil, nil, 0, compiled.Constants, compiled.Bytecode, compiled.Arguments, nil, nil, nil)
	in := c.in
	return func() (Value, error) {
		if in.running == len(in.vms) {
			in.vms = append(in.vms, &vm.VM{})
		}
		running, args := in.running, len(in.args)
		machine := in.vms[running]
		machine.Variables = in.frame
		in.running++
		v, err := machine.Run(program, nil)
		in.running = running
		if err != nil {
			in.args = in.args[:args]
			return nil, in.stopped(err, at)
		}
		return v, nil
	}
}

// must returns v to the VM, or stops it if there is an error. The VM recovers
// the panic and formats its value, so the error itself travels beside it.
func (in *Interp) must(v Value, err error) Value {
	if err != nil {
		in.pending = err
		panic("stopped")
	}
	return v
}

// stopped returns the reason why the VM failed.
func (in *Interp) stopped(vmError error, at syntax.Span) error {
	err := in.pending
	in.pending = nil
	if err == nil {
		if err = errors.Unwrap(vmError); !isHalt(err) {
			err = &InternalError{fmt.Sprint(vmError)}
		}
	}
	return in.locate(err, at)
}

// apart wraps a constant while expr compiles, since it merges those that are equal in Go, as 0.0 and -0.0 are.
type apart struct{ value Value }

func constant(v Value) ast.Node { return &ast.ConstantNode{Value: &apart{v}} }

func localNode(slot int) ast.Node { return &ast.IdentifierNode{Value: strconv.Itoa(slot)} }

// helperFunc lists the signatures that the VM calls directly.
type helperFunc interface {
	func() any | func(any) any | func(any, any) any | func(any) bool | func(any, any) bool
}

// helper returns the node that calls f. Its type keeps the VM from
// dereferencing the result, which would copy an object.
func helper[F helperFunc](f F, args ...ast.Node) ast.Node {
	signature := reflect.TypeFor[F]()
	callee := &ast.ConstantNode{Value: f}
	callee.SetType(signature)
	call := &ast.CallNode{Callee: callee, Arguments: args}
	call.SetType(signature.Out(0))
	return call
}

// shortCircuit joins tests with && or ||, as a balanced tree so that a long chain stays shallow.
func shortCircuit(operator string, tests []ast.Node) ast.Node {
	if len(tests) == 1 {
		return tests[0]
	}
	half := len(tests) / 2
	n := &ast.BinaryNode{Operator: operator, Left: shortCircuit(operator, tests[:half]), Right: shortCircuit(operator, tests[half:])}
	n.SetType(reflect.TypeFor[bool]())
	return n
}

// variadic returns the node that calls f on any number of arguments. A helper
// takes two at most, so the others are first pushed on the argument stack.
func (c *compiler) variadic(args []syntax.Node, at syntax.Span, f func(args []Value) (Value, error)) ast.Node {
	in, n := c.in, len(args)
	finish := func() any {
		base := len(in.args) - n
		v, err := f(in.args[base:])
		in.args = in.args[:base]
		return in.must(v, in.locate(err, at))
	}
	// A long list is compiled in pieces, so that expr's tree of it never exists all at once.
	const longest = 64
	var steps []ast.Node
	for ; len(args) > longest; args = args[longest:] {
		run := c.program(at, func() ast.Node { return c.push(args[:longest], func() any { return nil }) })
		steps = append(steps, helper(func() any { return in.must(run()) }))
	}
	return &ast.SequenceNode{Nodes: append(steps, c.push(args, finish))}
}

// push returns the node that pushes args on the argument stack, and gives what then does.
func (c *compiler) push(args []syntax.Node, then func() any) ast.Node {
	in := c.in
	if values, ok := literals(args); ok {
		return helper(func() any { in.args = append(in.args, values...); return then() })
	}
	switch len(args) {
	case 1:
		return helper(func(a any) any { in.args = append(in.args, a); return then() }, c.lower(args[0]))
	case 2:
		return helper(func(a, b any) any { in.args = append(in.args, a, b); return then() }, c.lower(args[0]), c.lower(args[1]))
	}
	return &ast.SequenceNode{Nodes: []ast.Node{c.push(args[:2], func() any { return nil }), c.push(args[2:], then)}}
}

// literals returns the values of args if they are plain data.
func literals(args []syntax.Node) (values []Value, ok bool) {
	for _, arg := range args {
		literal, ok := arg.(*syntax.Literal)
		if !ok {
			return nil, false
		}
		values = append(values, literalValue(literal))
	}
	return values, true
}
