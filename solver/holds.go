package solver

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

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
