package eval

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// statement compiles any node.
func (c *compiler) statement(n syntax.Node) stmt { return c.nested(n, c.anyStatement) }

// nested compiles a statement one level deeper.
func (c *compiler) nested(n syntax.Node, compile func(syntax.Node) stmt) stmt {
	defer c.nest(statementWeight)()
	defer c.descend()()
	run, depth := compile(n), c.depth
	if !limit.NeedsDescend(depth) {
		return run
	}
	return func() (Value, error) { limit.Descend(depth); return run() }
}

func (c *compiler) anyStatement(n syntax.Node) stmt {
	in := c.in
	if o, ok := c.operand(n); ok {
		return func() (Value, error) { return in.take(o), nil }
	}
	if c.lowers(n) {
		return c.program(n.At(), func() tree { return c.lower(n) })
	}
	switch n := n.(type) {
	case *syntax.Call:
		return c.specialCall(n)
	case *syntax.When:
		return c.when(n)
	case *syntax.Case:
		return c.caseOf(n)
	case *syntax.For:
		return c.forLoop(n)
	case *syntax.Comprehension:
		return c.comprehension(n, c.wantedAsTest == syntax.Node(n))
	case *syntax.Quote:
		return c.quote(n)
	case *syntax.Leave:
		return c.leave(n)
	case *syntax.Try:
		return c.try(n)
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
	s.global = c.global(n.Name)
	if s.function.noting && len(n.Args) > 0 {
		defer c.scope()()
		c.wantedAsTest = n.Args[0]
		s.thunks = append(s.thunks, c.noting(s))
	}
	s.thunks = append(s.thunks, c.statements(n.Args[len(s.thunks):])...)
	return func() (Value, error) { return in.callLazily(s) }
}

// optional compiles a part that may be absent, and then gives false.
func (c *compiler) optional(n syntax.Node) stmt {
	if n == nil {
		return always(false)
	}
	return c.statement(n)
}

// A binder is the variables of a binding.
type binder struct {
	locals []*local
	at     syntax.Span
	first  int  // the slot of the first
	plain  bool // it is the only one, and takes any value
}

// bind declares the variables of b, which can be seen over the given span.
func (c *compiler) bind(b syntax.Binding, seen syntax.Span) binder {
	locals := make([]*local, len(b.Variables))
	first := c.nextSlot()
	for i, v := range b.Variables {
		locals[i] = c.declare(v.Name)
		locals[i].class, locals[i].seen = c.checkedClass(v.Type), seen
	}
	return binder{locals, b.Value.At(), first, len(locals) == 1 && locals[0].class == nil}
}

// bindParts gives a value to the one variable of b, or its parts to several.
func (in *Interp) bindParts(b *binder, v Value) error {
	if len(b.locals) == 1 {
		return in.setLocal(b.locals[0], v, b.at)
	}
	parts, err := value.Items(v)
	if err != nil || len(parts) != len(b.locals) {
		return in.locate(fmt.Errorf("%s is not a tuple of %d values", value.Brief(v), len(b.locals)), b.at)
	}
	for i, l := range b.locals {
		if err := in.setLocal(l, parts[i], b.at); err != nil {
			return err
		}
	}
	return nil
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
		v, err = checked(l.name, l.class, v)
		if err != nil {
			return in.locate(err, at)
		}
	}
	in.frame[l.slot] = v
	return nil
}

func (c *compiler) when(n *syntax.When) stmt {
	subject := c.statement(maybeUnknown(n.Binding.Value))
	otherwise := c.optional(n.Else)
	defer c.scope()()
	in, bind := c.in, c.bind(n.Binding, n.Then.At())
	then := c.statement(n.Then)
	return func() (Value, error) {
		v, err := subject()
		switch {
		case err != nil:
			return nil, err
		case v == nil:
			return otherwise()
		}
		if err := in.bindParts(&bind, v); err != nil {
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
			t, err = types[i]()
			if err == nil && t.Contains(v) {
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
	c.leaves++
	in, result := c.in, c.optional(n.Value)
	return func() (Value, error) {
		v, err := result()
		if err != nil {
			return nil, err
		}
		in.left = v
		return nil, errLeave
	}
}
