package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// taskSequence is the inequality start + duration ≤ next.
type taskSequence struct{ start, duration, next engine.Var }

// The bounds that a taskSequence moves. Each is added to the hint that enforce is given.
const (
	sequenceNext engine.Hint = iota
	sequenceStart
	sequenceDuration
	sequenceHints
)

func (s taskSequence) possible(e *engine.Engine) bool {
	return e.Min(s.start)+e.Min(s.duration) <= e.Max(s.next)
}

// settled reports whether enforce has nothing to do.
func (s taskSequence) settled(e *engine.Engine) bool {
	return e.Min(s.start)+e.Min(s.duration) <= e.Min(s.next) &&
		max(e.Max(s.start)+e.Min(s.duration), e.Min(s.start)+e.Max(s.duration)) <= e.Max(s.next)
}

func (s taskSequence) enforce(e *engine.Engine, h engine.Hint) bool {
	return e.SetMin(s.next, e.Min(s.start)+e.Min(s.duration), h+sequenceNext) &&
		e.SetMax(s.start, e.Max(s.next)-e.Min(s.duration), h+sequenceStart) &&
		e.SetMax(s.duration, e.Max(s.next)-e.Min(s.start), h+sequenceDuration)
}

func (s taskSequence) explain(r *engine.Reason, a engine.Atom, moved engine.Hint) {
	_, bound := a.Bound()
	switch moved {
	case sequenceNext:
		r.AddMin(s.duration)
		r.Add(engine.Ge(s.start, bound-r.Min(s.duration)))
	case sequenceStart:
		r.AddMin(s.duration)
		r.Add(engine.Le(s.next, r.Min(s.duration)-bound))
	default:
		r.AddMin(s.start)
		r.Add(engine.Le(s.next, r.Min(s.start)-bound))
	}
}

// explainImpossible shares the slack between the two bounds that clash.
func (s taskSequence) explainImpossible(r *engine.Reason) {
	length := r.Min(s.duration)
	pivot := r.Max(s.next)
	if r.RootMin(s.start) < r.Min(s.start) {
		pivot += (r.Min(s.start) + length - 1 - pivot) / 2
	} else {
		pivot = r.Min(s.start) + length - 1
	}
	r.Add(engine.Ge(s.duration, length))
	r.Add(engine.Ge(s.start, pivot+1-length))
	r.Add(engine.Le(s.next, pivot))
}

// taskPair ties a 0/1 variable to the order of two tasks. A search that learns can then
// speak of that order, which holds at many times, instead of the times themselves.
type taskPair struct {
	order engine.Var
	ways  [2]taskSequence // by the value of order
}

// NewTaskPair returns the propagator of: if the 0/1 variable order is 0, task a ends by the
// start of task b, and if it is 1, b ends by the start of a.
func NewTaskPair(order, startA, durationA, startB, durationB engine.Var) engine.Propagator {
	return &taskPair{order, [2]taskSequence{{startA, durationA, startB}, {startB, durationB, startA}}}
}

func (p *taskPair) Subscribe(s *engine.Subscriber) {
	s.On(p.order, engine.Fixed)
	for _, way := range p.ways {
		s.On(way.start, engine.Bounds)
		s.On(way.duration, engine.MinRose)
	}
}

func (p *taskPair) Propagate(e *engine.Engine) bool {
	switch {
	case e.Fixed(p.order):
	case !p.ways[0].possible(e):
		e.SetMin(p.order, 1, sequenceHints)
	case !p.ways[1].possible(e):
		e.SetMax(p.order, 0, sequenceHints+1)
	default:
		return true
	}
	way := p.ways[e.Min(p.order)]
	if e.Max(way.start)+e.Max(way.duration) <= e.Min(way.next) {
		return e.Sleep()
	}
	return way.enforce(e, 0)
}

func (p *taskPair) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	if h >= sequenceHints {
		p.ways[h-sequenceHints].explainImpossible(r)
		return
	}
	r.AddValue(p.order)
	p.ways[r.Min(p.order)].explain(r, a, h)
}
