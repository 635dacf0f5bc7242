package propagator

import (
	"cmp"
	"slices"
)

// ranked is the index of a task or a variable, with the time or bound that it is sorted by.
type ranked struct{ value, index int }

// unsorted returns the indexes 0 to n-1, yet to be given their values.
func unsorted(n int) []ranked {
	order := make([]ranked, n)
	for i := range order {
		order[i].index = i
	}
	return order
}

// sortRanked sorts by insertion, which is linear when the order is nearly that of the
// previous run, and turns to a general sort when it is not.
func sortRanked(list []ranked) {
	budget := 16 * len(list)
	for i := 1; i < len(list); i++ {
		item, j := list[i], i
		for ; j > 0 && list[j-1].value > item.value; j-- {
			list[j] = list[j-1]
		}
		list[j] = item
		if budget -= i - j; budget < 0 {
			slices.SortFunc(list, func(a, b ranked) int { return cmp.Compare(a.value, b.value) })
			return
		}
	}
}
