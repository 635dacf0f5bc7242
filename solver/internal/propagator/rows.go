package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// This file says what each propagator is as linear constraints, for a search that reasons on them together.

// Addend is Coeff times X or, if X is Zero, Coeff when Fact is true and else 0.
type Addend struct {
	Coeff int
	X     engine.Var
	Fact  engine.Atom
}

// Row says that if Guard is true, the sum of the addends is at most Total, or is Equal to it.
type Row struct {
	Addends []Addend
	Total   int
	Equal   bool
	Guard   engine.Atom
}

// Linear is a propagator whose constraint is one row.
type Linear interface{ Row() Row }

// Relaxable is a propagator whose constraint implies some rows, within the current domains.
type Relaxable interface{ Relax(e *engine.Engine) []Row }

// Times returns a multiple of a variable, which may be Zero.
func Times(coeff int, x engine.Var) Addend {
	if x.Plain() == engine.Zero {
		return Addend{}
	}
	return Addend{Coeff: coeff, X: x}
}

func atMost(total int, addends ...Addend) Row { return Row{Addends: addends, Total: total} }

func (p *sum) row(equal bool) Row {
	addends := make([]Addend, len(p.terms))
	for i, t := range p.terms {
		addends[i] = Times(t.Coeff, t.X)
	}
	return Row{addends, p.total, equal, p.guard}
}

// Row implements Linear.
func (p *LinearLessEq) Row() Row { return p.row(false) }

// Row implements Linear.
func (p *LinearEqual) Row() Row { return p.row(true) }

// Row implements Linear.
func (p *Plus) Row() Row {
	return Row{Addends: []Addend{Times(1, p.X), Times(1, p.Y), Times(1, p.Z)}, Total: p.Total, Equal: true}
}

// Row implements Linear.
func (p *LessEq) Row() Row { return atMost(-p.Gap, Times(1, p.X), Times(-1, p.Y)) }

// Row implements Linear.
func (p *LessEqIf) Row() Row {
	row := p.LessEq.Row()
	row.Guard = p.Guard
	return row
}

// Row implements Linear.
func (p *Equal) Row() Row {
	return Row{[]Addend{Times(1, p.X), Times(-1, p.Y)}, p.Offset, true, p.Guard}
}

// Row implements Linear.
func (p *LongSum) Row() Row { return p.row(p.equal) }

// Relax implements Relaxable.
func (p *Maximum) Relax(*engine.Engine) (rows []Row) {
	for _, x := range p.Vars {
		rows = append(rows, atMost(0, Times(1, x), Times(-1, p.Result)))
	}
	return rows
}

// Relax implements Relaxable.
func (p *Abs) Relax(*engine.Engine) []Row {
	return []Row{atMost(0, Times(1, p.X), Times(-1, p.Z)), atMost(0, Times(-1, p.X), Times(-1, p.Z))}
}

// Relax implements Relaxable. Each row is (x - a)(y - b) ≥ 0 for a bound a of x and b of y (McCormick, 1976).
func (p *Product) Relax(e *engine.Engine) (rows []Row) {
	for _, x := range []engine.Var{p.X, p.X.Neg()} {
		for _, y := range []engine.Var{p.Y, p.Y.Neg()} {
			z := p.Z ^ (x ^ p.X) ^ (y ^ p.Y) // x times y
			rows = append(rows, atMost(e.Min(x)*e.Min(y), Times(e.Min(y), x), Times(e.Min(x), y), Times(-1, z)))
		}
	}
	return rows
}

// maxRelaxedPlaces keeps the row of a lookup, which has an addend for each place, from swamping the others.
const maxRelaxedPlaces = 256

// Relax implements Relaxable.
func (p *Lookup) Relax(e *engine.Engine) []Row {
	if e.Size(p.index) > maxRelaxedPlaces || e.Min(p.index) < 1 || e.Max(p.index) > len(p.table.values) {
		return nil
	}
	addends := []Addend{Times(-1, p.result)}
	for i := range e.Values(p.index) {
		addends = append(addends, Addend{Coeff: p.table.at(i), Fact: engine.Eq(p.index, i)})
	}
	return []Row{{Addends: addends, Equal: true}}
}
