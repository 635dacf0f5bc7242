package extension

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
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

	explainer *regularExplainer // made on first use
}

// NewRegular returns the domain consistent propagator of an automaton.
func NewRegular(e *engine.Engine, vars []engine.Var, a *Automaton) engine.Propagator {
	n, all := len(vars), bitset.Full(a.words*bitset.WordBits)
	p := &regular{
		vars: vars, automaton: a, repeats: toolkit.AnyVarTwice(e, vars),
		layers: slices.Repeat(all, n+1), sizes: make([]int, n), stale: make([]bool, n),
		sources: make([]uint64, a.words), targets: make([]uint64, a.words),
	}
	copy(p.layers, a.start)
	for w, finals := range a.finals {
		a.layer(p.layers, n)[w] &= finals
	}
	return p
}

// layer returns set i of a list of sets of states.
func (a *Automaton) layer(layers []uint64, i int) []uint64 { return layers[i*a.words:][:a.words] }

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
		p.last--
		if p.stale[i] && !p.revise(e, i) {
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
	p.stale[i] = false
	if p.sizes[i] == 0 && !toolkit.KeepBetween(e, x, 1, len(a.bundles)) {
		return false
	}
	before, after := a.layer(p.layers, i), a.layer(p.layers, i+1)
	clear(p.sources)
	clear(p.targets)
	size, kind, used := 0, 0, false
	for s := e.Min(x); s != engine.None; s = e.Next(x, s) {
		if a.kinds[s-1] != kind {
			kind, used = a.kinds[s-1], a.link(s, before, after, p.sources, p.targets)
		}
		if used {
			size++
			continue
		}
		if p.explainer != nil {
			p.explainer.forget(i)
		}
		if !e.Remove(x, s, engine.Hint(i)) {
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

// Explain reads the hint as the place of the removed symbol.
func (p *regular) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if p.explainer == nil {
		p.explainer = newRegularExplainer(p.vars, p.automaton)
	}
	symbol := a.Value()
	if !p.repeats {
		symbol = p.automaton.kinds[symbol-1] // those of one kind go together, for one reason
	}
	for _, atom := range p.explainer.reason(r, int(h), symbol) {
		r.Add(atom)
	}
}
