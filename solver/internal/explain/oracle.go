// Package explain finds conflicts, repairs and hints. It serves package solver.
//
// All three come from one question, put many times to an [Oracle]: can these constraints
// hold together? Constraints are named by their index among those that it was made with.
package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/relaxation"
)

// Oracle says whether some constraints have a solution, and if not, which of them are to blame.
// After an error from its poll or from the user's code it answers nothing more: see Err.
type Oracle struct {
	program *compile.Program
	search  *assume.Search
	poll    func() error
	err     error

	given      []model.Constraint // they hold in every question
	givenVars  []*model.Var
	candidates []candidate
	occursIn   [][]int // by model.Var.Index: its candidates
	givenOn    [][]int // by model.Var.Index: its given constraints

	relaxation *relaxation.Relaxation // made when a question first turns out hard
	counted    bool                   // counting settled the last question that it was tried on

	listed []int64 // by model.Var.Index: the last listing of variables that had it
	stamp  int64

	// Best is the size of the smallest answer so far, and Bound that of what is known to be needed; -1 for none.
	Best, Bound int
}

type candidate struct {
	constraint model.Constraint
	selector   engine.Atom
	vars       []*model.Var
}

// NewOracle adds the candidates to a fresh program, whose own posts are given. It calls poll
// every few microseconds of work.
func NewOracle(program *compile.Program, candidates []model.Constraint, poll func() error) *Oracle {
	n := len(program.Vars)
	o := &Oracle{program: program, poll: poll, Best: -1, Bound: -1}
	o.occursIn, o.givenOn, o.listed = make([][]int, n), make([][]int, n), make([]int64, n)
	for i, post := range program.Posts {
		o.given = append(o.given, post.Constraint)
		for _, x := range model.VarsOf(post.Constraint) {
			if o.givenOn[x.Index] == nil {
				o.givenVars = append(o.givenVars, x)
			}
			o.givenOn[x.Index] = append(o.givenOn[x.Index], i)
		}
	}
	program.Engine.Poll = poll
	o.fail(poll())
	for i, c := range candidates {
		o.candidates = append(o.candidates, candidate{c, o.selectable(c), model.VarsOf(c)})
		for _, x := range o.candidates[i].vars {
			o.occursIn[x.Index] = append(o.occursIn[x.Index], i)
		}
	}
	o.search = assume.New(program.Engine)
	for _, c := range o.candidates {
		o.search.Order.Ignore(c.selector.Var())
	}
	return o
}

func (o *Oracle) selectable(c model.Constraint) engine.Atom {
	if !o.spend(1) {
		return engine.False()
	}
	selector, err := o.program.PostSelectable(o.strengthened(c))
	o.fail(err)
	return selector
}

// strengthened gives the matching algorithm to each allDifferent that has few values to
// spare. A learning search is very slow to find its arguments by itself.
func (o *Oracle) strengthened(c model.Constraint) model.Constraint {
	switch c := c.(type) {
	case *model.AllDifferent:
		if o.isTight(c.Terms) {
			return global.AllDifferentDomain(c.Terms)
		}
	case *model.Junction:
		if c.All {
			parts := make([]model.Constraint, len(c.Parts))
			for i, part := range c.Parts {
				parts[i] = o.strengthened(part)
			}
			return model.And(parts...)
		}
	}
	return c
}

// isTight reports whether some terms have at most a quarter more values than they need.
func (o *Oracle) isTight(terms []model.Term) bool {
	lo, hi := engine.Limit, -engine.Limit
	for _, t := range terms {
		bounds, known := model.Bounds(t, o.program)
		if !known {
			return false
		}
		lo, hi = min(lo, bounds.Lo), max(hi, bounds.Hi)
	}
	return len(terms) > 3 && hi-lo < len(terms)+len(terms)/4
}

// Err returns what stopped the oracle, or nil.
func (o *Oracle) Err() error { return o.err }

// Stats counts the work so far.
func (o *Oracle) Stats() assume.Stats {
	if o.search == nil {
		return assume.Stats{}
	}
	return o.search.Stats
}

func (o *Oracle) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

// spend accounts for work done outside the search, and reports whether to go on.
func (o *Oracle) spend(work int) bool {
	if e := o.program.Engine; o.err == nil && !e.Spend(work) {
		o.fail(e.TakeAbort())
	}
	return o.err == nil
}

// all returns every candidate.
func (o *Oracle) all() []int { return indexes(len(o.candidates)) }

func indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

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

// firstRound is the number of conflicts after which counting gets a turn. Most questions need fewer.
const firstRound = 64

// cellsPerWork is how many cells of the tableau take about as long as a unit of the search's work.
const cellsPerWork = 16

// ask says whether some premises can hold together. If not, it returns those to blame, in the
// same order; the first ones are preferred. Search and counting take turns, with equal time.
func (o *Oracle) ask(p premises, limit effort) (status assume.Status, core premises) {
	q := o.question(p)
	if limit == propagationOnly {
		q.PropagateOnly = true
		return o.solve(q, p)
	}
	outcome := relaxation.Unfinished
	for round, spent := effort(firstRound), effort(0); o.err == nil; round *= 2 {
		q.Conflicts = int(round)
		switch {
		case o.counted && spent == 0:
			q.Conflicts = 1
		case outcome == relaxation.NoArgument:
			q.Conflicts = int(max(limit-spent, toTheEnd))
		case limit != toTheEnd:
			q.Conflicts = int(min(round, limit-spent))
		}
		before := o.search.Work
		if status, core = o.solve(q, p); status != assume.Unknown || o.err != nil {
			return status, core
		}
		spent += effort(q.Conflicts)
		if outcome == relaxation.Unfinished && (spent >= firstRound || o.counted) {
			if core.constraints, outcome = o.count(p.constraints, o.search.Work-before); outcome == relaxation.Refuted {
				return assume.Refuted, core
			}
		}
		if limit != toTheEnd && spent >= limit {
			break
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
		default:
			core.denial = p.denial
		}
	}
	return status, core
}

// sliceCells is the counting done between two polls: about a millisecond.
const sliceCells = 1 << 22

// count gives counting a turn as long as some work of the search, or longer while it is the one that succeeds.
func (o *Oracle) count(constraints []int, work int64) (core []int, outcome relaxation.Outcome) {
	if o.relaxation == nil {
		optional := make([]model.Constraint, len(o.candidates))
		for i, c := range o.candidates {
			optional[i] = c.constraint
		}
		o.relaxation = relaxation.New(o.program, o.given, optional)
	}
	budget := work * cellsPerWork
	if o.counted {
		budget += sliceCells
	}
	for ; budget > 0 && outcome == relaxation.Unfinished && o.err == nil; budget -= 2 * sliceCells {
		core, outcome = o.relaxation.Refute(constraints, min(budget, 2*sliceCells))
		o.fail(o.poll())
	}
	o.counted = outcome == relaxation.Refuted
	return among(constraints, core), outcome
}

// among returns the items that are in a set, in their own order.
func among[T comparable](items, set []T) []T {
	in := make(map[T]bool, len(set))
	for _, item := range set {
		in[item] = true
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !in[item] })
}

// without returns the items that are not in a set, in their own order.
func without[T comparable](items []T, set ...T) []T {
	out := make(map[T]bool, len(set))
	for _, item := range set {
		out[item] = true
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return out[item] })
}

// Solution returns the last solution found. A variable that its question did not
// mention has some value of its domain.
func (o *Oracle) Solution() *model.Assignment {
	a := &model.Assignment{Values: make([]int, len(o.program.Vars))}
	for i, x := range o.program.Vars {
		a.Values[i] = o.search.Value(o.program.Var(x))
	}
	return a
}

func (o *Oracle) holds(c model.Constraint, a *model.Assignment) bool {
	holds := c.Holds(a)
	o.fail(a.Err)
	return holds
}
