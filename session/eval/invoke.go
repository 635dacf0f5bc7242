package eval

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A site is a place where a function is called.
type site struct {
	function *Function
	last     *choice
	at       syntax.Span // the whole call
	nameAt   syntax.Span // where errors point
	args     []syntax.Node
	thunks   []stmt  // the arguments, for a lazy builtin
	global   *Global // of the function's name, which may hold a class or a lambda
	local    *local  // likewise; may be nil
	notes    []notedPart
	warned   bool
}

// isPlain reports whether no variable has the function's name.
func (s *site) isPlain() bool { return s.local == nil && (s.global == nil || !s.global.user) }

// A body is the compiled code of a method or a lambda.
type body struct {
	run      stmt
	first    int // the slot of the first parameter
	params   int
	locals   []*local
	slots    int
	weight   int
	captures bool // it uses locals from around it
}

// The Go stack is estimated in units of about 128 bytes. At the default limit on calls,
// weightPerCall keeps it under the 512 MB that it can grow to.
const (
	statementWeight = 2
	programWeight   = 12
	nativeWeight    = 16
	bytesPerWeight  = 3 * 128 // a stack that grows is copied to one twice its size
	weightPerCall   = 70
)

// direct returns the choice that the site made last, if it is of a user's method that can be entered as it is.
func (in *Interp) direct(s *site) *choice {
	if last := s.last; last != nil && last.direct != nil && s.local == nil && in.observer == nil {
		return last
	}
	return nil
}

// call1, call2 and call3 are call for arguments that are not on the argument stack.
func (in *Interp) call1(s *site, a Value) (Value, error) {
	if last := in.direct(s); last != nil && last.arity == 1 && value.HasClass(a, last.classes[0]) {
		frame := in.nextFrame(last.direct)
		frame[0] = a
		return in.enter(s, last.direct, frame)
	}
	return in.pushAndDispatch(s, a)
}

func (in *Interp) call2(s *site, a, b Value) (Value, error) {
	if last := in.direct(s); last != nil && last.arity == 2 && value.HasClass(a, last.classes[0]) && value.HasClass(b, last.classes[1]) {
		frame := in.nextFrame(last.direct)
		frame[0], frame[1] = a, b
		return in.enter(s, last.direct, frame)
	}
	return in.pushAndDispatch(s, a, b)
}

func (in *Interp) call3(s *site, a, b, c Value) (Value, error) {
	last := in.direct(s)
	if last != nil && last.arity == 3 && value.HasClass(a, last.classes[0]) && value.HasClass(b, last.classes[1]) && value.HasClass(c, last.classes[2]) {
		frame := in.nextFrame(last.direct)
		frame[0], frame[1], frame[2] = a, b, c
		return in.enter(s, last.direct, frame)
	}
	return in.pushAndDispatch(s, a, b, c)
}

func (in *Interp) pushAndDispatch(s *site, args ...Value) (Value, error) {
	base := len(in.args)
	in.args = append(in.args, args...)
	v, err := in.dispatch(s, in.args[base:])
	in.args = in.args[:base]
	return v, err
}

// call runs the method that applies to args, which it may convert in place.
func (in *Interp) call(s *site, args []Value) (Value, error) {
	if last := in.direct(s); last != nil && last.matches(args) {
		return in.enter(s, last.direct, in.frameWith(last.direct, args))
	}
	return in.dispatch(s, args)
}

func (in *Interp) dispatch(s *site, args []Value) (Value, error) {
	if s.local != nil && callable(in.frame[s.local.slot]) {
		return in.apply(s, in.frame[s.local.slot], args)
	}
	m, exact := s.function.find(&s.last, args)
	if m == nil || !m.user && s.global != nil && s.global.user {
		if v, ok, err := in.callGlobal(s, args); ok {
			return v, in.locate(err, s.nameAt)
		}
	}
	if m == nil {
		m = s.function.findForTests(args)
	}
	if m == nil {
		return nil, in.locate(in.noMethod(s, s.function, args), s.nameAt)
	}
	if !exact {
		if err := in.convert(m, args); err != nil {
			return nil, in.locate(err, s.nameAt)
		}
	}
	return in.invoke(s, m, args)
}

func callable(v Value) bool {
	switch v.(type) {
	case *Function, *Method:
		return true
	}
	return false
}

// callGlobal handles f(…) where the global f holds a method or a class.
func (in *Interp) callGlobal(s *site, args []Value) (v Value, ok bool, err error) {
	if s.global == nil {
		return nil, false, nil
	}
	switch class, _ := s.global.Value.(*value.Class); {
	case class != nil && class.Open && len(args) == 0:
		v, err = in.Instantiate(class, nil, nil)
	case class != nil && class.Params != nil:
		v, err = in.instantiateByPosition(class, args)
	case callable(s.global.Value):
		v, err = in.apply(s, s.global.Value, args)
	default:
		return nil, false, nil
	}
	return v, true, err
}

// convert makes fitting arguments exact. A user's method keeps the very collection that it was given.
func (in *Interp) convert(m *Method, args []Value) (err error) {
	for i, t := range m.params {
		if err == nil && (!m.user && m.body == nil || t == value.Type(value.FloatClass)) {
			args[i], err = value.Convert(t, args[i], in.NewSet)
		}
	}
	return err
}

// apply calls a method value.
func (in *Interp) apply(s *site, callee Value, args []Value) (Value, error) {
	f, _ := callee.(*Function)
	m, _ := callee.(*Method)
	exact := false
	switch {
	case m != nil && m.fits(args):
	case m != nil && m.function == nil:
		return nil, in.locate(fmt.Errorf("%s does not apply to %s", m.Signature(), describe(args)), s.nameAt)
	case m != nil:
		return in.apply(s, m.function, args)
	case f != nil:
		m, exact = f.find(&f.site.last, args)
		if m == nil {
			return nil, in.locate(in.noMethod(&site{}, f, args), s.nameAt)
		}
	default:
		return nil, in.locate(fmt.Errorf("%s is not a method", value.Brief(callee)), s.nameAt)
	}
	if !exact {
		if err := in.convert(m, args); err != nil {
			return nil, in.locate(err, s.nameAt)
		}
	}
	return in.invoke(s, m, args)
}

// Apply calls a method value (a *Function, a *Method or a lambda) from Go. It
// does not allocate. Return its error unchanged, or wrapped with %w.
func (in *Interp) Apply(callee Value, args ...Value) (v Value, err error) {
	saved, base := in.registers, len(in.args)
	defer func() {
		if r := recover(); r != nil {
			in.registers, err = saved, panicError(r)
		}
		in.args = in.args[:base]
	}()
	in.args = append(in.args, args...)
	c := in.activation()
	c.fromGo.at, c.fromGo.nameAt = syntax.Span{}, syntax.Span{}
	if in.depth > 0 {
		caller := in.calls[in.depth-1].site
		c.fromGo.at, c.fromGo.nameAt = caller.at, caller.nameAt
	}
	return in.apply(&c.fromGo, callee, in.args[base:])
}

// activation returns the record for the next call.
func (in *Interp) activation() *Call {
	if in.depth == len(in.calls) {
		in.calls = append(in.calls, &Call{Interp: in})
	}
	return in.calls[in.depth]
}

// invoke runs a method that is known to apply.
func (in *Interp) invoke(s *site, m *Method, args []Value) (Value, error) {
	if in.observer != nil {
		place := *s // the observer may call the language, which reuses the site of a call from Go
		v, err := in.observer(m, args, s.at, func() (Value, error) { return in.perform(&place, m, args) })
		return v, in.locate(err, place.nameAt)
	}
	return in.perform(s, m, args)
}

func (in *Interp) perform(s *site, m *Method, args []Value) (Value, error) {
	switch {
	case m.body == nil:
		return in.enterNative(s, m, args)
	case m.variadic: // the last parameter gets the rest
		fixed := len(m.params)
		args = append(args[:fixed:fixed], value.ListOf(args[fixed:]))
	}
	return in.enter(s, m, in.frameWith(m, args))
}

// nextFrame returns the frame for a call of m that is about to start.
func (in *Interp) nextFrame(m *Method) []Value {
	c := in.activation()
	if cap(c.locals) < m.body.slots {
		c.locals = make([]Value, m.body.slots)
	}
	return c.locals[:m.body.slots]
}

func (in *Interp) frameWith(m *Method, args []Value) []Value {
	frame := in.nextFrame(m)
	if m.captured != nil {
		copy(frame, m.captured)
	}
	for i, arg := range args { // there are too few for copy to pay
		frame[m.body.first+i] = arg
	}
	return frame
}

// mustCheck counts a step, and reports whether the next call has to be checked first.
func (in *Interp) mustCheck() bool {
	in.watch.steps--
	return in.watch.steps <= 0 || in.depth >= in.Options.Limits.Calls || in.weight > in.heaviest || limit.NeedsDescend(in.depth)
}

func (in *Interp) check(s *site) error {
	limit.Descend(in.depth)
	if in.depth >= in.Options.Limits.Calls || in.weight > in.heaviest {
		return in.locate(&limit.Error{What: "recursion depth", Max: in.depth, Unit: "calls"}, s.nameAt)
	}
	return in.locate(in.Poll(), s.nameAt)
}

// enter runs the body of a user's method, in the next frame.
func (in *Interp) enter(s *site, m *Method, frame []Value) (Value, error) {
	if in.mustCheck() {
		if err := in.check(s); err != nil {
			return nil, err
		}
	}
	c := in.calls[in.depth]
	c.method, c.site = m, s
	outer, depth, weight := in.frame, in.depth, in.weight
	in.frame, in.depth, in.weight = frame, depth+1, weight+m.body.weight
	v, err := m.body.run()
	in.frame, in.depth, in.weight = outer, depth, weight
	if err != nil || m.void || m.boolean {
		v, err = in.loopResult(v, err)
		return in.result(s, m, v, err)
	}
	return v, nil
}

func (in *Interp) enterNative(s *site, m *Method, args []Value) (Value, error) {
	if in.mustCheck() {
		if err := in.check(s); err != nil {
			return nil, err
		}
	}
	saved, c := in.registers, in.activation()
	c.method, c.site, c.Args = m, s, args
	in.depth++
	v, err := c.runNative()
	in.registers = saved
	return in.result(s, m, v, err)
}

// result is what a call gives once its method has ended.
func (in *Interp) result(s *site, m *Method, v Value, err error) (Value, error) {
	switch {
	case err != nil:
		return nil, in.locate(err, s.nameAt)
	case m.void:
		return value.Nil, nil
	case m.boolean:
		if test, ok := v.(value.Conditional); ok {
			return test.Truth(), nil
		}
	}
	return v, nil
}

func (c *Call) runNative() (v Value, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = panicError(r)
		}
	}()
	c.weight += nativeWeight
	v, err = c.method.native(c)
	if err != nil {
		return nil, err
	}
	c.watch.charge(c.Args, v)
	return v, nil
}

// left reports whether err is a break or a return, which is never wrapped.
func left(err error) bool { return err == errLeave } //nolint:errorlint // see above

// callLazily calls a function that has a lazy builtin. As long as another method
// might apply, the arguments are evaluated after all, to choose between them.
func (in *Interp) callLazily(s *site) (Value, error) {
	var args []Value
	for {
		if lazy := s.onlyLazy(args); lazy != nil {
			return in.invoke(s, lazy, args)
		}
		if len(args) == len(s.thunks) {
			return in.call(s, args)
		}
		v, err := s.thunks[len(args)]()
		if err != nil {
			return nil, err
		}
		args = append(args, v)
	}
}

// onlyLazy returns the lazy builtin if nothing else can take a call that starts with these arguments.
func (s *site) onlyLazy(first []Value) (lazy *Method) {
	if s.local != nil || s.global.user || len(first) > 0 && len(first) == len(s.thunks) {
		return nil
	}
	for _, m := range s.function.methods {
		known := min(len(first), len(m.params))
		switch {
		case !m.takes(len(s.thunks)) || !slices.EqualFunc(m.params[:known], first[:known], value.Admits):
		case !m.lazy:
			return nil
		case lazy == nil:
			lazy = m
		}
	}
	return lazy
}
