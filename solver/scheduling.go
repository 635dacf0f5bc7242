package solver

import "github.com/chocorepl/chocorepl/solver/internal/global"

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
