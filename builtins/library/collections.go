package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var CollectionsTopic = eval.Topic{
	Name: "collections",
	Doc:  "Sets, intervals, tables and types, and what all collections share.",
	Builtins: []eval.Builtin{{
		Name: "set", Signatures: []string{"(elements:any...) : set"}, Doc: "A new set, sorted and without repeats; also written {a, b}.", Example: "set(3, 1, 3)",
		Fn: func(c *call) (any, error) { return c.NewSet(slices.Clone(c.Args)) },
	}, {
		Name: "set!", Signatures: []string{"(c:collection) : set"}, Doc: "A new set of the elements.", Example: "set!(list(3, 3, 1))",
		Fn: func(c *call) (any, error) {
			items, err := value.Items(c.Args[0])
			if err != nil {
				return nil, err
			}
			return c.NewSet(slices.Clone(items))
		},
	}, {
		Name: "..", Signatures: []string{"(a:integer, b:integer) : Interval"}, Doc: "The integers from a to b; none if b is below a.", Example: "(1 .. 5)",
		Fn: func(c *call) (any, error) { return value.Interval{Lo: c.Int(0), Hi: c.Int(1)}, nil },
	}, {
		Name: "--", Signatures: []string{"(a:integer, b:integer) : Interval"}, Doc: "The same as .., but an error if b is below a. A blank must follow it.", Example: "(1 -- 5)",
		Fn: func(c *call) (any, error) {
			if c.Int(0) > c.Int(1) {
				return nil, fmt.Errorf("there is no integer from %d to %d; `..` allows an empty interval", c.Int(0), c.Int(1))
			}
			return value.Interval{Lo: c.Int(0), Hi: c.Int(1)}, nil
		},
	}, {
		Name: "..", Signatures: []string{"(a:char, b:char) : set[char]"}, Doc: "The characters from a to b.", Example: "('a' .. 'e')",
		Fn: func(c *call) (any, error) {
			var chars []any
			for char := c.Args[0].(value.Char); char <= c.Args[1].(value.Char); char++ {
				chars = append(chars, char)
			}
			return value.SortedSet(chars), nil
		},
	}, {
		Name:       "length",
		Aliases:    []string{"size", "count"},
		Signatures: []string{"(c:collection) : integer"},
		Doc:        "The number of elements, or of the instances of a class.",
		Example:    "length(list(7, 8, 9))",
		Fn: func(c *call) (any, error) {
			if counted, ok := c.Args[0].(interface{ Len() int }); ok {
				return counted.Len(), nil
			}
			items, err := value.Items(c.Args[0])
			return len(items), err
		},
	}, {
		Name: "%", Signatures: []string{"(x:any, c:collection) : boolean"}, Doc: "Whether x belongs to a collection or a type. The remainder is mod.", Example: "3 % (1 .. 4)",
		Fn: func(c *call) (any, error) { return value.Member(c.Args[0], c.Args[1]) },
	}, {
		Name: "contain?", Signatures: []string{"(c:collection, x:any) : boolean"}, Doc: "The same as x % c.", Example: "contain?({2, 4}, 4)",
		Fn: func(c *call) (any, error) { return c.Apply(c.Function("%"), c.Args[1], c.Args[0]) },
	}, {
		Name: "the", Signatures: []string{"(s:set) : any"}, Doc: "The member of a set of one.", Example: "the({9})",
		Fn: func(c *call) (any, error) {
			if n := len(c.Items(0)); n != 1 {
				return nil, fmt.Errorf("%s has %d members, not one", value.Brief(c.Args[0]), n)
			}
			return c.Items(0)[0], nil
		},
	}, {
		Name:       "add",
		Aliases:    []string{"add!"},
		Signatures: []string{"(l:list, x:any) : list", "(s:set, x:any) : set"},
		Doc:        "Adds x in place, at the end of a list. Usually written l :add x.",
		Example:    "let l := list(1) in (l :add 2, l)",
		Fn: func(c *call) (any, error) {
			if set, ok := c.Args[0].(*value.Set); ok {
				return set, set.Add(c.Args[1])
			}
			return c.Args[0].(*value.List).Add(c.Args[1])
		},
	}, {
		Name:       "delete",
		Signatures: []string{"(l:list, x:any) : list", "(s:set, x:any) : set"},
		Doc:        "Removes the first x in place. Usually written l :delete x.",
		Example:    "let s := {1, 2} in (s :delete 1, s)",
		Fn: func(c *call) (any, error) {
			c.Args[0].(interface{ Delete(any) }).Delete(c.Args[1])
			return c.Args[0], nil
		},
	}, {
		Name: "but", Signatures: []string{"(c:collection, x:any) : bag"}, Doc: "A new collection without x.", Example: "(1 .. 4) but 3",
		Fn: func(c *call) (any, error) {
			return keepElements(c, c.Args[0], func(x any) bool { return !value.Equal(x, c.Args[1]) })
		},
	}, {
		Name: "difference", Signatures: []string{"(a:collection, b:collection) : bag"}, Doc: "A new collection: the elements of a that are not in b.", Example: "difference({1, 2, 3}, {2})",
		Fn: func(c *call) (any, error) { return keepMembers(c, c.Args[0], c.Args[1], false) },
	}, {
		Name: "^", Signatures: []string{"(a:collection, b:collection) : collection"}, Doc: "The intersection.", Example: "{1, 2, 3} ^ (2 .. 9)",
		Fn: intersectCollections,
	}, {
		Name: "U", Signatures: []string{"(a:collection, b:collection) : collection"}, Doc: "The union: a set if a and b list their elements, and otherwise a type.", Example: `"a" % (integer U string)`,
		Fn: onTypes(unite),
	}, {
		Name: "<=", Signatures: []string{"(a:collection, b:collection) : boolean"}, Doc: "Whether a is included in b.", Example: "{1, 2} <= (1 .. 5)",
		Fn: onTypes(isIncluded),
	}, {
		Name: "cast!", Signatures: []string{"(c:bag, of:type) : bag"}, Doc: "A copy that accepts only elements of a type.", Example: "cast!(list(1, 2), integer)",
		Fn: func(c *call) (any, error) {
			of, _ := value.AsType(c.Args[1])
			typed := value.Copy(c.Args[0])
			switch typed := typed.(type) {
			case *value.List:
				typed.Of = of
			case *value.Set:
				typed.Of = of
			}
			if !value.Fits(value.NewBagType(value.BagClass, of, false), typed) {
				return nil, fmt.Errorf("%s is not a collection of %s", value.Brief(c.Args[0]), of)
			}
			return typed, nil
		},
	}, {
		Name: "get", Signatures: []string{"(t:table, index:any) : any", "(t:table, index:object) : any", "(t:table, i:any, j:any) : any"},
		Doc: "The same as t[index].", Example: "Cost[i:(1 .. 3)] : integer := 5\nget(Cost, 2)",
		Fn: func(c *call) (any, error) { return c.Element(c.Args[0], c.Args[1:]) },
	}, {
		Name: "put", Signatures: []string{"(t:table, index:any, x:any) : void", "(t:table, index:object, x:any) : void", "(t:table, i:any, j:any, x:any) : void"},
		Doc: "Does t[index] := x, but fires no rule and leaves an inverse alone.", Example: "Cost[i:(1 .. 3)] : integer := 5\nput(Cost, 2, 9)",
		Fn: func(c *call) (any, error) {
			last := len(c.Args) - 1
			return eval.Void(c.PutCell(c.Args[0].(*value.Table), c.Args[1:last], c.Args[last]))
		},
	}, {
		Name: "write", Signatures: []string{"(t:table, index:any, x:any) : void", "(t:table, index:object, x:any) : void"},
		Doc: "The same as t[index] := x.", Example: "Cost[i:(1 .. 3)] : integer := 5\nwrite(Cost, 2, 9)",
		Fn: putElement,
	}, {
		Name: "erase", Signatures: []string{"(t:table) : void"}, Doc: "Gives every cell its default value again.", Example: "Cost[i:(1 .. 3)] : integer := 5\nerase(Cost)",
		Fn: func(c *call) (any, error) { c.EraseTable(c.Args[0].(*value.Table)); return value.Nil, nil },
	}, {
		Name:       "make_table",
		Signatures: []string{"(domain:type, range:type, default:any) : table"},
		Doc:        "A table without a name.",
		Example:    `let age := make_table(string, integer, 0) in (age["Ada"] := 36, age["Ada"])`,
		Fn: onTypes(func(c *call, domain, of value.Type) (any, error) {
			initial := c.Args[2]
			return value.NewTable("<table>", []value.Type{domain}, of, func([]any) (any, error) { return initial, nil }), nil
		}),
	}},
}

// typeOrSet returns a collection as a type, which a list becomes as the set of its elements.
func typeOrSet(c *call, collection any) (value.Type, error) {
	if t, ok := value.AsType(collection); ok {
		return t, nil
	}
	items, _ := value.Items(collection)
	return c.NewSet(slices.Clone(items))
}

// onTypes makes a builtin of a function of its first two arguments as types.
func onTypes(f func(c *call, a, b value.Type) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		a, errA := typeOrSet(c, c.Args[0])
		b, errB := typeOrSet(c, c.Args[1])
		if err := cmp.Or(errA, errB); err != nil {
			return nil, err
		}
		return f(c, a, b)
	}
}

func isIncluded(c *call, a, b value.Type) (any, error) {
	set, listed := a.(*value.Set)
	if !listed {
		return value.Subtype(a, b), nil
	}
	for _, x := range set.Items() {
		if err := c.Poll(); err != nil || !b.Contains(x) {
			return false, err
		}
	}
	return true, nil
}

// keepElements filters a list into a list, and anything else into a set.
func keepElements(c *call, collection any, keep func(x any) bool) (any, error) {
	items, err := value.Items(collection)
	var kept []any
	for i := 0; i < len(items) && err == nil; i++ {
		if keep(items[i]) {
			kept = append(kept, items[i])
		}
		err = c.Poll()
	}
	if err != nil {
		return nil, err
	}
	switch from := collection.(type) {
	case *value.List:
		return &value.List{Items: kept, Of: from.Of}, nil
	case *value.Set:
		set := value.SortedSet(kept)
		set.Of = from.Of
		return set, nil
	}
	return c.NewSet(kept)
}

func keepMembers(c *call, collection, other any, inside bool) (any, error) {
	t, err := typeOrSet(c, other)
	if err != nil {
		return nil, err
	}
	return keepElements(c, collection, func(x any) bool { return t.Contains(x) == inside })
}

func intersectCollections(c *call) (any, error) {
	a, aIsInterval := c.Args[0].(value.Interval)
	if b, ok := c.Args[1].(value.Interval); ok && aIsInterval {
		return value.Interval{Lo: max(a.Lo, b.Lo), Hi: min(a.Hi, b.Hi)}, nil
	}
	const lopsided = 16 // beyond that, looking the few members up is quicker than walking both sets
	x, xIsSet := c.Args[0].(*value.Set)
	if y, ok := c.Args[1].(*value.Set); ok && xIsSet && y.Len() <= lopsided*x.Len() {
		common, err := value.Merge(x, y, true, c.Poll)
		if err == nil {
			common.Of = x.Of
		}
		return common, err
	}
	if value.BagClass.Contains(c.Args[1]) && !value.BagClass.Contains(c.Args[0]) {
		return keepMembers(c, c.Args[1], c.Args[0], true)
	}
	return keepMembers(c, c.Args[0], c.Args[1], true)
}

func unite(c *call, a, b value.Type) (any, error) {
	x, aIsSet := a.(*value.Set)
	y, bIsSet := b.(*value.Set)
	if !aIsSet || !bIsSet {
		return value.NewUnion(a, b), nil
	}
	return value.Merge(x, y, false, c.Poll)
}
