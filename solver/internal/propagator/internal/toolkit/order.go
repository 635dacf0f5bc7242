package toolkit

import (
	"cmp"
	"slices"
)

// Ranked is the index of a task or a variable, with the time or bound that it is sorted by.
type Ranked struct{ Value, Index int }

// Unsorted returns the indexes 0 to n-1, yet to be given their values.
func Unsorted(n int) []Ranked {
	order := make([]Ranked, n)
	for i := range order {
		order[i].Index = i
	}
	return order
}

// SortRanked sorts by insertion, which is linear when the order is nearly that of the
// previous run, and turns to a general sort when it is not.
func SortRanked(list []Ranked) {
	budget := 16 * len(list)
	for i := 1; i < len(list); i++ {
		item, j := list[i], i
		for ; j > 0 && list[j-1].Value > item.Value; j-- {
			list[j] = list[j-1]
		}
		list[j] = item
		budget -= i - j
		if budget < 0 {
			slices.SortFunc(list, func(a, b Ranked) int { return cmp.Compare(a.Value, b.Value) })
			return
		}
	}
}
