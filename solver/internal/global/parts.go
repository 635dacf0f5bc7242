package global

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// This file restates constraints in simpler ones. The parts stand in for a propagator under a
// connector, or where a constant is too large for one, and local search counts them one by one.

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

// eachStart says that the tasks that run at each start fit the capacity.
func eachStart(starts, durations, heights []model.Term, capacity model.Term) model.Constraint {
	parts := append(defined(starts), comparedTo(capacity, model.GreaterEq, 0))
	for i, time := range starts {
		use := &model.Scalar{}
		for j, start := range starts {
			runs := model.And(&model.Comparison{Op: model.LessEq, Left: start, Right: time}, &model.Not{Of: precedes(starts, durations, j, i)})
			use.Terms = append(use.Terms, &model.Operation{Op: model.Mul, Left: heights[j], Right: &model.Truth{Of: runs}})
		}
		parts = append(parts, comparedTo(durations[i], model.GreaterEq, 0), comparedTo(heights[i], model.GreaterEq, 0),
			&model.Comparison{Op: model.LessEq, Left: use, Right: capacity})
	}
	return model.And(parts...)
}

// eachAnswer says that xs[i] = j exactly when ys[j] = i.
func eachAnswer(xs, ys []model.Term) model.Constraint {
	var parts []model.Constraint
	for _, t := range slices.Concat(xs, ys) {
		parts = append(parts, comparedTo(t, model.GreaterEq, 1), comparedTo(t, model.LessEq, len(xs)))
	}
	for i, x := range xs {
		for j, y := range ys {
			parts = append(parts, &model.Equivalence{Left: comparedTo(x, model.Equal, j+1), Right: comparedTo(y, model.Equal, i+1)})
		}
	}
	return model.And(parts...)
}

// firstDifference says that xs is smaller where the lists first differ, or that they never do and a tie is allowed.
func firstDifference(xs, ys []model.Term, tieAllowed bool) model.Constraint {
	var rest model.Constraint = &model.Junction{All: tieAllowed}
	for i := min(len(xs), len(ys)) - 1; i >= 0; i-- {
		rest = model.And(&model.Comparison{Op: model.LessEq, Left: xs[i], Right: ys[i]},
			model.Or(&model.Comparison{Op: model.Less, Left: xs[i], Right: ys[i]}, rest))
	}
	return model.And(append(defined(xs, ys), rest)...)
}

// someRow says that the terms equal one of the rows.
func someRow(terms []model.Term, rows [][]int) model.Constraint {
	choices := make([]model.Constraint, len(rows))
	for k, row := range rows {
		cells := make([]model.Constraint, len(row))
		for i, v := range row {
			cells[i] = comparedTo(terms[i], model.Equal, v)
		}
		choices[k] = model.And(cells...)
	}
	return model.Or(choices...)
}
