package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Assignment gives values to some variables.
type Assignment struct {
	Ints map[*IntVar]int
	Sets map[*SetVar][]int
}

// Violated returns the active constraints, soft ones too, that an assignment breaks, in the order of
// posting. A group comes once, with only its broken members. The other variables keep their current
// domains, and a constraint is broken if no values from those satisfy it. The problem stays as it is.
func (p *Problem) Violated(ctx context.Context, a Assignment) ([]Constraint, error) {
	if p.busy() {
		return nil, errBusy
	}
	domains := domainsOf(p.program)
	if err := p.assign(domains, a); err != nil {
		return nil, err
	}
	var posts []int
	var constraints []Constraint
	for i, post := range p.posted {
		if p.program.Active(i) {
			posts, constraints = append(posts, i), append(constraints, p.constraintOf(post.node))
		}
	}
	tutor, broken := p.tutor(ctx, Inquiry{}, constraints, domains), map[int]bool{}
	for _, i := range tutor.Violated() {
		broken[posts[i]] = true
	}
	if tutor.Err() != nil {
		return nil, tutor.Err()
	}
	return p.groupsOf(func(post int) bool { return broken[post] }), nil
}

// assign writes an assignment into some domains. Of several errors it returns the one on the oldest variable.
func (p *Problem) assign(domains []explain.Values, a Assignment) error {
	known := 0
	for _, x := range p.intVars {
		if v, given := a.Ints[x]; given {
			known++
			domains[x.decl.Index] = explain.Values{{Lo: v, Hi: v}}.Intersect(x.decl.Domain)
			if len(domains[x.decl.Index]) == 0 {
				return fmt.Errorf("%d is not in the declared domain of %s", v, x.Name())
			}
		}
	}
	for _, s := range p.setVars {
		if values, given := a.Sets[s]; given {
			known++
			if err := s.assign(domains, values); err != nil {
				return err
			}
		}
	}
	if known < len(a.Ints)+len(a.Sets) {
		return fmt.Errorf("a variable of the assignment is not one of %s", p.name)
	}
	return nil
}

func (s *SetVar) assign(domains []explain.Values, values []int) error {
	if i := slices.IndexFunc(values, func(v int) bool { return !s.inSpan(v) }); i >= 0 {
		return fmt.Errorf("%d is not among the declared values of %s", values[i], s.Name())
	}
	for _, member := range s.decl.Members {
		domains[member.Index] = explain.Values{{Lo: 0, Hi: 0}}
	}
	for _, v := range values {
		domains[s.decl.Members[v-s.decl.Lo].Index] = explain.Values{{Lo: 1, Hi: 1}}
	}
	return nil
}

// Holds reports whether c is true of the given values of its integer variables, and of the kernels of its sets.
func (c Constraint) Holds(value func(*IntVar) int) (bool, error) {
	var o operands
	node := o.constraint(c)
	if o.err != nil {
		return false, o.err
	}
	var a model.Assignment
	if p := c.problem; p != nil {
		if err := p.checkExists(node); err != nil {
			return false, err
		}
		a.Values, p.spareValues = p.spareValues, nil // the user's tests may call Holds again
		a.Values = slices.Grow(a.Values[:0], len(p.handles))[:len(p.handles)]
		defer func() { p.spareValues = a.Values }()
		model.EachVar(node, func(x *model.Var) {
			if x.Set == nil {
				a.Values[x.Index] = value(p.handles[x.Index])
			} else {
				a.Values[x.Index] = p.handles[x.Index].Min()
			}
		})
	}
	holds := node.Holds(&a)
	return holds, a.Err
}
