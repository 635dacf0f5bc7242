package eval

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/expr-lang/expr/ast"
	exprcompiler "github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// This file is the bridge to expr, and the only one that imports it. Every expression with an operator or
// a call becomes a tree of expr's, which its compiler turns into bytecode and its VM runs: the VM orders the
// operations, keeps their results and takes the branches. Its native operators differ from CLAIRE's (7/2 is
// 3.5, overflow wraps), so each operation is a Go function of ours. Starting the VM costs as much as several
// instructions, so the statements around an expression join its program where they can (see flow.go).
// program_test.go pins all that this assumes of expr beyond its documentation.

// A tree is an expression in the form that expr compiles.
type tree = ast.Node

// A machine is one of expr's VMs. There is one per level of nesting, since a running VM cannot be entered again.
type machine struct {
	vm.VM
	inner  *machine
	cursor cursor // if the program is a loop over a collection
}

// next returns the machine for a program that the one on m starts.
func (m *machine) next() *machine {
	if m.inner == nil {
		m.inner = &machine{}
	}
	return m.inner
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
	lowering := c.lowering
	c.lowering = 0
	root := lower()
	c.lowering = lowering
	if op, _ := operationOf(root); op != nil && op.embedded {
		return op.whole()
	}
	in.watch.steps -= stepsPerProgram
	program, err := in.assemble(root)
	if err != nil {
		panic(err)
	}
	code := program.Bytecode
	return func() (Value, error) {
		outer := in.machine
		m := outer.next()
		in.machine, m.Variables = m, in.frame
		v, err := m.Run(program, nil)
		in.machine = outer
		switch {
		case err != nil:
			return nil, in.locate(panicked(err), at)
		case program.Bytecode == nil:
			program.Bytecode = code
			return nil, in.locate(in.pending, at)
		}
		return v, nil
	}
}

// assemble compiles a tree, and keeps the bytecode alone, so that the tree can be collected.
// It refuses any instruction that would need the rest, or give a value expr's meaning and not ours.
func (in *Interp) assemble(root tree) (*vm.Program, error) {
	p, err := exprcompiler.Compile(&parser.Tree{Node: root}, in.config)
	if err != nil {
		return nil, err
	}
	var constants []any
	var functions []vm.Function
	var code []vm.Opcode
	var arguments []int
	program, moved := new(vm.Program), places(p)
	for i, op := range p.Bytecode {
		argument := p.Arguments[i]
		switch op {
		case vm.OpPop, vm.OpCall:
		case vm.OpJump, vm.OpJumpIfTrue, vm.OpJumpIfFalse:
			argument = moved[i+1+argument] - moved[i+1]
		case vm.OpPush:
			switch k := p.Constants[argument].(type) {
			case *operation:
				k.drops = i > 0 && p.Bytecode[i-1] == vm.OpPop
				op, argument, functions = vm.OpCall0, len(functions), append(functions, in.function(program, k))
			case *apart:
				argument, constants = len(constants), append(constants, k.value)
			case localSlot:
				op, argument = vm.OpLoadVar, int(k)
			case *label:
				k.place = moved[i]
			case *jumpBack:
				op, argument = vm.OpJumpBackward, moved[i+1]-k.to.place
			}
		default:
			return nil, fmt.Errorf("expr compiled the unexpected instruction %d", op)
		}
		if moved[i+1] > moved[i] {
			code, arguments = append(code, op), append(arguments, argument)
		}
	}
	*program = *vm.NewProgram(file.Source{}, nil, nil, 0, constants, code, arguments, functions, nil, nil)
	return program, nil
}

// places returns where each instruction will be, and then where the code ends.
// A label takes no room, and an operation is one with its call and with a pop just before it.
func places(p *vm.Program) []int {
	pushed := func(i int) any {
		if i == len(p.Bytecode) || p.Bytecode[i] != vm.OpPush {
			return nil
		}
		return p.Constants[p.Arguments[i]]
	}
	moved := make([]int, len(p.Bytecode)+1)
	for i, op := range p.Bytecode {
		_, isLabel := pushed(i).(*label)
		_, beforeOperation := pushed(i + 1).(*operation)
		moved[i+1] = moved[i] + 1
		if isLabel || op == vm.OpCall || op == vm.OpPop && beforeOperation {
			moved[i+1]--
		}
	}
	return moved
}

// function makes an instruction of an operation. The VM would turn an error into a panic, which is too slow for
// a break or a contradiction. So the error travels beside it, and the VM stops because its code has gone.
func (in *Interp) function(program *vm.Program, op *operation) vm.Function {
	return func(...any) (any, error) {
		m := in.machine
		if op.drops {
			m.Stack = m.Stack[:len(m.Stack)-1]
		}
		for _, fetch := range op.fetched {
			v, err := fetch()
			if err != nil {
				in.pending, program.Bytecode = err, nil
				return nil, nil
			}
			m.Stack = append(m.Stack, v)
		}
		v, err := op.run()
		if op.then != nil && err == nil {
			v, err = op.then(v)
		}
		if err != nil {
			in.pending, program.Bytecode = err, nil
		}
		return v, nil
	}
}

// panicked returns the reason for a panic that the VM recovered: a passed limit, or else a bug of ours.
func panicked(vmError error) error {
	if err := errors.Unwrap(vmError); isHalt(err) {
		return err
	}
	return &InternalError{vmError.Error()}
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
	label     struct{ place int }
	jumpBack  struct{ to *label }
)

// An operation is what one instruction does, in this order.
type operation struct {
	drops   bool   // the result before it, which nothing uses
	fetched []stmt // its last arguments; see fetch
	run     stmt
	then    func(Value) (Value, error) // see mapped; may be nil

	fetches, embedded bool // see fetch and embed
}

// whole returns run and then as one.
func (op *operation) whole() stmt {
	run, then := op.run, op.then
	if then == nil {
		return run
	}
	return func() (Value, error) {
		v, err := run()
		if err != nil {
			return nil, err
		}
		return then(v)
	}
}

func constant(v Value) tree   { return &ast.ConstantNode{Value: &apart{v}} }
func localTree(slot int) tree { return &ast.ConstantNode{Value: localSlot(slot)} }

// operate returns the tree that evaluates some arguments and then calls run, which must pop them all.
// The VM's own ways of passing arguments take more instructions, or allocate.
func operate(run stmt, args ...tree) tree {
	return &ast.CallNode{Callee: &ast.ConstantNode{Value: &operation{run: run}}, Arguments: args}
}

// embed returns the tree that runs a statement, whose expressions have programs of their own. Alone, it needs none.
func embed(run stmt) tree {
	return &ast.CallNode{Callee: &ast.ConstantNode{Value: &operation{run: run, embedded: true}}}
}

// fetch marks an operation that is cheaper than an instruction, if its own arguments are variables or literals:
// l[i], x.slot or n + 1. Like a processor's addressing mode, it can be part of the instruction that uses it.
func fetch(args []tree, t tree) tree {
	op, _ := operationOf(t)
	op.fetches = len(args) == 0
	return t
}

// operateOn is operate that takes the fetches which end its arguments into its own instruction.
func operateOn(args []tree, run stmt) tree {
	op := &operation{run: run}
	for ; len(args) > 0; args = args[:len(args)-1] {
		last, _ := operationOf(args[len(args)-1])
		if last == nil || !last.fetches {
			break
		}
		op.fetched = append(op.fetched, last.run)
	}
	slices.Reverse(op.fetched)
	return &ast.CallNode{Callee: &ast.ConstantNode{Value: op}, Arguments: args}
}

// operationOf returns the operation at the root of t, or nil.
func operationOf(t tree) (op *operation, args []tree) {
	if call, ok := t.(*ast.CallNode); ok {
		op, _ = call.Callee.(*ast.ConstantNode).Value.(*operation)
		args = call.Arguments
	}
	return op, args
}

// mapped returns the tree that gives f of what t gives. After an operation, that costs no instruction.
func (in *Interp) mapped(t tree, f func(Value) (Value, error)) tree {
	op, _ := operationOf(t)
	if op == nil {
		return operate(func() (Value, error) { return f(in.machine.pop()) }, t)
	}
	op.fetches, op.run, op.then = false, op.whole(), f
	return t
}

// inOrder returns the tree that runs some trees, and gives what the last gives.
func inOrder(trees ...tree) tree {
	if len(trees) == 1 {
		return trees[0]
	}
	return &ast.SequenceNode{Nodes: trees}
}

// repeat returns the tree that runs body as long as test holds, and gives false.
// expr's trees have no loop, so this is `test && body` with a jump back to a label. The jump
// carries the body's result to the label, where the test's first operation can drop it.
func repeat(test, body tree) tree {
	start := &label{}
	turn := &ast.CallNode{Arguments: []tree{body}, Callee: &ast.ConstantNode{Value: &jumpBack{start}}}
	loop := inOrder(&ast.ConstantNode{Value: start}, shortCircuit("&&", []tree{test, turn}))
	return &ast.CallNode{Arguments: []tree{constant(nil), loop}, Callee: &ast.ConstantNode{Value: &label{}}}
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
