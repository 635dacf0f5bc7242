package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Abs is |X| = Z, on bounds, for a Z that is not negative.
type Abs struct{ X, Z engine.Var }

// Subscribe implements engine.Propagator.
func (p *Abs) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Bounds)
	s.On(p.Z, engine.Bounds)
}

// The hints of Abs. The last two come with mirrored, for the reasoning on -X.
const (
	withinMagnitude engine.Hint = iota // -Z ≤ X ≤ Z
	magnitudeFell
	magnitudeRose
	beyondGap             // X cannot reach -Z, so it reaches Z
	mirrored  engine.Hint = 4
)

// Propagate implements engine.Propagator.
func (p *Abs) Propagate(e *engine.Engine) bool {
	return p.narrowSide(e, p.X, 0) && p.narrowSide(e, p.X.Neg(), mirrored) &&
		e.SetMax(p.Z, max(e.Max(p.X), -e.Min(p.X)), magnitudeFell)
}

func (p *Abs) narrowSide(e *engine.Engine, x engine.Var, side engine.Hint) bool {
	return e.SetMax(x, e.Max(p.Z), withinMagnitude) && e.SetMin(p.Z, e.Min(x), magnitudeRose+side) &&
		(e.Min(x) <= -e.Min(p.Z) || e.SetMin(x, e.Min(p.Z), beyondGap+side))
}

// Explain implements engine.Explainer.
func (p *Abs) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	x := p.X
	if h&mirrored != 0 {
		x = x.Neg()
	}
	switch _, v := a.Bound(); h &^ mirrored {
	case withinMagnitude:
		r.Add(engine.Le(p.Z, -v))
	case magnitudeFell:
		r.Add(engine.Le(x, -v))
		r.Add(engine.Ge(x, v))
	case magnitudeRose:
		r.Add(engine.Ge(x, v))
	default:
		gap := max(v, 1-r.Min(x))
		r.Add(engine.Ge(p.Z, gap))
		r.Add(engine.Ge(x, 1-gap))
	}
}
