// Package explain finds conflicts, repairs and hints. It serves package solver.
//
// All three come from one question, put many times to an [Oracle]: can these constraints
// hold together? Constraints are named by their index among those that it was made with.
package explain

import (
	"math/rand/v2"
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
	random  *rand.Rand // with a fixed seed, so that a question always gets the same answer

	given            []model.Constraint // they hold in every question
	givenVars        []*model.Var
	givenOnlyCompare bool
	candidates       []candidate
	occursIn         [][]int // by model.Var.Index: its candidates
	givenOn          [][]int // by model.Var.Index: its given constraints

	relaxation *relaxation.Relaxation // made when a question first turns out hard
	counts     bool                   // the relaxation settled the last question that it was tried on

	listed []int64 // by model.Var.Index: the last listing of variables that had it
	stamp  int64

	// Best is the size of the smallest answer so far, and Bound that of what is known to be needed; -1 for none.
	Best, Bound int
}

type candidate struct {
	constraint   model.Constraint
	selector     engine.Atom
	vars         []*model.Var
	onlyCompares bool
}

// NewOracle adds the candidates to a fresh program, whose own posts are given. It calls poll
// every few microseconds of work.
func NewOracle(program *compile.Program, candidates []model.Constraint, poll func() error) *Oracle {
	n := len(program.Vars)
	o := &Oracle{program: program, poll: poll, random: rand.New(rand.NewPCG(1, 1)), Best: -1, Bound: -1}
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
	o.givenOnlyCompare = every(o.given, onlyCompares)
	program.Engine.Poll = poll
	o.fail(poll())
	for i, c := range candidates {
		if o.err != nil {
			break
		}
		o.candidates = append(o.candidates, candidate{c, o.selectable(c), model.VarsOf(c), onlyCompares(c)})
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
		const maxMatched = 64 // beyond one word of values, a matching at each node is too dear
		if len(c.Terms) <= maxMatched && o.isTight(c.Terms) {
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

// without returns the items that are not in a set, in their own order.
func without[T comparable](items []T, set ...T) []T {
	const fewEnoughToScan = 8
	if len(set) <= fewEnoughToScan {
		return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return slices.Contains(set, item) })
	}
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
