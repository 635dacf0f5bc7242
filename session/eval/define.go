package eval

import (
	"maps"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// definition compiles a definition when it is reached, so that it sees those before it.
func (c *compiler) definition(n syntax.Node) stmt {
	in, around := c.in, c.innermost
	return func() (v Value, err error) {
		outer := in.frame
		defer func() { in.frame = outer }()
		d := definer{newCompiler(in), outer, around}
		switch n := n.(type) {
		case *syntax.MethodDef:
			v, err = d.method(n)
		case *syntax.ClassDef:
			v, err = d.class(n)
		case *syntax.TableDef:
			v, err = d.table(n)
		case *syntax.RuleDef:
			v, err = d.rule(n)
		default:
			v, err = d.variable(n.(*syntax.GlobalDef))
		}
		return v, in.locate(err, n.At())
	}
}

// A definer evaluates the parts of one definition, which may use the locals around it.
type definer struct {
	*compiler
	outer  []Value
	around *local
}

// within compiles and runs code in the scope around the definition.
func within[T any](d definer, compile func() func() (T, error)) (T, error) {
	defer d.scope()()
	names := d.around.names()
	for _, name := range names {
		d.declare(name)
	}
	run := compile()
	d.in.frame = make([]Value, d.slots)
	copy(d.in.frame, d.outer[:len(names)])
	return run()
}

func (d definer) isAround(name string) bool { return slices.Contains(d.around.names(), name) }

func (d definer) eval(n syntax.Node) (Value, error) {
	return within(d, func() func() (Value, error) { return d.statement(n) })
}

func (d definer) evalType(n syntax.Node) (value.Type, error) {
	return within(d, func() func() (value.Type, error) { return d.typeOf(n) })
}

func (d definer) paramTypes(params []syntax.Variable) ([]value.Type, error) {
	types := make([]value.Type, len(params))
	for i, param := range params {
		t, err := d.evalType(param.Type)
		if err != nil {
			return nil, err
		}
		types[i] = t
	}
	return types, nil
}

func (d definer) record(kind DefinitionKind, name string, n syntax.Node) *Definition {
	d.in.Vocabulary.Declare(name)
	return d.in.newDefinition(kind, name, n.At(), d.mentions)
}

func (d definer) method(n *syntax.MethodDef) (_ Value, err error) {
	m, params, code := &Method{Name: n.Name, user: true}, n.Params, n.Body
	if variables := d.typeVariables(params); variables != nil {
		code, err = d.dependentSignature(m, params, variables, code)
	} else {
		m.params, err = d.paramTypes(params)
	}
	if err != nil {
		return nil, err
	}
	if len(params) == 1 && m.params[0] == value.Type(value.VoidClass) { // f(self:void) is f()
		m.params, params = nil, nil
	}
	m.gatherRest()
	m.signature = signatureOf(params, n.Result)
	if n.Result != nil {
		m.void, m.boolean = n.Result.At().Text() == "void", n.Result.At().Text() == "boolean"
	}
	m.body = d.compileBody(params, code)
	m.definition = d.record(MethodDefinition, n.Name, n)
	d.in.Function(n.Name).add(m)
	return m, nil
}

// gatherRest makes a last parameter of type listargs take the remaining arguments.
func (m *Method) gatherRest() {
	if last := len(m.params) - 1; last >= 0 && m.params[last] == value.Type(value.ListArgsClass) {
		m.params, m.variadic = m.params[:last], true
	}
}

func signatureOf(params []syntax.Variable, result syntax.Node) string {
	text := func(t syntax.Node) string {
		if t == nil {
			return "any"
		}
		return t.At().Text()
	}
	list := make([]string, len(params))
	for i, param := range params {
		list[i] = param.Name + ":" + text(param.Type)
	}
	return "(" + strings.Join(list, ", ") + ") : " + text(result)
}

func (c *compiler) lambda(n *syntax.Lambda) stmt {
	in, signature := c.in, signatureOf(n.Params, nil)
	// A lambda needs what it mentions itself, not what the code around it does.
	around := c.mentions
	c.mentions = map[string]bool{}
	defer func() {
		maps.Copy(around, c.mentions)
		c.mentions = around
	}()
	types := make([]func() (value.Type, error), len(n.Params))
	for i, param := range n.Params {
		types[i] = c.typeOf(param.Type)
	}
	body := c.compileBody(n.Params, n.Body)
	definition := in.newDefinition(MethodDefinition, "", n.Span, c.mentions)
	return func() (v Value, err error) {
		m := &Method{Name: "lambda", signature: signature, user: true, body: body, definition: definition}
		m.params, m.captured = make([]value.Type, len(types)), slices.Clone(in.frame[:body.first])
		for i := 0; i < len(types) && err == nil; i++ {
			m.params[i], err = types[i]()
		}
		m.gatherRest()
		return m, err
	}
}

func (d definer) class(n *syntax.ClassDef) (Value, error) {
	t, err := d.evalType(n.Parent)
	if err != nil {
		return nil, err
	}
	parent, ok := t.(*value.Class)
	if parent == value.CollectionClass {
		parent = value.ObjectClass
	}
	if !ok || !parent.Open {
		return nil, closedClass(t)
	}
	// A class declared again, or in full after a forward declaration, stays the same class.
	g, definition := d.in.Global(n.Name), d.record(ClassDefinition, n.Name, n)
	class, ok := g.Value.(*value.Class)
	declared := ok && class.User && class.Name == n.Name
	if declared && class.Parent != parent {
		declared = d.moveClass(class, parent)
	}
	if declared {
		definition.global = g
		g.definitions = append(g.definitions, definition)
	} else {
		class, err = value.NewUserClass(n.Name, parent)
		if err != nil {
			return nil, err
		}
		d.in.defineGlobal(g, class, nil, definition)
	}
	if n.Params != nil {
		class.Params = nil
	}
	for _, param := range n.Params {
		class.Params = append(class.Params, param.Name)
	}
	for _, slot := range n.Slots {
		if err := d.slot(class, slot); err != nil {
			return nil, d.in.locate(err, slot.Span)
		}
	}
	return class, nil
}

// moveClass puts a class that was declared forward below its real parent, if it can. That
// changes which of the methods written since are the most specific.
func (d definer) moveClass(class, parent *value.Class) bool {
	if !class.MoveBelow(parent) {
		return false
	}
	for _, f := range d.in.functions {
		f.reorder()
	}
	return true
}

func (d definer) slot(class *value.Class, n syntax.Variable) (err error) {
	slot := &value.Slot{Name: n.Name, Owner: class}
	slot.Type, err = d.evalType(n.Type)
	if err == nil && n.Default != nil {
		slot.Default, err = d.eval(n.Default)
	}
	if err == nil {
		slot.Default, err = checked(n.Name, slot.Type, slot.Default)
	}
	if err != nil {
		return err
	}
	d.in.Vocabulary.Declare(n.Name)
	class.AddSlot(slot)
	f := d.in.Function(n.Name)
	f.slotTypes = append(f.slotTypes, slot.Type)
	f.add(slotReader(f, class, slot.Type.String()))
	return nil
}

func (d definer) variable(n *syntax.GlobalDef) (Value, error) {
	if call, ok := n.Value.(*syntax.Call); ok && n.Constant && (call.Name == "property" || call.Name == "operation") {
		return d.property(n, call.Args), nil
	}
	var t value.Type
	v, err := d.eval(n.Value)
	if err == nil && n.Type != nil {
		t, err = d.evalType(n.Type)
	}
	if err == nil {
		v, err = checked(n.Name, t, v)
	}
	if err != nil {
		return nil, err
	}
	kind, g := VariableDefinition, d.in.Global(n.Name)
	if n.Constant {
		kind = ConstantDefinition
		nameThing(v, g)
	}
	d.in.defineGlobal(g, v, t, d.record(kind, n.Name, n))
	return v, nil
}

// property declares a function before it has methods. Its domain and range serve only
// rules, so they are any if they cannot be evaluated yet.
func (d definer) property(n *syntax.GlobalDef, settings []syntax.Node) *Function {
	f := d.in.Function(n.Name)
	f.declared, f.ends = true, [2]value.Type{value.AnyClass, value.AnyClass}
	for _, setting := range settings {
		key, v, ok := syntax.Setting(setting)
		if !ok || key.Name != "domain" && key.Name != "range" {
			continue
		}
		if t, err := d.evalType(v); err == nil {
			f.ends[slices.Index([]string{"domain", "range"}, key.Name)] = t
		}
	}
	f.declaration = d.record(MethodDefinition, n.Name, n)
	return f
}

// nameThing names a thing after its constant. A thing that had the name before is replaced.
func nameThing(v Value, g *Global) {
	o, ok := v.(*value.Object)
	if !ok || o.Name != "" || !o.Class.Inherits(value.ThingClass) {
		return
	}
	if old, ok := g.Value.(*value.Object); ok && old.Name == g.Name {
		old.Forget()
	}
	o.Name = g.Name
}

func (d definer) table(n *syntax.TableDef) (Value, error) {
	domains, err := d.paramTypes(n.Params)
	if err != nil {
		return nil, err
	}
	of, err := d.evalType(n.Range)
	if err != nil {
		return nil, err
	}
	initial, varies, err := d.tableDefault(n, domains, of)
	if err != nil {
		return nil, err
	}
	table := value.NewTable(n.Name, domains, of, initial)
	g := d.in.Global(n.Name)
	before := *g
	d.in.defineGlobal(g, table, nil, d.record(TableDefinition, n.Name, n)) // the default may read other cells
	if varies {
		if err := table.Fill(); err != nil {
			*g = before
			return nil, err
		}
	}
	return table, nil
}

// tableDefault returns what gives a cell its first value, and whether that depends on the indexes.
func (d definer) tableDefault(n *syntax.TableDef, domains []value.Type, of value.Type) (initial func([]Value) (Value, error), varies bool, err error) {
	m := &Method{Name: n.Name, params: domains, user: true, signature: signatureOf(n.Params, n.Range)}
	// Compiled without the parameters in scope, the default mentions them as if they were globals.
	probe := newCompiler(d.in)
	probe.statement(n.Default)
	if slices.ContainsFunc(n.Params, func(p syntax.Variable) bool { return probe.mentions[p.Name] }) {
		m.body = d.compileBody(n.Params, n.Default)
		return func(indexes []Value) (Value, error) {
			v, err := d.in.Apply(m, indexes...)
			if err != nil {
				return nil, err
			}
			return checked(n.Name, of, v)
		}, true, nil
	}
	v, err := d.eval(n.Default)
	if err == nil {
		v, err = checked(n.Name, of, v)
	}
	return func([]Value) (Value, error) { return v, nil }, false, err
}
