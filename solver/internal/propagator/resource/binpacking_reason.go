package resource

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// packingRule is a kind of deduction.
type packingRule uint8

const (
	packedRaises packingRule = iota
	possibleLowers
	othersRaise
	othersLower
	tooLarge
	needed
	noSubset
)

// packingNote says which rule acted on which bin, and on which item, if any.
type packingNote struct {
	rule      packingRule
	bin, item int
}

func (p *binPacking) note(e *engine.Engine, rule packingRule, bin, item int) engine.Hint {
	return p.notes.Add(e, packingNote{rule, bin, item})
}

// Explain names the fewest items, largest first, that were in the bin or out of it.
func (p *binPacking) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	n := p.notes.At(h)
	load := p.bins[n.bin].load
	_, bound := a.Bound()
	switch n.rule {
	case packedRaises:
		p.addItems(r, n, engine.Eq, bound)
	case possibleLowers:
		p.addItems(r, n, engine.Ne, p.total+bound)
	case othersRaise:
		p.addOtherLoads(r, n, r.AddMax)
	case othersLower:
		p.addOtherLoads(r, n, r.AddMin)
	case tooLarge:
		size := p.items[n.item].size
		r.Add(engine.Le(load, size-1+p.addItems(r, n, engine.Eq, r.Max(load)+1-size)))
	case needed:
		others := p.total - p.items[n.item].size
		r.Add(engine.Ge(load, others+1-p.addItems(r, n, engine.Ne, others+1-r.Min(load))))
	case noSubset:
		r.AddBounds(load)
		p.addItems(r, n, engine.Eq, p.total)
		p.addItems(r, n, engine.Ne, p.total)
	}
}

// addItems names other items that were in the bin (Eq) or out of it (Ne) until their sizes
// reach a total, and returns the total reached.
func (p *binPacking) addItems(r *engine.Reason, n packingNote, relation func(engine.Var, int) engine.Atom, total int) int {
	sum := 0
	for i, item := range p.items {
		if sum >= total || item.size == 0 {
			break
		}
		if a := relation(item.bin, p.first+n.bin); i != n.item && r.IsTrue(a) {
			r.Add(a)
			sum += item.size
		}
	}
	return sum
}

func (p *binPacking) addOtherLoads(r *engine.Reason, n packingNote, addBound func(engine.Var)) {
	for b := range p.bins {
		if b != n.bin {
			addBound(p.bins[b].load)
		}
	}
}
