package eval

import (
	"fmt"

	"github.com/expr-lang/expr/ast"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// statement compiles any node.
func (c *compiler) statement(n syntax.Node) stmt {
	defer c.nest(statementWeight)()
	in := c.in
	switch n := n.(type) {
	case *syntax.Literal:
		return always(literalValue(n))
	case *syntax.Name:
		if l := c.local(n.Name); l != nil {
			return func() (Value, error) { return in.frame[l.slot], nil }
		}
	}
	if c.isExpression(n) {
		return c.program(n.At(), func() ast.Node { return c.lower(n) })
	}
	switch n := n.(type) {
	case *syntax.Call:
		return c.specialCall(n)
	case *syntax.Sequence:
		return c.sequence(n, c.statement)
	case *syntax.If:
		return c.ifElse(n, c.statement)
	case *syntax.Let:
		return c.let(n, c.statement)
	case *syntax.When:
		return c.when(n)
	case *syntax.Case:
		return c.caseOf(n)
	case *syntax.For:
		return c.forLoop(n)
	case *syntax.While:
		return c.whileLoop(n)
	case *syntax.Comprehension:
		return c.comprehension(n)
	case *syntax.Leave:
		return c.leave(n)
	case *syntax.Try:
		return c.try(n)
	case *syntax.Assign:
		return c.assign(n)
	case *syntax.Lambda:
		return c.lambda(n)
	}
	return c.definition(n)
}

func (c *compiler) specialCall(n *syntax.Call) stmt {
	switch {
	case isLongChain(n):
		return c.longChain(n)
	case c.isInstantiation(n):
		return c.instantiation(n)
	}
	defer c.nest(nativeWeight)()
	in, s := c.in, c.site(n)
	s.global, s.thunks = c.global(n.Name), c.statements(n.Args)
	return func() (Value, error) { return in.callLazily(s) }
}

// condition compiles n to a statement that yields a Go bool.
func (c *compiler) condition(n syntax.Node) stmt {
	return c.program(n.At(), func() ast.Node { return c.test(n) })
}

// optional compiles a branch that may be absent, and then gives false.
func optional(n syntax.Node, compile func(syntax.Node) stmt) stmt {
	if n == nil {
		return always(false)
	}
	return compile(n)
}

func (c *compiler) sequence(n *syntax.Sequence, result func(syntax.Node) stmt) stmt {
	if len(n.Items) == 0 {
		return always(value.Nil)
	}
	first := make([]stmt, len(n.Items)-1)
	for i := range first {
		first[i] = c.dropped(n.Items[i])
	}
	last := result(n.Items[len(first)])
	return func() (Value, error) {
		for _, run := range first {
			if _, err := run(); err != nil {
				return nil, err
			}
		}
		return last()
	}
}

func (c *compiler) ifElse(n *syntax.If, result func(syntax.Node) stmt) stmt {
	test, then, otherwise := c.condition(n.Test), result(n.Then), optional(n.Else, result)
	return func() (Value, error) {
		holds, err := test()
		if err != nil {
			return nil, err
		}
		if holds.(bool) {
			return then()
		}
		return otherwise()
	}
}

// A binder writes a value into the variables of a binding.
type binder func(v Value) error

// bind declares the variables of b.
func (c *compiler) bind(b syntax.Binding) binder {
	in := c.in
	locals := make([]*local, len(b.Variables))
	for i, v := range b.Variables {
		locals[i] = c.declare(v.Name)
		locals[i].class = c.checkedClass(v.Type)
	}
	at := b.Value.At()
	if !b.Tuple || len(locals) == 1 {
		l := locals[0]
		return func(v Value) error { return in.setLocal(l, v, at) }
	}
	return func(v Value) error {
		parts, err := value.Items(v)
		if err != nil || len(parts) != len(locals) {
			return in.locate(fmt.Errorf("%s is not a tuple of %d values", value.Brief(v), len(locals)), at)
		}
		for i, l := range locals {
			if err := in.setLocal(l, parts[i], at); err != nil {
				return err
			}
		}
		return nil
	}
}

// checkedClass returns the declared type of a local if it is a simple one. The
// others are documentation, as they are to CLAIRE's compiled code.
func (c *compiler) checkedClass(declared syntax.Node) *value.Class {
	if name, ok := declared.(*syntax.Name); ok {
		switch class, _ := c.in.Global(name.Name).Value.(*value.Class); class {
		case value.IntegerClass, value.FloatClass, value.StringClass, value.CharClass:
			return class
		}
	}
	return nil
}

func (in *Interp) setLocal(l *local, v Value, at syntax.Span) (err error) {
	if l.class != nil && value.ClassOf(v) != l.class {
		if v, err = checked(l.name, l.class, v); err != nil {
			return in.locate(err, at)
		}
	}
	in.frame[l.slot] = v
	return nil
}

func (c *compiler) let(n *syntax.Let, result func(syntax.Node) stmt) stmt {
	defer c.scope()()
	values, binders := make([]stmt, len(n.Bindings)), make([]binder, len(n.Bindings))
	for i, b := range n.Bindings {
		values[i] = c.statement(b.Value)
		binders[i] = c.bind(b)
	}
	body := result(n.Body)
	return func() (Value, error) {
		for i, run := range values {
			v, err := run()
			if err == nil {
				err = binders[i](v)
			}
			if err != nil {
				return nil, err
			}
		}
		return body()
	}
}

func (c *compiler) when(n *syntax.When) stmt {
	subject := c.program(n.Binding.Value.At(), func() ast.Node { return c.maybeUnknown(n.Binding.Value) })
	otherwise := optional(n.Else, c.statement)
	defer c.scope()()
	bind := c.bind(n.Binding)
	then := c.statement(n.Then)
	return func() (Value, error) {
		v, err := subject()
		switch {
		case err != nil:
			return nil, err
		case v == nil:
			return otherwise()
		}
		if err := bind(v); err != nil {
			return nil, err
		}
		return then()
	}
}

// typeOf compiles a type expression; an absent one is any.
func (c *compiler) typeOf(n syntax.Node) func() (value.Type, error) {
	if n == nil {
		return func() (value.Type, error) { return value.AnyClass, nil }
	}
	in, run := c.in, c.statement(n)
	name, _ := n.(*syntax.Name)
	return func() (value.Type, error) {
		v, err := run()
		if err != nil {
			return nil, err
		}
		if _, isType := v.(value.Type); !isType && name != nil && in.library.classes[name.Name] != nil {
			return in.library.classes[name.Name], nil // hidden by a variable such as `table`
		}
		return in.asType(v, n.At())
	}
}

func (c *compiler) caseOf(n *syntax.Case) stmt {
	subject, results := c.statement(n.X), c.statements(n.Results)
	types := make([]func() (value.Type, error), len(n.Types))
	for i, t := range n.Types {
		if literal, ok := t.(*syntax.Literal); ok { // 3 for {3}
			t = &syntax.Collection{Span: literal.Span, Kind: "set", Items: []syntax.Node{literal}}
		}
		types[i] = c.typeOf(t)
	}
	return func() (Value, error) {
		v, err := subject()
		for i := 0; i < len(types) && err == nil; i++ {
			var t value.Type
			if t, err = types[i](); err == nil && t.Contains(v) {
				return results[i]()
			}
		}
		return false, err
	}
}

func (c *compiler) try(n *syntax.Try) stmt {
	in, body, class, handler := c.in, c.statement(n.Body), c.typeOf(n.Class), c.statement(n.Handler)
	return func() (Value, error) {
		v, failure := body()
		if failure == nil {
			return v, nil
		}
		raised := exceptionOf(failure)
		if raised == nil {
			return nil, failure
		}
		t, err := class()
		switch {
		case err != nil:
			return nil, err
		case !t.Contains(raised):
			return nil, failure
		}
		in.caught = raised
		return handler()
	}
}

func (c *compiler) leave(n *syntax.Leave) stmt {
	in, result := c.in, optional(n.Value, c.statement)
	return func() (Value, error) {
		v, err := result()
		if err != nil {
			return nil, err
		}
		in.left = v
		return nil, errLeave
	}
}
