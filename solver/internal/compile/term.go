package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/counting"
)

// compiledTerm is the variable of a term, and the atoms that say that it is defined.
// When it is not, the variable still has one value, so that it multiplies no solution.
type compiledTerm struct {
	x     engine.Var
	needs []engine.Atom
}

// operation is a non-linear term whose arguments are compiled: the bounds of its result,
// and how to make a variable equal to it.
type operation struct {
	lo, hi int
	post   func(result engine.Var)
}

func (p *Program) termList(terms []model.Term) []engine.Var {
	vars := make([]engine.Var, len(terms))
	for i, t := range terms {
		vars[i] = p.term(t)
	}
	return vars
}

// term returns a variable that equals t.
func (p *Program) term(t model.Term) engine.Var {
	switch t := t.(type) {
	case *model.Var:
		if t.Definition != nil && p.defined.values[t] != engine.True() {
			p.needs = append(p.needs, p.defined.values[t])
		}
		return p.Var(t)
	case model.Const:
		return p.constant(int(t))
	}
	if known, ok := p.terms.values[t]; ok {
		p.needs = append(p.needs, known.needs...)
		return known.x
	}
	needs, demanded := len(p.needs), p.demanded
	x := p.newTerm(t, demanded)
	if p.demanded == demanded { // else it has a meaning only while this post is active
		p.terms.add(t, compiledTerm{x, slices.Clone(p.needs[needs:])})
	}
	return x
}

func (p *Program) constant(v int) engine.Var {
	if v < -engine.Limit || v > engine.Limit {
		p.err = ErrOverflow
		return engine.Zero
	}
	return p.Engine.Constant(v)
}

func (p *Program) newTerm(t model.Term, demanded int) engine.Var {
	if truth, ok := t.(*model.Truth); ok {
		return p.boolean(p.reify(truth.Of), truth.Of)
	}
	if isLinear(t) {
		return p.sumVar(p.flatten(t, model.Const(0)), t)
	}
	op := p.operationOf(t)
	if p.demanded == demanded {
		return p.resultOf(op, t)
	}
	x := p.newHelper(op.lo, op.hi, t)
	op.post(x)
	return x
}

// resultOf defines a helper variable by an operation that is defined everywhere.
func (p *Program) resultOf(op operation, origin model.Term) engine.Var {
	x := p.newHelper(op.lo, op.hi, origin)
	p.define(func() { op.post(x) })
	return x
}

// boolean returns a variable that is 1 when an atom is true, and 0 otherwise.
func (p *Program) boolean(a engine.Atom, origin model.Constraint) engine.Var {
	switch a {
	case engine.True():
		return p.constant(1)
	case engine.False():
		return engine.Zero
	}
	if lo, hi := p.Engine.Declared(a.Var()); lo == 0 && hi == 1 && a.Accepts(1) {
		return a.Var()
	}
	b, known := p.booleans.values[a]
	if !known {
		b = p.newHelper(0, 1, origin)
		p.define(func() { p.equateAll(engine.Ge(b, 1), []engine.Atom{a}) })
		p.booleans.add(a, b)
	}
	return b
}

// sumVar returns a variable that equals a sum.
func (p *Program) sumVar(l linear, origin model.Term) engine.Var {
	if len(l.terms) == 0 {
		return p.constant(l.constant)
	}
	if t := l.terms[0]; len(l.terms) == 1 && t.Coeff == 1 && !t.X.Negated() && l.constant == 0 {
		return t.X
	}
	lo, hi := p.boundsOf(l)
	return p.resultOf(operation{lo, hi, func(result engine.Var) {
		terms := append(slices.Clip(l.terms), propagator.Summand{Coeff: 1, X: result.Neg()})
		p.postRelation(relation{terms, model.Equal, -l.constant})
	}}, origin)
}

// requireWithoutHelper posts a comparison of a non-linear term with a variable or a constant.
// The other side then bounds the result, which may not fit a variable on its own.
func (p *Program) requireWithoutHelper(c *model.Comparison) bool {
	t, other, op := c.Left, c.Right, c.Op
	if isLinear(t) {
		t, other, op = other, t, op.Mirror()
	}
	x, isVar := other.(*model.Var)
	_, isTruth := t.(*model.Truth)
	v, isConst := other.(model.Const)
	isConst = isConst && arith.Abs(int(v)) < engine.Limit
	isVar = isVar && x.Definition == nil
	if isLinear(t) || isTruth || op == model.NotEqual || !isVar && !isConst {
		return false
	}
	if _, known := p.terms.values[t]; known {
		return false
	}
	var result operation
	p.withArguments(true, func() { result = p.operationOf(t) }, func() {
		y := p.term(other)
		if op == model.Equal {
			result.post(y)
			return
		}
		lo, hi := p.Engine.Declared(y)
		if op == model.LessEq || op == model.Less {
			result.hi = min(result.hi, max(hi, result.lo))
		} else {
			result.lo = max(result.lo, min(lo, result.hi))
		}
		z := p.newHelper(result.lo, result.hi, t)
		result.post(z)
		p.postSum(op, z, y.Neg())
	})
	return true
}

// operationOf compiles the arguments of a non-linear term.
func (p *Program) operationOf(t model.Term) operation {
	switch t := t.(type) {
	case *model.Operation:
		return p.arithmetic(t)
	case *model.Abs:
		return p.abs(p.term(t.Of))
	case *model.Extremum:
		for len(t.Terms) > longList {
			t = inGroups(t)
		}
		return p.extremum(p.termList(t.Terms), t.Largest)
	case *model.Lookup:
		return p.lookup(t.Values, p.index(t.Index, len(t.Values)), t.Holes)
	case *model.Lookup2:
		return p.lookup2(t)
	case *model.Element:
		return p.element(p.termList(t.Terms), p.index(t.Index, len(t.Terms)))
	case *model.Count:
		return p.count(t)
	default:
		f := t.(*model.Function)
		vars := p.termList(f.Terms)
		return operation{f.Result.Lo, f.Result.Hi, func(result engine.Var) { f.Post(builder{p}, vars, result) }}
	}
}

func (p *Program) count(t *model.Count) operation {
	atoms := make([]engine.Atom, len(t.Of))
	for i, c := range t.Of {
		atoms[i] = p.reify(c)
	}
	if len(atoms) > longList {
		return p.longCount(atoms, t.Of)
	}
	return operation{0, len(atoms), func(n engine.Var) { p.post(counting.NewCount(atoms, n)) }}
}

// longCount counts atoms by a sum of 0/1 variables.
func (p *Program) longCount(atoms []engine.Atom, origins []model.Constraint) operation {
	vars := make([]engine.Var, 0, len(atoms)+1)
	for i, a := range atoms {
		vars = append(vars, p.boolean(a, origins[i]))
	}
	return operation{0, len(vars), func(n engine.Var) { p.postSum(model.Equal, append(vars, n.Neg())...) }}
}

// inGroups returns the same extremum, as that of the extrema of groups of its terms.
func inGroups(t *model.Extremum) *model.Extremum {
	const groupSize = 32 // as in the blocks of a long sum
	grouped := &model.Extremum{Largest: t.Largest}
	for group := range slices.Chunk(t.Terms, groupSize) {
		grouped.Terms = append(grouped.Terms, &model.Extremum{Largest: t.Largest, Terms: group})
	}
	return grouped
}

func (p *Program) extremum(vars []engine.Var, largest bool) operation {
	var flip engine.Var
	if !largest {
		flip = 1
	}
	lo, hi := -engine.Limit, -engine.Limit
	for i := range vars {
		vars[i] ^= flip
		xLo, xHi := p.Engine.Declared(vars[i])
		lo, hi = max(lo, xLo), max(hi, xHi)
	}
	if !largest {
		lo, hi = -hi, -lo
	}
	return operation{lo, hi, func(result engine.Var) { p.post(&propagator.Maximum{Result: result ^ flip, Vars: vars}) }}
}

// restrict returns a variable that equals x where the conditions hold, which is where the
// term being compiled is defined. Elsewhere it is fallback.
func (p *Program) restrict(x engine.Var, within model.Range, fallback int, conditions ...engine.Atom) engine.Var {
	for i, a := range conditions {
		conditions[i] = p.Engine.Canonical(a)
	}
	conditions = slices.DeleteFunc(conditions, func(a engine.Atom) bool { return a == engine.True() })
	if len(conditions) == 0 {
		return x
	}
	if p.strict {
		p.demanded++
		for _, a := range conditions {
			p.clause(a)
		}
		return x
	}
	defined := p.conjunction(conditions, nil)
	p.needs = append(p.needs, defined)
	safe := p.newHelper(min(within.Lo, fallback), max(within.Hi, fallback), p.Origin(x))
	p.define(func() {
		p.clause(defined, engine.Eq(safe, fallback))
		p.under(defined, func() { p.postSum(model.Equal, safe, x.Neg()) })
	})
	return safe
}
