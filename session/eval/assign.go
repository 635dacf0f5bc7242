package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A place is something that can be assigned. Its parts, such as the list and
// the index of l[i], are evaluated once, into consecutive slots of the frame.
type place struct {
	parts []syntax.Node
	get   func(parts []Value) (Value, error)
	set   func(parts []Value, v Value) error
	// tracked reports whether set must see the old value unchanged, to undo the
	// write or to update an inverse; then :add and :delete work on a copy.
	tracked func(parts []Value) bool
}

func (c *compiler) assign(n *syntax.Assign) stmt {
	if name, ok := n.Target.(*syntax.Name); ok && c.local(name.Name) != nil {
		return c.assignLocal(n, c.local(name.Name))
	}
	if setting := c.setting(n); setting != nil {
		return setting
	}
	defer c.scope()()
	in, p := c.in, c.place(n)
	first := c.nextSlot()
	parts := make([]stmt, len(p.parts))
	for i, part := range p.parts {
		parts[i] = c.statement(part)
		c.declare("")
	}
	old := c.declare("").slot
	compute := c.statement(newValue(n, &temporary{Span: n.Target.At(), slot: old}))
	inPlace := n.Op == "add" || n.Op == "add!" || n.Op == "delete"
	return func() (v Value, err error) {
		slots := in.frame[first:old]
		for i, part := range parts {
			if slots[i], err = part(); err != nil {
				return nil, err
			}
		}
		if n.Op != "" {
			if v, err = p.get(slots); err != nil {
				return nil, in.locate(err, n.Span)
			}
			if inPlace && p.tracked(slots) {
				v = value.Copy(v)
			}
			in.frame[old] = v
		}
		if v, err = compute(); err != nil {
			return nil, err
		}
		return v, in.locate(p.set(slots, v), n.Span)
	}
}

// newValue returns what an assignment writes: for `x :op e`, old op e.
func newValue(n *syntax.Assign, old syntax.Node) syntax.Node {
	if n.Op == "" {
		return n.Value
	}
	if n.Op == "&" || n.Op == "|" {
		return &syntax.Logic{Span: n.Span, And: n.Op == "&", Operands: []syntax.Node{old, n.Value}}
	}
	return &syntax.Call{Span: n.Span, Name: n.Op, NameAt: n.Span, Args: []syntax.Node{old, n.Value}, Infix: true}
}

func (c *compiler) assignLocal(n *syntax.Assign, l *local) stmt {
	in, compute := c.in, c.statement(newValue(n, n.Target))
	return func() (Value, error) {
		v, err := compute()
		if err != nil {
			return nil, err
		}
		return v, in.setLocal(l, v, n.Span)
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
		tracked: func([]Value) bool { return in.undoes(g.stored) },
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
				return setInverse(parts[0], v)
			}
			return in.SetSlot(f, parts[0], v)
		},
		tracked: func([]Value) bool { return in.undoes(f.stored) || f.inverse != nil },
	}
}

func (c *compiler) elementPlace(n *syntax.Index) place {
	in, write := c.in, c.function("nth=")
	read := &site{function: c.function("nth"), at: n.Span, nameAt: n.Span}
	setString := c.stringSetter(n)
	return place{
		parts: append([]syntax.Node{n.X}, n.Indices...),
		get:   func(parts []Value) (Value, error) { return in.element(read, parts) },
		set: func(parts []Value, v Value) error {
			if text, ok := parts[0].(string); ok && setString != nil {
				return setString(text, parts[1], v)
			}
			if write.hasUser {
				args := append(slices.Clone(parts), v)
				if m := write.Find(args...); m != nil && m.user {
					_, err := in.Apply(m, args...)
					return err
				}
			}
			return in.SetElement(parts[0], parts[1:], v)
		},
		tracked: func(parts []Value) bool {
			table, ok := parts[0].(*value.Table)
			return ok && in.undoes(table.Stored)
		},
	}
}

// stringSetter compiles s[i] := c for a variable s, which gets a new string since
// strings never change. It returns nil for any other target.
func (c *compiler) stringSetter(n *syntax.Index) func(text string, index, v Value) error {
	name, ok := n.X.(*syntax.Name)
	if !ok || len(n.Indices) != 1 {
		return nil
	}
	in, l, g := c.in, c.local(name.Name), c.in.Global(name.Name)
	return func(text string, index, v Value) error {
		chars := []rune(text)
		i, err := value.Position(index, len(chars))
		char, ok := v.(value.Char)
		switch {
		case err != nil:
			return err
		case !ok:
			return fmt.Errorf("a string holds characters, not %s", value.Brief(v))
		}
		if chars[i] = rune(char); l != nil {
			return in.setLocal(l, string(chars), n.Span)
		}
		return in.setGlobal(g, string(chars))
	}
}

// SetElement does x[indexes] := v.
func (in *Interp) SetElement(x Value, indexes []Value, v Value) error {
	if table, ok := x.(*value.Table); ok {
		return in.setCell(table, indexes, v)
	}
	if len(indexes) != 1 {
		inner, err := in.Element(x, indexes[:min(1, len(indexes))])
		if err != nil {
			return err
		}
		return in.SetElement(inner, indexes[1:], v)
	}
	list, ok := x.(*value.List)
	if !ok {
		return fmt.Errorf("the elements of %s cannot be assigned; those of a list or a table can", value.Brief(x))
	}
	i, err := value.Position(indexes[0], len(list.Items))
	if err = errors.Join(err, value.CheckElement(list.Of, v)); err == nil {
		list.Items[i] = v
	}
	return err
}

func (in *Interp) setCell(table *value.Table, indexes []Value, v Value) error {
	cell, err := table.Cell(indexes)
	if err != nil {
		return err
	}
	if v, err = checked(table.Name, table.Range, v); err != nil {
		return err
	}
	if in.undoes(table.Stored) {
		old, err := table.Get(indexes...)
		if err != nil {
			return err
		}
		in.OnBacktrack(func() { _ = table.Put(cell, old) }) // putting a value back passes no limit
	}
	return table.Put(cell, v)
}

// checked returns v as a holder of type t keeps it. Any holder may be unknown.
func checked(holder string, t value.Type, v Value) (Value, error) {
	if test, ok := v.(value.Conditional); ok && t == value.Type(value.BooleanClass) {
		return test.Truth(), nil
	}
	switch {
	case t == nil || v == nil:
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
