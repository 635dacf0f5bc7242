package custom

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Agenda holds the calls that wait for the listeners of one engine. It serves the awakenings
// first, then the fixed variables, the bounds and the removals, each oldest first, and only
// then a Propagate, by priority. So a Propagate may assume that it has been told of every change.
type Agenda struct {
	calls   [firstPropagate + Priorities]queue[call]
	holes   queue[hole]
	serving bool

	awake    queue[*member]
	members  queues[*Listener, *member]
	watchers queues[engine.Var, watcher]

	read       int // how much of the trail has been turned into calls
	own        queue[ownChange]
	remembered int // the serial number of its last entry in the Memory
}

// NewAgenda returns the agenda of a new engine.
func NewAgenda() *Agenda {
	return &Agenda{members: queues[*Listener, *member]{}, watchers: queues[engine.Var, watcher]{}}
}

// firstPropagate is the queue of the soonest priority.
const firstPropagate = 4

var queueOf = [kindCount]int{Awake: 0, Fixed: 1, MinRose: 2, MaxFell: 2, Removed: 3}

// A watcher is a member with the position of one of its variables.
type watcher struct {
	*member
	position int
}

type call struct {
	watcher
	kind Kind
}

// pending returns the flag that says that the call waits already.
func (c call) pending() *int {
	if c.kind == Awake || c.kind == Propagate {
		return &c.asked[c.kind]
	}
	return &c.slots[c.position].pending[c.kind]
}

// A hole is a link in the list of the removals that one watcher has yet to hear of.
type hole struct {
	values   engine.Range
	previous int
}

// join makes a member hear of its variables, until backtracking.
func (a *Agenda) join(e *engine.Engine, m *member, since int) {
	e.SetInt(&m.awake, 1)
	e.SetInt(&m.since, since)
	a.awake.add(e, m)
	a.members.add(e, m.Listener, m)
	for position, at := range m.Positions {
		for _, x := range m.vars[at.First : at.First+at.Count] {
			a.watchers.add(e, x, watcher{m, position})
		}
	}
}

// add queues a call, unless the same one waits.
func (a *Agenda) add(e *engine.Engine, c call) {
	if *c.pending() != 0 {
		return
	}
	e.SetInt(c.pending(), 1)
	if c.kind == Propagate {
		a.calls[firstPropagate+c.Priority].add(e, c)
	} else {
		a.calls[queueOf[c.kind]].add(e, c)
	}
}

// Ask queues an Awake or a Propagate for a listener, unless one of the two waits. One that is
// not yet awake has its first Awake to come.
func (a *Agenda) Ask(e *engine.Engine, l *Listener, kind Kind) {
	for _, m := range a.members.of(l) {
		a.ask(e, m, kind)
		e.Schedule(m.server)
	}
}

func (a *Agenda) ask(e *engine.Engine, m *member, kind Kind) {
	if m.asked[Awake] == 0 && m.asked[Propagate] == 0 {
		a.add(e, call{watcher{member: m}, kind})
	}
}

// Mute stops the calls to a listener, or starts them again, until backtracking.
func (a *Agenda) Mute(e *engine.Engine, l *Listener, muted bool) {
	for _, m := range a.members.of(l) {
		if muted {
			e.SetInt(&m.muted, 1)
		} else {
			e.SetInt(&m.muted, 0)
			e.Schedule(m.server)
		}
	}
}

// serve makes calls until none waits. The builtin propagators run between two calls.
func (a *Agenda) serve(e *engine.Engine) bool {
	if a.serving {
		return true // the loop below has reached another listener's server
	}
	a.serving = true
	defer func() { a.serving = false }()
	for {
		if len(a.calls[queueOf[Awake]].waiting()) == 0 && !e.Propagate() {
			return false
		}
		a.readTrail(e)
		m, event, found := a.next(e)
		if !found {
			return true
		}
		if m.muted != 0 || e.IsPassive(m.server) {
			e.SetInt(&m.missed, 1)
		} else if !a.notify(e, m, event) {
			return false
		}
	}
}

func (a *Agenda) next(e *engine.Engine) (m *member, event Event, found bool) {
	for i := range a.calls {
		if len(a.calls[i].waiting()) == 0 {
			continue
		}
		c := a.calls[i].take(e)
		e.SetInt(c.pending(), 0)
		event = Event{Kind: c.kind, Position: c.position}
		if c.kind == Removed {
			event.Removed = a.takeHoles(e, &c.slots[c.position])
		}
		return c.member, event, true
	}
	return nil, event, false
}

func (a *Agenda) takeHoles(e *engine.Engine, s *slot) (removed []engine.Range) {
	for i := s.lastHole; i > 0; i = a.holes.items[i-1].previous {
		removed = append(removed, a.holes.items[i-1].values)
	}
	e.SetInt(&s.lastHole, 0)
	slices.Reverse(removed)
	return removed
}

// callWork is what a call to the user's code counts for, in runs of a cheap propagator:
// a round figure, which only sets how often limits are looked at.
const callWork = 64

func (a *Agenda) notify(e *engine.Engine, m *member, event Event) bool {
	caller, writer := e.ActAs(m.server), m.Memory.writer
	m.Memory.writer = a
	defer func() {
		m.Memory.writer = writer
		e.ActAs(caller)
	}()
	return m.Notify(m.domains, event) && e.Spend(callWork)
}
