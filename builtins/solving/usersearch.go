package solving

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file lets the solver call the heuristics and the branchings that a program writes as subclasses.

// A userMethod is a function that the solver calls on one of the user's objects.
type userMethod struct {
	in       *eval.Interp
	function *eval.Function
	receiver *value.Object
}

func methodOf(in *eval.Interp, o *value.Object, name string) userMethod {
	return userMethod{in, in.Function(name), o}
}

// call passes up to two arguments after the receiver.
func (m userMethod) call(args ...any) (any, error) {
	all := [3]any{m.receiver}
	return host.CallUser(m.in, m.function, all[:1+copy(all[1:], args)]...)
}

func (m userMethod) callForInt(args ...any) (int, error) {
	v, err := m.call(args...)
	n, ok := v.(int)
	if err == nil && !ok {
		err = m.wrongResult("an integer", v)
	}
	return n, err
}

func (m userMethod) wrongResult(wanted string, got any) error {
	return fmt.Errorf("%s on %s must return %s, not %s", m.function, m.receiver.Class, wanted, value.Brief(got))
}

func (m userMethod) appliesTo(x any, i int) bool { return m.function.Find(m.receiver, x, i) != nil }

// require refuses a function of which the user wrote no method for the receiver.
func (m userMethod) require(parameters string) error {
	if slices.ContainsFunc(m.function.Methods(), func(method *eval.Method) bool { return method.User() && method.TakesAt(0, m.receiver) }) {
		return nil
	}
	return missingMethod(m.receiver.Class, m.function.Name+parameters)
}

// userHeuristic returns the host that stands for an object below VarSelector, ValSelector or ValIterator.
func userHeuristic(in *eval.Interp, o *value.Object) any {
	switch {
	case o.Class.Inherits(varSelectorClass):
		m := methodOf(in, o, "selectVar")
		return &varHeuristic{solver.SelectVarBy(m.selectVar), o.Class.Name, func(*call) (any, error) { return in.Apply(m.function, o) }}
	case o.Class.Inherits(valSelectorClass):
		m := methodOf(in, o, "getBestVal")
		pick := func(x *solver.IntVar) (int, error) { return m.callForInt(host.IntVar{IntVar: x}) }
		return &valueHeuristic{ValueSelector: solver.SelectValueBy(pick), name: o.Class.Name}
	default:
		iterator := userIterator{methodOf(in, o, "getFirstVal"), methodOf(in, o, "getNextVal"), methodOf(in, o, "isOver")}
		return &valueOrder{iterator: iterator, name: o.Class.Name}
	}
}

func (m userMethod) selectVar() (*solver.IntVar, error) {
	v, err := m.call()
	x, ok := v.(host.IntVar)
	if err == nil && !ok && v != nil && value.Truth(v) { // an `if` without `else` gives false for none
		err = m.wrongResult("an IntVar or unknown", v)
	}
	return x.IntVar, err
}

type userIterator struct{ first, next, over userMethod }

func (it userIterator) First(x *solver.IntVar) (int, error) {
	return it.first.callForInt(host.IntVar{IntVar: x})
}

func (it userIterator) Next(x *solver.IntVar, v int) (next int, more bool, err error) {
	if over, err := it.over.call(host.IntVar{IntVar: x}, v); err != nil || value.Truth(over) {
		return 0, false, err
	}
	next, err = it.next.callForInt(host.IntVar{IntVar: x}, v)
	return next, true, err
}

// A userBranching is an object below BinBranching or LargeBranching.
type userBranching struct {
	binary                                        bool
	selectObject, first, down, up, finished, next userMethod
	traceDown, traceUp                            userMethod
	trace                                         *decisionTrace
}

func newUserBranching(in *eval.Interp, o *value.Object, trace *decisionTrace) (*userBranching, error) {
	method := func(name string) userMethod { return methodOf(in, o, name) }
	b := &userBranching{
		selectObject: method("selectBranchingObject"), first: method("getFirstBranch"), down: method("goDownBranch"),
		up: method("goUpBranch"), finished: method("finishedBranching"), next: method("getNextBranch"),
		traceDown: method("traceDownBranch"), traceUp: method("traceUpBranch"), trace: trace,
	}
	noFirst := b.first.require(ofObject)
	b.binary = o.Class.Inherits(binBranchingClass) || !o.Class.Inherits(largeBranchingClass) && noFirst != nil
	err := cmp.Or(b.selectObject.require("(b:%s)"), b.down.require(ofBranch))
	if !b.binary {
		err = cmp.Or(err, noFirst, b.finished.require(ofBranch))
	}
	return b, err
}

func (b *userBranching) choose() (solver.Branch, error) {
	x, err := b.selectObject.call()
	if err != nil || x == nil {
		return nil, err
	}
	if b.binary {
		return &userBranch{b, x, 1}, nil
	}
	i, err := b.first.callForInt(x)
	return &userBranch{b, x, i}, err
}

// A userBranch is branch i of the choice point on the object x.
type userBranch struct {
	*userBranching
	x any
	i int
}

func (b *userBranch) TwoWay() bool { return b.binary }

func (b *userBranch) Down() error {
	if b.trace.showsNext() && b.traceDown.appliesTo(b.x, b.i) {
		b.trace.toldByUser = true
		if _, err := b.traceDown.call(b.x, b.i); err != nil {
			return err
		}
	}
	_, err := b.down.call(b.x, b.i)
	return err
}

func (b *userBranch) Up() (err error) {
	if b.trace.showsNext() && b.traceUp.appliesTo(b.x, b.i) {
		_, err = b.traceUp.call(b.x, b.i)
	}
	if err == nil && b.up.appliesTo(b.x, b.i) {
		_, err = b.up.call(b.x, b.i)
	}
	return err
}

func (b *userBranch) Next() (solver.Branch, error) {
	if b.binary {
		b.i++
		return b, nil
	}
	done, err := b.finished.call(b.x, b.i)
	if err != nil || value.Truth(done) {
		return nil, err
	}
	if err := b.next.require(ofBranch); err != nil {
		return nil, err
	}
	b.i, err = b.next.callForInt(b.x, b.i)
	return b, err
}
