package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/relaxation"
)

// An effort is the number of conflicts that a question may take.
type effort int

const (
	toTheEnd        effort = 0
	propagationOnly effort = -1
)

// premises are candidates and atoms, taken together.
type premises struct {
	constraints []int
	atoms       []engine.Atom
	// denial is the opposite of what the others may imply, or True. It is assumed last, so
	// that a core is the shortest way from it to a contradiction.
	denial engine.Atom
}

// check is ask with no atom.
func (o *Oracle) check(constraints []int, limit effort) (status assume.Status, core []int) {
	status, blamed := o.ask(premises{constraints: constraints}, limit)
	return status, blamed.constraints
}

// firstRound is the number of conflicts after which the relaxation gets a turn. Most questions need fewer.
const firstRound = 32

// ask says whether some premises can hold together. If not, it returns those to blame, in the
// same order; the first ones are preferred. The search and the relaxation take turns, each
// twice as long as the last.
func (o *Oracle) ask(p premises, limit effort) (status assume.Status, core premises) {
	q := o.question(p)
	if limit == propagationOnly {
		q.PropagateOnly = true
		return o.solve(q, p)
	}
	turn, hopeful := effort(firstRound), true
	if o.counts {
		turn = 1
	}
	for spent := effort(0); o.err == nil && (limit == toTheEnd || spent < limit); turn *= 2 {
		if limit != toTheEnd {
			turn = min(turn, limit-spent)
		}
		q.Conflicts, spent = int(turn), spent+turn
		before := o.search.Work
		status, core = o.solve(q, p)
		if status != assume.Unknown {
			return status, core
		}
		if hopeful && (o.counts || spent >= firstRound) {
			blamed, outcome := o.count(p.constraints, o.search.Work-before)
			if outcome == relaxation.Refuted {
				return assume.Refuted, premises{constraints: blamed}
			}
			hopeful = outcome == relaxation.Unfinished
		}
		turn = max(turn, firstRound/2)
		if !hopeful && limit == toTheEnd {
			turn = toTheEnd
		}
	}
	return assume.Unknown, premises{}
}

func (o *Oracle) question(p premises) assume.Question {
	q := assume.Question{Assumptions: slices.Clone(p.atoms)}
	for _, i := range p.constraints {
		q.Assumptions = append(q.Assumptions, o.candidates[i].selector)
	}
	q.Assumptions = append(q.Assumptions, p.denial)
	q.Assumptions = append(q.Assumptions, o.breakSymmetry(p)...)
	for _, x := range o.varsOf(p.constraints, o.givenVars...) {
		q.Vars = append(q.Vars, o.program.Var(x))
	}
	return q
}

// varsOf returns some variables and those of some candidates, each once.
func (o *Oracle) varsOf(constraints []int, first ...*model.Var) []*model.Var {
	o.stamp++
	var vars []*model.Var
	add := func(more []*model.Var) {
		for _, x := range more {
			if o.listed[x.Index] != o.stamp {
				o.listed[x.Index] = o.stamp
				vars = append(vars, x)
			}
		}
	}
	add(first)
	for _, i := range constraints {
		add(o.candidates[i].vars)
	}
	return vars
}

func (o *Oracle) solve(q assume.Question, p premises) (status assume.Status, core premises) {
	if !o.spend(len(q.Assumptions)) {
		return assume.Unknown, core
	}
	status, err := o.search.Solve(q)
	o.fail(err)
	if status != assume.Refuted {
		return status, core
	}
	for _, i := range o.search.Core() {
		switch k := i - len(p.atoms); {
		case k < 0:
			core.atoms = append(core.atoms, p.atoms[i])
		case k < len(p.constraints):
			core.constraints = append(core.constraints, p.constraints[k])
		case k == len(p.constraints):
			core.denial = p.denial
		}
	}
	return status, core
}

const (
	// operationsPerWork is how many operations of the simplex method take about as long as a unit of the search's work.
	operationsPerWork = 32
	// credit is the extra operations that the relaxation gets while it succeeds: a few milliseconds.
	credit = 1 << 22
)

// count gives the relaxation a turn as long as some work of the search. If it has a solution, the search leans toward that.
func (o *Oracle) count(constraints []int, work int64) (core []int, outcome relaxation.Outcome) {
	if o.relaxation == nil {
		optional := make([]model.Constraint, len(o.candidates))
		for i, c := range o.candidates {
			optional[i] = c.constraint
		}
		o.relaxation = relaxation.New(o.program, o.given, optional)
	}
	budget := work * operationsPerWork
	if o.counts {
		budget += credit
	}
	core, outcome = o.relaxation.Refute(constraints, budget, func(operations int) bool {
		o.search.Work += int64(operations / operationsPerWork)
		return o.spend(operations / operationsPerWork)
	})
	if outcome == relaxation.Satisfied && o.counts {
		o.relaxation.Values(func(x *model.Var, v int) { o.search.Order.Lean(o.program.Var(x), v) })
	} else {
		o.counts = outcome == relaxation.Refuted
	}
	return core, outcome
}
