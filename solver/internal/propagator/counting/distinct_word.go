package counting

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// distinctWord is distinctDomain for at most 64 neighbouring values. Every set of values
// is then one word, and a run takes a few operations for each open variable (Van Kessel and
// Quimper, Filtering algorithms based on the word-RAM model, 2012). Values count from base.
type distinctWord struct {
	vars []engine.Var
	base int

	open    []int // the variables' indexes, those that may still matter first
	count   int   // how many these are
	match   []int // by variable: its value in the last matching
	notes   toolkit.ListNotebook
	entry   []int
	members []int

	// The working memory of one run.
	domains   []uint64                // by variable
	owner     [bitset.WordBits]int    // by value in the matching
	matched   uint64                  // the values in the matching
	unseen    uint64                  // those that the current depth-first search has not met
	stack     uint64                  // those that it has met and not put in a component
	component [bitset.WordBits]uint64 // by value
	hints     [bitset.WordBits]engine.Hint
	noted     uint64 // the values whose hint is known
}

func newDistinctWord(vars []engine.Var, base int) *distinctWord {
	n := len(vars)
	return &distinctWord{
		vars: vars, base: base, open: toolkit.CountUp(n), count: n, match: make([]int, n), domains: make([]uint64, n),
	}
}

func (p *distinctWord) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.Cost(engine.Quadratic)
	s.Idempotent()
}

func (p *distinctWord) Propagate(e *engine.Engine) bool {
	open := p.open[:p.count]
	if !p.repairMatching(e, open) {
		return false
	}
	// The free values lie at the bottom of the stack, so whatever leads to one stays on it.
	p.unseen, p.stack, p.noted = p.matched, ^p.matched, 0
	for p.unseen != 0 {
		if _, ok := p.visit(e, bits.TrailingZeros64(p.unseen)); !ok {
			return false
		}
	}
	if !p.confine(e, p.stack) {
		return false
	}
	count := len(open)
	for k := count - 1; k >= 0; k-- {
		if d := p.domains[open[k]]; d&(d-1) == 0 {
			count--
			open[k], open[count] = open[count], open[k]
		}
	}
	e.SetInt(&p.count, count)
	return true
}

// repairMatching keeps what it can of the last matching, and completes it.
func (p *distinctWord) repairMatching(e *engine.Engine, open []int) bool {
	var matched uint64
	lost := p.members[:0]
	for _, i := range open {
		p.domains[i] = e.Window(p.vars[i], p.base)
		if v := p.match[i]; p.domains[i]&^matched&bitset.Bit(v) != 0 {
			matched |= bitset.Bit(v)
			p.owner[v] = i
		} else {
			lost = append(lost, i)
		}
	}
	p.matched, p.members = matched, lost
	for _, i := range lost {
		p.unseen = p.matched
		if !p.augment(i) {
			return e.Fail(p.note(e, p.matched&^p.unseen, i))
		}
	}
	return true
}

// augment finds a value for variable i, moving others along if need be.
func (p *distinctWord) augment(i int) bool {
	v := bits.TrailingZeros64(p.domains[i] &^ p.matched)
	for v == bitset.WordBits {
		next := p.domains[i] & p.unseen
		if next == 0 {
			return false
		}
		p.unseen &^= next & -next
		if w := bits.TrailingZeros64(next); p.augment(p.owner[w]) {
			v = w
		}
	}
	p.match[i], p.owner[v] = v, i
	p.matched |= bitset.Bit(v)
	return true
}

// visit is Tarjan's search from the value v. It returns the values that its subtree points to.
func (p *distinctWord) visit(e *engine.Engine, v int) (reached uint64, ok bool) {
	below, next := p.stack, p.domains[p.owner[v]]
	p.stack |= bitset.Bit(v)
	p.unseen &^= bitset.Bit(v)
	for reached = next; next&p.unseen != 0; {
		further, ok := p.visit(e, bits.TrailingZeros64(next&p.unseen))
		if !ok {
			return 0, false
		}
		reached |= further
	}
	if reached&below != 0 {
		return reached, true
	}
	component := p.stack &^ below
	p.stack = below
	return 0, p.confine(e, component)
}

// confine keeps the variables of a component inside it. What they lose is in earlier
// components, which are Hall sets by now.
func (p *distinctWord) confine(e *engine.Engine, component uint64) bool {
	for v := range bitset.Members(component & p.matched) {
		p.component[v] = component
		i := p.owner[v]
		for w := range bitset.Members(p.domains[i] &^ component) {
			if !e.Remove(p.vars[i], p.base+w, p.hintFor(e, w)) {
				return false
			}
		}
		p.domains[i] &= component
	}
	return true
}

// hintFor returns the note of the Hall set that holds v, which is written once in a run.
func (p *distinctWord) hintFor(e *engine.Engine, v int) engine.Hint {
	hall := p.component[v]
	first := bits.TrailingZeros64(hall)
	if p.noted&hall == 0 {
		p.noted |= hall
		p.hints[first] = p.note(e, hall)
	}
	return p.hints[first]
}

// note records that the owners of some values, and any further variables, have no others.
func (p *distinctWord) note(e *engine.Engine, values uint64, further ...int) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	p.entry = append(p.entry[:0], bits.OnesCount64(values))
	for v := range bitset.Members(values) {
		p.entry = append(p.entry, p.base+v)
	}
	for v := range bitset.Members(values) {
		p.entry = append(p.entry, p.owner[v])
	}
	p.entry = append(p.entry, further...)
	return p.notes.Add(e, p.entry...)
}

func (p *distinctWord) Explain(r *engine.Reason, _ engine.Atom, h engine.Hint) {
	addHallSet(r, p.vars, p.notes.At(h))
}
