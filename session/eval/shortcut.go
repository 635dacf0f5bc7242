package eval

import (
	"math"

	"github.com/chocorepl/chocorepl/session/value"
)

// A shortcut does what a common builtin would, without dispatch. It takes only plain cases, which
// are quick and cannot fail, and gives nil for the rest. One of one argument ignores b.
// A test in package library checks that each agrees with its builtin.
type shortcut func(in *Interp, a, b Value) Value

// shortcuts are those of a function, by the number of arguments.
type shortcuts [3]shortcut

func shortcutsOf(name string) shortcuts {
	switch name {
	case "+":
		return shortcuts{2: plus}
	case "-":
		return shortcuts{2: minus}
	case "*":
		return shortcuts{2: times}
	case "/":
		return shortcuts{2: quotient}
	case "mod":
		return shortcuts{2: remainder}
	case "=":
		return shortcuts{2: equals}
	case "!=":
		return shortcuts{2: differs}
	case "<":
		return shortcuts{2: less}
	case "<=":
		return shortcuts{2: atMost}
	case ">":
		return shortcuts{2: func(in *Interp, a, b Value) Value { return less(in, b, a) }}
	case ">=":
		return shortcuts{2: func(in *Interp, a, b Value) Value { return atMost(in, b, a) }}
	case "min":
		return shortcuts{2: onIntegers(func(x, y int) int { return min(x, y) })}
	case "max":
		return shortcuts{2: onIntegers(func(x, y int) int { return max(x, y) })}
	case "abs":
		return shortcuts{1: magnitude}
	case "not":
		return shortcuts{1: func(_ *Interp, a, _ Value) Value { return !value.Truth(a) }}
	case "..":
		return shortcuts{2: interval}
	case "length", "size":
		return shortcuts{1: length}
	case "%":
		return shortcuts{2: isMember}
	case "add":
		return shortcuts{2: added}
	case "delete":
		return shortcuts{2: deleted}
	}
	return shortcuts{}
}

// yieldTo keeps the shortcuts away from the arguments that a user's method may take.
func (f *Function) yieldTo(m *Method) {
	for arity, whole := range shortcutsOf(f.Name) {
		integers := []*value.Class{value.IntegerClass, value.IntegerClass}
		switch {
		case f.shortcuts[arity] == nil || !m.takes(arity):
		case m.judge(integers) != value.Never:
			f.shortcuts[arity] = nil
			f.onIntegers = f.shortcuts[2] != nil
		default:
			f.shortcuts[arity] = func(in *Interp, a, b Value) Value {
				_, _, bothIntegers := twoIntegers(a, b)
				if bothIntegers || f.choiceFor([]Value{a, b}[:arity]).builtin {
					return whole(in, a, b)
				}
				return nil
			}
		}
	}
}

func twoIntegers(a, b Value) (x, y int, ok bool) {
	x, xOK := a.(int)
	y, yOK := b.(int)
	return x, y, xOK && yOK
}

func twoFloats(a, b Value) (x, y float64, ok bool) {
	x, xOK := a.(float64)
	y, yOK := b.(float64)
	return x, y, xOK && yOK
}

func finite(x float64) Value {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return x
}

func plus(in *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok && (x+y > x) == (y > 0) {
		return in.ints.Value(x + y)
	}
	if x, y, ok := twoFloats(a, b); ok {
		return finite(x + y)
	}
	return nil
}

func minus(in *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok && (x-y < x) == (y > 0) {
		return in.ints.Value(x - y)
	}
	if x, y, ok := twoFloats(a, b); ok {
		return finite(x - y)
	}
	return nil
}

func times(in *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok && x == int(int32(x)) && y == int(int32(y)) && math.MaxInt > math.MaxInt32 {
		return in.ints.Value(x * y)
	}
	if x, y, ok := twoFloats(a, b); ok {
		return finite(x * y)
	}
	return nil
}

func quotient(in *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok && y > 0 {
		return in.ints.Value(x / y)
	}
	if x, y, ok := twoFloats(a, b); ok {
		return finite(x / y)
	}
	return nil
}

func remainder(in *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok && y > 0 {
		return in.ints.Value(x % y)
	}
	return nil
}

func onIntegers(f func(x, y int) int) shortcut {
	return func(in *Interp, a, b Value) Value {
		if x, y, ok := twoIntegers(a, b); ok {
			return in.ints.Value(f(x, y))
		}
		return nil
	}
}

func magnitude(in *Interp, a, _ Value) Value {
	if x, ok := a.(int); ok && x != math.MinInt {
		return in.ints.Value(max(x, -x))
	}
	return nil
}

func less(_ *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok {
		return x < y
	}
	if x, y, ok := twoFloats(a, b); ok {
		return x < y
	}
	return nil
}

func atMost(_ *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok {
		return x <= y
	}
	if x, y, ok := twoFloats(a, b); ok {
		return x <= y
	}
	return nil
}

// isAtom reports whether v equals another atom just when Go's == says so.
func isAtom(v Value) bool {
	switch v.(type) {
	case int, *value.Object, nil, bool, value.Char:
		return true
	}
	return false
}

func equals(_ *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok {
		return x == y
	}
	if isAtom(a) && isAtom(b) {
		return a == b
	}
	return nil
}

func differs(in *Interp, a, b Value) Value {
	if same, ok := equals(in, a, b).(bool); ok {
		return !same
	}
	return nil
}

func interval(_ *Interp, a, b Value) Value {
	if x, y, ok := twoIntegers(a, b); ok {
		return value.Interval{Lo: x, Hi: y}
	}
	return nil
}

func length(in *Interp, a, _ Value) Value {
	switch c := a.(type) {
	case *value.List:
		return in.ints.Value(len(c.Items))
	case *value.Set:
		return in.ints.Value(c.Len())
	}
	return nil
}

func isMember(_ *Interp, a, b Value) Value {
	switch c := b.(type) {
	case *value.Set:
		if isAtom(a) {
			return c.Contains(a)
		}
	case value.Interval:
		if _, ok := a.(int); ok {
			return c.Contains(a)
		}
	}
	return nil
}

func added(_ *Interp, a, b Value) Value {
	switch c := a.(type) {
	case *value.List:
		if l, err := c.Add(b); err == nil {
			return l
		}
	case *value.Set:
		if isAtom(b) && c.Add(b) == nil {
			return c
		}
	}
	return nil
}

func deleted(_ *Interp, a, b Value) Value {
	if set, ok := a.(*value.Set); ok && isAtom(b) {
		set.Delete(b)
		return set
	}
	return nil
}
