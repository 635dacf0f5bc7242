package global

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/circuit"
)

// Circuit says that following the successors from any node visits them all and comes back.
// The nodes are numbered from first, which in the language is 1.
func Circuit(successors []model.Term, first int) model.Constraint {
	return tour("circuit", successors, first, true)
}

// Subcircuit is Circuit on the nodes that are not their own successor, which may be none.
func Subcircuit(successors []model.Term, first int) model.Constraint {
	return tour("subcircuit", successors, first, false)
}

func tour(name string, successors []model.Term, first int, whole bool) model.Constraint {
	return &model.Global{
		Written:   model.Call(name, countedFromOne(successors, first)),
		Terms:     successors,
		Test:      func(next []int) bool { return isTour(next, first, whole) },
		Violation: func(next []int) int { return tourFaults(next, first, whole) },
		Arguments: func() []model.Argument { return tourArguments(successors, first, whole) },
		Gloss:     "no tour along the arcs that are left would take in all the nodes that it must",
		Post: func(b model.Builder, next []engine.Var) {
			b.AllDifferent(next)
			for _, p := range circuit.New(next, first, whole) {
				b.Post(p)
			}
		},
	}
}

// countedFromOne writes indexes that start at first as the language needs them.
func countedFromOne(indexes []model.Term, first int) model.Terms {
	if first == 1 {
		return indexes
	}
	shifted := make(model.Terms, len(indexes))
	for i, t := range indexes {
		shifted[i] = &model.Operation{Op: model.Add, Left: t, Right: model.Const(1 - first)}
	}
	return shifted
}

func isTour(next []int, first int, whole bool) bool {
	start, visited := 0, 0
	for node, v := range next {
		if v < first || v >= first+len(next) {
			return false
		}
		if whole || v != first+node {
			start = node
			visited++
		}
	}
	node := start
	for steps := 1; steps <= visited; steps++ {
		node = next[node] - first
		if node == start {
			return steps == visited
		}
	}
	return visited == 0
}
