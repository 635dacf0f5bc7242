package linear

import (
	"cmp"
	"math"
	"slices"
)

// This file decides which rows take part in the simplex method.

// rowsAtOnce is how many violated rows come in together, beside a part of those that are in.
const rowsAtOnce = 50

// addRow takes in one more row, whose sum is at most total.
func (s *simplex) addRow(row []entry, total float64) {
	for _, t := range row {
		s.columns[t.index] = append(s.columns[t.index], entry{len(s.rows), t.coeff})
	}
	s.rows, s.slot = append(s.rows, row), append(s.slot, -1)
	s.lo, s.hi, s.place = append(s.lo, math.Inf(-1)), append(s.hi, total), append(s.place, -1)
	s.value, s.reduced = append(s.value, 0), append(s.reduced, 0)
	s.pivotRow.values, s.pivotRow.used = append(s.pivotRow.values, 0), append(s.pivotRow.used, false)
}

// forgetLooseRows empties the rows from first on that hold nothing in place.
func (s *simplex) forgetLooseRows(first int) {
	s.dropLooseRows()
	for row := first; row < len(s.rows); row++ {
		if s.slot[row] < 0 {
			s.rows[row], s.hi[s.slack(row)] = nil, math.Inf(1)
		}
	}
	for j, column := range s.columns {
		s.columns[j] = slices.DeleteFunc(column, func(t entry) bool { return s.rows[t.index] == nil })
		s.work += len(column)
	}
}

// addViolatedRows brings in the rows that the values violate most, and reports whether there were any.
func (s *simplex) addViolatedRows() bool {
	s.violated = s.violated[:0]
	for row, slot := range s.slot {
		if slot >= 0 {
			continue
		}
		v := s.slack(row)
		s.value[v] = s.sum(row)
		if excess := math.Abs(s.excess(v, s.value[v])); excess > maxDrift {
			s.violated = append(s.violated, entry{row, excess})
		}
	}
	if len(s.violated) > 0 && len(s.active) >= s.crowded {
		s.dropLooseRows()
		s.crowded = len(s.active)*3/2 + 2*rowsAtOnce
	}
	slices.SortStableFunc(s.violated, func(a, b entry) int { return cmp.Compare(b.coeff, a.coeff) })
	s.work += 50 * len(s.violated)
	for _, t := range s.violated[:min(len(s.violated), rowsAtOnce+len(s.active)/4)] {
		s.activate(t.index)
	}
	return len(s.violated) > 0
}

// activate adds a row, with its slack in the basis.
func (s *simplex) activate(row int) {
	var byPlace []entry
	norm := 1.0 // an estimate, as if the rows of the inverse were at right angles
	for _, t := range s.rows[row] {
		if r := s.place[t.index]; r >= 0 {
			byPlace, norm = append(byPlace, entry{r, t.coeff}), norm+t.coeff*t.coeff*s.norms[r]
		}
	}
	m, v := len(s.active), s.slack(row)
	s.extend(m, byPlace)
	s.slot[row], s.place[v], s.reduced[v], s.value[v] = m, m, 0, s.sum(row)
	s.active, s.basis, s.norms, s.shift = append(s.active, row), append(s.basis, v), append(s.norms, norm), append(s.shift, 0)
}

// dropLooseRows takes out the rows whose slack is in the basis, and which therefore hold nothing in place.
func (s *simplex) dropLooseRows() {
	for i := len(s.active) - 1; i >= 0; i-- {
		row, last := s.active[i], len(s.active)-1
		r := s.place[s.slack(row)]
		if r < 0 {
			continue
		}
		s.basis[r], s.norms[r], s.active[i] = s.basis[last], s.norms[last], s.active[last]
		s.place[s.basis[r]], s.slot[s.active[i]] = r, i
		s.place[s.slack(row)], s.slot[row] = -1, -1
		s.active, s.basis, s.norms, s.shift = s.active[:last], s.basis[:last], s.norms[:last], s.shift[:last]
	}
	s.refactor()
}
