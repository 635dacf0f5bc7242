package propagator

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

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

// Separable is a Relaxable whose constraint implies too many rows to list. Violated returns some that
// a solution in fractions breaks, given how true it makes each fact. They count only the facts of Relax.
type Separable interface {
	Violated(e *engine.Engine, truth func(engine.Atom) float64) []Row
}

// RowsOf returns the rows of any propagator, or of a clause.
func RowsOf(e *engine.Engine, p engine.Propagator) []Row {
	switch p := p.(type) {
	case Linear:
		return []Row{p.Row()}
	case Relaxable:
		return p.Relax(e)
	}
	clause := engine.ClauseOf(p)
	if clause == nil || slices.ContainsFunc(clause, e.IsTrue) {
		return nil
	}
	r := Row{Total: -1}
	for _, a := range clause {
		r.Addends = append(r.Addends, Addend{Coeff: -1, Fact: a})
	}
	return []Row{r}
}

// FewFacts reports whether a relaxation can afford a fact for each of so many variables and values.
func FewFacts(vars, values int) bool { return vars*values <= 1<<15 }

// Takers returns the addends that count the variables that take a value.
func Takers(e *engine.Engine, vars []engine.Var, v int) (addends []Addend) {
	for _, x := range vars {
		if e.Contains(x, v) {
			addends = append(addends, Addend{Coeff: 1, Fact: engine.Eq(x, v)})
		}
	}
	return addends
}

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

// Relax implements Relaxable. A result with two values takes the larger only if some variable does.
func (p *Maximum) Relax(e *engine.Engine) (rows []Row) {
	top := e.Max(p.Result)
	reached := atMost(0, Addend{Coeff: 1, Fact: engine.Ge(p.Result, top)})
	for _, x := range p.Vars {
		rows = append(rows, atMost(0, Times(1, x), Times(-1, p.Result)))
		reached.Addends = append(reached.Addends, Addend{Coeff: -1, Fact: engine.Ge(x, top)})
	}
	if top-e.Min(p.Result) == 1 {
		rows = append(rows, reached)
	}
	return rows
}

// Relax implements Relaxable.
func (p *Abs) Relax(e *engine.Engine) (rows []Row) {
	for _, x := range []engine.Var{p.X, p.X.Neg()} {
		rows = append(rows, Row{Addends: []Addend{Times(1, x), Times(-1, p.Z)}, Equal: e.Min(x) >= 0})
	}
	return rows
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

// maxRelaxedChoices is for an element, which has two rows for each place.
const maxRelaxedChoices = 32

// Relax implements Relaxable.
func (p *Element) Relax(e *engine.Engine) (rows []Row) {
	if e.Size(p.Index) > maxRelaxedChoices || e.Min(p.Index) < 1 || e.Max(p.Index) > len(p.Vars) {
		return nil
	}
	above, below := atMost(0, Times(-1, p.Result)), atMost(0, Times(1, p.Result))
	for i := range e.Values(p.Index) {
		x, chosen := p.Vars[i-1], engine.Eq(p.Index, i)
		above.Addends = append(above.Addends, Addend{Coeff: e.Min(x), Fact: chosen})
		below.Addends = append(below.Addends, Addend{Coeff: -e.Max(x), Fact: chosen})
		rows = append(rows, Row{[]Addend{Times(1, p.Result), Times(-1, x)}, 0, true, chosen})
	}
	return append(rows, above, below)
}
