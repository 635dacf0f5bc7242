package linear

import (
	"math"
	"slices"
)

// elimination factors a sparse matrix. It takes first the pivots that are alone in their column
// or row, and then those that add few entries (Markowitz, 1957).
type elimination struct {
	rows    [][]entry // by slot: what is left of it, by place
	slotsOf [][]int32 // by place: the rows that have had an entry there
	count   []int     // by place: how many still do, or -1 after its pivot
	taken   []bool    // by slot

	loneColumns, loneRows []int
	open                  []int // the places that may be without a pivot
	position              []int // by place: where it is in the row being changed, plus 1
}

const (
	// A pivot is at least this part of the largest entry in its column, which bounds the errors.
	pivotThreshold = 0.1
	singular       = 1e-10
	maxEffort      = 200_000_000 // operations, during which a search cannot be stopped
)

// emptied returns n empty lists, in the memory of the old ones.
func emptied[T any](lists [][]T, n int) [][]T {
	lists = slices.Grow(lists[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

// zeroed returns n zeros, in the memory of a list if it is enough.
func zeroed[T any](list []T, n int) []T { return append(list[:0], make([]T, n)...) }

// begin makes room for a matrix, which set then fills.
func (g *elimination) begin(size int) {
	g.rows, g.slotsOf = emptied(g.rows, size), emptied(g.slotsOf, size)
	g.count, g.taken, g.position = zeroed(g.count, size), zeroed(g.taken, size), zeroed(g.position, size)
	g.loneColumns, g.loneRows, g.open = g.loneColumns[:0], g.loneRows[:0], g.open[:0]
}

func (g *elimination) set(slot, place int, coeff float64) {
	g.rows[slot], g.slotsOf[place] = append(g.rows[slot], entry{place, coeff}), append(g.slotsOf[place], int32(slot))
	g.count[place]++
}

// run replaces the factors by those of the matrix. It returns false if that is singular, or fills up too much.
func (g *elimination) run(f *factors) bool {
	start := f.work
	f.steps, f.lower, f.upper, f.changes, f.changed = f.steps[:0], f.lower[:0], f.upper[:0], f.changes[:0], f.changed[:0]
	f.above = emptied(f.above, len(g.rows))
	for i, row := range g.rows {
		g.open = append(g.open, i)
		if g.count[i] == 1 {
			g.loneColumns = append(g.loneColumns, i)
		}
		if len(row) == 1 {
			g.loneRows = append(g.loneRows, i)
		}
		f.work += 40 + 24*len(row)
	}
	for range g.rows {
		place := g.nextColumn(f)
		slot := g.bestRow(place)
		if slot < 0 || f.work-start > maxEffort {
			return false
		}
		g.eliminate(f, slot, place)
	}
	f.effort, f.carried = f.work-start, 0
	return true
}

func pop(stack *[]int) int {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

func (g *elimination) nextColumn(f *factors) int {
	for len(g.loneColumns) > 0 {
		if place := pop(&g.loneColumns); g.count[place] >= 0 {
			return place
		}
	}
	for len(g.loneRows) > 0 {
		if slot := pop(&g.loneRows); !g.taken[slot] && len(g.rows[slot]) == 1 {
			return g.rows[slot][0].index
		}
	}
	best := -1
	for i := len(g.open) - 1; i >= 0 && (best < 0 || g.count[best] > 2); i-- {
		if place := g.open[i]; g.count[place] < 0 {
			g.open[i] = g.open[len(g.open)-1]
			pop(&g.open)
		} else if best < 0 || g.count[place] < g.count[best] {
			best = place
		}
		f.work += 2
	}
	return best
}

func (g *elimination) find(slot, place int) int {
	return slices.IndexFunc(g.rows[slot], func(t entry) bool { return t.index == place })
}

// bestRow returns the shortest row whose entry in a column is large enough, or -1.
func (g *elimination) bestRow(place int) int {
	slots := slices.DeleteFunc(g.slotsOf[place], func(slot int32) bool { return g.taken[slot] })
	g.slotsOf[place] = slots
	size := func(slot int32) float64 { return math.Abs(g.rows[slot][g.find(int(slot), place)].coeff) }
	largest := 0.0
	for _, slot := range slots {
		largest = max(largest, size(slot))
	}
	best := -1
	for _, slot := range slots {
		if best < 0 || len(g.rows[slot]) < len(g.rows[best]) {
			if a := size(slot); a > singular && (a >= pivotThreshold*largest || len(g.rows[slot]) == 1) {
				best = int(slot)
			}
		}
	}
	return best
}

// takeOut removes an entry from its row, and returns it.
func (g *elimination) takeOut(slot, place int) float64 {
	row, at := g.rows[slot], g.find(slot, place)
	coeff := row[at].coeff
	row[at] = row[len(row)-1]
	g.rows[slot] = row[:len(row)-1]
	return coeff
}

func (g *elimination) eliminate(f *factors, slot, place int) {
	s := step{slot: slot, place: place, pivot: g.takeOut(slot, place)}
	g.taken[slot], g.count[place] = true, -1
	s.lower.from, s.upper.from = int32(len(f.lower)), int32(len(f.upper))
	for _, other := range g.slotsOf[place] {
		if other := int(other); other != slot {
			factor := g.takeOut(other, place) / s.pivot
			f.lower = append(f.lower, entry{other, factor})
			g.subtractRow(other, factor, g.rows[slot])
			f.work += 4 * (len(g.rows[other]) + len(g.rows[slot]))
		}
	}
	for _, t := range g.rows[slot] {
		f.upper, f.above[t.index] = append(f.upper, t), append(f.above[t.index], entry{slot, t.coeff})
		g.count[t.index]--
		if g.count[t.index] == 1 {
			g.loneColumns = append(g.loneColumns, t.index)
		}
	}
	s.lower.to, s.upper.to = int32(len(f.lower)), int32(len(f.upper))
	f.steps = append(f.steps, s)
}

func (g *elimination) subtractRow(slot int, factor float64, pivotRow []entry) {
	if len(pivotRow) > 0 {
		for at, t := range g.rows[slot] {
			g.position[t.index] = at + 1
		}
		for _, t := range pivotRow {
			if at := g.position[t.index]; at > 0 {
				g.rows[slot][at-1].coeff -= factor * t.coeff
			} else {
				g.set(slot, t.index, -factor*t.coeff)
			}
		}
		for _, t := range g.rows[slot] {
			g.position[t.index] = 0
		}
	}
	if len(g.rows[slot]) == 1 {
		g.loneRows = append(g.loneRows, slot)
	}
}
