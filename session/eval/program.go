package eval

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/expr-lang/expr/ast"
	exprcompiler "github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// This file is the bridge to expr, and the only one that imports it. An expression becomes a tree
// of expr's, which its compiler turns into bytecode and its VM runs: the VM keeps the operands and
// takes the branches. Its native operators differ from CLAIRE's (7/2 is 3.5, overflow wraps), so
// each operation is a call to a typed Go helper, which the VM makes without reflection or allocation.
// program_test.go pins all that this assumes of expr beyond its documentation.

// A tree is an expression in the form that expr compiles.
type tree = ast.Node

// machines are expr's VMs: one per level of nesting, since a running VM cannot be entered again.
type machines struct {
	config  *conf.Config
	vms     []*vm.VM
	pending error // why a helper stopped the VM
}

func newMachines() machines { return machines{config: conf.CreateNew()} }

// program compiles the tree that lower builds into a statement.
func (c *compiler) program(at syntax.Span, lower func() tree) stmt {
	defer c.nest(programWeight)()
	in := c.in
	if err := in.look(); err != nil { // a huge form takes seconds to compile
		panic(err)
	}
	program, err := in.assemble(lower())
	if err != nil {
		panic(err)
	}
	return func() (Value, error) {
		running, args := in.running, len(in.args)
		if running == len(in.vms) {
			in.vms = append(in.vms, &vm.VM{})
		}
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

// assemble compiles a tree, and returns the bytecode alone, so that the tree can be collected.
// It refuses any instruction that would need the rest, or give a value expr's meaning and not ours.
func (m *machines) assemble(root tree) (*vm.Program, error) {
	p, err := exprcompiler.Compile(&parser.Tree{Node: root}, m.config)
	if err != nil {
		return nil, err
	}
	for i, op := range p.Bytecode {
		switch op {
		case vm.OpPush, vm.OpPop, vm.OpCallTyped, vm.OpJump, vm.OpJumpIfTrue, vm.OpJumpIfFalse:
		case vm.OpLoadConst: // an identifier is the number of a local: make it a read of the VM's variables
			slot, err := strconv.Atoi(p.Constants[p.Arguments[i]].(string))
			if err != nil {
				return nil, err
			}
			p.Bytecode[i], p.Arguments[i] = vm.OpLoadVar, slot
		default:
			return nil, fmt.Errorf("expr compiled the unexpected instruction %d", op)
		}
	}
	for i, k := range p.Constants {
		if wrapped, ok := k.(*apart); ok {
			p.Constants[i] = wrapped.value
		}
	}
	return vm.NewProgram(file.Source{}, nil, nil, 0, p.Constants, p.Bytecode, p.Arguments, nil, nil, nil), nil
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

// stopped returns the reason why the VM failed: a helper's error, a passed limit, or else a bug of ours.
func (in *Interp) stopped(vmError error, at syntax.Span) error {
	err := in.pending
	in.pending = nil
	switch {
	case err != nil:
	case isHalt(errors.Unwrap(vmError)):
		err = errors.Unwrap(vmError)
	default:
		err = &InternalError{vmError.Error()}
	}
	return in.locate(err, at)
}

// apart wraps a constant while expr compiles, since it merges those that are equal in Go, as 0.0 and -0.0 are.
type apart struct{ value Value }

func constant(v Value) tree { return &ast.ConstantNode{Value: &apart{v}} }

func localTree(slot int) tree { return &ast.IdentifierNode{Value: strconv.Itoa(slot)} }

// helperFunc lists the signatures that the VM calls directly.
type helperFunc interface {
	func() any | func(any) any | func(any, any) any | func() bool | func(any) bool | func(any, any) bool
}

// helper returns the tree that calls f. Its type keeps the VM from
// dereferencing the result, which would copy an object.
func helper[F helperFunc](f F, args ...tree) tree {
	signature := reflect.TypeFor[F]()
	callee := &ast.ConstantNode{Value: f}
	callee.SetType(signature)
	call := &ast.CallNode{Callee: callee, Arguments: args}
	call.SetType(signature.Out(0))
	return call
}

// conditional takes a test that yields a Go bool.
func conditional(test, then, otherwise tree) tree {
	return &ast.ConditionalNode{Cond: test, Exp1: then, Exp2: otherwise}
}

// inTurn gives the value of the last step.
func inTurn(steps ...tree) tree { return &ast.SequenceNode{Nodes: steps} }

// shortCircuit joins tests with && or ||, as a balanced tree so that a long chain stays shallow.
func shortCircuit(operator string, tests []tree) tree {
	if len(tests) == 1 {
		return tests[0]
	}
	half := len(tests) / 2
	n := &ast.BinaryNode{Operator: operator, Left: shortCircuit(operator, tests[:half]), Right: shortCircuit(operator, tests[half:])}
	n.SetType(reflect.TypeFor[bool]())
	return n
}
