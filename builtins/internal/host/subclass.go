package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file has the classes that a program's own constraints are declared below, and reads their instances.

var (
	ConstraintClass = &value.Class{
		Name: "AbstractConstraint", Parent: IntExpClass, Open: true, Abstract: true, Ephemeral: true,
		Slots: []*value.Slot{{Name: "hook", Type: value.AnyClass}},
	}
	IntConstraintClass = below(ConstraintClass, "IntConstraint", integerSlot("cste"))
	SetConstraintClass = below(ConstraintClass, "SetConstraint")

	// Programs may take any builtin constraint as an IntConstraint, and know its class by the other name.
	builtinConstraintClass = value.NewClass(ConstraintClass.Name, IntConstraintClass)

	UnIntClass    = withVariables(IntConstraintClass, "UnIntConstraint", "v1")
	BinIntClass   = withVariables(IntConstraintClass, "BinIntConstraint", "v1", "v2")
	LargeIntClass = below(IntConstraintClass, "LargeIntConstraint", listSlot("vars", IntVarClass), listSlot("indices", value.IntegerClass), integerSlot("nbVars"))

	// shapes are the classes that have a slot for each variable.
	shapes = []*value.Class{
		UnIntClass, BinIntClass,
		withVariables(IntConstraintClass, "TernIntConstraint", "v1", "v2", "v3"),
		withSlots(withVariables(SetConstraintClass, "UnSetConstraint", "sv1"), integerSlot("cste")),
		withVariables(SetConstraintClass, "BinSetConstraint", "sv1", "sv2"),
		withVariables(SetConstraintClass, "TernSetConstraint", "sv1", "sv2", "sv3"),
		withVariables(SetConstraintClass, "BinSetIntConstraint", "sv1", "v2"),
	}
)

// ParentClasses lists the classes below AbstractConstraint.
func ParentClasses() []*value.Class {
	return append([]*value.Class{IntConstraintClass, SetConstraintClass, LargeIntClass}, shapes...)
}

func below(parent *value.Class, name string, slots ...*value.Slot) *value.Class {
	return &value.Class{Name: name, Parent: parent, Open: true, Abstract: true, Ephemeral: true, Slots: slices.Concat(parent.Slots, slots)}
}

func withSlots(class *value.Class, slots ...*value.Slot) *value.Class {
	return below(class.Parent, class.Name, slices.Concat(class.Slots[len(class.Parent.Slots):], slots)...)
}

// withVariables declares a class whose own slots are each variable, then its index.
func withVariables(parent *value.Class, name string, variables ...string) *value.Class {
	var slots []*value.Slot
	for i, variable := range variables {
		slot := &value.Slot{Name: variable, Type: IntVarClass}
		if strings.HasPrefix(variable, "s") {
			slot.Type = SetVarClass
		}
		slots = append(slots, slot, integerSlot(indexSlots[i]))
	}
	return below(parent, name, slots...)
}

var indexSlots = [...]string{"idx1", "idx2", "idx3"}

func integerSlot(name string) *value.Slot {
	return &value.Slot{Name: name, Type: value.IntegerClass, Default: 0}
}

func listSlot(name string, of *value.Class) *value.Slot {
	return &value.Slot{Name: name, Type: value.NewBagType(value.ListClass, of, false)}
}

// variableSlots returns the names of the slots that hold the variables of an instance, alone or in lists.
// Directly below an abstract class, they are all those that do so.
func variableSlots(o *value.Object) (names []string) {
	parent := o.Class
	for parent.User {
		parent = parent.Parent
	}
	for _, slot := range parent.Slots {
		if slot.Type == value.Type(IntVarClass) || slot.Type == value.Type(SetVarClass) || slot.Name == "vars" {
			names = append(names, slot.Name)
		}
	}
	if names != nil {
		return names
	}
	for i, slot := range o.Class.Slots {
		held := heldIn(o.Field(i))
		if slot.Name != "hook" && len(held) > 0 && !slices.ContainsFunc(held, isNoVariable) {
			names = append(names, slot.Name)
		}
	}
	return names
}

func isNoVariable(v any) bool {
	_, ok := v.(Variable)
	return !ok
}

func heldIn(field any) []any {
	if list, ok := field.(*value.List); ok {
		return list.Items
	}
	return []any{field}
}

// VariablesOf returns the variables of any constraint, by position. They must not be changed,
// and one that an instance has yet to be given is nil.
func VariablesOf(v any) (vars []any) {
	o, own := v.(*value.Object)
	if !own {
		ints, sets := v.(Constraint).Vars()
		return append(IntVarList(ints).Items, ListOf(sets, func(s *solver.SetVar) SetVar { return SetVar{s} }).Items...)
	}
	names := variableSlots(o)
	if len(names) == 1 {
		return heldIn(o.Get(names[0]))
	}
	for _, name := range names {
		vars = append(vars, heldIn(o.Get(name))...)
	}
	return vars
}

// problemOfInstance returns the problem of a program's own constraint, or nil.
func problemOfInstance(o *value.Object) *Problem {
	if ConstraintClass.Contains(o) {
		for _, v := range VariablesOf(o) {
			if x, ok := v.(Variable); ok {
				return ProblemOf(x)
			}
		}
	}
	return nil
}

// An Instance is a program's own constraint as the solver hands it back.
type Instance struct{ Object *value.Object }

// String writes the class with the variables and the constant, as they would be given to make it.
func (k Instance) String() string {
	var parts []string
	for _, name := range variableSlots(k.Object) {
		text := strings.Join(Map(heldIn(k.Object.Get(name)), nameOfVariable), ", ")
		if _, isList := k.Object.Get(name).(*value.List); isList {
			text = "list(" + text + ")"
		}
		parts = append(parts, name+" = "+text)
	}
	if n, _ := k.Object.Get("cste").(int); n != 0 {
		parts = append(parts, fmt.Sprintf("cste = %d", n))
	}
	return k.Object.Class.Name + "(" + strings.Join(parts, ", ") + ")"
}

func nameOfVariable(v any) string {
	if x, ok := v.(Variable); ok {
		return x.Name()
	}
	return value.Brief(v)
}

// ConstraintOf returns any value of the class AbstractConstraint as a builtin constraint.
func ConstraintOf(v any) Constraint {
	if o, own := v.(*value.Object); own {
		return Constraint{Constraint: connect(o).Constraint()}
	}
	return v.(Constraint)
}

// ConstraintValue returns a constraint that comes back from a problem as the program knows it.
func ConstraintValue(k solver.Constraint) any {
	if own, ok := k.Listener().(Instance); ok {
		return own.Object
	}
	return Constraint{Constraint: k}
}
