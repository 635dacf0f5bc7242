package propagator

import (
	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Product is X * Y = Z, on bounds.
type Product struct{ X, Y, Z engine.Var }

// Subscribe implements engine.Propagator.
func (p *Product) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Bounds)
	s.On(p.Y, engine.Bounds)
	s.On(p.Z, engine.Bounds)
}

// The hints of Product say which variable moved. With positiveFactors, both factors were at least 0.
const (
	productMoved engine.Hint = iota
	leftMoved
	rightMoved
	positiveFactors engine.Hint = 4
)

// Propagate implements engine.Propagator.
func (p *Product) Propagate(e *engine.Engine) bool {
	x, y, z := p.X, p.Y, p.Z
	if e.Min(x) >= 0 && e.Min(y) >= 0 {
		return e.SetMin(z, e.Min(x)*e.Min(y), productMoved+positiveFactors) &&
			e.SetMax(z, e.Max(x)*e.Max(y), productMoved+positiveFactors) &&
			dividePositive(e, x, y, z, leftMoved+positiveFactors) &&
			dividePositive(e, y, x, z, rightMoved+positiveFactors)
	}
	lo, hi := arith.ProductBounds(e.Min(x), e.Max(x), e.Min(y), e.Max(y))
	return e.SetMin(z, lo, productMoved) && e.SetMax(z, hi, productMoved) &&
		divideSigned(e, x, y, z, leftMoved) && divideSigned(e, y, x, z, rightMoved)
}

// dividePositive narrows x to z / y, when nothing is negative.
func dividePositive(e *engine.Engine, x, y, z engine.Var, h engine.Hint) bool {
	if e.Max(x)*e.Min(y) > e.Max(z) && !e.SetMax(x, e.Max(z)/e.Min(y), h) {
		return false
	}
	return e.Min(x)*e.Max(y) >= e.Min(z) || e.Max(y) == 0 || e.SetMin(x, arith.CeilDiv(e.Min(z), e.Max(y)), h)
}

// divideSigned narrows x to z / y. The extreme quotients are at the ends of y, or at ±1.
func divideSigned(e *engine.Engine, x, y, z engine.Var, h engine.Hint) bool {
	yLo, yHi, zLo, zHi := e.Min(y), e.Max(y), e.Min(z), e.Max(z)
	if yLo <= 0 && 0 <= yHi && zLo <= 0 && 0 <= zHi {
		return true
	}
	lo, hi := engine.None, -engine.None
	for _, d := range [...]int{yLo, -1, 1, yHi} {
		if d != 0 && yLo <= d && d <= yHi {
			lo = min(lo, arith.CeilDiv(zLo, d), arith.CeilDiv(zHi, d))
			hi = max(hi, arith.FloorDiv(zLo, d), arith.FloorDiv(zHi, d))
		}
	}
	return e.SetMin(x, lo, h) && e.SetMax(x, hi, h)
}

// Explain implements engine.Explainer.
func (p *Product) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	positive, moved := h&positiveFactors != 0, h&^positiveFactors
	other := p.Y
	if moved == rightMoved {
		other = p.X
	}
	switch {
	case positive && moved == productMoved:
		p.explainPositiveProduct(r, a)
	case positive && a.Relation() == engine.AtMost:
		r.AddMin(other)
		r.Add(engine.Le(p.Z, (a.Value()+1)*r.Min(other)-1))
	case positive:
		r.Add(engine.Ge(other, 0))
		if a.Value() > 1 {
			r.AddMax(other)
		}
		r.Add(engine.Ge(p.Z, (a.Value()-1)*r.Max(other)+1))
	case moved == productMoved:
		r.AddBounds(p.X)
		r.AddBounds(p.Y)
	default:
		r.AddBounds(other)
		r.AddBounds(p.Z)
	}
}

func (p *Product) explainPositiveProduct(r *engine.Reason, a engine.Atom) {
	if a.Relation() == engine.AtLeast {
		r.AddMin(p.X)
		r.AddMin(p.Y)
		return
	}
	r.Add(engine.Ge(p.X, 0))
	r.Add(engine.Ge(p.Y, 0))
	switch {
	case r.Max(p.X) == 0:
		r.AddMax(p.X)
	case r.Max(p.Y) == 0:
		r.AddMax(p.Y)
	default:
		r.AddMax(p.X)
		r.AddMax(p.Y)
	}
}
