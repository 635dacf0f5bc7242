package propagator

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// regular makes the variables spell a word that an automaton accepts (Pesant, A regular
// language membership constraint for finite sequences of variables, 2004). Before and after
// each variable stands a layer: the set of states that an accepted word may be in there.
// A run revises only the variables that changed, and those next to a layer that shrank.
type regular struct {
	vars      []engine.Var
	automaton *Automaton
	repeats   bool

	layers []uint64
	sizes  []int // the size of each variable at its last revision

	stale            []bool // the variables to revise, all from first to last
	first, last      int
	sources, targets []uint64

	// The working memory of Explain.
	allStates []uint64
	accepting []uint64
	reached   []uint64
	blocked   []int
}

// NewRegular returns the domain consistent propagator of an automaton.
func NewRegular(e *engine.Engine, vars []engine.Var, a *Automaton) engine.Propagator {
	n, all := len(vars), fullBitSet(a.words*wordBits)
	p := &regular{
		vars: vars, automaton: a, repeats: anyVarTwice(e, vars),
		layers: slices.Repeat(all, n+1), sizes: make([]int, n), stale: make([]bool, n),
		sources: make([]uint64, a.words), targets: make([]uint64, a.words),
		allStates: all, reached: make([]uint64, a.words),
	}
	copy(p.layers, a.start)
	for w, finals := range a.finals {
		p.layer(p.layers, n)[w] &= finals
	}
	return p
}

func (p *regular) layer(layers []uint64, i int) []uint64 {
	return layers[i*p.automaton.words:][:p.automaton.words]
}

func (p *regular) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.Cost(engine.Quadratic)
	if !p.repeats {
		s.Idempotent()
	}
}

func (p *regular) Propagate(e *engine.Engine) bool {
	if len(p.vars) == 0 {
		return slices.Max(p.layers) != 0 || e.Fail(e.Because())
	}
	p.first, p.last = len(p.vars), -1
	for i, size := range p.sizes {
		if size != 1 && size != e.Size(p.vars[i]) {
			p.markStale(i)
		}
	}
	for i := p.first; i <= p.last; i++ {
		if p.stale[i] && !p.revise(e, i) {
			return false
		}
	}
	for p.last >= p.first {
		i := p.last
		if p.last--; p.stale[i] && !p.revise(e, i) {
			return false
		}
	}
	return true
}

func (p *regular) markStale(i int) {
	if i >= 0 && i < len(p.stale) {
		p.stale[i], p.first, p.last = true, min(p.first, i), max(p.last, i)
	}
}

// revise keeps the symbols of variable i, and the states on both sides, that some transition uses.
func (p *regular) revise(e *engine.Engine, i int) bool {
	x, a := p.vars[i], p.automaton
	if p.stale[i] = false; p.sizes[i] == 0 && !keepBetween(e, x, 1, len(a.bundles)) {
		return false
	}
	before, after := p.layer(p.layers, i), p.layer(p.layers, i+1)
	clear(p.sources)
	clear(p.targets)
	size := 0
	for s := e.Min(x); s != engine.None; s = e.Next(x, s) {
		if a.link(s, before, after, p.sources, p.targets) {
			size++
		} else if !e.Remove(x, s, engine.Hint(i)) {
			return false
		}
	}
	e.SetInt(&p.sizes[i], size)
	if shrinkLayer(e, before, p.sources) {
		p.markStale(i - 1)
	}
	if shrinkLayer(e, after, p.targets) {
		p.markStale(i + 1)
	}
	return e.Spend(size * a.words)
}

func shrinkLayer(e *engine.Engine, layer, kept []uint64) (changed bool) {
	for w, word := range kept {
		if layer[w] != word {
			e.SetWord(&layer[w], word)
			changed = true
		}
	}
	return changed
}

// Explain gives a minimal set of removals that leaves no accepted word with the symbol
// a.Value() at the place h (Gange, Stuckey and Szymanek, MDD propagators with explanation,
// 2011). It reads such words from the start, as if no symbol had been removed, and names a
// removal only where it alone keeps a word from being finished in the past domains.
func (p *regular) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	p.findAccepting(r, int(h), a.Value())
	copy(p.reached, p.automaton.start)
	for i := range p.vars {
		clear(p.targets)
		if i == int(h) {
			p.advance(a.Value())
		} else {
			p.advanceUnlessAccepting(r, i)
		}
		copy(p.reached, p.targets)
	}
}

// findAccepting finds in each layer the states from which the past domains led to a final
// state, with the given symbol at the given place.
func (p *regular) findAccepting(r *engine.Reason, place, symbol int) {
	if p.accepting == nil {
		p.accepting = make([]uint64, len(p.layers))
	}
	clear(p.accepting)
	copy(p.layer(p.accepting, len(p.vars)), p.automaton.finals)
	for i := len(p.vars) - 1; i > 0; i-- {
		x, lo, hi := p.vars[i], symbol, symbol
		if i != place {
			lo, hi = max(r.Min(x), 1), min(r.Max(x), len(p.automaton.bundles))
		}
		for s := lo; s <= hi; s++ {
			if lo == hi || r.Contains(x, s) {
				p.automaton.link(s, p.allStates, p.layer(p.accepting, i+1), p.layer(p.accepting, i), p.targets)
			}
		}
	}
}

// advance adds to targets the states that a symbol leads to from those reached.
func (p *regular) advance(symbol int) {
	p.automaton.link(symbol, p.reached, p.allStates, p.sources, p.targets)
}

// advanceUnlessAccepting follows the symbols of variable i, but blames the absence of those that lead to acceptance.
func (p *regular) advanceUnlessAccepting(r *engine.Reason, i int) {
	x, accepting := p.vars[i], p.layer(p.accepting, i+1)
	lo, hi := r.Declared(x)
	p.blocked = p.blocked[:0]
	for s := max(lo, 1); s <= min(hi, len(p.automaton.bundles)); s++ {
		if p.automaton.link(s, p.reached, accepting, p.sources, p.sources) {
			p.blocked = append(p.blocked, s)
		} else {
			p.advance(s)
		}
	}
	if len(p.blocked) > 1 && r.Fixed(x) {
		r.AddValue(x)
		clear(p.targets)
		if s := r.Min(x); s >= 1 && s <= len(p.automaton.bundles) {
			p.advance(s)
		}
		return
	}
	for _, s := range p.blocked {
		r.Add(engine.Ne(x, s))
	}
}
