package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// This file makes cuts by mixed-integer rounding (Nemhauser and Wolsey, 1990): a sum of rows
// is divided by some number, and its coefficients and total are rounded in exact integers.

// multiple is a row with a multiplier, of either sign.
type multiple struct{ row, times int }

const (
	maxDivisors   = 4
	gomoryRows    = 50
	resolution    = 2520    // of a cut's coefficients: each number up to 10 divides it
	denominator   = 720_720 // and each up to 16 divides this, so most multipliers are exact
	maxDivisor    = 1 << 48
	leastFraction = 0.02
	maxCutLength  = 200
)

// findRoundedRows divides each tight row by the coefficients of its fractional columns.
func (r *Relaxation) findRoundedRows() {
	s := r.simplex
	for _, i := range s.active {
		if s.place[s.slack(i)] >= 0 || i >= r.cutting.first || !r.mayLook() {
			continue
		}
		var best cut
		for _, divisor := range r.divisorsOf(i) {
			for _, times := range []int{1, -1} {
				if k := r.round([]multiple{{i, times}}, divisor); k.depth > best.depth {
					best = k
				}
			}
		}
		r.cutting.offer(best)
	}
}

func (r *Relaxation) divisorsOf(i int) (divisors []int) {
	for _, t := range r.rows[i].terms {
		if d := arith.Abs(t.coeff); d > 1 && r.fraction(t.column) > leastFraction && !slices.Contains(divisors, d) && len(divisors) < maxDivisors {
			divisors = append(divisors, d)
		}
	}
	r.simplex.work += 4 * len(r.rows[i].terms)
	return divisors
}

// fraction returns the distance from a column's value to the nearest integer.
func (r *Relaxation) fraction(column int) float64 {
	return math.Abs(r.valueOf(column) - math.Round(r.valueOf(column)))
}

// findGomoryCuts rounds the sums of rows that solve for a fractional column (Gomory, 1958).
func (r *Relaxation) findGomoryCuts() {
	s := r.simplex
	if len(r.cutting.found) >= cutsPerRound/2 { // these are long, and slow the simplex method down
		return
	}
	var promising []entry
	for place, j := range s.basis {
		if j < len(r.columns) && r.fraction(j) > leastFraction {
			promising = append(promising, entry{place, r.fraction(j) / s.norms[place]})
		}
	}
	slices.SortStableFunc(promising, func(a, b entry) int { return cmp.Compare(b.coeff, a.coeff) })
	for _, p := range promising[:min(len(promising), gomoryRows)] {
		if r.mayLook() {
			r.cutting.offer(r.round(r.solvedFor(p.index)))
		}
	}
}

// solvedFor returns a sum of rows in which the column at a place has about the divisor as its
// coefficient, and the rest of the basis about 0.
func (r *Relaxation) solvedFor(place int) (rows []multiple, divisor int) {
	s := r.simplex
	s.readInverseRow(place)
	unit, magnitude, largest := r.unit[s.basis[place]], 0.0, 1.0
	for slot, y := range s.inverseRow {
		if i := s.active[slot]; math.Abs(y) > negligible {
			magnitude, largest = magnitude+math.Abs(y)*r.weight[i]*unit*r.rows[i].magnitude, max(largest, 1/r.weight[i])
		}
	}
	scale := min(largest, maxSum/magnitude/denominator, maxDivisor/denominator)
	if !(scale >= 1) {
		return nil, 1
	}
	divisor = denominator * int(scale)
	for slot, y := range s.inverseRow {
		i := s.active[slot]
		if times := int(math.Round(y * r.weight[i] * unit * float64(divisor))); times != 0 && math.Abs(y) > negligible {
			rows = append(rows, multiple{i, times})
		}
	}
	s.work += 8 * len(s.active)
	return rows, divisor
}

// round returns the cut of a sum of rows. Each row is read as an equation with a slack, and each
// column by its height, so that the sum is one of integers that are never negative.
func (r *Relaxation) round(rows []multiple, divisor int) cut {
	heights, total := r.inHeights(rows, divisor)
	f := rounding{divisor, total - arith.FloorDiv(total, divisor)*divisor}
	if part := float64(f.remainder) / float64(divisor); part < leastFraction || part > 1-leastFraction/10 {
		return cut{}
	}
	size := math.Abs(float64(total))
	for _, h := range heights {
		size += (math.Abs(float64(h.coeff)) + float64(divisor)) * r.reach(r.varOf(h.side))
	}
	for _, m := range rows {
		size += (math.Abs(float64(m.times)) + float64(divisor)) * r.rows[m.row].magnitude
	}
	if size/float64(divisor)*resolution > maxSum {
		return cut{}
	}
	sum := row{total: f.of(total)}
	for _, h := range heights {
		r.addHeight(&sum, f.of(h.coeff), h.side)
	}
	for _, m := range rows {
		if source, k := &r.rows[m.row], f.of(m.times); k != 0 && !source.equal {
			sum.total -= k * source.total
			for _, t := range source.terms {
				sum.terms = append(sum.terms, term{t.column, -k * t.coeff})
			}
		}
	}
	if k := r.measure(sum.terms, sum.total); len(k.terms) <= maxCutLength {
		return k
	}
	return cut{}
}

type weightedSide struct {
	side  side
	coeff int
}

// inHeights adds up some rows without their slacks. A coefficient that falls just short of a
// multiple of the divisor is taken for an error of floating point, and made up at the total's cost.
func (r *Relaxation) inHeights(rows []multiple, divisor int) (heights []weightedSide, total int) {
	for _, m := range rows {
		total += m.times * r.rows[m.row].total
		for _, t := range r.rows[m.row].terms {
			r.coeffs[t.column] += m.times * t.coeff
		}
		r.simplex.work += 4 * len(r.rows[m.row].terms)
	}
	for _, m := range rows {
		for _, t := range r.rows[m.row].terms {
			if r.coeffs[t.column] == 0 {
				continue
			}
			s := r.nearSide(t.column)
			coeff := s.sign() * r.coeffs[t.column]
			r.coeffs[t.column] = 0
			total -= coeff * r.engine.Min(r.varOf(s))
			if r.span(s) == 0 {
				continue
			}
			if short := arith.CeilDiv(coeff, divisor)*divisor - coeff; short < divisor/resolution/r.span(s) {
				coeff, total = coeff+short, total+short*r.span(s)
			}
			heights = append(heights, weightedSide{s, coeff})
		}
	}
	return heights, total
}

// rounding is a function that never falls, and is superadditive: f(a) + f(b) ≤ f(a+b). Applied
// to each number of an inequality over natural numbers, it therefore gives a true one.
type rounding struct{ divisor, remainder int }

func (f rounding) of(a int) int {
	quotient, gap := arith.FloorDiv(a, f.divisor), f.divisor-f.remainder
	steps := min(gap, resolution)
	return quotient*steps + max(a-quotient*f.divisor-f.remainder, 0)*steps/gap
}
