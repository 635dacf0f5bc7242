package library

import (
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var errEmptyCollection = errors.New("the collection is empty")

var ListsTopic = eval.Topic{
	Name:      "lists",
	Doc:       "Lists, tuples and arrays. Indexes start at 1.",
	Variables: []eval.Variable{{Name: "nil", Value: value.Nil, Doc: "The empty list, and the result of a void method."}},
	Builtins: []eval.Builtin{{
		Name: "list", Signatures: []string{"(elements:any...) : list"}, Doc: "A new list; also written [a, b].", Example: "list(3, 1, 2)",
		Fn: func(c *call) (any, error) { return value.NewList(slices.Clone(c.Args)), nil },
	}, {
		Name: "tuple", Signatures: []string{"(elements:any...) : tuple"}, Doc: "A sequence that cannot change.", Example: `tuple(1, "one")`,
		Fn: func(c *call) (any, error) { return value.NewTuple(slices.Clone(c.Args)...), nil },
	}, {
		Name: "list!", Signatures: []string{"(c:collection) : list"}, Doc: "A new list of the elements.", Example: "list!(1 .. 4)",
		Fn: func(c *call) (any, error) {
			if r, ok := c.Args[0].(value.Interval); ok {
				if err := c.Reserve(r.Len()); err != nil {
					return nil, err
				}
				items, err := value.Items(r) // which are new
				return value.NewList(items), err
			}
			items, err := value.Items(c.Args[0])
			if err != nil {
				return nil, err
			}
			return joinedList(c, items, nil)
		},
	}, {
		Name: "tuple!", Signatures: []string{"(l:list) : tuple"}, Doc: "A tuple of the elements.", Example: "tuple!(list(1, 2))",
		Fn: func(c *call) (any, error) { return value.NewTuple(slices.Clone(c.Items(0))...), nil },
	}, {
		Name: "array!", Signatures: []string{"(l:list) : array"}, Doc: "An array of the elements.", Example: "array!(list(1, 2))",
		Fn: func(c *call) (any, error) { return &value.List{Items: slices.Clone(c.Items(0)), Array: true}, nil },
	}, {
		Name:       "make_list",
		Signatures: []string{"(n:integer, x:any) : list", "(n:integer, of:type, x:any) : list"},
		Doc:        "A list that holds x, n times.",
		Example:    "make_list(3, 0)",
		Fn:         func(c *call) (any, error) { return repeatedList(c, false) },
	}, {
		Name:       "make_array",
		Signatures: []string{"(n:integer, of:type, x:any) : array"},
		Doc:        "An array that holds x, n times. An array serves wherever a list does.",
		Example:    "make_array(3, integer, 0)",
		Fn:         func(c *call) (any, error) { return repeatedList(c, true) },
	}, {
		Name:       "nth",
		Signatures: []string{"(c:(collection U string U table), i:any) : any", "(c:(list U table), i:any, j:any) : any"},
		Doc:        "The same as c[i]. Define nth and nth= to index a class of your own. A loop over nth(set, s) visits the subsets of s.",
		Example:    "nth(list(7, 8, 9), 2)",
		Fn:         func(c *call) (any, error) { return c.Element(c.Args[0], c.Args[1:]) },
	}, {
		Name:       "nth=",
		Aliases:    []string{"nth_put"},
		Signatures: []string{"(c:(list U table), i:any, x:any) : void", "(c:(list U table), i:any, j:any, x:any) : void"},
		Doc:        "The same as c[i] := x.",
		Example:    "let l := list(7, 8) in (nth=(l, 1, 0), l)",
		Fn:         putElement,
	}, {
		Name:       "nth+",
		Signatures: []string{"(l:list, i:integer, x:any) : list"},
		Doc:        "Inserts x at position i, in place.",
		Example:    "nth+(list(7, 9), 2, 8)",
		Fn: func(c *call) (any, error) {
			i, err := value.Position(c.Args[1], len(c.Items(0))+1)
			if err != nil {
				return nil, err
			}
			l, err := c.Args[0].(*value.List).Add(c.Args[2])
			if err == nil {
				l.Items = slices.Insert(l.Items[:len(l.Items)-1], i, c.Args[2])
			}
			return l, err
		},
	}, {
		Name:       "nth-",
		Signatures: []string{"(l:list, i:integer) : list"},
		Doc:        "Removes the element at position i, in place.",
		Example:    "nth-(list(7, 8, 9), 2)",
		Fn: func(c *call) (any, error) {
			l := c.Args[0].(*value.List)
			i, err := value.Position(c.Args[1], len(l.Items))
			if err == nil {
				l.Items = slices.Delete(l.Own(), i, i+1)
			}
			return l, err
		},
	}, {
		Name:       "shrink",
		Signatures: []string{"(l:list, n:integer) : list"},
		Doc:        "Keeps only the first n elements, in place.",
		Example:    "shrink(list(7, 8, 9), 2)",
		Fn: func(c *call) (any, error) {
			l := c.Args[0].(*value.List)
			if n := max(c.Int(1), 0); n < len(l.Items) {
				l.Items = l.Own()[:n]
			}
			return l, nil
		},
	}, {
		Name: "hash", Signatures: []string{"(l:list, x:any) : integer"}, Example: `hash(make_list(7, 0), "tea")`,
		Doc: "An index of l that depends only on its length and on x. Equal values get the same one.",
		Fn: func(c *call) (any, error) {
			if len(c.Items(0)) == 0 {
				return nil, errEmptyCollection
			}
			return 1 + int(value.Hash(c.Args[1])%uint64(len(c.Items(0)))), nil
		},
	}, {
		Name: "rmlast", Signatures: []string{"(l:list) : list"}, Doc: "Removes the last element, in place.", Example: "rmlast(list(7, 8, 9))",
		Fn: nonEmpty(func(l *value.List) any { l.Items = l.Own()[:len(l.Items)-1]; return l }),
	}, {
		Name: "car", Aliases: []string{"first"}, Signatures: []string{"(l:list) : any"}, Doc: "The first element.", Example: "car(list(7, 8))",
		Fn: nonEmpty(func(l *value.List) any { return l.Items[0] }),
	}, {
		Name: "cdr", Signatures: []string{"(l:list) : list"}, Doc: "A new list without the first element.", Example: "cdr(list(7, 8, 9))",
		Fn: nonEmpty(func(l *value.List) any { return &value.List{Items: slices.Clone(l.Items[1:]), Of: l.Of} }),
	}, {
		Name: "last", Signatures: []string{"(l:list) : any"}, Doc: "The last element.", Example: "last(list(7, 8))",
		Fn: nonEmpty(func(l *value.List) any { return l.Items[len(l.Items)-1] }),
	}, {
		Name: "cons", Signatures: []string{"(x:any, l:list) : list"}, Doc: "A new list with x in front.", Example: "cons(0, list(1, 2))",
		Fn: func(c *call) (any, error) { return joinedList(c, c.Args[:1], c.Items(1)) },
	}, {
		Name:       "/+",
		Aliases:    []string{"append"},
		Signatures: []string{"(a:list, b:list) : list"},
		Doc:        "A new list: the elements of a, then those of b.",
		Example:    "list(1, 2) /+ list(3)",
		Fn: func(c *call) (any, error) {
			l, err := joinedList(c, c.Items(0), c.Items(1))
			if of := c.Args[0].(*value.List).Of; err == nil && of != nil && value.NewBagType(value.ListClass, of, true).Contains(c.Args[1]) {
				l.Of = of
			}
			return l, err
		},
	}, {
		Name: "<<", Signatures: []string{"(l:list, n:integer) : list"}, Doc: "A new list without the first n elements.", Example: "list(7, 8, 9) << 2",
		Fn: func(c *call) (any, error) {
			items := c.Items(0)
			return value.NewList(slices.Clone(items[min(max(c.Int(1), 0), len(items)):])), nil
		},
	}, {
		Name: "reverse", Signatures: []string{"(l:list) : list"}, Doc: "A new list in the opposite order.", Example: "reverse(list(1, 2, 3))",
		Fn: func(c *call) (any, error) {
			l := value.Copy(c.Args[0]).(*value.List)
			slices.Reverse(l.Items)
			return l, nil
		},
	}, {
		Name:       "get",
		Signatures: []string{"(l:bag, x:any) : integer", "(l:bag, x:object) : integer"},
		Doc:        "The first position of x, or 0.",
		Example:    "get(list(7, 8, 9), 9)",
		Fn: func(c *call) (any, error) {
			if v, err := getSlot(c); err == nil { // a slot and a variable share the name
				return v, nil
			}
			return value.IndexOf(c.Items(0), c.Args[1]) + 1, nil
		},
	}, {
		Name:       "sort",
		Signatures: []string{"(before:method, l:list) : list", "(l:list) : list"},
		Doc:        "Sorts in place, by a method that tells whether its first argument comes first. Ties keep their order.",
		Example:    "sort(> @ integer, list(4, 1, 3))",
		Fn:         sortList,
	}, {
		Name: "min", Signatures: byMethod, Doc: "The element that comes first by a method, as in sort.", Example: "min(< @ integer, list(4, 1, 3))",
		Fn: func(c *call) (any, error) { return firstBy(c, false) },
	}, {
		Name: "max", Signatures: byMethod, Doc: "The element that comes last by a method, as in sort.", Example: "max(< @ integer, list(4, 1, 3))",
		Fn: func(c *call) (any, error) { return firstBy(c, true) },
	}},
}

var byMethod = []string{"(before:method, l:list) : any"}

func nonEmpty(f func(l *value.List) any) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if len(c.Items(0)) == 0 {
			return nil, errEmptyCollection
		}
		return f(c.Args[0].(*value.List)), nil
	}
}

func repeatedList(c *call, array bool) (any, error) {
	n, x := c.Int(0), c.Args[len(c.Args)-1]
	if n < 0 {
		return nil, fmt.Errorf("a length cannot be %d", n)
	}
	l := &value.List{Array: array}
	if len(c.Args) == 3 {
		l.Of, _ = value.AsType(c.Args[1])
	}
	if err := errors.Join(c.Reserve(n), value.CheckElement(l.Of, x)); err != nil {
		return nil, err
	}
	l.Items = slices.Repeat([]any{x}, n)
	return l, nil
}

func joinedList(c *call, a, b []any) (*value.List, error) {
	if err := c.Reserve(len(a) + len(b)); err != nil {
		return nil, err
	}
	return value.NewList(slices.Concat(a, b)), nil
}

func putElement(c *call) (any, error) {
	last := len(c.Args) - 1
	return eval.Void(c.SetElement(c.Args[0], c.Args[1:last], c.Args[last]))
}

// An ordering asks the user's method which of two values comes first, until that fails.
type ordering struct {
	c   *call
	err error
}

func (o *ordering) before(a, b any) bool {
	if o.err != nil {
		return false
	}
	var v any
	v, o.err = o.c.Apply(o.c.Args[0], a, b)
	return o.err == nil && value.Truth(v)
}

func sortList(c *call) (any, error) {
	l, o := c.Args[len(c.Args)-1].(*value.List), &ordering{c: c}
	sorted := slices.Clone(l.Items) // the method may look at the list, or change it
	if len(c.Args) == 1 {
		o.err = c.Sort(sorted)
	} else {
		// Asking both ways keeps ties in order whether the method is < or <=.
		slices.SortStableFunc(sorted, func(a, b any) int {
			if o.before(a, b) && !o.before(b, a) {
				return -1
			}
			return 0
		})
	}
	if o.err == nil {
		copy(l.Own(), sorted)
	}
	return l, o.err
}

func firstBy(c *call, reversed bool) (any, error) {
	items, o := c.Items(1), &ordering{c: c}
	if len(items) == 0 {
		return nil, errEmptyCollection
	}
	best := items[0]
	for _, item := range items[1:] {
		if reversed && o.before(best, item) || !reversed && o.before(item, best) {
			best = item
		}
	}
	return best, o.err
}
