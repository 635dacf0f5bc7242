package eval

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// An iteration is a compiled `v in c`.
type iteration struct {
	in         *Interp
	at         syntax.Span
	collection stmt
	bind       binder
}

// iteration declares the loop's variables in the current scope.
func (c *compiler) iteration(b syntax.Binding) *iteration {
	it := &iteration{in: c.in, at: b.Value.At(), collection: c.statement(b.Value)}
	it.bind = c.bind(b)
	return it
}

// each binds the elements in turn and calls visit, until that fails.
func (it *iteration) each(collection Value, visit func(element Value) error) error {
	step := func(element Value) error {
		if err := it.in.Poll(); err != nil {
			return it.in.locate(err, it.at)
		}
		if err := it.bind(element); err != nil {
			return err
		}
		return visit(element)
	}
	var err error
	switch c := collection.(type) {
	case value.Interval:
		for i, n := 0, c.Len(); i < n && err == nil; i++ {
			err = step(value.Int(c.Lo + i))
		}
	case *value.List: // elements added meanwhile are visited too, as in a queue
		for i := 0; i < len(c.Items) && err == nil; i++ {
			err = step(c.Items[i])
		}
	default:
		var items []Value
		items, err = it.elements(collection)
		for i := 0; i < len(items) && err == nil; i++ {
			err = step(items[i])
		}
	}
	return err
}

func (it *iteration) elements(collection Value) ([]Value, error) {
	switch c := collection.(type) {
	case *value.Set:
		return slices.Clone(c.Items()), nil // the loop may change the set
	case string:
		var chars []Value
		for _, r := range c {
			chars = append(chars, value.Char(r))
		}
		return chars, nil
	case *value.Object: // a user's collection tells its elements by set!
		if m := it.in.Function("set!").Find(c); m != nil && m.user {
			var err error
			if collection, err = it.in.Apply(m, c); err != nil {
				return nil, err
			}
		}
	}
	items, err := value.Items(collection)
	return items, it.in.locate(err, it.at)
}

// loopResult gives a loop the value of its break, if it had one.
func (in *Interp) loopResult(v Value, err error) (Value, error) {
	if left(err) {
		return in.left, nil
	}
	return v, err
}

func (c *compiler) forLoop(n *syntax.For) stmt {
	defer c.scope()()
	defer c.nest(3 * statementWeight)()
	in, it := c.in, c.iteration(n.Each)
	body := c.dropped(n.Body)
	visit := func(Value) error {
		_, err := body()
		return err
	}
	return func() (Value, error) {
		collection, err := it.collection()
		if err != nil {
			return nil, err
		}
		return in.loopResult(false, it.each(collection, visit))
	}
}

func (c *compiler) whileLoop(n *syntax.While) stmt {
	in, test, body := c.in, c.condition(n.Test), c.dropped(n.Body)
	return func() (Value, error) {
		for skipTest := n.Until; ; skipTest = false {
			if err := in.Poll(); err != nil {
				return nil, in.locate(err, n.Span)
			}
			if !skipTest {
				if holds, err := test(); err != nil || holds.(bool) == n.Until {
					return in.loopResult(false, err)
				}
			}
			if _, err := body(); err != nil {
				return in.loopResult(false, err)
			}
		}
	}
}

func (c *compiler) comprehension(n *syntax.Comprehension) stmt {
	defer c.scope()()
	defer c.nest(4 * statementWeight)()
	if n.Kind != "list" && n.Kind != "set" {
		return c.quantifier(n)
	}
	in, elementType, it := c.in, c.typeOf(n.Of), c.iteration(n.Each)
	var compute stmt
	if n.Image != nil {
		compute = c.statement(n.Image)
	} else {
		compute = c.condition(n.Test)
	}
	return func() (Value, error) {
		of, err := elementType()
		if err != nil {
			return nil, err
		}
		if n.Of == nil {
			of = nil
		}
		items, err := it.gather(compute, n.Image != nil)
		if err != nil {
			return in.loopResult(nil, in.locate(err, n.Span))
		}
		v, err := in.collect(n.Kind, of, items)
		return v, in.locate(err, n.Span)
	}
}

// gather returns what compute gives for each element if image, or else the elements for which it holds.
func (it *iteration) gather(compute stmt, image bool) (items []Value, err error) {
	collection, err := it.collection()
	if err != nil {
		return nil, err
	}
	if r, ok := collection.(value.Interval); ok {
		if err := it.in.Reserve(r.Len()); err != nil {
			return nil, err
		}
		if image {
			items = make([]Value, 0, r.Len())
		}
	}
	err = it.each(collection, func(element Value) error {
		v, err := compute()
		switch {
		case err != nil:
			return err
		case image:
			items = append(items, v)
		case v.(bool):
			items = append(items, element)
		}
		return limit.CheckElements(len(items))
	})
	return items, err
}

// quantifier compiles some, exists or forall, which stop at the first element that decides.
func (c *compiler) quantifier(n *syntax.Comprehension) stmt {
	in, it := c.in, c.iteration(n.Each)
	test := c.condition(n.Test)
	decisive := n.Kind != "forall"
	var otherwise Value = !decisive
	if n.Kind == "some" {
		otherwise = nil
	}
	visit := func(element Value) error {
		holds, err := test()
		if err != nil || holds.(bool) != decisive {
			return err
		}
		if in.left = element; otherwise != nil {
			in.left = decisive
		}
		return errLeave
	}
	return func() (Value, error) {
		collection, err := it.collection()
		if err != nil {
			return nil, err
		}
		return in.loopResult(otherwise, it.each(collection, visit))
	}
}
