package extension

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// regularExplainer finds a minimal set of removals that leaves no accepted word with a
// given symbol at a given place (Gange, Stuckey and Szymanek, MDD propagators with
// explanation, 2011). It reads such words from the start as if no symbol had been removed,
// and names a removal only where it alone keeps a word from being finished.
type regularExplainer struct {
	*Automaton
	vars []engine.Var
	last []regularReason // by place, since conflict analysis asks for the same ones again

	accepting []uint64 // by layer: the states from which the past domains led to a final one
	reached   []uint64 // by layer: those that the removals named so far let a word reach
}

type regularReason struct {
	symbol int // 0 if there is none
	atoms  []engine.Atom
}

func newRegularExplainer(vars []engine.Var, a *Automaton) *regularExplainer {
	size := (len(vars) + 1) * a.words
	return &regularExplainer{a, vars, make([]regularReason, len(vars)), make([]uint64, size), make([]uint64, size)}
}

// forget is called on each new removal at a place.
func (x *regularExplainer) forget(place int) { x.last[place].symbol = 0 }

func (x *regularExplainer) reason(r *engine.Reason, place, symbol int) []engine.Atom {
	last := &x.last[place]
	if last.symbol == symbol {
		return last.atoms
	}
	x.findAccepting(r, place, symbol)
	clear(x.reached)
	copy(x.reached, x.start)
	atoms := last.atoms[:0]
	for i := 0; i < len(x.vars) && slices.Max(x.layer(x.reached, i)) != 0; i++ {
		if i == place {
			x.addSuccessors(x.layer(x.reached, i+1), symbol, x.layer(x.reached, i))
		} else {
			atoms = x.advance(r, i, atoms)
		}
	}
	*last = regularReason{symbol, atoms}
	return atoms
}

func (x *regularExplainer) findAccepting(r *engine.Reason, place, symbol int) {
	clear(x.accepting)
	after := x.layer(x.accepting, len(x.vars))
	copy(after, x.finals)
	for i := len(x.vars) - 1; i > 0 && slices.Max(after) != 0; i-- {
		lo, hi, before := symbol, symbol, x.layer(x.accepting, i)
		if i != place {
			lo, hi = r.Min(x.vars[i]), r.Max(x.vars[i])
		}
		for s, kind := max(lo, 1), 0; s <= min(hi, len(x.bundles)); s++ {
			if x.kinds[s-1] != kind && (s == lo || s == hi || r.Contains(x.vars[i], s)) {
				kind = x.kinds[s-1]
				x.addPredecessors(before, s, after)
			}
		}
		after = before
	}
}

// advance follows the symbols of variable i, except those that lead to acceptance. These
// were gone, and it adds that to the atoms.
func (x *regularExplainer) advance(r *engine.Reason, i int, atoms []engine.Atom) []engine.Atom {
	v, known := x.vars[i], len(atoms)
	before, after, accepting := x.layer(x.reached, i), x.layer(x.reached, i+1), x.layer(x.accepting, i+1)
	lo, hi := r.Declared(v)
	kind, blocked := 0, false
	for s := max(lo, 1); s <= min(hi, len(x.bundles)); s++ {
		if x.kinds[s-1] != kind {
			kind, blocked = x.kinds[s-1], x.leads(s, before, accepting)
			if !blocked {
				x.addSuccessors(after, s, before)
			}
		}
		if !blocked {
			continue
		}
		if len(atoms) == known+1 && r.Fixed(v) {
			// Its value says as much in one atom, and leaves fewer words to rule out.
			value := r.Min(v)
			clear(after)
			if value >= 1 && value <= len(x.bundles) {
				x.addSuccessors(after, value, before)
			}
			return append(atoms[:known], engine.Eq(v, value))
		}
		atoms = append(atoms, engine.Ne(v, s))
	}
	return atoms
}
