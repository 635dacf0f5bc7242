package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// withWarmStart returns the branchings, after one that tries the suggested values.
func withWarmStart(o *Options, varCount int) []Branching {
	if len(o.WarmStart) == 0 {
		return o.Branchings
	}
	atoms := o.WarmStart
	if o.Goal == All { // a branch on any other variable would count a solution once on each side
		counted := varSet(branchingVars(o.Branchings), varCount)
		atoms = slices.DeleteFunc(slices.Clone(atoms), func(a engine.Atom) bool { return !counted[a.Var().Index()] })
	}
	return slices.Concat([]Branching{{Kind: Suggested, Suggestions: atoms, Guide: isFree(o.Branchings)}}, o.Branchings)
}

// nextSuggestion returns the first suggested value that is still open, until there is a solution.
func (w *walk) nextSuggestion(b *Branching) (engine.Atom, bool) {
	for ; w.seen.Solutions == 0 && w.cursor < len(b.Suggestions); w.cursor++ {
		if a := b.Suggestions[w.cursor]; !w.engine.IsTrue(a) && !w.engine.IsFalse(a) {
			return w.engine.Canonical(a), true
		}
	}
	return engine.False(), false
}
