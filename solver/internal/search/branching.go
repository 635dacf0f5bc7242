package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Branching describes one way to open choice points. It has no state, so threads share it.
type Branching struct {
	Kind  BranchingKind
	Vars  Selector
	Value ValueChooser
	// Threshold is the largest domain that Split leaves alone.
	Threshold int
	// Reversed swaps the two branches, or makes Assign go from the largest value down.
	Reversed bool
	// Shuffled swaps the two branches at random.
	Shuffled bool
	// Guide marks a branching that a free search follows in some of its trees only.
	Guide bool

	Suggestions []engine.Atom              // for Suggested
	Advise      func() (engine.Atom, bool) // for Advised: an open atom, if it has one

	Iterator Iterator               // the user's order of values for Assign, or nil
	Choose   func() (Branch, error) // for Custom: the first branch of a choice point, or nil
}

// BranchingKind is the shape of a choice point.
type BranchingKind uint8

// The kinds of branching.
const (
	Assign         BranchingKind = iota // x = v, for each v in turn
	AssignOrForbid                      // x = v, else x ≠ v
	Split                               // x ≤ v, else x > v
	Disjunction                         // one side of a posted "or", else the other
	Activity                            // the atom most involved in recent conflicts
	Custom
	Suggested // a value of a warm start, else any other
	Advised   // what Advise says
)

// Iterator is the user's order of values.
type Iterator interface {
	First(x engine.Var) (int, error)
	Next(x engine.Var, v int) (next int, more bool, err error)
}

// Branch is one branch of the user's choice point.
type Branch interface {
	// Down takes the branch.
	Down() error
	// Up is called after the return from it.
	Up() error
	// Next returns the following branch, or nil.
	Next() (Branch, error)
	// TwoWay reports whether the next branch is the last, taken without Up or a world of its own.
	TwoWay() bool
}

func (b *Branching) callsUser() bool {
	return b.Kind == Custom || b.Iterator != nil || b.Vars.Select != nil || b.Value.Choose != nil
}

func callsUser(branchings []Branching) bool {
	return slices.ContainsFunc(branchings, func(b Branching) bool { return b.callsUser() })
}

func isFree(branchings []Branching) bool {
	return slices.ContainsFunc(branchings, func(b Branching) bool { return b.Kind == Activity })
}

// place is how far down the list of branchings a node is.
type place struct {
	branching int
	cursor    int // the variables, or disjunctions, before it are settled
}

// choose asks the branchings in turn for a choice point. One that has nothing
// to choose is not asked again in this subtree.
func (w *walk) choose(c *choice) bool {
	for ; w.branching < len(w.branchings) && w.err == nil; w.place = (place{branching: w.branching + 1}) {
		b := &w.branchings[w.branching]
		if (!b.Guide || w.guided) && w.chooseWith(b, c) {
			c.place, c.kind = w.place, b.Kind
			return w.err == nil
		}
	}
	return false
}

func (w *walk) chooseWith(b *Branching, c *choice) (found bool) {
	switch b.Kind {
	case Disjunction:
		c.atom, found = w.openDisjunction()
		return found
	case Activity:
		c.atom, found = w.activeAtom(b)
		return found
	case Suggested:
		c.atom, found = w.nextSuggestion(b)
		return found
	case Advised:
		c.atom, found = b.Advise()
		return found
	case Custom:
		var err error
		c.branch, err = b.Choose()
		return w.survives(err) && c.branch != nil
	}
	c.x, found = w.selectVar(&b.Vars, b.Kind != Split)
	if !found {
		return false
	}
	e, x := w.engine, c.x
	switch b.Kind {
	case Assign:
		c.atom = engine.Eq(x, w.firstValue(b, x))
		return true
	case AssignOrForbid:
		c.atom = engine.Eq(x, w.valueToTry(&b.Value, x))
	default:
		if w.size(x) <= b.Threshold {
			return false
		}
		c.atom = engine.Le(x, min(max(w.chooseValue(&b.Value, x), e.Min(x)), e.Max(x)-1))
	}
	if b.Reversed != (b.Shuffled && w.random.IntN(2) == 0) {
		c.atom = c.atom.Not()
	}
	return true
}

// activeAtom is the choice of a free search. Before there are conflicts to follow, it
// gives the selector's variable its phase.
func (w *walk) activeAtom(b *Branching) (engine.Atom, bool) {
	atom, found := w.order.MostActive()
	if found {
		return atom, true
	}
	x, found := w.selectVar(&b.Vars, true)
	if !found {
		return engine.False(), false
	}
	return engine.Eq(x, w.order.Phase(x)), true
}

// openDisjunction returns the left side of the first disjunction that has neither side decided.
func (w *walk) openDisjunction() (engine.Atom, bool) {
	e, all := w.engine, w.program.Disjunctions
	for ; w.cursor < len(all); w.cursor++ {
		d := &all[w.cursor]
		if !e.IsTrue(d.Left) && !e.IsFalse(d.Left) && model.Judge(d.Right, w.program) == model.Open && w.program.Active(d.Post) {
			return d.Left, true
		}
	}
	return engine.False(), false
}

func (w *walk) firstValue(b *Branching, x engine.Var) int {
	switch {
	case b.Iterator != nil:
		v, err := b.Iterator.First(x)
		w.survives(err)
		return v
	case b.Reversed:
		return w.engine.Max(x)
	default:
		return w.engine.Min(x)
	}
}

// nextValue returns the value of x to try after v, which has been removed.
func (w *walk) nextValue(b *Branching, x engine.Var, v int) (next int, more bool) {
	if b.Iterator == nil {
		return w.firstValue(b, x), true
	}
	next, more, err := b.Iterator.Next(x, v)
	return next, w.survives(err) && more
}
