package linear

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// matrix is the linear constraints of a problem, in exact integers. Each column is a
// variable of the engine: a fact gets a Boolean of its own.
type matrix struct {
	engine     *engine.Engine
	columns    []engine.Var
	rows       []row
	size       int // the coefficients in all
	separables []propagator.Separable
	distinct   [][]engine.Var // of each allDifferent

	columnOf map[engine.Var]int
	encoding
}

// row says that a sum is at most total, or equal to it.
type row struct {
	terms     []term
	total     int
	equal     bool
	magnitude float64 // no partial sum is larger
}

type term struct{ column, coeff int }

const (
	// maxMagnitude leaves a row at least 15 bits for its multiplier.
	maxMagnitude = 1 << 45
	// Beyond these sizes one pass over the matrix takes a millisecond, and a node needs several.
	maxSize = 400_000
)

// readMatrix returns the rows of the engine's propagators, or nil if they are too many. The engine is at a fixpoint, in no world.
func readMatrix(e *engine.Engine) *matrix {
	m := &matrix{engine: e, columnOf: map[engine.Var]int{}, encoding: newEncoding()}
	var rows []propagator.Row
	addends := 0
	for _, p := range e.Active() {
		for _, r := range propagator.RowsOf(e, p) {
			rows, addends = append(rows, r), addends+len(r.Addends)
			m.noteFacts(r)
		}
		if s, separable := p.(propagator.Separable); separable {
			m.separables = append(m.separables, s)
		}
		if vars := engine.DistinctVarsOf(p); vars != nil {
			m.distinct = append(m.distinct, vars)
		}
		if addends > 4*maxSize || 2*m.values > maxSize { // many addends may be fixed, and a value has two
			return nil
		}
	}
	for _, r := range rows {
		m.add(r)
		if m.size > maxSize {
			return nil
		}
	}
	for _, vars := range m.distinct {
		m.addDistinct(vars)
	}
	m.tieBooleans()
	return m
}

// add takes in a row. One that has a guard gives way by as much as it needs to when that is false.
func (m *matrix) add(r propagator.Row) {
	e := m.engine
	if e.IsTrue(r.Guard) {
		m.addPlain(r)
		return
	}
	for _, sign := range []int{1, -1} {
		side := propagator.Row{Total: sign * r.Total}
		excess := -side.Total
		for _, a := range r.Addends {
			a.Coeff *= sign
			side.Addends = append(side.Addends, a)
			if positive, _ := normal(a); a.X == engine.Zero {
				excess += max(a.Coeff, 0)
			} else {
				excess += positive.Coeff * e.Max(positive.X)
			}
		}
		if excess > 0 && excess < maxMagnitude && !e.IsFalse(r.Guard) && (sign > 0 || r.Equal) {
			side.Addends = append(side.Addends, Addend{Coeff: -excess, Fact: r.Guard.Not()})
			m.addPlain(side)
		}
	}
}

func (m *matrix) addPlain(r propagator.Row) {
	made := row{total: r.Total, equal: r.Equal, magnitude: float64(arith.Abs(r.Total))}
	for _, a := range r.Addends {
		if a.X != engine.Zero {
			m.addTerm(&made, a.Coeff, a.X)
			continue
		}
		t := m.truthOf(a.Fact)
		made.total -= a.Coeff * t.offset
		made.magnitude += float64(arith.Abs(a.Coeff)) * float64(arith.Abs(t.offset))
		for _, x := range t.vars {
			m.addTerm(&made, a.Coeff, x)
		}
	}
	made.terms = merged(made.terms)
	if len(made.terms) > 1 && made.magnitude < maxMagnitude {
		m.rows, m.size = append(m.rows, made), m.size+len(made.terms)
	}
}

// addTerm adds a multiple of a variable, or of its negation, to the sum of a row.
func (m *matrix) addTerm(r *row, coeff int, x engine.Var) {
	e := m.engine
	r.magnitude += float64(arith.Abs(coeff)) * m.reach(x)
	switch {
	case e.Fixed(x):
		r.total -= coeff * e.Min(x)
	case x.Negated():
		r.terms = append(r.terms, term{m.column(x.Plain()), -coeff})
	default:
		r.terms = append(r.terms, term{m.column(x), coeff})
	}
}

// reach is at least the size of any value of x, and of the distance between two.
func (m *matrix) reach(x engine.Var) float64 {
	lo, hi := m.engine.Declared(x)
	return float64(2 * max(-lo, hi, 1))
}

// merged adds up the coefficients of each column.
func merged(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	sums := terms[:0]
	for _, t := range terms {
		if last := len(sums) - 1; last >= 0 && sums[last].column == t.column {
			sums[last].coeff += t.coeff
		} else {
			sums = append(sums, t)
		}
	}
	return slices.DeleteFunc(sums, func(t term) bool { return t.coeff == 0 })
}

func (m *matrix) column(x engine.Var) int {
	j, known := m.columnOf[x]
	if !known {
		j = len(m.columns)
		m.columns, m.columnOf[x] = append(m.columns, x), j
	}
	return j
}
