package local

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// definable returns the slot of the variable that an equation is likely meant to define, or
// -1: one that stands alone on a side, or else has more values than any other.
func (b *builder) definable(s *sum, c *model.Comparison) int {
	usable := func(slot int) bool { return slot >= 0 && s.coeffs[slot]*s.coeffs[slot] == 1 && b.isFree(s.cells[slot]) }
	for _, side := range [...]model.Term{c.Left, c.Right} {
		if x, ok := side.(*model.Var); ok {
			if slot := slices.Index(s.cells, x.Index); usable(slot) {
				return slot
			}
		}
	}
	widest, size := -1, 0
	for slot, x := range s.cells {
		if n := b.cells[x].domain.size(); n > size {
			widest, size = slot, n
		} else if n == size {
			widest = -1
		}
	}
	if usable(widest) {
		return widest
	}
	return -1
}

// finish makes variables follow the equations that define them, and orders the cells so
// that each is worked out after its inputs. Where a definition gives a value outside the
// domain, the variable takes the nearest one, and the equation is violated.
func (b *builder) finish() *network {
	n := b.network
	for _, eq := range b.equations {
		x := eq.cells[eq.slot]
		if c := &n.cells[x]; c.formula == nil {
			c.inputs = slices.Delete(slices.Clone(eq.cells), eq.slot, eq.slot+1)
			c.formula = func() int { return c.domain.nearest(eq.root(eq.slot, n.Values[x])) }
		}
	}
	n.rankCells()
	for x := range n.cells {
		for _, input := range n.cells[x].inputs {
			n.cells[input].readers = append(n.cells[input].readers, x)
		}
	}
	for _, eq := range b.equations {
		if x := eq.cells[eq.slot]; n.cells[x].formula != nil {
			n.schedule(x)
			n.settle()
		}
	}
	return n
}

// The ranks of a cell before it has its own, which is positive.
const (
	unranked = 0
	ranking  = -1
)

// rankCells gives up the definitions that would close a cycle.
func (n *network) rankCells() {
	next := 0
	// rank reports false for a term that leads back to a cell being ranked; it is ranked later.
	var rank func(x int) bool
	rank = func(x int) bool {
		c := &n.cells[x]
		if c.rank != unranked {
			return c.rank != ranking
		}
		c.rank = ranking
		if slices.ContainsFunc(c.inputs, func(input int) bool { return !rank(input) }) {
			if c.domain == nil {
				c.rank = unranked
				return false
			}
			c.formula, c.inputs = nil, nil
		}
		next++
		c.rank = next
		return true
	}
	// The variables come first, so that the terms then find all their inputs ranked.
	for x := range n.cells {
		rank(x)
	}
}
