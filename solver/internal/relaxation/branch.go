package relaxation

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// maxDepth ends a descent that creeps through wide domains.
const maxDepth = 200

// branch refutes the rows within the columns' bounds. If they have a solution in fractions, it
// refutes each side of one fraction (Land and Doig, 1960).
func (r *Relaxation) branch(depth int) Outcome {
	weights, done := r.system.Solve(r.alive)
	switch {
	case weights != nil:
		return r.blame(rounded(weights))
	case !done || depth > maxDepth:
		return Unfinished
	}
	j, found := r.mostFractional()
	if !found {
		return Satisfied
	}
	whole, value := r.columns[j], r.system.Value(j)
	defer r.setBounds(j, whole)
	cut := int(math.Floor(value))
	near, far := model.Range{Lo: whole.Lo, Hi: cut}, model.Range{Lo: cut + 1, Hi: whole.Hi}
	if value-float64(cut) > 0.5 {
		near, far = far, near
	}
	r.setBounds(j, near)
	outcome := r.branch(depth + 1)
	if outcome != Refuted {
		return outcome
	}
	r.setBounds(j, far)
	return r.branch(depth + 1)
}

func (r *Relaxation) setBounds(column int, bounds model.Range) {
	r.columns[column] = bounds
	r.system.BoundColumn(column, bounds.Lo, bounds.Hi)
}

func (r *Relaxation) mostFractional() (column int, found bool) {
	furthest := 1e-5 // anything nearer to an integer is a rounding error
	for j := range r.columns {
		value := r.system.Value(j)
		if distance := math.Abs(value - math.Round(value)); distance > furthest {
			column, furthest, found = j, distance, true
		}
	}
	return column, found
}
