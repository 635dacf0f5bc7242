package library

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

var ReshapingTopic = eval.Topic{
	Name: "reshaping",
	Doc:  "Taking apart and putting together lists of lists, and strings.",
	Builtins: []eval.Builtin{{
		Name:       "transpose",
		Signatures: []string{"(rows:list[list]) : list[list]"},
		Doc:        "The columns of a list of rows, which must have the same length.",
		Example:    "transpose(list(list(1, 2, 3), list(4, 5, 6)))",
		Fn:         transpose,
	}, {
		Name:       "flatten",
		Signatures: []string{"(l:list) : list"},
		Doc:        "One list of the elements of nested lists and tuples, however deep. A set inside stays a set.",
		Example:    "flatten(list(list(1, 2), list(list(3), 4)))",
		Fn: func(c *call) (any, error) {
			flat, err := Flatten(c, c.Items(0))
			if err != nil {
				return nil, err
			}
			return value.NewList(flat), nil
		},
	}, {
		Name:       "slice",
		Signatures: []string{"(l:list, from:integer, to:integer) : list", "(l:list, positions:Interval) : list"},
		Doc:        "A new list of the elements at the positions from .. to. As for substring, positions beyond the ends give nothing.",
		Example:    "slice(list(5, 6, 7, 8), 2, 3)",
		Fn:         func(c *call) (any, error) { return value.NewList(slices.Clone(sliced(c.Items(0), c.Args[1:]))), nil },
	}, {
		Name:       "slice",
		Signatures: []string{"(s:string, from:integer, to:integer) : string", "(s:string, positions:Interval) : string"},
		Doc:        "The characters at the positions from .. to.",
		Example:    `slice("toplevel", 4, 6)`,
		Fn:         func(c *call) (any, error) { return string(sliced(c.Chars(c.Str(0)), c.Args[1:])), nil },
	}, {
		Name:       "slice",
		Signatures: []string{"(m:list[list], rows:Interval, columns:Interval) : list[list]"},
		Doc:        "A block of a list of rows.",
		Example:    "slice(list(list(1, 2, 3), list(4, 5, 6)), (1 .. 2), (2 .. 3))",
		Fn:         block,
	}, {
		Name:       "split",
		Signatures: []string{"(s:string, separator:(string U char)) : list[string]", "(s:string) : list[string]"},
		Doc:        `The parts between separators, empty ones too; with "", the characters; with no separator, the words between blanks.`,
		Example:    `split("a;;b", ";")`,
		Fn:         split,
	}, {
		Name:       "join",
		Signatures: []string{"(parts:collection, separator:(string U char)) : string", "(parts:collection) : string"},
		Doc:        "The elements as princ writes them, with a separator between them.",
		Example:    `join(list("a", 2, 'c'), "+")`,
		Fn:         join,
	}},
}

func transpose(c *call) (any, error) {
	rows := c.Items(0)
	var columns [][]any
	for i, row := range rows {
		cells, err := value.Items(row)
		if err == nil && i == 0 {
			err = c.Reserve(len(cells) * len(rows))
			columns = make([][]any, len(cells))
		}
		if err != nil {
			return nil, err
		}
		if len(cells) != len(columns) {
			return nil, fmt.Errorf("the rows differ in length: row 1 has %d and row %d has %d", len(columns), i+1, len(cells))
		}
		for j, cell := range cells {
			if err := c.Poll(); err != nil {
				return nil, err
			}
			columns[j] = append(columns[j], cell)
		}
	}
	lists := make([]any, len(columns))
	for j, column := range columns {
		lists[j] = value.NewList(column)
	}
	return value.NewList(lists), nil
}

// Flatten returns the elements of nested lists and tuples, in a new slice.
func Flatten(c *call, items []any) ([]any, error) { return appendFlat(c, nil, items, 0) }

func appendFlat(c *call, flat, items []any, depth int) (_ []any, err error) {
	limit.Descend(depth)
	if depth > limit.Nesting {
		return nil, limit.TooDeep()
	}
	for _, item := range items {
		switch item := item.(type) {
		case *value.List:
			flat, err = appendFlat(c, flat, item.Items, depth+1)
		case *value.Tuple:
			flat, err = appendFlat(c, flat, item.Items, depth+1)
		default:
			flat = append(flat, item)
		}
		err = cmp.Or(err, c.Poll(), limit.CheckElements(len(flat)))
		if err != nil {
			return nil, err
		}
	}
	return flat, nil
}

// sliced takes the positions as an interval, or as its two ends.
func sliced[T any](items []T, positions []any) []T {
	span, isInterval := positions[0].(value.Interval)
	if !isInterval {
		span = value.Interval{Lo: positions[0].(int), Hi: positions[1].(int)}
	}
	from, to := max(span.Lo, 1), min(span.Hi, len(items))
	if from > to {
		return nil
	}
	return items[from-1 : to]
}

func block(c *call) (any, error) {
	var rows []any
	size := 0
	for _, row := range sliced(c.Items(0), c.Args[1:]) {
		cells, err := value.Items(row)
		cells = sliced(cells, c.Args[2:])
		size += len(cells)
		if err := cmp.Or(err, c.Poll(), limit.CheckElements(size)); err != nil {
			return nil, err
		}
		rows = append(rows, value.NewList(slices.Clone(cells)))
	}
	return value.NewList(rows), nil
}

func split(c *call) (any, error) {
	parts := strings.FieldsSeq(c.Str(0))
	if len(c.Args) == 2 {
		parts = strings.SplitSeq(c.Str(0), bareText(c.Args[1]))
	}
	var list []any
	for part := range parts {
		list = append(list, part)
		if err := cmp.Or(c.Poll(), limit.CheckElements(len(list))); err != nil {
			return nil, err
		}
	}
	return value.NewList(list), nil
}

func join(c *call) (any, error) {
	parts, err := value.Items(c.Args[0])
	if err != nil {
		return nil, err
	}
	separator := ""
	if len(c.Args) == 2 {
		separator = bareText(c.Args[1])
	}
	var joined strings.Builder
	printer := c.Printer()
	for i, part := range parts {
		text, err := printer.Princ(part)
		if i > 0 {
			joined.WriteString(separator)
		}
		joined.WriteString(text)
		if err := cmp.Or(err, c.Poll(), limit.CheckText(joined.Len())); err != nil {
			return nil, err
		}
	}
	return joined.String(), nil
}
