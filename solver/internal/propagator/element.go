package propagator

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Element is Result = Vars[Index], with places counted from 1. It is domain consistent
// while the result's values fit a word, and works on bounds and fixed values otherwise.
type Element struct {
	Vars          []engine.Var
	Index, Result engine.Var
}

// Subscribe implements engine.Propagator.
func (p *Element) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.Vars, engine.Changed)
	s.On(p.Index, engine.Changed)
	s.On(p.Result, engine.Changed)
	s.Cost(engine.Linear)
}

// Propagate implements engine.Propagator.
func (p *Element) Propagate(e *engine.Engine) bool {
	if !keepInRange(e, p.Index, len(p.Vars)) {
		return false
	}
	if !e.Fixed(p.Index) {
		if !p.filter(e) {
			return false
		}
		if !e.Fixed(p.Index) {
			return true
		}
	}
	i := e.Min(p.Index)
	if x := p.Vars[i-1]; x != p.Result && !equalize(e, p.Result, x, 0, placeChosen+engine.Hint(i)) {
		return false
	}
	return !e.Fixed(p.Result) || !e.Fixed(p.Vars[i-1]) || e.Sleep()
}

// filter removes the places that cannot equal the result, and the values that no place gives.
func (p *Element) filter(e *engine.Engine) bool {
	first := e.Min(p.Result)
	if e.Max(p.Result)-first >= 64 {
		return p.filterBounds(e)
	}
	wanted, given := e.Window(p.Result, first), uint64(0)
	for from, last := e.Min(p.Index), e.Max(p.Index); from <= last; from += 64 {
		for places := e.Window(p.Index, from); places != 0; places &= places - 1 {
			i := from + bits.TrailingZeros64(places)
			common := e.Word(p.Vars[i-1], first) & wanted
			if common == 0 {
				common = e.Window(p.Vars[i-1], first) & wanted
			}
			given |= common
			if common == 0 && !e.Remove(p.Index, i, placeRefuted) {
				return false
			}
		}
	}
	if given == wanted || e.Fixed(p.Index) {
		return true
	}
	return p.narrowResult(e) && removeWindow(e, p.Result, first, e.Window(p.Result, first)&^given, resultNarrowed)
}

func (p *Element) filterBounds(e *engine.Engine) bool {
	for i := range e.Values(p.Index) {
		if !mayEqual(e, p.Result, p.Vars[i-1], 0) && !e.Remove(p.Index, i, placeRefuted) {
			return false
		}
	}
	return e.Fixed(p.Index) || p.narrowResult(e)
}

// narrowResult keeps the result within the bounds of the variables that the index may name.
func (p *Element) narrowResult(e *engine.Engine) bool {
	lo, hi := engine.None, -engine.None
	for i := range e.Values(p.Index) {
		lo, hi = min(lo, e.Min(p.Vars[i-1])), max(hi, e.Max(p.Vars[i-1]))
	}
	return e.SetMin(p.Result, lo, resultNarrowed) && e.SetMax(p.Result, hi, resultNarrowed)
}

// Explain implements engine.Explainer.
func (p *Element) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	switch h {
	case outOfRange:
	case placeRefuted:
		explainDisjoint(r, p.Result, p.Vars[a.Value()-1])
	case resultNarrowed:
		for i, x := range p.Vars {
			if holds := mirror(a, p.Result, x, 0); r.IsTrue(holds) {
				r.Add(holds)
			} else {
				r.Add(engine.Ne(p.Index, i+1))
			}
		}
	default:
		i := int(h - placeChosen)
		r.Add(engine.Eq(p.Index, i))
		r.Add(mirror(a, p.Result, p.Vars[i-1], 0))
	}
}

// explainDisjoint says why two variables had no value in common.
func explainDisjoint(r *engine.Reason, x, y engine.Var) {
	lo, hi := max(r.Min(x), r.Min(y)), min(r.Max(x), r.Max(y))
	if lo > hi || r.Fixed(x) || r.Fixed(y) {
		explainUnequal(r, x, y, 0)
		return
	}
	either := func(onX, onY engine.Atom) {
		if r.IsTrue(onX) {
			r.Add(onX)
		} else {
			r.Add(onY)
		}
	}
	either(engine.Ge(x, lo), engine.Ge(y, lo))
	either(engine.Le(x, hi), engine.Le(y, hi))
	for v := lo; v <= hi; v++ {
		either(engine.Ne(x, v), engine.Ne(y, v))
	}
}
