package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// lowers reports whether n has a tree of expr's. Anything else is a statement that a tree can only embed.
func (c *compiler) lowers(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Call:
		return !c.in.Function(n.Name).hasLazy && !c.isInstantiation(n) && !isLongChain(n)
	case *syntax.Literal, *syntax.Name, *temporary, lenient, *syntax.Logic, *syntax.Dot, *syntax.Index,
		*syntax.Restriction, *syntax.Generic, *syntax.Collection,
		*syntax.Sequence, *syntax.If, *syntax.Let, *syntax.While, *syntax.Assign:
		return true
	}
	return false
}

// expr's compiler recurses over its tree with no limit of its own, so a deeper one is cut into several programs.
const deepestTree = 64

// deepen counts a level of the tree.
func (c *compiler) deepen() (end func()) {
	c.lowering++
	limit.Descend(c.lowering)
	return func() { c.lowering-- }
}

// lower returns the expr tree of n.
func (c *compiler) lower(n syntax.Node) tree {
	in := c.in
	if slot, noted := c.noted[n]; noted {
		delete(c.noted, n)
		return in.mapped(c.lower(n), func(v Value) (Value, error) { in.frame[slot] = v; return v, nil })
	}
	defer c.deepen()()
	if !c.lowers(n) || c.lowering > deepestTree {
		return embed(c.statement(n))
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
	case *syntax.Sequence:
		return c.sequence(n, c.lower)
	case *syntax.If:
		return c.ifElse(n, c.lower)
	case *syntax.Let:
		return c.let(n, c.lower)
	case *syntax.While:
		return c.whileLoop(n)
	case *syntax.Assign:
		return c.assign(n)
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
		if n.Infix && !n.BeforeComparison && !comparesWithUnknown(n) && c.lowers(n) {
			return c.operatorTest(n)
		}
		if n.Name == "not" && len(n.Args) == 1 {
			c.wantedAsTest = n.Args[0]
		}
		truth := c.truthOf(n)
		return c.in.mapped(c.lower(n), func(v Value) (Value, error) { return truth(v), nil })
	case *syntax.Comprehension:
		c.wantedAsTest = n
	}
	return c.using(n, asCondition)
}

func asCondition(v Value) (Value, error) { return value.Truth(v), nil }

// name reads a variable. The advice, if any, replaces the usual one for an unknown name.
func (c *compiler) name(n *syntax.Name, advice string) tree {
	if l := c.local(n.Name); l != nil {
		return localTree(l.slot)
	}
	in, g, scope := c.in, c.global(n.Name), c.innermost
	builtin := c.shieldFor(n.Name)
	return operate(func() (Value, error) {
		if builtin != nil && !holdsData(g) {
			return builtin, nil
		}
		if g.defined {
			return g.Value, nil
		}
		if f := in.Function(n.Name); f.exists() {
			return f, nil
		}
		return nil, in.undefinedAt(n.Name, n.Span, scope, advice)
	})
}

func (c *compiler) site(n *syntax.Call) *site {
	s := &site{function: c.function(n.Name), at: n.Span, nameAt: n.NameAt, args: n.Args}
	if !n.Infix {
		s.global, s.local = c.global(n.Name), c.local(n.Name)
	}
	if c.in.shielding {
		c.in.shield(s, n.Name)
	}
	return s
}

func (c *compiler) call(n *syntax.Call) tree {
	in, s := c.in, c.site(n)
	switch {
	case n.BeforeComparison && !comparesWithUnknown(n.Args[1].(*syntax.Call)):
		return c.bitsOrConnective(n, s)
	case comparesWithUnknown(n):
		return c.call2(s, maybeUnknown(n.Args[0]), n.Args[1])
	case n.Infix && (n.Name == "+" || n.Name == "-"):
		return c.sum(n)
	case len(n.Args) == 3:
		return c.call3(s)
	case len(n.Args) == 2:
		return c.call2(s, n.Args[0], n.Args[1])
	case len(n.Args) != 1:
		return c.variadic(n.Args, n.Span, func(args []Value) (Value, error) { return in.call(s, args) })
	case n.Name == "known?" || n.Name == "unknown?":
		return c.call1(s, maybeUnknown(n.Args[0]))
	}
	return c.call1(s, n.Args[0])
}

func (c *compiler) call1(s *site, arg syntax.Node) tree {
	operands, pushed := c.operands(arg)
	in, f, first := c.in, s.function, operands[0]
	return operateOn(pushed, func() (Value, error) {
		a := in.take(first)
		if quick := f.shortcuts[1]; quick != nil && s.isPlain() {
			if v := quick(in, a, nil); v != nil {
				return v, nil
			}
		}
		return in.call1(s, a)
	})
}

func (c *compiler) call2(s *site, left, right syntax.Node) tree {
	operands, pushed := c.operands(left, right)
	in, f, first, second := c.in, s.function, operands[0], operands[1]
	return operateOn(pushed, func() (Value, error) {
		b := in.take(second)
		a := in.take(first)
		if quick := f.shortcuts[2]; quick != nil && s.isPlain() {
			if v := quick(in, a, b); v != nil {
				return v, nil
			}
		}
		return in.call2(s, a, b)
	})
}

func (c *compiler) call3(s *site) tree {
	operands, pushed := c.operands(s.args...)
	in, first, second, third := c.in, operands[0], operands[1], operands[2]
	return operateOn(pushed, func() (Value, error) {
		z := in.take(third)
		y := in.take(second)
		return in.call3(s, in.take(first), y, z)
	})
}

// maybeUnknown marks a value that is about to be tested for unknown, so a slot may be.
func maybeUnknown(n syntax.Node) syntax.Node {
	if dot, ok := n.(*syntax.Dot); ok {
		return lenient{dot}
	}
	return n
}

func (c *compiler) dot(n *syntax.Dot, mayBeUnknown bool) tree {
	operands, pushed := c.operands(n.X)
	in, f, owner := c.in, c.function(n.Slot.Name), operands[0]
	s := &site{function: f, at: n.Span, nameAt: n.Slot.Span}
	if builtin := c.shieldFor(n.Slot.Name); builtin != nil && Takes(builtin, 1) {
		s.function = builtin
	}
	return fetch(pushed, operateOn(pushed, func() (Value, error) {
		x := in.take(owner)
		if o, i, ok := f.field(x); ok && f.relation == nil {
			if v := o.Field(i); v != nil {
				return v, nil
			}
		}
		v, ok, err := in.readSlot(f, x, mayBeUnknown)
		if !ok && f.Find(x) != nil {
			return in.call1(s, x) // x.f is f(x)
		}
		return v, in.locate(err, n.Slot.Span)
	}))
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
	return c.variadic([]syntax.Node{of}, of.At(), func(args []Value) (Value, error) {
		t, err := in.asType(args[0], of.At())
		if err != nil {
			return nil, err
		}
		return value.NewBagType(base, t, angular), nil
	})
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
	s := &site{function: c.meant(n.Name), at: n.Span, nameAt: n.Span, args: n.Args}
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
