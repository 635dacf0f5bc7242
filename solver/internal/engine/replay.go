package engine

import (
	"maps"
	"slices"
)

// Log is a copy of the trail. Another engine compiled from the same model can replay it,
// and so reach the same domains, with the same causes, without running a propagator.
type Log struct {
	trail     []event
	notes     []note
	stored    []Atom
	settled   map[int32][]Atom
	levels    []level
	undoers   []func()
	recording bool
}

// Log copies the trail. The copy shares what it can with the last one made, which may be nil.
func (e *Engine) Log(last *Log) *Log {
	if last == nil {
		last = &Log{}
	}
	e.settleReasons()
	return &Log{
		trail: extend(last.trail, e.trail), notes: extend(last.notes, e.history.notes),
		stored: extend(last.stored, e.history.stored), settled: e.history.settled,
		levels: slices.Clone(e.levels), undoers: slices.Clone(e.undoers), recording: e.recording,
	}
}

// Journalling says that the running propagator's hints point into memory of its own,
// which a replay of the trail does not bring back.
func (e *Engine) Journalling() {
	h := &e.history
	if missing := int(e.running) + 1 - len(h.journalling); missing > 0 {
		h.journalling = append(h.journalling, make([]bool, missing)...)
	}
	h.journalling[e.running] = true
}

// maxSettledAtoms bounds the work of one settleReasons. Later changes get the default reason.
const maxSettledAtoms = 1 << 18

// settleReasons works out the reasons that a replay would lose.
func (e *Engine) settleReasons() {
	h := &e.history
	if h.journalling == nil {
		return
	}
	defer e.SetRecording(e.SetRecording(true))
	defer e.ExplainFully()()
	settled, room := map[int32][]Atom{}, maxSettledAtoms
	for p := range h.notes {
		n := &h.notes[p]
		switch {
		case n.Prop < 0 || int(n.Prop) >= len(h.journalling) || !h.journalling[n.Prop] || n.Hint < 0:
		case room <= 0:
			n.Hint = Default
		default:
			reason := slices.Clone(e.Explain(p, e.AskedAt(p)))
			settled[int32(p)], n.Hint, room = reason, settledHint, room-len(reason)
		}
	}
	if len(settled) > 0 {
		all := make(map[int32][]Atom, len(h.settled)+len(settled)) // logs share the old map
		maps.Copy(all, h.settled)
		maps.Copy(all, settled)
		h.settled = all
	}
}

// extend returns a copy of now, in the memory of old if it starts the same.
func extend[T comparable](old, now []T) []T {
	if len(old) > len(now) || !slices.Equal(old, now[:len(old)]) {
		return slices.Clone(now)
	}
	return append(old, now[len(old):]...)
}

// Level returns the number of levels that were pushed.
func (l *Log) Level() int { return len(l.levels) }

// Recording reports whether the engine was keeping causes.
func (l *Log) Recording() bool { return l.recording }

// ends returns the lengths of the logs at the end of level n. Level -1 is empty.
func (l *Log) ends(n int) level {
	switch {
	case n < 0:
		return level{}
	case n < len(l.levels):
		return l.levels[n]
	default:
		return level{trail: int32(len(l.trail)), stored: int32(len(l.stored)), undoers: int32(len(l.undoers))}
	}
}

// ReplayChanges makes the changes that a log has for the current level. Those of the
// levels below must have been replayed. Propagators hear of them at the next propagation.
func (e *Engine) ReplayChanges(l *Log) {
	end := l.ends(e.Level())
	e.history.settled = l.settled
	e.history.stored = append(e.history.stored, l.stored[len(e.history.stored):end.stored]...)
	for p := len(e.trail); p < int(end.trail); p++ {
		e.redo(l.trail[p])
		if p < len(l.notes) {
			cause := l.notes[p].Cause
			if cause.Prop == Nogood {
				cause = Cause{Summary, Default} // this engine does not have the nogood
			}
			e.annotate(p, cause, e.Level())
		}
	}
}

// ReplayUndoers registers what a log had to call on leaving the current level.
func (e *Engine) ReplayUndoers(l *Log) {
	e.undoers = append(e.undoers, l.undoers[l.ends(e.Level()-1).undoers:l.ends(e.Level()).undoers]...)
}

// redo repeats an event on the domains that it was first made on.
func (e *Engine) redo(ev event) {
	position := len(e.trail)
	if ev.atom.IsBound() {
		e.moveBound(ev.atom.Bound())
	} else if ev.events != 0 {
		e.makeHole(ev.atom.Var(), int(ev.atom.value), int(ev.old))
	}
	e.trail = append(e.trail[:position], ev)
}

// PopKeeping pops a level, but keeps its changes up to a position of the trail, which
// must not fall between a recorded change and those that Domain drew from it.
// The propagators that were waiting at the Push are waiting again.
func (e *Engine) PopKeeping(end int) {
	e.settleReasons()
	l := e.levels[len(e.levels)-1]
	events, notes := slices.Clone(e.trail[l.trail:end]), slices.Clone(e.history.notes[l.trail:end])
	stored := slices.Clone(e.history.stored[l.stored:])
	e.Pop()
	e.history.stored = append(e.history.stored, stored...)
	for i, ev := range events {
		e.redo(ev)
		e.record(notes[i].Prop, notes[i].Hint)
	}
}

// PollSoon has Poll called as soon as the next propagator has run.
func (e *Engine) PollSoon() { e.countdown = 0 }

// DomainAt returns the domain that x had when the trail had the given length. It needs
// the causes of all changes to have been recorded.
func (e *Engine) DomainAt(x Var, length int) []Range {
	past := Reason{engine: e, before: int32(length)}
	lo, hi := past.Min(x), past.Max(x)
	var gaps []Range
	for _, p := range e.holesOf(x) {
		if int(p) < length {
			gaps = append(gaps, e.RemovedAt(int(p)))
		}
	}
	if e.domains[x>>1].gappy {
		declared := e.declared[x>>1]
		for i, r := range declared[1:] {
			gaps = append(gaps, Range{declared[i].Hi + 1, r.Lo - 1})
		}
	}
	slices.SortFunc(gaps, func(a, b Range) int { return a.Lo - b.Lo })
	var domain []Range
	for _, gap := range gaps {
		if lo < gap.Lo && gap.Lo < hi {
			domain = append(domain, Range{lo, gap.Lo - 1})
		}
		if gap.Lo < hi {
			lo = max(lo, gap.Hi+1)
		}
	}
	return append(domain, Range{lo, hi})
}

// Holes returns an atom for each recorded removal between the bounds of x.
func (e *Engine) Holes(x Var) []Atom {
	now := Reason{engine: e, before: int32(len(e.trail))}
	now.addHoles(x, e.Min(x), e.Max(x))
	return now.atoms
}

// ExplainFully makes reasons name what the root of a learning search takes for granted,
// until the function that it returns is called.
func (e *Engine) ExplainFully() (restore func()) {
	roots := e.analysis.rootBounds
	e.analysis.rootBounds = nil
	return func() { e.analysis.rootBounds = roots }
}
