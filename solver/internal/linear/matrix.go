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
	engine  *engine.Engine
	columns []engine.Var
	rows    []row
	size    int // the coefficients in all

	columnOf map[engine.Var]int
	booleans map[engine.Atom]engine.Var
	byValue  map[engine.Var]bool // it has a Boolean for each value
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
	maxSize   = 400_000
	maxValues = 256
)

// readMatrix returns the rows of the engine's propagators, or nil if they are too many. The engine is at a fixpoint, in no world.
func readMatrix(e *engine.Engine) *matrix {
	m := &matrix{engine: e, columnOf: map[engine.Var]int{}, booleans: map[engine.Atom]engine.Var{}, byValue: map[engine.Var]bool{}}
	var distinct [][]engine.Var
	for _, p := range e.Active() { // those of now, without the clauses of the new Booleans
		for _, r := range rowsOf(e, p) {
			m.add(r)
		}
		if vars := engine.DistinctVarsOf(p); vars != nil {
			distinct = append(distinct, vars)
		}
		if m.size > maxSize {
			return nil
		}
	}
	for _, vars := range distinct {
		m.addDistinct(vars)
	}
	return m
}

func rowsOf(e *engine.Engine, p engine.Propagator) []propagator.Row {
	switch p := p.(type) {
	case propagator.Linear:
		return []propagator.Row{p.Row()}
	case propagator.Relaxable:
		return p.Relax(e)
	}
	clause := engine.ClauseOf(p)
	if clause == nil || slices.ContainsFunc(clause, e.IsTrue) {
		return nil
	}
	r := propagator.Row{Total: -1}
	for _, a := range clause {
		r.Addends = append(r.Addends, Addend{Coeff: -1, Fact: a})
	}
	return []propagator.Row{r}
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
	e := m.engine
	made := row{total: r.Total, equal: r.Equal}
	for _, a := range r.Addends {
		x, offset := a.X, 0
		if x == engine.Zero {
			x, offset = m.truthOf(a.Fact)
		}
		lo, hi := e.Declared(x)
		made.magnitude += float64(arith.Abs(a.Coeff)) * float64(2*max(-lo, hi, 1)+arith.Abs(offset))
		made.total -= a.Coeff * offset
		switch {
		case e.Fixed(x):
			made.total -= a.Coeff * e.Min(x)
		case x.Negated():
			made.terms = append(made.terms, term{m.column(x.Plain()), -a.Coeff})
		default:
			made.terms = append(made.terms, term{m.column(x), a.Coeff})
		}
	}
	made.terms, made.magnitude = merged(made.terms), made.magnitude+float64(arith.Abs(r.Total))
	if len(made.terms) > 1 && made.magnitude < maxMagnitude {
		m.rows, m.size = append(m.rows, made), m.size+len(made.terms)
	}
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

// truthOf returns x and an offset whose sum is 1 if an atom is true, and else 0.
func (m *matrix) truthOf(a engine.Atom) (x engine.Var, offset int) {
	e, subject := m.engine, a.Var()
	lo, hi := e.Min(subject), e.Max(subject)
	switch {
	case e.IsTrue(a):
		return engine.Zero, 1
	case e.IsFalse(a):
		return engine.Zero, 0
	case hi-lo == 1 && a.Accepts(hi):
		return subject, -lo
	case a.Relation() == engine.AtMost || a.Relation() == engine.NotEqual || hi-lo == 1:
		x, offset = m.truthOf(a.Not())
		return x.Neg(), 1 - offset
	}
	if _, known := m.booleans[a]; !known {
		m.encode(a)
	}
	return m.booleans[a], 0
}

// encode gives x = v or x ≥ v a Boolean, with the rows that tie it to x.
func (m *matrix) encode(a engine.Atom) {
	e, x, v := m.engine, a.Var(), a.Value()
	if !m.byValue[x] && a.Relation() == engine.Equal && e.Size(x) <= maxValues {
		m.encodeValues(x)
		return
	}
	m.booleans[a] = Boolean(e, a)
	m.add(propagator.Row{Addends: []Addend{{Coeff: -1, X: x}}, Total: -v, Guard: a})
	if a.Relation() == engine.Equal {
		m.add(propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: v, Guard: a})
	} else {
		m.add(propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: v - 1, Guard: a.Not()})
	}
}

// encodeValues says that x has one of its values, and is their weighted sum.
func (m *matrix) encodeValues(x engine.Var) {
	e := m.engine
	m.byValue[x] = true
	one := propagator.Row{Total: 1, Equal: true}
	weighted := propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: e.Min(x), Equal: true}
	for v := range e.Values(x) {
		b := Boolean(e, engine.Eq(x, v))
		m.booleans[engine.Eq(x, v)] = b
		one.Addends = append(one.Addends, Addend{Coeff: 1, X: b})
		weighted.Addends = append(weighted.Addends, Addend{Coeff: e.Min(x) - v, X: b})
	}
	m.addPlain(one)
	m.addPlain(weighted)
}

// addDistinct says that each value goes to at most one of the variables, among those that have Booleans already.
func (m *matrix) addDistinct(vars []engine.Var) {
	var rows []propagator.Row
	rowOf := map[int]int{}
	for _, x := range vars {
		if !m.byValue[x] {
			continue
		}
		for v := range m.engine.Values(x) {
			if _, known := rowOf[v]; !known {
				rowOf[v], rows = len(rows), append(rows, propagator.Row{Total: 1})
			}
			r := &rows[rowOf[v]]
			r.Addends = append(r.Addends, Addend{Coeff: 1, Fact: engine.Eq(x, v)})
		}
	}
	for _, r := range rows {
		m.addPlain(r)
	}
}
