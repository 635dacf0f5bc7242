package engine

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/stack"
)

// Log is a copy of the trail. An engine compiled from the same model can replay it, and so
// reach the same domains, with the same causes, without running a propagator.
// The zero value is that of an engine where nothing has happened.
type Log struct {
	trail     *stack.Version[loggedEvent]
	stored    *stack.Version[Atom]
	switched  *stack.Version[switchedState]
	undoers   *stack.Version[func()]
	levels    *stack.Version[level]
	conflict  conflict
	recording bool
}

type loggedEvent struct {
	event
	Cause
	reason *[]Atom // behind settledHint
}

// trackers tell what has changed since the last Log, so that the next one copies only that.
type trackers struct {
	trail    stack.Tracker[loggedEvent]
	stored   stack.Tracker[Atom]
	switched stack.Tracker[switchedState]
	undoers  stack.Tracker[func()]
	levels   stack.Tracker[level]
}

// cut notes that the engine has gone back to the start of a level. The trail has its own call.
func (t *trackers) cut(l *level) {
	t.stored.Cut(int(l.stored))
	t.switched.Cut(int(l.switched))
	t.undoers.Cut(int(l.undoers))
}

// Log copies the trail, at the cost of what has changed since the last copy.
func (e *Engine) Log() Log {
	t := &e.tracked
	first := t.trail.Intact()
	e.settleReasons(first)
	events := make([]loggedEvent, len(e.trail)-first)
	for i := range events {
		events[i] = e.loggedAt(first + i)
	}
	return Log{
		trail: t.trail.SaveRest(events), stored: t.stored.Save(e.history.stored), switched: t.switched.Save(e.switched),
		undoers: t.undoers.Save(e.undoers), levels: t.levels.Save(e.levels), conflict: e.conflict, recording: e.recording,
	}
}

func (e *Engine) loggedAt(position int) loggedEvent {
	ev := loggedEvent{event: e.trail[position], Cause: e.CauseAt(position)}
	if ev.Prop == Nogood {
		ev.Cause = Cause{Summary, Default} // nogoods end with their search
	}
	if ev.Hint == settledHint {
		ev.reason = new(e.history.settled[int32(position)])
	}
	return ev
}

// Level returns the number of levels that were pushed.
func (l Log) Level() int { return l.levels.Len() }

// KeepsNotebook says that the running propagator's hints point into memory of its own,
// which a replay of the trail does not bring back.
func (e *Engine) KeepsNotebook() {
	h := &e.history
	if missing := int(e.running) + 1 - len(h.notebooks); missing > 0 {
		h.notebooks = append(h.notebooks, make([]bool, missing)...)
	}
	h.notebooks[e.running] = true
}

// maxSettledAtoms keeps the reasons of one settleReasons within 2 MB. Later changes get the default reason.
const maxSettledAtoms = 1 << 18

// settleReasons works out the reasons that a replay would lose, from a position of the trail on.
func (e *Engine) settleReasons(first int) {
	h := &e.history
	if len(h.notebooks) == 0 {
		return
	}
	defer e.SetRecording(e.SetRecording(true))
	defer e.ExplainFully()()
	room := maxSettledAtoms
	for p := first; p < len(h.notes); p++ {
		n := &h.notes[p]
		switch {
		case !h.inNotebook(n.Cause):
		case room <= 0:
			n.Hint = Default
		default:
			reason := slices.Clone(e.Explain(p, e.AskedAt(p)))
			h.settle(p, reason)
			n.Hint, room = settledHint, room-len(reason)
		}
	}
}

// SettleConflict lets the last conflict be explained after a replay of the next Log.
func (e *Engine) SettleConflict() {
	if c := &e.conflict; e.history.inNotebook(c.cause) {
		defer e.ExplainFully()()
		c.cause.Hint = e.Because(e.explain(len(e.trail), c.atom, c.cause).atoms...)
	}
}

func (h *history) inNotebook(c Cause) bool {
	return c.Prop >= 0 && int(c.Prop) < len(h.notebooks) && h.notebooks[c.Prop] && c.Hint >= 0
}

func (h *history) settle(position int, reason []Atom) {
	if h.settled == nil {
		h.settled = map[int32][]Atom{}
	}
	h.settled[int32(position)] = reason
}
