package engine

import "sort"

// Cause is who made a change, with what it needs to explain it later.
type Cause struct {
	Prop PropID
	Hint Hint
}

// note is what recording adds to an event.
type note struct {
	Cause
	repeated bool // the bound had moved before
	level    int32
}

// history finds when and why each atom became true.
type history struct {
	notes   []note        // parallel to the trail
	latest  []int32       // by Var: the position of the last event on that bound, or -1
	earlier [][]move      // by Var: the events on that bound before the last, oldest first
	fixedAt []int32       // by variable index: the position of x = v, or -1
	holes   []holeHistory // by variable index
	stored  []Atom        // the reasons given to Because, each after an entry with its length
	reason  Reason

	notebooks []bool           // by PropID: see KeepsNotebook
	settled   map[int32][]Atom // by position: the reasons behind settledHint
}

// move is an event on a bound, with the bound before it.
type move struct{ position, old int32 }

// askedAs remembers that a bound of a two-valued variable was asked for as a value.
// Such a variable gets one event for all its equivalent atoms.
type askedAs uint8

const (
	askedAsEqual askedAs = iota + 1
	askedAsNotEqual
)

// The hints of the cause Domain.
const (
	skippedHoles Hint = iota // the bound moved over values that were gone
	fromValue                // x = v gives a bound
	fromBounds               // two bounds give x = v
)

// Recording reports whether causes are being kept. A propagator asks before it works
// out a reason for Because.
func (e *Engine) Recording() bool { return e.recording }

// SetRecording starts or stops keeping causes, and returns the previous setting.
func (e *Engine) SetRecording(on bool) (was bool) {
	was, e.recording = e.recording, on
	if on {
		e.padNotes()
	}
	return was
}

func (e *Engine) padNotes() {
	level := 0
	for p := len(e.history.notes); p < len(e.trail); p++ {
		for level < len(e.levels) && int(e.levels[level].trail) <= p {
			level++
		}
		e.annotate(p, Cause{Unrecorded, Default}, level)
	}
}

// record gives the last event its cause.
func (e *Engine) record(who PropID, h Hint) {
	e.annotate(len(e.trail)-1, Cause{who, h}, len(e.levels))
}

func (e *Engine) annotate(position int, cause Cause, level int) {
	h, a := &e.history, e.trail[position].atom
	n := note{Cause: cause, level: int32(level)}
	switch index := a.Var().Index(); {
	case a.key >= 0:
		if last := h.latest[a.key]; last >= 0 {
			if missing := len(h.latest) - len(h.earlier); missing > 0 {
				h.earlier = append(h.earlier, make([][]move, missing)...)
			}
			h.earlier[a.key] = append(h.earlier[a.key], move{last, e.trail[last].old})
			n.repeated = true
		}
		h.latest[a.key] = int32(position)
	case a.key&1 == 0:
		h.fixedAt[index] = int32(position)
	default:
		if missing := index + 1 - len(h.holes); missing > 0 {
			h.holes = append(h.holes, make([]holeHistory, missing)...)
		}
		h.holes[index].push(&e.trail[position], &e.domains[index], int32(position))
	}
	h.notes = append(h.notes, n)
}

func (e *Engine) forgetNotes(length int) {
	h := &e.history
	for p := len(h.notes) - 1; p >= length; p-- {
		switch a := e.trail[p].atom; {
		case h.notes[p].repeated:
			moves := h.earlier[a.key]
			h.latest[a.key], h.earlier[a.key] = moves[len(moves)-1].position, moves[:len(moves)-1]
		case a.key >= 0:
			h.latest[a.key] = -1
		case a.key&1 == 0:
			h.fixedAt[a.Var()>>1] = -1
		default:
			h.holes[a.Var()>>1].pop(&e.trail[p], &e.domains[a.Var()>>1])
		}
	}
	h.notes = h.notes[:length]
}

// mark records an atom whose effect on the domain is left to the events that follow.
func (e *Engine) mark(a Atom, who PropID, h Hint) {
	ev := e.newEvent()
	ev.atom, ev.old, ev.word = a, a.value, e.domains[a.Var()>>1].word
	e.record(who, h)
}

// recordBound records the last event, a bound that was asked to be v. If it went
// further, over holes, that part becomes a step of its own: the cause knows nothing of it.
func (e *Engine) recordBound(v int, h Hint) {
	ev := &e.trail[len(e.trail)-1]
	step := *ev
	if int(step.atom.value) == v {
		e.record(e.running, h)
	} else {
		ev.atom.value, ev.events = int32(v), ev.events&^Fixed
		e.record(e.running, h)
		step.old = int32(v)
		e.trail = append(e.trail, step)
		e.record(Domain, skippedHoles)
	}
	if step.events&Fixed != 0 {
		e.markFixed(step.atom.Var())
	}
}

func (e *Engine) markFixed(x Var) {
	if e.domains[x>>1].shape != pair {
		e.mark(Eq(x, e.Min(x)), Domain, fromBounds)
	}
}

func (e *Engine) recordFix(x Var, v int, h Hint) {
	if e.domains[x>>1].shape == pair {
		e.recordPair(Eq(x, v), askedAsEqual, h)
		return
	}
	e.mark(Eq(x, v), e.running, h)
	if v > e.Min(x) {
		e.moveBound(x, v)
		e.record(Domain, fromValue)
	}
	if v < e.Max(x) {
		e.moveBound(x.Neg(), -v)
		e.record(Domain, fromValue)
	}
}

func (e *Engine) recordRemoval(x Var, v int, h Hint) {
	switch {
	case e.domains[x>>1].shape == pair:
		e.recordPair(Ne(x, v), askedAsNotEqual, h)
		return
	case v == e.Min(x):
		e.mark(Ne(x, v), e.running, h)
		e.moveBound(x, v+1)
	case v == e.Max(x):
		e.mark(Ne(x, v), e.running, h)
		e.moveBound(x.Neg(), 1-v)
	default:
		e.makeHole(x, v, v)
		e.record(e.running, h)
		return
	}
	e.record(Domain, skippedHoles)
	if e.Fixed(x) {
		e.markFixed(x)
	}
}

func (e *Engine) recordPair(a Atom, asked askedAs, h Hint) {
	e.moveBound(e.Canonical(a).Bound())
	e.trail[len(e.trail)-1].asked = asked
	e.record(e.running, h)
}

// AskedAt returns the atom that the cause of an event asked for.
func (e *Engine) AskedAt(position int) Atom {
	switch ev := &e.trail[position]; ev.asked {
	case askedAsEqual:
		return Eq(ev.atom.Var(), ev.atom.Value())
	case askedAsNotEqual:
		return Ne(ev.atom.Var(), ev.atom.Not().Value())
	default:
		return ev.atom
	}
}

// CauseAt returns the cause of the event at a position of the trail.
func (e *Engine) CauseAt(position int) Cause {
	if position >= len(e.history.notes) {
		return Cause{Unrecorded, Default}
	}
	return e.history.notes[position].Cause
}

// Position returns where on the trail the true atom a became true, or -1 if it always was.
// The event there may say more than a does.
func (e *Engine) Position(a Atom) int {
	if a.key >= 0 {
		return e.boundPosition(Var(a.key), a.value)
	}
	x := a.Var()
	if a.key&1 == 0 {
		if p := e.history.fixedAt[x>>1]; p >= 0 {
			return int(p)
		}
		return max(e.boundPosition(x, a.value), e.boundPosition(x.Neg(), -a.value))
	}
	if p := e.holePosition(x, a.value); p >= 0 {
		return p
	}
	p := -1
	if v := int(a.value); v < e.Min(x) {
		p = e.boundPosition(x, a.value+1)
	} else if v > e.Max(x) {
		p = e.boundPosition(x.Neg(), 1-a.value)
	}
	switch {
	case p < 0 || e.declaredHole(x, int(a.value)):
		return -1
	case e.history.notes[p].Prop == Domain:
		return int(e.history.fixedAt[x>>1]) // x = w moved the bound, and says x ≠ v by itself
	default:
		return p
	}
}

// boundPosition returns where the minimum of x reached v, or -1.
func (e *Engine) boundPosition(x Var, v int32) int {
	h := &e.history
	if p := h.latest[x]; p < 0 || e.trail[p].old < v {
		return int(p)
	} else if !h.notes[p].repeated {
		return -1
	}
	moves := h.earlier[x]
	if i := sort.Search(len(moves), func(i int) bool { return moves[i].old >= v }); i > 0 {
		return int(moves[i-1].position)
	}
	return -1
}

// minBefore returns the minimum that x had before a position, if its last event is not before it.
func (e *Engine) minBefore(x Var, position int32) int {
	h := &e.history
	last := h.latest[x]
	if h.notes[last].repeated {
		moves := h.earlier[x]
		if i := sort.Search(len(moves), func(i int) bool { return moves[i].position >= position }); i < len(moves) {
			return int(moves[i].old)
		}
	}
	return int(e.trail[last].old)
}
