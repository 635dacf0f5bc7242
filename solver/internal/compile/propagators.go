package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// PropagatorsFor returns, in order, what a post needs to propagate: the propagators that were made for it,
// and those that define the helper variables that it shares with earlier posts.
func (p *Program) PropagatorsFor(post int) []engine.PropID {
	var ids []engine.PropID
	undefined := map[engine.Var]bool{}
	for id := p.Posts[post].end - 1; id >= p.Posts[post].first || id >= 0 && len(undefined) > 0; id-- {
		own := id >= p.Posts[post].first
		if !own && !p.defining[id] {
			continue
		}
		helpers := p.helpersOf(id)
		if !own && !slices.ContainsFunc(helpers, func(x engine.Var) bool { return undefined[x] && x == slices.Max(helpers) }) {
			continue
		}
		ids = append(ids, id)
		for _, x := range helpers {
			undefined[x] = true
		}
		if p.defining[id] && len(helpers) > 0 {
			delete(undefined, slices.Max(helpers)) // a helper is made after those that it is defined from
		}
	}
	slices.Reverse(ids)
	return ids
}

// helpersOf returns the variables of a propagator that are neither the user's nor constant.
func (p *Program) helpersOf(id engine.PropID) []engine.Var {
	return slices.DeleteFunc(slices.Clone(p.Engine.Scope(id)), func(x engine.Var) bool {
		declared, isVar := p.Origin(x).(*model.Var)
		lo, hi := p.Engine.Declared(x)
		return lo == hi || isVar && (!declared.Hidden() || declared.Set != nil)
	})
}
