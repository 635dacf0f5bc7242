package engine

import (
	"math"
	"math/bits"
)

// SetMin removes the values of x below v.
func (e *Engine) SetMin(x Var, v int, h Hint) bool {
	return v <= int(e.bounds[x]) || e.raise(x, v, h)
}

// SetMax removes the values of x above v.
func (e *Engine) SetMax(x Var, v int, h Hint) bool {
	return -v <= int(e.bounds[x^1]) || e.raise(x^1, -v, h)
}

func (e *Engine) raise(x Var, v int, h Hint) bool {
	if top := e.Max(x); v > top {
		return e.refuse(Ge(x, top+1), h)
	}
	e.moveBound(x, v)
	if e.recording {
		e.recordBound(v, h)
	}
	return true
}

// moveBound raises the minimum of x to its first value from v on.
func (e *Engine) moveBound(x Var, v int) {
	d := &e.domains[x>>1]
	word := d.word
	switch {
	case d.shape < small:
	case d.shape == small && !x.Negated():
		d.word &= math.MaxUint64 << (uint(v-int(d.first)) % wordSize)
		v = int(d.first) + bits.TrailingZeros64(d.word)
	case d.shape == small:
		d.word &= math.MaxUint64 >> (uint(wordSize-1+v+int(d.first)) % wordSize)
		v = 1 - int(d.first) - bits.Len64(d.word)
	case x.Negated():
		v = -e.wide[x>>1].atOrBelow(-v)
	default:
		v = e.wide[x>>1].atOrAbove(v)
	}
	events := MinRose<<(x&1) | Changed
	if v == e.Max(x) {
		events |= Fixed
	}
	ev := e.newEvent()
	ev.atom, ev.old, ev.word, ev.events = Atom{int32(x), int32(v)}, e.bounds[x], word, events
	e.bounds[x] = int32(v)
}

// Fix removes every value of x but v.
func (e *Engine) Fix(x Var, v int, h Hint) bool {
	if !e.Contains(x, v) {
		return e.refuse(Eq(x, v), h)
	}
	if e.Fixed(x) {
		return true
	}
	if e.recording {
		e.recordFix(x, v, h)
		return true
	}
	if v > e.Min(x) {
		e.moveBound(x, v)
	}
	if v < e.Max(x) {
		e.moveBound(x.Neg(), -v)
	}
	return true
}

// Remove removes the value v of x.
func (e *Engine) Remove(x Var, v int, h Hint) bool {
	return !e.mayContain(x, v) || e.wideHole(x, v) || e.removePresent(x, v, h)
}

func (e *Engine) removePresent(x Var, v int, h Hint) bool {
	lo, hi := e.Min(x), e.Max(x)
	switch {
	case lo == hi:
		return e.refuse(Ne(x, v), h)
	case e.recording:
		e.recordRemoval(x, v, h)
	case v == lo:
		e.moveBound(x, v+1)
	case v == hi:
		e.moveBound(x.Neg(), 1-v)
	default:
		e.makeHole(x, v, v)
	}
	return true
}

func (e *Engine) makeHole(x Var, lo, hi int) {
	ev := e.newEvent()
	ev.atom, ev.old, ev.word, ev.events = Atom{int32(x) | valueFlag | 1, int32(lo)}, int32(hi), e.domains[x>>1].word, Changed
	e.punch(x, lo, hi)
}

// RemoveRange removes the values of x from lo to hi, at a cost that does not follow their
// number. A whole run of values is explained at once, so h is Default or from Because.
func (e *Engine) RemoveRange(x Var, lo, hi int, h Hint) bool {
	switch {
	case lo > hi:
		return true
	case lo <= e.Min(x):
		return e.SetMin(x, min(hi, Limit)+1, e.alsoBecause(h, Ge(x, lo)))
	case hi >= e.Max(x):
		return e.SetMax(x, lo-1, e.alsoBecause(h, Le(x, hi)))
	}
	for v := e.Next(x, lo-1); v <= hi; v = e.Next(x, v) {
		end := e.runEnd(x, v, hi)
		e.makeHole(x, v, end)
		if e.recording {
			e.record(e.running, h)
		}
	}
	return true
}

// Enforce makes the atom a true.
func (e *Engine) Enforce(a Atom, h Hint) bool {
	switch {
	case a.key >= 0:
		return e.SetMin(Var(a.key), int(a.value), h)
	case a.key&1 == 0:
		return e.Fix(a.Var(), int(a.value), h)
	default:
		return e.Remove(a.Var(), int(a.value), h)
	}
}

// Assume enforces an atom from outside propagation, on behalf of a cause such as Decision.
func (e *Engine) Assume(a Atom, cause PropID) bool {
	previous := e.ActAs(cause)
	ok := e.Enforce(a, Default)
	e.running = previous
	return ok
}

// ActAs names the cause of the changes that follow, and returns the one that it replaces.
func (e *Engine) ActAs(cause PropID) (previous PropID) {
	previous, e.running = e.running, cause
	return previous
}

// Propagating reports whether a propagator is running.
func (e *Engine) Propagating() bool { return e.running >= 0 }

// conflict is the last contradiction: a false atom that a cause wanted true.
type conflict struct {
	atom  Atom
	cause Cause
}

// Fail reports that the running propagator cannot hold. It returns false.
// The propagator's Explain will be asked for the atom False.
func (e *Engine) Fail(h Hint) bool { return e.refuse(False(), h) }

func (e *Engine) refuse(a Atom, h Hint) bool {
	e.conflict = conflict{a, Cause{e.running, h}}
	return false
}

// Conflict returns the atom that could not be enforced (False if a propagator simply
// failed), and who wanted it.
func (e *Engine) Conflict() (Atom, Cause) { return e.conflict.atom, e.conflict.cause }
