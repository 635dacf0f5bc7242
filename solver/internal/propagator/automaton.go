package propagator

import "math/bits"

// Automaton is a deterministic finite automaton, laid out to move whole sets of states at once.
// It never changes, so constraints and goroutines may share it.
type Automaton struct {
	words   int        // for a set of states, where bit q stands for state q + 1
	bundles [][]bundle // by symbol - 1, in the order of their source words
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
	a := &Automaton{words: wordsFor(len(transitions)), bundles: make([][]bundle, len(transitions[0]))}
	a.start, a.finals = a.setOf(start), a.setOf(finals...)
	for q, row := range transitions {
		for s, target := range row {
			if target != 0 {
				a.bundles[s] = addTransition(a.bundles[s], q, target-1)
			}
		}
	}
	for _, list := range a.bundles {
		for k := len(list) - 2; k >= 0; k-- {
			if list[k].from == list[k+1].from {
				list[k].siblings = list[k+1].siblings + 1
			}
		}
	}
	return a
}

func (a *Automaton) setOf(states ...int) []uint64 {
	set := make([]uint64, a.words)
	for _, q := range states {
		set[(q-1)/wordBits] |= bitOf(q - 1)
	}
	return set
}

func addTransition(list []bundle, source, target int) []bundle {
	from, to, rotation := int32(source/wordBits), int32(target/wordBits), int32((target-source)&(wordBits-1))
	for k := len(list) - 1; k >= 0 && list[k].from == from; k-- {
		if list[k].to == to && list[k].rotation == rotation {
			list[k].sources |= bitOf(source)
			return list
		}
	}
	return append(list, bundle{sources: bitOf(source), from: from, to: to, rotation: rotation})
}

// link looks for transitions on a symbol from a state of before to a state of after.
// It adds their two ends to sources and targets, and reports whether there is one.
func (a *Automaton) link(symbol int, before, after, sources, targets []uint64) bool {
	list, found := a.bundles[symbol-1], false
	for k := 0; k < len(list); k++ {
		b := &list[k]
		if before[b.from] == 0 {
			k += int(b.siblings)
			continue
		}
		if ends := bits.RotateLeft64(before[b.from]&b.sources, int(b.rotation)) & after[b.to]; ends != 0 {
			sources[b.from] |= bits.RotateLeft64(ends, -int(b.rotation))
			targets[b.to] |= ends
			found = true
		}
	}
	return found
}
