package portable

import (
	"context"
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// A Site is a problem on which models are built again.
type Site struct {
	*solver.Problem
	in   *eval.Interp
	list *eval.Global // v
}

// NewSite makes a problem in an interpreter that has run nobody's code, so every name is the builtin.
func NewSite(ctx context.Context, in *eval.Interp) (*Site, error) {
	s := &Site{Problem: host.Adopt(in, solver.NewProblem("comparison"), 0).Problem, in: in, list: in.Global("v")}
	s.SetExplaining(false)
	node, err := s.parse("v:any := 0")
	if err == nil {
		_, err = in.Eval(ctx, syntax.Form{Node: node})
	}
	return s, err
}

func (s *Site) parse(text string) (syntax.Node, error) {
	form, err := syntax.NewParser(syntax.NewFile("model", 1, text), s.in.Vocabulary).Next()
	return form.Node, err
}

// An Instance is a model on a site, where its variables are declared, or bound to another's, one by one.
type Instance struct {
	*Model
	Site   *Site
	Vars   []Var
	values *value.List
	trees  []syntax.Node // of the constraints that were read so far
}

// Instance returns a model with no variable on the site yet.
func (s *Site) Instance(m *Model) *Instance {
	return &Instance{m, s, make([]Var, len(m.Variables)), value.NewList(make([]any, len(m.Variables))), make([]syntax.Node, len(m.Constraints))}
}

// Twin is Instance for a model whose constraints another instance has read already.
func (s *Site) Twin(other *Instance, model *Model) *Instance {
	m := s.Instance(model)
	m.trees = other.trees
	return m
}

// Tree reads the text of constraint k.
func (m *Instance) Tree(k int) (node syntax.Node, err error) {
	if m.trees[k] == nil {
		m.trees[k], err = m.Site.parse(m.Constraints[k].Text)
	}
	return m.trees[k], err
}

// Build declares all the variables of a model, and posts its constraints.
func (s *Site) Build(ctx context.Context, m *Model) (*Instance, error) {
	built := s.Instance(m)
	for i := range m.Variables {
		if err := built.Declare(i); err != nil {
			return nil, err
		}
	}
	for k := range m.Constraints {
		c, err := built.Constraint(ctx, k)
		if err == nil {
			err = s.Post(c)
		}
		if err != nil {
			return nil, err
		}
	}
	return built, nil
}

// Bind lets x stand for variable i.
func (m *Instance) Bind(i int, x Var) { m.Vars[i], m.values.Items[i] = x, x.value() }

// Declare gives variable i one of its own.
func (m *Instance) Declare(i int) error {
	var x Var
	switch v := m.Variables[i]; {
	case v.IsSet && v.Domain.Size() == 0:
		x.Set = m.Site.SetVar(v.Name, 0, 0)
	case v.IsSet:
		x.Set = m.Site.SetVar(v.Name, v.Domain.Min(), v.Domain.Max())
	case v.Labels != nil:
		x.Int = m.Site.EnumVar(v.Name, v.Labels)
	default:
		m.Bind(i, Var{Int: m.Site.IntVarIn(v.Name, v.Domain.Values)})
		return m.Vars[i].Int.Err()
	}
	m.Bind(i, x)
	return x.Narrow(m.Variables[i].Domain)
}

// VarsAt returns the variables of some numbers.
func (m *Instance) VarsAt(numbers []int) []Var { return pick(m.Vars, numbers) }

// Constraint builds constraint k on the variables as they are bound now.
func (m *Instance) Constraint(ctx context.Context, k int) (solver.Constraint, error) {
	c := m.Constraints[k]
	if c.Text != "" {
		node, err := m.Tree(k)
		if err != nil {
			return solver.Constraint{}, err
		}
		return m.ConstraintOf(ctx, node)
	}
	scope := m.VarsAt(c.Scope)
	var ints []*solver.IntVar
	var sets []*solver.SetVar
	for _, x := range scope {
		if x.Set != nil {
			sets = append(sets, x.Set)
		} else {
			ints = append(ints, x.Int)
		}
	}
	switch {
	case c.Remote:
		return solver.Filter("remote", ints, func() error { return m.consult(ctx, k, scope) }, sets...), nil
	case len(c.Tuples) == 0:
		return solver.Or(), nil
	case len(ints) == 0:
		return solver.And(), nil
	}
	return solver.Table(ints, c.Tuples, solver.DomainConsistency), nil
}

func (m *Instance) consult(ctx context.Context, k int, scope []Var) error {
	left, err := m.Oracle(ctx, k, host.Map(scope, Var.Domain))
	switch {
	case err != nil:
		return err
	case left == nil:
		return solver.ErrContradiction
	}
	return NarrowAll(scope, left)
}

// ConstraintOf builds a part of a constraint's text that is a constraint itself.
func (m *Instance) ConstraintOf(ctx context.Context, node syntax.Node) (solver.Constraint, error) {
	terms, err := m.TermsOf(ctx, node)
	if err != nil {
		return solver.Constraint{}, err
	}
	if len(terms) != 1 {
		return solver.Constraint{}, fmt.Errorf("%s is not a constraint", node.At().Text())
	}
	if c, ok := terms[0].(solver.Constraint); ok {
		return c, nil
	}
	return solver.Equal(terms[0], solver.Int(1)), nil
}

// TermsOf builds a part of a constraint's text that is a term, or a list of them.
func (m *Instance) TermsOf(ctx context.Context, node syntax.Node) ([]solver.Term, error) {
	m.Site.list.Value = m.values
	v, err := m.Site.in.Eval(ctx, syntax.Form{Span: node.At(), Node: node})
	if err != nil {
		return nil, err
	}
	items, _, err := Flatten(v)
	terms := make([]solver.Term, len(items))
	for i, item := range items {
		_, isInteger := item.(int)
		switch holds, isTruth := item.(bool); {
		case isTruth && holds: // it compared two integers
			terms[i] = solver.And()
		case isTruth:
			terms[i] = solver.Or()
		case isInteger || host.IntExpClass.Contains(item):
			terms[i] = host.TermOf(item)
		default:
			return nil, fmt.Errorf("%s is not a term", value.Brief(item))
		}
	}
	return terms, err
}
