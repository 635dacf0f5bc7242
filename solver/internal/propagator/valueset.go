package propagator

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// wordBits is the number of members that one word of a bit set has room for.
const wordBits = 64

func wordsFor(members int) int { return (members + wordBits - 1) / wordBits }

func bitOf(member int) uint64 { return 1 << (uint(member) % wordBits) }

// fullBitSet returns the set of 0 to n-1.
func fullBitSet(n int) []uint64 {
	set := slices.Repeat([]uint64{math.MaxUint64}, wordsFor(n))
	if n%wordBits != 0 {
		set[len(set)-1] = bitOf(n) - 1
	}
	return set
}

// bitsIn visits the members of a word in increasing order.
func bitsIn(word uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; word != 0 && yield(bits.TrailingZeros64(word)); word &= word - 1 {
		}
	}
}

// keepWindow removes the values of x that are in have but not in keep. Bit i stands for
// base + i, and have is the whole domain.
func keepWindow(e *engine.Engine, x engine.Var, base int, have, keep uint64, h engine.Hint) bool {
	if keep != 0 && !e.Recording() {
		// With no reason to give for each value, the bounds can move in one step.
		if !e.SetMin(x, base+bits.TrailingZeros64(keep), h) || !e.SetMax(x, base+bits.Len64(keep)-1, h) {
			return false
		}
		have = e.Window(x, base)
	}
	for i := range bitsIn(have &^ keep) {
		if !e.Remove(x, base+i, h) {
			return false
		}
	}
	return true
}

// keepBetween confines x to lo..hi, which the constraint demands whatever the other domains are.
func keepBetween(e *engine.Engine, x engine.Var, lo, hi int) bool {
	if e.Min(x) >= lo && e.Max(x) <= hi {
		return true
	}
	always := e.Because()
	return e.SetMin(x, lo, always) && e.SetMax(x, hi, always)
}

// keepListed removes the values of x that are not in a sorted list. The hint is one that
// RemoveRange takes.
func keepListed(e *engine.Engine, x engine.Var, values []int, h engine.Hint) bool {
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

// addWithinList adds to a reason that x had no value outside a sorted list.
func addWithinList(r *engine.Reason, x engine.Var, values []int) {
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

// anyVarTwice reports whether a variable that may change is in a list more than once.
func anyVarTwice(e *engine.Engine, vars []engine.Var) bool {
	open := slices.DeleteFunc(slices.Clone(vars), func(x engine.Var) bool {
		lo, hi := e.Declared(x)
		return lo == hi
	})
	slices.Sort(open)
	return len(slices.Compact(open)) < len(open)
}

// countUp returns the list 0 to n-1.
func countUp(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
