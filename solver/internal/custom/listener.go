package custom

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Kind is what a listener is told.
type Kind uint8

// The kinds of call.
const (
	Awake Kind = iota
	Fixed
	MinRose // for a set: its kernel grew
	MaxFell // for a set: its envelope shrank
	Removed
	Propagate
	kindCount
)

// Priorities is the number of priorities that a Propagate may have.
const Priorities = 4

// Event is one call to a listener.
type Event struct {
	Kind     Kind
	Position int            // of the variable, from 0
	Removed  []engine.Range // the new holes, oldest first
}

// Listener is a constraint as the agenda sees it. It outlives any engine.
type Listener struct {
	Positions []Position
	Priority  int // from 0, the soonest
	Memory    *Memory
	// Notify runs the user's code on the domains that it was posted with. It returns false on a contradiction, or after Abort.
	Notify func(d model.Domains, event Event) bool
}

// Position is one of a listener's variables, as a stretch of the engine's variables that it is posted on.
type Position struct {
	First, Count int
	Set          bool // they are the 0/1 members of a set variable
	Interval     bool // its holes are hidden
}

// A member is a listener as it is posted on one engine. All that changes in it follows backtracking.
type member struct {
	*Listener
	agenda   *Agenda
	domains  model.Domains
	vars     []engine.Var
	server   engine.PropID // the cause of its changes
	postedAt int           // the length of the trail then

	awake, muted, missed int // flags; missed says that calls were dropped while it was off
	since                int // it hears of the changes from this position of the trail on
	asked                [kindCount]int
	slots                []slot
}

// A slot is what waits for a member about one of its variables.
type slot struct {
	pending   [kindCount]int
	lastHole  int // the newest hole yet to be told, counted from 1 in Agenda.holes
	firstOpen int // the members of a set before this one are fixed
}

// Post adds the two propagators of a listener, through a function that may put each under a guard.
func (a *Agenda) Post(e *engine.Engine, l *Listener, vars []engine.Var, d model.Domains, post func(engine.Propagator)) {
	m := &member{Listener: l, agenda: a, domains: d, vars: vars, postedAt: e.TrailLength(), slots: make([]slot, len(l.Positions))}
	post(&starter{m, engine.PropID(e.PropagatorCount())})
	m.server = engine.PropID(e.PropagatorCount())
	post(server{m})
}

// A starter wakes its member. It is among the cheapest propagators, so that this comes first.
type starter struct {
	*member
	id engine.PropID
}

func (*starter) Subscribe(*engine.Subscriber) {}

func (p *starter) Propagate(e *engine.Engine) bool {
	if p.awake != 0 {
		return true
	}
	since := min(p.postedAt, e.TrailLength())
	if guarded := len(e.Scope(p.id)) > 0; guarded {
		since = e.TrailLength() // what came before it had to hold is no news
	}
	p.agenda.checkMemory(e, p.Memory)
	p.agenda.join(e, p.member, since)
	e.Schedule(p.server)
	return p.agenda.notify(e, p.member, Event{Kind: Awake})
}

// A server has the agenda served whenever its member may have news. It is among the
// dearest propagators, so that the builtin ones have had their say.
type server struct{ *member }

func (p server) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.Cost(engine.Cubic)
}

func (p server) Propagate(e *engine.Engine) bool {
	p.agenda.checkMemory(e, p.Memory)
	if p.missed != 0 && p.muted == 0 {
		e.SetInt(&p.missed, 0)
		p.agenda.ask(e, p.member, Propagate)
	}
	return p.agenda.serve(e)
}

// isSetFixed reports whether all the members of the set at a position are fixed.
func (m *member) isSetFixed(e *engine.Engine, position int) bool {
	at, open := m.Positions[position], m.slots[position].firstOpen
	for open < at.Count && e.Fixed(m.vars[at.First+open]) {
		open++
	}
	e.SetInt(&m.slots[position].firstOpen, open)
	return open == at.Count
}
