package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// relaxedSearch is a conflict-driven search that also solves the linear relaxation at each
// node, and branches on its fractional values.
type relaxedSearch struct {
	*explorer
	relaxation *linear.Relaxation
	weakBound  int // that of the other propagators, at the root
}

func startRelaxedSearch(t *team, name string) strategy {
	program := t.propagatedClone()
	if program == nil {
		return nil
	}
	e, objective := program.Engine, t.lead.options.Objective
	r := &relaxedSearch{weakBound: e.Min(objective), relaxation: linear.Post(e, objective, t.lead.random)}
	if r.relaxation == nil {
		return nil
	}
	advised := Branching{Kind: Advised, Advise: func() (engine.Atom, bool) { return r.relaxation.Advise(r.order.Score) }}
	branchings := slices.Concat([]Branching{advised}, t.lead.portable())
	restarts := &probing{schedule: newSchedule(t.lead.chooseRestarts(style{}), true, false)}
	r.explorer = t.newHelper(program, name, branchings, conflictDriven, restarts)
	r.member = &member{exchange: t.exchange}
	r.enter(t.root)
	return r
}

// turn may end anywhere, since a node can take long.
func (r *relaxedSearch) turn(work int64) verdict { return r.advanceBy(work) }

// promise is high if the relaxation closes most of the gap, or refutes most of the nodes that fail.
// Its thresholds were read off traces of MiniZinc's benchmarks.
func (r *relaxedSearch) promise() float64 {
	const boost, penalty, fewFailures = 20, 0.25, 10
	refuted := float64(r.relaxation.Refutations) / float64(r.failures+fewFailures)
	best := r.ledger.ceiling()
	closed := float64(r.rootBound-r.weakBound) / float64(max(best-r.weakBound, 1))
	switch {
	case best != engine.None && closed > 0.8:
		return boost
	case refuted > 0.5:
		return 5
	case closed > 0.3 || r.failures == 0:
		return 1
	default:
		return penalty
	}
}
