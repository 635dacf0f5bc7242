package solver

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// Branching is a way to open choice points. A search has a list of them: the first that has
// nothing to choose hands the subtree to the next. A branching belongs to no problem until it runs.
type Branching struct {
	kind      search.BranchingKind
	vars      VarSelector
	value     ValueSelector
	iterator  ValueIterator
	threshold int
	reversed  bool
	shuffled  bool
	guides    []Branching
	choose    func() (Branch, error)
	favourite string // see search.Options
}

// Assign gives the chosen variable each of its values in turn, in increasing order.
// If the selector ranges over the whole problem, it goes on to the set variables.
func Assign(vars VarSelector) Branching { return Branching{kind: search.Assign, vars: vars} }

// AssignInOrder is Assign with the caller's order of values.
func AssignInOrder(vars VarSelector, values ValueIterator) Branching {
	return Branching{kind: search.Assign, vars: vars, iterator: values}
}

// AssignOrForbid tries x = v, then x ≠ v. If x lacks the selected value, v is the nearest that it has.
func AssignOrForbid(vars VarSelector, value ValueSelector) Branching {
	return Branching{kind: search.AssignOrForbid, vars: vars, value: value}
}

// Split tries x ≤ v, then x > v. It has nothing to choose if the selected variable has at most threshold values.
func Split(vars VarSelector, value ValueSelector, threshold int) Branching {
	return Branching{kind: search.Split, vars: vars, value: value, threshold: threshold}
}

// Reversed returns an Assign, AssignOrForbid or Split that takes its branches in the opposite order.
func (b Branching) Reversed() Branching {
	b.reversed = !b.reversed
	return b
}

// Shuffled returns an AssignOrForbid or Split that takes either branch first, at random.
func (b Branching) Shuffled() Branching {
	b.shuffled = true
	return b
}

// Disjunctions settles, in posting order, each two-sided Or or Implies that has neither side decided.
func Disjunctions() Branching { return Branching{kind: search.Disjunction} }

// DefaultBranchings settles the disjunctions, splits while the smallest domain has five values or more, then assigns.
func DefaultBranchings() []Branching {
	smallest := SelectVar(SmallestDomain)
	return []Branching{Disjunctions(), Split(smallest, SelectValue(MiddleValue), 4), Assign(smallest)}
}

// FreeSearch branches on what recent conflicts involved, leans toward the best solution,
// restarts, and turns learning on. It fixes the selector's variables, and follows the selector
// until there are conflicts. For about a quarter of its failures it follows the guides first.
// On a problem that takes a while, other strategies take turns with it; Stats names those that succeed.
func FreeSearch(vars VarSelector, guides ...Branching) Branching {
	return Branching{kind: search.Activity, vars: vars, guides: slices.Clone(guides)}
}

// Custom is the caller's own branching. choose returns the first branch of a new choice
// point, or nil if there is nothing to choose.
func Custom(choose func() (Branch, error)) Branching {
	return Branching{kind: search.Custom, choose: choose}
}

// Branch is one branch of a Custom choice point. A method that returns an error which
// wraps [ErrContradiction] fails its branch; any other error ends the search.
type Branch interface {
	// Down narrows domains to take the branch. The search then propagates.
	Down() error
	// Up is called after the return from it, and may rule it out. The search then propagates.
	Up() error
	// Next returns the following branch, or nil.
	Next() (Branch, error)
	// TwoWay reports whether the next branch is the last. That one is then taken straight after the
	// return, without Up or propagation, and costs no backtrack.
	TwoWay() bool
}

// ValueIterator is an order of values for AssignInOrder.
type ValueIterator interface {
	// First returns the value to try first.
	First(x *IntVar) (int, error)
	// Next returns the value to try after v, which has been removed, if there is one.
	Next(x *IntVar, v int) (next int, more bool, err error)
}

// VarRule is an order on open variables. Ties go to the first in the list.
type VarRule uint8

// The rules. A degree is the number of constraints posted on a variable.
const (
	InputOrder VarRule = iota
	SmallestDomain
	LargestDomain
	SmallestMin
	LargestMax
	LargestRegret // the widest gap between the two smallest values
	LargestDegree
	MostConstrained // the smallest domain, then the largest degree
	DomainOverDegree
	DomainOverWeight // the degree grows with each failure of one of its constraints
	RandomVar
)

// VarSelector picks the variable to branch on.
type VarSelector struct {
	rule         VarRule
	terms        []Term // nil for all the problem's variables
	lastConflict bool
	pick         func() (*IntVar, error)
}

// SelectVar applies a rule to all the variables of the problem.
func SelectVar(rule VarRule) VarSelector { return VarSelector{rule: rule} }

// SelectVarAmong applies a rule to some variables, or other terms.
func SelectVarAmong[T Term](rule VarRule, terms []T) VarSelector {
	return VarSelector{rule: rule, terms: asTerms(terms)}
}

func asTerms[T Term](list []T) []Term {
	terms := make([]Term, len(list))
	for i, t := range list {
		terms[i] = t
	}
	return terms
}

// SelectVarBy is the caller's own rule. pick returns an open variable, or nil.
func SelectVarBy(pick func() (*IntVar, error)) VarSelector { return VarSelector{pick: pick} }

// WithLastConflict returns a selector that keeps to the variable whose branch failed last, until it is fixed.
func (s VarSelector) WithLastConflict() VarSelector {
	s.lastConflict = true
	return s
}

// ValueRule names a value of a domain.
type ValueRule uint8

// The rules.
const (
	SmallestValue ValueRule = iota
	LargestValue
	MiddleValue // half way between the bounds, rounded down; for AssignOrForbid, the value nearest to that
	MedianValue
	RandomValue
	FirstRangeEnd // the end of the domain's first range, or the middle if there is only one
)

// ValueSelector picks a value of the chosen variable.
type ValueSelector struct {
	rule ValueRule
	pick func(*IntVar) (int, error)
}

// SelectValue applies a rule.
func SelectValue(rule ValueRule) ValueSelector { return ValueSelector{rule: rule} }

// SelectValueBy is the caller's own rule.
func SelectValueBy(pick func(*IntVar) (int, error)) ValueSelector { return ValueSelector{pick: pick} }

// bind ties branchings to this problem's variables.
func (p *Problem) bind(branchings []Branching, guide bool) ([]search.Branching, error) {
	var bound []search.Branching
	for _, b := range branchings {
		guides, err := p.bind(b.guides, true)
		if err != nil {
			return nil, err
		}
		one := search.Branching{Kind: b.kind, Threshold: b.threshold, Reversed: b.reversed, Shuffled: b.shuffled, Guide: guide}
		one.Value.Rule = search.ValueRule(b.value.rule)
		if b.value.pick != nil {
			one.Value.Choose = func(x engine.Var) (int, error) { return b.value.pick(p.handleAt(x)) }
		}
		if b.iterator != nil {
			one.Iterator = boundIterator{p, b.iterator}
		}
		if b.kind == search.Custom {
			one.Choose = func() (search.Branch, error) { return bindBranch(b.choose()) }
		} else if b.kind != search.Disjunction {
			one.Vars, err = p.bindSelector(b.vars)
			if err != nil {
				return nil, err
			}
		}
		bound = append(append(bound, guides...), one)
	}
	return bound, nil
}

func (p *Problem) bindSelector(s VarSelector) (search.Selector, error) {
	bound := search.Selector{Rule: search.VarRule(s.rule), LastConflict: s.lastConflict}
	if s.pick != nil {
		bound.Select = func() (engine.Var, bool, error) { return p.picked(s.pick()) }
		return bound, nil
	}
	terms := s.terms
	if terms == nil {
		terms = asTerms(p.intVars)
		for _, set := range p.setVars {
			for _, member := range set.members {
				bound.Afterwards = append(bound.Afterwards, member.id())
			}
		}
	}
	for _, t := range terms {
		x, err := p.standIn(t)
		if err != nil {
			return bound, err
		}
		bound.Vars = append(bound.Vars, p.program.Var(x))
		if s.rule >= LargestDegree && s.rule <= DomainOverWeight {
			bound.Degrees = append(bound.Degrees, p.degree(x))
		}
	}
	return bound, nil
}

func (p *Problem) picked(x *IntVar, err error) (engine.Var, bool, error) {
	switch {
	case x == nil || err != nil:
		return engine.Zero, false, err
	case x.problem != p:
		return engine.Zero, false, errors.New("the heuristic chose a variable of another problem")
	default:
		return x.id(), true, x.Err()
	}
}

// handleAt returns the variable that a branching is about.
func (p *Problem) handleAt(id engine.Var) *IntVar {
	if x, declared := p.program.Origin(id).(*model.Var); declared {
		return p.handles[x.Index]
	}
	return p.handles[slices.IndexFunc(p.handles, func(x *IntVar) bool { return x.id() == id })]
}

type boundIterator struct {
	problem *Problem
	values  ValueIterator
}

func (b boundIterator) First(x engine.Var) (int, error) { return b.values.First(b.problem.handleAt(x)) }

func (b boundIterator) Next(x engine.Var, v int) (int, bool, error) {
	return b.values.Next(b.problem.handleAt(x), v)
}

type boundBranch struct{ Branch }

func bindBranch(b Branch, err error) (search.Branch, error) {
	if b == nil || err != nil {
		return nil, err
	}
	return boundBranch{b}, nil
}

func (b boundBranch) Next() (search.Branch, error) { return bindBranch(b.Branch.Next()) }
