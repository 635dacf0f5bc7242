package global

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// This file tells local search how far each constraint is from holding: in parts that it
// can count one by one, or by a measure of the whole.

func comparedTo(t model.Term, op model.Comparator, v int) model.Constraint {
	return &model.Comparison{Op: op, Left: t, Right: model.Const(v)}
}

// precedes says that interval i ends by the start of interval j.
func precedes(starts, lengths []model.Term, i, j int) model.Constraint {
	end := &model.Operation{Op: model.Add, Left: starts[i], Right: lengths[i]}
	return &model.Comparison{Op: model.LessEq, Left: end, Right: starts[j]}
}

// defined returns constraints that hold when the terms have values, as a global's must.
func defined(lists ...[]model.Term) []model.Constraint {
	var parts []model.Constraint
	for _, t := range slices.Concat(lists...) {
		parts = append(parts, &model.Comparison{Op: model.Equal, Left: t, Right: t})
	}
	return parts
}

func eachCount(terms []model.Term, values []int, counts []model.Term) model.Constraint {
	parts := defined(terms)
	for k, v := range values {
		parts = append(parts, &model.Comparison{Op: model.Equal, Left: counts[k], Right: model.Occurrences(v, terms)})
	}
	return model.And(parts...)
}

func eachPairOfTasks(starts, durations []model.Term, strict bool) model.Constraint {
	parts := defined(starts)
	for i, d := range durations {
		parts = append(parts, comparedTo(d, model.GreaterEq, 0))
		for j := range i {
			ways := []model.Constraint{precedes(starts, durations, i, j), precedes(starts, durations, j, i)}
			for _, length := range [...]model.Term{d, durations[j]} {
				if c, constant := length.(model.Const); !strict && (!constant || c == 0) {
					ways = append(ways, comparedTo(length, model.Equal, 0))
				}
			}
			parts = append(parts, model.Or(ways...))
		}
	}
	return model.And(parts...)
}

func eachPairOfBoxes(xs, ys, widths, heights []model.Term) model.Constraint {
	parts := defined(xs, ys, widths, heights)
	for i := range xs {
		for j := range i {
			parts = append(parts, model.Or(precedes(xs, widths, i, j), precedes(xs, widths, j, i),
				precedes(ys, heights, i, j), precedes(ys, heights, j, i)))
		}
	}
	return model.And(parts...)
}

func eachLoad(bins []model.Term, sizes []int, loads []model.Term, first int) model.Constraint {
	var parts []model.Constraint
	for _, bin := range bins {
		parts = append(parts, comparedTo(bin, model.GreaterEq, first), comparedTo(bin, model.Less, first+len(loads)))
	}
	for b, load := range loads {
		total := &model.Scalar{Coeffs: sizes}
		for _, bin := range bins {
			total.Terms = append(total.Terms, &model.Truth{Of: comparedTo(bin, model.Equal, first+b)})
		}
		parts = append(parts, &model.Comparison{Op: model.Equal, Left: load, Right: total})
	}
	return model.And(parts...)
}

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
