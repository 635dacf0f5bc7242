package extension

import (
	"fmt"
	"iter"
	"maps"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
)

// Relation is a set of pairs of integers, given by a truth table or by a predicate.
// Goroutines may share one, as long as none adds a pair meanwhile.
type Relation struct {
	predicate func(a, b int) (bool, error)

	ranges  [2]engine.Range
	matrix  []uint64        // a bit for each pair in the ranges, if these are not too many
	listed  map[[2]int]bool // or else the pairs themselves
	version int             // counts the additions
	checks  atomic.Int64
}

// mostMatrixBits keeps the matrix of a truth table within two megabytes.
const mostMatrixBits = 1 << 24

// NewTruthTable returns an empty relation between two ranges, which are not empty and lie within ±Limit.
func NewTruthTable(first, second engine.Range) *Relation {
	r := &Relation{ranges: [2]engine.Range{first, second}}
	if rows, columns := first.Hi-first.Lo+1, second.Hi-second.Lo+1; rows <= mostMatrixBits/columns {
		r.matrix = make([]uint64, bitset.WordsFor(rows*columns))
	} else {
		r.listed = map[[2]int]bool{}
	}
	return r
}

// NewPredicateRelation returns the relation of the pairs that pass a test.
func NewPredicateRelation(test func(a, b int) (bool, error)) *Relation {
	return &Relation{predicate: test}
}

// IsTable reports whether the relation is a truth table.
func (r *Relation) IsTable() bool { return r.predicate == nil }

// Ranges returns the ranges of a truth table.
func (r *Relation) Ranges() (first, second engine.Range) { return r.ranges[0], r.ranges[1] }

// Checks returns how many times propagators have looked up a pair.
func (r *Relation) Checks() int64 { return r.checks.Load() }

// Additions returns how many times a pair has been added.
func (r *Relation) Additions() int { return r.version }

func (r *Relation) covers(a, b int) bool {
	return a >= r.ranges[0].Lo && a <= r.ranges[0].Hi && b >= r.ranges[1].Lo && b <= r.ranges[1].Hi
}

func (r *Relation) columns() int { return r.ranges[1].Hi - r.ranges[1].Lo + 1 }

func (r *Relation) cell(a, b int) int { return (a-r.ranges[0].Lo)*r.columns() + b - r.ranges[1].Lo }

// Add puts a pair in a truth table.
func (r *Relation) Add(a, b int) error {
	switch {
	case !r.IsTable():
		return fmt.Errorf("cannot add (%d, %d) to a relation that a predicate defines", a, b)
	case !r.covers(a, b):
		return fmt.Errorf("the pair (%d, %d) is outside the relation's ranges, %d..%d and %d..%d",
			a, b, r.ranges[0].Lo, r.ranges[0].Hi, r.ranges[1].Lo, r.ranges[1].Hi)
	case r.listed != nil:
		r.listed[[2]int{a, b}] = true
	default:
		r.matrix[r.cell(a, b)/bitset.WordBits] |= bitset.Bit(r.cell(a, b))
	}
	r.version++
	return nil
}

// Holds reports whether a pair is in the relation. It does not count as a check.
func (r *Relation) Holds(a, b int) (bool, error) {
	if r.IsTable() {
		return r.Listed(a, b), nil
	}
	return r.predicate(a, b)
}

// Listed is Holds for a truth table.
func (r *Relation) Listed(a, b int) bool {
	if r.listed != nil {
		return r.listed[[2]int{a, b}]
	}
	return r.covers(a, b) && r.matrix[r.cell(a, b)/bitset.WordBits]&bitset.Bit(r.cell(a, b)) != 0
}

// Size returns how many pairs a truth table has.
func (r *Relation) Size() int {
	size := len(r.listed)
	for _, word := range r.matrix {
		size += bits.OnesCount64(word)
	}
	return size
}

// Pairs yields the pairs of a truth table, in increasing order.
func (r *Relation) Pairs() iter.Seq2[int, int] {
	return func(yield func(a, b int) bool) {
		if !yieldSorted(slices.AppendSeq(make([][2]int, 0, len(r.listed)), maps.Keys(r.listed)), yield) {
			return
		}
		for w, word := range r.matrix {
			for b := range bitset.Members(word) {
				cell := w*bitset.WordBits + b
				if !yield(r.ranges[0].Lo+cell/r.columns(), r.ranges[1].Lo+cell%r.columns()) {
					return
				}
			}
		}
	}
}

// yieldSorted is a quicksort of distinct pairs that yields as it goes, so that a reader who stops
// early has not waited for the whole. It returns false if the reader has stopped.
func yieldSorted(pairs [][2]int, yield func(a, b int) bool) bool {
	for len(pairs) > 0 {
		pivot, smaller := pairs[0], 0 // a map gives its keys in no order, so the first is as good as any
		pairs = pairs[1:]
		for i, pair := range pairs {
			if pair[0] < pivot[0] || pair[0] == pivot[0] && pair[1] < pivot[1] {
				pairs[i], pairs[smaller] = pairs[smaller], pair
				smaller++
			}
		}
		if !yieldSorted(pairs[:smaller], yield) || !yield(pivot[0], pivot[1]) {
			return false
		}
		pairs = pairs[smaller:]
	}
	return true
}
