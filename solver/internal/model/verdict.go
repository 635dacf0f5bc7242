package model

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// Domains shows the current domains of the variables.
type Domains interface {
	Bounds(x *Var) Range
	Contains(x *Var, v int) bool
	// Fixed returns an assignment with the current values of some variables, if all are fixed.
	Fixed(vars []*Var) (*Assignment, bool)
}

// Verdict is what a quick look at the domains says of a constraint.
type Verdict int8

// The verdicts. The opposite of a constraint has the negated one.
const (
	Violated Verdict = iota - 1
	Open
	Entailed
)

// Judge says whether a constraint is sure to hold, or sure not to. It looks at bounds and
// single values only, so it may answer Open for one that is decided in a subtler way.
func Judge(c Constraint, d Domains) Verdict {
	switch c := c.(type) {
	case *Comparison:
		return c.judge(d)
	case *Not:
		return -Judge(c.Of, d)
	case *Junction:
		return c.judge(d)
	case *Implication:
		return max(-Judge(c.If, d), Judge(c.Then, d))
	case *Equivalence:
		return Judge(c.Left, d) * Judge(c.Right, d)
	case *Decomposition:
		return Judge(c.Body, d)
	default:
		return judgeWhenFixed(c, d)
	}
}

func judgeWhenFixed(c Constraint, d Domains) Verdict {
	a, fixed := d.Fixed(VarsOf(c))
	switch {
	case !fixed:
		return Open
	case c.Holds(a):
		return Entailed
	default:
		return Violated
	}
}

func (c *Junction) judge(d Domains) Verdict {
	decisive := Entailed
	if c.All {
		decisive = Violated
	}
	verdict := -decisive
	for _, part := range c.Parts {
		switch Judge(part, d) {
		case decisive:
			return decisive
		case Open:
			verdict = Open
		}
	}
	return verdict
}

func (c *Comparison) judge(d Domains) Verdict {
	left, leftKnown := boundsOf(c.Left, d)
	right, rightKnown := boundsOf(c.Right, d)
	if !leftKnown || !rightKnown {
		return judgeWhenFixed(c, d)
	}
	lo, hi := left.Lo-right.Hi, left.Hi-right.Lo
	holds := c.Op.Test(lo, 0)
	if c.Op <= NotEqual && lo <= 0 && 0 <= hi && lo < hi {
		if mayEqual(c.Left, right, d) && mayEqual(c.Right, left, d) {
			return Open
		}
		holds = c.Op == NotEqual
	} else if holds != c.Op.Test(hi, 0) {
		return Open
	}
	if holds {
		return Entailed
	}
	return Violated
}

// mayEqual is false when t is a variable that lacks the one value of other.
func mayEqual(t Term, other Range, d Domains) bool {
	x, isVar := t.(*Var)
	return !isVar || other.Lo < other.Hi || d.Contains(x, other.Lo)
}

// boundsOf returns the bounds of a term made of sums, products and counts.
func boundsOf(t Term, d Domains) (bounds Range, known bool) {
	switch t := t.(type) {
	case Const:
		return Range{Lo: int(t), Hi: int(t)}, true
	case *Var:
		return d.Bounds(t), true
	case *Operation:
		return t.bounds(d)
	case *Scalar:
		for i, term := range t.Terms {
			r, known := boundsOf(term, d)
			if !known {
				return r, false
			}
			lo, hi := arith.ProductBounds(r.Lo, r.Hi, t.Coeff(i), t.Coeff(i))
			bounds = Range{Lo: bounds.Lo + lo, Hi: bounds.Hi + hi}
		}
		return bounds, true
	case *Truth:
		return (&Count{Of: []Constraint{t.Of}}).Bounds(d), true
	case *Count:
		return t.Bounds(d), true
	default:
		return bounds, false
	}
}

func (t *Operation) bounds(d Domains) (Range, bool) {
	x, leftKnown := boundsOf(t.Left, d)
	y, rightKnown := boundsOf(t.Right, d)
	known := leftKnown && rightKnown && t.Op <= Mul
	switch t.Op {
	case Add:
		return Range{Lo: x.Lo + y.Lo, Hi: x.Hi + y.Hi}, known
	case Sub:
		return Range{Lo: x.Lo - y.Hi, Hi: x.Hi - y.Lo}, known
	default:
		lo, hi := arith.ProductBounds(x.Lo, x.Hi, y.Lo, y.Hi)
		return Range{Lo: lo, Hi: hi}, known
	}
}

// Bounds returns how many of the constraints are sure to hold, and how many may.
func (t *Count) Bounds(d Domains) (bounds Range) {
	for _, c := range t.Of {
		switch Judge(c, d) {
		case Entailed:
			bounds.Lo++
			bounds.Hi++
		case Open:
			bounds.Hi++
		}
	}
	return bounds
}

// Bounds returns the bounds of a term made of sums, products and counts, or the value
// of any term whose variables are fixed.
func Bounds(t Term, d Domains) (bounds Range, known bool) {
	bounds, known = boundsOf(t, d)
	if known {
		return bounds, true
	}
	if a, fixed := d.Fixed(VarsOf(t)); fixed {
		bounds.Lo, known = t.Value(a)
	}
	return Range{Lo: bounds.Lo, Hi: bounds.Lo}, known
}

// IsBoolean reports whether a term can only be 0 or 1, by its form and the declared domains.
func IsBoolean(t Term) bool {
	all := func(terms ...Term) bool {
		return !slices.ContainsFunc(terms, func(t Term) bool { return !IsBoolean(t) })
	}
	switch t := t.(type) {
	case Const:
		return t == 0 || t == 1
	case *Var:
		return t.Definition == nil && t.Domain[0].Lo >= 0 && t.Domain[len(t.Domain)-1].Hi <= 1
	case *Truth:
		return true
	case *Element:
		return all(t.Terms...)
	case *Extremum:
		return all(t.Terms...)
	case *Lookup:
		return all(Consts(t.Values)...)
	case *Lookup2:
		return all(Consts(slices.Concat(t.Rows...))...)
	case *Operation:
		return t.Op == Mul && all(t.Left, t.Right) || t.Op == Sub && t.Left == Const(1) && all(t.Right)
	default:
		return false
	}
}
