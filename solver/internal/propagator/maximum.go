package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Maximum is Result = the largest of Vars, on bounds. With every variable negated it is the minimum.
type Maximum struct {
	Result engine.Var
	Vars   []engine.Var
}

// Subscribe implements engine.Propagator.
func (p *Maximum) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.Vars, engine.Bounds)
	s.On(p.Result, engine.Bounds)
	if len(p.Vars) > 2 {
		s.Cost(engine.Linear)
	}
}

// The hints of Maximum. From raisedBy on, the hint also holds the place of the variable.
const (
	belowResult engine.Hint = iota
	aboveAll
	onlyCandidate
	raisedBy
)

// Propagate implements engine.Propagator.
func (p *Maximum) Propagate(e *engine.Engine) bool {
	ceiling, highest, floor, leader := e.Max(p.Result), -engine.None, -engine.None, 0
	for i, x := range p.Vars {
		if !e.SetMax(x, ceiling, belowResult) {
			return false
		}
		highest = max(highest, e.Max(x))
		if e.Min(x) > floor {
			floor, leader = e.Min(x), i
		}
	}
	if !e.SetMin(p.Result, floor, raisedBy+engine.Hint(leader)) || !e.SetMax(p.Result, highest, aboveAll) {
		return false
	}
	if needed := e.Min(p.Result); needed > floor {
		return p.raiseOnlyCandidate(e, needed)
	}
	return floor < e.Max(p.Result) || e.Max(p.Result) < highest || e.Sleep()
}

// raiseOnlyCandidate makes a variable reach the result's minimum if no other can.
func (p *Maximum) raiseOnlyCandidate(e *engine.Engine, needed int) bool {
	candidate := engine.Var(-1)
	for _, x := range p.Vars {
		if e.Max(x) >= needed && x != candidate {
			if candidate >= 0 {
				return true
			}
			candidate = x
		}
	}
	return candidate < 0 || e.SetMin(candidate, needed, onlyCandidate)
}

// Explain implements engine.Explainer.
func (p *Maximum) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	moved, v := a.Bound()
	switch h {
	case belowResult:
		r.Add(engine.Le(p.Result, -v))
	case aboveAll:
		for _, x := range p.Vars {
			r.Add(engine.Le(x, -v))
		}
	case onlyCandidate:
		for _, x := range p.Vars {
			if x != moved {
				v = max(v, r.Max(x)+1)
			}
		}
		r.Add(engine.Ge(p.Result, v))
		for _, x := range p.Vars {
			if x != moved {
				r.Add(engine.Le(x, v-1))
			}
		}
	default:
		r.Add(engine.Ge(p.Vars[h-raisedBy], v))
	}
}

// Pushes implements engine.Pusher.
func (p *Maximum) Pushes(_ *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	for _, x := range p.Vars {
		pushes = appendPush(pushes, moving, x, p.Result, 0)
	}
	return pushes
}
