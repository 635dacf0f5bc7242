package extension

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
)

// Explain rules out each row that has the removed value, or every row after a failure.
// The hint is the value's column. The rows still to be ruled out are in mask.
func (p *compactTable) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	copy(p.mask, p.usable)
	var asked *tableColumn
	if a != engine.False() {
		asked = &p.columns[h]
		p.keepRowsOf(asked.supportOf(a.Value()))
	}
	for i := range p.columns {
		p.columns[i].blamed = engine.Range{Lo: -engine.Limit, Hi: engine.Limit}
	}
	for w := range p.mask {
		for p.mask[w] != 0 {
			row := p.tuples.Row(w*bitset.WordBits + bits.TrailingZeros64(p.mask[w]))
			p.mask[w] &= p.mask[w] - 1
			if !p.beyondBlamed(row) {
				p.ruleOut(r, row, asked)
			}
		}
	}
	for i := range p.columns {
		c := &p.columns[i]
		if c.blamed.Lo > -engine.Limit {
			r.Add(engine.Ge(c.x, c.blamed.Lo))
		}
		if c.blamed.Hi < engine.Limit {
			r.Add(engine.Le(c.x, c.blamed.Hi))
		}
	}
}

func (p *compactTable) beyondBlamed(row []int) bool {
	for i := range p.columns {
		if c := &p.columns[i]; row[c.place] < c.blamed.Lo || row[c.place] > c.blamed.Hi {
			return true
		}
	}
	return false
}

// ruleOut blames the first loss of one of a row's values. If that came from a value or a
// bound of the variable, it names this instead, which rules out more rows at once.
func (p *compactTable) ruleOut(r *engine.Reason, row []int, except *tableColumn) {
	c, position := p.firstLoss(r, row, except)
	v, lo, hi := row[c.place], r.Min(c.x), r.Max(c.x)
	switch {
	case lo == hi && r.Position(engine.Eq(c.x, lo)) <= position:
		r.AddValue(c.x)
		p.keepRowsOf(c.supportOf(lo))
		return
	case v < lo && r.Position(engine.Ge(c.x, v+1)) <= position:
		c.blamed.Lo = v + 1
	case v > hi && r.Position(engine.Le(c.x, v-1)) <= position:
		c.blamed.Hi = v - 1
	default:
		r.Add(engine.Ne(c.x, v))
	}
	c.supportOf(v).removeFrom(p.mask)
}

// firstLoss returns the column whose value in a row went first, and when. Old removals
// make nogoods that jump far back.
func (p *compactTable) firstLoss(r *engine.Reason, row []int, except *tableColumn) (first *tableColumn, position int) {
	for i := range p.columns {
		c := &p.columns[i]
		if gone := engine.Ne(c.x, row[c.place]); c != except && r.IsTrue(gone) {
			if at := r.Position(gone); first == nil || at < position {
				first, position = c, at
			}
		}
	}
	return first, position
}

// keepRowsOf narrows mask to the given rows.
func (p *compactTable) keepRowsOf(s *rowSet) {
	for w, word := range s.words {
		p.mask[w] &= word
	}
	if s.words != nil {
		return
	}
	rows := s.rows
	for w := range p.mask {
		var word uint64
		for ; len(rows) > 0 && int(rows[0])/bitset.WordBits == w; rows = rows[1:] {
			word |= bitset.Bit(int(rows[0]))
		}
		p.mask[w] &= word
	}
}
