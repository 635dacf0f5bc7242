package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Plus is X + Y + Z = Total, on bounds, for three distinct variables that may be negations.
type Plus struct {
	X, Y, Z engine.Var
	Total   int
}

// Subscribe implements engine.Propagator.
func (p *Plus) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Bounds)
	s.On(p.Y, engine.Bounds)
	s.On(p.Z, engine.Bounds)
	s.Idempotent()
}

// Propagate implements engine.Propagator.
func (p *Plus) Propagate(e *engine.Engine) bool {
	x, y, z := p.X, p.Y, p.Z
	for range maxRounds {
		xLo, yLo, zLo := e.Min(x), e.Min(y), e.Min(z)
		xHi, yHi, zHi := e.Max(x), e.Max(y), e.Max(z)
		up, down := p.Total-xLo-yLo-zLo, xHi+yHi+zHi-p.Total
		if max(xHi-xLo, yHi-yLo, zHi-zLo) <= min(up, down) {
			return true
		}
		if !e.SetMax(x, xLo+up, pruned) || !e.SetMax(y, yLo+up, pruned) || !e.SetMax(z, zLo+up, pruned) ||
			!e.SetMin(x, xHi-down, pruned+fromBelow) || !e.SetMin(y, yHi-down, pruned+fromBelow) ||
			!e.SetMin(z, zHi-down, pruned+fromBelow) {
			return false
		}
	}
	return e.RunAgain()
}

func (p *Plus) asSum(terms *[3]Summand) sum {
	*terms = [3]Summand{{1, p.X}, {1, p.Y}, {1, p.Z}}
	return newSum(terms[:], p.Total, engine.True())
}

// Explain implements engine.Explainer.
func (p *Plus) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	var terms [3]Summand
	general := p.asSum(&terms)
	general.Explain(r, a, h)
}

// Pushes implements engine.Pusher.
func (p *Plus) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	return (&LinearEqual{p.asSum(new([3]Summand))}).Pushes(e, moving, pushes)
}
