package flatzinc

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// intSet is a set of integers, as sorted ranges that do not touch. It never changes once made.
type intSet []solver.Range

// infinity is the bound of a variable that has none. Every constant is smaller.
const infinity = arith.Huge

func interval(lo, hi int) intSet {
	if lo > hi {
		return nil
	}
	return intSet{{Lo: lo, Hi: hi}}
}

// setOf returns the set of some values, which it sorts.
func setOf(values []int) (s intSet) {
	slices.Sort(values)
	for _, v := range values {
		if last := len(s) - 1; last >= 0 && v-1 <= s[last].Hi {
			s[last].Hi = v
		} else {
			s = append(s, solver.Range{Lo: v, Hi: v})
		}
	}
	return s
}

// unionOf returns the set of the values in some ranges, which it sorts.
func unionOf(ranges []solver.Range) (s intSet) {
	slices.SortFunc(ranges, func(a, b solver.Range) int { return cmp.Compare(a.Lo, b.Lo) })
	for _, r := range ranges {
		if last := len(s) - 1; last >= 0 && r.Lo-1 <= s[last].Hi {
			s[last].Hi = max(s[last].Hi, r.Hi)
		} else {
			s = append(s, r)
		}
	}
	return s
}

func (s intSet) min() int { return s[0].Lo }

func (s intSet) max() int { return s[len(s)-1].Hi }

func (s intSet) isBoolean() bool { return s.min() == 0 && s.max() == 1 }

// size stops at infinity.
func (s intSet) size() (n int) {
	for _, r := range s {
		n = arith.Add(n, arith.Add(arith.Add(r.Hi, -r.Lo), 1))
	}
	return n
}

// from returns the ranges that end at v or later.
func (s intSet) from(v int) intSet {
	return s[sort.Search(len(s), func(i int) bool { return s[i].Hi >= v }):]
}

func (s intSet) contains(v int) bool {
	rest := s.from(v)
	return len(rest) > 0 && rest.min() <= v
}

func (s intSet) intersect(t intSet) (both intSet) {
	if len(s) > 0 && len(t) == 1 && t.min() <= s.min() && s.max() <= t.max() {
		return s
	}
	for len(s) > 0 && len(t) > 0 {
		if lo, hi := max(s[0].Lo, t[0].Lo), min(s[0].Hi, t[0].Hi); lo <= hi {
			both = append(both, solver.Range{Lo: lo, Hi: hi})
		}
		if s[0].Hi < t[0].Hi {
			s = s[1:].from(t[0].Lo)
		} else {
			t = t[1:].from(s[0].Lo)
		}
	}
	return both
}

func (s intSet) complement() intSet {
	gaps, next := make(intSet, 0, len(s)+1), -infinity
	for _, r := range s {
		if next < r.Lo {
			gaps = append(gaps, solver.Range{Lo: next, Hi: r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= infinity {
		gaps = append(gaps, solver.Range{Lo: next, Hi: infinity})
	}
	return gaps
}

func (s intSet) values() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, r := range s {
			for v := r.Lo; v <= r.Hi; v++ {
				if !yield(v) {
					return
				}
			}
		}
	}
}
