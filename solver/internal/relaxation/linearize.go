package relaxation

import (
	"maps"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A linearizer turns constraints into rows. A column is a variable, or the 0/1 indicator of
// one of its values. What has no linear form is left out, which only weakens the rows.
type linearizer struct {
	Relaxation
	program    *compile.Program
	owner      int
	cells      int
	columnOf   map[*model.Var]int
	indicators map[*model.Var][]indicator
	scratch    model.Assignment
}

func cell(column, coeff int) linear.Cell { return linear.Cell{Column: column, Coeff: coeff} }

type indicator struct{ value, column int }

const (
	maxIndicators = 128     // of one variable
	maxDecomposed = 256     // terms of a global, whose parts may be quadratic in number
	maxCoeff      = 1 << 30 // so that no sum of them overflows
)

func newLinearizer(program *compile.Program) *linearizer {
	return &linearizer{
		program: program, owner: always,
		columnOf: map[*model.Var]int{}, indicators: map[*model.Var][]indicator{},
		scratch: model.Assignment{Values: make([]int, len(program.Vars))},
	}
}

// sum is a linear form being built.
type sum struct {
	terms    []linear.Cell
	constant int
}

func (l *linearizer) relax(c model.Constraint) {
	if l.cells+len(l.columns) > maxSize {
		return
	}
	switch c := c.(type) {
	case *model.Decomposition:
		l.relax(c.Body)
	case *model.AllDifferent:
		l.relaxAllDifferent(c.Terms)
	case *model.Global:
		if c.Parts != nil && len(c.Terms) <= maxDecomposed {
			l.relax(c.Parts())
		}
	case *model.Implication:
		l.relaxClause(&model.Not{Of: c.If}, c.Then)
	case *model.Junction:
		if !c.All {
			l.relaxClause(c.Parts...)
			return
		}
		for _, part := range c.Parts {
			l.relax(part)
		}
	case *model.Comparison:
		l.relaxComparison(c)
	default:
		l.relaxClause(c)
	}
}

func (l *linearizer) relaxClause(alternatives ...model.Constraint) {
	l.relaxComparison(&model.Comparison{Op: model.GreaterEq, Left: &model.Count{Of: alternatives}, Right: model.Const(1)})
}

func (l *linearizer) relaxComparison(c *model.Comparison) {
	if c.Op == model.NotEqual {
		l.relaxClause(c)
		return
	}
	var s sum
	if !l.add(&s, c.Left, 1) || !l.add(&s, c.Right, -1) {
		return
	}
	bounds := model.Range{Lo: -s.constant, Hi: -s.constant}
	switch c.Op {
	case model.LessEq:
		bounds.Lo = -arith.Huge
	case model.Less:
		bounds = model.Range{Lo: -arith.Huge, Hi: bounds.Hi - 1}
	case model.GreaterEq:
		bounds.Hi = arith.Huge
	case model.Greater:
		bounds = model.Range{Lo: bounds.Lo + 1, Hi: arith.Huge}
	}
	l.addRow(s.terms, bounds, l.owner)
}

// relaxAllDifferent says that each value is taken at most once.
func (l *linearizer) relaxAllDifferent(terms []model.Term) {
	takers := map[int][]linear.Cell{}
	for _, t := range terms {
		l.eachValue(t, func(v, column int) { takers[v] = append(takers[v], cell(column, 1)) })
	}
	for _, v := range slices.Sorted(maps.Keys(takers)) {
		if len(takers[v]) > 1 {
			l.addRow(takers[v], model.Range{Lo: -arith.Huge, Hi: 1}, l.owner)
		}
	}
}

// addRow adds a row, in which it merges the terms of each column.
func (l *linearizer) addRow(terms []linear.Cell, bounds model.Range, owner int) {
	slices.SortFunc(terms, func(a, b linear.Cell) int { return a.Column - b.Column })
	var merged []linear.Cell
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Column == t.Column {
			merged[last].Coeff += t.Coeff
		} else {
			merged = append(merged, t)
		}
	}
	l.rows, l.cells = append(l.rows, row{merged, bounds, owner}), l.cells+len(merged)
}

// add adds factor * t to a sum, and reports whether t has a linear form.
func (l *linearizer) add(s *sum, t model.Term, factor int) bool {
	if arith.Abs(factor) > maxCoeff {
		return false
	}
	switch t := t.(type) {
	case model.Const:
		s.constant = arith.Add(s.constant, arith.Mul(factor, int(t)))
		return arith.Abs(s.constant) < maxCoeff*maxCoeff
	case *model.Var:
		if t.Definition != nil {
			return l.add(s, t.Definition, factor)
		}
		s.terms = append(s.terms, cell(l.column(t), factor))
		return true
	case *model.Scalar:
		for i, part := range t.Terms {
			if !l.add(s, part, arith.Mul(factor, t.Coeff(i))) {
				return false
			}
		}
		return true
	case *model.Count:
		return !slices.ContainsFunc(t.Of, func(c model.Constraint) bool { return !l.add(s, &model.Truth{Of: c}, factor) })
	case *model.Operation:
		return l.addOperation(s, t, factor)
	default:
		return l.addByValue(s, t, factor)
	}
}

func (l *linearizer) addOperation(s *sum, t *model.Operation, factor int) bool {
	left, leftIsConst := t.Left.(model.Const)
	right, rightIsConst := t.Right.(model.Const)
	switch {
	case t.Op == model.Add:
		return l.add(s, t.Left, factor) && l.add(s, t.Right, factor)
	case t.Op == model.Sub:
		return l.add(s, t.Left, factor) && l.add(s, t.Right, -factor)
	case t.Op == model.Mul && leftIsConst:
		return l.add(s, t.Right, arith.Mul(factor, int(left)))
	case t.Op == model.Mul && rightIsConst:
		return l.add(s, t.Left, arith.Mul(factor, int(right)))
	default:
		return l.addByValue(s, t, factor)
	}
}

// addByValue adds any function of one small variable, such as x == 3 or cost[x].
func (l *linearizer) addByValue(s *sum, t model.Term, factor int) bool {
	fits := true
	listed := l.eachValue(t, func(v, column int) {
		coeff := arith.Mul(factor, v)
		fits = fits && arith.Abs(coeff) <= maxCoeff
		if coeff != 0 {
			s.terms = append(s.terms, cell(column, coeff))
		}
	})
	return listed && fits
}

// eachValue visits the values of a function of one small variable, each with the indicator
// that gives it, and reports whether t is one. Where t is undefined its constraint is false anyway.
func (l *linearizer) eachValue(t model.Term, visit func(v, column int)) bool {
	vars := model.VarsOf(t)
	if len(vars) != 1 || l.program.Engine.Size(l.program.Var(vars[0])) > maxIndicators {
		return false
	}
	l.scratch.Err = nil
	for _, is := range l.indicatorsOf(vars[0]) {
		l.scratch.Values[vars[0].Index] = is.value
		if v, defined := t.Value(&l.scratch); defined {
			visit(v, is.column)
		}
	}
	return l.scratch.Err == nil
}

func (l *linearizer) newColumn(bounds model.Range, m meaning) int {
	l.columns, l.meanings = append(l.columns, bounds), append(l.meanings, m)
	return len(l.columns) - 1
}

func (l *linearizer) column(x *model.Var) int {
	if _, known := l.columnOf[x]; !known {
		l.columnOf[x] = l.newColumn(l.program.Bounds(x), meaning{x: x})
		l.link(x)
	}
	return l.columnOf[x]
}

// indicatorsOf returns a column for each value of x. They add up to 1.
func (l *linearizer) indicatorsOf(x *model.Var) []indicator {
	if l.indicators[x] == nil {
		var all []linear.Cell
		for v := range l.program.Engine.Values(l.program.Var(x)) {
			column := l.newColumn(model.Range{Lo: 0, Hi: 1}, meaning{x, true, v})
			l.indicators[x], all = append(l.indicators[x], indicator{v, column}), append(all, cell(column, 1))
		}
		l.addRow(all, model.Range{Lo: 1, Hi: 1}, always)
		l.link(x)
	}
	return l.indicators[x]
}

// link ties the column of x to its indicators, once it has both.
func (l *linearizer) link(x *model.Var) {
	column, known := l.columnOf[x]
	if !known || l.indicators[x] == nil {
		return
	}
	terms := []linear.Cell{cell(column, -1)}
	for _, is := range l.indicators[x] {
		terms = append(terms, cell(is.column, is.value))
	}
	l.addRow(terms, model.Range{}, always)
}
