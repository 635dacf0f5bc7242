package propagator

import (
	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Power is X to the power N = Z, on bounds, where that is increasing: N is odd, or X is not negative.
type Power struct {
	X, Z engine.Var
	N    int
}

// Subscribe implements engine.Propagator.
func (p *Power) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Bounds)
	s.On(p.Z, engine.Bounds)
}

// Propagate implements engine.Propagator.
func (p *Power) Propagate(e *engine.Engine) bool {
	x, z := p.X, p.Z
	if !e.SetMin(z, arith.Pow(e.Min(x), p.N), e.Because(engine.Ge(x, e.Min(x)))) ||
		!e.SetMax(z, arith.Pow(e.Max(x), p.N), e.Because(engine.Le(x, e.Max(x)))) {
		return false
	}
	if arith.Pow(e.Max(x), p.N) > e.Max(z) && !e.SetMax(x, arith.FloorRoot(e.Max(z), p.N), e.Because(engine.Le(z, e.Max(z)))) {
		return false
	}
	return arith.Pow(e.Min(x), p.N) >= e.Min(z) ||
		e.SetMin(x, arith.FloorRoot(e.Min(z)-1, p.N)+1, e.Because(engine.Ge(z, e.Min(z))))
}

// VariablePower is X to the power Y = Z. It acts when X and Y are fixed, and on
// the bounds of Z where the power grows with both.
type VariablePower struct{ X, Y, Z engine.Var }

// Subscribe implements engine.Propagator.
func (p *VariablePower) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Bounds)
	s.On(p.Y, engine.Bounds)
	s.On(p.Z, engine.Bounds)
}

// Propagate implements engine.Propagator.
func (p *VariablePower) Propagate(e *engine.Engine) bool {
	x, y, z := p.X, p.Y, p.Z
	if fixed := e.Fixed(x) && e.Fixed(y); !fixed && (e.Min(x) < 1 || e.Min(y) < 0) {
		return true
	}
	if !e.SetMin(z, arith.Pow(e.Min(x), e.Min(y)), engine.Default) || !e.SetMax(z, arith.Pow(e.Max(x), e.Max(y)), engine.Default) {
		return false
	}
	if e.Min(x) < 2 || e.Min(y) < 0 {
		return true
	}
	exponent := e.Min(y)
	for exponent < e.Max(y) && arith.Pow(e.Min(x), exponent+1) <= e.Max(z) {
		exponent++
	}
	return e.SetMax(y, exponent, engine.Default)
}
