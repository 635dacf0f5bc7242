package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// tableKey recognises a list that several constraints share.
type tableKey struct {
	first  *int
	length int
}

// index compiles a term that must be a place in a list.
func (p *Program) index(t model.Term, length int) engine.Var {
	i := p.term(t)
	return p.restrict(i, model.Range{Lo: 1, Hi: length}, 1, engine.Ge(i, 1), engine.Le(i, length))
}

func (p *Program) lookup(values []int, index engine.Var, holes bool) operation {
	if len(values) == 0 {
		values = []int{0} // the index has no place, so any value will do
	}
	key := tableKey{&values[0], len(values)}
	if p.tables[key] == nil {
		p.tables[key] = propagator.NewLookupTable(values)
	}
	return operation{slices.Min(values), slices.Max(values), func(result engine.Var) {
		p.post(propagator.NewLookup(p.tables[key], index, result, holes))
	}}
}

// lookup2 numbers the cells of a rectangle. Two more lookups tie the cell to its row
// and column value by value, which a sum would not.
func (p *Program) lookup2(t *model.Lookup2) operation {
	cells, width := slices.Concat(t.Rows...), 0
	if len(t.Rows) > 0 {
		width = len(t.Rows[0])
	}
	row, column := p.index(t.Row, len(t.Rows)), p.index(t.Column, width)
	if len(cells) == 0 {
		return p.lookup(nil, p.constant(1), false)
	}
	rows, columns := make([]int, len(cells)), make([]int, len(cells))
	for i := range cells {
		rows[i], columns[i] = i/width+1, i%width+1
	}
	cell := p.newHelper(1, len(cells), &model.Operation{Op: model.Add, Right: t.Column, Left: &model.Operation{
		Op: model.Mul, Left: model.Const(width), Right: &model.Operation{Op: model.Sub, Left: t.Row, Right: model.Const(1)},
	}})
	op := p.lookup(cells, cell, false)
	return operation{op.lo, op.hi, func(result engine.Var) {
		p.lookup(rows, cell, true).post(row)
		p.lookup(columns, cell, true).post(column)
		op.post(result)
	}}
}

func (p *Program) element(vars []engine.Var, index engine.Var) operation {
	if len(vars) == 0 {
		return p.lookup(nil, index, false)
	}
	lo, hi := engine.Limit, -engine.Limit
	for _, x := range vars {
		xLo, xHi := p.Engine.Declared(x)
		lo, hi = min(lo, xLo), max(hi, xHi)
	}
	return operation{lo, hi, func(result engine.Var) {
		p.post(&propagator.Element{Vars: vars, Index: index, Result: result})
	}}
}
