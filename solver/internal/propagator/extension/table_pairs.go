package extension

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// pairMatrix is a table of two columns whose values each fit a word.
type pairMatrix [2]pairSide

type pairSide struct {
	base     int      // the value of bit 0
	values   uint64   // those that are in some row
	partners []uint64 // by value: the values of the other side that go with it
	safeSize int      // with more values than this, it supports all values of the other side
}

// indexPairs returns nil if the values are too far apart.
func (t *Tuples) indexPairs() *pairMatrix {
	var m pairMatrix
	for s, column := range t.columns() {
		if len(column.values) == 0 {
			return nil
		}
		first, last := column.values[0], column.values[len(column.values)-1]
		if first < -engine.Limit || last > engine.Limit || last-first >= bitset.WordBits {
			return nil
		}
		m[s] = pairSide{base: first, partners: make([]uint64, last-first+1)}
	}
	for i := range t.count {
		for s, v := range t.Row(i) {
			m[s].values |= bitset.Bit(v - m[s].base)
			m[s].partners[v-m[s].base] |= bitset.Bit(t.Row(i)[1-s] - m[1-s].base)
		}
	}
	for s := range m {
		for v := range bitset.Members(m[1-s].values) {
			m[s].safeSize = max(m[s].safeSize, bits.OnesCount64(m[s].values&^m[1-s].partners[v]))
		}
	}
	return &m
}

// pairTable is arc consistency on words (Lecoutre and Vion, Enforcing arc consistency using
// bitwise operations, 2008). It has no state, so thousands of them cost little.
type pairTable struct {
	vars   [2]engine.Var
	matrix *pairMatrix
}

func (p *pairTable) Subscribe(s *engine.Subscriber) {
	for side, x := range p.vars {
		if p.matrix[side].safeSize <= 1 {
			s.On(x, engine.Fixed)
		} else {
			s.On(x, engine.Changed)
		}
	}
	s.Idempotent()
}

func (p *pairTable) Propagate(e *engine.Engine) bool {
	var have, keep [2]uint64
	var size [2]int
	for s, x := range p.vars {
		side := &p.matrix[s]
		if !toolkit.KeepBetween(e, x, side.base, side.base+len(side.partners)-1) {
			return false
		}
		have[s] = e.Window(x, side.base)
		keep[s] = have[s] & side.values
		size[s] = bits.OnesCount64(keep[s])
	}
	if size[0] <= p.matrix[0].safeSize || size[1] <= p.matrix[1].safeSize {
		if size[0] <= size[1] {
			keep[0], keep[1] = p.matrix[0].supported(keep[0], keep[1])
		} else {
			keep[1], keep[0] = p.matrix[1].supported(keep[1], keep[0])
		}
	}
	for s, x := range p.vars {
		if keep[s] != have[s] && !toolkit.KeepWindow(e, x, p.matrix[s].base, have[s], keep[s], engine.Hint(s)) {
			return false
		}
	}
	return !e.Fixed(p.vars[0]) && !e.Fixed(p.vars[1]) || e.Sleep()
}

// supported returns the values of this side and of the other that have a partner.
func (s *pairSide) supported(own, others uint64) (keptOwn, keptOthers uint64) {
	for v := range bitset.Members(own) {
		if partners := s.partners[v] & others; partners != 0 {
			keptOwn |= bitset.Bit(v)
			keptOthers |= partners
		}
	}
	return keptOwn, keptOthers
}

// Explain says that the partners of the removed value were gone. The hint is its side.
func (p *pairTable) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	side, other := &p.matrix[h], p.vars[1-h]
	partners := side.partners[a.Value()-side.base]
	if bits.OnesCount64(partners) > 1 && r.Fixed(other) {
		r.AddValue(other)
		return
	}
	for v := range bitset.Members(partners) {
		r.Add(engine.Ne(other, p.matrix[1-h].base+v))
	}
}
