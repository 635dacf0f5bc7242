package solver

import (
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/custom"
	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Problem is a set of variables and the constraints posted on them.
type Problem struct {
	// Data is the caller's own, to find its way back from a variable or a constraint.
	Data any

	name string
	contents
	standing

	tables      global.Tables
	truthTables truthTables

	running     *search.Search // the search that is calling the user's code now
	floor       int            // the depth at which the running filter or listener was called
	memory      custom.Memory
	spareValues []int // for Holds
	tracer      func(Propagation) error

	dropEdit          func() // made once, since every edit in a world registers it
	lostVars          bool   // the creation of some variable was undone
	recentProofs      int    // asked for since the last snapshot
	curious           bool   // a postponed proof was wanted, so none is postponed any more
	unproven          bool   // contradictions get no proof
	era               *era   // since the last snapshot
	lastContradiction *Contradiction
	hinted            map[string][]Constraint // the constraints of the hints so far, by deductionAt
}

// NewProblem returns a problem with no variable.
func NewProblem(name string) *Problem {
	p := &Problem{name: name, contents: contents{program: compile.New()}}
	p.dropEdit = func() { p.edits, p.version = p.edits.previous, p.version+1 }
	p.program.Engine.SetRecording(true)
	return p
}

// Name returns the name that the problem was made with.
func (p *Problem) Name() string { return p.name }

// SetExplaining says whether the problem keeps the causes of domain changes outside
// search, so that they can be explained. It does at first; without, it needs less memory.
func (p *Problem) SetExplaining(on bool) { p.program.Engine.SetRecording(on) }

// IntVars returns the integer variables in order of creation. The caller must not change the slice.
func (p *Problem) IntVars() []*IntVar {
	p.varsLent = true
	return p.intVars
}

// SetVars returns the set variables in order of creation. The caller must not change the slice.
func (p *Problem) SetVars() []*SetVar {
	p.varsLent = true
	return p.setVars
}

func (p *Problem) constraintOf(c model.Constraint) Constraint {
	return Constraint{node: c, operands: operands{problem: p}}
}

// standIn returns a variable that equals a term: the term itself, or a hidden one.
func (p *Problem) standIn(t Term) (*model.Var, error) {
	o := operands{problem: p}
	node := o.term(t)
	if o.err == nil {
		o.fail(p.checkExists(node))
	}
	if x, isVar := node.(*model.Var); isVar || o.err != nil {
		return x, o.err
	}
	if p.standIns[node] == nil {
		x := p.declare(&model.Var{Definition: node})
		if x.err != nil {
			return nil, x.err
		}
		if p.standIns == nil {
			p.standIns = map[model.Term]*model.Var{}
		}
		p.standIns[node] = x.decl
	}
	return p.standIns[node], nil
}

// String describes the problem in one line.
func (p *Problem) String() string {
	counted := func(n int, noun string) string {
		if n == 1 {
			return "1 " + noun
		}
		return fmt.Sprintf("%d %ss", n, noun)
	}
	return p.name + ": " + counted(len(p.intVars)+len(p.setVars), "variable") + ", " + counted(len(p.SharedConstraints()), "constraint")
}
