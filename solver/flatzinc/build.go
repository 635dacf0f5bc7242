package flatzinc

import (
	"cmp"
	"context"
	"encoding/binary"
	"path/filepath"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// purpose is what a problem is built for.
type purpose uint8

const (
	searching purpose = iota // as the model says
	learning                 // by a free search
	exploring                // at the prompt
)

// builder turns a model into a problem.
type builder struct {
	*model
	purpose  purpose
	problem  *solver.Problem
	handles  []*solver.IntVar     // by root variable
	literals []*solver.Constraint // by root variable: that it is 1
	inlined  map[int]inlinedTerm  // by root variable
	unnamed  int                  // how many variables were made with no name of their own
	holes    []holeUse            // by root variable; nil if all holes are kept
	truths   [2]solver.Constraint // false and true

	arrays map[value][]int  // the constant arrays, by their place in the file
	lists  map[string][]int // and by their contents

	level      solver.Consistency // that the current constraint asks for
	boundsOnly bool               // it is a lookup whose result needs no holes
	name       string             // of the current constraint
	err        error              // about the current constraint

	// Scratch space.
	sum      linear
	coeffs   []int
	summands []solver.Term
	facts    []solver.Constraint
}

// build presolves a model and posts it.
func build(ctx context.Context, m *model, purpose purpose) (*builder, error) {
	explaining := purpose == exploring
	if err := m.presolve(explaining); err != nil {
		return nil, err
	}
	b := &builder{
		model: m, purpose: purpose, problem: solver.NewProblem(strings.TrimSuffix(filepath.Base(m.name), ".fzn")),
		handles: make([]*solver.IntVar, len(m.vars)), literals: make([]*solver.Constraint, len(m.vars)),
		truths: [2]solver.Constraint{solver.Or(), solver.And()},
		arrays: map[value][]int{}, lists: map[string][]int{}, inlined: map[int]inlinedTerm{},
	}
	b.problem.SetExplaining(explaining)
	var found structure
	if purpose == learning {
		found = m.findStructure()
	}
	var replaced []int
	if explaining {
		replaced = m.chooseDefinitions()
	}
	if purpose == learning {
		b.holes = m.holeUses()
	}
	for x := range m.vars {
		if v := &m.vars[x]; int(v.alias) == x && v.meaning.op == 0 && m.definitions[x] == nil && (v.domain.size() > 1 || explaining && v.visible) {
			b.variable(x)
		}
	}
	if err := b.inline(replaced); err != nil {
		return nil, err
	}
	b.name = ""
	if m.infeasible {
		b.post(b.constant(false))
	}
	for i := range m.constraints {
		if i%pollInterval == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		b.require(&m.constraints[i])
		if b.err != nil {
			return nil, m.errorAt(m.constraints[i].at, "%w", b.err)
		}
	}
	b.postStructure(found)
	return b, b.err
}

// fail notes why the current constraint cannot be translated.
func (b *builder) fail(err error) solver.Constraint {
	b.err = cmp.Or(b.err, err)
	return b.constant(true)
}

func (b *builder) post(c solver.Constraint) {
	if c.Same(b.constant(true)) {
		return
	}
	if err := b.problem.PostWith(solver.PostOptions{Name: b.name}, c); err != nil {
		b.fail(err)
	}
}

func (b *builder) require(c *constraint) {
	if c.form == absorbed {
		return
	}
	b.level, b.boundsOnly = c.level, b.hasPlainResult(c)
	if b.purpose == exploring {
		b.name = b.remarks[c.at].name
		if x, replaced := b.replacedBy(c); replaced {
			b.post(b.keepInDomain(x))
			return
		}
	}
	meaning := b.meaningOf(c)
	switch c.form {
	case reified:
		control := b.fact(c.control)
		b.post(b.iff(control, meaning))
		// Said twice, since each way only removes the values that it lists.
		if args := b.list(c.args); builtins[c.builtin].name == setIn && args[1].is(setConst) {
			b.post(b.iff(b.not(control), b.among(args[0], b.sets[args[1].n].complement())))
		}
	case halfReified:
		b.post(b.implies(b.fact(c.control), meaning))
	default:
		b.post(meaning)
	}
}

func (b *builder) meaningOf(c *constraint) solver.Constraint {
	switch builtin := &builtins[c.builtin]; {
	case builtin.linear != nil:
		b.sum.read(b.model, c)
		return b.compare(&b.sum)
	case builtin.function != nil:
		return builtin.function.translate(b, b.list(c.args))
	default:
		return builtin.translate(b, b.list(c.args))
	}
}

// variable returns the solver's variable for a root. A Boolean with a meaning gets one only now.
func (b *builder) variable(x int) *solver.IntVar {
	if b.handles[x] != nil {
		return b.handles[x]
	}
	v := &b.vars[x]
	switch {
	case len(v.domain) > 1:
		b.handles[x] = b.problem.IntVarIn(b.nameOf(v), v.domain)
	case b.boundsSuffice(x) && v.domain.size() > 2:
		b.handles[x] = b.problem.IntervalVar(b.nameOf(v), v.domain.min(), v.domain.max())
	default:
		b.handles[x] = b.problem.IntVar(b.nameOf(v), v.domain.min(), v.domain.max())
	}
	if v.meaning.op != 0 {
		b.post(solver.Iff(solver.Equal(b.handles[x], solver.Int(1)), b.literal(x)))
	}
	return b.handles[x]
}

// operand returns the term for a root: its variable, or for a reader what it stands for.
func (b *builder) operand(x int) solver.Term {
	switch {
	case b.purpose != exploring || b.handles[x] != nil:
		return b.variable(x)
	case b.vars[x].meaning.op != 0:
		return b.literal(x)
	case b.definitions[x] == nil:
		return b.variable(x)
	default:
		return b.inlined[x].term
	}
}

// literal returns the constraint that a Boolean root is true.
func (b *builder) literal(x int) solver.Constraint {
	if b.literals[x] == nil {
		b.literals[x] = new(b.newLiteral(x))
	}
	return *b.literals[x]
}

func (b *builder) newLiteral(x int) solver.Constraint {
	t := cmp.Or(b.vars[x].meaning, test{int32(x), equal, 1})
	c := b.definitions[int(t.x)]
	switch {
	case c == nil || c.form != reified:
		return t.op.apply(b.operand(int(t.x)), solver.Int(t.bound))
	case t.on(0) == t.on(1):
		return b.constant(t.on(0) == 1)
	case t.on(1) == 1:
		return b.literal(int(t.x))
	default:
		return b.not(b.literal(int(t.x)))
	}
}

// fact returns the constraint that a Boolean is true.
func (b *builder) fact(v value) solver.Constraint {
	v = b.resolve(v)
	if v.is(anyConst) {
		return b.constant(v.n != 0)
	}
	return b.literal(v.n)
}

func (b *builder) term(v value) solver.Term {
	v = b.resolve(v)
	if v.is(anyConst) {
		return solver.Int(v.n)
	}
	return b.operand(v.n)
}

func (b *builder) termsOf(values []value) []solver.Term {
	terms := make([]solver.Term, len(values))
	for i, v := range values {
		terms[i] = b.term(v)
	}
	return terms
}

func (b *builder) terms(list value) []solver.Term { return b.termsOf(b.list(list)) }

// ints returns an array whose elements are all fixed. The caller must not change it.
func (b *builder) ints(list value) []int {
	ints, known := b.arrays[list]
	if !known {
		ints = make([]int, list.length)
		for i, v := range b.list(list) {
			ints[i] = b.resolve(v).n
		}
		ints = b.shared(ints)
		b.arrays[list] = ints
	}
	return ints
}

// shared returns the same slice for equal lists, which the solver then indexes only once.
func (b *builder) shared(ints []int) []int {
	key := make([]byte, 0, 2*len(ints))
	for _, n := range ints {
		key = binary.AppendVarint(key, int64(n))
	}
	if known, ok := b.lists[string(key)]; ok {
		return known
	}
	b.lists[string(key)] = ints
	return ints
}
