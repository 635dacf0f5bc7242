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
