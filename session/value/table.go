package value

import (
	"fmt"
	"iter"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A Table maps one or more indexes, each from a domain, to a value.
type Table struct {
	Name    string
	Domains []Type
	Range   Type
	Stored  bool // writes are undone on backtracking
	Watched bool // it has rules or an inverse

	initial  func(indexes []Value) (Value, error)
	computed bool // initial depends on the indexes, and runs once per cell
	// A small table over intervals is an array, made on the first write; any other is a map.
	// Either way unknown is kept as unset{}, so that nil means never written.
	size   int
	axes   []axis // of an array
	dense  []Value
	sparse map[Value]Value
	byInt  map[int]Value // the part of the map whose only index is an integer, which is quicker to hash
	usual  Value         // the first value of every cell, once it is known that they can share it
}

// An axis is the domain of one index of an array.
type axis struct{ lo, n int }

// place returns how far along the axis an index is, or -1.
func (a axis) place(index Value) int {
	if i, ok := index.(int); ok && uint(i-a.lo) < uint(a.n) {
		return i - a.lo
	}
	return -1
}

type unset struct{}

// denseCells is the size of the largest table that is kept as an array, or filled at once.
const denseCells = limit.Elements / 2

// NewTable returns a table whose cells start as initial says.
func NewTable(name string, domains []Type, of Type, initial func(indexes []Value) (Value, error)) *Table {
	t := &Table{Name: name, Domains: domains, Range: of, initial: initial, size: 1}
	for _, domain := range domains {
		r, ok := domain.(Interval)
		if !ok || r.Len() == 0 || r.Len() > denseCells/t.size {
			t.axes, t.sparse, t.byInt = nil, map[Value]Value{}, map[int]Value{}
			break
		}
		t.size *= r.Len()
		t.axes = append(t.axes, axis{r.Lo, r.Len()})
	}
	return t
}

// A Cell is the address of a value in a table.
type Cell struct {
	offset int // in the array, or the key in byInt
	key    Value
	inMap  bool
}

// At is Get for one index, when that is quick and gives a known value. Otherwise it gives nil.
func (t *Table) At(index Value) Value {
	if len(t.axes) == 1 {
		return t.atOffset(t.axes[0].place(index))
	}
	if n, ok := index.(int); ok && len(t.Domains) == 1 && t.Domains[0] == Type(IntegerClass) {
		return t.orUsual(t.byInt[n])
	}
	return nil
}

// At2 is At for two indexes.
func (t *Table) At2(i, j Value) Value {
	if len(t.axes) != 2 {
		return nil
	}
	row, column := t.axes[0].place(i), t.axes[1].place(j)
	if row < 0 || column < 0 {
		return nil
	}
	return t.atOffset(row*t.axes[1].n + column)
}

func (t *Table) atOffset(offset int) Value {
	switch {
	case offset < 0:
		return nil
	case t.dense == nil:
		return t.usual
	}
	return t.orUsual(t.dense[offset])
}

func (t *Table) orUsual(v Value) Value {
	switch v.(type) {
	case nil:
		return t.usual
	case unset:
		return nil
	}
	return v
}

// Index returns the index of a table that has one, which may be a tuple written without its brackets.
func (t *Table) Index(indexes []Value) Value {
	if len(indexes) == 1 {
		return indexes[0]
	}
	return NewTuple(slices.Clone(indexes)...)
}

// Cell checks the indexes, which may also come as one tuple, and returns their address.
func (t *Table) Cell(indexes []Value) (Cell, error) {
	if len(indexes) != len(t.Domains) {
		indexes = t.spread(indexes)
	}
	if len(indexes) != len(t.Domains) {
		return Cell{}, fmt.Errorf("the table %s has %d indexes, not %d", t.Name, len(t.Domains), len(indexes))
	}
	var cell Cell
	for i, index := range indexes {
		if t.axes != nil {
			if place := t.axes[i].place(index); place >= 0 {
				cell.offset = cell.offset*t.axes[i].n + place
				continue
			}
		}
		if !Admits(t.Domains[i], index) {
			return Cell{}, fmt.Errorf("index %s is outside the domain %s of %s", Brief(index), t.Domains[i], t.Name)
		}
		var w walk
		switch n, isInteger := index.(int); {
		case isInteger && len(indexes) == 1:
			cell.offset = n
		case i == 0:
			cell.key, cell.inMap = w.key(index), true
		default:
			cell.key = link{cell.key, w.key(index)}
		}
	}
	return cell, nil
}

// spread takes a tuple for several indexes, and several indexes for a tuple.
func (t *Table) spread(indexes []Value) []Value {
	if len(indexes) > 1 && len(t.Domains) == 1 && Bound(t.Domains[0]) == TupleClass {
		return []Value{NewTuple(slices.Clone(indexes)...)}
	}
	if len(indexes) == 1 && len(t.Domains) > 1 {
		if items, ok := stored(indexes[0]); ok {
			return items
		}
	}
	return indexes
}

// Get returns the value at the given indexes.
func (t *Table) Get(indexes ...Value) (Value, error) {
	cell, err := t.Cell(indexes)
	if err != nil {
		return nil, err
	}
	var v Value
	switch {
	case cell.inMap:
		v = t.sparse[cell.key]
	case t.byInt != nil:
		v = t.byInt[cell.offset]
	case t.dense != nil:
		v = t.dense[cell.offset]
	}
	switch v.(type) {
	case unset:
		return nil, nil
	case nil:
		return t.first(cell, indexes)
	}
	return v, nil
}

// first returns the value of a cell that was never written.
func (t *Table) first(cell Cell, indexes []Value) (Value, error) {
	if t.usual != nil {
		return t.usual, nil
	}
	v, err := t.initial(slices.Clone(t.spread(indexes))) // the copy lets the caller's indexes stay on the stack
	switch {
	case err != nil:
		return nil, err
	case t.computed || ClassOf(v).Inherits(BagClass):
		v = Copy(v) // each cell has its own, to add to
		return v, t.Put(cell, v)
	}
	t.usual = v
	return v, nil
}

// Put writes a cell without checking the value.
func (t *Table) Put(cell Cell, v Value) error {
	if v == nil {
		v = unset{}
	}
	switch {
	case cell.inMap:
		t.sparse[cell.key] = v
	case t.byInt != nil:
		t.byInt[cell.offset] = v
	default:
		if t.dense == nil {
			t.dense = make([]Value, t.size)
		}
		t.dense[cell.offset] = v
	}
	return limit.CheckElements(len(t.sparse) + len(t.byInt))
}

// Fill makes the table keep the first value of each cell. It computes them now, in order,
// unless the table is too large or endless: then each waits until it is read.
func (t *Table) Fill() error {
	t.computed = true
	domains, cells := make([][]Value, len(t.Domains)), 1
	for i, domain := range t.Domains {
		var err error
		if r, ok := domain.(Interval); ok && r.Len() > denseCells {
			return nil
		}
		domains[i], err = Items(domain)
		if err != nil || len(domains[i]) > denseCells/cells {
			return nil //nolint:nilerr // a domain that cannot be listed is endless
		}
		cells *= max(len(domains[i]), 1)
	}
	return t.readAll(make([]Value, 0, len(domains)), domains)
}

// readAll reads the cells whose indexes start with those given, and go on in the domains.
func (t *Table) readAll(indexes []Value, domains [][]Value) (err error) {
	if len(domains) == 0 {
		_, err = t.Get(indexes...)
		return err
	}
	for i := 0; i < len(domains[0]) && err == nil; i++ {
		err = t.readAll(append(indexes, domains[0][i]), domains[1:])
	}
	return err
}

// indexesOf is the inverse of Cell. It fills indexes, and returns it.
func (t *Table) indexesOf(cell Cell, indexes []Value) []Value {
	for i := len(indexes) - 1; i >= 0; i-- {
		switch {
		case t.sparse == nil:
			r := t.Domains[i].(Interval)
			indexes[i], cell.offset = r.Lo+cell.offset%r.Len(), cell.offset/r.Len()
		case !cell.inMap:
			indexes[i] = cell.offset
		case i == 0:
			indexes[i] = valueOfKey(cell.key)
		default:
			last := cell.key.(link)
			indexes[i], cell.key = valueOfKey(last.last), last.before
		}
	}
	return indexes
}

// valueOfKey returns a value that has the given map key.
func valueOfKey(key Value) Value {
	chain, isCollection := key.(link)
	if !isCollection {
		return key
	}
	var items []Value
	for ; chain.before != nil; chain = chain.before.(link) {
		items = append(items, valueOfKey(chain.last))
	}
	slices.Reverse(items)
	return NewTuple(items...)
}

// Written visits, in no fixed order, the cells that have been given a value. It reuses the indexes.
func (t *Table) Written() iter.Seq2[[]Value, Value] {
	return func(yield func([]Value, Value) bool) {
		indexes := make([]Value, len(t.Domains))
		visit := func(cell Cell, v Value) bool {
			if _, unknown := v.(unset); unknown {
				v = nil
			}
			return yield(t.indexesOf(cell, indexes), v)
		}
		for offset, v := range t.dense {
			if v != nil && !visit(Cell{offset: offset}, v) {
				return
			}
		}
		for key, v := range t.sparse {
			if !visit(Cell{key: key, inMap: true}, v) {
				return
			}
		}
		for n, v := range t.byInt {
			if !visit(Cell{offset: n}, v) {
				return
			}
		}
	}
}

// Erase gives every cell its first value again.
func (t *Table) Erase() {
	t.dense = nil
	clear(t.sparse)
	clear(t.byInt)
}
