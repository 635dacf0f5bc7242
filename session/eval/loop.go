package eval

import (
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// An iteration is a compiled `v in c`.
type iteration struct {
	in         *Interp
	collection stmt
	binder
	kept *local // also gets each element, if it is not nil
}

// iteration declares the loop's variables in the current scope. They can be seen over the given span.
func (c *compiler) iteration(b syntax.Binding, over syntax.Span) *iteration {
	it := &iteration{in: c.in, collection: c.statement(b.Value)}
	it.binder = c.bind(b, over)
	return it
}

// each binds the elements in turn and runs the body, until that fails.
func (it *iteration) each(body stmt) error {
	collection, err := it.collection()
	if err != nil {
		return err
	}
	return it.over(collection, body)
}

func (it *iteration) over(collection Value, body stmt) (err error) {
	switch c := collection.(type) {
	case value.Interval:
		for i, n := 0, c.Len(); i < n && err == nil; i++ {
			err = it.step(it.in.ints.Value(c.Lo+i), body)
		}
		return err
	case *value.List: // elements added meanwhile are visited too, as in a queue
		for i := 0; i < len(c.Items) && err == nil; i++ {
			err = it.step(c.Items[i], body)
		}
		return err
	case *value.Set: // the members that it has now, whatever the body does to it
		members := c.Lend()
		defer c.Return(members)
		return it.overItems(members, body)
	case string:
		return it.over(value.ListOf([]value.Char(c)), body)
	case *value.BagType:
		return it.overSubsets(c, body)
	case *value.Object: // a user's collection tells its elements by set!
		if m := it.in.Function("set!").FindUser(c); m != nil {
			collection, err = it.in.Apply(m, c)
		}
	}
	if err != nil {
		return err
	}
	items, err := value.Items(collection)
	if err != nil {
		return it.in.locate(err, it.at)
	}
	return it.overItems(items, body)
}

func (it *iteration) overItems(items []Value, body stmt) (err error) {
	for i := 0; i < len(items) && err == nil; i++ {
		err = it.step(items[i], body)
	}
	return err
}

func (it *iteration) overSubsets(t *value.BagType, body stmt) error {
	subsets, err := t.Subsets()
	if err != nil {
		return it.in.locate(err, it.at)
	}
	for subset := range subsets {
		if err := it.step(subset, body); err != nil {
			return err
		}
	}
	return nil
}

func (it *iteration) step(element Value, body stmt) error {
	in := it.in
	if err := in.Poll(); err != nil {
		return in.locate(err, it.at)
	}
	if it.plain {
		in.frame[it.first] = element
	} else if err := in.bindParts(&it.binder, element); err != nil {
		return err
	}
	if it.kept != nil {
		in.frame[it.kept.slot] = element
	}
	_, err := body()
	return err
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
	in, it := c.in, c.iteration(n.Each, n.Body.At())
	body := c.dropped(n.Body)
	return func() (Value, error) {
		collection, err := it.collection()
		if err != nil {
			return nil, err
		}
		return in.loopResult(false, it.over(collection, body))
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
