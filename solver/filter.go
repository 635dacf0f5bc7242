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
		o.set(s)
		if s != nil {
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
		Post: func(b model.Builder, ids []engine.Var) { b.Post(&filterPropagator{f, compile.Of(b), ids}) },
	})
}

type userFilter struct {
	vars   []*IntVar
	filter func() error
}

// filterPropagator is a filter on one engine.
type filterPropagator struct {
	*userFilter
	program *compile.Program
	ids     []engine.Var
}

func (f *filterPropagator) Subscribe(s *engine.Subscriber) {
	s.OnEach(f.ids, engine.Changed)
	s.Cost(engine.Cubic)
}

func (f *filterPropagator) Propagate(e *engine.Engine) bool {
	if len(f.vars) == 0 {
		return verdictOfFilter(e, f.filter())
	}
	return verdictOfFilter(e, f.vars[0].problem.lend(f.program, f.filter))
}

// verdictOfFilter turns what the user's code returned into what a propagator does.
func verdictOfFilter(e *engine.Engine, err error) bool {
	switch {
	case err == nil:
		return true
	case errors.Is(err, ErrContradiction):
		return e.Fail(engine.Default)
	default:
		return e.Abort(err)
	}
}

// test is the constraint's meaning: whether the filter accepts fixed values. They are
// tried on a blank program, since the problem's own may have lost them.
func (f *userFilter) test(values []int) (bool, error) {
	err := f.runOn(values)
	if errors.Is(err, ErrContradiction) {
		return false, nil
	}
	return err == nil, err
}

func (f *userFilter) runOn(values []int) error {
	if len(f.vars) == 0 {
		return f.filter()
	}
	p := f.vars[0].problem
	blank := p.blank
	if blank == nil {
		blank = compile.New()
	}
	p.blank = nil // a test within this one needs another
	defer func() { p.blank = blank }()
	for _, x := range p.handles[len(blank.Vars):] {
		_ = blank.Declare(x.decl) // any error was reported the first time
	}
	e := blank.Engine
	e.Push()
	defer e.Pop()
	defer e.ActAs(e.ActAs(0)) // as a propagator, so that its changes are not the user's edits
	for i, x := range f.vars {
		if !e.Fix(blank.Var(x.decl), values[i], engine.Default) {
			return ErrContradiction
		}
	}
	return p.lend(blank, f.filter)
}

// lend runs the user's code on some program of the problem's model, which need not be its own:
// meanwhile its variables read and narrow that one. The code may open worlds, which end with it.
func (p *Problem) lend(program *compile.Program, run func() error) error {
	own, floor := p.program, p.floor
	p.program, p.floor = program, program.Engine.Level()
	defer func() {
		program.Engine.PopTo(p.floor)
		p.program, p.floor = own, floor
	}()
	return run()
}
