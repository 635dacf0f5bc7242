package compile

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// postsBetweenPolls takes well under a millisecond to compile, for ordinary constraints.
const postsBetweenPolls = 256

// CloneAt returns the same model on an engine of its own. Its root has the passive
// constraints of now, and the domains of when the trail had a given length. It only
// reads p. An error from poll ends it.
func (p *Program) CloneAt(trailLength int, poll func() error) (*Program, error) {
	clone := New()
	for n := postsBetweenPolls; n < len(p.Posts); n += postsBetweenPolls {
		if err := poll(); err != nil {
			return nil, err
		}
		clone.Extend(p.Vars[:p.Posts[n-1].varCount], p.Posts[:n])
	}
	clone.Extend(p.Vars, p.Posts)
	from, to := p.Engine, clone.Engine
	for position := range trailLength {
		gone := from.RemovedAt(position)
		to.RemoveRange(from.AtomAt(position).Var(), gone.Lo, gone.Hi, engine.Default)
	}
	for id := range engine.PropID(from.PropagatorCount()) {
		if from.IsPassive(id) {
			to.Disable(id)
		}
	}
	return clone, nil
}
