package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/value"
)

// A relation is a slot, or a table with one index, where a write does more than store a value.
// Either gives each x one value, or a collection of them. The others have no relation, and pay nothing.
type relation struct {
	slot  *Function // or else
	table *value.Table

	inverse *relation
	rules   []*rule // in order of definition; replaced and never changed, since they may be firing
	reified bool
}

// relationOf returns the relation of a slot or a table, which it makes if need be, or nil for anything else.
func (in *Interp) relationOf(v Value) *relation {
	switch v := v.(type) {
	case *Function:
		if v.relation == nil && v.isSlot() {
			v.relation = &relation{slot: v}
		}
		return v.relation
	case *value.Table:
		if !v.Watched && len(v.Domains) == 1 {
			v.Watched, in.relations[v] = true, &relation{table: v}
		}
		return in.relations[v]
	}
	return nil
}

func (r *relation) stored() bool {
	return r.slot != nil && r.slot.stored || r.table != nil && r.table.Stored
}

// A holder is the slot of one object, or one cell of a table.
type holder struct {
	name  string
	of    value.Type
	value Value
}

func (in *Interp) holder(r *relation, x Value) (holder, error) {
	if r.table != nil {
		v, err := r.table.Get(x)
		return holder{r.table.Name, r.table.Range, v}, err
	}
	o, i, ok := r.slot.field(x)
	if !ok {
		return holder{}, &noSlotError{in, r.slot.Name, x}
	}
	return holder{r.slot.Name, o.Class.Slots[i].Type, o.Field(i)}, nil
}

// put only stores a value.
func (in *Interp) put(r *relation, x, v Value) error {
	if r.table != nil {
		return in.PutCell(r.table, []Value{x}, v)
	}
	return in.PutSlot(r.slot, x, v)
}

// write does r(x) := v: it stores the value, updates the inverse, and fires the rules.
func (in *Interp) write(r *relation, x, v Value) error {
	h, err := in.holder(r, x)
	if err != nil {
		return err
	}
	v, err = checked(h.name, h.of, v)
	if err != nil {
		return err
	}
	if r.watchesAdding() && (isCollection(v) || v != nil && value.EmptyOf(h.of) != nil) {
		return in.refill(r, x, h, v)
	}
	if err := in.replace(r, x, h.value, v); err != nil || len(r.rules) == 0 || value.Equal(h.value, v) {
		return err
	}
	return in.fireWritten(r, x, v, h.value)
}

// replace stores a value and updates the inverse.
func (in *Interp) replace(r *relation, x, old, v Value) error {
	if r.inverse == nil {
		return in.put(r, x, v)
	}
	if isCollection(v) {
		v = value.Copy(v) // it will change in place, which no other holder must see
	}
	if err := in.put(r, x, v); err != nil {
		return err
	}
	for _, y := range related(old) {
		if !relates(v, y) {
			in.unrelate(r.inverse, y, x)
		}
	}
	for _, y := range related(v) {
		in.relate(r.inverse, y, x)
	}
	return nil
}

// refill empties a collection and adds the members of another one by one, so that each fires the rules.
func (in *Interp) refill(r *relation, x Value, h holder, v Value) error {
	members, err := value.Items(v)
	if err != nil {
		return err
	}
	members = slices.Clone(members)
	empty := value.EmptyOf(h.of)
	if empty == nil {
		empty = value.EmptyOf(value.ClassOf(v))
	}
	err = in.replace(r, x, h.value, empty)
	for i := 0; i < len(members) && err == nil; i++ {
		err = in.addTo(r, x, members[i])
	}
	return err
}

func (in *Interp) changeMembers(r *relation, x, y Value, adding bool) error {
	if adding {
		return in.addTo(r, x, y)
	}
	return in.deleteFrom(r, x, y)
}

// addTo does r(x) :add y.
func (in *Interp) addTo(r *relation, x, y Value) error {
	h, err := in.holder(r, x)
	if err != nil || r.watchesAdding() && relates(h.value, y) {
		return err
	}
	if !admitsMember(h.of, y) {
		return fmt.Errorf("%s holds values of type %s, which cannot have %s in them", h.name, h.of, value.Brief(y))
	}
	if err := in.insert(r, x, h.value, y); err != nil {
		return err
	}
	if r.inverse != nil {
		in.relate(r.inverse, y, x)
	}
	return in.fireAdded(r, x, y)
}

// deleteFrom does r(x) :delete y.
func (in *Interp) deleteFrom(r *relation, x, y Value) error {
	in.unrelate(r, x, y)
	h, err := in.holder(r, x)
	if r.inverse != nil && !relates(h.value, y) {
		in.unrelate(r.inverse, y, x)
	}
	return err
}

// insert adds y to the collection that x holds.
func (in *Interp) insert(r *relation, x, held, y Value) (err error) {
	switch c := in.changeable(r, held).(type) {
	case *value.List:
		held, err = c.Add(y)
	case *value.Set:
		held, err = c, c.Add(y)
	default:
		err = fmt.Errorf("cannot add to %s", value.Brief(held))
	}
	if err != nil {
		return err
	}
	return in.put(r, x, held)
}

// changeable returns a collection that may be changed in place: a copy if backtracking will need the
// old one, or if it is a list that an inverse may shorten under a loop.
func (in *Interp) changeable(r *relation, held Value) Value {
	if _, isList := held.(*value.List); isList && r.inverse != nil || in.undoes(r.stored()) {
		return value.Copy(held)
	}
	return held
}

// relate makes r give y to x, as the inverse of a change. If that displaces another value, x leaves
// that one's inverse. A holder that is missing or of another type is passed over: two classes may share a slot's name.
func (in *Interp) relate(r *relation, x, y Value) {
	h, err := in.holder(r, x)
	if h.value == nil && err == nil {
		h.value = value.EmptyOf(h.of)
	}
	switch {
	case err != nil || relates(h.value, y):
	case isCollection(h.value):
		if admitsMember(h.of, y) {
			_ = in.insert(r, x, h.value, y)
		}
	case value.Admits(h.of, y):
		if h.value != nil {
			in.unrelate(r.inverse, h.value, x)
		}
		_ = in.put(r, x, y)
	}
}

// unrelate takes y out of what r gives to x.
func (in *Interp) unrelate(r *relation, x, y Value) {
	h, err := in.holder(r, x)
	if err != nil || !relates(h.value, y) {
		return
	}
	var rest Value
	if c, ok := in.changeable(r, h.value).(interface{ Delete(Value) }); ok {
		c.Delete(y)
		rest = c
	}
	_ = in.put(r, x, rest) // what it held, or less, fits
}

func admitsMember(collection value.Type, y Value) bool {
	return value.Admits(collection, value.NewList([]Value{y}))
}

func isCollection(v Value) bool {
	switch v.(type) {
	case *value.List, *value.Set:
		return true
	}
	return false
}

// related returns what a holder's value relates its owner to: one value, many or none.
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

func relates(v, y Value) bool {
	if set, ok := v.(*value.Set); ok {
		return set.Contains(y)
	}
	return value.IndexOf(related(v), y) >= 0
}

// setInverse is `inverse(a) := b`: from now on the two are kept in step.
func (in *Interp) setInverse(a, b Value) error {
	r, other := in.relationOf(a), in.relationOf(b)
	if r == nil || other == nil {
		return fmt.Errorf("inverse relates two slots or tables with one index, not %s and %s", value.Brief(a), value.Brief(b))
	}
	r.inverse, other.inverse = other, r
	return nil
}

// EraseTable gives every cell its first value again, and takes the old ones out of the inverse.
func (in *Interp) EraseTable(table *value.Table) {
	if r := in.relations[table]; r != nil && r.inverse != nil {
		for indexes, v := range table.Written() {
			for _, y := range slices.Clone(related(v)) {
				in.unrelate(r.inverse, y, indexes[0])
			}
		}
	}
	table.Erase()
}

// Reify makes a slot hold a cell, which the program's own read and write look into.
func (in *Interp) Reify(slot *Function) {
	if slot.relation == nil {
		slot.relation = &relation{slot: slot}
	}
	slot.relation.reified = true
}

// throughCell calls the program's read or write on the cell of a reified slot, if it has such a method.
func (in *Interp) throughCell(f *Function, method string, args ...Value) (v Value, called bool, err error) {
	if f.relation == nil || !f.relation.reified || args[0] == nil {
		return nil, false, nil
	}
	m := in.Function(method).FindUser(args...)
	if m == nil {
		return nil, false, nil
	}
	v, err = in.Apply(m, args...)
	return v, true, err
}
