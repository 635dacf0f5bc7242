package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// isExpression reports whether n lowers to expr's tree as it is. Anything else is a statement.
func (c *compiler) isExpression(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Call:
		return !c.in.Function(n.Name).hasLazy && !c.isInstantiation(n) && !isLongChain(n)
	case *syntax.If:
		return c.isExpression(n.Then) && (n.Else == nil || c.isExpression(n.Else))
	case *syntax.Literal, *syntax.Name, *temporary, lenient, *syntax.Logic, *syntax.Dot, *syntax.Index,
		*syntax.Restriction, *syntax.Generic, *syntax.Collection:
		return true
	}
	return false
}

// lower returns the expr tree of n. A statement inside it becomes a call to a helper.
func (c *compiler) lower(n syntax.Node) tree {
	in := c.in
	if slot, noted := c.noted[n]; noted {
		delete(c.noted, n)
		return helper(func(v any) any { in.frame[slot] = v; return v }, c.lower(n))
	}
	// expr's compiler recurses over its tree with no limit of its own, so a deep one is cut into several programs.
	const deepest = 64
	defer func(outer int) { c.lowering = outer }(c.lowering)
	c.lowering++
	if !c.isExpression(n) || c.lowering > deepest {
		c.lowering = 0
		run := c.statement(n)
		return helper(func() any { return in.must(run()) })
	}
	switch n := n.(type) {
	case *syntax.Literal:
		return constant(literalValue(n))
	case *temporary:
		return localTree(n.slot)
	case *syntax.Name:
		return c.name(n, "")
	case *syntax.Call:
		return c.call(n)
	case *syntax.If:
		otherwise := constant(false)
		if n.Else != nil {
			otherwise = c.lower(n.Else)
		}
		return conditional(c.test(n.Test), c.lower(n.Then), otherwise)
	case *syntax.Dot:
		return c.dot(n, false)
	case lenient:
		return c.dot(n.Dot, true)
	case *syntax.Index:
		return c.index(n)
	case *syntax.Restriction:
		return c.restriction(n)
	case *syntax.Generic:
		return c.bagType(bagClass(n.Kind), n.Of, true)
	case *syntax.Collection:
		return c.collection(n)
	}
	return c.test(n)
}

func literalValue(n *syntax.Literal) Value {
	if r, ok := n.Value.(rune); ok {
		return value.Char(r)
	}
	return n.Value
}

// test lowers n as a condition: the node yields a Go bool.
func (c *compiler) test(n syntax.Node) tree {
	switch n := n.(type) {
	case *syntax.Logic:
		tests := make([]tree, len(n.Operands))
		for i, operand := range n.Operands {
			tests[i] = c.test(operand)
		}
		if n.And {
			return shortCircuit("&&", tests)
		}
		return shortCircuit("||", tests)
	case *syntax.Call:
		if n.Infix && !n.BeforeComparison && !comparesWithUnknown(n) && c.isExpression(n) {
			return c.operatorTest(n)
		}
		if n.Name == "not" && len(n.Args) == 1 {
			c.wantedAsTest = n.Args[0]
		}
		return helper(c.truthOf(n), c.lower(n))
	case *syntax.Comprehension:
		c.wantedAsTest = n
	}
	return helper(value.Truth, c.lower(n))
}

// name reads a variable. The advice, if any, replaces the usual one for an unknown name.
func (c *compiler) name(n *syntax.Name, advice string) tree {
	if l := c.local(n.Name); l != nil {
		return localTree(l.slot)
	}
	in, g, scope := c.in, c.global(n.Name), c.innermost
	return helper(func() any {
		if g.defined {
			return g.Value
		}
		if f := in.Function(n.Name); f.exists() {
			return f
		}
		return in.must(nil, in.undefinedAt(n.Name, n.Span, scope, advice))
	})
}

func (c *compiler) site(n *syntax.Call) *site {
	s := &site{function: c.function(n.Name), at: n.Span, nameAt: n.NameAt, args: n.Args}
	if !n.Infix {
		s.global, s.local = c.global(n.Name), c.local(n.Name)
	}
	return s
}

func (c *compiler) call(n *syntax.Call) tree {
	in, s := c.in, c.site(n)
	switch {
	case n.BeforeComparison && !comparesWithUnknown(n.Args[1].(*syntax.Call)):
		return c.bitsOrConnective(n, s)
	case comparesWithUnknown(n):
		return helper(in.applying2(s), c.maybeUnknown(n.Args[0]), constant(nil))
	case len(n.Args) == 2:
		return c.binary(n.Args[0], n.Args[1], in.applying2(s))
	case len(n.Args) != 1:
		return c.variadic(n.Args, n.Span, func(args []Value) (Value, error) { return in.call(s, args) })
	case n.Name == "known?" || n.Name == "unknown?":
		return helper(in.applying1(s), c.maybeUnknown(n.Args[0]))
	}
	return c.unary(n.Args[0], in.applying1(s))
}

// applying1 returns the helper that makes the call at s, of one argument.
func (in *Interp) applying1(s *site) func(a any) any {
	return func(a any) any {
		if quick := s.function.shortcuts[1]; quick != nil && s.isPlain() {
			if v := quick(in, a, nil); v != nil {
				return v
			}
		}
		return in.must(in.call1(s, a))
	}
}

// applying2 is applying1 for two arguments.
func (in *Interp) applying2(s *site) func(a, b any) any {
	return func(a, b any) any {
		if quick := s.function.shortcuts[2]; quick != nil && s.isPlain() {
			if v := quick(in, a, b); v != nil {
				return v
			}
		}
		return in.must(in.call2(s, a, b))
	}
}

// maybeUnknown lowers a value that is about to be tested for unknown, so a slot may be.
func (c *compiler) maybeUnknown(n syntax.Node) tree {
	if dot, ok := n.(*syntax.Dot); ok {
		return c.dot(dot, true)
	}
	return c.lower(n)
}

func (c *compiler) dot(n *syntax.Dot, mayBeUnknown bool) tree {
	in := c.in
	s := &site{function: c.function(n.Slot.Name), at: n.Span, nameAt: n.Slot.Span}
	return c.unary(n.X, func(x any) any {
		if o, i, ok := s.function.field(x); ok && s.function.relation == nil {
			if v := o.Field(i); v != nil {
				return v
			}
		}
		v, ok, err := in.readSlot(s.function, x, mayBeUnknown)
		if !ok && s.function.Find(x) != nil {
			return in.must(in.call1(s, x)) // x.f is f(x)
		}
		return in.must(v, in.locate(err, n.Slot.Span))
	})
}

// typeIndex lowers list[T], T[] and C[slot = v], or returns nil for a plain index.
func (c *compiler) typeIndex(n *syntax.Index) tree {
	if len(n.Indices) == 0 {
		return c.bagType(value.ArrayClass, n.X, false)
	}
	name, ok := n.X.(*syntax.Name)
	if !ok || c.local(name.Name) != nil {
		return nil
	}
	g := c.global(name.Name)
	class, isClass := g.Value.(*value.Class)
	if g.user && !isClass {
		return nil
	}
	if base := bagClass(name.Name); base != nil && !g.user {
		return c.bagType(base, n.Indices[0], false)
	}
	if isClass && !class.User {
		return constant(class) // the rest matters only to CLAIRE's compiler
	}
	if _, _, narrowed := syntax.Setting(n.Indices[0]); narrowed && (isClass || c.in.Vocabulary.HasParameters(name.Name)) {
		return c.slotType(n)
	}
	return nil
}

func (c *compiler) bagType(base *value.Class, of syntax.Node, angular bool) tree {
	in := c.in
	return helper(func(v any) any {
		t, err := in.asType(v, of.At())
		in.must(nil, err)
		return value.NewBagType(base, t, angular)
	}, c.lower(of))
}

func (in *Interp) asType(v Value, at syntax.Span) (value.Type, error) {
	if l, ok := v.(*value.List); ok { // a list stands for a set
		set, err := in.NewSet(slices.Clone(l.Items))
		if err != nil {
			return nil, in.locate(err, at)
		}
		return set, nil
	}
	t, ok := value.AsType(v)
	if !ok {
		return nil, in.locate(fmt.Errorf("%s is not a type", value.Brief(v)), at)
	}
	return t, nil
}

func (c *compiler) collection(n *syntax.Collection) tree {
	in := c.in
	if n.Of == nil {
		return c.variadic(n.Items, n.Span, func(items []Value) (Value, error) {
			return in.collect(n.Kind, nil, slices.Clone(items))
		})
	}
	return c.variadic(append([]syntax.Node{n.Of}, n.Items...), n.Span, func(args []Value) (Value, error) {
		of, err := in.asType(args[0], n.Of.At())
		if err != nil {
			return nil, err
		}
		return in.collect(n.Kind, of, slices.Clone(args[1:]))
	})
}

// collect makes a list or a set that owns items; of may be nil.
func (in *Interp) collect(kind string, of value.Type, items []Value) (Value, error) {
	for i := 0; of != nil && i < len(items); i++ {
		if err := value.CheckElement(of, items[i]); err != nil {
			return nil, err
		}
	}
	if kind == "list" {
		return &value.List{Items: items, Of: of}, nil
	}
	set, err := in.NewSet(items)
	if err != nil {
		return nil, err
	}
	set.Of = of
	return set, nil
}

func (c *compiler) restriction(n *syntax.Restriction) tree {
	in := c.in
	s := &site{function: c.function(n.Name), at: n.Span, nameAt: n.Span, args: n.Args}
	return c.variadic(append([]syntax.Node{n.Type}, n.Args...), n.Span, func(args []Value) (Value, error) {
		wanted := args[:1]
		if list, ok := args[0].(*value.List); ok && len(list.Items) > 0 {
			wanted = list.Items
		}
		types := make([]value.Type, len(wanted))
		for i, v := range wanted {
			t, err := in.asType(v, n.Type.At())
			if err != nil {
				return nil, err
			}
			types[i] = t
		}
		m := s.function.restrict(types)
		switch {
		case !s.function.exists():
			return nil, in.undefined(n.Name, nil, "")
		case m == nil:
			return nil, fmt.Errorf("%s has no method for %s; it has:%s", n.Name, value.Brief(args[0]), signatures(s.function))
		case n.Called:
			return in.apply(s, m, args[1:])
		}
		return m, nil
	})
}
