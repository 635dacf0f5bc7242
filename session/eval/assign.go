package eval

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A place is something that can be assigned. Its parts, such as the list and
// the index of l[i], are evaluated once, into consecutive slots of the frame.
type place struct {
	parts  []syntax.Node
	get    func(parts []Value) (Value, error)
	set    func(parts []Value, v Value) error
	stored func(parts []Value) bool
	// relation returns the rules and the inverse of the place, if it has any, and whose place it is.
	relation func(parts []Value) (r *relation, owner Value)
}

func (c *compiler) assign(n *syntax.Assign) stmt {
	if name, ok := n.Target.(*syntax.Name); ok && c.local(name.Name) != nil {
		return c.assignLocal(n, c.local(name.Name))
	}
	if setting := c.setting(n); setting != nil {
		return setting
	}
	defer c.scope()()
	defer c.nest(2 * statementWeight)()
	in, p := c.in, c.place(n)
	first := c.nextSlot()
	parts := make([]source, len(p.parts))
	for i, part := range p.parts {
		parts[i] = c.source(part)
		c.declare("")
	}
	finish := c.writing(n, p)
	return func() (v Value, err error) {
		slots := in.frame[first : first+len(parts)]
		for i := range parts {
			if parts[i].run == nil {
				slots[i] = in.take(parts[i].operand)
				continue
			}
			slots[i], err = parts[i].run()
			if err != nil {
				return nil, err
			}
		}
		v, err = finish(slots)
		if err != nil {
			return nil, in.locate(err, n.Span)
		}
		return v, nil
	}
}

// A source is a compiled node that is read as an operand, unless it has to be run.
type source struct {
	operand
	run stmt
}

func (c *compiler) source(n syntax.Node) source {
	if o, ok := c.operand(n); ok {
		return source{operand: o}
	}
	return source{run: c.statement(n)}
}

// writing compiles what an assignment does once the parts of its place are known.
func (c *compiler) writing(n *syntax.Assign, p place) func(parts []Value) (Value, error) {
	if n.Op == "add" || n.Op == "add!" || n.Op == "delete" {
		return c.changingInPlace(n, p)
	}
	if n.Op == "" {
		compute := c.statement(n.Value)
		return func(parts []Value) (Value, error) {
			v, err := compute()
			if err != nil {
				return nil, err
			}
			return v, p.set(parts, v)
		}
	}
	update := c.update(n)
	return func(parts []Value) (Value, error) {
		v, err := p.get(parts)
		if err == nil {
			v, err = update(v)
		}
		if err != nil {
			return nil, err
		}
		return v, p.set(parts, v)
	}
}

// changingInPlace is writing for :add and :delete. They work on a copy if backtracking will need the old collection.
func (c *compiler) changingInPlace(n *syntax.Assign, p place) func(parts []Value) (Value, error) {
	in, s, operand := c.in, c.updateSite(n), c.statement(n.Value)
	return func(parts []Value) (Value, error) {
		y, err := operand()
		if err != nil {
			return nil, err
		}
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

// update compiles what `x :op e` writes, given the old value of x.
func (c *compiler) update(n *syntax.Assign) func(old Value) (Value, error) {
	in := c.in
	if n.Op == "&" || n.Op == "|" {
		test, decisive := c.condition(n.Value), n.Op == "|"
		return func(old Value) (Value, error) {
			if value.Truth(old) == decisive {
				return decisive, nil
			}
			return test()
		}
	}
	operand := c.statement(n.Value)
	s := c.updateSite(n)
	return func(old Value) (Value, error) {
		v, err := operand()
		if err != nil {
			return nil, err
		}
		return in.operate(s, old, v)
	}
}

func (c *compiler) updateSite(n *syntax.Assign) *site {
	return &site{function: c.function(n.Op), at: n.Span, nameAt: n.Span, args: []syntax.Node{n.Target, n.Value}}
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

func (c *compiler) assignLocal(n *syntax.Assign, l *local) stmt {
	in, s := c.in, (*site)(nil)
	var compute source
	switch n.Op {
	case "":
		compute = c.source(n.Value)
	case "&", "|":
		update := c.update(n)
		compute.run = func() (Value, error) { return update(in.frame[l.slot]) }
	default:
		compute, s = c.source(n.Value), c.updateSite(n)
	}
	return func() (v Value, err error) {
		old := in.frame[l.slot]
		if compute.run == nil {
			v = in.take(compute.operand)
		} else {
			v, err = compute.run()
		}
		if s != nil && err == nil {
			v, err = in.operate(s, old, v)
		}
		switch {
		case err != nil:
			return nil, err
		case l.class != nil && !value.HasClass(v, l.class):
			return v, in.setLocal(l, v, n.Span)
		}
		in.frame[l.slot] = v
		return v, nil
	}
}

// setting compiles the assignments that are declarations, or returns nil.
func (c *compiler) setting(n *syntax.Assign) stmt {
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
			if root != n.Target && target.Name == "compiler" && c.local("compiler") == nil && !c.in.Global("compiler").user {
				return always(value.Nil) // there is no compiler to set up
			}
		}
		return nil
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
