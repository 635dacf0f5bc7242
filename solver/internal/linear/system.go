package linear

import (
	"math"
	"math/rand/v2"
)

// System is the simplex method alone, for a caller that only asks whether some rows can
// hold in fractions, and checks the answer itself.
type System struct {
	simplex *simplex
	scales  []float64 // by row: what makes its largest coefficient 1
}

// A Cell is the coefficient of a column in a row.
type Cell struct{ Column, Coeff int }

// NewSystem takes rows in which no column comes twice. The caller sets all the bounds.
func NewSystem(rows [][]Cell, columns int) *System {
	scaled, scales := make([][]entry, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		largest := 1.0
		for _, cell := range row {
			largest = max(largest, math.Abs(float64(cell.Coeff)))
		}
		scales[i] = 1 / largest
		for _, cell := range row {
			scaled[i] = append(scaled[i], entry{cell.Column, float64(cell.Coeff) / largest})
		}
	}
	// Any costs will do, but equal ones would let the method go round in circles.
	random, costs := rand.New(rand.NewPCG(1, 1)), make([]float64, columns)
	for j := range costs {
		costs[j] = 1 + random.Float64()
	}
	return &System{newSimplex(scaled, costs), scales}
}

// BoundColumn sets the bounds of a column. The next Solve goes on from the last.
func (s *System) BoundColumn(column, lo, hi int) {
	s.simplex.lo[column], s.simplex.hi[column] = float64(lo), float64(hi)
}

// BoundRows sets the bounds of each row's sum, which may be infinite. The next Solve starts afresh.
func (s *System) BoundRows(bounds func(row int) (lo, hi float64)) {
	for row, scale := range s.scales {
		lo, hi := bounds(row)
		v := s.simplex.slack(row)
		s.simplex.lo[v], s.simplex.hi[v] = lo*scale, hi*scale
	}
	s.simplex.reset()
}

// Solve runs until it is done, or until alive, which is told the arithmetic since its last call,
// returns false. If the rows cannot hold it returns a multiplier for each, whose sum should show that:
// positive for a row's lower bound, and negative for its upper bound.
func (s *System) Solve(alive func(operations int) bool) (multipliers []float64, done bool) {
	s.simplex.moveToBounds()
	result := s.simplex.solve(func() bool {
		operations := s.simplex.work
		s.simplex.work = 0
		return !alive(operations)
	})
	if result != infeasible {
		return nil, result == optimal
	}
	multipliers = make([]float64, len(s.scales))
	for slot, row := range s.simplex.active {
		multipliers[row] = -s.simplex.ray[slot] * s.scales[row]
	}
	return multipliers, true
}

// Value returns that of a column, after a Solve that found no multipliers.
func (s *System) Value(column int) float64 { return s.simplex.value[column] }
