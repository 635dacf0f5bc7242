package solver

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Filter returns a constraint with the caller's own propagation. filter runs once, then
// whenever one of the variables has changed. It reads and narrows those variables only,
// and returns an error that wraps [ErrContradiction] if they have no solution. When all
// are fixed it must do so unless the constraint holds. Any other error ends the propagation.
// Set variables, if it has any, come last.
func Filter(name string, vars []*IntVar, filter func() error, sets ...*SetVar) Constraint {
	var o operands
	vars = slices.Clone(vars)
	for _, s := range sets {
		if o.set(s); s != nil {
			vars = append(vars, s.members...)
		}
	}
	terms := termList(&o, vars)
	if filter == nil {
		o.fail(errMissing)
	}
	f := &userFilter{vars: vars, filter: filter}
	return o.newConstraint(&model.Global{
		Written: model.Call(name, model.Terms(terms)), Terms: terms, UserTest: f.test,
		Post: func(b model.Builder, _ []engine.Var) { b.Post(f) },
	})
}

type userFilter struct {
	vars   []*IntVar
	filter func() error
}

func (f *userFilter) Subscribe(s *engine.Subscriber) {
	for _, x := range f.vars {
		s.On(x.id, engine.Changed)
	}
	s.Cost(engine.Cubic)
}

func (f *userFilter) Propagate(e *engine.Engine) bool {
	switch err := f.filter(); {
	case err == nil:
		return true
	case errors.Is(err, ErrContradiction):
		return e.Fail(engine.Default)
	default:
		return e.Abort(err)
	}
}

// test is the constraint's meaning: whether the filter accepts fixed values, tried in a world of their own.
func (f *userFilter) test(values []int) (bool, error) {
	if len(f.vars) > 0 {
		p := f.vars[0].problem
		e, start := p.program.Engine, p.operationStart
		e.Push()
		defer func() { e.Pop(); p.operationStart = start }()
		for i, x := range f.vars {
			if !e.Fix(x.id, values[i], engine.Default) {
				return false, nil
			}
		}
	}
	err := f.filter()
	if errors.Is(err, ErrContradiction) {
		return false, nil
	}
	return err == nil, err
}
