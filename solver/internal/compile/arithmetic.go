package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

func (p *Program) arithmetic(t *model.Operation) operation {
	x, y := p.term(t.Left), p.term(t.Right)
	switch t.Op {
	case model.Mul:
		if x == y {
			return p.power(x, 2, t.Left)
		}
		return p.product(x, y)
	case model.Pow:
		if lo, hi := p.Engine.Declared(y); lo == hi && lo > 0 {
			return p.power(x, lo, t.Left)
		}
		return p.variablePower(x, y)
	default:
		return p.division(x, y, t)
	}
}

func (p *Program) declared(x engine.Var) model.Range {
	lo, hi := p.Engine.Declared(x)
	return model.Range{Lo: lo, Hi: hi}
}

func (p *Program) product(x, y engine.Var) operation {
	a, b := p.declared(x), p.declared(y)
	lo, hi := arith.ProductBounds(a.Lo, a.Hi, b.Lo, b.Hi)
	return operation{lo, hi, func(z engine.Var) { p.post(&propagator.Product{X: x, Y: y, Z: z}) }}
}

func (p *Program) abs(x engine.Var) operation {
	r := p.declared(x)
	return operation{max(r.Lo, -r.Hi, 0), max(r.Hi, -r.Lo), func(z engine.Var) {
		if p.declared(z).Lo < 0 {
			p.clause(engine.Ge(z, 0))
		}
		p.post(&propagator.Abs{X: x, Z: z})
	}}
}

// magnitude returns a variable for |x|.
func (p *Program) magnitude(x engine.Var, origin model.Term) engine.Var {
	if p.declared(x).Lo >= 0 {
		return x
	}
	return p.resultOf(p.abs(x), &model.Abs{Of: origin})
}

func (p *Program) power(x engine.Var, n int, base model.Term) operation {
	if n%2 == 0 {
		x = p.magnitude(x, base)
	}
	r := p.declared(x)
	return operation{arith.Pow(r.Lo, n), arith.Pow(r.Hi, n), func(z engine.Var) {
		p.post(&propagator.Power{X: x, Z: z, N: n})
	}}
}

// variablePower is undefined for 0 to a negative power, where the propagator gives 0.
func (p *Program) variablePower(x, y engine.Var) operation {
	e := p.Engine
	undefined := p.conjunction([]engine.Atom{e.Canonical(engine.Eq(x, 0)), e.Canonical(engine.Le(y, -1))}, nil)
	if undefined != engine.False() {
		p.needs = append(p.needs, undefined.Not())
	}
	base := p.declared(x)
	hi, lo := arith.Pow(max(base.Hi, -base.Lo, 1), max(p.declared(y).Hi, 0)), 0
	if base.Lo < 0 {
		lo = -hi
	}
	return operation{lo, hi, func(z engine.Var) { p.post(&propagator.VariablePower{X: x, Y: y, Z: z}) }}
}

// largestLinearDivisor is the largest constant divisor whose product is a sum that cannot overflow.
const largestLinearDivisor = 1 << 28

// division posts x = quotient * y + remainder, where the remainder has the sign of x
// and is smaller than y in magnitude.
func (p *Program) division(x, y engine.Var, t *model.Operation) operation {
	y = p.restrict(y, p.declared(y), 1, engine.Ne(y, 0))
	a, b := p.declared(x), p.declared(y)
	largest, divisor := max(a.Hi, -a.Lo), max(b.Hi, -b.Lo, 1)
	quotient := operation{lo: -largest, hi: largest}
	if b.Lo >= 0 {
		quotient = operation{lo: min(a.Lo/max(b.Lo, 1), a.Lo/divisor), hi: max(a.Hi/max(b.Lo, 1), a.Hi/divisor)}
	}
	remainder := operation{lo: max(min(a.Lo, 0), 1-divisor), hi: min(max(a.Hi, 0), divisor-1)}
	quotientTerm := &model.Operation{Op: model.Div, Left: t.Left, Right: t.Right}
	remainderTerm := &model.Operation{Op: model.Mod, Left: t.Left, Right: t.Right}
	link := func(q, r engine.Var) {
		if b.Lo == b.Hi && divisor <= largestLinearDivisor {
			base := len(p.summands)
			p.summands = append(p.summands, propagator.Summand{Coeff: b.Lo, X: q}, propagator.Summand{Coeff: 1, X: r}, propagator.Summand{Coeff: -1, X: x})
			p.postRelation(relate(p.normalize(base, 0), model.Equal))
		} else {
			multiple := p.newHelper(min(a.Lo, 0), max(a.Hi, 0), &model.Operation{Op: model.Sub, Left: t.Left, Right: remainderTerm})
			p.product(q, y).post(multiple)
			p.postSum(model.Equal, multiple, r, x.Neg())
		}
		size := p.magnitude(y, t.Right)
		p.postSum(model.Less, r, size.Neg())
		p.postSum(model.Less, r.Neg(), size.Neg())
		p.clause(engine.Le(x, -1), engine.Ge(r, 0))
		p.clause(engine.Ge(x, 1), engine.Le(r, 0))
	}
	quotient.post = func(q engine.Var) { link(q, p.newHelper(remainder.lo, remainder.hi, remainderTerm)) }
	remainder.post = func(r engine.Var) { link(p.newHelper(quotient.lo, quotient.hi, quotientTerm), r) }
	if t.Op == model.Div {
		return quotient
	}
	return remainder
}

// postSum posts the sum of some variables op 0.
func (p *Program) postSum(op model.Comparator, vars ...engine.Var) {
	base := len(p.summands)
	for _, x := range vars {
		p.summands = append(p.summands, propagator.Summand{Coeff: 1 - 2*int(x&1), X: x.Plain()})
	}
	p.postRelation(relate(p.normalize(base, 0), op))
}
