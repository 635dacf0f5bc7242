package linear

import "math"

// factors stands for the inverse of a square matrix, whose rows are slots and whose columns
// are places. It holds two sparse triangles (LU), and the changes made to the matrix since.
type factors struct {
	steps        []step
	lower, upper []entry   // of all the steps
	above        [][]entry // by place: its column of the upper triangle
	changes      []change
	changed      []entry // of all the changes

	scratch []float64
	work    int // floating-point operations, roughly
	effort  int // those of the last factoring
	carried int // those that the changes have added to the solves since
}

// step is one of Gaussian elimination. Its multipliers, by slot, and the rest of its row,
// by place, are stretches of lower and upper.
type step struct {
	slot, place  int
	pivot        float64
	lower, upper stretch
}

type stretch struct{ from, to int32 }

func (s stretch) of(list []entry) []entry { return list[s.from:s.to] }

// change replaces the column at a place or, if pivot is 0, adds a row whose slack is at that place.
type change struct {
	place   int
	pivot   float64
	entries stretch
}

// stale reports whether the changes have cost more than factoring again would.
func (f *factors) stale() bool { return f.carried > 2*f.effort }

// replace puts at a place the column that solveRight has turned into a vector.
func (f *factors) replace(place int, solved []float64) {
	from := len(f.changed)
	for k, v := range solved {
		if k != place && math.Abs(v) > negligible {
			f.changed = append(f.changed, entry{k, v})
		}
	}
	f.changes = append(f.changes, change{place, solved[place], stretch{int32(from), int32(len(f.changed))}})
	f.work += len(solved)
}

// extend adds a last row, given by place, and a last column that is -1 in that row alone.
func (f *factors) extend(place int, row []entry) {
	from := len(f.changed)
	f.changed = append(f.changed, row...)
	f.changes = append(f.changes, change{place, 0, stretch{int32(from), int32(len(f.changed))}})
}

func dot(list []entry, v []float64) (sum float64) {
	for _, t := range list {
		sum += t.coeff * v[t.index]
	}
	return sum
}

// subtract takes a multiple of a list from a vector, and returns the operations that took.
func subtract(v []float64, factor float64, list []entry) int {
	if math.Abs(factor) < negligible {
		return 0
	}
	for _, t := range list {
		v[t.index] -= factor * t.coeff
	}
	return len(list)
}

// solveRight multiplies the inverse by a vector on its right. That comes in by slot, and goes out by place.
func (f *factors) solveRight(v []float64) {
	work := 0
	b := append(f.scratch[:0], v[:len(f.steps)]...)
	for i := range f.steps {
		if s := &f.steps[i]; s.lower.from < s.lower.to {
			work += subtract(b, b[s.slot], s.lower.of(f.lower))
		}
	}
	for i := len(f.steps) - 1; i >= 0; i-- {
		s := &f.steps[i]
		v[s.place] = 0
		if b[s.slot] != 0 {
			v[s.place] = b[s.slot] / s.pivot
			work += subtract(b, v[s.place], f.above[s.place])
		}
	}
	for _, c := range f.changes {
		if c.pivot == 0 {
			v[c.place] = dot(c.entries.of(f.changed), v) - v[c.place]
		} else if v[c.place] != 0 {
			v[c.place] /= c.pivot
			subtract(v, v[c.place], c.entries.of(f.changed))
		}
	}
	f.finish(b, work)
}

// solveLeft multiplies the inverse by a vector on its left. That comes in by place, and goes out by slot.
func (f *factors) solveLeft(v []float64) {
	for i := len(f.changes) - 1; i >= 0; i-- {
		if c := f.changes[i]; c.pivot == 0 {
			v[c.place] = -v[c.place]
			subtract(v, v[c.place], c.entries.of(f.changed))
		} else {
			v[c.place] = (v[c.place] - dot(c.entries.of(f.changed), v)) / c.pivot
		}
	}
	work := len(f.lower)
	b := append(f.scratch[:0], v[:len(f.steps)]...)
	for i := range f.steps {
		s := &f.steps[i]
		v[s.slot] = 0
		if b[s.place] != 0 {
			v[s.slot] = b[s.place] / s.pivot
			work += subtract(b, v[s.slot], s.upper.of(f.upper))
		}
	}
	for i := len(f.steps) - 1; i >= 0; i-- {
		if s := &f.steps[i]; s.lower.from < s.lower.to {
			v[s.slot] -= dot(s.lower.of(f.lower), v)
		}
	}
	f.finish(b, work)
}

func (f *factors) finish(scratch []float64, work int) {
	carried := len(f.changed) + 4*len(f.changes)
	f.scratch, f.carried = scratch, f.carried+carried
	f.work += 2*work + carried + 6*len(f.steps)
}
