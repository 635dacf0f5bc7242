package solver

import (
	"context"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A statement is a problem as its user stated it, whatever propagation and search have
// done to it since. It holds nothing of an engine, and any number of fresh programs can
// be made from it. It is valid until the problem's next Restore.
type statement struct {
	name    string
	vars    []*model.Var // hidden ones too
	intVars []*IntVar    // of the problem
	setVars []*SetVar

	// These two are taken as given. A committed solution is among the changes.
	changes   []narrowing        // the direct changes of all open worlds, oldest first
	leftovers []model.Constraint // what was deduced by constraints that are now passive, or looser

	// The active constraints, each once, and each named group as one. See [Problem.Groups].
	hard, soft []Constraint
}

func (p *Problem) statement() statement {
	s := statement{name: p.name, vars: p.program.KeepVars(len(p.handles)), intVars: p.intVars, setVars: p.setVars}
	switched := false
	for d := p.edits; d != nil; d = d.previous {
		if d.x != nil {
			s.changes = append(s.changes, d.narrowing)
		}
		switched = switched || d.kind == switchedOff
	}
	slices.Reverse(s.changes)
	if grown := p.truthTables.haveGrown(); switched || grown {
		s.leftovers = p.program.Leftovers(p.depthOutsideSearch(), grown)
	}
	s.hard = p.groupsOf(func(i int) bool { return p.program.Active(i) && !p.posted[i].Soft })
	s.soft = p.groupsOf(func(i int) bool { return p.program.Active(i) && p.posted[i].Soft })
	return s
}

// problem returns a fresh problem, not propagated, with the variables, what is taken as given, and the
// chosen constraints, which are its last posts. It always has a solution without them. Its variables are
// in the same order as the original's, and its constraintOf adopts any constraint on those.
func (s statement) problem(constraints []Constraint) *Problem {
	p, _ := s.problemUntil(context.Background(), constraints) // which never ends
	return p
}

// problemUntil is problem, but gives up once a context has ended.
func (s statement) problemUntil(ctx context.Context, constraints []Constraint) (*Problem, error) {
	p := NewProblem(s.name)
	p.SetExplaining(false)
	for i, x := range s.vars {
		if err := checkEvery(ctx, i+1); err != nil {
			return nil, err
		}
		p.declareAgain(x)
	}
	for _, x := range s.intVars {
		p.intVars = append(p.intVars, p.handles[x.decl.Index])
	}
	for _, set := range s.setVars {
		own := &SetVar{decl: set.decl, problem: p}
		for _, member := range set.decl.Members {
			own.members = append(own.members, p.handles[member.Index])
		}
		p.setVars = append(p.setVars, own)
	}
	for _, n := range s.changes {
		_ = p.change(n) // it held once, on smaller domains
	}
	for _, c := range s.leftovers {
		_ = p.post(c, &PostOptions{}) // it compiled once
	}
	for i, c := range constraints {
		if err := checkEvery(ctx, i+1); err != nil {
			return nil, err
		}
		_ = p.post(c.node, &PostOptions{})
	}
	return p, nil
}

// Copier returns a function that makes copies of p as its user stated it: the same variables in the
// same order, with their declared domains and direct changes, and nothing that propagation or a
// search did. Of p's constraints, a copy has those that the function is given.
// The function is valid until p's next Restore; the copies outlast that.
func (p *Problem) Copier() func(constraints ...Constraint) *Problem {
	s := p.statement()
	s.leftovers = nil
	return func(constraints ...Constraint) *Problem { return s.problem(constraints) }
}
