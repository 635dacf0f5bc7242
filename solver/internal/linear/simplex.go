package linear

import (
	"math"
	"slices"
)

// simplex minimizes a linear cost by the dual simplex method (Lemke, 1954).
//
// Its variables are the columns, then one slack for each row, which equals the row's sum.
// Every column has two bounds, so any basis is dual feasible once each column outside it
// stands at the right one. A change of bounds therefore needs only a few pivots from the
// last basis, and a run that is cut short still gives a bound.
//
// A row takes part only from when it is violated until it is loose again, which keeps the basis small.
type simplex struct {
	rows, columns [][]entry

	lo, hi, cost []float64 // by variable
	value        []float64
	reduced      []float64 // costs
	place        []int     // in the basis, or -1

	active []int     // the rows that take part
	slot   []int     // by row: its index in active, or -1
	basis  []int     // of variables
	norms  []float64 // by place: the square of the length of that row of the basis's inverse
	factors
	elimination elimination

	shift      []float64 // by slot: the change in the rows' sums that the basis has yet to make up
	inverseRow []float64 // by slot: that of the place that leaves
	pivotRow   sparse    // by variable
	candidates []candidate
	flipped    []int
	ray        []float64 // by slot: after infeasible, the multipliers that show it
	violated   []entry

	pivots  int // since the values were last worked out afresh
	crowded int // the size at which loose rows are dropped
}

// The tolerances are the usual ones for a matrix whose largest entries are 1.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	pivotTolerance  = 1e-7
	negligible      = 1e-12
	maxDrift        = 1e-5

	pivotsPerCheck = 200
)

// newSimplex takes the rows and the costs of the columns. The caller sets the bounds.
func newSimplex(rows [][]entry, cost []float64) *simplex {
	n := len(cost) + len(rows)
	s := &simplex{
		rows: rows, columns: make([][]entry, len(cost)), cost: cost,
		lo: make([]float64, n), hi: make([]float64, n), value: make([]float64, n), reduced: make([]float64, n),
		place: make([]int, n), slot: make([]int, len(rows)), pivotRow: newSparse(n),
	}
	for i, row := range rows {
		for _, t := range row {
			s.columns[t.index] = append(s.columns[t.index], entry{i, t.coeff})
		}
	}
	s.reset()
	return s
}

func (s *simplex) slack(row int) int { return len(s.columns) + row }

// reset starts again with no row.
func (s *simplex) reset() {
	s.active, s.basis, s.norms, s.shift, s.pivots = s.active[:0], s.basis[:0], s.norms[:0], s.shift[:0], 0
	s.factors = factors{work: s.work}
	for v := range s.place {
		s.place[v] = -1
	}
	for row := range s.slot {
		s.slot[row] = -1
	}
	clear(s.reduced)
	copy(s.reduced, s.cost)
}

// status is how a run ended.
type status uint8

const (
	unfinished status = iota
	optimal
	infeasible
)

// solve pivots until the optimum, or until stop says so.
func (s *simplex) solve(stop func() bool) status {
	for !stop() {
		if s.stale() {
			s.refactor()
		}
		if s.pivots >= pivotsPerCheck {
			s.check()
		}
		r := s.leaving()
		switch {
		case r < 0 && !s.addViolatedRows():
			return optimal
		case r >= 0 && !s.pivot(r):
			return infeasible
		}
	}
	return unfinished
}

// moveToBounds puts each column outside the basis at the bound that its reduced cost asks
// for. It reports whether any moved.
func (s *simplex) moveToBounds() (moved bool) {
	for j := range s.columns {
		if s.place[j] >= 0 {
			continue
		}
		target := s.lo[j]
		if d := s.reduced[j]; d < -dualTolerance || d <= dualTolerance && s.value[j] >= s.hi[j] {
			target = s.hi[j]
		}
		if step := target - s.value[j]; step != 0 {
			s.value[j], moved = target, true
			s.addColumn(j, step)
		}
	}
	s.work += len(s.columns)
	if moved {
		s.makeUpShift()
	}
	return moved
}

// addColumn adds to shift a multiple of a variable's column.
func (s *simplex) addColumn(v int, factor float64) {
	if v >= len(s.columns) {
		s.shift[s.slot[v-len(s.columns)]] -= factor
		return
	}
	for _, t := range s.columns[v] {
		if i := s.slot[t.index]; i >= 0 {
			s.shift[i] += factor * t.coeff
		}
	}
	s.work += len(s.columns[v])
}

// makeUpShift moves the basis so that the rows hold again.
func (s *simplex) makeUpShift() {
	s.solveRight(s.shift)
	for r, v := range s.basis {
		s.value[v] -= s.shift[r]
	}
	clear(s.shift)
}

// excess returns how far a value is above the bounds of a variable or, if negative, below them.
func (s *simplex) excess(v int, value float64) float64 {
	switch {
	case value > s.hi[v]+primalTolerance:
		return value - s.hi[v]
	case value < s.lo[v]-primalTolerance:
		return value - s.lo[v]
	}
	return 0
}

// leaving returns the place whose variable is most out of bounds for the length of its
// step (steepest edge: Forrest and Goldfarb, 1992), or -1.
func (s *simplex) leaving() int {
	best, steepest := -1, 0.0
	for r, v := range s.basis {
		if excess := s.excess(v, s.value[v]); excess*excess > steepest*s.norms[r] {
			best, steepest = r, excess*excess/s.norms[r]
		}
	}
	s.work += 2 * len(s.basis)
	return best
}

func (s *simplex) sum(row int) float64 {
	s.work += 4 + len(s.rows[row])
	return dot(s.rows[row], s.value)
}

// refactor factors the basis afresh. If that fails, the method starts again.
func (s *simplex) refactor() {
	g := &s.elimination
	g.begin(len(s.basis))
	for place, v := range s.basis {
		if v >= len(s.columns) {
			g.set(s.slot[v-len(s.columns)], place, -1)
			continue
		}
		for _, t := range s.columns[v] {
			if slot := s.slot[t.index]; slot >= 0 {
				g.set(slot, place, t.coeff)
			}
		}
		s.work += 2 * len(s.columns[v])
	}
	if !g.run(&s.factors) {
		s.startAgain()
	}
}

func (s *simplex) startAgain() {
	s.reset()
	s.moveToBounds()
}

// check mends the values, which rounding errors wear down.
func (s *simplex) check() {
	s.pivots = 0
	s.refactor()
	for i, row := range s.active {
		s.shift[i] = s.sum(row) - s.value[s.slack(row)]
	}
	s.makeUpShift()
	if slices.ContainsFunc(s.active, func(row int) bool { return !(math.Abs(s.sum(row)-s.value[s.slack(row)]) < maxDrift) }) {
		s.startAgain()
	}
}
