package solver

import (
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/global"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// AllDifferentWith is [AllDifferent] at a chosen level of consistency.
func AllDifferentWith[T Term](terms []T, level Consistency) Constraint {
	var o operands
	switch level {
	case ForwardChecking:
		return AllDifferent(terms)
	case BoundsConsistency:
		return o.newConstraint(global.AllDifferentBounds(termList(&o, terms)))
	case DomainConsistency:
		return o.newConstraint(global.AllDifferentDomain(termList(&o, terms)))
	default:
		return o.checked(nil, fmt.Errorf("there is no level of consistency %d", level))
	}
}

// NValues returns the number of distinct values that the terms take.
func NValues[T Term](terms []T) Expr {
	var o operands
	return o.newTerm(global.NValues(termList(&o, terms)))
}

// Inverse says that xs[i] = j exactly when ys[j] = i, so that each list is a permutation of
// the numbers from 1. It passes each removed value on to the other list. For domain
// consistency, also post [AllDifferentWith] on one of the lists.
func Inverse[X, Y Term](xs []X, ys []Y) Constraint {
	var o operands
	return o.checked(global.Inverse(termList(&o, xs), termList(&o, ys)))
}

// GlobalCardinality says that, for each k, counts[k] of the terms equal values[k].
// The terms may take other values too.
func GlobalCardinality[T, C Term](terms []T, values []int, counts []C) Constraint {
	var o operands
	return o.checked(global.GlobalCardinality(termList(&o, terms), values, termList(&o, counts)))
}

// LexLess says that xs comes before ys in a dictionary, where a list comes before any longer one that starts with it.
func LexLess[X, Y Term](xs []X, ys []Y) Constraint {
	var o operands
	return o.newConstraint(global.LexLess(termList(&o, xs), termList(&o, ys)))
}

// LexLessEq is [LexLess] that also allows equal lists.
func LexLessEq[X, Y Term](xs []X, ys []Y) Constraint {
	var o operands
	return o.newConstraint(global.LexLessEq(termList(&o, xs), termList(&o, ys)))
}

// Increasing says that no term is greater than the next or, if strict, that each is less.
func Increasing[T Term](terms []T, strict bool) Constraint {
	if strict {
		return ordered(terms, model.Less)
	}
	return ordered(terms, model.LessEq)
}

// Decreasing is [Increasing] from the last term to the first.
func Decreasing[T Term](terms []T, strict bool) Constraint {
	if strict {
		return ordered(terms, model.Greater)
	}
	return ordered(terms, model.GreaterEq)
}

func ordered[T Term](terms []T, op model.Comparator) Constraint {
	var o operands
	return o.newConstraint(global.Ordered(termList(&o, terms), op))
}

// ValuePrecedence says that the terms take the values in order: each is first taken after the
// one before it has been. That breaks the symmetry of values that are interchangeable.
func ValuePrecedence[T Term](values []int, terms []T) Constraint {
	var o operands
	return o.checked(global.ValuePrecedence(values, termList(&o, terms)))
}

// Regular says that the terms spell a word that leads an automaton from its start to a final
// state. The symbol s leads from state q to transitions[q-1][s-1]: states and symbols count
// from 1, and state 0 fails. It is domain consistent.
func Regular[T Term](terms []T, transitions [][]int, start int, finals []int) Constraint {
	var o operands
	return o.checked(global.Regular(termList(&o, terms), transitions, start, finals))
}

// Cumulative says that at any time the heights of the running tasks add up to at most
// capacity. Task i runs from starts[i] up to, but without, starts[i] + durations[i], so one
// of duration 0 uses nothing. Durations, heights and the capacity are at least 0.
// It propagates by time-tabling and overload checks.
func Cumulative[S, D, H Term](starts []S, durations []D, heights []H, capacity Term) Constraint {
	var o operands
	return o.checked(global.Cumulative(termList(&o, starts), termList(&o, durations), termList(&o, heights), o.term(capacity)))
}

// Disjunctive says that no two tasks overlap. Durations are at least 0, and a task of
// duration 0 may stand anywhere. It propagates by edge finding, detectable precedences,
// and the rules not-first and not-last.
func Disjunctive[S, D Term](starts []S, durations []D) Constraint {
	var o operands
	return o.checked(global.Disjunctive(termList(&o, starts), termList(&o, durations)))
}

// StrictDisjunctive is Disjunctive, except that a task of duration 0 may not stand inside another.
func StrictDisjunctive[S, D Term](starts []S, durations []D) Constraint {
	var o operands
	return o.checked(global.StrictDisjunctive(termList(&o, starts), termList(&o, durations)))
}

// Circuit says that going from each node i to successors[i-1] visits all the nodes in one
// cycle. Nodes count from 1, and a single node is its own successor.
func Circuit[T Term](successors []T) Constraint {
	var o operands
	return o.newConstraint(global.Circuit(termList(&o, successors), 1))
}

// Subcircuit is Circuit on the nodes that are not their own successor, which may be none.
func Subcircuit[T Term](successors []T) Constraint {
	var o operands
	return o.newConstraint(global.Subcircuit(termList(&o, successors), 1))
}

// BinPacking says that item i goes in the bin bins[i], counted from 1, and that each load
// is the total size of the items in that bin. Sizes are at least 0.
func BinPacking[B, L Term](bins []B, sizes []int, loads []L) Constraint {
	var o operands
	return o.checked(global.BinPacking(termList(&o, bins), sizes, termList(&o, loads), 1))
}

// DiffN says that no two rectangles overlap: one lies wholly left of, right of, below or
// above the other. Rectangle i has its lower left corner at xs[i], ys[i].
func DiffN[X, Y, W, H Term](xs []X, ys []Y, widths []W, heights []H) Constraint {
	var o operands
	return o.checked(global.DiffN(termList(&o, xs), termList(&o, ys), termList(&o, widths), termList(&o, heights)))
}
