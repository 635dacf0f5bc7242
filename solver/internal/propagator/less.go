package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// The hints shared by the propagators that have a guard.
const (
	pruned       engine.Hint = iota // the guard is true, and a variable lost values
	guardRefuted                    // the constraint cannot hold, so the guard is false
)

// LessEq is X + Gap ≤ Y. Either variable may be a negation.
type LessEq struct {
	X, Y engine.Var
	Gap  int
}

// Subscribe implements engine.Propagator.
func (p *LessEq) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.MinRose)
	s.On(p.Y, engine.MaxFell)
	s.Idempotent()
}

// Propagate implements engine.Propagator.
func (p *LessEq) Propagate(e *engine.Engine) bool {
	return e.SetMin(p.Y, e.Min(p.X)+p.Gap, pruned) && e.SetMax(p.X, e.Max(p.Y)-p.Gap, pruned)
}

// Explain implements engine.Explainer.
func (p *LessEq) Explain(r *engine.Reason, a engine.Atom, _ engine.Hint) {
	if moved, v := a.Bound(); moved == p.Y {
		r.Add(engine.Ge(p.X, v-p.Gap))
	} else {
		r.Add(engine.Le(p.Y, p.Gap-v))
	}
}

// Pushes implements engine.Pusher.
func (p *LessEq) Pushes(_ *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	return appendPush(pushes, moving, p.X, p.Y, p.Gap)
}

// appendPush adds x + gap ≤ y, for the lower bounds and for the upper ones, if those are moving.
func appendPush(pushes []engine.Push, moving map[engine.Var]int, x, y engine.Var, gap int) []engine.Push {
	for _, push := range []engine.Push{{From: x, To: y, Gap: gap}, {From: y.Neg(), To: x.Neg(), Gap: gap}} {
		_, fromMoves := moving[push.From]
		if _, toMoves := moving[push.To]; fromMoves && toMoves {
			pushes = append(pushes, push)
		}
	}
	return pushes
}

// LessEqIf is Guard implies X + Gap ≤ Y.
type LessEqIf struct {
	LessEq
	Guard engine.Atom
}

// Subscribe implements engine.Propagator.
func (p *LessEqIf) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.MinRose)
	s.On(p.Y, engine.MaxFell)
	s.OnTrue(p.Guard)
	if g := p.Guard.Var(); g != p.X.Plain() && g != p.Y.Plain() {
		s.Idempotent()
	}
}

// Propagate implements engine.Propagator.
func (p *LessEqIf) Propagate(e *engine.Engine) bool {
	switch {
	case e.IsFalse(p.Guard) || e.Max(p.X)+p.Gap <= e.Min(p.Y):
		return e.Sleep()
	case e.Min(p.X)+p.Gap > e.Max(p.Y):
		return e.Enforce(p.Guard.Not(), guardRefuted) && e.Sleep()
	case e.IsTrue(p.Guard):
		return p.LessEq.Propagate(e)
	}
	return true
}

// Explain implements engine.Explainer.
func (p *LessEqIf) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if h == pruned {
		r.Add(p.Guard)
		p.LessEq.Explain(r, a, h)
		return
	}
	// Any point between the two bounds separates them; the middle weakens both.
	spare := r.Min(p.X) + p.Gap - r.Max(p.Y) - 1
	point := r.Min(p.X) - spare/2
	r.Add(engine.Ge(p.X, point))
	r.Add(engine.Le(p.Y, point+p.Gap-1))
}

// Pushes implements engine.Pusher.
func (p *LessEqIf) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	if g := p.Guard.Var(); !e.IsTrue(p.Guard) || g == p.X.Plain() || g == p.Y.Plain() {
		return pushes
	}
	return p.LessEq.Pushes(e, moving, pushes)
}
