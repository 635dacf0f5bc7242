package linear

import (
	"maps"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// encoding gives Booleans to the facts that rows count. A variable with few values has one for
// each value. Its bounds are sums of those, and the bounds of other variables have their own.
type encoding struct {
	booleans map[engine.Atom]engine.Var
	byValue  map[engine.Var]bool
	values   int // of those variables, in all
	truths   map[engine.Atom]truth
	steps    map[engine.Var][]int // the values v for which x ≥ v has a Boolean
}

const (
	maxValues = 256
	fewValues = 8 // so many Booleans may stand for one bound
)

func newEncoding() encoding {
	return encoding{
		booleans: map[engine.Atom]engine.Var{}, byValue: map[engine.Var]bool{},
		truths: map[engine.Atom]truth{}, steps: map[engine.Var][]int{},
	}
}

// noteFacts decides which variables of a row get a Boolean for each value.
func (m *matrix) noteFacts(r propagator.Row) {
	e := m.engine
	note := func(a engine.Atom) {
		x := a.Var()
		if m.byValue[x] || e.Max(x)-e.Min(x) < 2 || e.IsTrue(a) || e.IsFalse(a) {
			return
		}
		if e.Size(x) <= fewValues || !a.IsBound() && e.Size(x) <= maxValues {
			m.byValue[x], m.values = true, m.values+e.Size(x)
		}
	}
	note(r.Guard)
	for _, a := range r.Addends {
		note(a.Fact)
	}
}

// truth is variables and an offset whose sum is 1 if some atom is true, and else 0.
type truth struct {
	vars   []engine.Var
	offset int
}

func (m *matrix) truthOf(a engine.Atom) truth {
	t, known := m.truths[a]
	if !known {
		t.vars, t.offset = m.encode(a)
		m.truths[a] = t
	}
	return t
}

func (m *matrix) encode(a engine.Atom) (vars []engine.Var, offset int) {
	e, x := m.engine, a.Var()
	lo, hi := e.Min(x), e.Max(x)
	switch {
	case e.IsTrue(a):
		return nil, 1
	case e.IsFalse(a):
		return nil, 0
	case hi-lo == 1 && a.Accepts(hi):
		return []engine.Var{x}, -lo
	case hi-lo == 1:
		return []engine.Var{x.Neg()}, hi
	case m.byValue[x] && a.IsBound():
		if vars = m.valuesOf(a); vars != nil {
			return vars, 0
		}
		if vars = m.valuesOf(a.Not()); vars != nil {
			return negated(vars), 1
		}
	}
	if a.Relation() == engine.AtMost || a.Relation() == engine.NotEqual {
		return []engine.Var{m.boolean(a.Not()).Neg()}, 1
	}
	return []engine.Var{m.boolean(a)}, 0
}

func negated(vars []engine.Var) []engine.Var {
	for i, x := range vars {
		vars[i] = x.Neg()
	}
	return vars
}

// valuesOf returns the Booleans of the values that satisfy an atom, if those are few and at most half of the domain.
func (m *matrix) valuesOf(a engine.Atom) (vars []engine.Var) {
	e, x := m.engine, a.Var()
	values := slices.DeleteFunc(slices.Collect(e.Values(x)), func(v int) bool { return !a.Accepts(v) })
	if len(values) > min(fewValues, e.Size(x)/2) {
		return nil
	}
	for _, v := range values {
		vars = append(vars, m.boolean(engine.Eq(x, v)))
	}
	return vars
}

// boolean returns that of x = v or x ≥ v.
func (m *matrix) boolean(a engine.Atom) engine.Var {
	if b, known := m.booleans[a]; known {
		return b
	}
	x, v := a.Var(), a.Value()
	m.booleans[a] = Boolean(m.engine, a)
	switch {
	case a.IsBound():
		m.steps[x] = append(m.steps[x], v)
	case !m.byValue[x]:
		m.add(propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: v, Equal: true, Guard: a})
	}
	return m.booleans[a]
}

// tieBooleans adds the rows that tie the Booleans of each variable to one another, and to it.
func (m *matrix) tieBooleans() {
	for _, x := range slices.Sorted(maps.Keys(m.steps)) {
		m.tieSteps(x)
	}
	for _, x := range slices.Sorted(maps.Keys(m.byValue)) {
		m.tieValues(x)
	}
}

// tieSteps says that each bound of x implies the one below it, and that x lies between the last true one and the next.
func (m *matrix) tieSteps(x engine.Var) {
	e := m.engine
	steps := slices.Concat([]int{e.Min(x)}, slices.Sorted(slices.Values(m.steps[x])), []int{e.Max(x) + 1})
	above := propagator.Row{Addends: []Addend{{Coeff: -1, X: x}}, Total: -steps[0]}
	below := propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: steps[1] - 1}
	for i := 1; i < len(steps)-1; i++ {
		step := engine.Ge(x, steps[i])
		above.Addends = append(above.Addends, Addend{Coeff: steps[i] - steps[i-1], Fact: step})
		below.Addends = append(below.Addends, Addend{Coeff: steps[i] - steps[i+1], Fact: step})
		m.addPlain(propagator.Row{Addends: []Addend{{Coeff: 1, Fact: step}, {Coeff: -1, Fact: engine.Ge(x, steps[i-1])}}})
	}
	m.addPlain(above)
	m.addPlain(below)
}

// tieValues says that x has one of its values and, if a row reads x itself, that it is their weighted sum.
func (m *matrix) tieValues(x engine.Var) {
	e := m.engine
	one := propagator.Row{Total: 1, Equal: true}
	weighted := propagator.Row{Addends: []Addend{{Coeff: 1, X: x}}, Total: e.Min(x), Equal: true}
	for v := range e.Values(x) {
		one.Addends = append(one.Addends, Addend{Coeff: 1, Fact: engine.Eq(x, v)})
		weighted.Addends = append(weighted.Addends, Addend{Coeff: e.Min(x) - v, Fact: engine.Eq(x, v)})
	}
	m.addPlain(one)
	if _, read := m.columnOf[x]; read {
		m.addPlain(weighted)
	}
}

// addDistinct says that each value goes to at most one of the variables, among those that have Booleans for their values.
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
