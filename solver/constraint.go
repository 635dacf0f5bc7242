package solver

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Constraint is a condition on variables. It has no effect until it is posted.
// Any constraint can stand under any connector.
type Constraint struct {
	node  model.Constraint
	group string // if not empty, node is the conjunction of the posts under this name
	operands
}

func (c Constraint) asTerm() (model.Term, operands) {
	if c.node == nil {
		return nil, operands{}
	}
	return &model.Truth{Of: c.node}, c.operands
}

// IsZero reports whether c is the zero value, which is no constraint.
func (c Constraint) IsZero() bool { return c.node == nil }

// Same reports whether c and d came from the same call. Unlike ==, it recognises
// a constraint that a problem gives back.
func (c Constraint) Same(d Constraint) bool {
	return c.node == d.node || c.group != "" && c.group == d.group && c.problem == d.problem
}

// Vars returns the integer and set variables of c, in order of appearance.
func (c Constraint) Vars() (ints []*IntVar, sets []*SetVar) {
	if c.node == nil || c.err != nil {
		return nil, nil
	}
	seen := map[*model.SetVar]bool{}
	for _, x := range model.VarsOf(c.node) {
		if x.Set == nil {
			ints = append(ints, c.problem.handleOf(x))
		} else if !seen[x.Set] {
			seen[x.Set] = true
			sets = append(sets, c.problem.setHandleOf(x.Set))
		}
	}
	return ints, sets
}

func comparison(op model.Comparator, a, b Term) Constraint {
	var o operands
	return o.newConstraint(&model.Comparison{Op: op, Left: o.term(a), Right: o.term(b)})
}

// Equal says that a = b. Between two variables and a constant it acts on values, otherwise on bounds.
func Equal(a, b Term) Constraint { return comparison(model.Equal, a, b) }

// NotEqual says that a ≠ b.
func NotEqual(a, b Term) Constraint { return comparison(model.NotEqual, a, b) }

// Less says that a < b.
func Less(a, b Term) Constraint { return comparison(model.Less, a, b) }

// LessEq says that a ≤ b.
func LessEq(a, b Term) Constraint { return comparison(model.LessEq, a, b) }

// Greater says that a > b.
func Greater(a, b Term) Constraint { return comparison(model.Greater, a, b) }

// GreaterEq says that a ≥ b.
func GreaterEq(a, b Term) Constraint { return comparison(model.GreaterEq, a, b) }

// In says that a term is one of some values.
func In(t Term, values []int) Constraint {
	var o operands
	values = slices.DeleteFunc(slices.Clone(values), func(v int) bool { return v < -MaxValue || v > MaxValue })
	if len(values) == 0 {
		return Between(t, 1, 0)
	}
	return o.newConstraint(global.In(o.term(t), values))
}

// Between says that a term is from lo to hi.
func Between(t Term, lo, hi int) Constraint {
	var o operands
	o.term(Int(lo))
	o.term(Int(hi))
	return o.newConstraint(global.Between(o.term(t), lo, hi))
}

// IsTrue says that a 0/1 variable, or a term that can only be 0 or 1, is 1.
func IsTrue(t Term) Constraint {
	c := Equal(t, Int(1))
	if c.err == nil && !model.IsBoolean(c.node.(*model.Comparison).Left) {
		c.fail(fmt.Errorf("%s is not a constraint, nor limited to 0 and 1; compare it with a value", text(c.node.(*model.Comparison).Left)))
	}
	return c
}

// Not says that c does not hold.
func Not(c Constraint) Constraint {
	var o operands
	return o.newConstraint(&model.Not{Of: o.constraint(c)})
}

// And says that all the constraints hold.
func And(constraints ...Constraint) Constraint {
	var o operands
	return o.newConstraint(model.And(o.constraints(constraints)...))
}

// Or says that at least one of the constraints holds.
func Or(constraints ...Constraint) Constraint {
	var o operands
	return o.newConstraint(model.Or(o.constraints(constraints)...))
}

// AnyOf means the same as [Or], but [Disjunctions] never branches on it, even if it has two sides.
func AnyOf(constraints []Constraint) Constraint {
	var o operands
	return o.newConstraint(&model.Junction{Parts: o.constraints(constraints), Listed: true})
}

// Implies says that b holds if a does.
func Implies(a, b Constraint) Constraint {
	var o operands
	return o.newConstraint(&model.Implication{If: o.constraint(a), Then: o.constraint(b)})
}

// IfThen means the same as Implies, but only propagates b once a is sure, and never reasons back from b.
func IfThen(a, b Constraint) Constraint {
	var o operands
	return o.newConstraint(&model.Implication{If: o.constraint(a), Then: o.constraint(b), OneWay: true})
}

// Iff says that both constraints hold, or neither.
func Iff(a, b Constraint) Constraint {
	var o operands
	return o.newConstraint(&model.Equivalence{Left: o.constraint(a), Right: o.constraint(b)})
}

// AllDifferent says that no two terms are equal. It propagates as the disequalities of all pairs would.
func AllDifferent[T Term](terms []T) Constraint {
	var o operands
	return o.newConstraint(&model.AllDifferent{Terms: termList(&o, terms)})
}
