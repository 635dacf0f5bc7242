package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// MiniZinc half reifies a constraint whose Boolean can only help by being true. Nothing then
// sets that Boolean when the constraint holds, so the search must decide it, and it cannot be
// replaced by a test. But where it is hidden, and nothing needs it false, making it true as
// soon as the constraint holds loses no solution.

// polarities notes, for each root variable, what the constraints ask of it.
type polarities struct {
	*model
	sum      linear
	blocked  []bool // raising it may break a constraint, other than a half reified one that it controls
	controls []int  // how many of those there are
}

// completeImplications turns half reified constraints into reified ones, where it may.
// A global constraint is left alone: its opposite is dear.
func (m *model) completeImplications() {
	if !slices.ContainsFunc(m.constraints, func(c constraint) bool { return c.form == halfReified }) {
		return
	}
	p := polarities{model: m, blocked: make([]bool, len(m.vars)), controls: make([]int, len(m.vars))}
	p.readModel()
	for i := range m.constraints {
		c := &m.constraints[i]
		if c.form != halfReified || builtins[c.builtin].isGlobal() {
			continue
		}
		if b := m.resolve(c.control); !b.is(anyConst) && !m.vars[b.n].visible && !p.blocked[b.n] && p.controls[b.n] == 1 {
			c.form = reified
		}
	}
}

func (p *polarities) readModel() {
	definition := p.objectiveDefinition()
	for i := range p.constraints {
		if c := &p.constraints[i]; c != definition && c.form != absorbed {
			p.read(c)
		}
	}
	if definition == nil {
		p.block(p.objective)
		return
	}
	p.sum.read(p.model, definition)
	if p.blocked[p.root(p.objective.n)] || !p.relaxObjective(&p.sum) {
		p.block(definition.args)
		return
	}
	p.readSum(&p.sum)
}

func (p *polarities) read(c *constraint) {
	if c.form == reified {
		p.block(c.control)
		p.block(c.args)
		return
	}
	if c.form == halfReified && !c.control.is(anyConst) {
		p.controls[p.root(c.control.n)]++
	}
	switch b := &builtins[c.builtin]; {
	case b.linear != nil:
		p.sum.read(p.model, c)
		p.readSum(&p.sum)
	case b.name == "bool_clause":
		p.block(p.list(c.args)[1])
	case !b.monotone:
		p.block(c.args)
	}
}

// readSum blocks the variables that bring a sum nearer to its limit as they rise, and the objective.
func (p *polarities) readSum(l *linear) {
	for _, t := range l.terms {
		helps := l.op == lessEq && t.coeff < 0 || l.op == greaterEq && t.coeff > 0
		p.blocked[t.x] = p.blocked[t.x] || !helps || p.isObjective(t)
	}
}

func (p *polarities) block(v value) { p.eachVariable(v, func(x int) { p.blocked[x] = true }) }

func (p *polarities) isObjective(t summand) bool {
	return p.objective.kind == intVar && t.x == p.root(p.objective.n)
}

// objectiveDefinition returns a linear equation that has an integer objective, or nil.
func (p *polarities) objectiveDefinition() *constraint {
	if p.objective.kind != intVar || p.domainOf(p.objective).isBoolean() {
		return nil
	}
	for i := range p.constraints {
		if c := &p.constraints[i]; c.form == plain && builtins[c.builtin].linear != nil {
			p.sum.read(p.model, c)
			if p.sum.op == equal && slices.ContainsFunc(p.sum.terms, p.isObjective) {
				return c
			}
		}
	}
	return nil
}

// relaxObjective rewrites the equation of the objective as "the objective is no better than
// the other terms make it". That is as good if it can take any better value that they give.
func (p *polarities) relaxObjective(l *linear) bool {
	i := slices.IndexFunc(l.terms, p.isObjective)
	if (l.terms[i].coeff < 0) == (p.goal == solver.Maximize) {
		l.negate()
	}
	objective, domain := l.terms[i], p.vars[l.terms[i].x].domain
	best := l.total // what the objective's term is when all the others are at their least
	for j, t := range l.terms {
		if j != i {
			least, _ := p.boundsOf(t)
			best = l.exact(arith.Add(best, -l.exact(least)))
		}
	}
	_, most := p.boundsOf(objective)
	l.op = lessEq
	return arith.Abs(objective.coeff) == 1 && len(domain) == 1 && best <= most && !l.overflow
}
