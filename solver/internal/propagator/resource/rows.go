package resource

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// Relax implements propagator.Relaxable.
func (p *binPacking) Relax(*engine.Engine) (rows []propagator.Row) {
	if !propagator.FewFacts(len(p.items), len(p.bins)) {
		return nil
	}
	for b, bin := range p.bins {
		addends := []propagator.Addend{propagator.Times(-1, bin.load)}
		for _, item := range p.items {
			addends = append(addends, propagator.Addend{Coeff: item.size, Fact: engine.Eq(item.bin, p.first+b)})
		}
		rows = append(rows, propagator.Row{Addends: addends, Equal: true})
	}
	return rows
}
