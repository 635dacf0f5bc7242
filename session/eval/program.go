package eval

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/expr-lang/expr/ast"
	exprcompiler "github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// This file is the bridge to expr, and the only one that imports it. An expression becomes a tree of
// expr's, which its compiler turns into bytecode and its VM runs: the VM orders the operations, keeps
// their results and takes the branches. Its native operators differ from CLAIRE's (7/2 is 3.5, overflow
// wraps), so each operation is a Go function of ours. An expression of one instruction, such as l[i] < n,
// has nothing to be ordered, and is called directly. program_test.go pins all that this assumes of expr
// beyond its documentation.

// A tree is an expression in the form that expr compiles.
type tree = ast.Node

// A machine is one of expr's VMs. There is one per level of nesting, since a running VM cannot be entered again.
type machine struct {
	vm.VM
	inner *machine
}

// A bridge is what a session keeps for expr.
type bridge struct {
	config  *conf.Config
	pending error // why an operation stopped the VM
}

func newBridge() bridge { return bridge{config: conf.CreateNew()} }

// program compiles the tree that lower builds into a statement.
func (c *compiler) program(at syntax.Span, lower func() tree) stmt {
	defer c.nest(programWeight)()
	in := c.in
	if err := in.Poll(); err != nil { // a huge form takes seconds to compile
		panic(err)
	}
	root := lower()
	if op, args := operationOf(root); op != nil && len(args) == 0 {
		return op.run
	}
	in.watch.steps -= stepsPerProgram
	program, err := in.assemble(root)
	if err != nil {
		panic(err)
	}
	return func() (Value, error) {
		outer := in.machine
		if outer.inner == nil {
			outer.inner = &machine{}
		}
		m := outer.inner
		in.machine, m.Variables = m, in.frame
		v, err := m.Run(program, nil)
		in.machine = outer
		if err != nil {
			return nil, in.stopped(err, at)
		}
		return v, nil
	}
}

// assemble compiles a tree, and keeps the bytecode alone, so that the tree can be collected.
// It refuses any instruction that would need the rest, or give a value expr's meaning and not ours.
func (b *bridge) assemble(root tree) (*vm.Program, error) {
	p, err := exprcompiler.Compile(&parser.Tree{Node: root}, b.config)
	if err != nil {
		return nil, err
	}
	var constants []any
	var functions []vm.Function
	code, arguments := p.Bytecode[:0], p.Arguments[:0]
	moved := places(p.Bytecode)
	for i, op := range p.Bytecode {
		argument := p.Arguments[i]
		switch op {
		case vm.OpPop:
		case vm.OpCall: // it is one with the push of its operation
			continue
		case vm.OpJump, vm.OpJumpIfTrue, vm.OpJumpIfFalse:
			argument = moved[i+1+argument] - moved[i+1]
		case vm.OpPush:
			switch k := p.Constants[argument].(type) {
			case *operation:
				op, argument, functions = vm.OpCall0, len(functions), append(functions, b.function(k.run))
			case *apart:
				argument, constants = len(constants), append(constants, k.value)
			case localSlot:
				op, argument = vm.OpLoadVar, int(k)
			}
		default:
			return nil, fmt.Errorf("expr compiled the unexpected instruction %d", op)
		}
		code, arguments = append(code, op), append(arguments, argument)
	}
	return vm.NewProgram(file.Source{}, nil, nil, 0, constants, code, arguments, functions, nil, nil), nil
}

// places returns where each instruction will be once the calls are taken out, and then where the code ends.
func places(code []vm.Opcode) []int {
	moved := make([]int, len(code)+1)
	for i, op := range code {
		moved[i+1] = moved[i]
		if op != vm.OpCall {
			moved[i+1]++
		}
	}
	return moved
}

var errStopped = errors.New("stopped")

// function wraps an operation for the VM. That formats any error that it gets, so the error itself travels beside it.
func (b *bridge) function(run stmt) vm.Function {
	return func(...any) (any, error) {
		v, err := run()
		if err != nil {
			b.pending = err
			return nil, errStopped
		}
		return v, nil
	}
}

// stopped returns the reason why the VM failed: an operation's error, a passed limit, or else a bug of ours.
func (in *Interp) stopped(vmError error, at syntax.Span) error {
	err := errors.Unwrap(vmError)
	switch {
	case errors.Is(err, errStopped):
		err = in.pending
	case !isHalt(err):
		err = &InternalError{vmError.Error()}
	}
	return in.locate(err, at)
}

// pop takes the last result off the stack of the running VM.
func (m *machine) pop() Value {
	v := m.Stack[len(m.Stack)-1]
	m.Stack = m.Stack[:len(m.Stack)-1]
	return v
}

// popSeveral takes the last n. They stay as they are until the operation that asks has ended.
func (m *machine) popSeveral(n int) []Value {
	first := len(m.Stack) - n
	results := m.Stack[first:]
	m.Stack = m.Stack[:first]
	return results
}

// All that the compiler sees of our values, locals and operations are constants of these types.
type (
	apart     struct{ value Value } // or it would merge those that are equal in Go, as 0.0 and -0.0 are
	localSlot int
	operation struct {
		run     stmt
		fetches bool // see fetch
	}
)

func constant(v Value) tree   { return &ast.ConstantNode{Value: &apart{v}} }
func localTree(slot int) tree { return &ast.ConstantNode{Value: localSlot(slot)} }

// operate returns the tree that evaluates some arguments and then calls run, which must pop them all.
// The VM's own ways of passing arguments take more instructions, or allocate.
func operate(run stmt, args ...tree) tree {
	return &ast.CallNode{Callee: &ast.ConstantNode{Value: &operation{run: run}}, Arguments: args}
}

// fetch marks an operation that is cheaper than an instruction, if its own arguments are variables or literals:
// l[i], x.slot or n + 1. Like a processor's addressing mode, it can be part of the instruction that uses it.
func fetch(args []tree, t tree) tree {
	op, _ := operationOf(t)
	op.fetches = len(args) == 0
	return t
}

// operateOn is operate that takes the fetches which end its arguments into its own instruction.
func (in *Interp) operateOn(args []tree, run stmt) tree {
	for len(args) > 0 {
		last, _ := operationOf(args[len(args)-1])
		if last == nil || !last.fetches {
			break
		}
		first, then := last.run, run
		args, run = args[:len(args)-1], func() (Value, error) {
			v, err := first()
			if err != nil {
				return nil, err
			}
			in.machine.Stack = append(in.machine.Stack, v)
			return then()
		}
	}
	return operate(run, args...)
}

func operationOf(t tree) (op *operation, args []tree) {
	if call, ok := t.(*ast.CallNode); ok {
		return call.Callee.(*ast.ConstantNode).Value.(*operation), call.Arguments
	}
	return nil, nil
}

// mapped returns the tree that gives f of what t gives. After an operation, that costs no instruction.
func (in *Interp) mapped(t tree, f func(Value) Value) tree {
	op, args := operationOf(t)
	if op == nil {
		return operate(func() (Value, error) { return f(in.machine.pop()), nil }, t)
	}
	run := op.run
	return operate(func() (Value, error) {
		v, err := run()
		if err != nil {
			return nil, err
		}
		return f(v), nil
	}, args...)
}

// boolean says that t yields a Go bool, or expr would make a copy of what it points to before testing it.
func boolean(t tree) tree {
	t.SetType(reflect.TypeFor[bool]())
	return t
}

// conditional takes a test that yields a Go bool.
func conditional(test, then, otherwise tree) tree {
	return &ast.ConditionalNode{Cond: boolean(test), Exp1: then, Exp2: otherwise}
}

// shortCircuit joins tests with && or ||, as a balanced tree so that a long chain stays shallow.
func shortCircuit(operator string, tests []tree) tree {
	if len(tests) == 1 {
		return tests[0]
	}
	half := len(tests) / 2
	return &ast.BinaryNode{Operator: operator, Left: boolean(shortCircuit(operator, tests[:half])), Right: boolean(shortCircuit(operator, tests[half:]))}
}
