package linear

import (
	"cmp"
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
// A row takes part only from when it is violated until it is loose again. That keeps the
// basis small enough to hold its inverse in full.
type simplex struct {
	rows, columns [][]entry

	lo, hi, cost []float64 // by variable
	value        []float64
	reduced      []float64 // costs
	place        []int     // in the basis, or -1

	active  []int       // the rows that take part
	slot    []int       // by row: its index in active, or -1
	basis   []int       // of variables
	inverse [][]float64 // by place, then slot
	norms   []float64   // by place: the square of the length of that row of the inverse

	pivotRow   sparse    // by variable
	shift      sparse    // by slot
	entering   []float64 // by place: the column that enters, in terms of the basis
	nonzero    []int     // the slots of the pivot row
	candidates []candidate
	ray        []float64 // by slot: after infeasible, the multipliers that show it

	pivots  int // since the values were last worked out afresh
	crowded int // the size at which loose rows are dropped
	work    int // floating-point operations, roughly
}

type entry struct {
	index int
	coeff float64
}

// sparse is a vector that knows where it may not be 0.
type sparse struct {
	values []float64
	used   []bool
	where  []int
}

func newSparse(n int) sparse { return sparse{values: make([]float64, n), used: make([]bool, n)} }

func (v *sparse) add(i int, amount float64) {
	if !v.used[i] {
		v.used[i], v.where = true, append(v.where, i)
	}
	v.values[i] += amount
}

func (v *sparse) clear() {
	for _, i := range v.where {
		v.values[i], v.used[i] = 0, false
	}
	v.where = v.where[:0]
}

// The tolerances are the usual ones for a matrix whose largest entries are 1.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	pivotTolerance  = 1e-7
	negligible      = 1e-12
	maxDrift        = 1e-5

	maxActive      = 1000 // the inverse then takes 8 MB
	rowsAtOnce     = 50
	pivotsPerCheck = 200
)

// newSimplex takes the rows and the costs of the columns. The caller sets the bounds.
func newSimplex(rows [][]entry, cost []float64) *simplex {
	n := len(cost) + len(rows)
	s := &simplex{
		rows: rows, columns: make([][]entry, len(cost)), cost: cost,
		lo: make([]float64, n), hi: make([]float64, n), value: make([]float64, n), reduced: make([]float64, n),
		place: make([]int, n), slot: make([]int, len(rows)), pivotRow: newSparse(n), shift: newSparse(maxActive),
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
	s.active, s.basis, s.inverse, s.norms, s.pivots = s.active[:0], s.basis[:0], s.inverse[:0], s.norms[:0], 0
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
	s.solveShift()
	for r, v := range s.basis {
		s.value[v] -= s.entering[r]
	}
	return moved
}

// addColumn adds to shift a multiple of a variable's column.
func (s *simplex) addColumn(v int, factor float64) {
	if v >= len(s.columns) {
		s.shift.add(s.slot[v-len(s.columns)], -factor)
		return
	}
	for _, t := range s.columns[v] {
		if i := s.slot[t.index]; i >= 0 {
			s.shift.add(i, factor*t.coeff)
		}
	}
	s.work += len(s.columns[v])
}

// solveShift sets entering to the inverse times shift, which it clears.
func (s *simplex) solveShift() {
	s.entering = s.entering[:0]
	for _, row := range s.inverse {
		sum := 0.0
		for _, i := range s.shift.where {
			sum += row[i] * s.shift.values[i]
		}
		s.entering = append(s.entering, sum)
	}
	s.work += len(s.inverse) * (2 + len(s.shift.where))
	s.shift.clear()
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

// pivot takes the variable at a place out of the basis, to the bound that it violates.
// It returns false if nothing can bring it there.
func (s *simplex) pivot(r int) bool {
	out := s.basis[r]
	excess := s.excess(out, s.value[out])
	s.readPivotRow(r)
	in := s.ratioTest(math.Copysign(1, excess))
	if in < 0 {
		s.ray = s.ray[:0]
		for _, y := range s.inverse[r] {
			s.ray = append(s.ray, -math.Copysign(1, excess)*y)
		}
		return false
	}
	alpha := s.pivotRow.values[in]
	dualStep := s.reduced[in] / alpha
	for _, v := range s.pivotRow.where {
		if s.place[v] < 0 {
			s.reduced[v] -= dualStep * s.pivotRow.values[v]
		}
	}
	s.reduced[in], s.reduced[out] = 0, -dualStep
	s.addColumn(in, 1)
	s.solveShift()
	for k, v := range s.basis {
		s.value[v] -= s.entering[k] * excess / alpha
	}
	s.value[in] += excess / alpha
	s.value[out] = s.lo[out]
	if excess > 0 {
		s.value[out] = s.hi[out]
	}
	s.basis[r], s.place[in], s.place[out] = in, r, -1
	s.updateInverse(r, alpha)
	s.pivots++
	return true
}

// readPivotRow works out how the variable at a place depends on the others.
func (s *simplex) readPivotRow(r int) {
	s.pivotRow.clear()
	s.nonzero = s.nonzero[:0]
	for i, y := range s.inverse[r] {
		if math.Abs(y) < negligible {
			s.inverse[r][i] = 0
			continue
		}
		row := s.active[i]
		s.nonzero = append(s.nonzero, i)
		s.pivotRow.add(s.slack(row), -y)
		for _, t := range s.rows[row] {
			s.pivotRow.add(t.index, y*t.coeff)
		}
		s.work += 2 * len(s.rows[row])
	}
	s.work += 6 * len(s.pivotRow.where)
}

// ratioTest returns the variable whose reduced cost reaches 0 first, or -1. Among those that
// nearly tie it takes the largest pivot, which keeps the errors small (Harris, 1973).
func (s *simplex) ratioTest(sign float64) int {
	s.candidates = s.candidates[:0]
	limit := math.Inf(1)
	for _, v := range s.pivotRow.where {
		slope, room := sign*s.pivotRow.values[v], s.reduced[v]
		if s.value[v] == s.hi[v] {
			slope, room = -slope, -room
		}
		if slope > pivotTolerance && s.place[v] < 0 && s.lo[v] < s.hi[v] {
			s.candidates = append(s.candidates, candidate{v, slope, max(room, 0)})
			limit = min(limit, (max(room, 0)+dualTolerance)/slope)
		}
	}
	best := candidate{variable: -1}
	for _, c := range s.candidates {
		if c.room <= limit*c.slope && c.slope > best.slope {
			best = c
		}
	}
	return best.variable
}

type candidate struct {
	variable    int
	slope, room float64
}

func (s *simplex) updateInverse(r int, alpha float64) {
	pivotRow := s.inverse[r]
	s.norms[r] = 0
	for _, i := range s.nonzero {
		pivotRow[i] /= alpha
		s.norms[r] += pivotRow[i] * pivotRow[i]
	}
	for k, row := range s.inverse {
		factor, norm := s.entering[k], s.norms[k]
		if k == r || math.Abs(factor) < negligible {
			continue
		}
		for _, i := range s.nonzero {
			old := row[i]
			row[i] = old - factor*pivotRow[i]
			norm += row[i]*row[i] - old*old
		}
		s.norms[k] = max(norm, negligible)
		s.work += 2 * len(s.nonzero)
	}
}

func (s *simplex) sum(row int) (sum float64) {
	for _, t := range s.rows[row] {
		sum += t.coeff * s.value[t.index]
	}
	s.work += 4 + len(s.rows[row])
	return sum
}

// check mends the values, which rounding errors wear down. If the inverse is too worn for that, it starts again.
func (s *simplex) check() {
	s.pivots = 0
	for round := range 2 {
		for i, row := range s.active {
			drift := s.sum(row) - s.value[s.slack(row)]
			if round > 0 && !(math.Abs(drift) < maxDrift) {
				s.shift.clear()
				s.reset()
				s.moveToBounds()
				return
			}
			s.shift.add(i, drift)
		}
		s.solveShift()
		for r, v := range s.basis {
			s.value[v] -= s.entering[r]
		}
	}
}

// addViolatedRows brings in the rows that the values violate most, and reports whether there was room for one.
func (s *simplex) addViolatedRows() bool {
	var violated []entry
	for row, slot := range s.slot {
		if slot >= 0 {
			continue
		}
		v := s.slack(row)
		s.value[v] = s.sum(row)
		if excess := math.Abs(s.excess(v, s.value[v])); excess > maxDrift {
			violated = append(violated, entry{row, excess})
		}
	}
	if len(violated) > 0 && len(s.active) >= s.crowded {
		s.dropLooseRows()
		s.crowded = min(len(s.active)*5/4+rowsAtOnce, maxActive)
	}
	slices.SortStableFunc(violated, func(a, b entry) int { return cmp.Compare(b.coeff, a.coeff) })
	violated = violated[:min(len(violated), rowsAtOnce, maxActive-len(s.active))]
	for _, t := range violated {
		s.activate(t.index)
	}
	return len(violated) > 0
}

// activate adds a row, with its slack in the basis.
func (s *simplex) activate(row int) {
	m := len(s.active)
	added := make([]float64, m+1, min(2*m+rowsAtOnce, maxActive))
	for _, t := range s.rows[row] {
		if r := s.place[t.index]; r >= 0 {
			for i, y := range s.inverse[r] {
				added[i] += t.coeff * y
			}
			s.work += m
		}
	}
	added[m] = -1
	norm := 0.0
	for _, y := range added {
		norm += y * y
	}
	for r := range s.inverse {
		s.inverse[r] = append(s.inverse[r], 0)
	}
	s.work += 8 * m
	v := s.slack(row)
	s.slot[row], s.place[v], s.reduced[v] = m, m, 0
	s.active, s.basis, s.inverse, s.norms = append(s.active, row), append(s.basis, v), append(s.inverse, added), append(s.norms, norm)
}

// dropLooseRows takes out the rows whose slack is in the basis, and which therefore hold nothing in place.
func (s *simplex) dropLooseRows() {
	for i := len(s.active) - 1; i >= 0; i-- {
		row, last := s.active[i], len(s.active)-1
		r := s.place[s.slack(row)]
		if r < 0 {
			continue
		}
		s.basis[r], s.inverse[r], s.norms[r] = s.basis[last], s.inverse[last], s.norms[last]
		s.active[i] = s.active[last]
		s.place[s.basis[r]], s.slot[s.active[i]] = r, i
		s.place[s.slack(row)], s.slot[row] = -1, -1
		s.active, s.basis, s.inverse, s.norms = s.active[:last], s.basis[:last], s.inverse[:last], s.norms[:last]
		for k, line := range s.inverse {
			line[i] = line[last]
			s.inverse[k] = line[:last]
		}
		s.work += 4 * last
	}
}
