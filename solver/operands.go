package solver

import (
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// maxTermSize bounds the parts of a term or a constraint, counting a shared part each time that it appears.
// It is the language's limit on one collection.
const maxTermSize = 10_000_000

// operands is what a term or a constraint inherits from its parts. A constructor passes
// each argument through one, and ends with newTerm or newConstraint.
type operands struct {
	problem *Problem // nil while there are only constants
	size    int
	err     error
}

var errMissing = errors.New("a term or a constraint is missing")

func (o *operands) include(part operands) {
	switch {
	case o.problem == nil:
		o.problem = part.problem
	case part.problem != nil && part.problem != o.problem:
		o.fail(fmt.Errorf("variables of two problems are mixed: %q and %q", o.problem.name, part.problem.name))
	}
	o.fail(part.err)
	o.size += part.size + 1
	if o.size > maxTermSize {
		o.size = maxTermSize
		o.fail(fmt.Errorf("this term passes the limit on size, %d parts", maxTermSize))
	}
}

// fail keeps the first error.
func (o *operands) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *operands) term(t Term) model.Term {
	if t != nil {
		if node, part := t.asTerm(); node != nil {
			o.include(part)
			return node
		}
	}
	o.fail(errMissing)
	return model.Const(0)
}

func termList[T Term](o *operands, terms []T) []model.Term {
	nodes := make([]model.Term, len(terms))
	for i, t := range terms {
		nodes[i] = o.term(t)
	}
	return nodes
}

func (o *operands) constraint(c Constraint) model.Constraint {
	o.include(c.operands)
	if c.node == nil {
		o.fail(errMissing)
		return model.And()
	}
	return c.node
}

func (o *operands) constraints(constraints []Constraint) []model.Constraint {
	nodes := make([]model.Constraint, len(constraints))
	for i, c := range constraints {
		nodes[i] = o.constraint(c)
	}
	return nodes
}

func (o *operands) set(s *SetVar) *model.SetVar {
	if s == nil {
		o.fail(errMissing)
		return &model.SetVar{Lo: 1}
	}
	o.include(operands{problem: s.problem, err: s.Err()})
	return s.decl
}

func (o *operands) newTerm(node model.Term) Expr { return Expr{node, *o} }

func (o *operands) newConstraint(node model.Constraint) Constraint {
	return Constraint{node: node, operands: *o}
}

// checked is newConstraint for a node whose making may have failed.
func (o *operands) checked(node model.Constraint, err error) Constraint {
	o.fail(err)
	if err != nil {
		node = model.And()
	}
	return o.newConstraint(node)
}

// Err returns the first mistake made in building it, or nil.
func (o operands) Err() error { return o.err }

// Problem returns the problem of its variables, or nil if it has none.
func (o operands) Problem() *Problem { return o.problem }
