package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Summand is Coeff * X. The coefficient is positive: a negative one goes into X as a negation.
type Summand struct {
	Coeff int
	X     engine.Var
}

// sum is a list of summands on distinct variables. Fixed ones are moved behind the
// open ones as search goes down, so that a run costs only what is left.
type sum struct {
	terms []Summand
	open  int // terms[open:] are fixed
	rest  int // the right-hand side, less the fixed terms
	total int // the right-hand side
	guard engine.Atom
}

func newSum(terms []Summand, total int, guard engine.Atom) sum {
	return sum{terms: terms, open: len(terms), rest: total, total: total, guard: guard}
}

func (p *sum) subscribe(s *engine.Subscriber, events engine.Events) {
	for _, t := range p.terms {
		s.On(t.X, events)
	}
	s.OnTrue(p.guard)
	if len(p.terms) > 3 {
		s.Cost(engine.Linear)
	}
}

// guardApart reports whether the guard is on a variable of its own.
func (p *sum) guardApart() bool {
	for _, t := range p.terms {
		if t.X.Plain() == p.guard.Var() {
			return false
		}
	}
	return true
}

// room returns how far the sum may rise above its minimum (up) and fall below its
// maximum (down) before it passes the right-hand side, and the widest term's range.
func (p *sum) room(e *engine.Engine) (up, down, widest int) {
	terms, rest := p.terms[:p.open], p.rest
	lowest, highest := 0, 0
	for i := len(terms) - 1; i >= 0; i-- {
		t := terms[i]
		lo, hi := t.Coeff*e.Min(t.X), t.Coeff*e.Max(t.X)
		if lo == hi {
			last := len(terms) - 1
			terms[i], terms[last] = terms[last], t
			terms, rest = terms[:last], rest-lo
			continue
		}
		lowest, highest, widest = lowest+lo, highest+hi, max(widest, hi-lo)
	}
	if len(terms) < p.open {
		e.SetInt(&p.open, len(terms))
		e.SetInt(&p.rest, rest)
	}
	return rest - lowest, highest - rest, widest
}

// A sum's hints are pruned or guardRefuted, plus fromBelow if the sum was too small rather than too large.
const fromBelow engine.Hint = 2

// Explain implements engine.Explainer. The other terms' bounds usually give more than
// is needed, so some are dropped or weakened.
func (p *sum) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	var flip engine.Var // 1 mirrors the sum
	spare := -p.total - 1
	if h&fromBelow != 0 {
		flip, spare = 1, p.total-1
	}
	target := engine.Var(-1)
	denied, v := a.Not().Bound()
	if h&^fromBelow == pruned {
		target = denied
		r.Add(p.guard)
	}
	for _, t := range p.terms {
		if x := t.X ^ flip; x == target {
			spare += t.Coeff * v
		} else {
			spare += t.Coeff * r.Min(x)
		}
	}
	for _, t := range p.terms {
		x := t.X ^ flip
		if x == target {
			continue
		}
		bound := r.Min(x)
		if gain := t.Coeff * (bound - r.RootMin(x)); gain <= spare {
			spare -= gain
			continue
		}
		if spare >= t.Coeff {
			bound, spare = bound-spare/t.Coeff, spare%t.Coeff
		}
		r.Add(engine.Ge(x, bound))
	}
}

// pushesOf adds what sum ≤ total, or its mirror, says of each pair of moving terms with equal coefficients.
func (p *sum) pushesOf(e *engine.Engine, flip engine.Var, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	const maxMoving = 8 // each pair of them gives a push
	if !e.IsTrue(p.guard) || !p.guardApart() {
		return pushes
	}
	up := p.total * (1 - 2*int(flip))
	var movers []Summand
	for _, t := range p.terms {
		t.X ^= flip
		up -= t.Coeff * e.Min(t.X)
		_, rises := moving[t.X]
		if _, falls := moving[t.X.Neg()]; (rises || falls) && len(movers) < maxMoving {
			movers = append(movers, t)
		}
	}
	for i, a := range movers {
		for _, b := range movers[:i] {
			if a.Coeff == b.Coeff && up >= 0 {
				pushes = appendPush(pushes, moving, a.X, b.X.Neg(), -(up/a.Coeff + e.Min(a.X) + e.Min(b.X)))
			}
		}
	}
	return pushes
}

// divide is n / coeff for n ≥ 0. Most coefficients are 1, and a division is slow.
func divide(n, coeff int) int {
	if coeff == 1 {
		return n
	}
	return n / coeff
}

// LinearLessEq is guard implies sum ≤ total.
type LinearLessEq struct{ sum }

// NewLinearLessEq returns guard implies sum of terms ≤ total. No partial sum may overflow.
func NewLinearLessEq(terms []Summand, total int, guard engine.Atom) *LinearLessEq {
	return &LinearLessEq{newSum(terms, total, guard)}
}

// Subscribe implements engine.Propagator.
func (p *LinearLessEq) Subscribe(s *engine.Subscriber) {
	p.subscribe(s, engine.MinRose)
	if p.guardApart() {
		s.Idempotent()
	}
}

// Propagate lets no term rise by more than the room that the others leave.
func (p *LinearLessEq) Propagate(e *engine.Engine) bool {
	if e.IsFalse(p.guard) {
		return e.Sleep()
	}
	up, down, widest := p.room(e)
	switch {
	case down <= 0:
		return e.Sleep()
	case up < 0:
		return e.Enforce(p.guard.Not(), guardRefuted) && e.Sleep()
	case widest <= up || !e.IsTrue(p.guard):
		return true
	}
	for _, t := range p.terms[:p.open] {
		if lo := e.Min(t.X); t.Coeff*(e.Max(t.X)-lo) > up {
			e.SetMax(t.X, lo+divide(up, t.Coeff), pruned) // cannot fail: lo stays
		}
	}
	return true
}

// Pushes implements engine.Pusher.
func (p *LinearLessEq) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	return p.pushesOf(e, 0, moving, pushes)
}

// LinearEqual is guard implies sum = total, on bounds.
type LinearEqual struct{ sum }

// NewLinearEqual returns guard implies sum of terms = total. No partial sum may overflow.
func NewLinearEqual(terms []Summand, total int, guard engine.Atom) *LinearEqual {
	return &LinearEqual{newSum(terms, total, guard)}
}

// Subscribe implements engine.Propagator.
func (p *LinearEqual) Subscribe(s *engine.Subscriber) {
	p.subscribe(s, engine.Bounds)
	if p.guardApart() {
		s.Idempotent()
	}
}

// maxRounds is how often a propagator goes round on its own before it lets the others run.
// Any small number will do: it only lets the engine notice bounds that creep.
const maxRounds = 16

// Propagate narrows each term to the room on both sides, until all fit.
func (p *LinearEqual) Propagate(e *engine.Engine) bool {
	if e.IsFalse(p.guard) {
		return e.Sleep()
	}
	up, down, widest := p.room(e)
	for round := 0; ; round++ {
		switch {
		case up < 0:
			return e.Enforce(p.guard.Not(), guardRefuted) && e.Sleep()
		case down < 0:
			return e.Enforce(p.guard.Not(), guardRefuted+fromBelow) && e.Sleep()
		case widest <= min(up, down) || !e.IsTrue(p.guard):
			return true
		case round == maxRounds:
			return e.RunAgain()
		}
		up, down, widest = p.narrow(e, up, down)
	}
}

// narrow makes one pass over the open terms, and returns the room that is left.
func (p *LinearEqual) narrow(e *engine.Engine, up, down int) (int, int, int) {
	widest := 0
	for _, t := range p.terms[:p.open] {
		lo, hi := e.Min(t.X), e.Max(t.X)
		if t.Coeff*(hi-lo) > up {
			e.SetMax(t.X, lo+divide(up, t.Coeff), pruned)
			down, hi = down-t.Coeff*(hi-e.Max(t.X)), e.Max(t.X)
			if down < 0 {
				break
			}
		}
		if t.Coeff*(hi-lo) > down {
			e.SetMin(t.X, hi-divide(down, t.Coeff), pruned+fromBelow)
			up, lo = up-t.Coeff*(e.Min(t.X)-lo), e.Min(t.X)
			if up < 0 {
				break
			}
		}
		widest = max(widest, t.Coeff*(hi-lo))
	}
	return up, down, widest
}

// Pushes implements engine.Pusher.
func (p *LinearEqual) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	return p.pushesOf(e, 1, moving, p.pushesOf(e, 0, moving, pushes))
}
