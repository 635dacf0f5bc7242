package value

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A Type is a set of values: a *Class, an Interval, a *Set, a *Union, a *BagType, a *TupleType or a *SlotType.
type Type interface {
	Contains(v Value) bool
	String() string
}

// AsType returns the type that v stands for. A tuple of types is a type.
func AsType(v Value) (Type, bool) {
	var w walk
	return w.asType(v)
}

func (w *walk) asType(v Value) (Type, bool) {
	tuple, ok := v.(*Tuple)
	if !ok {
		t, ok := v.(Type)
		return t, ok
	}
	w.enter(len(tuple.Items))
	defer func() { w.depth-- }()
	parts := make([]Type, len(tuple.Items))
	for i, item := range tuple.Items {
		parts[i], ok = w.asType(item)
		if !ok {
			return nil, false
		}
	}
	return &TupleType{parts: parts, size: sizeOf(parts...)}, true
}

// sizeOf counts the parts of a type made of the given ones. It panics like
// Compare when a loop has built a type too large to descend into.
func sizeOf(parts ...Type) int {
	size := 1
	for _, t := range parts {
		switch t := t.(type) {
		case *Union:
			size += t.size
		case *BagType:
			size += t.size
		case *TupleType:
			size += t.size
		}
	}
	if size > limit.Nesting {
		panic(limit.TooDeep())
	}
	return size
}

// A Union is the type (A U B).
type Union struct {
	members []Type
	size    int
}

// NewUnion returns the union of two types.
func NewUnion(a, b Type) *Union {
	var members []Type
	for _, t := range slices.Concat(alternatives(a), alternatives(b)) {
		if !slices.Contains(members, t) {
			members = append(members, t)
		}
	}
	return &Union{members: members, size: sizeOf(members...)}
}

func alternatives(t Type) []Type {
	if u, ok := t.(*Union); ok {
		return u.members
	}
	return []Type{t}
}

// Contains reports whether any member does.
func (u *Union) Contains(v Value) bool {
	return slices.ContainsFunc(u.members, func(t Type) bool { return t.Contains(v) })
}

func (u *Union) String() string { return "(" + joinTypes(u.members, " U ") + ")" }

func joinTypes(types []Type, separator string) string {
	names := make([]string, len(types))
	for i, t := range types {
		names[i] = t.String()
	}
	return strings.Join(names, separator)
}

// A BagType is list[T], set[T], array[T] or subtype[T]; list<T> and set<T> mean the same.
type BagType struct {
	base    *Class
	of      Type
	angular bool
	size    int
}

// NewBagType returns the type of the collections of class base whose elements
// are in of. If angular, it is written list<T> and its empty value is typed.
func NewBagType(base *Class, of Type, angular bool) *BagType {
	return &BagType{base: base, of: of, angular: angular, size: sizeOf(of)}
}

// Contains tests the class and every element.
func (t *BagType) Contains(v Value) bool {
	if !t.base.Contains(v) {
		return false
	}
	if inner, ok := v.(Type); ok && ClassOf(v) != SetClass {
		return Subtype(inner, t.of)
	}
	if declared := declaredElement(v); declared != nil {
		if items, _ := stored(v); len(items) == 0 {
			return Subtype(declared, t.of) || Subtype(t.of, declared)
		}
	}
	items, _ := stored(v)
	return !slices.ContainsFunc(items, func(item Value) bool { return !t.of.Contains(item) })
}

// Subsets visits the values of set[T] for a finite T, from the empty one, in the order of binary counting.
func (t *BagType) Subsets() (iter.Seq[*Set], error) {
	members, err := Items(t.of)
	if err != nil || t.base != SetClass {
		return nil, fmt.Errorf("the values of %s cannot be listed", t)
	}
	members = NewSet(slices.Clone(members)).Items()
	return func(yield func(*Set) bool) {
		for chosen := uint64(0); bits.Len64(chosen) <= len(members); chosen++ {
			items := make([]Value, 0, bits.OnesCount64(chosen))
			for rest := chosen; rest != 0; rest &= rest - 1 {
				items = append(items, members[bits.TrailingZeros64(rest)])
			}
			if !yield(SortedSet(items)) {
				return
			}
		}
	}, nil
}

func declaredElement(v Value) Type {
	switch v := v.(type) {
	case *List:
		return v.Of
	case *Set:
		return v.Of
	}
	return nil
}

func (t *BagType) String() string {
	switch {
	case t.angular:
		return t.base.Name + "<" + t.of.String() + ">"
	case t.base == CollectionClass:
		return "subtype[" + t.of.String() + "]"
	}
	return t.base.Name + "[" + t.of.String() + "]"
}

// A TupleType is tuple(A, B).
type TupleType struct {
	parts []Type
	size  int
}

// Contains tests each element against its part.
func (t *TupleType) Contains(v Value) bool {
	tuple, ok := v.(*Tuple)
	return ok && slices.EqualFunc(t.parts, tuple.Items, Type.Contains)
}

func (t *TupleType) String() string { return "tuple(" + joinTypes(t.parts, ", ") + ")" }

// A SlotType is C[a = u, b = v]: the instances of a class that have these values in these slots.
type SlotType struct {
	class  *Class
	slots  []string
	values []Value
}

// NewSlotType returns a SlotType, or the class itself if there is no slot.
func NewSlotType(class *Class, slots []string, values []Value) Type {
	if len(slots) == 0 {
		return class
	}
	return &SlotType{class, slots, values}
}

// Contains tests the class and the slots.
func (t *SlotType) Contains(v Value) bool {
	o, ok := v.(*Object)
	return ok && o.Class.Inherits(t.class) && t.holdsOf(o.Get)
}

func (t *SlotType) holdsOf(valueOf func(slot string) Value) bool {
	return slices.EqualFunc(t.slots, t.values, func(slot string, v Value) bool { return Equal(valueOf(slot), v) })
}

func (t *SlotType) valueOf(slot string) Value {
	if i := slices.Index(t.slots, slot); i >= 0 {
		return t.values[i]
	}
	return nil
}

func (t *SlotType) String() string {
	settings := make([]string, len(t.slots))
	for i, slot := range t.slots {
		settings[i] = slot + " = " + Brief(t.values[i])
	}
	return t.class.Name + "[" + strings.Join(settings, ", ") + "]"
}

// Subtype reports whether every value of a is in b, as far as their forms show.
func Subtype(a, b Type) bool {
	if b == Type(AnyClass) || a == b {
		return true
	}
	switch a := a.(type) {
	case *Union:
		return !slices.ContainsFunc(a.members, func(t Type) bool { return !Subtype(t, b) })
	case *Set:
		return !slices.ContainsFunc(a.Items(), func(v Value) bool { return !b.Contains(v) })
	}
	switch b := b.(type) {
	case *Union:
		return slices.ContainsFunc(b.members, func(t Type) bool { return Subtype(a, t) })
	case *Class:
		return Bound(a).Inherits(b)
	case *BagType:
		a, ok := a.(*BagType)
		return ok && a.base.Inherits(b.base) && Subtype(a.of, b.of)
	case *TupleType:
		a, ok := a.(*TupleType)
		return ok && slices.EqualFunc(a.parts, b.parts, Subtype)
	case *SlotType:
		a, ok := a.(*SlotType)
		return ok && a.class.Inherits(b.class) && b.holdsOf(a.valueOf)
	case Interval:
		a, ok := a.(Interval)
		return ok && (a.Len() == 0 || b.Lo <= a.Lo && a.Hi <= b.Hi)
	case *Set:
		a, ok := a.(Interval)
		if !ok || a.Len() > b.Len() {
			return false
		}
		items, _ := Items(a)
		return Subtype(SortedSet(items), b)
	}
	return false
}

// Bound returns a class that holds every value of t.
func Bound(t Type) *Class {
	switch t := t.(type) {
	case *Class:
		return t
	case Interval:
		return IntegerClass
	case *BagType:
		return t.base
	case *TupleType:
		return TupleClass
	case *SlotType:
		return t.class
	}
	return AnyClass
}

// A Verdict is what the class of a value tells about its membership in a type.
type Verdict uint8

// The verdicts, weakest first.
const (
	Never Verdict = iota
	Maybe
	Always
)

// Judge tells whether the values of class c are in t. Dispatch caches the answer.
func Judge(c *Class, t Type) Verdict {
	switch t := t.(type) {
	case *Class:
		switch {
		case c.Inherits(t) || t == VoidClass:
			return Always
		case t == TypeClass && c.Inherits(CollectionClass):
			return Maybe
		}
		return Never
	case *Union:
		verdict := Never
		for _, member := range t.members {
			verdict = max(verdict, Judge(c, member))
		}
		return verdict
	}
	if c.Inherits(Bound(t)) {
		return Maybe
	}
	return Never
}

// Fits is Contains with the language's liberties: one kind of collection stands
// for another, and an integer for a float.
func Fits(t Type, v Value) bool { return fits(t, v, limit.Elements) }

// Admits is Fits for a check that only guards against slips: it looks at the
// first few elements of a collection, so that passing a long list costs nothing.
func Admits(t Type, v Value) bool {
	if class, ok := t.(*Class); ok && HasClass(v, class) {
		return true
	}
	return fits(t, v, 4)
}

func fits(t Type, v Value, sample int) bool {
	switch t := t.(type) {
	case *Class:
		if t == AnyClass || HasClass(v, t) {
			return true
		}
		switch t {
		case FloatClass:
			return rank(v) == rankNumber
		case ListClass, SetClass, ArrayClass, BagClass:
			return isRun(listed(v))
		case TupleClass:
			return ClassOf(v).Inherits(BagClass)
		}
	case *Union:
		return slices.ContainsFunc(t.members, func(t Type) bool { return fits(t, v, sample) })
	case *BagType:
		if r, ok := v.(Interval); ok {
			return r.Len() == 0 || fits(t.of, r.Lo, sample) && fits(t.of, r.Hi, sample)
		}
		if set, ok := v.(*Set); ok && sample < set.Len() { // its members need not be put together for a glance
			return fits(t.of, set.At(0), sample) || set.At(0) == nil
		}
		if items, ok := stored(listed(v)); ok {
			items = items[:min(len(items), sample)]
			lax := sample < limit.Elements // a program's own lists may have gaps
			return !slices.ContainsFunc(items, func(item Value) bool { return (item != nil || !lax) && !fits(t.of, item, sample) })
		}
	case *TupleType:
		items, ok := stored(v)
		return ok && slices.EqualFunc(t.parts, items, func(t Type, v Value) bool { return fits(t, v, sample) })
	}
	return t.Contains(v)
}

// listed returns the instances of a class or the values of a union as a list, and anything else as it is.
func listed(v Value) Value {
	switch v.(type) {
	case *Class, *Union:
		if items, err := Items(v); err == nil {
			return NewList(items)
		}
	}
	return v
}

func isRun(v Value) bool { return rank(v) >= rankSequence && rank(v) <= rankSet }

// Convert returns v in the class that t asks for, given that it Fits. Elements stay as they are.
// It makes a set with newSet, which can be interrupted.
func Convert(t Type, v Value, newSet func([]Value) (*Set, error)) (Value, error) {
	for _, member := range alternatives(t) {
		if Judge(ClassOf(v), member) != Never && Fits(member, v) {
			return v, nil
		}
	}
	i := slices.IndexFunc(alternatives(t), func(t Type) bool { return Fits(t, v) })
	wanted := Bound(alternatives(t)[i])
	if wanted == FloatClass {
		return Float(v), nil
	}
	items, err := Items(v)
	if err != nil {
		return nil, err
	}
	items = slices.Clone(items)
	switch wanted {
	case SetClass:
		return newSet(items)
	case TupleClass:
		return NewTuple(items...), nil
	}
	return NewList(items), nil
}

// EmptyOf returns a new empty list or set if t is a type of such, and otherwise nil.
func EmptyOf(t Type) Value {
	var of Type
	if bag, ok := t.(*BagType); ok && bag.angular {
		of = bag.of
	}
	switch Bound(t) {
	case ListClass:
		return &List{Of: of}
	case SetClass:
		return &Set{Of: of}
	}
	return nil
}
