package propagator

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Equal is Guard implies X = Y + Offset, on values as well as bounds.
// X and Y are distinct variables, and Y may be a negation.
type Equal struct {
	X, Y   engine.Var
	Offset int
	Guard  engine.Atom
}

// Subscribe implements engine.Propagator.
func (p *Equal) Subscribe(s *engine.Subscriber) {
	s.On(p.X, engine.Changed)
	s.On(p.Y, engine.Changed)
	s.OnTrue(p.Guard)
	if g := p.Guard.Var(); g != p.X && g != p.Y.Plain() {
		s.Idempotent()
	}
}

// Propagate implements engine.Propagator.
func (p *Equal) Propagate(e *engine.Engine) bool {
	switch {
	case e.IsTrue(p.Guard):
		return equalize(e, p.X, p.Y, p.Offset, pruned)
	case e.IsFalse(p.Guard):
		return e.Sleep()
	case !mayEqual(e, p.X, p.Y, p.Offset):
		return e.Enforce(p.Guard.Not(), guardRefuted) && e.Sleep()
	}
	return true
}

// Explain implements engine.Explainer.
func (p *Equal) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if h == guardRefuted {
		explainUnequal(r, p.X, p.Y, p.Offset)
		return
	}
	r.Add(p.Guard)
	r.Add(mirror(a, p.X, p.Y, p.Offset))
}

// Pushes implements engine.Pusher.
func (p *Equal) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	if g := p.Guard.Var(); !e.IsTrue(p.Guard) || g == p.X || g == p.Y.Plain() {
		return pushes
	}
	return appendPush(appendPush(pushes, moving, p.Y, p.X, p.Offset), moving, p.X, p.Y, -p.Offset)
}

// mirror turns an atom on one side of x = y + c into the same fact about the other.
func mirror(a engine.Atom, x, y engine.Var, c int) engine.Atom {
	if a.Var() != x { // plain y = ±(x - c)
		if y.Negated() {
			y = x.Neg()
		} else {
			y, c = x, -c
		}
	}
	switch v := a.Value() - c; a.Relation() {
	case engine.AtLeast:
		return engine.Ge(y, v)
	case engine.AtMost:
		return engine.Le(y, v)
	case engine.Equal:
		return valueAtom(y, v)
	default:
		return valueAtom(y, v).Not()
	}
}

// valueAtom is y = v, where y may be a negation.
func valueAtom(y engine.Var, v int) engine.Atom {
	if y.Negated() {
		return engine.Eq(y.Plain(), -v)
	}
	return engine.Eq(y, v)
}

// mayEqual tests x = y + c on the bounds, and on the value of a fixed side.
func mayEqual(e *engine.Engine, x, y engine.Var, c int) bool {
	switch {
	case e.Fixed(y):
		return e.Contains(x, e.Min(y)+c)
	case e.Fixed(x):
		return !e.IsFalse(valueAtom(y, e.Min(x)-c))
	default:
		return e.Min(x) <= e.Max(y)+c && e.Min(y)+c <= e.Max(x)
	}
}

// explainUnequal says why mayEqual was false.
func explainUnequal(r *engine.Reason, x, y engine.Var, c int) {
	xLo, xHi, yLo, yHi := r.Min(x), r.Max(x), r.Min(y)+c, r.Max(y)+c
	switch {
	case yLo == yHi:
		r.AddValue(y)
		r.Add(engine.Ne(x, yLo))
	case xLo == xHi:
		r.AddValue(x)
		r.Add(valueAtom(y, xLo-c).Not())
	case xLo > yHi:
		r.Add(engine.Ge(x, yHi+1))
		r.Add(engine.Le(y, yHi-c))
	default:
		r.Add(engine.Le(x, yLo-1))
		r.Add(engine.Ge(y, yLo-c))
	}
}

// equalize leaves x and y + c with the same values. Each change is explained by its mirror.
func equalize(e *engine.Engine, x, y engine.Var, c int, h engine.Hint) bool {
	switch {
	case e.Fixed(y):
		return e.Fix(x, e.Min(y)+c, h)
	case e.Fixed(x):
		return e.Enforce(valueAtom(y, e.Min(x)-c), h)
	}
	for e.Min(x) != e.Min(y)+c || e.Max(x) != e.Max(y)+c {
		if !e.SetMin(x, e.Min(y)+c, h) || !e.SetMax(x, e.Max(y)+c, h) ||
			!e.SetMin(y, e.Min(x)-c, h) || !e.SetMax(y, e.Max(x)-c, h) {
			return false
		}
	}
	if y.Negated() {
		return copyHoles(e, x, y.Plain(), -1, c, h) && copyHoles(e, y.Plain(), x, -1, c, h)
	}
	if lo := e.Min(x); e.Max(x)-lo < 64 {
		inX, inY := e.Window(x, lo), e.Window(y, lo-c)
		return removeWindow(e, x, lo, inX&^inY, h) && removeWindow(e, y, lo-c, inY&^inX, h)
	}
	return copyHoles(e, x, y, 1, c, h) && copyHoles(e, y, x, 1, -c, h)
}

// removeWindow removes lo + i from x for each bit i of a word.
func removeWindow(e *engine.Engine, x engine.Var, lo int, word uint64, h engine.Hint) bool {
	for ; word != 0; word &= word - 1 {
		if !e.Remove(x, lo+bits.TrailingZeros64(word), h) {
			return false
		}
	}
	return true
}

// longRun is the length from which values are removed as a range, for the default reason.
// It is a round figure, and bounds the events that one gap can put on the trail.
const longRun = 1 << 10

// copyHoles removes sign*v + c from to, for each hole v of from.
func copyHoles(e *engine.Engine, to, from engine.Var, sign, c int, h engine.Hint) bool {
	for end := e.RunEnd(from, e.Min(from)); end < e.Max(from); {
		next := e.Next(from, end)
		lo, hi := sign*(end+1)+c, sign*(next-1)+c
		if !removeRun(e, to, min(lo, hi), max(lo, hi), h) {
			return false
		}
		end = e.RunEnd(from, next)
	}
	return true
}

// removeRun removes the values of x from lo to hi.
func removeRun(e *engine.Engine, x engine.Var, lo, hi int, h engine.Hint) bool {
	if hi-lo >= longRun {
		return e.RemoveRange(x, lo, hi, engine.Default)
	}
	for v := e.Next(x, lo-1); v <= hi; v = e.Next(x, v) {
		if !e.Remove(x, v, h) {
			return false
		}
	}
	return true
}
