package global

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/resource"
)

// BinPacking says that each item goes in one of the bins, and that each load is the total
// size of the items in that bin. The bins are numbered from first, which in the language is 1.
func BinPacking(bins []model.Term, sizes []int, loads []model.Term, first int) (model.Constraint, error) {
	n := len(bins)
	if len(sizes) != n {
		return nil, fmt.Errorf("binPacking needs a size for each item, but has %d items and %d sizes", n, len(sizes))
	}
	if i := slices.IndexFunc(sizes, func(size int) bool { return size < 0 || size > engine.Limit }); i >= 0 {
		return nil, fmt.Errorf("binPacking needs each size to be from 0 to %d, but size %d is %d", engine.Limit, i+1, sizes[i])
	}
	sizes = slices.Clone(sizes)
	return &model.Global{
		Written:   model.Call("binPacking", countedFromOne(bins, first), model.Ints(sizes), model.Terms(loads)),
		Terms:     slices.Concat(bins, loads),
		Test:      func(v []int) bool { return isPacking(v[:n], sizes, v[n:], first) },
		Parts:     func() model.Constraint { return eachLoad(bins, sizes, loads, first) },
		Arguments: func() []model.Argument { return packingArguments(bins, sizes, loads, first) },
		Gloss:     "the items that are left could not be shared among the bins",
		Post: func(b model.Builder, v []engine.Var) {
			b.Post(resource.NewBinPacking(v[:n], sizes, v[n:], first))
		},
	}, nil
}

func isPacking(bins, sizes, loads []int, first int) bool {
	totals := make([]int, len(loads))
	for i, bin := range bins {
		if bin < first || bin >= first+len(loads) {
			return false
		}
		totals[bin-first] += sizes[i]
	}
	return slices.Equal(totals, loads)
}

// DiffN says that of any two rectangles, one lies wholly left of, right of, below or above
// the other. So one of width 0 may stand on the edge of another, but not inside it.
func DiffN(xs, ys, widths, heights []model.Term) (model.Constraint, error) {
	n := len(xs)
	if len(ys) != n || len(widths) != n || len(heights) != n {
		return nil, fmt.Errorf("diffn needs four lists of one length, but has %d xs, %d ys, %d widths and %d heights",
			n, len(ys), len(widths), len(heights))
	}
	if err := cmp.Or(noneNegative("diffn", "width", widths), noneNegative("diffn", "height", heights)); err != nil {
		return nil, err
	}
	return &model.Global{
		Written:   model.Call("diffn", model.Terms(xs), model.Terms(ys), model.Terms(widths), model.Terms(heights)),
		Terms:     slices.Concat(xs, ys, widths, heights),
		Test:      func(v []int) bool { return noOverlap(v[:n], v[n:2*n], v[2*n:3*n], v[3*n:]) },
		Parts:     func() model.Constraint { return eachPairOfBoxes(xs, ys, widths, heights) },
		Arguments: func() []model.Argument { return boxArguments(xs, ys, widths, heights) },
		Gloss:     "the rectangles could not all be placed",
		Post: func(b model.Builder, v []engine.Var) {
			xs, ys, widths, heights := v[:n], v[n:2*n], v[2*n:3*n], v[3*n:]
			b.Post(resource.NewDiffN(xs, ys, widths, heights))
			postProjection(b, xs, ys, widths, heights)
			postProjection(b, ys, xs, heights, widths)
		},
	}, nil
}

// postProjection adds what diffn implies along one axis: the rectangles above any x fit in
// the height of the whole area (Aggoun and Beldiceanu, 1993). That sees crowds, which pairs do not.
func postProjection(b model.Builder, xs, ys, widths, heights []engine.Var) {
	e := b.Engine()
	bottom, top, stacked := engine.Limit, -engine.Limit, 0
	for i, y := range ys {
		lowest, highest := e.Declared(y)
		thinnest, _ := e.Declared(widths[i])
		shortest, tallest := e.Declared(heights[i])
		if thinnest < 0 || shortest < 0 {
			return
		}
		bottom, top, stacked = min(bottom, lowest), max(top, highest+tallest), stacked+tallest
	}
	if room := top - bottom; len(ys) > 2 && room < min(stacked, engine.Limit) {
		b.Post(resource.NewCumulative(e, xs, widths, heights, e.Constant(room)))
	}
}

func noOverlap(xs, ys, widths, heights []int) bool {
	for i := range xs {
		for j := range i {
			if !apart(xs, widths, i, j) && !apart(ys, heights, i, j) {
				return false
			}
		}
	}
	return true
}
