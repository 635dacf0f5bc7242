// Package value defines the language's values, their types, their order and
// their printed forms. It serves the chocorepl program and is not a stable API.
package value

// A Value is one of: nil (unknown), bool, int, float64, string, Char, Symbol,
// *List, *Set, *Tuple, Interval, *Table, *Object, a Type, or a Host.
type Value = any

// A Char is one character.
type Char rune

// A Symbol is a name used as data.
type Symbol string

// A Host is a value that Go code supplies, such as a solver's variable. Two
// hosts are equal if Go's == says so: use a pointer, or a struct around one.
type Host interface {
	Class() *Class
	String() string // the printed form
}

// An Ordered host knows its place in a set, among the hosts of its class.
type Ordered interface {
	Host
	Order() int // such as the order of creation
}

// A Prose host prints as text that may have several lines. In any other, a line end comes from a name, and is escaped.
type Prose interface {
	Host
	Prose()
}

// A Conditional host decides what it means as a condition.
type Conditional interface {
	Host
	Truth() bool
}

// Truth tells how v acts as a condition: only false and empty collections fail.
func Truth(v Value) bool {
	switch v := v.(type) {
	case bool:
		return v
	case *List:
		return len(v.Items) > 0
	case *Set:
		return v.Len() > 0
	case Interval:
		return v.Lo <= v.Hi
	case Conditional:
		return v.Truth()
	}
	return true
}

// ClassOf returns the most specific class of v.
func ClassOf(v Value) *Class {
	switch v := v.(type) {
	case int:
		return IntegerClass
	case *List:
		if v.Array {
			return ArrayClass
		}
		return ListClass
	case *Object:
		return v.Class
	case string:
		return StringClass
	case bool:
		return BooleanClass
	case float64:
		return FloatClass
	case nil:
		return unknownClass
	case *Set:
		return SetClass
	case *Tuple:
		return TupleClass
	case Interval:
		return IntervalClass
	case Char:
		return CharClass
	case Symbol:
		return SymbolClass
	case *Table:
		return TableClass
	case *Class:
		return ClassClass
	case Host:
		return v.Class()
	}
	return TypeClass
}

// HasClass reports whether c is the most specific class of v. It is quickest on integers.
func HasClass(v Value, c *Class) bool {
	if _, ok := v.(int); ok {
		return c == IntegerClass
	}
	return c == ClassOf(v)
}

// An Alias is a host of which several Go values may stand for the same thing. They all start with a pointer to it.
type Alias interface {
	Host
	Same(other Value) bool
}
