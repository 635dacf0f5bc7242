package value

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A List is a sequence that can change in place.
type List struct {
	Items []Value
	Of    Type // the T of list<T>, or nil
	Array bool // made by make_array

	shared bool // Items belong to someone else too
}

// SharedList returns a list that reads items, and takes a copy before it first changes.
func SharedList(items []Value) *List { return &List{Items: items, shared: true} }

// Own returns Items for a change in place.
func (l *List) Own() []Value {
	if l.shared {
		l.Items, l.shared = slices.Clone(l.Items), false
	}
	return l.Items
}

// Nil is the empty list, and the result of a void method. It never changes:
// adding to it gives a new list.
var Nil = &List{}

// NewList returns a list that owns items.
func NewList(items []Value) *List { return &List{Items: items} }

// ListOf copies a Go slice of values into a list.
func ListOf[T any](items []T) *List {
	l := &List{Items: make([]Value, len(items))}
	for i, item := range items {
		l.Items[i] = item
	}
	return l
}

// A Tuple is a fixed sequence.
type Tuple struct{ Items []Value }

// NewTuple returns a tuple that owns items.
func NewTuple(items ...Value) *Tuple { return &Tuple{Items: items} }

// An Interval is the integers from Lo to Hi. It is also a type.
type Interval struct{ Lo, Hi int }

// Len returns how many integers there are, or the largest int if there are more.
func (r Interval) Len() int {
	if r.Lo > r.Hi {
		return 0
	}
	if n := r.Hi - r.Lo + 1; n > 0 {
		return n
	}
	return math.MaxInt
}

// Contains reports whether v is one of the integers.
func (r Interval) Contains(v Value) bool {
	n, ok := v.(int)
	return ok && r.Lo <= n && n <= r.Hi
}

func (r Interval) String() string { return fmt.Sprintf("(%d .. %d)", r.Lo, r.Hi) }

// stored returns the elements of a list, a set or a tuple.
func stored(v Value) ([]Value, bool) {
	switch v := v.(type) {
	case *List:
		return v.Items, true
	case *Set:
		return v.Items(), true
	case *Tuple:
		return v.Items, true
	}
	return nil, false
}

// Items returns the elements of any finite collection. The caller must not change them.
func Items(v Value) ([]Value, error) {
	if items, ok := stored(v); ok {
		return items, nil
	}
	switch v := v.(type) {
	case Interval:
		if err := limit.CheckElements(v.Len()); err != nil {
			return nil, err
		}
		items := make([]Value, v.Len())
		for i := range items {
			items[i] = Int(v.Lo + i)
		}
		return items, nil
	case *Union:
		return unionItems(v)
	case *BagType:
		return subsetItems(v)
	case *SlotType:
		return slices.DeleteFunc(slices.Clone(v.class.Instances), func(x Value) bool { return !v.Contains(x) }), nil
	case *Class:
		if v == BooleanClass {
			return []Value{true, false}, nil
		}
		if v.User {
			return v.Instances, nil
		}
		return nil, fmt.Errorf("the instances of %s cannot be listed", v.Name)
	}
	if RecordClass.Contains(v) {
		return nil, errors.New("a record is not a collection; go through keys(r) or values(r)")
	}
	return nil, fmt.Errorf("%s is not a collection", Brief(v))
}

func subsetItems(t *BagType) (all []Value, err error) {
	subsets, err := t.Subsets()
	if err != nil {
		return nil, err
	}
	elements := 0
	for subset := range subsets {
		all, elements = append(all, subset), elements+subset.Len()
		if err := limit.CheckElements(elements); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func unionItems(u *Union) ([]Value, error) {
	var all []Value
	for _, t := range u.members {
		items, err := Items(t)
		if err := errors.Join(err, limit.CheckElements(len(all)+len(items))); err != nil {
			return nil, err
		}
		all = append(all, items...)
	}
	return NewSet(all).Items(), nil
}

// Member reports whether v belongs to a collection or a type.
func Member(v, collection Value) (bool, error) {
	if t, ok := AsType(collection); ok {
		return t.Contains(v), nil
	}
	items, err := Items(collection)
	return IndexOf(items, v) >= 0, err
}

// IndexOf returns the first place of v in items, counted from 0, or -1.
func IndexOf(items []Value, v Value) int {
	return slices.IndexFunc(items, func(item Value) bool { return Equal(item, v) })
}

// Copy returns a new list, set or tuple with the same elements; anything else as it is.
func Copy(v Value) Value {
	switch v := v.(type) {
	case *List:
		return &List{Items: slices.Clone(v.Items), Of: v.Of, Array: v.Array}
	case *Set:
		return &Set{items: slices.Clone(v.Items()), Of: v.Of}
	case *Tuple:
		return &Tuple{Items: slices.Clone(v.Items)}
	}
	return v
}

// CheckElement refuses a value that does not belong in a collection of the type of, which may be nil.
func CheckElement(of Type, v Value) error {
	if of != nil && v != nil && !Admits(of, v) {
		return fmt.Errorf("%s does not belong in a collection of %s", Brief(v), of)
	}
	return nil
}

// Add appends v to the list, or for Nil to a new one, and returns that list.
func (l *List) Add(v Value) (*List, error) {
	if l == Nil {
		l = &List{}
	}
	if err := CheckElement(l.Of, v); err != nil {
		return nil, err
	}
	if err := limit.CheckElements(len(l.Items) + 1); err != nil {
		return nil, err
	}
	l.Items = append(l.Own(), v)
	return l, nil
}

// Delete removes the first occurrence of v.
func (l *List) Delete(v Value) {
	if i := IndexOf(l.Items, v); i >= 0 {
		l.Items = slices.Delete(l.Own(), i, i+1)
	}
}

// Position turns the language's index, counted from 1, into Go's, among n elements.
func Position(index Value, n int) (int, error) {
	i, ok := index.(int)
	switch {
	case ok && 1 <= i && i <= n:
		return i - 1, nil
	case !ok:
		return 0, fmt.Errorf("an index must be an integer, not %s", Brief(index))
	case i == 0:
		return 0, errors.New("index 0 is out of range: indexes start at 1")
	case n == 0:
		return 0, fmt.Errorf("index %d is out of range: there are no elements", i)
	}
	return 0, fmt.Errorf("index %d is out of range (1 .. %d)", i, n)
}

// Nth returns collection[index] for a sequence; ok is false for anything else.
func Nth(collection, index Value) (v Value, ok bool, err error) {
	if set, ok := collection.(*Set); ok {
		i, err := Position(index, set.Len())
		if err != nil {
			return nil, true, err
		}
		return set.At(i), true, nil
	}
	if items, ok := stored(collection); ok {
		i, err := Position(index, len(items))
		if err != nil {
			return nil, true, err
		}
		return items[i], true, nil
	}
	if r, ok := collection.(Interval); ok {
		i, err := Position(index, r.Len())
		return r.Lo + i, true, err
	}
	return nil, false, nil
}
