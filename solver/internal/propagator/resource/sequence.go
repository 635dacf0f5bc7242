package resource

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
