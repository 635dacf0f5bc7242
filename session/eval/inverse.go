package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/value"
)

// setInverse is `inverse(slot) := other`: from now on the two are kept in step.
func setInverse(slot, other Value) error {
	f, _ := slot.(*Function)
	g, _ := other.(*Function)
	if f == nil || g == nil || !f.isSlot || !g.isSlot {
		return fmt.Errorf("inverse relates two slots, not %s and %s", value.Brief(slot), value.Brief(other))
	}
	f.inverse, g.inverse = g, f
	return nil
}

// related returns what a slot's value relates its owner to: one object, many or none.
func related(v Value) []Value {
	switch v := v.(type) {
	case nil:
		return nil
	case *value.List:
		return v.Items
	case *value.Set:
		return v.Items()
	}
	return []Value{v}
}

// updateInverse follows a change of o.f from old to now.
func (in *Interp) updateInverse(f *Function, o *value.Object, old, now Value) {
	before, after := related(old), related(now)
	same := 0 // usually all but one, which saves comparing each with each
	for same < min(len(before), len(after)) && before[same] == after[same] {
		same++
	}
	for _, y := range before[same:] {
		if !slices.Contains(after, y) {
			in.unrelate(f.inverse, y, o)
		}
	}
	for _, y := range after[same:] {
		in.relate(f.inverse, y, o)
	}
}

// relate puts y in the slot f of x. If that displaces another value, x leaves that one's inverse slot.
func (in *Interp) relate(f *Function, x, y Value) {
	o, i, ok := f.field(x)
	if !ok || slices.Contains(related(o.Field(i)), y) {
		return
	}
	if t := o.Class.Slots[i].Type; !value.Admits(t, y) && !value.Admits(t, value.NewList([]Value{y})) {
		return // y is of another class that has a slot of the same name
	}
	held := o.Field(i)
	if in.undoes(f.stored) || held == Value(value.Nil) {
		held = value.Copy(held)
	}
	switch held := held.(type) {
	case *value.List:
		held.Items = append(held.Items, y)
		in.writeField(f, o, i, held)
	case *value.Set:
		if held.Add(y) == nil {
			in.writeField(f, o, i, held)
		}
	default:
		in.unrelate(f.inverse, held, x)
		in.writeField(f, o, i, y)
	}
}

// unrelate takes y out of the slot f of x.
func (in *Interp) unrelate(f *Function, x, y Value) {
	o, i, ok := f.field(x)
	if !ok || !slices.Contains(related(o.Field(i)), y) {
		return
	}
	var rest Value
	if held, ok := value.Copy(o.Field(i)).(interface{ Delete(Value) }); ok {
		held.Delete(y)
		rest = held
	}
	in.writeField(f, o, i, rest)
}
