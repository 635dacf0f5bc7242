package eval

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/session/value"
)

// A Function is all the methods and slots that share a name: CLAIRE's property.
type Function struct {
	Name string

	methods    []*Method // the user's first; among those and the builtins, the more specific first
	hostSlots  []*HostSlot
	declared   bool // by `name :: property()`, even without methods
	hasUser    bool
	hasLazy    bool
	noting     bool
	shortcuts  shortcuts
	onIntegers bool // it has a shortcut for two integers

	slotTypes []value.Type // one for each user class that declares a slot of this name
	stored    bool
	relation  *relation    // nil unless the slot has rules or an inverse, or is reified
	lastClass *value.Class // that was asked for this slot
	lastIndex int          // of the slot in that class

	declaration *Definition   // by `name :: property(…)`
	ends        [2]value.Type // its domain and range
	event       *relation     // once a rule watches its calls

	width   int       // the most parameters that a method has
	choices []*choice // the dispatch cache
	site    site      // of calls made from Go
}

// Class makes a Function a value.
func (*Function) Class() *value.Class { return value.PropertyClass }
func (f *Function) String() string    { return f.Name }

// Methods lists the methods, the user's first.
func (f *Function) Methods() []*Method { return f.methods }

func (f *Function) isSlot() bool { return len(f.slotTypes) > 0 }

func (f *Function) exists() bool { return f.declared || len(f.methods) > 0 }

// Function returns the function of that name. It is the same for the whole
// session, and has no methods until some are defined.
func (in *Interp) Function(name string) *Function {
	f := in.functions[name]
	if f == nil {
		f = in.builtinFunction(name)
		in.functions[name] = f
	}
	return f
}

// builtinFunction returns a new function with the library's methods alone.
func (in *Interp) builtinFunction(name string) *Function {
	f := &Function{Name: name}
	f.Expose(false)
	in.addBuiltins(f)
	return f
}

// A Method is one definition of a function, or a lambda.
type Method struct {
	Name string

	function  *Function // nil for a lambda
	signature string
	params    []value.Type
	guard     func(args []Value) bool // a further test, if the types of parameters depend on one another
	variadic  bool
	void      bool
	boolean   bool // the declared result
	user      bool

	native func(*Call) (Value, error) // of a builtin or a slot
	lazy   bool

	body       *body
	captured   []Value // the locals around a lambda, as they were when it was made
	definition *Definition
}

// Class makes a Method a value.
func (m *Method) Class() *value.Class {
	if m.function == nil {
		return value.LambdaClass
	}
	return value.MethodClass
}

// Prose lets a lambda print with its lines.
func (*Method) Prose() {}

func (m *Method) String() string {
	switch {
	case m.function == nil:
		return m.definition.Source
	case len(m.params) == 0:
		return m.Name + " @ void"
	}
	return m.Name + " @ " + m.params[0].String()
}

// Signature returns "name(parameters) : result".
func (m *Method) Signature() string { return m.Name + m.signature }

// User reports whether a program defined the method.
func (m *Method) User() bool { return m.user }

// TakesAt reports whether v may be argument i, counted from 0.
func (m *Method) TakesAt(i int, v Value) bool { return i < len(m.params) && value.Fits(m.params[i], v) }

func (m *Method) takes(n int) bool { return n == len(m.params) || m.variadic && n > len(m.params) }

func (m *Method) all(test func(value.Type, Value) bool, args []Value) bool {
	for i, t := range m.params {
		if !test(t, args[i]) {
			return false
		}
	}
	return m.guard == nil || m.guard(args)
}

// fits reports whether the method applies with the language's liberties.
func (m *Method) fits(args []Value) bool {
	if !m.takes(len(args)) {
		return false
	}
	if m.user || m.body != nil {
		return m.all(value.Admits, args)
	}
	return m.all(value.Fits, args)
}

// narrows reports whether other applies wherever m does.
func (m *Method) narrows(other *Method) bool {
	if m.variadic && other.variadic && m.user && other.user {
		return len(m.params) >= len(other.params) && slices.EqualFunc(m.params[:len(other.params)], other.params, value.Subtype)
	}
	if m.variadic || other.variadic {
		return !m.variadic
	}
	if other.guard != nil && m.guard == nil && slices.EqualFunc(other.params, m.params, value.Subtype) {
		return false
	}
	return slices.EqualFunc(m.params, other.params, value.Subtype)
}

// add puts m before every method that it must win over. A user's method wins
// over any builtin, so that a builtin added later breaks no script.
func (f *Function) add(m *Method) {
	m.function = f
	if m.user {
		same := func(old *Method) bool { return old.user && m.narrows(old) && old.narrows(m) }
		f.methods = slices.DeleteFunc(slices.Clone(f.methods), same)
	}
	f.insert(m)
	f.width = max(f.width, len(m.params))
	f.hasUser = f.hasUser || m.user
	f.hasLazy = f.hasLazy || m.lazy
	if m.user {
		f.yieldTo(m)
	}
	f.forgetChoices()
}

// insert puts a method before the first that it should win over.
func (f *Function) insert(m *Method) {
	i := slices.IndexFunc(f.methods, func(old *Method) bool {
		if old.user != m.user {
			return m.user
		}
		return m.narrows(old) && !old.narrows(m)
	})
	if i < 0 {
		i = len(f.methods)
	}
	f.methods = slices.Insert(f.methods, i, m)
}

// reorder sorts the methods again, once a class has a new parent.
func (f *Function) reorder() {
	methods := f.methods
	f.methods = nil
	for _, m := range methods {
		f.insert(m)
	}
	f.forgetChoices()
}

// A choice is what the classes of some arguments tell about which method applies.
type choice struct {
	arity      int // -1 once the function has changed
	classes    []*value.Class
	candidates []*Method
	certain    *Method // the first candidate, if the classes alone decide
	direct     *Method // the same, if it is the user's and takes the arguments as they are
	builtin    bool    // it is certain that a builtin applies
}

func (f *Function) forgetChoices() {
	for _, c := range f.choices {
		c.arity = -1
	}
	f.choices = nil
}

func (c *choice) matches(args []Value) bool {
	if c.arity != len(args) {
		return false
	}
	for i, class := range c.classes {
		if !value.HasClass(args[i], class) {
			return false
		}
	}
	return true
}

func (m *Method) judge(classes []*value.Class) value.Verdict {
	verdict := value.Always
	if m.guard != nil {
		verdict = value.Maybe
	}
	for i, t := range m.params {
		verdict = min(verdict, value.Judge(classes[i], t))
	}
	return verdict
}

func (f *Function) choiceFor(args []Value) *choice {
	const mostChoices = 64
	for _, c := range f.choices {
		if c.matches(args) {
			return c
		}
	}
	c := &choice{arity: len(args)}
	for _, arg := range args[:min(len(args), f.width)] {
		c.classes = append(c.classes, value.ClassOf(arg))
	}
	for _, m := range f.methods {
		if m.takes(len(args)) && m.judge(c.classes) != value.Never {
			c.candidates = append(c.candidates, m)
		}
	}
	if len(c.candidates) > 0 && c.candidates[0].judge(c.classes) == value.Always {
		c.certain = c.candidates[0]
	}
	if c.certain != nil && c.certain.body != nil && !c.certain.variadic && c.certain.body.first == 0 {
		c.direct = c.certain
	}
	c.builtin = c.certain != nil && !c.certain.user
	if len(f.choices) == mostChoices {
		f.forgetChoices()
	}
	f.choices = append(f.choices, c)
	return c
}

// find returns the method that applies, or nil; exact is false if it applies
// only with liberties. The call site keeps its last choice in *last.
func (f *Function) find(last **choice, args []Value) (m *Method, exact bool) {
	c := *last
	if c == nil || !c.matches(args) {
		c = f.choiceFor(args)
		*last = c
	}
	if c.certain != nil {
		return c.certain, true
	}
	if len(c.candidates) == 1 && c.candidates[0].body != nil && c.candidates[0].fits(args) {
		return c.candidates[0], false // with nothing to choose from, long lists need not be read
	}
	for _, m := range c.candidates {
		if m.all(value.Type.Contains, args) {
			return m, true
		}
	}
	for _, m := range f.methods {
		if m.fits(args) {
			return m, false
		}
	}
	return nil, false
}

// findForTests returns a user's method that applies once each conditional host, such as
// x != y on two variables, stands for its truth; it then changes args to match.
func (f *Function) findForTests(args []Value) *Method {
	for _, m := range f.methods {
		if !m.user || !m.takes(len(args)) {
			continue
		}
		tests := slices.Clone(args)
		for i, t := range m.params {
			if test, ok := args[i].(value.Conditional); ok && t == value.Type(value.BooleanClass) {
				tests[i] = test.Truth()
			}
		}
		if m.fits(tests) {
			copy(args, tests)
			return m
		}
	}
	return nil
}

// Find returns the method that a call with these arguments would run, or nil.
// Only the classes and values of the arguments matter, so stand-ins will do.
func (f *Function) Find(args ...Value) *Method {
	m, _ := f.find(&f.site.last, args)
	return m
}

// FindUser is Find, if the method is one that a program defined.
func (f *Function) FindUser(args ...Value) *Method {
	if !f.hasUser {
		return nil
	}
	if m := f.Find(args...); m != nil && m.user {
		return m
	}
	return nil
}

// restrict returns f @ t: the method whose first parameter is t, or else the one that t inherits. Only if there is
// none does it take a method below t, since that may be the very one that is calling f@t(…) for what it overrides.
func (f *Function) restrict(types []value.Type) *Method {
	above := func(param, t value.Type) bool { return value.Subtype(t, param) }
	equal := func(param, t value.Type) bool { return above(param, t) && value.Subtype(param, t) }
	first := func(user bool, related func(param, t value.Type) bool) *Method {
		for _, m := range f.methods {
			params := m.params[:min(len(m.params), len(types))]
			if len(params) == 0 {
				params = []value.Type{value.VoidClass}
			}
			if m.user == user && slices.EqualFunc(params, types, related) {
				return m
			}
		}
		return nil
	}
	return cmp.Or(first(true, equal), first(true, above), first(false, equal), first(false, above),
		first(true, value.Subtype), first(false, value.Subtype))
}

// Takes reports whether a method value, as a builtin receives it, can be called with n arguments.
func Takes(method Value, n int) bool {
	switch m := method.(type) {
	case *Function:
		return slices.ContainsFunc(m.methods, func(m *Method) bool { return m.takes(n) })
	case *Method:
		return m.takes(n) || m.function != nil && Takes(m.function, n)
	}
	return false
}
