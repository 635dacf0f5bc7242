package compile

import "github.com/chocorepl/chocorepl/solver/internal/model"

// maxListedDistance is the largest least distance that gets a disequality for each smaller one.
const maxListedDistance = 8

// forbidDistances posts the disequalities that follow from abs(x - y) op k. They remove
// single values, where abs only moves bounds. It reports whether they say all there is.
func (p *Program) forbidDistances(c *model.Comparison) (complete bool) {
	distance, other, op := c.Left, c.Right, c.Op
	if _, isConst := distance.(model.Const); isConst {
		distance, other, op = other, distance, op.Mirror()
	}
	difference, isDistance := differenceIn(distance)
	k, isConst := other.(model.Const)
	if !isDistance || !isConst || k < 0 {
		return false
	}
	forbid := func(d model.Const) {
		p.require(&model.Comparison{Op: model.NotEqual, Left: difference, Right: d}, true)
		if d != 0 {
			p.require(&model.Comparison{Op: model.NotEqual, Left: difference, Right: -d}, true)
		}
	}
	switch {
	case op == model.NotEqual:
		forbid(k)
		return true
	case op == model.Less || op == model.LessEq || k > maxListedDistance:
		return false
	case op == model.Greater:
		forbid(k)
	}
	for d := range k {
		forbid(d)
	}
	return false
}

// differenceIn returns x - y, if t is abs(x - y) for two variables.
func differenceIn(t model.Term) (difference model.Term, found bool) {
	abs, ok := t.(*model.Abs)
	if !ok {
		return nil, false
	}
	sub, ok := abs.Of.(*model.Operation)
	if !ok || sub.Op != model.Sub {
		return nil, false
	}
	_, leftIsVar := sub.Left.(*model.Var)
	_, rightIsVar := sub.Right.(*model.Var)
	return sub, leftIsVar && rightIsVar
}
