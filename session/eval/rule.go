package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// RuleClass is the class of what `name() :: rule(…)` gives.
var RuleClass = value.NewClass("rule", value.ObjectClass)

// A rule runs an action when an event happens.
type rule struct {
	kind   syntax.EventKind
	on     *relation
	method *Method // of the event's variables: it makes the tests, and then acts
}

func (*rule) Class() *value.Class { return RuleClass }
func (r *rule) String() string    { return r.method.Name }

func (r *relation) watchesAdding() bool {
	return slices.ContainsFunc(r.rules, func(each *rule) bool { return each.kind == syntax.Added })
}

// fire runs the rules of one kind in turn. Each is skipped unless the event still stands when its turn comes.
func (in *Interp) fire(r *relation, kind syntax.EventKind, stands func() bool, args ...Value) error {
	for _, each := range r.rules {
		args := args[:min(len(args), len(each.method.params))]
		if each.kind != kind || !stands() || !each.method.fits(args) {
			continue
		}
		if _, err := in.Apply(each.method, args...); err != nil {
			return err
		}
	}
	return nil
}

func (in *Interp) fireWritten(r *relation, x, now, old Value) error {
	return in.fire(r, syntax.Written, func() bool {
		h, err := in.holder(r, x)
		return err == nil && value.Equal(h.value, now)
	}, x, now, old)
}

func (in *Interp) fireAdded(r *relation, x, y Value) error {
	return in.fire(r, syntax.Added, func() bool {
		h, err := in.holder(r, x)
		return err == nil && relates(h.value, y)
	}, x, y)
}

func (d definer) rule(n *syntax.RuleDef) (Value, error) {
	on, err := d.watched(n.Event)
	if err != nil {
		return nil, d.in.locate(err, n.Event.On.Span)
	}
	variables := slices.Clone(n.Event.Variables)
	for _, param := range n.Params {
		if i := slices.IndexFunc(variables, func(v syntax.Variable) bool { return v.Name == param.Name }); i >= 0 {
			variables[i].Type = param.Type
		}
	}
	m := &Method{Name: n.Name, user: true, void: true, signature: signatureOf(variables, nil)}
	m.params, err = d.paramTypes(variables)
	if err != nil {
		return nil, err
	}
	action := n.Action
	if n.Tests != nil {
		action = &syntax.If{Span: n.Span, Test: &syntax.Logic{Span: n.Span, And: true, Operands: n.Tests}, Then: action}
	}
	m.body = d.compileBody(variables, action)
	m.definition = d.record(RuleDefinition, n.Name, n)
	defined := &rule{kind: n.Event.Kind, on: on, method: m}
	d.in.addRule(defined)
	return defined, nil
}

// addRule puts a rule last, or in the place of the one that had its name.
func (in *Interp) addRule(r *rule) {
	old := in.rules[r.method.Name]
	in.rules[r.method.Name] = r
	rules := slices.Clone(r.on.rules)
	if i := slices.Index(rules, old); i >= 0 {
		rules[i] = r
	} else {
		rules = append(rules, r)
	}
	r.on.rules = rules
	if old != nil && old.on != r.on {
		old.on.rules = slices.DeleteFunc(slices.Clone(old.on.rules), func(each *rule) bool { return each == old })
	}
}

// watched returns the relation that an event happens on.
func (d definer) watched(e syntax.Event) (*relation, error) {
	name := e.On.Name
	if e.Kind == syntax.Called {
		return d.in.eventProperty(d.function(name))
	}
	var target Value = d.function(name)
	types := d.function(name).slotTypes
	if e.Table {
		table, ok := d.global(name).Value.(*value.Table)
		if !ok || len(table.Domains) != 1 {
			return nil, fmt.Errorf("%s is not a table with one index", name)
		}
		target, types = table, []value.Type{table.Range}
	}
	single := func(t value.Type) bool { return value.EmptyOf(t) == nil }
	multiple := func(t value.Type) bool { return !single(t) || admitsMember(t, nil) }
	switch {
	case len(types) == 0:
		return nil, fmt.Errorf("%s is not a slot of a class of yours%s", name, Suggest(name, d.in.SlotNames()))
	case e.Kind == syntax.Written && !slices.ContainsFunc(types, single):
		return nil, fmt.Errorf("%s holds a set or a list, so its event is `:add`, not `:=`", name)
	case e.Kind == syntax.Added && !slices.ContainsFunc(types, multiple):
		return nil, fmt.Errorf("%s holds one value, so its event is `:=`, not `:add`", name)
	}
	return d.in.relationOf(target), nil
}

// eventProperty returns the relation of a property that stores nothing. The first time, it gives the property its method.
func (in *Interp) eventProperty(f *Function) (*relation, error) {
	switch {
	case f.event != nil:
		return f.event, nil
	case !f.declared:
		return nil, fmt.Errorf("%s is not a property; declare it first, as in %[1]s :: property(domain = any, range = any)", f.Name)
	}
	f.event = &relation{slot: f}
	f.add(&Method{
		Name: f.Name, user: true, void: true, params: f.ends[:], definition: f.declaration,
		signature: fmt.Sprintf("(x:%s, y:%s) : void", f.ends[0], f.ends[1]),
		native: func(c *Call) (Value, error) {
			return nil, c.fire(f.event, syntax.Called, func() bool { return true }, c.Args[0], c.Args[1])
		},
	})
	return f.event, nil
}
