package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A place is something that can be assigned. Its parts, such as the list and
// the index of l[i], are evaluated once.
type place struct {
	parts  []syntax.Node
	get    func(parts []Value) (Value, error)
	set    func(parts []Value, v Value) error
	stored func(parts []Value) bool
	// relation returns the rules and the inverse of the place, if it has any, and whose place it is.
	relation func(parts []Value) (r *relation, owner Value)
}

func (c *compiler) assign(n *syntax.Assign) tree {
	if name, ok := n.Target.(*syntax.Name); ok && c.local(name.Name) != nil {
		return c.assignLocal(n, c.local(name.Name))
	}
	if c.setsUpCompiler(n) {
		return constant(value.Nil) // there is none
	}
	p := c.place(n)
	args, last := append(slices.Clip(p.parts), n.Value), len(p.parts)
	switch n.Op {
	case "":
		if len(p.parts) == 2 {
			return c.assignItem(n, p, args)
		}
		return c.variadic(args, n.Span, func(args []Value) (Value, error) { return args[last], p.set(args[:last], args[last]) })
	case "add", "add!", "delete":
		return c.variadic(args, n.Span, c.changingInPlace(n, p))
	}
	return c.update(n, p)
}

// assignItem lowers x[i] := v, given those three.
func (c *compiler) assignItem(n *syntax.Assign, p place, args []syntax.Node) tree {
	operands, pushed := c.operands(args...)
	in, write, owner, index, source := c.in, c.meant("nth="), operands[0], operands[1], operands[2]
	return operateOn(pushed, func() (Value, error) {
		v := in.take(source)
		i := in.take(index)
		x := in.take(owner)
		if !write.hasUser && setPlainItem(x, i, v) {
			return v, nil
		}
		base := len(in.args)
		in.args = append(in.args, x, i)
		err := p.set(in.args[base:], v)
		in.args = in.args[:base]
		return v, in.locate(err, n.Span)
	})
}

// changingInPlace compiles :add and :delete, given the parts and then the element.
// They work on a copy if backtracking will need the old collection.
func (c *compiler) changingInPlace(n *syntax.Assign, p place) func(args []Value) (Value, error) {
	in, s := c.in, c.updateSite(n)
	return func(args []Value) (Value, error) {
		parts, y := args[:len(p.parts)], args[len(p.parts)]
		v, err := p.get(parts)
		if err != nil {
			return nil, err
		}
		if r, x := p.relation(parts); r != nil && !r.reified && isCollection(v) && s.function.FindUser(v, y) == nil {
			if err := in.changeMembers(r, x, y, n.Op != "delete"); err != nil {
				return nil, err
			}
			return p.get(parts)
		}
		if in.undoes(p.stored(parts)) {
			v = value.Copy(v)
		}
		v, err = in.operate(s, v, y)
		if err != nil {
			return nil, err
		}
		return v, p.set(parts, v)
	}
}

// update lowers `x :op e`. The parts of x wait in the frame while e is computed.
func (c *compiler) update(n *syntax.Assign, p place) tree {
	defer c.scope()()
	in, first := c.in, c.nextSlot()
	end := first + len(p.parts)
	old := c.variadic(p.parts, n.Span, func(parts []Value) (Value, error) {
		for i, part := range parts { // there are too few for copy to pay
			in.frame[first+i] = part
		}
		return p.get(parts)
	})
	for range p.parts {
		c.declare("")
	}
	write := func(v Value) (Value, error) {
		if err := p.set(in.frame[first:end], v); err != nil {
			return nil, in.locate(err, n.Span)
		}
		return v, nil
	}
	if n.Op == "&" || n.Op == "|" {
		return in.mapped(shortCircuit(n.Op+n.Op, []tree{in.mapped(old, asCondition), c.test(n.Value)}), write)
	}
	operands, pushed := c.operands(n.Value)
	s, right := c.updateSite(n), operands[0]
	return operateOn(append([]tree{old}, pushed...), func() (Value, error) {
		y := in.take(right)
		v, err := in.operate(s, in.machine.pop(), y)
		if err != nil {
			return nil, err
		}
		return write(v)
	})
}

func (c *compiler) updateSite(n *syntax.Assign) *site {
	return &site{function: c.meant(n.Op), at: n.Span, nameAt: n.Span, args: []syntax.Node{n.Target, n.Value}}
}

// operate applies the operator at s.
func (in *Interp) operate(s *site, a, b Value) (Value, error) {
	if quick := s.function.shortcuts[2]; quick != nil {
		if v := quick(in, a, b); v != nil {
			return v, nil
		}
	}
	return in.call2(s, a, b)
}

func (c *compiler) assignLocal(n *syntax.Assign, l *local) tree {
	in := c.in
	write := func(v Value) (Value, error) { return v, in.setLocal(l, v, n.Span) }
	switch n.Op {
	case "":
		return c.using(n.Value, write)
	case "&", "|":
		return in.mapped(shortCircuit(n.Op+n.Op, []tree{c.test(n.Target), c.test(n.Value)}), write)
	}
	operands, pushed := c.operands(n.Target, n.Value)
	s, left, right, sign := c.updateSite(n), operands[0], operands[1], signOf(n.Op)
	return operateOn(pushed, func() (Value, error) {
		b := in.take(right)
		a := in.take(left)
		if x, y, ok := twoIntegers(a, b); ok && sign != 0 && s.function.onIntegers && addsUp(x, sign*y) {
			v := in.ints.Value(x + sign*y)
			in.frame[l.slot] = v
			return v, nil
		}
		v, err := in.operate(s, a, b)
		if err != nil {
			return nil, err
		}
		return write(v)
	})
}

// setsUpCompiler recognises the settings of CLAIRE's compiler, such as compiler.safety := 5.
func (c *compiler) setsUpCompiler(n *syntax.Assign) bool {
	root := n.Target
	for {
		switch target := root.(type) {
		case *syntax.Dot:
			root = target.X
			continue
		case *syntax.Index:
			root = target.X
			continue
		case *syntax.Name:
			return root != n.Target && target.Name == "compiler" && c.local("compiler") == nil && !c.in.Global("compiler").user
		}
		return false
	}
}

func (c *compiler) place(n *syntax.Assign) place {
	switch target := n.Target.(type) {
	case *syntax.Dot:
		return c.slotPlace(target.Slot.Name, target.X)
	case *syntax.Call:
		return c.slotPlace(target.Name, target.Args[0])
	case *syntax.Index:
		return c.elementPlace(target)
	}
	return c.globalPlace(n, n.Target.(*syntax.Name).Name)
}

func (c *compiler) globalPlace(n *syntax.Assign, name string) place {
	in, g, scope, mayDefine, mentions := c.in, c.global(name), c.innermost, !c.inMethod, c.mentions
	return place{
		get: func([]Value) (Value, error) {
			if !g.defined {
				return nil, in.undefined(name, scope, "")
			}
			return g.Value, nil
		},
		set: func(_ []Value, v Value) error {
			switch {
			case g.defined && !g.constant:
				return in.setGlobal(g, v)
			case g.defined && n.Op != "" && g.Value == v: // changed in place
				return nil
			case mayDefine:
				in.defineGlobal(g, v, nil, in.newDefinition(VariableDefinition, name, n.Span, mentions))
				return nil
			case g.user:
				return fmt.Errorf("%s is a constant; declare it with `:=` instead of `::` to change it", name)
			}
			return in.undefined(name, scope, fmt.Sprintf("a method makes a local with `let %s := … in`", name))
		},
		stored:   func([]Value) bool { return g.stored },
		relation: func([]Value) (*relation, Value) { return nil, nil },
	}
}

func (c *compiler) slotPlace(name string, x syntax.Node) place {
	in, f := c.in, c.function(name)
	return place{
		parts: []syntax.Node{x},
		get: func(parts []Value) (Value, error) {
			v, _, err := in.readSlot(f, parts[0], false)
			return v, err
		},
		set: func(parts []Value, v Value) error {
			if name == "inverse" && value.ClassOf(parts[0]).SlotIndex(name) < 0 {
				return in.setInverse(parts[0], v)
			}
			return in.SetSlot(f, parts[0], v)
		},
		stored:   func([]Value) bool { return f.stored },
		relation: func(parts []Value) (*relation, Value) { return f.relationAt(parts[0]), parts[0] },
	}
}

// checked returns v as a holder of type t keeps it. Any holder may be unknown.
func checked(holder string, t value.Type, v Value) (Value, error) {
	if class, ok := t.(*value.Class); t == nil || ok && (class == value.AnyClass || class == value.ClassOf(v)) {
		return v, nil
	}
	if test, ok := v.(value.Conditional); ok && t == value.Type(value.BooleanClass) {
		return test.Truth(), nil
	}
	switch {
	case v == nil:
		return v, nil
	case !value.Admits(t, v):
		return nil, fmt.Errorf("%s holds values of type %s, not %s", holder, t, value.Brief(v))
	case t == value.Type(value.FloatClass):
		return value.Float(v), nil
	}
	switch c := v.(type) { // `s:set := nil` must behave as a set from then on, and the reverse
	case *value.List:
		if len(c.Items) == 0 && value.Bound(t) == value.SetClass {
			return value.EmptyOf(t), nil
		}
	case *value.Set:
		if c.Len() == 0 && value.Bound(t) == value.ListClass {
			return value.EmptyOf(t), nil
		}
	}
	return v, nil
}
