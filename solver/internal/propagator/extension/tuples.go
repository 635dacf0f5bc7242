package extension

import (
	"slices"
	"sort"
	"sync"

	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
)

// Tuples is a set of rows of one length, with the indexes that its propagators need. These
// are built on first use and never change, so constraints and goroutines may share them.
type Tuples struct {
	arity, count int
	cells        []int // the rows, sorted and without repeats

	columns func() []tupleColumn
	pairs   func() *pairMatrix
}

// tupleColumn indexes the rows by their value in one column.
type tupleColumn struct {
	values   []int    // sorted
	supports []rowSet // by place in values
}

// rowSet is the rows with one value in one column. A rare value lists them, as bit sets
// for all values would take memory by the square of the number of rows.
type rowSet struct {
	words []uint64 // nil for a rare value
	rows  []int32
}

// NewTuples copies rows that all have the given length.
func NewTuples(arity int, rows [][]int) *Tuples {
	if !slices.IsSortedFunc(rows, slices.Compare) {
		rows = slices.SortedFunc(slices.Values(rows), slices.Compare)
	}
	t := &Tuples{arity: arity, cells: make([]int, 0, arity*len(rows))}
	for i, row := range rows {
		if i == 0 || !slices.Equal(row, rows[i-1]) {
			t.cells = append(t.cells, row...)
			t.count++
		}
	}
	t.columns, t.pairs = sync.OnceValue(t.indexColumns), sync.OnceValue(t.indexPairs)
	return t
}

// Len returns the number of rows.
func (t *Tuples) Len() int { return t.count }

// Row returns row i in increasing order of rows. The caller must not change it.
func (t *Tuples) Row(i int) []int { return t.cells[i*t.arity:][:t.arity:t.arity] }

// Contains reports whether row is one of the rows.
func (t *Tuples) Contains(row []int) bool {
	_, found := sort.Find(t.count, func(i int) int { return slices.Compare(row, t.Row(i)) })
	return found
}

func (t *Tuples) indexColumns() []tupleColumn {
	columns := make([]tupleColumn, t.arity)
	for c := range columns {
		rowsOf := map[int][]int32{}
		column := &columns[c]
		for i := range t.count {
			v := t.cells[i*t.arity+c]
			rows := rowsOf[v]
			if rows == nil {
				column.values = append(column.values, v)
			}
			rowsOf[v] = append(rows, int32(i))
		}
		slices.Sort(column.values)
		for _, v := range column.values {
			column.supports = append(column.supports, newRowSet(rowsOf[v], bitset.WordsFor(t.count)))
		}
	}
	return columns
}

func newRowSet(rows []int32, words int) rowSet {
	const wordsPerRow = 4 // the most that a bit set may cost
	listed := rowSet{rows: rows}
	if words > wordsPerRow*len(rows) {
		return listed
	}
	set := make([]uint64, words)
	listed.addTo(set, nil)
	return rowSet{words: set}
}

// addTo adds the rows to a bit set, at least in the words whose places are given.
func (s *rowSet) addTo(set []uint64, places []int) {
	if s.words != nil {
		for _, w := range places {
			set[w] |= s.words[w]
		}
	}
	for _, row := range s.rows {
		set[row/bitset.WordBits] |= bitset.Bit(int(row))
	}
}

// removeFrom takes the rows out of a bit set.
func (s *rowSet) removeFrom(set []uint64) {
	for w, word := range s.words {
		set[w] &^= word
	}
	for _, row := range s.rows {
		set[row/bitset.WordBits] &^= bitset.Bit(int(row))
	}
}

// meets reports whether one of the rows is in a bit set, whose words are 0 outside the given
// places. The residue remembers where the last one was found.
func (s *rowSet) meets(set []uint64, places []int, residue *int32) bool {
	if s.words == nil {
		return s.meetsListed(set, residue)
	}
	if s.words[*residue]&set[*residue] != 0 {
		return true
	}
	for _, w := range places {
		if s.words[w]&set[w] != 0 {
			*residue = int32(w)
			return true
		}
	}
	return false
}

func (s *rowSet) meetsListed(set []uint64, residue *int32) bool {
	k := int(*residue)
	for range s.rows {
		if row := s.rows[k]; set[row/bitset.WordBits]&bitset.Bit(int(row)) != 0 {
			*residue = int32(k)
			return true
		}
		k++
		if k == len(s.rows) {
			k = 0
		}
	}
	return false
}

// supportOf returns the rows that have the value v, which is in the column.
func (c *tupleColumn) supportOf(v int) *rowSet {
	k, _ := slices.BinarySearch(c.values, v)
	return &c.supports[k]
}
