package value

import (
	"cmp"
	"reflect"
	"strings"
	"unsafe"

	"github.com/chocorepl/chocorepl/session/limit"
)

// Equal is the language's `=`: collections and strings by content, objects by identity.
//
// Equal and Compare panic with a *limit.Error on collections that contain
// themselves; the evaluator turns that into the program's error.
func Equal(a, b Value) bool {
	switch a := a.(type) {
	case int:
		if b, ok := b.(int); ok {
			return a == b
		}
	case *Set:
		if b, ok := b.(*Set); ok && a.Len() != b.Len() {
			return false
		}
		if b == Value(Nil) {
			return a.Len() == 0
		}
	case Alias:
		return a.Same(b)
	case nil, bool, string, Char, Symbol, *Object, Host:
		return a == b
	}
	return Compare(a, b) == 0
}

// Compare is the order of sets. It is total: values of different kinds sort by kind.
func Compare(a, b Value) int {
	if a, ok := a.(int); ok {
		if b, ok := b.(int); ok {
			return cmp.Compare(a, b)
		}
	}
	var w walk
	return w.compare(a, b)
}

// A walk bounds a descent into collections, which may share or contain themselves.
type walk struct{ depth, steps int }

func (w *walk) enter(elements int) {
	w.depth++
	limit.Descend(w.depth)
	w.steps += elements + 1
	if w.depth > limit.Nesting {
		panic(limit.TooDeep())
	}
	if err := limit.CheckElements(w.steps / 2); err != nil {
		panic(err)
	}
}

const (
	rankUnknown = iota
	rankBoolean
	rankNumber
	rankChar
	rankString
	rankSymbol
	rankSequence
	rankTuple
	rankSet
	rankObject
	rankOther
)

func rank(v Value) int {
	switch v := v.(type) {
	case nil:
		return rankUnknown
	case bool:
		return rankBoolean
	case int, float64:
		return rankNumber
	case Char:
		return rankChar
	case string:
		return rankString
	case Symbol:
		return rankSymbol
	case *List:
		return rankSequence
	case *Tuple:
		return rankTuple
	case *Set:
		if v.Len() == 0 {
			return rankSequence // programs test {} against nil
		}
		return rankSet
	case Interval:
		if v.Len() == 0 {
			return rankSequence
		}
		return rankSet
	case *Object:
		return rankObject
	}
	return rankOther
}

func (w *walk) compare(a, b Value) int {
	if a == b {
		return 0
	}
	kind := rank(a)
	if order := cmp.Compare(kind, rank(b)); order != 0 {
		return order
	}
	switch kind {
	case rankBoolean:
		if a == true {
			return 1
		}
		return -1
	case rankNumber:
		return compareNumbers(a, b)
	case rankChar:
		return cmp.Compare(a.(Char), b.(Char))
	case rankString:
		return strings.Compare(a.(string), b.(string))
	case rankSymbol:
		return cmp.Compare(a.(Symbol), b.(Symbol))
	case rankSequence, rankTuple, rankSet:
		return w.compareElements(a, b)
	case rankObject:
		return cmp.Compare(a.(*Object).serial, b.(*Object).serial)
	}
	return compareOthers(a, b)
}

func compareNumbers(a, b Value) int {
	if a, ok := a.(int); ok {
		if b, ok := b.(int); ok {
			return cmp.Compare(a, b)
		}
	}
	return cmp.Compare(Float(a), Float(b))
}

// Float returns an int or a float64 as a float64.
func Float(number Value) float64 {
	if n, ok := number.(int); ok {
		return float64(n)
	}
	return number.(float64)
}

// A run gives indexed access to the elements of a list, a tuple, a set or an interval.
type run struct {
	items []Value
	lo, n int
}

func runOf(v Value) run {
	if r, ok := v.(Interval); ok {
		return run{lo: r.Lo, n: r.Len()}
	}
	items, _ := stored(v)
	return run{items: items, n: len(items)}
}

func (r run) at(i int) Value {
	if r.items == nil {
		return r.lo + i
	}
	return r.items[i]
}

func (w *walk) compareElements(a, b Value) int {
	x, y := runOf(a), runOf(b)
	n := min(x.n, y.n)
	if x.items == nil && y.items == nil {
		n = min(n, 1) // two intervals differ at once, or in length
	}
	w.enter(n)
	defer func() { w.depth-- }()
	for i := range n {
		if order := w.compare(x.at(i), y.at(i)); order != 0 {
			return order
		}
	}
	return cmp.Compare(x.n, y.n)
}

// compareOthers orders hosts, tables and types, which are known to be distinct.
func compareOthers(a, b Value) int {
	if a, ok := a.(Alias); ok && a.Same(b) {
		return 0
	}
	if order := strings.Compare(ClassOf(a).Name, ClassOf(b).Name); order != 0 {
		return order
	}
	x, xOrdered := a.(Ordered)
	y, yOrdered := b.(Ordered)
	if xOrdered && yOrdered {
		return cmp.Or(cmp.Compare(x.Order(), y.Order()), compareAddresses(a, b))
	}
	if order := strings.Compare(Brief(a), Brief(b)); order != 0 || ClassOf(a) == TypeClass {
		return order
	}
	return compareAddresses(a, b)
}

func compareAddresses(a, b Value) int {
	return cmp.Or(cmp.Compare(uintptr(address(reflect.ValueOf(a))), uintptr(address(reflect.ValueOf(b)))), 1)
}

// address returns the pointer that a value is or starts with, or nil.
func address(v reflect.Value) unsafe.Pointer {
	switch {
	case v.Kind() == reflect.Pointer:
		return v.UnsafePointer()
	case v.Kind() == reflect.Interface:
		return address(v.Elem())
	case v.Kind() == reflect.Struct && v.NumField() > 0:
		return address(v.Field(0))
	}
	return nil
}

// A link chains the keys of a collection's elements.
type link struct{ before, last Value }

// key returns a Go map key that is the same for collections with the same elements.
func (w *walk) key(v Value) Value {
	if _, ok := v.(Alias); ok {
		return address(reflect.ValueOf(v))
	}
	items, ok := stored(v)
	if !ok {
		return v
	}
	w.enter(len(items))
	var chain Value = link{}
	for _, item := range items {
		// Go hashes a chain by recursion, so its length counts as nesting.
		w.enter(0)
		chain = link{chain, w.key(item)}
	}
	w.depth -= len(items) + 1
	return chain
}
