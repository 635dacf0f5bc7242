package linear

import (
	"cmp"
	"math"
	"slices"
)

// maxDistinct bounds a search for cuts, which takes time by the square of the list.
const maxDistinct = 500

// findDistinctCuts says that variables which all differ cannot all be small, nor all large (Williams and Yan, 2001).
func (r *Relaxation) findDistinctCuts() {
	for _, vars := range r.distinct {
		var fromBelow, fromAbove []side
		for _, x := range vars {
			if j, isColumn := r.columnOf[x]; isColumn && !r.byValue[x] && len(fromBelow) < maxDistinct {
				fromBelow, fromAbove = append(fromBelow, side(2*j)), append(fromAbove, side(2*j).opposite())
			}
		}
		if r.mayLook() {
			r.cutSmallest(fromBelow)
			r.cutSmallest(fromAbove)
		}
	}
}

// cutSmallest takes the sides by increasing value, and gives each the least value that is still free.
// It makes a cut of the first few whose sum falls shortest of those values.
func (r *Relaxation) cutSmallest(sides []side) {
	value := func(s side) float64 { return float64(s.sign()) * r.valueOf(s.column()) }
	slices.SortStableFunc(sides, func(a, b side) int { return cmp.Compare(value(a), value(b)) })
	r.simplex.work += 8 * len(sides) * len(sides)
	var sum row
	var best cut
	taken, shortfall := map[int]bool{}, 0.0
	for _, s := range sides {
		least := r.engine.Min(r.varOf(s))
		for taken[least] {
			least++
		}
		taken[least], shortfall = true, shortfall+float64(least)-value(s)
		sum.terms, sum.total = append(sum.terms, term{s.column(), -s.sign()}), sum.total-least
		if shortfall > best.depth*math.Sqrt(float64(len(sum.terms))) {
			best = r.measure(slices.Clone(sum.terms), sum.total)
		}
	}
	r.cutting.offer(best)
}
