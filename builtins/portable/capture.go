package portable

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// The limits on a model, which keep one submission from exhausting the marker.
const (
	mostVariables   = 100_000
	mostConstraints = 200_000
	mostTextBytes   = 16 << 20
)

// Flatten lists what some nested lists hold, and gives their layout, with a ? for each item.
func Flatten(v value.Value) (items []value.Value, layout string, err error) {
	var out strings.Builder
	var visit func(v value.Value, depth int) error
	visit = func(v value.Value, depth int) error {
		if class := value.ClassOf(v); !class.Inherits(value.ListClass) && class != value.TupleClass {
			items = append(items, v)
			out.WriteByte('?')
			return nil
		}
		if depth > limit.Nesting {
			return limit.TooDeep()
		}
		out.WriteByte('(')
		for i, item := range eval.Slice[any](v) {
			if i > 0 {
				out.WriteString(", ")
			}
			if out.Len() > len("(?), ")*mostVariables {
				return &limit.Error{What: "the values of a check", Max: mostVariables, Unit: "values"}
			}
			if err := visit(item, depth+1); err != nil {
				return err
			}
		}
		out.WriteByte(')')
		return nil
	}
	err = visit(v, 0)
	return items, out.String(), err
}

// Capture returns the model behind some variables, terms or integers, which may stand in nested
// lists. It leaves their problem as it is, and must be called while the interpreter runs a form.
func Capture(in *eval.Interp, outputs value.Value) (m *Model, err error) {
	items, layout, err := Flatten(outputs)
	if err != nil {
		return nil, err
	}
	owner, err := ownerOf(items)
	if err != nil {
		return nil, err
	}
	c := &capture{in: in, owner: owner, model: &Model{Layout: layout}, numbers: map[Var]int{}, tabulatingUntil: halfTime(in.Context())}
	snapshot := owner.Snapshot()
	vars, added, err := variablesFor(owner.Problem, items)
	if added {
		defer func() { err = errors.Join(err, snapshot.Restore()) }()
	}
	if err != nil {
		return nil, err
	}
	return c.model, c.run(vars)
}

// ownerOf returns the one problem that some outputs belong to.
func ownerOf(items []value.Value) (owner *host.Problem, err error) {
	for _, item := range items {
		var pb *host.Problem
		_, isInteger := item.(int)
		switch set, isSet := item.(host.SetVar); {
		case isSet:
			pb = host.ProblemOf(set)
		case host.IntExpClass.Contains(item):
			pb = host.OwnerOfTerm(host.TermOf(item))
		case !isInteger:
			return nil, fmt.Errorf("%s is not a variable", value.Brief(item))
		}
		if pb != nil && owner != nil && pb != owner {
			return nil, fmt.Errorf("the variables belong to two problems, %q and %q", owner.Name(), pb.Name())
		}
		if pb != nil {
			owner = pb
		}
	}
	if owner == nil {
		return nil, errors.New("there is no variable in it")
	}
	return owner, nil
}

// variablesFor gives each output a variable of its own. For one that is a term, an integer or a repeat it adds one.
func variablesFor(p *solver.Problem, items []value.Value) (vars []Var, added bool, err error) {
	seen := map[Var]bool{}
	for _, item := range items {
		var x Var
		switch item := item.(type) {
		case host.IntVar:
			x.Int, err = item.IntVar, item.Err()
		case host.SetVar:
			x.Set, err = item.SetVar, item.Err()
		}
		if err == nil && (x == Var{} || seen[x]) {
			added = true
			x, err = standIn(p, item)
		}
		if err != nil {
			return nil, added, err
		}
		seen[x] = true
		vars = append(vars, x)
	}
	return vars, added, nil
}

func standIn(p *solver.Problem, item value.Value) (Var, error) {
	switch item := item.(type) {
	case host.SetVar:
		s := p.SetVar(item.Name(), item.Declared().Lo, item.Declared().Hi)
		return Var{Set: s}, p.Post(solver.Subset(s, item.SetVar), solver.Subset(item.SetVar, s))
	case int:
		x := p.IntVar(value.Brief(item), item, item)
		return Var{Int: x}, x.Err()
	}
	term := host.TermOf(item)
	name := term.String()
	if x, isVariable := item.(host.IntVar); isVariable {
		name = x.Name()
	}
	x := p.IntVar(name, -solver.MaxValue, solver.MaxValue)
	return Var{Int: x}, p.Post(solver.Equal(x, term))
}

// A capture is a model in the making.
type capture struct {
	in      *eval.Interp
	owner   *host.Problem
	model   *Model
	numbers map[Var]int
	copy    func(...solver.Constraint) *solver.Problem

	textBytes, tuplesTried int
	tabulatingUntil        time.Time
	remote                 map[int]*isolated
}

func (c *capture) run(outputs []Var) error {
	vars := varsOf(c.owner.Problem)
	if len(vars) > mostVariables {
		return &limit.Error{What: "a model to compare", Max: mostVariables, Unit: "variables"}
	}
	c.copy, c.remote = c.owner.Copier(), map[int]*isolated{}
	for i, stated := range varsOf(c.copy()) {
		c.numbers[vars[i]] = i
		c.model.Variables = append(c.model.Variables, stated.describe())
	}
	c.model.Outputs = c.numbered(outputs)
	for k, options := range c.owner.Posts() {
		if options.Soft || c.owner.State(k) == solver.Passive {
			continue
		}
		if err := c.add(k, options); err != nil {
			return err
		}
	}
	if len(c.remote) > 0 {
		c.model.Oracle = c.oracle()
	}
	return nil
}

func (c *capture) numbered(vars []Var) []int {
	return host.Map(vars, func(x Var) int { return c.numbers[x] })
}

func (c *capture) add(k solver.Constraint, options solver.PostOptions) error {
	added := Constraint{Scope: c.numbered(joined(k.Vars())), Shown: k.String(), Name: options.Name, Place: options.Place}
	text, plain := c.text(k)
	c.textBytes += len(text) + len(added.Shown) + len(added.Name)
	switch {
	case len(c.model.Constraints) == mostConstraints:
		return &limit.Error{What: "a model to compare", Max: mostConstraints, Unit: "constraints"}
	case c.textBytes > mostTextBytes:
		return &limit.Error{What: "a model to compare", Max: mostTextBytes >> 20, Unit: "MB"}
	case plain:
		added.Text = text
	default:
		if err := c.isolate(k, &added); err != nil {
			return err
		}
	}
	c.model.Constraints = append(c.model.Constraints, added)
	return c.in.Poll()
}

// text writes a constraint, and tells whether it can be read without the session.
func (c *capture) text(k solver.Constraint) (text string, plain bool) {
	plain = true
	text = k.Format(func(part fmt.Stringer) string {
		switch part := part.(type) {
		case *solver.IntVar:
			return VariableText(c.numbers[Var{Int: part}])
		case *solver.SetVar:
			return VariableText(c.numbers[Var{Set: part}])
		}
		plain = false
		return "?"
	})
	return text, plain
}
