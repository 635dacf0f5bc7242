package engine

import "slices"

// event is one domain change. The trail of events is both the undo log and the
// list of news that propagators have yet to hear.
type event struct {
	atom   Atom   // a new bound, or the first value of a hole
	old    int32  // the previous bound, or the last value of the hole
	events Events // none for an entry that only records an atom and changes nothing
	asked  askedAs
	word   uint64 // the previous word of a small domain
}

// newEvent adds a blank event, to be filled in place: copying one that has just been
// written field by field stalls the processor.
func (e *Engine) newEvent() *event {
	e.trail = append(e.trail, event{})
	return &e.trail[len(e.trail)-1]
}

type saved[T any] struct {
	place *T
	old   T
}

// switchedState notes that a propagator's asleep or passive flag was flipped.
type switchedState struct {
	id   PropID
	flag state
}

// level is what Pop returns to: the length of each log when Push was called.
type level struct {
	trail, inlined, ints, words, switched, undoers int32
	queue, propagators, stored, committed          int32
}

// committedLevel is a level that was closed by Commit. Rewind can still undo it.
type committedLevel struct {
	level
	waiting []PropID // at its start
	end     int32    // on the trail
}

// Level returns the number of pushed levels.
func (e *Engine) Level() int { return len(e.levels) }

// Push opens a level. Work that is waiting now will be waiting again after Pop.
func (e *Engine) Push() {
	e.wakeSubscribers()
	e.levels = append(e.levels, level{
		trail: int32(len(e.trail)), inlined: int32(e.inlined),
		ints: int32(len(e.savedInts)), words: int32(len(e.savedWords)),
		switched: int32(len(e.switched)), undoers: int32(len(e.undoers)),
		queue: int32(len(e.savedQueue)), propagators: int32(len(e.propagators)),
		stored: int32(len(e.history.stored)), committed: int32(len(e.committed)),
	})
	var lengths queueLengths
	var waiting uint32
	for c := range e.queues {
		lengths[c] = e.queues[c].tail - e.queues[c].head
		waiting |= lengths[c]
	}
	if waiting != 0 || len(e.unsaved) > 0 {
		e.unsaved = append(e.unsaved, lengths)
	}
}

// queueLengths stands for the queues of a level until a propagation begins, since they only
// grow until then. So a level where nothing is propagated does not pay for all that waits.
type queueLengths [costCount]uint32

// saveQueues copies the queues of the last levels, before anything leaves them.
func (e *Engine) saveQueues() {
	for i, lengths := range e.unsaved {
		e.levels[len(e.levels)-len(e.unsaved)+i].queue = int32(len(e.savedQueue))
		for c, length := range lengths {
			for q, k := &e.queues[c], uint32(0); k < length; k++ {
				e.savedQueue = append(e.savedQueue, q.at(q.head+k))
			}
		}
	}
	e.unsaved = e.unsaved[:0]
}

// Pop undoes every change since the matching Push. Propagators posted since then stay,
// and will run again.
func (e *Engine) Pop() {
	l := &e.levels[len(e.levels)-1]
	e.levels = e.levels[:len(e.levels)-1]
	if len(e.levels) < e.tracked.levels.Intact() {
		e.tracked.levels.Cut(len(e.levels))
		e.tracked.cut(l)
	}
	for _, s := range e.switched[l.switched:] {
		e.state[s.id] ^= s.flag
	}
	e.switched = e.switched[:l.switched]
	e.history.stored = e.history.stored[:l.stored]
	if last := len(e.unsaved) - 1; last >= 0 {
		e.shortenQueues(e.unsaved[last])
		e.unsaved = e.unsaved[:last]
		e.returnTo(l, nil)
	} else {
		e.clearQueues()
		e.returnTo(l, e.savedQueue[l.queue:])
		e.savedQueue = e.savedQueue[:l.queue]
	}
	for keep := int(l.undoers); len(e.undoers) > keep; {
		undo := e.undoers[len(e.undoers)-1]
		e.undoers = e.undoers[:len(e.undoers)-1]
		undo()
	}
}

func (e *Engine) shortenQueues(lengths queueLengths) {
	for c, length := range lengths {
		for q := &e.queues[c]; q.tail-q.head > length; q.tail-- {
			e.state[q.at(q.tail-1)] &^= queued
		}
	}
}

// returnTo puts the domains and the propagators back as they were at the start of a level.
func (e *Engine) returnTo(l *level, waiting []PropID) {
	e.undoEvents(int(l.trail))
	e.woken, e.inlined = int(l.trail), int(l.inlined)
	e.savedInts = restore(e.savedInts, int(l.ints))
	e.savedWords = restore(e.savedWords, int(l.words))
	e.committed = e.committed[:l.committed]
	for _, id := range waiting {
		if int(id) < len(e.propagators) { // else it was removed since
			e.Schedule(id)
		}
	}
	for id := PropID(l.propagators); int(id) < len(e.propagators); id++ {
		e.Schedule(id)
	}
}

// undoCommitted takes back the last committed level, which must be part of the top one.
func (e *Engine) undoCommitted() {
	last := e.committed[len(e.committed)-1]
	e.returnTo(&last.level, last.waiting)
}

// PopTo pops until the given number of levels is left.
func (e *Engine) PopTo(level int) {
	for len(e.levels) > level {
		e.Pop()
	}
}

// Commit closes the top level and keeps its changes, as part of the level below.
func (e *Engine) Commit() {
	l := e.levels[len(e.levels)-1]
	e.levels = e.levels[:len(e.levels)-1]
	e.tracked.levels.Cut(len(e.levels))
	if last := len(e.unsaved) - 1; last >= 0 {
		e.unsaved = e.unsaved[:last] // no propagator ran in it
	} else {
		e.committed = append(e.committed[:l.committed], committedLevel{l, slices.Clone(e.savedQueue[l.queue:]), int32(len(e.trail))})
		e.savedQueue = e.savedQueue[:l.queue]
	}
	for i := int(l.trail); i < len(e.history.notes); i++ {
		e.history.notes[i].level = int32(len(e.levels))
	}
	if len(e.levels) == 0 {
		e.undoers = nil
		e.tracked.undoers.Cut(0)
	}
}

func (e *Engine) undoEvents(length int) {
	if len(e.history.notes) > length {
		e.forgetNotes(length)
	}
	e.tracked.trail.Cut(length)
	undone := e.trail[length:]
	for i := len(undone) - 1; i >= 0; i-- {
		ev := &undone[i]
		if key := ev.atom.key; key >= 0 {
			e.bounds[key] = ev.old
			e.domains[key>>1].word = ev.word
			continue
		}
		index := ev.atom.Var() >> 1
		e.domains[index].word = ev.word
		if e.domains[index].shape == holey && ev.events != 0 {
			e.wide[index].restore(int(ev.atom.value), int(ev.old))
		}
	}
	e.trail = e.trail[:length]
}

func restore[T any](log []saved[T], length int) []saved[T] {
	for i := len(log) - 1; i >= length; i-- {
		*log[i].place = log[i].old
	}
	return log[:length]
}

// SetInt writes a propagator's own integer so that backtracking restores it.
func (e *Engine) SetInt(place *int, v int) {
	if *place != v {
		e.savedInts = append(e.savedInts, saved[int]{place, *place})
		*place = v
	}
}

// SetWord writes a propagator's own bit set so that backtracking restores it.
func (e *Engine) SetWord(place *uint64, v uint64) {
	e.savedWords = append(e.savedWords, saved[uint64]{place, *place})
	*place = v
}

// OnBacktrack calls undo when the current level is popped. At level 0 it does nothing.
func (e *Engine) OnBacktrack(undo func()) {
	if len(e.levels) > 0 {
		e.undoers = append(e.undoers, undo)
	}
}

// TrailLength returns the number of events so far. Positions on the trail count from 0.
func (e *Engine) TrailLength() int { return len(e.trail) }

// LevelStart returns the position of the first event of level n.
func (e *Engine) LevelStart(n int) int {
	if n == 0 {
		return 0
	}
	return int(e.levels[n-1].trail)
}

// AtomAt returns what became true at a position of the trail.
func (e *Engine) AtomAt(position int) Atom { return e.trail[position].atom }

// RemovedAt returns the range of values that the event at a position ruled out.
// It is empty for x = v, whose effect is in the bounds that follow it.
func (e *Engine) RemovedAt(position int) Range {
	switch ev := &e.trail[position]; ev.atom.Relation() {
	case AtLeast:
		return Range{int(ev.old), int(ev.atom.value) - 1}
	case AtMost:
		return Range{1 - int(ev.atom.value), -int(ev.old)}
	case NotEqual:
		return Range{int(ev.atom.value), int(ev.old)}
	default:
		return Range{1, 0}
	}
}
