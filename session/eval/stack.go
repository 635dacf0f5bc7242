package eval

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// This file is what a tracer or a debugger can see of the calls in progress. None of it runs unless one is on.

// An Observer stands around every call of a method. It must call run, unless it stops the program.
type Observer func(m *Method, args []Value, at syntax.Span, run func() (Value, error)) (Value, error)

// Observe sets the observer, or removes it if that is nil.
func (in *Interp) Observe(observer Observer) { in.observer = observer }

// Expose makes every call of f go through dispatch, so that an observer sees it, or lets it take its shortcuts again.
func (f *Function) Expose(exposed bool) {
	f.shortcuts, f.onIntegers = shortcuts{}, false
	if exposed {
		return
	}
	f.shortcuts = shortcutsOf(f.Name)
	f.onIntegers = f.shortcuts[2] != nil
	for _, m := range f.methods {
		if m.user {
			f.yieldTo(m)
		}
	}
}

// Function returns the function that m belongs to, or nil for a lambda or a rule.
func (m *Method) Function() *Function { return m.function }

// Written reports whether m has a body in the language.
func (m *Method) Written() bool { return m.body != nil }

// Idle reports whether no call is in progress.
func (in *Interp) Idle() bool { return in.depth == 0 }

// An Activation is a call of a user's method that is, or was, in progress.
type Activation struct {
	Method *Method
	Args   []Value // the present values of its parameters

	names []string // of the locals that can be seen where it stands, by slot; "" for the others
	frame []Value
}

// A Local is a variable of an Activation.
type Local struct {
	Name  string
	Value Value
}

// Locals lists the parameters and the variables in scope, outermost first.
func (a Activation) Locals() (locals []Local) {
	for slot, name := range a.names {
		if name != "" {
			locals = append(locals, Local{name, a.frame[slot]})
		}
	}
	return locals
}

// Stack returns the calls of the user's methods in progress, innermost first. The innermost stands at the given place.
func (in *Interp) Stack(at syntax.Span) (stack []Activation) {
	for _, call := range slices.Backward(in.calls[:in.depth]) {
		if b := call.method.body; b != nil {
			frame := call.locals[:b.slots]
			stack = append(stack, Activation{call.method, frame[b.first : b.first+b.params], b.namesAt(at), frame})
		}
		at = call.site.at
	}
	return stack
}

// keptStack is a Stack that outlives its calls.
func (in *Interp) keptStack(at syntax.Span) []Activation {
	stack := in.Stack(at)
	for i, a := range stack {
		stack[i].Args, stack[i].frame = slices.Clone(a.Args), slices.Clone(a.frame)
	}
	return stack
}

// namesAt returns, by slot, the names of the locals that can be seen from a place in the body.
func (b *body) namesAt(at syntax.Span) []string {
	names := make([]string, b.slots)
	for _, l := range b.locals {
		inside := l.seen.File == at.File && l.seen.From <= at.From && at.To <= l.seen.To
		if l.name != "" && (inside || l.seen.File == nil) {
			names[l.slot] = l.name
		}
	}
	return names
}

// EvalIn evaluates a form among the locals of a call, which it may assign.
func (in *Interp) EvalIn(a Activation, form syntax.Form) (v Value, err error) {
	err = in.Guard(in.Context(), func() error {
		v, err = in.runLoose(&loose{node: form.Node, names: a.names}, a.frame)
		return err
	})
	return v, in.locate(err, form.Span)
}
