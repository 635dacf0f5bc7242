package linear

import "math"

// This file has one step of the dual simplex method.

// pivot takes the variable at a place out of the basis, to the bound that it violates.
// It returns false if nothing can bring it there.
func (s *simplex) pivot(r int) bool {
	out := s.basis[r]
	excess := s.excess(out, s.value[out])
	bound := s.lo[out]
	if excess > 0 {
		bound = s.hi[out]
	}
	s.readPivotRow(r)
	in := s.ratioTest(excess)
	if in < 0 {
		s.ray = s.ray[:0]
		for _, y := range s.inverseRow {
			s.ray = append(s.ray, -math.Copysign(1, excess)*y)
		}
		return false
	}
	s.flip()
	s.addColumn(in, 1)
	s.solveRight(s.shift)
	if alpha := s.shift[r]; math.Abs(alpha-s.pivotRow.values[in]) < maxDrift*math.Abs(alpha) {
		s.exchange(r, in, bound)
	} else { // the row and the column disagree on the pivot
		s.recover()
	}
	return true
}

// exchange puts a variable in the basis, whose column is solved in shift. The one at the place goes to a bound.
func (s *simplex) exchange(r, in int, bound float64) {
	out, column := s.basis[r], s.shift
	dualStep := s.reduced[in] / column[r]
	for _, v := range s.pivotRow.where {
		if s.place[v] < 0 {
			s.reduced[v] -= dualStep * s.pivotRow.values[v]
		}
	}
	s.reduced[in], s.reduced[out] = 0, -dualStep
	step := (s.value[out] - bound) / column[r]
	for k, v := range s.basis {
		s.value[v] -= column[k] * step
	}
	s.value[in], s.value[out] = s.value[in]+step, bound
	s.updateNorms(r, column)
	s.replace(r, column)
	s.basis[r], s.place[in], s.place[out] = in, r, -1
	clear(s.shift)
	s.pivots++
}

func (s *simplex) recover() {
	clear(s.shift)
	if len(s.changes) == 0 {
		s.startAgain()
	} else {
		s.check()
	}
}

// readInverseRow sets inverseRow to the row of the basis's inverse at a place.
func (s *simplex) readInverseRow(r int) {
	s.inverseRow = zeroed(s.inverseRow, len(s.active))
	s.inverseRow[r] = 1
	s.solveLeft(s.inverseRow)
}

// readPivotRow works out how the variable at a place depends on the others.
func (s *simplex) readPivotRow(r int) {
	s.readInverseRow(r)
	s.pivotRow.clear()
	s.norms[r] = 0
	for i, y := range s.inverseRow {
		if math.Abs(y) < negligible {
			s.inverseRow[i] = 0
			continue
		}
		row := s.active[i]
		s.norms[r] += y * y
		s.pivotRow.add(s.slack(row), -y)
		for _, t := range s.rows[row] {
			s.pivotRow.add(t.index, y*t.coeff)
		}
		s.work += 3 * len(s.rows[row])
	}
	s.work += 8*len(s.pivotRow.where) + 8*len(s.active)
}

type candidate struct {
	variable    int
	slope, room float64
}

// ratioTest returns the variable whose reduced cost reaches 0 first, or -1. It passes over
// those that can go to their other bound without making up the excess, and lists them in
// flipped. Among those that nearly tie it takes the largest pivot, which keeps the errors small (Harris, 1973).
func (s *simplex) ratioTest(excess float64) int {
	const maxFlips = 200 // each may take a pass over the candidates
	s.readCandidates(math.Copysign(1, excess))
	s.flipped = s.flipped[:0]
	for left, missing := s.candidates, math.Abs(excess); len(left) > 0; {
		limit := math.Inf(1)
		for _, c := range left {
			if c.room+dualTolerance < limit*c.slope {
				limit = (c.room + dualTolerance) / c.slope
			}
		}
		s.work += 4 * len(left)
		best, flips, later := candidate{variable: -1}, len(s.flipped), left[:0]
		for _, c := range left {
			if c.room > limit*c.slope {
				later = append(later, c)
				continue
			}
			s.flipped, missing = append(s.flipped, c.variable), missing-c.slope*(s.hi[c.variable]-s.lo[c.variable])
			if c.slope > best.slope {
				best = c
			}
		}
		if missing <= primalTolerance || len(later) == 0 || best.variable < 0 || flips > maxFlips {
			s.flipped = s.flipped[:flips]
			return best.variable
		}
		left = later
	}
	return -1
}

// readCandidates lists the variables outside the basis that can move the one that leaves toward its bound.
func (s *simplex) readCandidates(sign float64) {
	s.candidates = s.candidates[:0]
	for _, v := range s.pivotRow.where {
		if s.place[v] >= 0 || s.lo[v] == s.hi[v] {
			continue
		}
		slope, room := sign*s.pivotRow.values[v], s.reduced[v]
		if s.value[v] == s.hi[v] {
			slope, room = -slope, -room
		}
		if slope > pivotTolerance {
			s.candidates = append(s.candidates, candidate{v, slope, max(room, 0)})
		}
	}
}

// flip moves each flipped variable to its other bound.
func (s *simplex) flip() {
	for _, v := range s.flipped {
		target := s.hi[v]
		if s.value[v] == target {
			target = s.lo[v]
		}
		s.addColumn(v, target-s.value[v])
		s.value[v] = target
	}
	if len(s.flipped) > 0 {
		s.makeUpShift()
	}
}

// updateNorms follows a pivot, by Forrest and Goldfarb's formula. It uses up inverseRow.
func (s *simplex) updateNorms(r int, column []float64) {
	const leastNorm = 1e-4
	products, norm := s.inverseRow, s.norms[r]
	s.solveRight(products)
	for k, a := range column {
		if a != 0 {
			ratio := a / column[r]
			s.norms[k] = max(s.norms[k]+ratio*(ratio*norm-2*products[k]), leastNorm)
		}
	}
	s.norms[r] = max(norm/(column[r]*column[r]), leastNorm)
}
