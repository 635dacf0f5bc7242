package solver

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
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
		Post: func(b model.Builder, ids []engine.Var) { b.Post(&filterPropagator{f, ids}) },
	})
}

type userFilter struct {
	vars   []*IntVar
	filter func() error
}

// filterPropagator is a filter on one engine.
type filterPropagator struct {
	*userFilter
	ids []engine.Var
}

func (f *filterPropagator) Subscribe(s *engine.Subscriber) {
	s.OnEach(f.ids, engine.Changed)
	s.Cost(engine.Cubic)
}

func (f *filterPropagator) Propagate(e *engine.Engine) bool {
	var err error
	if len(f.vars) == 0 || f.vars[0].problem.program.Engine == e {
		err = f.filter()
	} else {
		err = f.filterElsewhere(e)
	}
	switch {
	case err == nil:
		return true
	case errors.Is(err, ErrContradiction):
		return e.Fail(engine.Default)
	default:
		return e.Abort(err)
	}
}

// filterElsewhere filters the domains of an engine that is not the problem's own.
func (f *filterPropagator) filterElsewhere(e *engine.Engine) error {
	domains := make([][]engine.Range, len(f.ids))
	for i, id := range f.ids {
		domains[i] = e.Ranges(id)
	}
	if err := f.runOn(domains); err != nil {
		return err
	}
	for i, id := range f.ids {
		if !restrict(e, id, domains[i]) {
			return ErrContradiction
		}
	}
	return nil
}

// test is the constraint's meaning: whether the filter accepts fixed values.
func (f *userFilter) test(values []int) (bool, error) {
	domains := make([][]engine.Range, len(values))
	for i, v := range values {
		domains[i] = []engine.Range{{Lo: v, Hi: v}}
	}
	err := f.runOn(domains)
	if errors.Is(err, ErrContradiction) {
		return false, nil
	}
	return err == nil, err
}

// runOn filters the given domains, and replaces each by what is left of it. The filter
// reads the variables of its problem, so the problem is lent a blank program meanwhile.
func (f *userFilter) runOn(domains [][]engine.Range) error {
	if len(f.vars) == 0 {
		return f.filter()
	}
	p := f.vars[0].problem
	own := p.program
	if p.blank == nil {
		p.blank = compile.New()
	}
	p.blank.Extend(own.Vars, nil)
	p.program = p.blank
	e := p.program.Engine
	e.Push()
	defer func() { e.Pop(); p.program = own }()
	defer e.ActAs(e.ActAs(0)) // as a propagator, so that its changes are not the user's edits
	for i, x := range f.vars {
		if !restrict(e, x.id(), domains[i]) {
			return ErrContradiction
		}
	}
	err := f.filter()
	for i, x := range f.vars {
		domains[i] = e.Ranges(x.id())
	}
	return err
}

// restrict removes the values of x that are outside some sorted ranges.
func restrict(e *engine.Engine, x engine.Var, ranges []engine.Range) bool {
	next := -engine.Limit
	for _, r := range ranges {
		if !e.RemoveRange(x, next, r.Lo-1, engine.Default) {
			return false
		}
		next = r.Hi + 1
	}
	return e.SetMax(x, next-1, engine.Default)
}
