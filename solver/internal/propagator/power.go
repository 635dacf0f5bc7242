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
