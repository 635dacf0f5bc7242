package extension

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// ac2001 remembers the last support of each value, and when that goes, carries on from
// there (Bessière and Régin, Refining the basic constraint propagation algorithm, 2001).
type ac2001 struct {
	arcs
	values [2][]int // sorted: those of each side at the restart
	last   [2][]int // by place in values
	next   [2]int   // the place to look at first, since values come in increasing order
}

// mostArcValues is the largest domain that the algorithms keep a record for, value by value.
const mostArcValues = 1 << 22

func (p *ac2001) Propagate(e *engine.Engine) bool {
	if p.outdated() {
		if !p.restart(e) {
			return false
		}
		p.forgetSupports(e)
	}
	return p.revise(e, p.nextSupport)
}

func (p *ac2001) forgetSupports(e *engine.Engine) {
	for side, x := range p.vars {
		p.values[side] = nil
		if e.Size(x) <= mostArcValues {
			p.values[side] = slices.Collect(e.Values(x))
		}
		p.last[side] = slices.Repeat([]int{-engine.None}, len(p.values[side]))
	}
}

func (p *ac2001) nextSupport(e *engine.Engine, side, v int) (support int, ok bool) {
	values, k := p.values[side], p.next[side]
	if values == nil {
		return p.firstSupport(e, side, v)
	}
	if k >= len(values) || values[k] != v {
		k, _ = slices.BinarySearch(values, v)
	}
	p.next[side] = k + 1
	last := &p.last[side][k]
	if e.Contains(p.vars[1-side], *last) {
		return *last, true
	}
	support, ok = p.seek(e, side, v, *last)
	if ok && support != engine.None {
		e.SetInt(last, support)
	}
	return support, ok
}
