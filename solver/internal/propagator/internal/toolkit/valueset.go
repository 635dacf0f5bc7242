package toolkit

import (
	"math/bits"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
)

// KeepWindow removes the values of x that are in have but not in keep. Bit i stands for
// base + i, and have is the whole domain.
func KeepWindow(e *engine.Engine, x engine.Var, base int, have, keep uint64, h engine.Hint) bool {
	if keep != 0 && !e.Recording() {
		// With no reason to give for each value, the bounds can move in one step.
		if !e.SetMin(x, base+bits.TrailingZeros64(keep), h) || !e.SetMax(x, base+bits.Len64(keep)-1, h) {
			return false
		}
		have = e.Window(x, base)
	}
	for i := range bitset.Members(have &^ keep) {
		if !e.Remove(x, base+i, h) {
			return false
		}
	}
	return true
}

// KeepBetween confines x to lo..hi, which the constraint demands whatever the other domains are.
func KeepBetween(e *engine.Engine, x engine.Var, lo, hi int) bool {
	if e.Min(x) >= lo && e.Max(x) <= hi {
		return true
	}
	always := e.Because()
	return e.SetMin(x, lo, always) && e.SetMax(x, hi, always)
}

// KeepListed removes the values of x that are not in a sorted list. The hint is one that
// RemoveRange takes.
func KeepListed(e *engine.Engine, x engine.Var, values []int, h engine.Hint) bool {
	if len(values) == 0 {
		return e.Fail(h)
	}
	if !e.SetMin(x, values[0], h) || !e.SetMax(x, max(values[len(values)-1], -engine.None), h) {
		return false
	}
	for i, v := range values[1:] {
		if v > e.Min(x) && values[i] < e.Max(x) && !e.RemoveRange(x, values[i]+1, v-1, h) {
			return false
		}
	}
	return true
}

// AddWithinList adds to a reason that x had no value outside a sorted list.
func AddWithinList(r *engine.Reason, x engine.Var, values []int) {
	const mostGaps = 256 // past that, the holes of x are a shorter way to say it
	first, last := values[0], values[len(values)-1]
	switch {
	case first == last:
		r.Add(engine.Eq(x, first))
	case last-first-len(values) > mostGaps:
		r.AddDomain(x)
	default:
		r.Add(engine.Ge(x, first))
		r.Add(engine.Le(x, last))
		for i, next := range values[1:] {
			for v := values[i] + 1; v < next; v++ {
				r.Add(engine.Ne(x, v))
			}
		}
	}
}

// AnyVarTwice reports whether a variable that may change is in a list more than once.
func AnyVarTwice(e *engine.Engine, vars []engine.Var) bool {
	open := slices.DeleteFunc(slices.Clone(vars), func(x engine.Var) bool {
		lo, hi := e.Declared(x)
		return lo == hi
	})
	slices.Sort(open)
	return len(slices.Compact(open)) < len(open)
}

// CountUp returns the list 0 to n-1.
func CountUp(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
