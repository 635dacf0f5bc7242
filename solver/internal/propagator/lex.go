package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// lex orders two lists as a dictionary does (Frisch, Hnich, Kiziltan, Miguel and Walsh,
// Global constraints for lexicographic orderings, 2002). Only the first position that is
// not yet known to be a tie can lose values.
type lex struct {
	xs, ys []engine.Var
	strict bool // a tie at every position is a failure
	ties   int  // the positions before this one are fixed and equal
}

// NewLex returns the propagator of xs < ys if strict, and else of xs ≤ ys.
// A list comes before any longer one that starts with it.
func NewLex(xs, ys []engine.Var, strict bool) engine.Propagator {
	p := &lex{strict: len(xs) > len(ys) || strict && len(xs) == len(ys)}
	for i := range min(len(xs), len(ys)) {
		if xs[i] != ys[i] {
			p.xs, p.ys = append(p.xs, xs[i]), append(p.ys, ys[i])
		}
	}
	return p
}

func (p *lex) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.xs, engine.MinRose)
	s.OnEach(p.ys, engine.MaxFell)
}

func (p *lex) Propagate(e *engine.Engine) bool {
	for i := p.ties; i < len(p.xs); i++ {
		x, y := p.xs[i], p.ys[i]
		if e.Max(x) < e.Min(y) {
			return e.Sleep()
		}
		gap := 0
		if e.Min(x) <= e.Max(y) && (e.Max(x) >= e.Max(y) || e.Min(y) <= e.Min(x)) && p.losesAfter(e, i) {
			gap = 1
		}
		h := engine.Hint(2*i + gap)
		if !e.SetMax(x, e.Max(y)-gap, h) || !e.SetMin(y, e.Min(x)+gap, h) {
			return false
		}
		if e.Min(x) < e.Max(y) {
			e.SetInt(&p.ties, i)
			return true
		}
	}
	if p.strict {
		return e.Fail(engine.Hint(2 * len(p.xs)))
	}
	return e.Sleep()
}

// losesAfter reports whether a tie at position i would put the lists in the wrong order.
func (p *lex) losesAfter(e *engine.Engine, i int) bool {
	for i++; i < len(p.xs); i++ {
		if lead := e.Min(p.xs[i]) - e.Max(p.ys[i]); lead != 0 {
			return lead > 0
		}
	}
	return p.strict
}

// Explain reads the hint as twice the position, plus 1 if a tie was ruled out there.
func (p *lex) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	at, gap := int(h/2), int(h%2)
	for i := range at {
		p.addNotLess(r, i)
	}
	if at == len(p.xs) {
		return
	}
	if bounded, v := a.Bound(); bounded == p.ys[at] {
		r.Add(engine.Ge(p.xs[at], v-gap))
	} else {
		r.Add(engine.Le(p.ys[at], gap-v))
	}
	for i := at + 1; gap == 1 && i < len(p.xs); i++ {
		if top := r.Max(p.ys[i]); r.Min(p.xs[i]) > top {
			r.Add(engine.Ge(p.xs[i], top+1))
			r.Add(engine.Le(p.ys[i], top))
			return
		}
		p.addNotLess(r, i)
	}
}

func (p *lex) addNotLess(r *engine.Reason, i int) {
	r.AddMin(p.xs[i])
	r.AddMax(p.ys[i])
}
