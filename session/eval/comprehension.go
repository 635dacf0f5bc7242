package eval

import (
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A generation is the compiled clauses of a comprehension: its first generator runs the rest.
type generation struct {
	*iteration
	slots []int // keep the present element of each generator, if that is wanted
}

// clauses compiles generators and tests. Each time that all have passed, what body gives goes to the visitor.
func (c *compiler) clauses(n *syntax.Comprehension, body func() tree) *generation {
	g := &generation{}
	g.iteration = c.generator(g, n, n.Clauses, body)
	return g
}

// generator compiles the first of some clauses, with the others inside its loop.
func (c *compiler) generator(g *generation, n *syntax.Comprehension, clauses []syntax.Clause, body func() tree) *iteration {
	defer c.nest(4 * statementWeight)()
	in, it, rest := c.in, c.iteration(clauses[0].Each, n.Span), clauses[1:]
	if n.Kind != "forall" && n.Kind != "exists" && n.Image == nil {
		it.kept = c.declare("") // the body may assign the variable
		g.slots = append(g.slots, it.kept.slot)
	}
	c.loop(it, n, func() tree {
		var steps []tree
		for ; len(rest) > 0 && rest[0].Test != nil; rest = rest[1:] {
			steps = append(steps, c.test(rest[0].Test))
		}
		if len(rest) == 0 {
			steps = append(steps, in.mapped(body(), func(v Value) (Value, error) { return true, in.machine.cursor.visit(v) }))
		} else {
			inner := c.generator(g, n, rest, body)
			steps = append(steps, embed(func() (Value, error) { return true, inner.each(in.machine.cursor.visit) }))
		}
		return shortCircuit("&&", steps)
	})
	return it
}

// element returns the value of the generator's variable, or a tuple if there are several.
func (g *generation) element() Value {
	if len(g.slots) == 1 {
		return g.in.frame[g.slots[0]]
	}
	items := make([]Value, len(g.slots))
	for i, slot := range g.slots {
		items[i] = g.in.frame[slot]
	}
	return value.NewTuple(items...)
}

// comprehension compiles any of them. Where only its truth is wanted, asTest is set.
func (c *compiler) comprehension(n *syntax.Comprehension, asTest bool) stmt {
	defer c.scope()()
	switch {
	case n.Kind == "list" || n.Kind == "set":
		return c.gathering(n)
	case n.Kind == "some" || asTest:
		return c.search(n)
	}
	return c.quantifier(n)
}

// gathering compiles a list or a set of the images, or of the elements that pass the test.
func (c *compiler) gathering(n *syntax.Comprehension) stmt {
	in, elementType := c.in, c.typeOf(n.Of)
	g := c.clauses(n, func() tree {
		if n.Image != nil {
			return c.lower(n.Image)
		}
		return c.test(n.Test)
	})
	return func() (Value, error) {
		of, err := elementType()
		if err != nil {
			return nil, err
		}
		if n.Of == nil {
			of = nil
		}
		items, err := g.gather(n)
		if err != nil {
			return in.loopResult(nil, in.locate(err, n.Span))
		}
		v, err := in.collect(n.Kind, of, items)
		return v, in.locate(err, n.Span)
	}
}

// gather returns the images, or else the elements for which the test holds.
func (g *generation) gather(n *syntax.Comprehension) (items []Value, err error) {
	collection, err := g.collection()
	if err != nil {
		return nil, err
	}
	if n.Image != nil && len(n.Clauses) == 1 {
		items, err = g.in.roomFor(collection)
		if err != nil {
			return nil, err
		}
	}
	err = g.over(collection, func(v Value) (err error) {
		if n.Image == nil {
			if !v.(bool) {
				return nil
			}
			v = g.element()
		}
		if len(items) == cap(items) {
			items, err = g.in.enlarged(items)
		}
		items = append(items, v)
		return err
	})
	return items, err
}

// roomFor returns an empty slice that can hold an image of each element, if the collection tells its size.
func (in *Interp) roomFor(collection Value) ([]Value, error) {
	switch c := collection.(type) {
	case interface{ Len() int }:
		if err := in.Reserve(c.Len()); err != nil {
			return nil, err
		}
		return make([]Value, 0, c.Len()), nil
	case *value.List:
		return make([]Value, 0, len(c.Items)), nil
	}
	return nil, nil
}

// enlarged returns items with room for more, within the limits.
func (in *Interp) enlarged(items []Value) ([]Value, error) {
	const least, small = 8, 256
	size := max(len(items)+1, min(2*len(items), limit.Elements))
	if len(items) < small { // most of the garbage of a short list would be its earlier copies
		size = max(least, 4*len(items))
	}
	if err := in.Reserve(size); err != nil {
		return nil, err
	}
	return append(make([]Value, 0, size), items...), nil
}

// search compiles some, exists or forall as a loop that stops at the first element that decides.
func (c *compiler) search(n *syntax.Comprehension) stmt {
	in := c.in
	g := c.clauses(n, func() tree { return c.notingAfresh(c.test(n.Test)) })
	decisive := n.Kind != "forall"
	var otherwise Value = !decisive
	if n.Kind == "some" {
		otherwise = nil
	}
	visit := func(holds Value) error {
		if holds.(bool) != decisive {
			return nil
		}
		in.left = decisive
		if otherwise == nil {
			in.left = g.element()
		}
		return errLeave
	}
	return func() (Value, error) { return in.loopResult(otherwise, g.each(visit)) }
}

// quantifier compiles exists or forall where its value is wanted. Plain tests decide as in search.
// Constraints are put aside, and if nothing decides, the result is their disjunction or conjunction.
func (c *compiler) quantifier(n *syntax.Comprehension) stmt {
	in := c.in
	g := c.clauses(n, func() tree { return c.notingAfresh(c.lower(n.Test)) })
	decisive, connective := true, "or"
	if n.Kind == "forall" {
		decisive, connective = false, "and"
	}
	join := &site{function: in.builtinFunction(connective), at: n.Span, nameAt: n.Span}
	return func() (Value, error) {
		var parts []Value
		empty, asTest := true, !decisive
		err := g.each(func(v Value) error {
			empty = false
			switch holds := value.Truth(v); {
			case join.function.joins(v):
				if holds == decisive {
					asTest = decisive
				}
				parts = append(parts, v)
				return limit.CheckElements(len(parts))
			case holds == decisive:
				in.left = decisive
				return errLeave
			}
			return nil
		})
		if empty && operatorOf(n) == n.Kind {
			in.vacuous = vacuous{n.Kind, !decisive}
		}
		if err != nil || parts == nil {
			return in.loopResult(!decisive, in.locate(err, n.Span))
		}
		return in.join(join, parts, asTest, mayBeTest(n, parts[0]))
	}
}

// vacuous is the last forall or exists that had no element. It gave a boolean where a constraint may
// have been meant, and that must be posted as one even after passing through a method or a variable.
type vacuous struct {
	kind  string
	value Value
}

// operator returns the quantifier if the first of args may come from it, and otherwise the one that was written.
func (v vacuous) operator(args []Value, written string) string {
	if v.kind != "" && len(args) > 0 && args[0] == v.value {
		return v.kind
	}
	return written
}

// joins reports whether a connective takes a list of values such as v.
func (f *Function) joins(v Value) bool {
	switch v.(type) {
	case bool:
		return false
	case value.Host, *value.Object:
		return f.Find(value.NewList([]Value{v})) != nil
	}
	return false
}

// A Testable host is a constraint that also has a truth as a condition, as x != y has.
type Testable interface {
	value.Host
	// AsTest returns the same constraint with that truth. If plain is set, it also prints as that boolean.
	AsTest(holds, plain bool) Value
}

// join connects some constraints. As a condition, the result means what they would as tests.
func (in *Interp) join(connective *site, parts []Value, asTest, mayBeTests bool) (Value, error) {
	v, err := in.call1(connective, value.NewList(parts))
	if mayBeTests && err != nil && !isHalt(err) {
		return asTest, nil
	}
	if k, ok := v.(Testable); ok {
		return k.AsTest(asTest, mayBeTests), nil
	}
	return v, err
}

// mayBeTest reports whether a quantifier makes sense without constraints: it has one
// generator, and asks whether two variables are distinct, or whether there is a variable.
func mayBeTest(n *syntax.Comprehension, part Value) bool {
	if len(n.Clauses) > 1 {
		return false
	}
	switch body := n.Test.(type) {
	case *syntax.Comprehension:
		return mayBeTest(body, part)
	case *syntax.Call:
		if body.Name == "!=" {
			return true
		}
	}
	_, isVariable := part.(Nameable)
	return isVariable
}
