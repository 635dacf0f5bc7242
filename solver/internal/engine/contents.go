package engine

import "iter"

// Active visits the propagators that are switched on, for those who reason on the problem as a whole.
func (e *Engine) Active() iter.Seq2[PropID, Propagator] {
	return func(yield func(PropID, Propagator) bool) {
		for id, p := range e.propagators {
			if !e.IsPassive(PropID(id)) && !yield(PropID(id), p) {
				return
			}
		}
	}
}

// ClauseOf returns the atoms of a propagator that is a clause, or nil. The caller must not change them.
func ClauseOf(p Propagator) []Atom {
	switch c := p.(type) {
	case *watchedClause:
		return c.store.atoms(c.ref)
	case *scannedClause:
		return c.atoms
	}
	return nil
}

// DistinctVarsOf returns the variables of a propagator from PostAllDifferent, or nil.
func DistinctVarsOf(p Propagator) []Var {
	if g, ok := p.(*allDifferent); ok {
		return g.vars
	}
	return nil
}
