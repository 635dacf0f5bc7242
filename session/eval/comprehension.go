package eval

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A generator runs the clauses of a comprehension, and calls visit each time that all have passed.
type generator func(visit stmt) error

// clauses compiles generators and tests. It also returns what gives the present element:
// the value of the generator's variable, or a tuple if there are several. And it returns the first generator.
func (c *compiler) clauses(n *syntax.Comprehension) (each generator, element func() Value, first *iteration) {
	in := c.in
	steps := make([]generator, len(n.Clauses))
	var slots []int
	for i, clause := range n.Clauses {
		c.nest(5 * statementWeight) // the caller restores it
		if clause.Test != nil {
			steps[i] = filter(c.condition(clause.Test))
			continue
		}
		it := c.iteration(clause.Each, n.Span)
		steps[i], first = it.each, cmp.Or(first, it)
		if n.Kind != "forall" && n.Kind != "exists" && n.Image == nil {
			it.kept = c.declare("") // the body may assign the variable
			slots = append(slots, it.kept.slot)
		}
	}
	each = steps[len(steps)-1]
	for _, outer := range slices.Backward(steps[:len(steps)-1]) {
		inner := each
		each = func(visit stmt) error { return outer(func() (Value, error) { return nil, inner(visit) }) }
	}
	return each, func() Value {
		if len(slots) == 1 {
			return in.frame[slots[0]]
		}
		items := make([]Value, len(slots))
		for i, slot := range slots {
			items[i] = in.frame[slot]
		}
		return value.NewTuple(items...)
	}, first
}

func filter(test stmt) generator {
	return func(visit stmt) error {
		holds, err := test()
		if err == nil && holds.(bool) {
			_, err = visit()
		}
		return err
	}
}

// comprehension compiles any of them. Where only its truth is wanted, asTest is set.
func (c *compiler) comprehension(n *syntax.Comprehension, asTest bool) stmt {
	defer c.scope()()
	defer c.nest(4 * statementWeight)()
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
	each, element, first := c.clauses(n)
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
		var items []Value
		if n.Image != nil && len(n.Clauses) == 1 {
			items, err = first.images(compute)
		} else {
			items, err = in.gather(each, compute, element, n.Image != nil)
		}
		if err != nil {
			return in.loopResult(nil, in.locate(err, n.Span))
		}
		v, err := in.collect(n.Kind, of, items)
		return v, in.locate(err, n.Span)
	}
}

// gather returns what compute gives each time if image is set, or else the elements for which it holds.
func (in *Interp) gather(each generator, compute stmt, element func() Value, image bool) (items []Value, err error) {
	err = each(func() (Value, error) {
		v, err := compute()
		if err != nil || !image && !v.(bool) {
			return nil, err
		}
		if !image {
			v = element()
		}
		if len(items) == cap(items) {
			items, err = in.enlarged(items)
		}
		items = append(items, v)
		return nil, err
	})
	return items, err
}

// images is gather for one generator, whose size tells that of the result.
func (it *iteration) images(compute stmt) (items []Value, err error) {
	collection, err := it.collection()
	if err != nil {
		return nil, err
	}
	if sized, ok := collection.(interface{ Len() int }); ok {
		if err := it.in.Reserve(sized.Len()); err != nil {
			return nil, err
		}
		items = make([]Value, 0, sized.Len())
	} else if list, ok := collection.(*value.List); ok {
		items = make([]Value, 0, len(list.Items))
	}
	err = it.over(collection, func() (Value, error) {
		v, err := compute()
		if err == nil && len(items) == cap(items) {
			items, err = it.in.enlarged(items)
		}
		items = append(items, v)
		return nil, err
	})
	return items, err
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
	each, element, _ := c.clauses(n)
	test := c.notingAfresh(c.condition(n.Test))
	decisive := n.Kind != "forall"
	var otherwise Value = !decisive
	if n.Kind == "some" {
		otherwise = nil
	}
	visit := func() (Value, error) {
		holds, err := test()
		if err != nil || holds.(bool) != decisive {
			return nil, err
		}
		in.left = decisive
		if otherwise == nil {
			in.left = element()
		}
		return nil, errLeave
	}
	return func() (Value, error) { return in.loopResult(otherwise, each(visit)) }
}

// quantifier compiles exists or forall where its value is wanted. Plain tests decide as in search.
// Constraints are put aside, and if nothing decides, the result is their disjunction or conjunction.
func (c *compiler) quantifier(n *syntax.Comprehension) stmt {
	in := c.in
	each, _, _ := c.clauses(n)
	body := c.notingAfresh(c.statement(n.Test))
	decisive, connective := true, "or"
	if n.Kind == "forall" {
		decisive, connective = false, "and"
	}
	join := &site{function: in.builtinFunction(connective), at: n.Span, nameAt: n.Span}
	return func() (Value, error) {
		var parts []Value
		empty, asTest := true, !decisive
		err := each(func() (Value, error) {
			v, err := body()
			empty = false
			switch holds := value.Truth(v); {
			case err != nil:
				return nil, err
			case join.function.joins(v):
				if holds == decisive {
					asTest = decisive
				}
				parts = append(parts, v)
				return nil, limit.CheckElements(len(parts))
			case holds == decisive:
				in.left = decisive
				return nil, errLeave
			}
			return nil, nil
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
