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
}

// A body is the compiled code of a method or a lambda.
type body struct {
	run      stmt
	first    int // the slot of the first parameter
	slots    int
	weight   int
	captures bool // it uses locals from around it
}

// The Go stack is estimated in units of about 128 bytes. At the default limit on calls,
// weightPerCall keeps it well under the 512 MB that it can grow to.
const (
	statementWeight = 2
	programWeight   = 12
	nativeWeight    = 16
	weightPerCall   = 63
)

// call dispatches on args, which it may convert in place.
func (in *Interp) call(s *site, args []Value) (Value, error) {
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
		if m = s.function.findForTests(args); m == nil {
			return nil, in.locate(in.noMethod(s, s.function, args), s.nameAt)
		}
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
	if class, isClass := s.global.Value.(*value.Class); isClass && class.Open && len(args) == 0 {
		v, err = in.Instantiate(class, nil, nil)
		return v, true, err
	}
	if callable(s.global.Value) {
		v, err = in.apply(s, s.global.Value, args)
		return v, true, err
	}
	return nil, false, nil
}

// convert makes fitting arguments exact. A user's method keeps the very collection that it was given.
func (in *Interp) convert(m *Method, args []Value) (err error) {
	for i, t := range m.params {
		if m.body == nil || t == value.Type(value.FloatClass) {
			if args[i], err = value.Convert(t, args[i], in.NewSet); err != nil {
				return err
			}
		}
	}
	return nil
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
		if m, exact = f.find(&f.site.last, args); m == nil {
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
func (in *Interp) invoke(s *site, m *Method, args []Value) (v Value, err error) {
	if in.depth >= in.Options.Limits.Calls || in.weight > in.heaviest {
		err = &limit.Error{What: "recursion depth", Max: in.depth, Unit: "calls"}
	} else {
		err = in.Poll()
	}
	if err != nil {
		return nil, in.locate(err, s.nameAt)
	}
	saved := in.registers
	c := in.activation()
	c.method, c.site, c.Args = m, s, args
	in.depth++
	if m.body != nil {
		v, err = c.runBody()
	} else {
		v, err = c.runNative()
	}
	in.registers = saved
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

func (c *Call) runBody() (Value, error) {
	b := c.method.body
	if cap(c.locals) < b.slots {
		c.locals = make([]Value, b.slots)
	}
	frame := c.locals[:b.slots]
	copy(frame, c.method.captured)
	copy(frame[b.first:], c.Args)
	c.frame = frame
	c.weight += b.weight
	v, err := b.run()
	if left(err) {
		return c.left, nil
	}
	return v, err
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
