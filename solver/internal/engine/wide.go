package engine

import (
	"math"
	"math/bits"
	"slices"
)

// maxBitSetSpan is the widest domain that starts as a bit set. Wider ones list their holes,
// so that memory never follows the span, until they have one for every valuesPerGap values.
// A bit set then takes at most 1 kB, or 128 bytes for each gap.
const (
	maxBitSetSpan = 1 << 13
	valuesPerGap  = 1 << 10
)

// wideDomain keeps the holes of a domain that does not fit a word. It ignores the
// bounds: moving one costs nothing here.
type wideDomain struct {
	first, span int
	words       []uint64 // bit i stands for first + i; nil when gaps is used instead
	gaps        []Range  // sorted and disjoint
}

func newWideDomain(first, last int) *wideDomain {
	w := &wideDomain{first: first, span: last - first + 1}
	if w.span <= maxBitSetSpan {
		w.useBitSet()
	}
	return w
}

func (w *wideDomain) useBitSet() {
	w.words = slices.Repeat([]uint64{math.MaxUint64}, w.span/wordSize+1)
	for _, gap := range w.gaps {
		w.flip(gap.Lo, gap.Hi)
	}
	w.gaps = nil
}

func (w *wideDomain) gapFrom(v int) int { return rangeFrom(w.gaps, v) }

func (w *wideDomain) contains(v int) bool {
	if w.words == nil {
		return w.outsideGaps(v)
	}
	i := uint(v - w.first)
	return w.words[i/wordSize]>>(i%wordSize)&1 != 0
}

func (w *wideDomain) outsideGaps(v int) bool {
	i := w.gapFrom(v)
	return i == len(w.gaps) || w.gaps[i].Lo > v
}

// atOrAbove returns the first value from v on. There must be one.
func (w *wideDomain) atOrAbove(v int) int {
	if w.words == nil {
		for i := w.gapFrom(v); i < len(w.gaps) && w.gaps[i].Lo <= v; i++ {
			v = w.gaps[i].Hi + 1
		}
		return v
	}
	for i := uint(v - w.first); ; i += wordSize - i%wordSize {
		if rest := w.words[i/wordSize] >> (i % wordSize); rest != 0 {
			return w.first + int(i) + bits.TrailingZeros64(rest)
		}
	}
}

// atOrBelow returns the last value up to v. There must be one.
func (w *wideDomain) atOrBelow(v int) int {
	if w.words == nil {
		for i := min(w.gapFrom(v), len(w.gaps)-1); i >= 0 && w.gaps[i].Lo <= v && v <= w.gaps[i].Hi; i-- {
			v = w.gaps[i].Lo - 1
		}
		return v
	}
	for i := uint(v - w.first); ; i -= i%wordSize + 1 {
		if rest := w.words[i/wordSize] << (wordSize - 1 - i%wordSize); rest != 0 {
			return w.first + int(i) - bits.LeadingZeros64(rest)
		}
	}
}

// nextHole returns the first missing value from v on. It may return None if that is beyond limit.
func (w *wideDomain) nextHole(v, limit int) int {
	if i := w.gapFrom(v); i < len(w.gaps) {
		return max(v, w.gaps[i].Lo)
	}
	for i := uint(v - w.first); w.words != nil && w.first+int(i) <= limit; i += wordSize - i%wordSize {
		if rest := ^w.words[i/wordSize] >> (i % wordSize); rest != 0 {
			return w.first + int(i) + bits.TrailingZeros64(rest)
		}
	}
	return None
}

// window returns the bits of the values lo to lo+63, which overlap the declared bounds.
func (w *wideDomain) window(lo int) uint64 {
	if w.words == nil {
		word := uint64(math.MaxUint64)
		for i := w.gapFrom(lo); i < len(w.gaps) && w.gaps[i].Lo < lo+wordSize; i++ {
			word &^= maskOf(max(w.gaps[i].Lo-lo, 0), min(w.gaps[i].Hi-lo, wordSize-1))
		}
		return word
	}
	if lo < w.first {
		return w.words[0] << uint(w.first-lo)
	}
	i := uint(lo - w.first)
	word := w.words[i/wordSize] >> (i % wordSize)
	if next := i/wordSize + 1; next < uint(len(w.words)) {
		word |= w.words[next] << (wordSize - i%wordSize)
	}
	return word
}

// count returns the number of values from lo to hi, both of which are present.
func (w *wideDomain) count(lo, hi int) int {
	if w.words == nil {
		n := hi - lo + 1
		for i := w.gapFrom(lo); i < len(w.gaps) && w.gaps[i].Hi < hi; i++ {
			n -= w.gaps[i].Hi - w.gaps[i].Lo + 1
		}
		return n
	}
	from, to := uint(lo-w.first), uint(hi-w.first)
	n := 0
	for _, word := range w.words[from/wordSize : to/wordSize+1] {
		n += bits.OnesCount64(word)
	}
	below := w.words[from/wordSize] << (wordSize - from%wordSize)
	above := w.words[to/wordSize] >> (to%wordSize + 1)
	return n - bits.OnesCount64(below) - bits.OnesCount64(above)
}

func (w *wideDomain) remove(lo, hi int) {
	if w.words == nil {
		w.gaps = slices.Insert(w.gaps, w.gapFrom(lo), Range{lo, hi})
		if len(w.gaps)*valuesPerGap >= w.span {
			w.useBitSet()
		}
		return
	}
	w.flip(lo, hi)
}

// restore takes back remove(lo, hi).
func (w *wideDomain) restore(lo, hi int) {
	if w.words == nil {
		i := w.gapFrom(lo)
		w.gaps = slices.Delete(w.gaps, i, i+1)
		return
	}
	w.flip(lo, hi)
}

func (w *wideDomain) flip(lo, hi int) {
	for from, to := lo-w.first, hi-w.first; from <= to; from += wordSize - from%wordSize {
		w.words[from/wordSize] ^= maskOf(from%wordSize, min(to-from+from%wordSize, wordSize-1))
	}
}
