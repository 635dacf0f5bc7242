package counting

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
)

// cardinality counts several values at once. For each it keeps how many variables have
// taken it and how many still can, which bound its count; a count at one of those limits
// decides the other variables (Van Hentenryck and Deville, The cardinality operator, 1991).
type cardinality struct {
	vars   []engine.Var
	values []int
	counts []engine.Var

	words          int      // for one variable's candidates
	candidates     []uint64 // for each variable, the places in values of those that it was last seen with
	sizes          []int    // the size that each variable was last seen with
	sure, possible []int    // by place in values
}

// The deductions. A hint is one of them, plus cardinalityRules times the value's place.
const (
	cardinalityAtLeast = iota
	cardinalityAtMost
	cardinalityFull
	cardinalityNeeded
	cardinalityRules
)

// NewCardinality returns the propagator for: counts[k] of the variables take values[k].
func NewCardinality(vars []engine.Var, values []int, counts []engine.Var) engine.Propagator {
	return &cardinality{
		vars: vars, values: values, counts: counts,
		words:      bitset.WordsFor(len(values)),
		candidates: slices.Repeat(bitset.Full(len(values)), len(vars)),
		sizes:      make([]int, len(vars)),
		sure:       make([]int, len(values)),
		possible:   slices.Repeat([]int{len(vars)}, len(values)),
	}
}

func (p *cardinality) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.OnEach(p.counts, engine.Bounds)
	s.Cost(engine.Linear)
}

func (p *cardinality) Propagate(e *engine.Engine) bool {
	for i, seen := range p.sizes {
		if seen == 1 {
			continue
		}
		if size := e.Size(p.vars[i]); size != seen {
			e.SetInt(&p.sizes[i], size)
			p.recount(e, i)
		}
	}
	for k := range p.values {
		if !p.filter(e, k) {
			return false
		}
	}
	return e.Spend(len(p.vars) / 8)
}

// recount brings sure and possible up to date with one variable.
func (p *cardinality) recount(e *engine.Engine, i int) {
	x := p.vars[i]
	for w := range p.words {
		word := &p.candidates[i*p.words+w]
		left := *word
		for b := range bitset.Members(left) {
			if k := w*bitset.WordBits + b; !e.Contains(x, p.values[k]) {
				left &^= bitset.Bit(b)
				e.SetInt(&p.possible[k], p.possible[k]-1)
			} else if e.Fixed(x) {
				e.SetInt(&p.sure[k], p.sure[k]+1)
			}
		}
		if left != *word {
			e.SetWord(word, left)
		}
	}
}

func (p *cardinality) filter(e *engine.Engine, k int) bool {
	count, sure, possible, h := p.counts[k], p.sure[k], p.possible[k], engine.Hint(k*cardinalityRules)
	if !e.SetMin(count, sure, h+cardinalityAtLeast) || !e.SetMax(count, possible, h+cardinalityAtMost) {
		return false
	}
	switch {
	case sure == possible:
		return true
	case sure == e.Max(count):
		return p.decide(e, p.values[k], engine.Ne, h+cardinalityFull)
	case possible == e.Min(count):
		return p.decide(e, p.values[k], engine.Eq, h+cardinalityNeeded)
	}
	return true
}

// decide gives a value to all the variables that hesitate over it, or takes it from them all.
func (p *cardinality) decide(e *engine.Engine, v int, atom func(engine.Var, int) engine.Atom, h engine.Hint) bool {
	for _, x := range p.vars {
		if !e.Fixed(x) && e.Contains(x, v) && !e.Enforce(atom(x, v), h) {
			return false
		}
	}
	return true
}

func (p *cardinality) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	v, count := p.values[h/cardinalityRules], p.counts[h/cardinalityRules]
	switch h % cardinalityRules {
	case cardinalityAtLeast:
		p.addWitnesses(r, v, engine.Eq, a.Value())
	case cardinalityAtMost:
		p.addWitnesses(r, v, engine.Ne, len(p.vars)-a.Value())
	case cardinalityFull:
		r.AddMax(count)
		p.addWitnesses(r, v, engine.Eq, r.Max(count))
	case cardinalityNeeded:
		r.AddMin(count)
		p.addWitnesses(r, v, engine.Ne, len(p.vars)-r.Min(count))
	}
}

// addWitnesses adds that some variables had taken v, or had lost it.
func (p *cardinality) addWitnesses(r *engine.Reason, v int, atom func(engine.Var, int) engine.Atom, wanted int) {
	for i := 0; wanted > 0; i++ {
		if a := atom(p.vars[i], v); r.IsTrue(a) {
			r.Add(a)
			wanted--
		}
	}
}
