package extension

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// compactTable makes a table of allowed rows domain consistent (Demeulenaere et al.,
// Compact-Table: efficiently filtering table constraints with reversible sparse bit-sets,
// 2016). A bit set holds the rows whose values are all left; a value stays while one of them has it.
type compactTable struct {
	tuples  *Tuples
	columns []tableColumn // one for each distinct variable
	usable  []uint64      // the rows that agree wherever a variable is repeated

	started int
	valid   []uint64
	places  []int // of the words of valid, those that are not 0 first
	limit   int   // how many these are
	mask    []uint64
}

type tableColumn struct {
	*tupleColumn
	x        engine.Var
	place    int     // in a row
	live     []int32 // places in values, those that x was last seen with first
	size     int     // how many these are
	residues []int32
	blamed   engine.Range // the bounds that the reason being built relies on
}

// NewTable returns the domain consistent propagator for: the variables are one of the rows.
func NewTable(vars []engine.Var, t *Tuples) engine.Propagator {
	if len(vars) == 2 && vars[0] != vars[1] && t.pairs() != nil {
		return &pairTable{[2]engine.Var(vars), t.pairs()}
	}
	words := bitset.WordsFor(t.count)
	p := &compactTable{
		tuples: t, usable: bitset.Full(t.count), places: toolkit.CountUp(words), limit: words, mask: make([]uint64, words),
	}
	firstPlace := make(map[engine.Var]int, len(vars))
	for place, x := range vars {
		if first, repeated := firstPlace[x]; repeated {
			p.requireEqual(first, place)
			continue
		}
		firstPlace[x] = place
		c := tableColumn{tupleColumn: &t.columns()[place], x: x, place: place}
		c.size = len(c.values)
		c.live, c.residues = make([]int32, c.size), make([]int32, c.size)
		for k := range c.live {
			c.live[k] = int32(k)
		}
		p.columns = append(p.columns, c)
	}
	p.valid = slices.Clone(p.usable)
	return p
}

func (p *compactTable) requireEqual(first, second int) {
	for i := range p.tuples.count {
		if row := p.tuples.Row(i); row[first] != row[second] {
			p.usable[i/bitset.WordBits] &^= bitset.Bit(i)
		}
	}
}

func (p *compactTable) Subscribe(s *engine.Subscriber) {
	for i := range p.columns {
		s.On(p.columns[i].x, engine.Changed)
	}
	s.Cost(engine.Quadratic)
	s.Idempotent()
}

func (p *compactTable) Propagate(e *engine.Engine) bool {
	changes, changed := 0, -1
	if p.started == 0 {
		if !p.start(e) {
			return false
		}
		changes = 2 // so that no column is spared below
	}
	for i := range p.columns {
		c := &p.columns[i]
		if c.size == 1 {
			continue
		}
		if size := e.Size(c.x); size != c.size && p.update(e, c, size) {
			changes, changed = changes+1, i
		}
	}
	if p.limit == 0 {
		return e.Fail(0)
	}
	if changes == 0 {
		return true
	}
	open := 0
	for i := range p.columns {
		// A variable cannot lose a support through its own change.
		c := &p.columns[i]
		if c.size > 1 && (changes > 1 || i != changed) && !p.filter(e, i) {
			return false
		}
		if c.size > 1 {
			open++
		}
	}
	return open > 1 || e.Sleep()
}

// start removes the values that are in no row.
func (p *compactTable) start(e *engine.Engine) bool {
	e.SetInt(&p.started, 1)
	for i := range p.columns {
		if c := &p.columns[i]; !toolkit.KeepListed(e, c.x, c.values, e.Because()) {
			return false
		}
	}
	p.narrow(e, p.usable, 0)
	return true
}

// update drops the rows of the values that a variable has lost, and reports whether there were any.
// It works from the lost values or from the others, whichever are fewer.
func (p *compactTable) update(e *engine.Engine, c *tableColumn, size int) bool {
	live, lo, hi := c.live[:c.size], e.Min(c.x), e.Max(c.x)
	for k, end := len(live)-1, len(live); end > size; k-- {
		if v := c.values[live[k]]; v < lo || v > hi || !e.Contains(c.x, v) {
			end--
			live[k], live[end] = live[end], live[k]
		}
	}
	chosen, flip := c.live[:size], uint64(0)
	if lost := c.live[size:c.size]; len(lost) < size {
		chosen, flip = lost, ^flip
	}
	e.SetInt(&c.size, size)
	if only := &c.supports[chosen[0]]; len(chosen) == 1 && only.words != nil {
		return p.narrow(e, only.words, flip)
	}
	places := p.places[:p.limit]
	for _, w := range places {
		p.mask[w] = 0
	}
	for _, k := range chosen {
		c.supports[k].addTo(p.mask, places)
	}
	return p.narrow(e, p.mask, flip)
}

// narrow keeps the valid rows that are in mask or, if flip is all ones, those that are not.
func (p *compactTable) narrow(e *engine.Engine, mask []uint64, flip uint64) (changed bool) {
	limit := p.limit
	for k := limit - 1; k >= 0; k-- {
		w := p.places[k]
		word := p.valid[w] & (mask[w] ^ flip)
		if word != p.valid[w] {
			e.SetWord(&p.valid[w], word)
			changed = true
		}
		if word == 0 {
			limit--
			p.places[k], p.places[limit] = p.places[limit], w
		}
	}
	e.SetInt(&p.limit, limit)
	return changed
}

// filter removes the values of column i that no valid row has.
func (p *compactTable) filter(e *engine.Engine, i int) bool {
	c, places, h := &p.columns[i], p.places[:p.limit], engine.Hint(i)
	live := c.live[:c.size]
	size := len(live)
	for k := size - 1; k >= 0; k-- {
		if v := live[k]; !c.supports[v].meets(p.valid, places, &c.residues[v]) {
			size--
			live[k], live[size] = live[size], v
		}
	}
	e.SetInt(&c.size, size)
	// With no reason to give for each value, the bounds can move in one step.
	if len(live)-size > 1 && !e.Recording() &&
		(!e.SetMin(c.x, c.values[slices.Min(live[:size])], h) || !e.SetMax(c.x, c.values[slices.Max(live[:size])], h)) {
		return false
	}
	for _, v := range live[size:] {
		if !e.Remove(c.x, c.values[v], h) {
			return false
		}
	}
	return e.Spend(size + p.limit/8)
}
