package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// Dzn returns a record of the names that a MiniZinc data file assigns.
func (f *File) Dzn() (*value.Record, error) {
	parser := dznParser{File: f}
	assigned, err := parser.assignments()
	if err != nil {
		return nil, err
	}
	if len(assigned.Keys()) == 0 {
		return nil, f.errEmpty()
	}
	e := dznEvaluator{File: f, assigned: assigned, known: map[string]any{}, begun: map[string]bool{}}
	data := value.NewRecord(false)
	for _, name := range assigned.Keys() {
		v, err := e.lookUp(&operation{name: name})
		if err != nil {
			return nil, err
		}
		data.Set(name, v)
	}
	return data, nil
}

// A dznEvaluator works out each name when it is first needed, since a file may use it before it gives it.
type dznEvaluator struct {
	*File
	assigned *value.Record
	known    map[string]any
	begun    map[string]bool
	depth    int
}

// A modelError is about something that only the model defines.
type modelError struct{ error }

// lookUp takes a name that the file does not assign for a value of an enum, which is a string.
func (e *dznEvaluator) lookUp(name *operation) (any, error) {
	x, isAssigned := e.assigned.Get(name.name)
	if v, done := e.known[name.name]; done {
		return v, nil
	} else if !isAssigned {
		return name.name, nil
	} else if e.begun[name.name] {
		return nil, e.errorAt(name.at, "%s is defined by itself", name.name)
	}
	e.begun[name.name] = true
	v, err := e.value(x)
	e.begun[name.name] = false
	if err == nil {
		e.known[name.name] = v
	}
	return v, err
}

func (e *dznEvaluator) value(x expression) (any, error) {
	op, isOperation := x.(*operation)
	if !isOperation {
		return x, e.Poll()
	}
	e.depth++
	limit.Descend(e.depth)
	defer func() { e.depth-- }()
	switch {
	case e.depth > limit.Nesting:
		return nil, e.errorAt(op.at, "%v", limit.TooDeep())
	case op.kind == nameOf:
		return e.lookUp(op)
	case op.kind == callOf && arrayMaker().MatchString(op.name):
		return e.array(op)
	}
	args := make([]any, len(op.args))
	for i, arg := range op.args {
		v, err := e.value(arg)
		if err != nil {
			return nil, err
		}
		args[i] = v
	}
	return e.apply(op, args)
}

func isString(v any) bool { return value.StringClass.Contains(v) }

func (e *dznEvaluator) apply(op *operation, args []any) (any, error) {
	switch {
	case op.kind == listOf || op.kind == setOf && slices.ContainsFunc(args, isString): // an enum's order matters
		return value.NewList(args), nil
	case op.kind == setOf:
		return value.NewSet(args), nil
	case op.kind == tupleOf:
		return value.NewTuple(args...), nil
	case op.kind == recordOf:
		record := value.NewRecord(false)
		for i, field := range op.fields {
			record.Set(field, args[i])
		}
		return record, nil
	case op.name == "anon_enum" && len(args) == 1:
		return e.span(op, 1, args[0])
	case levelOf(op.name) == 0 || len(args) != 2:
		return nil, modelError{e.errorAt(op.at, "%s(…) needs MiniZinc to work it out; write the value instead", op.name)}
	case op.name == "..":
		return e.span(op, args[0], args[1])
	case op.name == "++" || op.name == "union":
		return e.joined(op, args[0], args[1])
	}
	return e.arithmetic(op, args[0], args[1])
}

func (e *dznEvaluator) cannotApply(op *operation, a, b any) error {
	for _, v := range []any{a, b} {
		if isString(v) {
			return modelError{e.errorAt(op.at, "this file does not define %s; if the model does, write its value here", value.Brief(v))}
		}
	}
	return e.errorAt(op.at, "`%s` does not apply to %s and %s", op.name, value.Brief(a), value.Brief(b))
}

func isNumeric(v any) bool { return value.IntegerClass.Contains(v) || value.FloatClass.Contains(v) }

// span is an interval, the two ends of a range of floats, or a part of an enum.
func (e *dznEvaluator) span(op *operation, from, to any) (any, error) {
	lo, loIsInt := from.(int)
	hi, hiIsInt := to.(int)
	if loIsInt && hiIsInt {
		return value.Interval{Lo: lo, Hi: hi}, nil
	}
	if isNumeric(from) && isNumeric(to) {
		return value.NewTuple(from, to), nil
	}
	for _, x := range e.assigned.Values() {
		if enum, ok := x.(*operation); ok && enum.kind == setOf {
			first, last := enum.placeOf(from), enum.placeOf(to)
			if first >= 0 && last >= 0 {
				return e.value(&operation{kind: listOf, args: enum.args[first:max(first, last+1)]})
			}
		}
	}
	return nil, e.cannotApply(op, from, to)
}

func (op *operation) placeOf(name any) int {
	return slices.IndexFunc(op.args, func(x expression) bool {
		item, ok := x.(*operation)
		return ok && item.kind == nameOf && item.name == name
	})
}

func (e *dznEvaluator) joined(op *operation, a, b any) (any, error) {
	if op.name == "++" && isString(a) && isString(b) {
		return a.(string) + b.(string), limit.CheckText(len(a.(string)) + len(b.(string)))
	}
	first, errA := value.Items(a)
	second, errB := value.Items(b)
	if errA != nil || errB != nil {
		return nil, e.cannotApply(op, a, b)
	}
	e.values += len(second)
	if err := cmp.Or(e.count(), limit.CheckElements(len(first)+len(second))); err != nil {
		return nil, err
	}
	if op.name == "union" {
		return value.NewSet(slices.Concat(first, second)), nil
	}
	return value.NewList(slices.Concat(first, second)), nil
}

func (e *dznEvaluator) arithmetic(op *operation, a, b any) (any, error) {
	i, aIsInt := a.(int)
	j, bIsInt := b.(int)
	if aIsInt && bIsInt && op.name != "/" {
		result, err := onIntegers(op.name)(i, j)
		if err != nil {
			return nil, e.errorAt(op.at, "%v", err)
		}
		return result, nil
	}
	if !isNumeric(a) || !isNumeric(b) {
		return nil, e.cannotApply(op, a, b)
	}
	switch x, y := value.Float(a), value.Float(b); {
	case op.name == "+":
		return x + y, nil
	case op.name == "-":
		return x - y, nil
	case op.name == "*":
		return x * y, nil
	case op.name == "/" && y != 0:
		return x / y, nil
	}
	return nil, e.cannotApply(op, a, b)
}

func onIntegers(operator string) func(a, b int) (int, error) {
	switch operator {
	case "+":
		return value.Add
	case "-":
		return value.Subtract
	case "*":
		return value.Multiply
	case "div":
		return value.Divide
	}
	return value.Remainder
}

var arrayMaker = pattern(`^array[1-6]d$`)

// array nests the values of array2d(rows, columns, values) and its like. They stay
// flat if only the model knows the size of an index set.
func (e *dznEvaluator) array(op *operation) (any, error) {
	if len(op.args) == 0 {
		return nil, e.errorAt(op.at, "%s takes index sets and a list", op.name)
	}
	indexes := op.args[:len(op.args)-1]
	v, err := e.value(op.args[len(indexes)])
	if err != nil {
		return nil, err
	}
	list, isList := v.(*value.List)
	if !isList {
		return nil, e.errorAt(op.at, "%s takes index sets and a list, not %s", op.name, value.Brief(v))
	}
	items, err := e.withoutRows(list.Items)
	if err != nil {
		return nil, err
	}
	sizes, err := e.sizes(indexes)
	if err != nil || sizes == nil {
		return value.NewList(items), err
	}
	total := 1
	for _, size := range sizes {
		total = min(total*min(size, limit.Elements+1), limit.Elements+1)
	}
	if total != len(items) {
		return nil, e.errorAt(op.at, "the index sets of this %s make %d places, but it has %d values", op.name, total, len(items))
	}
	return nested(items, sizes), nil
}

// withoutRows undoes the nesting of a matrix, but keeps the sets of an enum's values.
func (e *dznEvaluator) withoutRows(items []any) ([]any, error) {
	var flat []any
	for _, item := range items {
		row, isList := item.(*value.List)
		if !isList || slices.ContainsFunc(row.Items, isString) {
			return items, nil
		}
		flat = append(flat, row.Items...)
		if err := cmp.Or(e.Poll(), limit.CheckElements(len(flat))); err != nil {
			return nil, err
		}
	}
	return flat, nil
}

// sizes returns nil if the file does not define them all.
func (e *dznEvaluator) sizes(indexes []expression) (sizes []int, err error) {
	for _, index := range indexes {
		set, err := e.value(index)
		if _, inModel := errors.AsType[modelError](err); inModel || isString(set) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if interval, ok := set.(value.Interval); ok {
			sizes = append(sizes, interval.Len())
		} else if items, notSet := value.Items(set); notSet == nil {
			sizes = append(sizes, len(items))
		} else {
			return nil, fmt.Errorf("%s: %s is not an index set", e.Name, value.Brief(set))
		}
	}
	return sizes, nil
}

func nested(items []any, sizes []int) *value.List {
	if len(sizes) == 1 || len(items) == 0 {
		return value.NewList(slices.Clone(items))
	}
	var parts []any
	for part := range slices.Chunk(items, len(items)/sizes[0]) {
		parts = append(parts, nested(part, sizes[1:]))
	}
	return value.NewList(parts)
}
