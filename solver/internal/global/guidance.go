package global

import "slices"

// This file tells local search how far a constraint is from holding, by a measure of the whole.

// tourFaults counts the nodes that no node leads to, and the cycles after the first.
func tourFaults(next []int, first int, whole bool) int {
	faults, cycles := 0, 0
	entered, walk := make([]bool, len(next)), make([]int, len(next))
	for start, v := range next {
		if v < first || v >= first+len(next) || entered[v-first] {
			faults += 2 // it stands for a node that none leads to, which weighs more than a cycle
		} else {
			entered[v-first] = true
		}
		node := start
		for node >= 0 && node < len(next) && walk[node] == 0 {
			walk[node] = start + 1
			node = next[node] - first
		}
		if node >= 0 && node < len(next) && walk[node] == start+1 && (whole || next[node]-first != node) {
			cycles++
		}
	}
	return faults + max(cycles-1, 0)
}

// wrongValues returns how many values must change to give a tuple of the table.
func (t *Table) wrongValues(values []int) int {
	if t.tuples.Contains(values) {
		return 0
	}
	fewest := len(values) + 1
	for k := 0; k < len(t.written) && fewest > 1; k++ {
		wrong := 0
		for i, v := range t.written[k] {
			if v != values[i] {
				wrong++
			}
		}
		fewest = min(fewest, wrong)
	}
	return fewest
}

// wrongSymbols returns how many symbols of a word must change for an automaton to accept it.
func wrongSymbols(word []int, next [][]int, start int, finals []int) int {
	never := len(word) + 1
	// By state, with 0 for failure: the fewest changes that lead there.
	changes, following := slices.Repeat([]int{never}, len(next)+1), make([]int, len(next)+1)
	changes[start] = 0
	for _, symbol := range word {
		for q := range following {
			following[q] = never
		}
		for q, row := range next {
			for s, target := range row {
				cost := changes[q+1]
				if s+1 != symbol {
					cost++
				}
				following[target] = min(following[target], cost)
			}
		}
		changes, following = following, changes
	}
	fewest := never
	for _, q := range finals {
		fewest = min(fewest, changes[q])
	}
	return fewest
}
