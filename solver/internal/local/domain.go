package local

import (
	"math/rand/v2"
	"sort"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// domain is the values that a variable may take: sorted, disjoint ranges, at least one.
type domain []model.Range

func (d domain) min() int { return d[0].Lo }
func (d domain) max() int { return d[len(d)-1].Hi }

func (d domain) size() int {
	size := 0
	for _, r := range d {
		size += r.Hi - r.Lo + 1
	}
	return size
}

// nearest returns the value that is closest to v.
func (d domain) nearest(v int) int {
	i := sort.Search(len(d)-1, func(i int) bool { return d[i].Hi >= v })
	if i > 0 && v-d[i-1].Hi < d[i].Lo-v {
		return d[i-1].Hi
	}
	return min(max(v, d[i].Lo), d[i].Hi)
}

func (d domain) contains(v int) bool { return d.nearest(v) == v }

func (d domain) random(rng *rand.Rand) int {
	r := d[rng.IntN(len(d))]
	return r.Lo + rng.IntN(r.Hi-r.Lo+1)
}

func (d domain) appendValues(values []int) []int {
	for _, r := range d {
		for v := r.Lo; v <= r.Hi; v++ {
			values = append(values, v)
		}
	}
	return values
}
