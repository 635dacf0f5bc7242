package counting

import "github.com/chocorepl/chocorepl/solver/internal/propagator"

// Row implements propagator.Linear.
func (p *Count) Row() propagator.Row {
	addends := []propagator.Addend{propagator.Times(-1, p.n)}
	for _, a := range p.atoms {
		addends = append(addends, propagator.Addend{Coeff: 1, Fact: a})
	}
	return propagator.Row{Addends: addends, Equal: true}
}
