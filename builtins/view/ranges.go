package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Range is the integers from Min to Max, both included.
type Range struct{ Min, Max int }

// Ranges is a set of integers, as increasing ranges that do not overlap.
type Ranges []Range

// RangesOf returns the set of the given values, which may come in any order.
func RangesOf(values ...int) Ranges {
	set := make(Ranges, len(values))
	for i, v := range values {
		set[i] = Range{v, v}
	}
	return union(set)
}

// maxWrittenRanges keeps a domain with a great many holes to a few lines.
const maxWrittenRanges = 60

// String writes the set as "1..4, 7, 9", and the empty set as "{}". Of a very long
// one it writes the start and the end, and counts the values in between.
func (rs Ranges) String() string {
	if len(rs) == 0 {
		return "{}"
	}
	if len(rs) > maxWrittenRanges {
		head, last := maxWrittenRanges/2, len(rs)-1
		return fmt.Sprintf("%s, … %d more …, %s", rs[:head], rs[head:last].size(), rs[last])
	}
	parts := make([]string, len(rs))
	for i, r := range rs {
		parts[i] = r.String()
	}
	return strings.Join(parts, ", ")
}

// Labelled is String for values that may have labels, of which the first is that of 1.
func (rs Ranges) Labelled(labels []string) string {
	if labels == nil || len(rs) == 0 {
		return rs.String()
	}
	var names []string
	for _, v := range rs.values() {
		names = append(names, labelOf(v, labels))
	}
	if len(names) > maxWrittenRanges {
		head, last := maxWrittenRanges/2, len(names)-1
		names = append(names[:head], fmt.Sprintf("… %d more …", last-head), names[last])
	}
	return strings.Join(names, ", ")
}

func labelOf(v int, labels []string) string {
	if v < 1 || v > len(labels) {
		return strconv.Itoa(v)
	}
	return labels[v-1]
}

// Braced writes the set as the value of a set variable: "{1..4, 7, 8}".
func (rs Ranges) Braced() string {
	if len(rs) == 0 {
		return rs.String()
	}
	var spelt Ranges
	for _, r := range rs {
		if r.Max == r.Min+1 {
			spelt, r.Min = append(spelt, Range{r.Min, r.Min}), r.Max
		}
		spelt = append(spelt, r)
	}
	return "{" + spelt.String() + "}"
}

// String writes the range as "1..4", or as "7" if it holds one value.
func (r Range) String() string {
	if r.Min == r.Max {
		return strconv.Itoa(r.Min)
	}
	return strconv.Itoa(r.Min) + ".." + strconv.Itoa(r.Max)
}

func (rs Ranges) size() int {
	n := 0
	for _, r := range rs {
		n += r.Max - r.Min + 1
	}
	return n
}

func (rs Ranges) has(v int) bool {
	return slices.ContainsFunc(rs, func(r Range) bool { return r.Min <= v && v <= r.Max })
}

func (rs Ranges) values() []int {
	var values []int
	for _, r := range rs {
		for v := r.Min; v <= r.Max; v++ {
			values = append(values, v)
		}
	}
	return values
}

// minus returns the values of rs that are not in other.
func (rs Ranges) minus(other Ranges) Ranges {
	var rest Ranges
	for _, r := range rs {
		for len(other) > 0 && other[0].Min <= r.Max && r.Min <= r.Max {
			hole := other[0]
			if hole.Min > r.Min {
				rest = append(rest, Range{r.Min, hole.Min - 1})
			}
			r.Min = max(r.Min, hole.Max+1)
			if hole.Max <= r.Max {
				other = other[1:]
			}
		}
		if r.Min <= r.Max {
			rest = append(rest, r)
		}
	}
	return rest
}

func union(sets ...Ranges) Ranges {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b Range) int { return cmp.Compare(a.Min, b.Min) })
	var merged Ranges
	for _, r := range all {
		if last := len(merged) - 1; last >= 0 && r.Min <= merged[last].Max+1 {
			merged[last].Max = max(merged[last].Max, r.Max)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}
