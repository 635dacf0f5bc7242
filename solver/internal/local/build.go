package local

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// builder turns constraints into a network.
type builder struct {
	*network
	post      int32
	flat      linear // the sum being flattened
	slotOf    []int  // by cell: its index in flat, if it is there
	equations []equation
}

// equation is a sum that must be 0, and the slot of a variable that it could define.
type equation struct {
	*sum
	slot int
}

func newBuilder(domains [][]model.Range, start []int, posts int) *builder {
	n := &network{
		cells: make([]cell, len(domains)), brokenParts: make([]int32, posts), standings: make([]standing, 0, posts),
	}
	n.Values = make([]int, len(domains))
	for x, d := range domains {
		n.cells[x].domain = d
		if d != nil {
			n.Values[x] = d[0].Lo
			if x < len(start) && n.cells[x].domain.contains(start[x]) {
				n.Values[x] = start[x]
			}
		}
	}
	return &builder{network: n, slotOf: make([]int, len(domains))}
}

// require adds the checks of a constraint, which are as small as they can be.
func (b *builder) require(c model.Constraint) {
	switch c := c.(type) {
	case *model.Decomposition:
		b.require(c.Body)
		return
	case *model.Junction:
		if c.All {
			for _, part := range c.Parts {
				b.require(part)
			}
			return
		}
	case *model.Global:
		if c.Parts != nil && c.Violation == nil {
			b.require(c.Parts())
			return
		}
	case *model.Comparison:
		b.requireComparison(c)
		return
	case *model.AllDifferent:
		b.requireDistinct(c.Terms)
		return
	}
	b.addCheck(&meaning{c, cellsOf(c)})
}

func cellsOf(n model.Node) []int {
	var cells []int
	model.EachVar(n, func(x *model.Var) { cells = append(cells, x.Index) })
	slices.Sort(cells)
	return slices.Compact(cells)
}

func (b *builder) addStanding(first, second, degree int) int32 {
	id := int32(len(b.standings))
	b.standings = append(b.standings, standing{weight: 1, post: b.post, first: int32(first), second: int32(second)})
	b.setDegree(id, degree)
	return id
}

func (b *builder) addCheck(c check) int32 {
	id := b.addStanding(len(b.checks), noCell, c.start(b.network))
	b.checks = append(b.checks, c)
	for slot, x := range c.inputs() {
		b.cells[x].watches = append(b.cells[x].watches, watch{c, id, int32(slot)})
	}
	return id
}

func (b *builder) requireComparison(c *model.Comparison) {
	l := b.flatten(c.Left, c.Right)
	if c.Op == model.NotEqual && len(l.cells) == 2 && l.coeffs[0]*l.coeffs[0] == 1 && l.coeffs[1] == -l.coeffs[0] &&
		max(l.constant, -l.constant) <= math.MaxInt32 {
		b.addDifference(l.cells[0], l.cells[1], l.coeffs[0]*l.constant)
		return
	}
	s := b.newSum(c.Op)
	b.addCheck(s)
	if c.Op == model.Equal {
		if slot := b.definable(s, c); slot >= 0 {
			b.equations = append(b.equations, equation{s, slot})
		}
	}
}

// newSum makes a check of the sum that was last flattened.
func (b *builder) newSum(op model.Comparator) *sum {
	return &sum{linear: linear{slices.Clone(b.flat.cells), slices.Clone(b.flat.coeffs), b.flat.constant}, op: op}
}

// addDifference adds y ≠ x + offset.
func (b *builder) addDifference(x, y, offset int) {
	id := b.addStanding(x, y, distance(model.NotEqual, b.Values[x]+offset-b.Values[y]))
	b.cells[x].differences = append(b.cells[x].differences, difference{int32(y), int32(offset), id})
	b.cells[y].differences = append(b.cells[y].differences, difference{int32(x), int32(-offset), id})
}

func (b *builder) requireDistinct(terms []model.Term) {
	d := &distinct{tally: tally{sparse: map[int]int{}}}
	lo, hi := math.MaxInt/2, math.MinInt/2
	for slot, t := range terms {
		l := b.flatten(t, model.Const(0))
		if len(l.cells) != 1 {
			l = &linear{cells: []int{b.termCell(t)}, coeffs: []int{1}}
		}
		d.cells, d.coeffs, d.offsets = append(d.cells, l.cells[0]), append(d.coeffs, l.coeffs[0]), append(d.offsets, l.constant)
		if values := b.cells[l.cells[0]].domain; values != nil {
			first, last := d.term(slot, values.min()), d.term(slot, values.max())
			lo, hi = min(lo, first, last), max(hi, first, last)
		}
	}
	if lo <= hi && hi-lo < 64*len(terms) {
		d.tally.first, d.tally.dense = lo, make([]int32, hi-lo+1)
	}
	b.addCheck(d)
}

// flatten returns left - right as a sum of distinct cells. The next call overwrites it.
func (b *builder) flatten(left, right model.Term) *linear {
	l := &b.flat
	*l = linear{cells: l.cells[:0], coeffs: l.coeffs[:0]}
	b.addTerm(1, left)
	b.addTerm(-1, right)
	kept := 0
	for i, coeff := range l.coeffs {
		if coeff != 0 {
			l.cells[kept], l.coeffs[kept] = l.cells[i], coeff
			kept++
		}
	}
	l.cells, l.coeffs = l.cells[:kept], l.coeffs[:kept]
	return l
}

func (b *builder) addTerm(coeff int, t model.Term) {
	switch t := t.(type) {
	case model.Const:
		b.flat.constant += coeff * int(t)
	case *model.Var:
		if t.Definition != nil {
			b.addTerm(coeff, t.Definition)
		} else {
			b.addCell(coeff, t.Index)
		}
	case *model.Scalar:
		for i, term := range t.Terms {
			b.addTerm(coeff*t.Coeff(i), term)
		}
	case *model.Count:
		for _, c := range t.Of {
			b.addTerm(coeff, &model.Truth{Of: c})
		}
	case *model.Operation:
		b.addOperation(coeff, t)
	default:
		b.addCell(coeff, b.termCell(t))
	}
}

func (b *builder) addOperation(coeff int, t *model.Operation) {
	left, leftConstant := t.Left.(model.Const)
	right, rightConstant := t.Right.(model.Const)
	switch {
	case t.Op == model.Add:
		b.addTerm(coeff, t.Left)
		b.addTerm(coeff, t.Right)
	case t.Op == model.Sub:
		b.addTerm(coeff, t.Left)
		b.addTerm(-coeff, t.Right)
	case t.Op == model.Mul && leftConstant:
		b.addTerm(coeff*int(left), t.Right)
	case t.Op == model.Mul && rightConstant:
		b.addTerm(coeff*int(right), t.Left)
	default:
		b.addCell(coeff, b.termCell(t))
	}
}

func (b *builder) addCell(coeff, x int) {
	l := &b.flat
	if slot := b.slotOf[x]; slot < len(l.cells) && l.cells[slot] == x {
		l.coeffs[slot] += coeff
		return
	}
	b.slotOf[x] = len(l.cells)
	l.cells, l.coeffs = append(l.cells, x), append(l.coeffs, coeff)
}

// termCell makes a cell that follows a term. While the term is undefined, the constraint
// being built is violated.
func (b *builder) termCell(t model.Term) int {
	n, x, inputs := b.network, len(b.cells), cellsOf(t)
	undefined := b.addStanding(x, x, 0)
	formula := func() int {
		n.work += 4 * len(inputs)
		v, defined := t.Value(&n.Assignment)
		if !defined {
			n.setDegree(undefined, 1)
			return 0
		}
		n.setDegree(undefined, 0)
		return v
	}
	b.cells, b.slotOf = append(b.cells, cell{formula: formula, inputs: inputs}), append(b.slotOf, 0)
	b.Values = append(b.Values, formula())
	return x
}
