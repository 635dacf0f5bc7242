package relaxation

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// simplex looks for values within bounds for the columns and for the sum of each row. A row
// is switched off by widening its bounds, so each search starts from where the last one
// ended (Dutertre and de Moura, 2006). Its unknowns are the columns, then the rows.
type simplex struct {
	lo, hi, value []float64   // by unknown
	basic, free   []int       // the unknowns
	tableau       [][]float64 // basic[i] is the sum of tableau[i][j] * free[j]
	nonzero       []int
	alive         func(cells int) bool
}

// tolerance is the size below which a number is taken for a rounding error.
const tolerance = 1e-7

func newSimplex(columns []model.Range, rows []row) *simplex {
	n := len(columns) + len(rows)
	s := &simplex{lo: make([]float64, n), hi: make([]float64, n), value: make([]float64, n)}
	for j, bounds := range columns {
		s.lo[j], s.hi[j], s.value[j] = float64(bounds.Lo), float64(bounds.Hi), float64(bounds.Lo)
		s.free = append(s.free, j)
	}
	for i, row := range rows {
		cells := make([]float64, len(columns))
		for _, t := range row.terms {
			cells[t.column] += float64(t.coeff)
			s.value[len(columns)+i] += float64(t.coeff) * s.value[t.column]
		}
		s.basic, s.tableau = append(s.basic, len(columns)+i), append(s.tableau, cells)
	}
	return s
}

// enforce gives a row its bounds, or none.
func (s *simplex) enforce(row int, bounds model.Range, on bool) {
	u := len(s.free) + row
	s.lo[u], s.hi[u] = math.Inf(-1), math.Inf(1)
	if on {
		s.lo[u], s.hi[u] = float64(bounds.Lo), float64(bounds.Hi)
	}
}

// gap returns how far an unknown must move to be within its bounds.
func (s *simplex) gap(u int) float64 { return min(max(s.value[u], s.lo[u]), s.hi[u]) - s.value[u] }

// solve returns, with Refuted, a weight for each row.
func (s *simplex) solve(budget *int64) (weights []float64, outcome Outcome) {
	for j, u := range s.free {
		if gap := s.gap(u); gap != 0 {
			s.move(j, gap)
		}
	}
	for pivots := 0; *budget > 0; pivots++ {
		careful := pivots > len(s.basic)+len(s.free) // by then it may be going round in circles
		i := s.violated(careful)
		if i < 0 {
			return nil, Satisfied
		}
		gap := s.gap(s.basic[i])
		j := s.helper(i, gap, careful)
		if j < 0 {
			return s.weights(i, gap), Refuted
		}
		s.move(j, gap/s.tableau[i][j])
		cells := s.pivot(i, j)
		*budget -= int64(cells)
		if !s.alive(cells) {
			break
		}
	}
	return nil, Unfinished
}

// violated returns the basic unknown that is furthest out of its bounds, or -1.
// If careful it takes the first instead, by Bland's rule, which cannot cycle.
func (s *simplex) violated(careful bool) int {
	best, worst := -1, 0.0
	for i, u := range s.basic {
		gap := math.Abs(s.gap(u))
		if gap > tolerance && (best < 0 || careful && u < s.basic[best] || !careful && gap > worst) {
			best, worst = i, gap
		}
	}
	return best
}

// helper returns the free unknown that does most to close the gap of basic[i], or -1 if none can move that way.
func (s *simplex) helper(i int, gap float64, careful bool) int {
	best, strongest := -1, 0.0
	for j, u := range s.free {
		coeff := s.tableau[i][j]
		room := s.hi[u] - s.value[u]
		if coeff*gap < 0 {
			room = s.value[u] - s.lo[u]
		}
		if math.Abs(coeff) < tolerance || room < tolerance {
			continue
		}
		strength := min(math.Abs(coeff)*room, math.Abs(gap)) * math.Abs(coeff)
		if best < 0 || careful && u < s.free[best] || !careful && strength > strongest {
			best, strongest = j, strength
		}
	}
	return best
}

// move changes free[j], and the basic unknowns with it.
func (s *simplex) move(j int, by float64) {
	s.value[s.free[j]] += by
	for i, u := range s.basic {
		s.value[u] += s.tableau[i][j] * by
	}
}

// pivot exchanges basic[i] and free[j], and returns the number of cells that it visited.
func (s *simplex) pivot(i, j int) int {
	s.basic[i], s.free[j] = s.free[j], s.basic[i]
	solved := s.tableau[i]
	scale := -1 / solved[j]
	solved[j], s.nonzero = -1, s.nonzero[:0]
	for k := range solved {
		solved[k] *= scale
		if math.Abs(solved[k]) > tolerance*tolerance {
			s.nonzero = append(s.nonzero, k)
		}
	}
	visited := 4 * (len(s.basic) + len(s.free))
	for other, cells := range s.tableau {
		factor := cells[j]
		if other == i || factor == 0 {
			continue
		}
		cells[j] = 0
		for _, k := range s.nonzero {
			cells[k] += factor * solved[k]
		}
		visited += len(s.nonzero)
	}
	return visited
}

// weights reads the argument off a line of the tableau whose gap cannot be closed.
func (s *simplex) weights(i int, gap float64) []float64 {
	weights := make([]float64, len(s.value))
	weights[s.basic[i]] = math.Copysign(1, gap)
	for j, u := range s.free {
		weights[u] = -weights[s.basic[i]] * s.tableau[i][j]
	}
	return weights[len(s.free):]
}
