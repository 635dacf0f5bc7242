package propagator

import (
	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// VariablePower is X to the power Y = Z. It tries each exponent that matters, and keeps the
// bounds of the bases and the results that go with one.
//
// Few exponents matter, however wide Y is. Below 0 and above largestExponent, only the
// bases -1, 0 and 1 can tell one from another, and only by its parity.
type VariablePower struct{ X, Y, Z engine.Var }

// largestExponent is the last for which a power of 2 is within engine.Limit.
const largestExponent = 30

// Subscribe implements engine.Propagator.
func (p *VariablePower) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Changed)
	s.On(p.Y, engine.Changed)
	s.On(p.Z, engine.Changed)
	s.Cost(engine.Linear)
}

// powerHull encloses the bases and the results found so far.
type powerHull struct{ bases, results engine.Range }

func (h *powerHull) include(base, result int) {
	h.bases = engine.Range{Lo: min(h.bases.Lo, base), Hi: max(h.bases.Hi, base)}
	h.results = engine.Range{Lo: min(h.results.Lo, result), Hi: max(h.results.Hi, result)}
}

// Propagate implements engine.Propagator.
func (p *VariablePower) Propagate(e *engine.Engine) bool {
	empty := engine.Range{Lo: engine.None, Hi: -engine.None}
	hull := powerHull{empty, empty}
	if !p.filterAlike(e, -engine.Limit, -1, &hull) || !p.filterAlike(e, largestExponent+1, engine.Limit, &hull) {
		return false
	}
	for n := e.Next(p.Y, -1); n <= largestExponent; n = e.Next(p.Y, n) {
		if !p.supports(e, n, &hull) && !e.Remove(p.Y, n, engine.Default) {
			return false
		}
	}
	return e.SetMin(p.X, hull.bases.Lo, engine.Default) && e.SetMax(p.X, hull.bases.Hi, engine.Default) &&
		e.SetMin(p.Z, hull.results.Lo, engine.Default) && e.SetMax(p.Z, hull.results.Hi, engine.Default)
}

// filterAlike filters the exponents from lo to hi, of which those of one parity act alike.
func (p *VariablePower) filterAlike(e *engine.Engine, lo, hi int, hull *powerHull) bool {
	lo, hi = max(lo, e.Min(p.Y)), min(hi, e.Max(p.Y))
	if lo > hi {
		return true
	}
	var supported [2]bool // by parity
	for n := lo; n <= min(hi, lo+1); n++ {
		supported[n&1] = p.supports(e, n, hull)
	}
	if !supported[0] && !supported[1] {
		return e.RemoveRange(p.Y, lo, hi, engine.Default)
	}
	for _, n := range [...]int{lo, hi} {
		if !supported[n&1] && !e.Remove(p.Y, n, engine.Default) {
			return false
		}
	}
	return true
}

// supports reports whether some base to the power n may be the result, and widens the hull by those that may.
func (p *VariablePower) supports(e *engine.Engine, n int, hull *powerHull) (found bool) {
	for base := -1; base <= 1; base++ {
		if result := arith.Pow(base, n); e.Contains(p.X, base) && e.Contains(p.Z, result) {
			hull.include(base, result)
			found = true
		}
	}
	for _, sign := range [...]int{-1, 1} {
		if lo, hi := p.largeBases(e, sign, n); lo <= hi {
			hull.include(sign*lo, arith.Pow(sign*lo, n))
			hull.include(sign*hi, arith.Pow(sign*hi, n))
			found = true
		}
	}
	return found
}

// largeBases returns the magnitudes, from 2 up, of the bases of one sign whose power n may be the result.
func (p *VariablePower) largeBases(e *engine.Engine, sign, n int) (lo, hi int) {
	x, z := p.X, p.Z
	if sign < 0 {
		x = x.Neg()
	}
	if sign < 0 && n&1 != 0 {
		z = z.Neg()
	}
	lo, hi = max(e.Min(x), 2), e.Max(x)
	if n > 0 {
		lo, hi = max(lo, arith.FloorRoot(max(e.Min(z)-1, 0), n)+1), min(hi, arith.FloorRoot(max(e.Max(z), 0), n))
	}
	if oneResult := n <= 0 || lo == hi; oneResult && !e.Contains(p.Z, arith.Pow(sign*lo, n)) {
		return 1, 0
	}
	return lo, hi
}
