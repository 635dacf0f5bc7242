package flatzinc

import "github.com/chocorepl/chocorepl/solver"

// test compares a variable with a constant. The zero value is none.
type test struct {
	x     int32
	op    comparator
	bound int
}

// on returns 1 if a value passes the test, and else 0.
func (t test) on(v int) int {
	if t.op.holds(v, t.bound) {
		return 1
	}
	return 0
}

func (t test) opposite() test {
	switch t.op {
	case lessEq:
		return test{t.x, greaterEq, t.bound + 1}
	case greaterEq:
		return test{t.x, lessEq, t.bound - 1}
	default:
		return test{t.x, equal + notEqual - t.op, t.bound}
	}
}

// presolver removes the variables that flattening only made to connect two constraints.
type presolver struct {
	*model
	sum linear
	// gentle leaves each visible variable as it was declared, for someone to look at.
	gentle bool
}

func (m *model) presolve(gentle bool) error {
	p := presolver{model: m, gentle: gentle}
	p.absorb(p.simplify)
	m.inferBounds()
	if err := m.closeDomains(); err != nil {
		return err
	}
	m.completeImplications()
	p.absorb(p.defineByTest)
	p.absorb(p.defineByNegation)
	return nil
}

// absorb applies a rule to each constraint. The rule reports whether it has replaced it.
func (p *presolver) absorb(rule func(*constraint) bool) {
	for i := range p.constraints {
		if c := &p.constraints[i]; c.form != absorbed && rule(c) {
			c.form = absorbed
		}
	}
}

func (p *presolver) mayChange(x int) bool { return !p.gentle || !p.vars[x].visible }

// simplify turns a constraint into a smaller domain, or into two names for one variable.
func (p *presolver) simplify(c *constraint) bool {
	if c.form != plain && p.resolve(c.control).is(anyConst) && p.resolve(c.control).n == 1 {
		c.form = plain
	}
	args := p.list(c.args)
	if c.form == reified && builtins[c.builtin].name == setIn && args[0].is(anyConst) && args[1].is(setVar) {
		return p.merge(p.resolve(c.control), p.resolve(p.memberOf(args[1], args[0].n)))
	}
	if c.form != plain {
		return false
	}
	if x, allowed, ok := p.unary(c); ok && p.mayChange(x) {
		p.restrict(value{kind: intVar, n: x}, allowed)
		return true
	}
	l := &p.sum
	return p.isPair(c) && l.op == equal && l.total == 0 && l.terms[0].coeff == -l.terms[1].coeff &&
		p.merge(value{kind: intVar, n: l.terms[0].x}, value{kind: intVar, n: l.terms[1].x})
}

// readSmall reads a constraint into p.sum, if it is linear and short enough for the rules.
func (p *presolver) readSmall(c *constraint) bool {
	const longest = 4 // the rules are for one or two variables, and others may be fixed
	if builtins[c.builtin].linear == nil || p.list(c.args)[0].length > longest {
		return false
	}
	p.sum.read(p.model, c)
	return !p.sum.overflow
}

func (p *presolver) isPair(c *constraint) bool { return p.readSmall(c) && len(p.sum.terms) == 2 }

// unary returns the values that a constraint allows, if it has just one variable.
func (p *presolver) unary(c *constraint) (x int, allowed intSet, ok bool) {
	if args := p.list(c.args); builtins[c.builtin].name == setIn && args[1].is(setConst) {
		v := p.resolve(args[0])
		return v.n, p.sets[args[1].n], !v.is(anyConst)
	}
	if l := &p.sum; p.readSmall(c) && len(l.terms) == 1 {
		return l.terms[0].x, solutions(l.terms[0].coeff, l.op, l.total), true
	}
	return 0, nil, false
}

// merge makes one variable of two, if it may.
func (p *presolver) merge(kept, dropped value) bool {
	if kept.is(anyConst) || dropped.is(anyConst) {
		return false
	}
	if p.vars[dropped.n].visible && !p.vars[kept.n].visible {
		kept, dropped = dropped, kept
	}
	if !p.mayChange(dropped.n) {
		return false
	}
	p.restrict(kept, p.vars[dropped.n].domain)
	p.vars[dropped.n].alias = int32(kept.n)
	return true
}

// defineByTest removes the control of a comparison between an integer and a constant.
func (p *presolver) defineByTest(c *constraint) bool {
	if c.form != reified {
		return false
	}
	x, allowed, ok := p.unary(c)
	if !ok {
		return false
	}
	t, simple := testFor(x, p.vars[x].domain, allowed)
	return simple && p.define(p.resolve(c.control), t)
}

// testFor returns a test that tells which values of a domain are allowed, if there is one.
func testFor(x int, domain, allowed intSet) (t test, simple bool) {
	in, out := domain.intersect(allowed), domain.intersect(allowed.complement())
	t.x = int32(x)
	switch {
	case len(in) == 0:
		t.op, t.bound = lessEq, -solver.MaxValue-1
	case len(out) == 0 || in.max() < out.min():
		t.op, t.bound = lessEq, in.max()
	case out.max() < in.min():
		t.op, t.bound = greaterEq, in.min()
	case in.min() == in.max():
		t.op, t.bound = equal, in.min()
	case out.min() == out.max():
		t.op, t.bound = notEqual, out.min()
	}
	// An equality reads better, and the engine knows when it is also a bound.
	if len(in) == 1 && in.min() == in.max() {
		t.op, t.bound = equal, in.min()
	}
	return t, t.op != 0
}

// defineByNegation removes one of two Booleans that differ.
func (p *presolver) defineByNegation(c *constraint) bool {
	if c.form != plain || !p.isPair(c) {
		return false
	}
	l := &p.sum
	s, t := l.terms[0], l.terms[1]
	differ := l.op == notEqual && l.total == 0 && s.coeff == -t.coeff || l.op == equal && l.total == s.coeff && s.coeff == t.coeff
	if !differ || !p.vars[s.x].domain.isBoolean() || !p.vars[t.x].domain.isBoolean() {
		return false
	}
	return p.define(value{kind: boolVar, n: t.x}, test{int32(s.x), equal, 0}) ||
		p.define(value{kind: boolVar, n: s.x}, test{int32(t.x), equal, 0})
}

// define gives a Boolean the meaning of a test, if it may. The subject of a meaning never has one itself.
func (p *presolver) define(boolean value, t test) bool {
	if inner := p.vars[t.x].meaning; inner.op != 0 {
		if t.on(0) == t.on(1) {
			return false
		} else if t.on(1) == 0 {
			inner = inner.opposite()
		}
		t = inner
	}
	if boolean.is(anyConst) || boolean.n == int(t.x) || !p.mayChange(boolean.n) {
		return false
	}
	b := &p.vars[boolean.n]
	if b.meaning.op != 0 || b.tested {
		return false
	}
	b.meaning, p.vars[t.x].tested = t, true
	return true
}
