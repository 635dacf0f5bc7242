package modelling

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const (
	exampleTable = "Cost[i:(1 .. 5), j:(1 .. 5)] : integer := i * j\n"
	twoIndexes   = "i:" + host.AnyTerm + ", j:" + host.AnyTerm + ") : Term"
)

var lookupBuiltins = []eval.Builtin{{
	Name:       "getNth",
	Signatures: []string{"(l:" + host.AnyTerms + ", i:" + host.AnyTerm + ") : Term"},
	Doc:        "The element of a list at a variable place, counted from 1. A comparison on it is false where the index is out of range.",
	Example:    host.ExamplePair + "(post(pb, getNth(list(9, 4, 7, 1), x) == y), propagate(pb), x)",
	Fn:         func(c *call) (any, error) { return host.NewTerm(elementOf(c.Items(0), host.TermArg(c, 1))) },
}, {
	Name:       "getNth",
	Signatures: []string{"(rows:list[" + host.AnyTerms + "], " + twoIndexes},
	Doc:        "The element of a list of lists at a variable row and column.",
	Example:    host.ExamplePair + "getNth(list(list(1, 2), list(3, 4)), x, y)",
	Fn: func(c *call) (any, error) {
		rows := host.Map(c.Items(0), eval.Slice[any])
		if !slices.ContainsFunc(rows, holdsTerms) {
			return host.NewTerm(solver.Lookup2(host.MatrixArg(c, 0), host.TermArg(c, 1), host.TermArg(c, 2)))
		}
		inColumn := host.Map(rows, func(row []any) solver.Expr { return elementOf(row, host.TermArg(c, 2)) })
		return host.NewTerm(solver.Element(inColumn, host.TermArg(c, 1)))
	},
}, {
	Name:       "getNth",
	Signatures: []string{"(t:table, i:" + host.AnyTerm + ") : Term", "(t:table, " + twoIndexes},
	Doc:        "The cell of a table of integers at variable indexes. The table is read now.",
	Example:    host.ExamplePair + exampleTable + "(post(pb, getNth(Cost, x, y) == 25), propagate(pb), x)",
	Fn: func(c *call) (any, error) {
		table, indexes := c.Args[0].(*value.Table), host.Map(c.Args[1:], host.TermOf)
		if len(indexes) != len(table.Domains) {
			return nil, fmt.Errorf("the table %s has %d indexes, not %d", table.Name, len(table.Domains), len(indexes))
		}
		spans := make([]value.Interval, len(indexes))
		for i, index := range indexes {
			var err error
			spans[i], err = indexSpan(table, i, index)
			if err != nil {
				return nil, err
			}
		}
		return cellOf(table, spans, indexes)
	},
}, {
	Name:       "nth",
	Signatures: []string{"(l:(list U table), i:(IntVar U Term)) : any", "(l:(list U table), i:(IntVar U Term), j:" + host.AnyTerm + ") : any", "(l:(list U table), i:integer, j:(IntVar U Term)) : any"},
	Doc:        "With a variable index, l[i] is getNth(l, i). In a list of lists it is a row of terms, so m[i][j] and m[i, j] work too.",
	Example:    host.ExamplePair + "(post(pb, list(9, 4, 7, 1)[x] == y), propagate(pb), list(x, nth(list(x, y), x)))",
	Fn:         variableIndex,
}, {
	Name:       "makeElt2Term",
	Signatures: []string{"(t:table, rows:integer, columns:integer, " + twoIndexes},
	Doc:        "The same as getNth(t, i, j), on the rows and columns from 1 to those given.",
	Example:    host.ExamplePair + exampleTable + "makeElt2Term(Cost, 2, 3, x, y)",
	Fn: func(c *call) (any, error) {
		spans := []value.Interval{{Lo: 1, Hi: c.Int(1)}, {Lo: 1, Hi: c.Int(2)}}
		return cellOf(c.Args[0].(*value.Table), spans, host.Map(c.Args[3:], host.TermOf))
	},
}}

func variableIndex(c *call) (any, error) {
	list, isList := c.Args[0].(*value.List)
	switch {
	case !isList:
		return c.Apply(c.Function("getNth"), c.Args...)
	case len(c.Args) == 2:
		return pick(c, list.Items, host.TermArg(c, 1), 0)
	case isMatrix(list.Items):
		return c.Apply(c.Function("getNth"), c.Args...)
	}
	row, err := c.Apply(c.Function("nth"), list, c.Args[1])
	if err != nil {
		return nil, err
	}
	return c.Apply(c.Function("nth"), row, c.Args[2])
}

func isTerm(v any) bool {
	_, isInt := v.(int)
	return isInt || host.IntExpClass.Contains(v)
}

func isMatrix(rows []any) bool {
	return every(rows, func(row any) bool {
		list, isList := row.(*value.List)
		return isList && every(list.Items, isTerm)
	})
}

// maxDimensions is how deep lists may be nested under a variable index, or in makeIntVars.
// It is far above any model's, and stops a list that holds itself.
const maxDimensions = 32

// pick returns the item at a variable place: a term, or if the items are lists, a list of what it picks in each column.
func pick(c *call, items []any, index solver.Term, depth int) (any, error) {
	if err := c.Poll(); err != nil {
		return nil, err
	}
	if every(items, isTerm) {
		return host.NewTerm(elementOf(items, index))
	}
	first, _ := items[0].(*value.List)
	for _, item := range items {
		if row, isList := item.(*value.List); !isList || first == nil || len(row.Items) != len(first.Items) || depth == maxDimensions {
			return nil, fmt.Errorf("a variable index picks among integers, terms, or lists of them of one length, not among %s", value.Brief(value.NewList(items)))
		}
	}
	picked := make([]any, len(first.Items))
	for j := range picked {
		var err error
		picked[j], err = pick(c, host.Map(items, func(row any) any { return row.(*value.List).Items[j] }), index, depth+1)
		if err != nil {
			return nil, err
		}
	}
	return value.NewList(picked), nil
}

func holdsTerms(items []any) bool {
	return slices.ContainsFunc(items, func(v any) bool { _, isInt := v.(int); return !isInt })
}

func elementOf(items []any, index solver.Term) solver.Expr {
	if holdsTerms(items) {
		return solver.Element(host.Map(items, host.TermOf), index)
	}
	return solver.Lookup(eval.Slice[int](value.NewList(items)), index, solver.BoundsConsistency)
}

// indexSpan returns the range of a table's i-th index; for an endless table, what the variable was made with.
func indexSpan(table *value.Table, i int, index solver.Term) (value.Interval, error) {
	switch domain := table.Domains[i].(type) {
	case value.Interval:
		return domain, nil
	case *value.Set:
		if n := domain.Len(); n > 0 && !holdsTerms(domain.Items()) {
			return value.Interval{Lo: domain.At(0).(int), Hi: domain.At(n - 1).(int)}, nil
		}
	}
	switch index := index.(type) {
	case solver.Int:
		return value.Interval{Lo: int(index), Hi: int(index)}, nil
	case host.IntVar:
		declared := index.Declared()
		return value.Interval{Lo: declared[0].Lo, Hi: declared[len(declared)-1].Hi}, nil
	}
	return value.Interval{}, fmt.Errorf("index %d of %s must range over an interval, or be given by a plain variable", i+1, table.Name)
}

// cellOf copies a table over the spans of its one or two indexes, and looks into the copy.
func cellOf(table *value.Table, spans []value.Interval, indexes []solver.Term) (any, error) {
	cells := 1
	for i, span := range spans {
		cells *= min(max(span.Len(), 1), limit.Elements+1)
		if span.Lo != 1 {
			indexes[i] = solver.Add(indexes[i], solver.Int(1-span.Lo))
		}
	}
	if err := limit.CheckElements(cells); err != nil {
		return nil, err
	}
	if len(spans) == 1 {
		row, err := tableRow(table, nil, spans[0])
		if err != nil {
			return nil, err
		}
		return host.NewTerm(solver.Lookup(row, indexes[0], solver.BoundsConsistency))
	}
	rows := make([][]int, spans[0].Len())
	for i := range rows {
		var err error
		if rows[i], err = tableRow(table, []any{spans[0].Lo + i}, spans[1]); err != nil {
			return nil, err
		}
	}
	return host.NewTerm(solver.Lookup2(rows, indexes[0], indexes[1]))
}

// tableRow reads the cells whose indexes start with those given, and end in a span.
func tableRow(table *value.Table, first []any, last value.Interval) ([]int, error) {
	row, indexes := make([]int, last.Len()), append(first, nil)
	for i := range row {
		indexes[len(first)] = last.Lo + i
		cell, err := table.Get(indexes...)
		if err != nil {
			return nil, err
		}
		var isInt bool
		row[i], isInt = cell.(int)
		if !isInt {
			return nil, fmt.Errorf("the cell %s of %s is %s, not an integer", value.Brief(value.NewList(indexes)), table.Name, value.Brief(cell))
		}
	}
	return row, nil
}
