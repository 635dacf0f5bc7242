package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// For a model that someone will read, this file undoes flattening: a variable that MiniZinc
// introduced for a term or a constraint is replaced by that term or constraint.

// maxInlinedSize bounds the variables in one term, counted each time that they appear. A larger
// one is not read, and sharing could make it grow exponentially.
const maxInlinedSize = 100

// inliner chooses the variables to replace.
type inliner struct {
	*model
	definitions map[int]*constraint // by root variable
	sizes       map[int]int         // of those that have been looked at; 0 while they are
	order       []int               // the variables to replace, each after those in its definition
	sum         linear
}

// chooseDefinitions notes the constraint that stands for each variable that need not exist.
// It returns those variables, each after the ones in its definition.
func (m *model) chooseDefinitions() []int {
	in := inliner{model: m, definitions: map[int]*constraint{}, sizes: map[int]int{}}
	for i := range m.constraints {
		c := &m.constraints[i]
		if x, defines := in.definedBy(c); defines && in.definitions[x] == nil {
			in.definitions[x] = c
		}
	}
	for _, v := range m.strategy {
		in.keepSearched(v)
	}
	for x := range m.vars {
		in.sizeOf(x)
	}
	m.definitions = in.definitions
	return in.order
}

// targetOf returns what a constraint may define. It may be nothing.
func (m *model) targetOf(c *constraint) value {
	if c.form == reified {
		return c.control
	}
	return m.remarks[c.at].defines
}

// replacedBy returns the variable that a constraint stands for, if there is one.
func (m *model) replacedBy(c *constraint) (x int, replaced bool) {
	target := m.targetOf(c)
	if target.kind&(intVar|boolVar) == 0 {
		return 0, false
	}
	return m.root(target.n), m.definitions[m.root(target.n)] == c
}

// definedBy returns the hidden variable that a constraint gives a value in every case.
func (in *inliner) definedBy(c *constraint) (x int, defines bool) {
	target := in.targetOf(c)
	if target.kind&(intVar|boolVar) == 0 || in.resolve(target).is(anyConst) {
		return 0, false
	}
	x = in.root(target.n)
	if in.vars[x].visible || in.vars[x].meaning.op != 0 || c.form != plain && c.form != reified {
		return 0, false
	}
	switch b := &builtins[c.builtin]; {
	case c.form == reified:
		return x, true
	case b.function != nil:
		operands, result := b.function.split(in.list(c.args))
		return x, in.resolve(result) == in.resolve(target) && !in.hasLarge(operands) && in.isTotal(b.function, operands)
	case b.linear != nil && c.level != solver.DomainConsistency:
		in.sum.read(in.model, c)
		isUnit := func(t summand) bool { return t.x == x && arith.Abs(t.coeff) == 1 }
		return x, in.sum.op == equal && slices.ContainsFunc(in.sum.terms, isUnit) && !in.sum.overflow && !in.sumRange(&in.sum, x).unbounded()
	default:
		return 0, false
	}
}

// isTotal reports whether a function has a value, within the limit, on all the values of its operands.
func (m *model) isTotal(f *function, operands []value) bool {
	switch last := operands[len(operands)-1]; {
	case f == &element && len(m.domainOf(operands[0]).intersect(interval(1, int(last.length)).complement())) > 0,
		(f == &quotient || f == &remainder) && m.domainOf(last).contains(0),
		f == &power && m.domainOf(last).min() < 0,
		last.kind&array != 0 && last.length == 0:
		return false
	}
	return !m.functionRange(f, operands).unbounded()
}

// functionRange encloses the values of a function.
func (m *model) functionRange(f *function, operands []value) intSet {
	if f != &element {
		return interval(f.bounds(m.hull(operands[0]), m.hull(operands[len(operands)-1])))
	}
	var ranges []solver.Range
	for place := range m.domainOf(operands[0]).values() {
		ranges = append(ranges, m.domainOf(m.list(operands[1])[place-1])...)
	}
	return unionOf(ranges)
}

// solveFor rewrites an equation as: x is the sum of the other terms, plus the total.
func (l *linear) solveFor(x int) {
	i := slices.IndexFunc(l.terms, func(t summand) bool { return t.x == x })
	if l.terms[i].coeff > 0 {
		l.negate()
	}
	l.terms, l.total = slices.Delete(l.terms, i, i+1), -l.total
}

// sumRange solves an equation for x, and returns the bounds that the other terms give it.
func (m *model) sumRange(l *linear, x int) intSet {
	l.solveFor(x)
	lo, hi := l.total, l.total
	for _, t := range l.terms {
		least, most := m.boundsOf(t)
		lo, hi = arith.Add(lo, least), arith.Add(hi, most)
	}
	return interval(lo, hi)
}

// keepSearched keeps the variables that the solve item names.
func (in *inliner) keepSearched(v value) {
	switch {
	case v.kind&array != 0:
		for _, element := range in.list(v) {
			in.keepSearched(element)
		}
	case v.is(annotationCall):
		for _, arg := range in.annotations[v.n].args {
			in.keepSearched(arg)
		}
	case v.is(intVar | boolVar):
		delete(in.definitions, in.root(v.n))
	}
}

// sizeOf returns the size of what stands for a variable. One whose definition is too large, or
// comes back to itself, stays a variable.
func (in *inliner) sizeOf(x int) int {
	if t := in.vars[x].meaning; t.op != 0 {
		return in.sizeOf(int(t.x))
	}
	c := in.definitions[x]
	size, seen := in.sizes[x]
	switch {
	case c == nil:
		return 1
	case seen && size == 0:
		delete(in.definitions, x)
		return 1
	case seen:
		return size
	}
	in.sizes[x], size = 0, 0
	mentions := 0
	in.eachVariable(c.args, func(y int) {
		if y == x {
			mentions++
		} else {
			size += in.sizeOf(y)
		}
	})
	if size > maxInlinedSize || mentions > 1 || mentions == 1 && c.form == reified {
		delete(in.definitions, x)
	}
	if in.definitions[x] == nil {
		return 1
	}
	in.sizes[x], in.order = max(size, 1), append(in.order, x)
	return in.sizes[x]
}

// inline gives each variable that has a definition the term or the constraint that stands for it.
func (b *builder) inline(order []int) error {
	for _, x := range order {
		c := b.definitions[x]
		b.level, b.name = c.level, b.remarks[c.at].name
		switch f := builtins[c.builtin].function; {
		case c.form == reified:
			b.literals[x] = new(b.meaningOf(c))
			b.inlined[x] = inlinedTerm{*b.literals[x], interval(0, 1)}
		case f != nil:
			operands, _ := f.split(b.list(c.args))
			b.inlined[x] = inlinedTerm{f.term(b, operands), b.functionRange(f, operands)}
		default:
			b.sum.read(b.model, c)
			values := b.sumRange(&b.sum, x)
			b.inlined[x] = inlinedTerm{b.spellSum(&b.sum), values}
		}
		if b.err != nil {
			return b.errorAt(c.at, "%w", b.err)
		}
	}
	return nil
}

// inlinedTerm stands for a variable.
type inlinedTerm struct {
	term   solver.Term
	values intSet // all that it can have, and perhaps more
}

// spellSum returns the sum of some terms and a total.
func (b *builder) spellSum(l *linear) solver.Term {
	if len(l.terms) == 0 {
		return solver.Int(l.total)
	}
	var coeffs []int
	var terms []solver.Term
	for _, t := range l.terms {
		coeffs, terms = append(coeffs, t.coeff), append(terms, b.operand(t.x))
	}
	sum := spellOut(coeffs, terms)
	switch {
	case l.total > 0:
		return solver.Add(sum, solver.Int(l.total))
	case l.total < 0:
		return solver.Sub(sum, solver.Int(-l.total))
	default:
		return sum
	}
}

// keepInDomain returns what is left of a definition once its variable is replaced: that the term is in its domain.
func (b *builder) keepInDomain(x int) solver.Constraint {
	return b.within(func() solver.Term { return b.inlined[x].term }, b.inlined[x].values, b.vars[x].domain)
}
