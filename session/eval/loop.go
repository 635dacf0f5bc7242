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
	kept  *local // also gets each element, if it is not nil
	turns stmt   // the program that takes the elements from its machine's cursor
}

// A visitor is given what the body of a comprehension gives at each turn.
type visitor func(Value) error

// A cursor is where a running loop has got to in a list, in some items, or else in an interval.
type cursor struct {
	list       *value.List // elements added meanwhile are visited too, as in a queue
	items      []Value
	first      int // of the interval
	done, size int
	visit      visitor
}

// iteration declares the loop's variables in the current scope. They can be seen over the given span.
func (c *compiler) iteration(b syntax.Binding, over syntax.Span) *iteration {
	it := &iteration{in: c.in, collection: c.statement(b.Value)}
	it.binder = c.bind(b, over)
	return it
}

// loop gives an iteration its body. One program runs all the turns.
func (c *compiler) loop(it *iteration, n syntax.Node, body func() tree) {
	it.turns = c.nested(n, func(syntax.Node) stmt {
		return c.program(n.At(), func() tree { return repeat(operate(it.advance()), body()) })
	})
}

// advance returns the operation that binds the next element, and tells whether there was one.
func (it *iteration) advance() stmt {
	in := it.in
	return func() (Value, error) {
		var element Value
		switch at := &in.machine.cursor; {
		case at.list != nil && at.done < len(at.list.Items):
			element = at.list.Items[at.done]
		case at.done >= at.size:
			return false, nil
		case at.items != nil:
			element = at.items[at.done]
		default:
			element = in.ints.Value(at.first + at.done)
		}
		in.machine.cursor.done++
		if err := in.Poll(); err != nil {
			return nil, in.locate(err, it.at)
		}
		if it.kept != nil {
			in.frame[it.kept.slot] = element
		}
		if !it.plain {
			return true, in.bindParts(&it.binder, element)
		}
		in.frame[it.first] = element
		return true, nil
	}
}

// each binds the elements in turn and runs the body, until that fails.
func (it *iteration) each(visit visitor) error {
	collection, err := it.collection()
	if err != nil {
		return err
	}
	return it.over(collection, visit)
}

func (it *iteration) over(collection Value, visit visitor) (err error) {
	switch c := collection.(type) {
	case value.Interval:
		return it.run(cursor{first: c.Lo, size: c.Len(), visit: visit})
	case *value.List:
		return it.run(cursor{list: c, visit: visit})
	case *value.Set: // the members that it has now, whatever the body does to it
		members := c.Lend()
		defer c.Return(members)
		return it.overItems(members, visit)
	case string:
		return it.over(value.ListOf([]value.Char(c)), visit)
	case *value.BagType:
		return it.overSubsets(c, visit)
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
	return it.overItems(items, visit)
}

func (it *iteration) overItems(items []Value, visit visitor) error {
	return it.run(cursor{items: items, size: len(items), visit: visit})
}

func (it *iteration) run(from cursor) error {
	m := it.in.machine.next()
	m.cursor = from
	_, err := it.turns()
	m.cursor = cursor{} // lets the collection go
	return err
}

func (it *iteration) overSubsets(t *value.BagType, visit visitor) error {
	subsets, err := t.Subsets()
	if err != nil {
		return it.in.locate(err, it.at)
	}
	for subset := range subsets {
		if err := it.overItems([]Value{subset}, visit); err != nil {
			return err
		}
	}
	return nil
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
	defer c.nest(statementWeight)()
	in, it := c.in, c.iteration(n.Each, n.Body.At())
	c.loop(it, n, func() tree { return c.lowerDropped(n.Body) })
	return func() (Value, error) {
		collection, err := it.collection()
		if err != nil {
			return nil, err
		}
		return in.loopResult(false, it.over(collection, nil))
	}
}
