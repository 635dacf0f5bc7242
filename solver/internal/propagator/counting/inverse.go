package counting

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// inverse channels two lists, xs[i] = j exactly when ys[j] = i, value by value (Cheng,
// Choi, Lee and Wu, Increasing constraint propagation by redundant modeling, 1999).
type inverse struct {
	vars  []engine.Var // xs, then ys
	n     int
	words int      // for one domain
	seen  []uint64 // the domains, as far as they have been mirrored
	open  []int    // places in vars: those not mirrored as fixed come first
	count int      // how many these are
}

// NewInverse returns the propagator of two lists of one length that are inverse
// permutations of the numbers from 1.
func NewInverse(xs, ys []engine.Var) engine.Propagator {
	n, places := len(xs), 2*len(xs)
	if slices.Equal(xs, ys) {
		places = n // a list that is its own inverse has the same news on both sides
	}
	return &inverse{
		vars: slices.Concat(xs, ys), n: n, words: bitset.WordsFor(n),
		seen: slices.Repeat(bitset.Full(n), places), open: toolkit.CountUp(places), count: places,
	}
}

func (p *inverse) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.Cost(engine.Linear)
	s.Idempotent()
}

func (p *inverse) Propagate(e *engine.Engine) bool {
	count := p.count
	for before := -1; before != e.TrailLength(); {
		before = e.TrailLength()
		for k := count - 1; k >= 0; k-- {
			place := p.open[k]
			fixed := e.Fixed(p.vars[place])
			if !p.mirror(e, place) {
				return false
			}
			if fixed {
				count--
				p.open[k], p.open[count] = p.open[count], place
			}
		}
	}
	e.SetInt(&p.count, count)
	return true
}

// opposite returns where the other list starts in vars, and the index from 1 of a place in its own list.
func (p *inverse) opposite(place int) (start, index int) {
	if place < p.n {
		return p.n, place + 1
	}
	return 0, place - p.n + 1
}

// mirror carries what is new about one variable over to the other list.
func (p *inverse) mirror(e *engine.Engine, place int) bool {
	x := p.vars[place]
	if !toolkit.KeepBetween(e, x, 1, p.n) {
		return false
	}
	start, index := p.opposite(place)
	if e.Fixed(x) {
		if target := start + e.Min(x) - 1; !e.Fix(p.vars[target], index, engine.Hint(target)) {
			return false
		}
	}
	for w := range p.words {
		seen, now := &p.seen[place*p.words+w], e.Window(x, 1+w*bitset.WordBits)
		if *seen == now {
			continue
		}
		for j := range bitset.Members(*seen &^ now) {
			if target := start + w*bitset.WordBits + j; !e.Remove(p.vars[target], index, engine.Hint(target)) {
				return false
			}
		}
		e.SetWord(seen, now)
		if !e.Spend(1) {
			return false
		}
	}
	return true
}

// Explain gives the mirror image of the atom. The hint is the place of its variable.
func (p *inverse) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	start, index := p.opposite(int(h))
	image := engine.Eq(p.vars[start+a.Value()-1], index)
	if a.Relation() == engine.NotEqual {
		image = image.Not()
	}
	r.Add(image)
}
