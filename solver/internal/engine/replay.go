package engine

import "slices"

// Rewind takes back all that has happened since the engine and a log parted, so that Replay
// can take it to that log. It keeps at most depth levels, and no work of the propagators
// from the given one on, which may then be removed. It calls nothing that OnBacktrack left.
func (e *Engine) Rewind(l Log, depth int, firstUnwanted PropID) {
	if e.Learning() {
		e.StopLearning()
	}
	goal, depth := e.sharedWith(l, depth)
	for {
		last := len(e.committed) - 1
		unwanted := last >= 0 && (e.committed[last].end > goal.trail || PropID(e.committed[last].propagators) > firstUnwanted)
		if top := len(e.levels) - 1; top >= depth || top >= 0 && (e.levels[top].after(goal) || unwanted && last < int(e.levels[top].committed)) {
			e.undoers = e.undoers[:e.levels[top].undoers]
			e.Pop()
		} else if unwanted {
			e.undoCommitted()
		} else {
			break
		}
	}
	e.undoEvents(min(int(goal.trail), len(e.trail)))
	e.woken, e.inlined = min(e.woken, len(e.trail)), min(e.inlined, len(e.trail))
	for len(e.switched) > int(goal.switched) {
		e.flip(e.switched[len(e.switched)-1])
		e.switched = e.switched[:len(e.switched)-1]
	}
	e.history.stored = e.history.stored[:min(int(goal.stored), len(e.history.stored))]
	e.undoers = e.undoers[:min(int(goal.undoers), len(e.undoers))]
	e.tracked.cut(&goal)
}

// sharedWith returns the last moment that the engine has in common with a log, in at most depth levels.
func (e *Engine) sharedWith(l Log, depth int) (moment level, levels int) {
	t := &e.tracked
	levels = min(depth, t.levels.Shared(l.levels))
	moment = l.startOf(l.levels.From(levels))
	moment.trail = min(moment.trail, int32(t.trail.Shared(l.trail)))
	moment.stored = min(moment.stored, int32(t.stored.Shared(l.stored)))
	moment.switched = min(moment.switched, int32(t.switched.Shared(l.switched)))
	moment.undoers = min(moment.undoers, int32(t.undoers.Shared(l.undoers)))
	return moment, levels
}

// startOf returns where the first of a log's last levels starts, or else where the log ends.
func (l Log) startOf(levels []level) level {
	if len(levels) > 0 {
		return levels[0]
	}
	return level{trail: int32(l.trail.Len()), stored: int32(l.stored.Len()), switched: int32(l.switched.Len()), undoers: int32(l.undoers.Len())}
}

func (l level) after(moment level) bool {
	return l.trail > moment.trail || l.stored > moment.stored || l.switched > moment.switched || l.undoers > moment.undoers
}

// flip makes or takes back a switch. The propagator may have missed events meanwhile.
func (e *Engine) flip(s switchedState) {
	e.state[s.id] ^= s.flag
	e.Schedule(s.id)
}

// Replay takes an engine that is new, or rewound for a log, to that log.
// Propagators hear of the changes at the next propagation.
func (e *Engine) Replay(l Log) {
	h, t := &e.history, &e.tracked
	events, stored := l.trail.From(len(e.trail)), l.stored.From(len(h.stored))
	switched, undoers := l.switched.From(len(e.switched)), l.undoers.From(len(e.undoers))
	for levels := l.levels.From(len(e.levels)); ; levels = levels[1:] {
		end := l.startOf(levels)
		for _, ev := range take(&events, int(end.trail)-len(e.trail)) {
			e.redoLogged(ev)
		}
		for _, s := range take(&switched, int(end.switched)-len(e.switched)) {
			e.flip(s)
			e.switched = append(e.switched, s)
		}
		h.stored = append(h.stored, take(&stored, int(end.stored)-len(h.stored))...)
		e.undoers = append(e.undoers, take(&undoers, int(end.undoers)-len(e.undoers))...)
		if len(levels) == 0 {
			break
		}
		e.Push()
	}
	e.conflict = l.conflict
	e.SetRecording(l.recording)
	t.trail.Resume(l.trail)
	t.stored.Resume(l.stored)
	t.switched.Resume(l.switched)
	t.undoers.Resume(l.undoers)
	t.levels.Resume(l.levels)
}

// take removes the first n items of a list, and returns them.
func take[T any](list *[]T, n int) (first []T) {
	first, *list = (*list)[:n], (*list)[n:]
	return first
}

func (e *Engine) redoLogged(ev loggedEvent) {
	if ev.Prop == Unrecorded {
		e.redo(ev.event)
		return
	}
	e.padNotes()
	if ev.reason != nil {
		e.history.settle(len(e.trail), *ev.reason)
	}
	e.redo(ev.event)
	e.record(ev.Prop, ev.Hint)
}

// Undoers returns what OnBacktrack left in each level, from level 0 on.
func (e *Engine) Undoers() [][]func() {
	byLevel, end := make([][]func(), len(e.levels)+1), len(e.undoers)
	for i, l := range slices.Backward(e.levels) {
		byLevel[i+1], end = slices.Clone(e.undoers[l.undoers:end]), int(l.undoers)
	}
	return byLevel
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
	l := e.levels[len(e.levels)-1]
	e.settleReasons(int(l.trail))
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
