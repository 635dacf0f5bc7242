package value

import (
	"cmp"
	"slices"
	"sort"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A Set is a sorted sequence without repeats. It is one slice, except that a large one which
// keeps changing is cut into blocks, so that a change shifts one block and not the whole set.
type Set struct {
	Of Type // the T of set<T>, or nil

	items   []Value   // the members, unless they are in blocks
	blocks  [][]Value // none is empty
	size    int       // of all the blocks
	changes int       // since the members were last asked for at once
	lent    int       // the walks under way, which must not see items change
}

// A block is shifted in about the time that it takes to find it. Cutting a set and joining it
// again cost about as much as changesBeforeCutting shifts of the whole. Neither figure is tuned.
const (
	blockSize            = 128
	changesBeforeCutting = 32
)

// NewSet sorts items and returns a set that owns them.
func NewSet(items []Value) *Set {
	slices.SortFunc(items, Compare)
	return SortedSet(slices.CompactFunc(items, Equal))
}

// SortIntegers sorts items if they are all integers, and reports whether they are.
func SortIntegers(items []Value) bool {
	if slices.ContainsFunc(items, func(v Value) bool { _, ok := v.(int); return !ok }) {
		return false
	}
	var space [256]int // most sets are small
	numbers := space[:0]
	for _, item := range items {
		numbers = append(numbers, item.(int))
	}
	if slices.IsSorted(numbers) {
		return true
	}
	slices.Sort(numbers)
	var ints Ints
	for i, n := range numbers {
		items[i] = ints.Value(n)
	}
	return true
}

// Merge walks two sets together, and returns the set of their members: of those in both if common is set, or else of all.
// It calls poll at each step, and stops at its error.
func Merge(a, b *Set, common bool, poll func() error) (*Set, error) {
	x, y := a.Items(), b.Items()
	size := len(x) + len(y)
	if common {
		size = min(len(x), len(y))
	}
	merged := make([]Value, 0, size)
	for len(x) > 0 && len(y) > 0 {
		if err := poll(); err != nil {
			return nil, err
		}
		order, least := Compare(x[0], y[0]), y[0]
		if order <= 0 {
			least, x = x[0], x[1:]
		}
		if order >= 0 {
			y = y[1:]
		}
		if order == 0 || !common {
			merged = append(merged, least)
		}
	}
	if !common {
		merged = append(append(merged, x...), y...)
	}
	return SortedSet(merged), limit.CheckElements(len(merged))
}

// SortedSet returns a set that owns items, which are in order and without repeats.
func SortedSet(items []Value) *Set { return &Set{items: items} }

func (s *Set) String() string { return Brief(s) }

// Len returns the number of members.
func (s *Set) Len() int { return len(s.items) + s.size }

// Items returns the members in order. The caller must not change them.
func (s *Set) Items() []Value {
	if s.changes > 0 {
		s.changes = 0
		if s.blocks != nil {
			s.items, s.blocks, s.size = slices.Concat(s.blocks...), nil, 0
		}
	}
	return s.items
}

// Lend returns the members, which stay as they are until Return even if the set changes.
func (s *Set) Lend() []Value {
	s.lent++
	return s.Items()
}

// Return ends the loan of some members.
func (s *Set) Return(items []Value) {
	if s.lent > 0 && len(items) == len(s.items) && (len(items) == 0 || &items[0] == &s.items[0]) {
		s.lent--
	}
}

// At returns a member by its place, counted from 0.
func (s *Set) At(i int) Value {
	if s.blocks != nil && i < len(s.blocks[0]) { // the least members are read between changes, as of a queue
		return s.blocks[0][i]
	}
	if s.blocks != nil && i == s.size-1 {
		last := s.blocks[len(s.blocks)-1]
		return last[len(last)-1]
	}
	return s.Items()[i]
}

// Contains reports whether v is in the set, which is also a type.
func (s *Set) Contains(v Value) bool {
	items := s.items
	if s.blocks != nil {
		items = s.blocks[s.blockOf(v)]
	}
	_, found := search(items, v)
	return found
}

// Add puts v in the set.
func (s *Set) Add(v Value) error {
	items, block := s.around(v)
	i, found := search(*items, v)
	if found {
		return nil
	}
	if err := CheckElement(s.Of, v); err != nil {
		return err
	}
	if err := limit.CheckElements(s.Len() + 1); err != nil {
		return err
	}
	s.own()
	*items = append(*items, nil)
	copy((*items)[i+1:], (*items)[i:])
	(*items)[i] = v
	s.changed(block, 1)
	return nil
}

// Delete takes v out of the set.
func (s *Set) Delete(v Value) {
	items, block := s.around(v)
	if i, found := search(*items, v); found {
		s.own()
		*items = slices.Delete(*items, i, i+1)
		s.changed(block, -1)
	}
}

// around returns the slice where v belongs, and the number of its block if it is one.
func (s *Set) around(v Value) (items *[]Value, block int) {
	if s.blocks == nil {
		return &s.items, 0
	}
	block = s.blockOf(v)
	return &s.blocks[block], block
}

// blockOf returns the last block that does not start after v, or else the first.
func (s *Set) blockOf(v Value) int {
	return sort.Search(len(s.blocks)-1, func(i int) bool { return Compare(s.blocks[i+1][0], v) > 0 })
}

// own leaves the members that are lent to their borrowers, and takes a copy.
func (s *Set) own() {
	if s.lent > 0 {
		s.items, s.lent = slices.Clone(s.items), 0
	}
}

// changed keeps the blocks near their size, after one has gained or lost a member.
func (s *Set) changed(block, growth int) {
	s.changes++
	if s.blocks == nil {
		if s.changes >= changesBeforeCutting && len(s.items) > 2*blockSize {
			s.blocks, s.size, s.items = slices.Collect(slices.Chunk(s.items, blockSize)), len(s.items), nil
		}
		return
	}
	s.size += growth
	switch items := s.blocks[block]; {
	case s.size == 0:
		s.blocks = nil
	case len(items) == 0:
		s.blocks = slices.Delete(s.blocks, block, block+1)
	case len(items) == 2*blockSize:
		s.blocks[block] = items[:blockSize]
		s.blocks = slices.Insert(s.blocks, block+1, slices.Clone(items[blockSize:]))
	}
}

// search is a binary search. Integers and objects, the commonest members, are compared on the spot.
func search(items []Value, v Value) (place int, found bool) {
	n, isInteger := v.(int)
	o, isObject := v.(*Object)
	low, high := 0, len(items)
	for low < high {
		middle := (low + high) >> 1
		var order int
		if member, ok := items[middle].(int); ok && isInteger {
			order = cmp.Compare(member, n)
		} else if member, ok := items[middle].(*Object); ok && isObject {
			order = cmp.Compare(member.serial, o.serial)
		} else {
			order = Compare(items[middle], v)
		}
		switch {
		case order == 0:
			return middle, true
		case order < 0:
			low = middle + 1
		default:
			high = middle
		}
	}
	return low, false
}
