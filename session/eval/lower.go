package eval

import (
	"fmt"
	"slices"

	"github.com/expr-lang/expr/ast"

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
	case *syntax.Literal, *syntax.Name, *temporary, *syntax.Logic, *syntax.Dot, *syntax.Index,
		*syntax.Restriction, *syntax.Generic, *syntax.Collection:
		return true
	}
	return false
}

// lower returns the expr tree of n. A statement inside it becomes a call to a helper.
func (c *compiler) lower(n syntax.Node) ast.Node {
	in := c.in
	if !c.isExpression(n) {
		run := c.statement(n)
		return helper(func() any { return in.must(run()) })
	}
	switch n := n.(type) {
	case *syntax.Literal:
		return constant(literalValue(n))
	case *temporary:
		return localNode(n.slot)
	case *syntax.Name:
		return c.name(n, "")
	case *syntax.Call:
		return c.call(n)
	case *syntax.If:
		otherwise := constant(false)
		if n.Else != nil {
			otherwise = c.lower(n.Else)
		}
		return &ast.ConditionalNode{Cond: c.test(n.Test), Exp1: c.lower(n.Then), Exp2: otherwise}
	case *syntax.Dot:
		return c.dot(n, false)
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
func (c *compiler) test(n syntax.Node) ast.Node {
	switch n := n.(type) {
	case *syntax.Logic:
		tests := make([]ast.Node, len(n.Operands))
		for i, operand := range n.Operands {
			tests[i] = c.test(operand)
		}
		if n.And {
			return shortCircuit("&&", tests)
		}
		return shortCircuit("||", tests)
	case *syntax.Call:
		if compare := integerComparison(n); compare != nil && c.isExpression(n) {
			return c.comparisonTest(n, compare)
		}
		return helper(c.truthOf(n), c.lower(n))
	}
	return helper(value.Truth, c.lower(n))
}

// name reads a variable. The advice, if any, replaces the usual one for an unknown name.
func (c *compiler) name(n *syntax.Name, advice string) ast.Node {
	if l := c.local(n.Name); l != nil {
		return localNode(l.slot)
	}
	in, g, scope := c.in, c.global(n.Name), c.innermost
	return helper(func() any {
		if g.defined {
			return g.Value
		}
		if f := in.Function(n.Name); f.exists() {
			return f
		}
		return in.must(nil, in.locate(in.undefined(n.Name, scope, advice), n.Span))
	})
}

func (c *compiler) site(n *syntax.Call) *site {
	s := &site{function: c.function(n.Name), at: n.Span, nameAt: n.NameAt, args: n.Args}
	if !n.Infix {
		s.global, s.local = c.global(n.Name), c.local(n.Name)
	}
	return s
}

func (c *compiler) call(n *syntax.Call) ast.Node {
	in, s := c.in, c.site(n)
	if len(n.Args) == 2 && n.Infix {
		return c.operator(n, s)
	}
	if len(n.Args) != 1 {
		return c.variadic(n.Args, n.Span, func(args []Value) (Value, error) { return in.call(s, args) })
	}
	call := func(a any) any { return in.must(in.call1(s, a)) }
	if n.Name == "known?" || n.Name == "unknown?" {
		return helper(call, c.maybeUnknown(n.Args[0]))
	}
	return helper(call, c.lower(n.Args[0]))
}

func (in *Interp) call1(s *site, a Value) (Value, error) {
	base := len(in.args)
	in.args = append(in.args, a)
	v, err := in.call(s, in.args[base:])
	in.args = in.args[:base]
	return v, err
}

func (in *Interp) call2(s *site, a, b Value) (Value, error) {
	base := len(in.args)
	in.args = append(in.args, a, b)
	v, err := in.call(s, in.args[base:])
	in.args = in.args[:base]
	return v, err
}

// maybeUnknown lowers a value that is about to be tested for unknown, so a slot may be.
func (c *compiler) maybeUnknown(n syntax.Node) ast.Node {
	if dot, ok := n.(*syntax.Dot); ok {
		return c.dot(dot, true)
	}
	return c.lower(n)
}

func (c *compiler) dot(n *syntax.Dot, mayBeUnknown bool) ast.Node {
	in := c.in
	s := &site{function: c.function(n.Slot.Name), at: n.Span, nameAt: n.Slot.Span}
	var class *value.Class // of the last object seen here
	var index int
	return helper(func(x any) any {
		if o, ok := x.(*value.Object); ok {
			if o.Class != class || index < 0 {
				class, index = o.Class, o.Class.SlotIndex(n.Slot.Name)
			}
			if index >= 0 {
				if v := o.Field(index); v != nil {
					return v
				}
			}
		}
		v, ok, err := in.readSlot(s.function, x, mayBeUnknown)
		if !ok && s.function.Find(x) != nil {
			return in.must(in.call1(s, x)) // x.f is f(x)
		}
		return in.must(v, in.locate(err, n.Slot.Span))
	}, c.lower(n.X))
}

func (c *compiler) index(n *syntax.Index) ast.Node {
	if node := c.typeIndex(n); node != nil {
		return node
	}
	in := c.in
	s := &site{function: c.function("nth"), at: n.Span, nameAt: n.Span}
	if len(n.Indices) != 1 {
		args := append([]syntax.Node{n.X}, n.Indices...)
		return c.variadic(args, n.Span, func(args []Value) (Value, error) { return in.element(s, args) })
	}
	return helper(func(x, index any) any {
		if l, ok := x.(*value.List); ok {
			if i, ok := index.(int); ok && 1 <= i && i <= len(l.Items) {
				return l.Items[i-1]
			}
		}
		base := len(in.args)
		in.args = append(in.args, x, index)
		v, err := in.element(s, in.args[base:])
		in.args = in.args[:base]
		return in.must(v, in.locate(err, n.Span))
	}, c.lower(n.X), c.lower(n.Indices[0]))
}

// element returns args[0][args[1], …]. Programs extend it by defining nth.
func (in *Interp) element(s *site, args []Value) (Value, error) {
	if s.function.hasUser {
		if m := s.function.Find(args...); m != nil && m.user {
			return in.call(s, args)
		}
	}
	return in.Element(args[0], args[1:])
}

// Element returns x[indexes]. On nested lists, m[i, j] is m[i][j].
func (in *Interp) Element(x Value, indexes []Value) (Value, error) {
	if table, ok := x.(*value.Table); ok {
		return table.Get(indexes...)
	}
	if len(indexes) == 0 {
		return nil, fmt.Errorf("an index is missing after %s", value.Brief(x))
	}
	if text, ok := x.(string); ok && len(indexes) == 1 {
		chars := in.Chars(text)
		i, err := value.Position(indexes[0], len(chars))
		if err != nil {
			return nil, err
		}
		return value.Char(chars[i]), nil
	}
	v, ok, err := value.Nth(x, indexes[0])
	switch {
	case !ok:
		return nil, fmt.Errorf("%s cannot be indexed", value.Brief(x))
	case err != nil || len(indexes) == 1:
		return v, err
	}
	return in.Element(v, indexes[1:])
}

// typeIndex lowers list[T], T[] and method[range = T], or returns nil for a plain index.
func (c *compiler) typeIndex(n *syntax.Index) ast.Node {
	if len(n.Indices) == 0 {
		return c.bagType(value.ArrayClass, n.X, false)
	}
	name, ok := n.X.(*syntax.Name)
	if !ok || c.local(name.Name) != nil {
		return nil
	}
	g := c.global(name.Name)
	if _, isClass := g.Value.(*value.Class); g.user && !isClass {
		return nil
	}
	if base := bagClass(name.Name); base != nil && !g.user {
		return c.bagType(base, n.Indices[0], false)
	}
	if class, ok := g.Value.(*value.Class); ok {
		if _, _, narrowed := syntax.Setting(n.Indices[0]); narrowed || !class.User {
			return constant(class) // the rest matters only to CLAIRE's compiler
		}
	}
	return nil
}

func (c *compiler) bagType(base *value.Class, of syntax.Node, angular bool) ast.Node {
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

func (c *compiler) collection(n *syntax.Collection) ast.Node {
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
	for _, item := range items {
		if err := value.CheckElement(of, item); err != nil {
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

func (c *compiler) restriction(n *syntax.Restriction) ast.Node {
	in := c.in
	s := &site{function: c.function(n.Name), at: n.Span, nameAt: n.Span, args: n.Args}
	return c.variadic(append([]syntax.Node{n.Type}, n.Args...), n.Span, func(args []Value) (Value, error) {
		wanted := args[:1]
		if list, ok := args[0].(*value.List); ok && len(list.Items) > 0 {
			wanted = list.Items
		}
		types := make([]value.Type, len(wanted))
		for i, v := range wanted {
			var err error
			if types[i], err = in.asType(v, n.Type.At()); err != nil {
				return nil, err
			}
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
