package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// This file has the types C[slot = v], and the signatures where v is a variable: in
// f(b:Box[of = X], y:X), X stands for b.of, in the later types and in the body.

// slotType lowers C[a = v, …]. A name that means nothing leaves its slot free.
func (c *compiler) slotType(n *syntax.Index) tree {
	in, parts, slots := c.in, []syntax.Node{n.X}, []string{}
	for _, index := range n.Indices {
		if slot, v, ok := syntax.Setting(index); ok && !c.isFree(v) {
			parts, slots = append(parts, v), append(slots, slot.Name)
		}
	}
	return c.variadic(parts, n.Span, func(args []Value) (Value, error) {
		class, ok := args[0].(*value.Class)
		if !ok { // it was not defined when this was read
			return nil, in.locate(fmt.Errorf("%s is not a class", value.Brief(args[0])), n.X.At())
		}
		return value.NewSlotType(class, slots, slices.Clone(args[1:])), nil
	})
}

func (c *compiler) isFree(n syntax.Node) bool {
	name, ok := n.(*syntax.Name)
	return ok && c.local(name.Name) == nil && !c.in.Global(name.Name).defined && !c.inMethod
}

// A typeVariable is a name that a signature binds to a slot of one of the arguments.
type typeVariable struct {
	syntax.Variable
	param int
	slot  *syntax.Name
}

func (d definer) typeVariables(params []syntax.Variable) (variables []typeVariable) {
	for i, param := range params {
		index, ok := param.Type.(*syntax.Index)
		for j := 0; ok && j < len(index.Indices); j++ {
			if slot, v, ok := syntax.Setting(index.Indices[j]); ok && d.isFree(v) && !d.isAround(v.(*syntax.Name).Name) {
				variables = append(variables, typeVariable{syntax.Variable{Span: v.At(), Name: v.(*syntax.Name).Name}, i, slot})
			}
		}
	}
	return variables
}

// dependentSignature gives m the types of parameters that may mention type variables, and returns
// the body with those in scope. To dispatch they are any; the guard then looks at their values.
func (d definer) dependentSignature(m *Method, params []syntax.Variable, variables []typeVariable, body syntax.Node) (syntax.Node, error) {
	let := &syntax.Let{Span: body.At(), Body: body}
	var names []syntax.Variable
	for _, v := range variables {
		read := &syntax.Dot{Span: v.Span, X: &syntax.Name{Span: v.Span, Name: params[v.param].Name}, Slot: v.slot}
		let.Bindings = append(let.Bindings, syntax.Binding{Variables: []syntax.Variable{v.Variable}, Value: lenient{read}})
		names = append(names, v.Variable)
	}
	anything := slices.Repeat([]Value{value.AnyClass}, len(names))
	types := make([]*Method, len(params)) // each gives the type of a parameter, from the variables
	for i, param := range params {
		binds := slices.ContainsFunc(variables, func(v typeVariable) bool { return v.param == i })
		t, err := d.evalType(nil)
		if binds {
			t, err = d.evalType(param.Type)
		} else if param.Type != nil {
			types[i] = &Method{Name: m.Name, params: slices.Repeat([]value.Type{value.AnyClass}, len(names)), body: d.compileBody(names, param.Type)}
			t, err = d.in.typeFrom(types[i], anything, param.Type.At())
		}
		if err != nil {
			return nil, err
		}
		m.params = append(m.params, t)
	}
	m.guard = d.in.guard(variables, types)
	return let, nil
}

func (in *Interp) typeFrom(m *Method, values []Value, at syntax.Span) (value.Type, error) {
	v, err := in.Apply(m, values...)
	if err != nil {
		return nil, err
	}
	return in.asType(v, at)
}

// guard returns the test that arguments belong to the types that their own slots give.
func (in *Interp) guard(variables []typeVariable, types []*Method) func(args []Value) bool {
	return func(args []Value) bool {
		values := make([]Value, len(variables))
		for i, v := range variables {
			if o, ok := args[v.param].(*value.Object); ok {
				values[i] = o.Get(v.slot.Name)
			}
			first := slices.IndexFunc(variables, func(other typeVariable) bool { return other.Name == v.Name })
			if !value.Equal(values[first], values[i]) {
				return false
			}
		}
		for i, m := range types {
			if m == nil {
				continue
			}
			if t, err := in.typeFrom(m, values, syntax.Span{}); err != nil || !value.Admits(t, args[i]) {
				return false
			}
		}
		return true
	}
}

// instantiateByPosition is C(u, v) for a class with parameters.
func (in *Interp) instantiateByPosition(class *value.Class, args []Value) (Value, error) {
	if len(args) != len(class.Params) {
		return nil, fmt.Errorf("%s takes a value for each of its parameters (%s), not %s", class.Name, strings.Join(class.Params, ", "), describe(args))
	}
	slots := make([]*Function, len(args))
	for i, name := range class.Params {
		slots[i] = in.Function(name)
	}
	return in.Instantiate(class, slots, args)
}
