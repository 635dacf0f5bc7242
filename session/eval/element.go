package eval

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// This file reads and writes x[i], on lists, tables, strings and the rest.

func (c *compiler) index(n *syntax.Index) tree {
	if t := c.typeIndex(n); t != nil {
		return t
	}
	in := c.in
	s := &site{function: c.meant("nth"), at: n.Span, nameAt: n.Span}
	parts := append([]syntax.Node{n.X}, n.Indices...)
	switch len(n.Indices) {
	case 1:
		operands, pushed := c.operands(parts...)
		owner, index := operands[0], operands[1]
		return fetch(pushed, operateOn(pushed, func() (Value, error) {
			i := in.take(index)
			x := in.take(owner)
			if v := s.plainElement(x, i); v != nil {
				return v, nil
			}
			return in.element(s, x, i)
		}))
	case 2:
		operands, pushed := c.operands(parts...)
		owner, row, column := operands[0], operands[1], operands[2]
		return fetch(pushed, operateOn(pushed, func() (Value, error) {
			j := in.take(column)
			i := in.take(row)
			x := in.take(owner)
			if v := s.plainCell(x, i, j); v != nil {
				return v, nil
			}
			return in.element(s, x, i, j)
		}))
	}
	return c.variadic(parts, n.Span, func(args []Value) (Value, error) { return in.element(s, args...) })
}

// plainCell is plainElement for two indexes.
func (s *site) plainCell(x, i, j Value) Value {
	if s.function.hasUser {
		return nil
	}
	if table, ok := x.(*value.Table); ok {
		return table.At2(i, j)
	}
	if rows, ok := x.(*value.List); ok {
		return s.plainElement(s.plainElement(rows, i), j)
	}
	return nil
}

// plainElement is the shortcut of x[i]. It gives nil for all but the plain cases.
func (s *site) plainElement(x, index Value) Value {
	switch c := x.(type) {
	case *value.List:
		if i, ok := index.(int); ok && 1 <= i && i <= len(c.Items) {
			return c.Items[i-1]
		}
	case *value.Table:
		if !s.function.hasUser {
			return c.At(index)
		}
	}
	return nil
}

// element returns parts[0][parts[1], …]. Programs and the library extend it by defining nth.
func (in *Interp) element(s *site, parts ...Value) (v Value, err error) {
	base := len(in.args)
	in.args = append(in.args, parts...)
	args := in.args[base:]
	if s.function.FindUser(args...) != nil {
		v, err = in.call(s, args)
	} else {
		v, err = in.Element(args[0], args[1:])
		if err != nil && s.function.takesHostIndex(args) {
			v, err = in.call(s, args)
		}
	}
	in.args = in.args[:base]
	return v, in.locate(err, s.at)
}

// takesHostIndex reports whether an index is a value of the solver's, which the library's nth may know what to do with.
func (f *Function) takesHostIndex(args []Value) bool {
	isHost := func(v Value) bool { _, ok := v.(value.Host); return ok }
	return slices.ContainsFunc(args[1:], isHost) && f.Find(args...) != nil
}

// Element returns x[indexes]. On nested lists, m[i, j] is m[i][j].
func (in *Interp) Element(x Value, indexes []Value) (Value, error) {
	if table, ok := x.(*value.Table); ok {
		return table.Get(indexes...)
	}
	if len(indexes) == 0 {
		return nil, fmt.Errorf("an index is missing after %s", value.Brief(x))
	}
	v, err := in.nth(x, indexes[0])
	if err != nil || len(indexes) == 1 {
		return v, err
	}
	return in.Element(v, indexes[1:])
}

func (in *Interp) nth(x, index Value) (Value, error) {
	if v, ok, err := value.Nth(x, index); ok {
		return v, err
	}
	switch x := x.(type) {
	case string:
		chars := in.Chars(x)
		i, err := value.Position(index, len(chars))
		if err != nil {
			return nil, err
		}
		return value.Char(chars[i]), nil
	case *value.Record:
		return valueUnder(x, index)
	case int:
		if bit, ok := index.(int); ok && 0 <= bit && bit < bits.UintSize {
			return x>>bit&1 == 1, nil
		}
		return nil, fmt.Errorf("%d is an integer, whose indexes are its bits 0 .. %d, not %s", x, bits.UintSize-1, value.Brief(index))
	case *value.Class:
		if x == value.SetClass || x == value.ListClass {
			of, err := in.asType(index, syntax.Span{})
			if err != nil {
				return nil, err
			}
			return value.NewBagType(x, of, false), nil
		}
	}
	return nil, fmt.Errorf("%s cannot be indexed", value.Brief(x))
}

func valueUnder(r *value.Record, index Value) (Value, error) {
	key, isString := index.(string)
	if v, found := r.Get(key); isString && found {
		return v, nil
	}
	if near := Nearest(key, r.Keys()); isString && near != "" {
		return nil, fmt.Errorf("this record has no key %s; did you mean %s?", value.Brief(key), value.Brief(near))
	}
	return nil, fmt.Errorf("this record has no key %s; its keys are %s", value.Brief(index), value.Brief(value.ListOf(r.Keys())))
}

// elementPlace is the place x[i, …].
func (c *compiler) elementPlace(n *syntax.Index) place {
	in, write := c.in, c.meant("nth=")
	read := &site{function: c.meant("nth"), at: n.Span, nameAt: n.Span}
	setString := c.stringSetter(n)
	return place{
		parts: append([]syntax.Node{n.X}, n.Indices...),
		get: func(parts []Value) (Value, error) {
			var v Value
			switch len(parts) {
			case 2:
				v = read.plainElement(parts[0], parts[1])
			case 3:
				v = read.plainCell(parts[0], parts[1], parts[2])
			}
			if v != nil {
				return v, nil
			}
			return in.element(read, parts...)
		},
		set: func(parts []Value, v Value) error {
			if len(parts) == 2 && !write.hasUser && setPlainItem(parts[0], parts[1], v) {
				return nil
			}
			if text, ok := parts[0].(string); ok && setString != nil {
				return setString(text, parts[1], v)
			}
			if write.hasUser {
				args := append(slices.Clone(parts), v)
				if m := write.FindUser(args...); m != nil {
					_, err := in.Apply(m, args...)
					return err
				}
			}
			return in.SetElement(parts[0], parts[1:], v)
		},
		stored: func(parts []Value) bool {
			table, ok := parts[0].(*value.Table)
			return ok && table.Stored
		},
		relation: func(parts []Value) (*relation, Value) {
			if table, ok := parts[0].(*value.Table); ok && table.Watched {
				return in.relations[table], table.Index(parts[1:])
			}
			return nil, nil
		},
	}
}

// setPlainItem is the shortcut of x[i] := v. It reports whether the case was a plain one.
func setPlainItem(x, index, v Value) bool {
	list, isList := x.(*value.List)
	i, isInteger := index.(int)
	if !isList || !isInteger || i < 1 || i > len(list.Items) || list.Of != nil && !value.Admits(list.Of, v) {
		return false
	}
	list.Own()[i-1] = v
	return true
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
		chars[i] = rune(char)
		if l != nil {
			return in.setLocal(l, string(chars), n.Span)
		}
		return in.setGlobal(g, string(chars))
	}
}

// SetElement does x[indexes] := v.
func (in *Interp) SetElement(x Value, indexes []Value, v Value) error {
	switch x := x.(type) {
	case *value.List:
		if len(indexes) == 1 {
			return setItem(x, indexes[0], v)
		}
	case *value.Table:
		if x.Watched {
			return in.write(in.relations[x], x.Index(indexes), v)
		}
		return in.PutCell(x, indexes, v)
	case *value.Record:
		if len(indexes) == 1 {
			return setUnder(x, indexes[0], v)
		}
	}
	if len(indexes) == 1 {
		return fmt.Errorf("the elements of %s cannot be assigned; those of a list or a table can", value.Brief(x))
	}
	inner, err := in.Element(x, indexes[:min(1, len(indexes))])
	if err != nil {
		return err
	}
	return in.SetElement(inner, indexes[1:], v)
}

func setItem(list *value.List, index, v Value) error {
	i, errIndex := value.Position(index, len(list.Items))
	errValue := value.CheckElement(list.Of, v)
	if errIndex != nil || errValue != nil {
		return errors.Join(errIndex, errValue)
	}
	list.Own()[i] = v
	return nil
}

// PutCell writes a cell of a table. It fires no rule, and leaves an inverse alone.
func (in *Interp) PutCell(table *value.Table, indexes []Value, v Value) error {
	cell, err := table.Cell(indexes)
	if err != nil {
		return err
	}
	v, err = checked(table.Name, table.Range, v)
	if err != nil {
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

// decodedText is the last string that was indexed, with its characters.
type decodedText struct {
	text  string
	chars []rune
}

// Chars returns the characters of a string, which the caller must not change. It
// remembers the last long one, so that a loop over its positions stays linear.
func (in *Interp) Chars(text string) []rune {
	const short = 64
	if len(text) <= short {
		return []rune(text)
	}
	if text != in.decoded.text {
		in.decoded = decodedText{text, []rune(text)}
	}
	return in.decoded.chars
}

func setUnder(r *value.Record, index, v Value) error {
	key, isString := index.(string)
	if !isString {
		return fmt.Errorf("the key of a record is a string, not %s", value.Brief(index))
	}
	r.Set(key, v)
	return limit.CheckElements(len(r.Keys()))
}
