package host

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file connects a program's own constraints to the solver, which calls their methods.

// subclassing is what a problem keeps for them.
type subclassing struct {
	listeners map[*value.Object]*listener
	indices   map[any][]Connection // by variable, in order of their index
	trials    map[IntVar]int       // what x.value := n has set
	hooks     map[any][]hook       // by variable: its own, and those of the builtin constraints that start with it
}

// A Connection is one position of a program's own constraint.
type Connection struct {
	*solver.Propagator
	Position int // from 0
	index    int
}

type listener struct {
	pb         *Problem
	object     *value.Object
	vars       []any
	propagator *solver.Propagator
}

// PropagatorOf returns the propagator of a program's own constraint that was posted or connected, or else nil.
func PropagatorOf(v any) *solver.Propagator {
	if o, own := v.(*value.Object); own {
		if pb := problemOfInstance(o); pb != nil && pb.own.listeners[o] != nil {
			return pb.own.listeners[o].propagator
		}
	}
	return nil
}

// connect returns the propagator of an instance, which is made when its variables are first needed.
func connect(o *value.Object) *solver.Propagator {
	pb, vars := problemOfInstance(o), VariablesOf(o)
	l := &listener{pb: pb, object: o}
	if pb == nil {
		return solver.NewPropagator(solver.Listener{Name: Instance{o}, Notify: l.notify})
	}
	if known := pb.own.listeners[o]; known != nil && slices.Equal(known.vars, vars) {
		return known.propagator
	}
	l.vars = slices.Clone(vars)
	l.propagator = solver.NewPropagator(l.describe())
	if l.propagator.Constraint().Err() == nil {
		if pb.own.listeners == nil {
			pb.own.listeners, pb.own.indices = map[*value.Object]*listener{}, map[any][]Connection{}
		}
		pb.own.listeners[o] = l
		l.fillIndices()
	}
	return l.propagator
}

func (l *listener) describe() solver.Listener {
	d := solver.Listener{Name: Instance{l.object}, Vars: Map(l.vars, solverVariable), Notify: l.notify}
	priority, err := l.call(l.function("getPriority"))
	d.Priority, _ = priority.(int)
	if err != nil { // it surfaces at the first propagation
		d.Notify = func(solver.Notice) error { return err }
	}
	if test := OwnMethod(l.pb.in, l.object, "testIfSatisfied", "testIfTrue"); test != nil {
		d.Test = func() (bool, error) {
			v, err := l.call(test)
			return value.Truth(v), err
		}
	}
	if ask := OwnMethod(l.pb.in, l.object, "askIfEntailed", "askIfTrue"); ask != nil {
		d.Judge = func() (solver.State, error) { return l.judge(ask) }
	}
	if opposite := OwnMethod(l.pb.in, l.object, "opposite"); opposite != nil {
		d.Opposite = func() (solver.Constraint, error) { return l.opposite(opposite) }
	}
	return d
}

// Methods returns the program's methods that the solver may call on the constraint.
func (k Instance) Methods(in *eval.Interp) (methods []any) {
	others := []string{
		"awake", "propagate", "awakeOnRem", "awakeOnVar", "getPriority", "testIfSatisfied", "testIfTrue", "askIfEntailed", "askIfTrue", "opposite",
	}
	for _, name := range slices.Concat(others, intMethods[solver.FixedNotice:], setMethods[solver.FixedNotice:]) {
		for _, m := range in.FunctionFor(k.Object, name).Methods() {
			if m.User() && m.TakesAt(0, k.Object) {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

func solverVariable(v any) fmt.Stringer {
	switch v := v.(type) {
	case IntVar:
		return v.IntVar
	case SetVar:
		return v.SetVar
	}
	return nil
}

// OwnMethod returns the first of some functions that the program has defined for a value alone, or nil.
func OwnMethod(in *eval.Interp, v any, names ...string) *eval.Function {
	for _, name := range names {
		if f := in.FunctionFor(v, name); Defines(f, v) {
			return f
		}
	}
	return nil
}

// Defines reports whether a call would run a method of the program's.
func Defines(f *eval.Function, args ...any) bool {
	m := f.Find(args...)
	return m != nil && m.User()
}

// fillIndices gives the constraint its rank among those of each variable.
func (l *listener) fillIndices() {
	indices := make([]any, len(l.vars))
	for position, v := range l.vars {
		known, index := l.pb.own.indices[v], 1
		if x, ok := v.(IntVar); ok {
			index += x.Degree()
		}
		if len(known) > 0 {
			index = max(index, known[len(known)-1].index+1)
		}
		l.pb.own.indices[v], indices[position] = append(known, Connection{l.propagator, position, index}), index
	}
	set := func(slot string, v any) {
		if i := l.object.Class.SlotIndex(slot); i >= 0 {
			l.object.SetField(i, v)
		}
	}
	for i, index := range indices[:min(len(indices), len(indexSlots))] {
		set(indexSlots[i], index)
	}
	if LargeIntClass.Contains(l.object) {
		set("indices", value.NewList(indices))
		set("nbVars", len(indices))
	}
}

// ConnectionAt returns the program's own constraint that has an index among those of a variable, if there is one.
func ConnectionAt(x Variable, index int) (Connection, bool) {
	known := ProblemOf(x).own.indices[x]
	i, found := slices.BinarySearchFunc(known, index, func(c Connection, index int) int { return c.index - index })
	if !found {
		return Connection{}, false
	}
	return known[i], true
}

func (l *listener) function(name string) *eval.Function { return l.pb.in.FunctionFor(l.object, name) }

// call runs a method on the constraint, with the worlds of its problem.
func (l *listener) call(f *eval.Function, args ...any) (any, error) {
	defer l.pb.takeTurn().end()
	all := [3]any{l.object}
	return CallUser(l.pb.in, f, all[:1+copy(all[1:], args)]...)
}

var (
	intMethods = [...]string{solver.FixedNotice: "awakeOnInst", solver.MinNotice: "awakeOnInf", solver.MaxNotice: "awakeOnSup"}
	setMethods = [...]string{solver.FixedNotice: "awakeOnInstSet", solver.MinNotice: "awakeOnKer", solver.MaxNotice: "awakeOnEnv"}
)

func (l *listener) notify(n solver.Notice) (err error) {
	switch {
	case n.Kind == solver.AwakeNotice:
		_, err = l.call(l.function("awake"))
	case n.Kind == solver.PropagateNotice:
		_, err = l.call(l.function("propagate"))
	case n.Kind == solver.RemovedNotice:
		err = l.tellRemovals(n.Position+1, n.Removed)
	case SetVarClass.Contains(l.vars[n.Position]):
		_, err = l.call(l.function(setMethods[n.Kind]), n.Position+1)
	default:
		_, err = l.call(l.function(intMethods[n.Kind]), n.Position+1)
	}
	return err
}

// mostRemovalsTold is how many removals CHOCO 1.324 tells one by one, before awakeOnVar takes their place.
const mostRemovalsTold = 3

func (l *listener) tellRemovals(i int, removed []solver.Range) error {
	each, all, count := l.function("awakeOnRem"), l.function("awakeOnVar"), 0
	for _, r := range removed {
		count += r.Hi - r.Lo + 1
	}
	// A class that listens only to single removals must not lose any.
	if count > mostRemovalsTold && (Defines(all, l.object, i) || !Defines(each, l.object, i, removed[0].Lo)) {
		_, err := l.call(all, i)
		return err
	}
	for _, r := range removed {
		for n := r.Lo; n <= r.Hi; n++ {
			if _, err := l.call(each, i, n); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *listener) judge(ask *eval.Function) (solver.State, error) {
	switch v, err := l.call(ask); {
	case err != nil || v == nil:
		return solver.Open, err
	case value.Truth(v):
		return solver.Entailed, nil
	default:
		return solver.Violated, nil
	}
}

func (l *listener) opposite(f *eval.Function) (solver.Constraint, error) {
	v, err := l.call(f)
	if err == nil && !ConstraintClass.Contains(v) {
		err = fmt.Errorf("opposite on %s must return a constraint, not %s", l.object.Class, value.Brief(v))
	}
	if err != nil {
		return solver.Constraint{}, err
	}
	return ConstraintOf(v).Use(), nil
}
