package extension

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// Automaton is a deterministic finite automaton, laid out to move whole sets of states at once.
// It never changes, so constraints and goroutines may share it.
type Automaton struct {
	words   int        // for a set of states, where bit q stands for state q + 1
	bundles [][]bundle // by symbol - 1, in the order of their source words
	kinds   []int      // by symbol - 1: the first symbol that has the same transitions
	start   []uint64
	finals  []uint64
}

// bundle is all the transitions on one symbol that lead from one word of states to another
// by the same rotation. An automaton that mostly counts, as a nonogram's does, has only a few.
type bundle struct {
	sources  uint64
	from, to int32 // the words
	rotation int32
	siblings int32 // how many of the next bundles have the same source word
}

// NewAutomaton lays out the automaton where symbol s leads from state q to
// transitions[q-1][s-1]. States and symbols count from 1, and state 0 fails.
func NewAutomaton(transitions [][]int, start int, finals []int) *Automaton {
	a := &Automaton{words: bitset.WordsFor(len(transitions)), bundles: make([][]bundle, len(transitions[0]))}
	a.start, a.finals = a.setOf(start), a.setOf(finals...)
	for q, row := range transitions {
		for s, target := range row {
			if target != 0 {
				a.bundles[s] = addTransition(a.bundles[s], q, target-1)
			}
		}
	}
	a.findKinds()
	for _, list := range a.bundles {
		for k := len(list) - 2; k >= 0; k-- {
			if list[k].from == list[k+1].from {
				list[k].siblings = list[k+1].siblings + 1
			}
		}
	}
	return a
}

func (a *Automaton) findKinds() {
	symbols := toolkit.CountUp(len(a.bundles))
	compare := func(s, t int) int { return slices.CompareFunc(a.bundles[s], a.bundles[t], compareBundles) }
	slices.SortStableFunc(symbols, compare)
	a.kinds = make([]int, len(symbols))
	for k, s := range symbols {
		a.kinds[s] = s + 1
		if k > 0 && compare(s, symbols[k-1]) == 0 {
			a.kinds[s] = a.kinds[symbols[k-1]]
		}
	}
}

func compareBundles(a, b bundle) int {
	return cmp.Or(cmp.Compare(a.sources, b.sources), int(a.from-b.from), int(a.to-b.to), int(a.rotation-b.rotation))
}

func (a *Automaton) setOf(states ...int) []uint64 {
	set := make([]uint64, a.words)
	for _, q := range states {
		set[(q-1)/bitset.WordBits] |= bitset.Bit(q - 1)
	}
	return set
}

func addTransition(list []bundle, source, target int) []bundle {
	from, to, rotation := int32(source/bitset.WordBits), int32(target/bitset.WordBits), int32((target-source)&(bitset.WordBits-1))
	for k := len(list) - 1; k >= 0 && list[k].from == from; k-- {
		if list[k].to == to && list[k].rotation == rotation {
			list[k].sources |= bitset.Bit(source)
			return list
		}
	}
	return append(list, bundle{sources: bitset.Bit(source), from: from, to: to, rotation: rotation})
}

// link looks for transitions on a symbol from a state of before to a state of after.
// It adds their two ends to sources and targets, and reports whether there is one.
func (a *Automaton) link(symbol int, before, after, sources, targets []uint64) bool {
	var found uint64
	list := a.bundles[symbol-1]
	for k := 0; k < len(list); k++ {
		b := &list[k]
		if before[b.from] == 0 {
			k += int(b.siblings)
			continue
		}
		ends := b.forward(before[b.from]) & after[b.to]
		sources[b.from] |= b.backward(ends)
		targets[b.to] |= ends
		found |= ends
	}
	return found != 0
}

func (b *bundle) forward(states uint64) uint64 {
	return bits.RotateLeft64(states&b.sources, int(b.rotation))
}

func (b *bundle) backward(states uint64) uint64 {
	return bits.RotateLeft64(states, -int(b.rotation)) & b.sources
}

// addSuccessors adds to a set the states that a symbol leads to from some others.
func (a *Automaton) addSuccessors(set []uint64, symbol int, of []uint64) {
	for _, b := range a.bundles[symbol-1] {
		set[b.to] |= b.forward(of[b.from])
	}
}

// addPredecessors adds to a set the states from which a symbol leads to some others.
func (a *Automaton) addPredecessors(set []uint64, symbol int, of []uint64) {
	for _, b := range a.bundles[symbol-1] {
		set[b.from] |= b.backward(of[b.to])
	}
}

// leads reports whether a symbol leads from a state of one set to a state of another.
func (a *Automaton) leads(symbol int, from, to []uint64) bool {
	var found uint64
	for _, b := range a.bundles[symbol-1] {
		found |= b.forward(from[b.from]) & to[b.to]
	}
	return found != 0
}
