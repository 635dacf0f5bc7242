package eval

import (
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// slotReader returns the method that makes slot(x) read x.slot.
func slotReader(f *Function, class *value.Class, result string) *Method {
	return &Method{
		Name:      f.Name,
		signature: fmt.Sprintf("(x:%s) : %s", class.Name, result),
		params:    []value.Type{class},
		user:      class.User,
		native: func(c *Call) (Value, error) {
			v, _, err := c.readSlot(f, c.Args[0], false)
			return v, err
		},
	}
}

// field returns x as an object with the index of its slot f, if it has one.
func (f *Function) field(x Value) (o *value.Object, index int, ok bool) {
	o, ok = x.(*value.Object)
	if ok && o.Class != f.lastClass {
		ok = f.findIn(o.Class)
	}
	return o, f.lastIndex, ok
}

func (f *Function) findIn(class *value.Class) bool {
	index := class.SlotIndex(f.Name)
	if index >= 0 {
		f.lastClass, f.lastIndex = class, index
	}
	return index >= 0
}

// relationAt returns the relation of the slot, if it has one and x is an object with that slot.
func (f *Function) relationAt(x Value) *relation {
	if f.relation == nil {
		return nil
	}
	if _, _, ok := f.field(x); !ok {
		return nil
	}
	return f.relation
}

func (f *Function) hostSlot(x Value) *HostSlot {
	for _, slot := range f.hostSlots {
		if slot.Class.Contains(x) {
			return slot
		}
	}
	return nil
}

// Slot returns what the slot f of x holds, which may be unknown, or the cell if it is reified.
func (in *Interp) Slot(f *Function, x Value) (Value, error) {
	if o, i, ok := f.field(x); ok {
		return o.Field(i), nil
	}
	v, _, err := in.readSlot(f, x, true)
	return v, err
}

// readSlot reports whether x has the slot. A user's slot that is unknown is an
// error unless the caller or the slot's type expects that.
func (in *Interp) readSlot(f *Function, x Value, mayBeUnknown bool) (v Value, ok bool, err error) {
	if o, i, ok := f.field(x); ok {
		v = o.Field(i)
		if content, called, err := in.throughCell(f, "read", v); called {
			return content, true, err
		}
		if v == nil && !mayBeUnknown && !o.Class.Slots[i].Type.Contains(nil) {
			err = fmt.Errorf("the slot %s of %s is unknown; test it with known?(%[1]s, …)", f.Name, value.Brief(x))
		}
		return v, true, err
	}
	if slot := f.hostSlot(x); slot != nil {
		return slot.Get(in, x), true, nil
	}
	return nil, false, &noSlotError{in, f.Name, x}
}

// SetSlot does x.f := v.
func (in *Interp) SetSlot(f *Function, x, v Value) error {
	r := f.relationAt(x)
	if r == nil {
		return in.PutSlot(f, x, v)
	}
	o, i, _ := f.field(x)
	if _, called, err := in.throughCell(f, "write", o.Field(i), v); called {
		return err
	}
	return in.write(r, x, v)
}

// ResetSlot is SetSlot that fires no rule.
func (in *Interp) ResetSlot(f *Function, x, v Value) error {
	r := f.relationAt(x)
	if r == nil {
		return in.PutSlot(f, x, v)
	}
	o, i, _ := f.field(x)
	return in.replace(r, x, o.Field(i), v)
}

// PutSlot is SetSlot that fires no rule, and leaves an inverse alone.
func (in *Interp) PutSlot(f *Function, x, v Value) error {
	o, i, ok := f.field(x)
	if !ok {
		return in.setHostSlot(f, x, v)
	}
	v, err := checked(f.Name, o.Class.Slots[i].Type, v)
	if err != nil {
		return err
	}
	if in.undoes(f.stored) {
		old := o.Field(i)
		in.OnBacktrack(func() { o.SetField(i, old) })
	}
	o.SetField(i, v)
	return nil
}

// ChangeMembers does x.f :add y, or x.f :delete y unless adding is set.
func (in *Interp) ChangeMembers(f *Function, x, y Value, adding bool) error {
	held, err := in.Slot(f, x)
	switch r := f.relationAt(x); {
	case err != nil:
		return err
	case !isCollection(held):
		return fmt.Errorf("%s holds %s, not a list or a set", f.Name, value.Brief(held))
	case r != nil:
		return in.changeMembers(r, x, y, adding)
	}
	held = value.Copy(held)
	if !adding {
		held.(interface{ Delete(Value) }).Delete(y)
		return in.PutSlot(f, x, held)
	}
	return in.insert(&relation{slot: f}, x, held, y)
}

func (in *Interp) setHostSlot(f *Function, x, v Value) error {
	slot := f.hostSlot(x)
	switch {
	case slot == nil:
		return &noSlotError{in, f.Name, x}
	case slot.Set == nil:
		return fmt.Errorf("the slot %s of %s can only be read", f.Name, slot.Class.Name)
	}
	types, _ := in.readSignature(f.Name, "(v:"+slot.Type+") : void")
	if !value.Fits(types[0], v) {
		return fmt.Errorf("%s holds values of type %s, not %s", f.Name, slot.Type, value.Brief(v))
	}
	v, err := value.Convert(types[0], v, in.NewSet)
	if err != nil {
		return err
	}
	return slot.Set(in, x, v)
}

// isInstantiation reports whether n reads C(slot = v, …) and C is, or may yet become, a class.
func (c *compiler) isInstantiation(n *syntax.Call) bool {
	if n.Infix || len(n.Args) == 0 {
		return false
	}
	for _, arg := range n.Args {
		if _, _, ok := syntax.Setting(arg); !ok {
			return false
		}
	}
	class, isClass := c.in.Global(n.Name).Value.(*value.Class)
	f := c.in.Function(n.Name)
	// A method may be read before a class that takes the name of a builtin.
	mayBeTaken := c.inMethod && !f.hasUser && !f.hasLazy && n.Name != "not"
	return isClass && class.Open || len(f.methods) == 0 || mayBeTaken
}

func (c *compiler) instantiation(n *syntax.Call) stmt {
	defer c.nest(nativeWeight)()
	in, s := c.in, c.site(n)
	var slots []*Function
	var names, values []stmt
	var comparisons []*site
	for _, arg := range n.Args {
		name, v, _ := syntax.Setting(arg)
		slots, comparisons = append(slots, in.Function(name.Name)), append(comparisons, c.site(arg.(*syntax.Call)))
		names, values = append(names, c.statement(name)), append(values, c.statement(v))
	}
	return func() (Value, error) {
		class, isClass := s.global.Value.(*value.Class)
		if !isClass || !class.Open && s.function.exists() {
			return in.callOnComparisons(s, comparisons, names, values)
		}
		args, err := evalAll(values)
		if err != nil {
			return nil, err
		}
		v, err := in.Instantiate(class, slots, args)
		return v, in.locate(err, n.Span)
	}
}

// callOnComparisons runs f(a = u, b = v) where f has turned out to be a method after all.
func (in *Interp) callOnComparisons(s *site, comparisons []*site, left, right []stmt) (Value, error) {
	if !s.function.exists() && s.isPlain() {
		return nil, in.locate(in.undefined(s.function.Name, nil, ""), s.nameAt)
	}
	args := make([]Value, len(comparisons))
	for i, comparison := range comparisons {
		sides, err := evalAll([]stmt{left[i], right[i]})
		if err == nil {
			args[i], err = in.operate(comparison, sides[0], sides[1])
		}
		if err != nil {
			return nil, err
		}
	}
	return in.call(s, args)
}

// Instantiate makes an object with the given slots set, and calls the user's
// close on it. An exception is raised instead of being returned.
func (in *Interp) Instantiate(class *value.Class, slots []*Function, values []Value) (Value, error) {
	raised := class.Inherits(value.ExceptionClass)
	if class.Abstract || !class.Open || !class.User && !raised && len(class.Slots) == 0 && class != value.ThingClass {
		return nil, fmt.Errorf("%s has no instances of its own; declare a class below it", class.Name)
	}
	if err := limit.CheckElements(len(class.Instances) + 1); err != nil {
		return nil, fmt.Errorf("%w; ephemeral(%s) stops a class from keeping its instances", err, class.Name)
	}
	in.serial++
	o := value.NewObject(class, in.serial)
	if err := in.fill(o, slots, values); err != nil {
		o.Forget()
		return nil, err
	}
	if m := in.Function("close").FindUser(o); m != nil && m.body != nil {
		if _, err := in.Apply(m, o); err != nil {
			return nil, err
		}
	}
	if raised {
		return nil, in.raise(o)
	}
	return o, nil
}

// fill sets the slots of a new object. Single values fire no rule. Members do, once the rest is in place.
func (in *Interp) fill(o *value.Object, slots []*Function, values []Value) (err error) {
	fires := func(f *Function) bool { return f.relation != nil && f.relation.watchesAdding() }
	for i := 0; i < len(slots) && err == nil; i++ {
		if !fires(slots[i]) {
			err = in.ResetSlot(slots[i], o, values[i])
		}
	}
	for i := 0; i < len(slots) && err == nil; i++ {
		if fires(slots[i]) {
			err = in.write(slots[i].relation, o, values[i])
		}
	}
	return err
}

// CopyObject returns a new object with the same slots. Inverses are not followed.
func (in *Interp) CopyObject(o *value.Object) *value.Object {
	in.serial++
	twin := value.NewObject(o.Class, in.serial)
	for i := range o.Class.Slots {
		twin.SetField(i, o.Field(i))
	}
	return twin
}

// raise returns the error of an exception object, worded by the user's self_print if there is one.
func (in *Interp) raise(o *value.Object) error {
	text, ok, err := in.printCustom(o)
	if err != nil {
		return err
	}
	e := &exception{object: o}
	if ok {
		e.cause = errors.New(text)
	}
	return e
}
