package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// linear is a sum in normal form: distinct variables, positive coefficients, and a constant.
type linear struct {
	terms    []propagator.Summand
	constant int
}

// flatten returns left - right as a sum. Each part that is not linear gets a helper variable.
// The terms are valid until the next call.
func (p *Program) flatten(left, right model.Term) linear {
	base := len(p.summands)
	return p.normalize(base, arith.Add(p.collect(left, 1), p.collect(right, -1)))
}

// normalize pops the summands from base on, whose variables are not negations, and merges them.
func (p *Program) normalize(base, constant int) linear {
	terms := p.summands[base:]
	p.summands = p.summands[:base]
	if len(terms) > 1 {
		slices.SortStableFunc(terms, func(a, b propagator.Summand) int { return int(a.X - b.X) })
	}
	merged, magnitude := terms[:0], arith.Abs(constant)
	for i := 0; i < len(terms); {
		t := terms[i]
		for i++; i < len(terms) && terms[i].X == t.X; i++ {
			t.Coeff = p.exact(arith.Add(t.Coeff, terms[i].Coeff))
		}
		lo, hi := p.Engine.Declared(t.X)
		// Twice over, since propagators also work with the width of a term.
		magnitude = arith.Add(magnitude, arith.Mul(arith.Abs(t.Coeff), 2*max(-lo, hi, 1)))
		switch {
		case lo == hi:
			constant += t.Coeff * lo
		case t.Coeff > 0:
			merged = append(merged, t)
		case t.Coeff < 0:
			merged = append(merged, propagator.Summand{Coeff: -t.Coeff, X: t.X.Neg()})
		}
	}
	p.exact(magnitude)
	if p.err != nil {
		return linear{}
	}
	return linear{merged, constant}
}

// exact notes an overflow if a result saturated.
func (p *Program) exact(v int) int {
	if v >= arith.Huge || v <= -arith.Huge {
		p.err = ErrOverflow
		return 0
	}
	return v
}

// collect pushes the variable parts of factor * t, and returns its constant part.
func (p *Program) collect(t model.Term, factor int) int {
	constant := 0
	add := func(v int) { constant = p.exact(arith.Add(constant, v)) }
	for { // down the left side, where a sum written term by term is deep
		switch n := t.(type) {
		case model.Const:
			add(p.exact(arith.Mul(int(n), factor)))
			return constant
		case *model.Scalar:
			for i, part := range n.Terms {
				add(p.collect(part, p.exact(arith.Mul(factor, n.Coeff(i)))))
			}
			return constant
		case *model.Operation:
			if n.Op == model.Add || n.Op == model.Sub {
				add(p.collect(n.Right, factor*(1-2*int(n.Op-model.Add))))
				t = n.Left
				continue
			}
			if rest, c, scaled := scaling(n); scaled {
				t, factor = rest, p.exact(arith.Mul(factor, c))
				continue
			}
		}
		x := p.term(t)
		p.summands = append(p.summands, propagator.Summand{Coeff: factor, X: x})
		return constant
	}
}

// scaling reads t as a term times a constant.
func scaling(t *model.Operation) (rest model.Term, factor int, ok bool) {
	if c, ok := t.Left.(model.Const); ok && t.Op == model.Mul {
		return t.Right, int(c), true
	}
	c, ok := t.Right.(model.Const)
	return t.Left, int(c), ok && t.Op == model.Mul
}

func isLinear(t model.Term) bool {
	switch t := t.(type) {
	case *model.Operation:
		_, _, scaled := scaling(t)
		return scaled || t.Op == model.Add || t.Op == model.Sub
	case model.Const, *model.Scalar, *model.Var:
		return true
	}
	return false
}

func (l linear) negated() linear {
	for i := range l.terms {
		l.terms[i].X = l.terms[i].X.Neg()
	}
	return linear{l.terms, -l.constant}
}

func (p *Program) boundsOf(l linear) (lo, hi int) {
	lo, hi = l.constant, l.constant
	for _, t := range l.terms {
		xLo, xHi := p.Engine.Declared(t.X)
		lo, hi = lo+t.Coeff*xLo, hi+t.Coeff*xHi
	}
	return lo, hi
}

// relation is terms op total, where op is Equal, NotEqual or LessEq, and the
// coefficients have no common divisor.
type relation struct {
	terms []propagator.Summand
	op    model.Comparator
	total int
}

// relate normalizes l op 0.
func relate(l linear, op model.Comparator) relation {
	if op == model.GreaterEq || op == model.Greater {
		l = l.negated()
	}
	r := relation{l.terms, min(op, model.LessEq), -l.constant}
	if op == model.Less || op == model.Greater {
		r.total--
	}
	divisor := 0
	for _, t := range r.terms {
		divisor = arith.GCD(t.Coeff, divisor)
	}
	if divisor <= 1 {
		return r
	}
	if r.op != model.LessEq && r.total%divisor != 0 {
		return relation{op: r.op, total: 1}
	}
	for i := range r.terms {
		r.terms[i].Coeff /= divisor
	}
	r.total = arith.FloorDiv(r.total, divisor)
	return r
}

// asAtom returns a relation as an atom, if it has at most one variable or its bounds decide it.
func (p *Program) asAtom(r relation) (a engine.Atom, ok bool) {
	lo, hi := p.boundsOf(linear{terms: r.terms})
	switch {
	case r.total < lo || r.total > hi || lo == hi || r.op == model.LessEq && r.total == hi:
		return signed(engine.True(), r.op.Test(lo, r.total)), true
	case len(r.terms) > 1:
		return a, false
	}
	x := r.terms[0].X
	switch {
	case r.op == model.LessEq:
		a = engine.Le(x, r.total)
	case x.Negated():
		a = signed(engine.Eq(x.Plain(), -r.total), r.op == model.Equal)
	default:
		a = signed(engine.Eq(x, r.total), r.op == model.Equal)
	}
	return p.Engine.Canonical(a), true
}

// simpleAtom returns the atom for a comparison of a variable with a constant.
func (p *Program) simpleAtom(c *model.Comparison) (a engine.Atom, ok bool) {
	x, isVar := c.Left.(*model.Var)
	v, isConst := c.Right.(model.Const)
	if !isVar || !isConst || x.Definition != nil {
		return a, false
	}
	switch c.Op &^ 1 {
	case model.Equal:
		a = engine.Eq(p.Var(x), int(v))
	case model.LessEq:
		a = engine.Le(p.Var(x), max(int(v), -arith.Huge))
	default:
		a = engine.Ge(p.Var(x), int(v))
	}
	return p.Engine.Canonical(signed(a, c.Op&1 == 0)), true
}

func (p *Program) requireComparison(c *model.Comparison, holds bool) {
	if holds && p.unconditional() && !p.helper && (p.forbidDistances(c) || p.requireWithoutHelper(c)) {
		return
	}
	op := c.Op
	if !holds {
		op = op.Opposite()
	}
	var r relation
	p.withArguments(holds, func() { r = relate(p.flatten(c.Left, c.Right), op) }, func() { p.postRelation(r) })
}

func (p *Program) reifyComparison(c *model.Comparison) engine.Atom {
	l := p.flatten(c.Left, c.Right)
	denial := relate(linear{slices.Clone(l.terms), l.constant}, c.Op.Opposite())
	r := relate(l, c.Op)
	a, simple := p.asAtom(r)
	if !simple {
		a = engine.Ge(p.newHelper(0, 1, c), 1)
		p.under(a, func() { p.postRelation(r) })
		p.under(a.Not(), func() { p.postRelation(denial) })
	}
	return p.conjunction(append(p.needs, a), c)
}

// postRelation chooses the propagator for a relation, under the guard.
func (p *Program) postRelation(r relation) {
	if a, simple := p.asAtom(r); simple {
		p.clause(a)
		return
	}
	unit := !slices.ContainsFunc(r.terms, func(t propagator.Summand) bool { return t.Coeff != 1 })
	switch {
	case r.op == model.LessEq && p.postAsClause(r):
	case unit && len(r.terms) == 2 && p.postBinary(r.terms[0].X, r.terms[1].X, r):
	case r.op != model.NotEqual && len(r.terms) > longList:
		p.postLongSum(r)
	case r.op == model.LessEq:
		p.post(propagator.NewLinearLessEq(slices.Clone(r.terms), r.total, p.guard))
	case r.op == model.NotEqual:
		p.post(&propagator.LinearNotEqual{Terms: slices.Clone(r.terms), Total: r.total, Guard: p.guard})
	case unit && len(r.terms) == 3 && p.guard == engine.True():
		p.post(&propagator.Plus{X: r.terms[0].X, Y: r.terms[1].X, Z: r.terms[2].X, Total: r.total})
	default:
		p.post(propagator.NewLinearEqual(slices.Clone(r.terms), r.total, p.guard))
	}
}

// longList is the length past which a sum, a count or a maximum is kept as a tree, so that
// a change costs about the logarithm of the length. It is a round figure: a shorter list is read in a
// microsecond or so.
const longList = 512

func (p *Program) postLongSum(r relation) {
	whole := propagator.NewLongSum(p.Engine, slices.Clone(r.terms), r.total, p.guard, r.op == model.Equal)
	id := engine.PropID(p.Engine.PropagatorCount())
	p.post(whole)
	for _, block := range whole.Blocks(id) {
		p.post(block)
	}
}

// postAsClause posts an inequality that only forbids all its variables to be at their maximum.
func (p *Program) postAsClause(r relation) bool {
	_, hi := p.boundsOf(linear{terms: r.terms})
	for _, t := range r.terms {
		if hi-t.Coeff > r.total {
			return false
		}
	}
	atoms := make([]engine.Atom, len(r.terms))
	for i, t := range r.terms {
		_, top := p.Engine.Declared(t.X)
		atoms[i] = engine.Le(t.X, top-1)
	}
	p.clause(atoms...)
	return true
}

// postBinary posts x + y op total with a propagator of its own, if there is one.
func (p *Program) postBinary(x, y engine.Var, r relation) bool {
	if r.op == model.LessEq {
		less := propagator.LessEq{X: x, Y: y.Neg(), Gap: -r.total}
		if p.guard == engine.True() {
			p.post(&less)
		} else {
			p.post(&propagator.LessEqIf{LessEq: less, Guard: p.guard})
		}
		return true
	}
	if x.Negated() {
		x, y, r.total = x.Neg(), y.Neg(), -r.total
	}
	switch {
	case r.op == model.Equal && !p.isInterval(x) && !p.isInterval(y):
		p.post(&propagator.Equal{X: x, Y: y.Neg(), Offset: r.total, Guard: p.guard})
	case r.op == model.NotEqual && y.Negated() && p.unconditional() && arith.Abs(r.total) <= engine.Limit:
		p.Engine.PostNotEqual(x, y.Neg(), r.total)
		p.posted()
	default:
		return false
	}
	return true
}

func (p *Program) isInterval(x engine.Var) bool {
	declared, ok := p.Origin(x).(*model.Var)
	return ok && declared.Interval
}
