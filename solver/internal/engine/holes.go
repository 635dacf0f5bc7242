package engine

import "slices"

// holeHistory has the positions of one variable's x ≠ v events. A reason may ask for
// thousands of them, so they are indexed by value, with 1 added: 0 stands for none.
type holeHistory struct {
	positions []int32 // oldest first
	byValue   []int32 // from the declared minimum

	// A very wide domain has these instead of byValue.
	singles map[int32]int32
	runs    []Range // the removals of several values at once, sorted
	runAt   []int32 // the position of each
}

// maxIndexedSpan keeps the index of one variable within 4 kB.
const maxIndexedSpan = 1 << 10

func (h *holeHistory) push(ev *event, d *domain, position int32) {
	h.positions = append(h.positions, position)
	switch span := int(d.last) - int(d.first) + 1; {
	case span <= maxIndexedSpan:
		if h.byValue == nil {
			h.byValue = make([]int32, span)
		}
		h.index(ev, d, position+1)
	case ev.atom.value < ev.old:
		i := rangeFrom(h.runs, int(ev.old))
		h.runs = slices.Insert(h.runs, i, Range{int(ev.atom.value), int(ev.old)})
		h.runAt = slices.Insert(h.runAt, i, position)
	default:
		if h.singles == nil {
			h.singles = map[int32]int32{}
		}
		h.singles[ev.old] = position + 1
	}
}

// pop takes back the last push.
func (h *holeHistory) pop(ev *event, d *domain) {
	h.positions = h.positions[:len(h.positions)-1]
	switch {
	case h.byValue != nil:
		h.index(ev, d, 0)
	case ev.atom.value < ev.old:
		i := rangeFrom(h.runs, int(ev.old))
		h.runs, h.runAt = slices.Delete(h.runs, i, i+1), slices.Delete(h.runAt, i, i+1)
	default:
		delete(h.singles, ev.old)
	}
}

func (h *holeHistory) index(ev *event, d *domain, entry int32) {
	for v := ev.atom.value; v <= ev.old; v++ {
		h.byValue[v-d.first] = entry
	}
}

func (e *Engine) holesOf(x Var) []int32 {
	if x.Index() >= len(e.history.holes) {
		return nil
	}
	return e.history.holes[x>>1].positions
}

// holePosition returns the position of the event x ≠ v, or -1.
func (e *Engine) holePosition(x Var, v int32) int {
	if len(e.holesOf(x)) == 0 {
		return -1
	}
	h := &e.history.holes[x>>1]
	if i := uint(int(v) - int(e.domains[x>>1].first)); i < uint(len(h.byValue)) {
		return int(h.byValue[i]) - 1
	}
	if i := rangeFrom(h.runs, int(v)); i < len(h.runs) && h.runs[i].Lo <= int(v) {
		return int(h.runAt[i])
	}
	return int(h.singles[v]) - 1
}
