package compile

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A checkpoint is the size of a program just before a variable was declared or a constraint posted.
type checkpoint struct {
	vars, propagators, disjunctions int32
	defined, terms, atoms, booleans int32
	userCode                        bool
}

func (p *Program) checkpoint() checkpoint {
	return checkpoint{
		int32(p.Engine.VarCount()), int32(p.Engine.PropagatorCount()), int32(len(p.Disjunctions)),
		p.defined.size(), p.terms.size(), p.atoms.size(), p.booleans.size(),
		p.UserCode,
	}
}

// PropagatorsOf returns how many propagators the first variables and posts have.
func (p *Program) PropagatorsOf(vars, posts int) engine.PropID {
	if vars+posts == len(p.checkpoints) {
		return engine.PropID(p.Engine.PropagatorCount())
	}
	return engine.PropID(p.checkpoints[vars+posts].propagators)
}

// Truncate takes the program back to the moment when it had so many variables and posts.
// The engine must have been rewound for that. It costs only as much as it removes.
func (p *Program) Truncate(vars, posts int) {
	if vars+posts == len(p.checkpoints) {
		return
	}
	p.returnTo(p.checkpoints[vars+posts])
	p.checkpoints, p.Posts = p.checkpoints[:vars+posts], slices.Delete(p.Posts, posts, len(p.Posts))
	p.engineVars, p.scratch.Values = p.engineVars[:vars], p.scratch.Values[:min(vars, len(p.scratch.Values))]
	if p.varsKept && vars < len(p.Vars) {
		p.Vars, p.varsKept = slices.Clone(p.Vars), false
	}
	p.Vars = p.Vars[:vars]
}

// KeepVars returns the first variables, in a slice that Truncate will not change.
func (p *Program) KeepVars(count int) []*model.Var {
	p.varsKept = true
	return p.Vars[:count:count]
}

func (p *Program) returnTo(c checkpoint) {
	p.Engine.Truncate(int(c.vars), engine.PropID(c.propagators))
	p.defined.truncate(c.defined)
	p.terms.truncate(c.terms)
	p.atoms.truncate(c.atoms)
	p.booleans.truncate(c.booleans)
	p.origins = slices.Delete(p.origins, min(int(c.vars), len(p.origins)), len(p.origins))
	p.defining, p.Disjunctions, p.UserCode = p.defining[:c.propagators], p.Disjunctions[:c.disjunctions], c.userCode
}
