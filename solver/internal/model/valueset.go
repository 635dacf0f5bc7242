package model

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// ValueSet is a set of integers, as sorted ranges that do not touch. No method changes it.
type ValueSet []Range

// Between returns the integers from lo to hi.
func Between(lo, hi int) ValueSet {
	if lo > hi {
		return nil
	}
	return ValueSet{{Lo: lo, Hi: hi}}
}

// SetOf returns the set of some integers.
func SetOf(values ...int) ValueSet {
	ranges := make([]Range, len(values))
	for i, v := range values {
		ranges[i] = Range{Lo: v, Hi: v}
	}
	return UnionOf(ranges)
}

// UnionOf returns the integers of some ranges, in any order. It overwrites them.
func UnionOf(ranges []Range) ValueSet {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	union := ranges[:0]
	for _, r := range ranges {
		if last := len(union) - 1; last >= 0 && r.Lo-1 <= union[last].Hi {
			union[last].Hi = max(union[last].Hi, r.Hi)
		} else {
			union = append(union, r)
		}
	}
	return union
}

// Single reports whether the set has just one value.
func (s ValueSet) Single() bool { return len(s) == 1 && s[0].Lo == s[0].Hi }

// Contains reports whether v is in the set.
func (s ValueSet) Contains(v int) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].Hi >= v })
	return i < len(s) && s[i].Lo <= v
}

// Union returns the values that are in either set.
func (s ValueSet) Union(t ValueSet) ValueSet { return UnionOf(slices.Concat(s, t)) }

// Min returns the least value of a set that is not empty.
func (s ValueSet) Min() int { return s[0].Lo }

// Max returns the greatest value of a set that is not empty.
func (s ValueSet) Max() int { return s[len(s)-1].Hi }

// Size returns the number of values.
func (s ValueSet) Size() (size int) {
	for _, r := range s {
		size += r.Hi - r.Lo + 1
	}
	return size
}

// All visits the values in order.
func (s ValueSet) All() iter.Seq[int] {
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

// Minus returns the values of s that are not in t.
func (s ValueSet) Minus(t ValueSet) ValueSet {
	var rest ValueSet
	for _, r := range s {
		for len(t) > 0 && t[0].Lo <= r.Hi {
			if t[0].Lo > r.Lo {
				rest = append(rest, Range{Lo: r.Lo, Hi: t[0].Lo - 1})
			}
			r.Lo = max(r.Lo, t[0].Hi+1)
			if t[0].Hi > r.Hi {
				break
			}
			t = t[1:]
		}
		if r.Lo <= r.Hi {
			rest = append(rest, r)
		}
	}
	return rest
}

// Intersect returns the values that are in both sets.
func (s ValueSet) Intersect(t ValueSet) ValueSet { return s.Minus(s.Minus(t)) }

// Within reports whether t has every value of s.
func (s ValueSet) Within(t ValueSet) bool { return len(s.Minus(t)) == 0 }
