package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// PostSelectable adds a constraint that is enforced only while the atom that it returns is true.
func (p *Program) PostSelectable(c model.Constraint) (selector engine.Atom, err error) {
	if err := p.Post(c); err != nil {
		return engine.False(), err
	}
	var ids []engine.PropID
	p.eachPropagator(len(p.Posts)-1, func(id engine.PropID) { ids = append(ids, id) })
	selector = p.Engine.NewSelector(ids)
	p.define(p.posted) // the selector's own propagator belongs to no post
	return selector, nil
}
