package counting

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// Row implements propagator.Linear.
func (p *Count) Row() propagator.Row {
	addends := []propagator.Addend{propagator.Times(-1, p.n)}
	for _, a := range p.atoms {
		addends = append(addends, propagator.Addend{Coeff: 1, Fact: a})
	}
	return propagator.Row{Addends: addends, Equal: true}
}

// Relax implements propagator.Relaxable.
func (p *cardinality) Relax(e *engine.Engine) (rows []propagator.Row) {
	if !propagator.FewFacts(len(p.vars), len(p.values)) {
		return nil
	}
	for i, v := range p.values {
		rows = append(rows, propagator.Row{Addends: append(propagator.Takers(e, p.vars, v), propagator.Times(-1, p.counts[i])), Equal: true})
	}
	return rows
}
