package engine

// Propagator removes values that cannot be part of a solution of its constraint.
//
// Once all its variables are fixed it must fail unless the constraint holds. It may be
// posted at any level and outlives that level, so its constructor relies on declared
// bounds only, and whatever it remembers is written with SetInt or SetWord, or is
// harmless after backtracking.
type Propagator interface {
	// Subscribe names every variable of the propagator, and the events that wake it.
	// It is also called to list those variables, so it has no other effect.
	Subscribe(s *Subscriber)
	// Propagate prunes, and returns false on a contradiction.
	Propagate(e *Engine) bool
}

// PropID numbers the propagators of an engine in the order of posting.
// The negative ones stand for the other causes of a change.
type PropID int32

// The causes that are not propagators.
const (
	User       PropID = -1 - iota // a direct call
	Decision                      // a branch of the search
	Given                         // true for the rest of the search, like the objective's bound
	Domain                        // follows from other atoms on the same variable
	Nogood                        // a learnt nogood
	Summary                       // a very long propagation, whose steps were not kept
	Hinted                        // deduced outside the engine; its hint is from Because
	Unrecorded                    // made while recording was off
)

// Events is a set of kinds of domain change.
type Events uint8

// The kinds of change.
const (
	MinRose Events = 1 << iota
	MaxFell
	Fixed
	Changed // any value went

	Bounds     = MinRose | MaxFell
	eventKinds = 4
)

// Cost orders the waiting propagators: the cheapest runs first.
type Cost uint8

// The costs, by the time of one run.
const (
	Constant Cost = iota
	Linear
	Quadratic // or n log n
	Cubic
	costCount
)

// state holds a propagator's Cost in its low bits, and these flags.
type state uint8

const (
	costBits   state = 3
	idempotent state = 4
	// Any flag from here on keeps it from being queued.
	queued   state = 8
	asleep   state = 16
	passive  state = 32
	disabled state = 64
	off            = passive | disabled
)

// Subscriber collects what a propagator says about itself.
type Subscriber struct {
	engine *Engine // nil when only the variables are wanted
	id     PropID
	traits state
	vars   []Var
	named  int // how many times On was called
}

// On wakes the propagator at the given events on x. With no events it only names x.
func (s *Subscriber) On(x Var, events Events) {
	e := s.engine
	if e == nil {
		s.vars = append(s.vars, x.Plain())
		return
	}
	s.named++
	if lo, hi := e.Declared(x); lo == hi {
		return
	}
	switch {
	case events&Changed != 0:
		events = Changed
	case events&Bounds == Bounds:
		events = Bounds
	case x.Negated() && events&Bounds != 0:
		events ^= Bounds
	}
	e.domains[x>>1].subscribed |= events
	for kind := range eventKinds {
		if events&(1<<kind) != 0 {
			list := &e.subscribers[x.Index()*eventKinds+kind]
			*list = append(*list, s.id)
		}
	}
}

// OnEach is On for each of the variables.
func (s *Subscriber) OnEach(vars []Var, events Events) {
	for _, x := range vars {
		s.On(x, events)
	}
}

// OnTrue wakes the propagator when a may have become true.
func (s *Subscriber) OnTrue(a Atom) {
	if e := s.engine; e != nil {
		a = e.Canonical(a)
		if d := &e.domains[a.Var()>>1]; d.shape != pair && int(d.last)-int(d.first) < 1<<maxListsLog2 {
			e.wakeWhen(a, s.id)
			s.named++
			return
		}
	}
	s.On(a.Var(), [...]Events{AtLeast: MinRose, AtMost: MaxFell, Equal: Fixed, NotEqual: Changed}[a.Relation()])
}

// Cost says how long a run takes. The default is Constant.
func (s *Subscriber) Cost(c Cost) { s.traits = s.traits&^costBits | state(c) }

// Idempotent promises that a second run straight after the first would prune nothing,
// so that the propagator's own changes need not wake it. Holes that a bound jumps over,
// and a variable given twice, are the usual ways to break that promise.
func (s *Subscriber) Idempotent() { s.traits |= idempotent }

// work estimates one run: a cheap propagator takes about as long as a look at eight variables.
func (s *Subscriber) work() int32 {
	cost := Cost(s.traits & costBits)
	if cost == Constant {
		return 1
	}
	return int32(max(1<<(3*cost), s.named<<(2*min(cost, Quadratic))/32))
}

// Post adds a propagator and queues its first run.
func (e *Engine) Post(p Propagator) PropID {
	id := PropID(len(e.propagators))
	s := &e.scope
	s.engine, s.id, s.traits, s.named = e, id, 0, 0
	p.Subscribe(s)
	e.propagators = append(e.propagators, p)
	e.state, e.runWork = append(e.state, s.traits), append(e.runWork[:id], s.work())
	e.queues[s.traits&costBits].reserve()
	e.Schedule(id)
	return id
}

// PropagatorCount returns the number of propagators, which is the next PropID.
func (e *Engine) PropagatorCount() int { return len(e.propagators) }

// Scope returns the variables of a propagator, in a slice that the next call reuses.
func (e *Engine) Scope(id PropID) []Var {
	s := &e.scope
	s.engine, s.vars = nil, s.vars[:0]
	e.propagators[id].Subscribe(s)
	if selector, has := e.selectorOf(id); has {
		s.On(selector.Var(), 0)
	}
	return s.vars
}

// Sleep declares the running propagator entailed: it is not woken again until backtracking.
// It returns true.
func (e *Engine) Sleep() bool {
	e.setFlag(e.running, asleep, true)
	return true
}

// RunAgain lets an idempotent propagator stop short of its fixpoint: its own changes
// will wake it. It returns true.
func (e *Engine) RunAgain() bool {
	e.unfinished = true
	return true
}

// Disable switches a propagator off for good.
func (e *Engine) Disable(id PropID) { e.state[id] |= disabled }

// SetPassive switches a propagator off, or on again, until backtracking.
func (e *Engine) SetPassive(id PropID, on bool) {
	e.setFlag(id, passive, on)
	e.Schedule(id)
}

func (e *Engine) setFlag(id PropID, flag state, on bool) {
	if (e.state[id]&flag != 0) != on {
		e.state[id] ^= flag
		e.switched = append(e.switched, switchedState{id, flag})
	}
}

// Guarded is a propagator that acts only once its guard is true. The guard joins each of its reasons.
type Guarded struct {
	Guard Atom
	Inner Propagator
}

// Subscribe implements Propagator.
func (g *Guarded) Subscribe(s *Subscriber) {
	g.Inner.Subscribe(s)
	s.OnTrue(g.Guard)
}

// Propagate implements Propagator.
func (g *Guarded) Propagate(e *Engine) bool {
	return !e.IsTrue(g.Guard) || g.Inner.Propagate(e)
}

// A Disowner is a propagator whose constraint may be loosened after it has pruned.
type Disowner interface {
	// Disowns reports whether it would no longer cause the event at a position of the trail.
	Disowns(e *Engine, position int) bool
}

// DisownedAt reports whether the propagator that caused an event would no longer do so.
func (e *Engine) DisownedAt(position int) bool {
	id := e.CauseAt(position).Prop
	if id < 0 {
		return false
	}
	propagator := e.propagators[id]
	if g, guarded := propagator.(*Guarded); guarded {
		propagator = g.Inner
	}
	d, ok := propagator.(Disowner)
	return ok && d.Disowns(e, position)
}

// IsPassive reports whether a propagator is switched off.
func (e *Engine) IsPassive(id PropID) bool { return e.state[id]&off != 0 }
