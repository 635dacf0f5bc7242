package custom

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// This file turns the changes on the trail into calls.

// An ownChange is a stretch of the trail that a listener made itself, and need not hear of.
type ownChange struct {
	listener   *Listener
	position   int
	start, end int
}

// Own says that a listener need not hear, for the variable at one of its positions,
// of the changes made since the trail had the given length.
func (a *Agenda) Own(e *engine.Engine, l *Listener, position, start int) {
	if start < e.TrailLength() {
		a.own.add(e, ownChange{l, position, start, e.TrailLength()})
	}
}

func (a *Agenda) readTrail(e *engine.Engine) {
	for at := a.read; at < e.TrailLength(); at++ {
		watchers := a.watchers.of(e.AtomAt(at).Var())
		if len(watchers) == 0 || e.EventsAt(at) == 0 || e.StartsFixing(at) {
			continue
		}
		for _, w := range watchers {
			if at >= w.since {
				a.tell(e, w, at)
			}
		}
	}
	e.SetInt(&a.read, e.TrailLength())
}

// tell queues the call that a change on the trail means to a watcher, if there is one.
func (a *Agenda) tell(e *engine.Engine, w watcher, at int) {
	variable, events := w.Positions[w.position], e.EventsAt(at)
	kind := Removed
	switch {
	case variable.Set && w.isSetFixed(e, w.position):
		a.add(e, call{w, Fixed}) // even by its own change
		return
	case !variable.Set && events&engine.Fixed != 0:
		kind = Fixed
	case events&engine.MinRose != 0:
		kind = MinRose
	case events&engine.MaxFell != 0:
		kind = MaxFell
	}
	if kind == Removed && variable.Interval || a.isOwn(e, w, at) {
		return
	}
	if kind == Removed {
		last := &w.slots[w.position].lastHole
		a.holes.add(e, hole{e.RemovedAt(at), *last})
		e.SetInt(last, a.holes.tail)
	}
	a.add(e, call{w, kind})
}

// isOwn must be asked in the order of the trail: it drops the marks that lie behind.
func (a *Agenda) isOwn(e *engine.Engine, w watcher, at int) bool {
	for len(a.own.waiting()) > 0 {
		if mark := a.own.waiting()[0]; at < mark.end {
			return at >= mark.start && mark.listener == w.Listener && mark.position == w.position
		}
		a.own.take(e)
	}
	return false
}
