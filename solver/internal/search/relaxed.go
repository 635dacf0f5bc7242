package search

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// relaxedSearch is a conflict-driven search that also solves the linear relaxation at each
// node, and branches on its fractional values. Between trees it adds cuts at the root.
type relaxedSearch struct {
	*explorer
	relaxation *linear.Relaxation
	weakBound  int   // that of the other propagators, at the root
	cutWork    int64 // what has gone into cuts
	cutAt      int   // its failures at the last round of those
	shared     int   // how much of the root's trail the other strategies have been told
}

const fewFailures = 10

func startRelaxedSearch(t *team, name string) strategy {
	program := t.propagatedClone()
	if program == nil {
		return nil
	}
	e, objective := program.Engine, t.lead.options.Objective
	r := &relaxedSearch{weakBound: e.Min(objective), relaxation: linear.Post(e, objective, t.lead.random), shared: e.TrailLength()}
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
func (r *relaxedSearch) turn(work int64) verdict {
	for until := r.work() + work; r.err == nil && r.work() < until; {
		if r.atRoot() {
			r.shareRoot()
		}
		switch {
		case r.atRoot() && r.relaxation.Unfinished():
			r.tighten()
		case r.atRoot() && r.owesCuts():
			start := r.work()
			r.tighten()
			r.cutWork, r.cutAt = r.cutWork+r.work()-start, r.failures
		case !r.dead && r.failures > r.cutAt+fewFailures && r.owesCuts():
			r.restart()
		case r.advanceBy(1) == proved:
			return proved
		}
	}
	return undecided
}

func (r *relaxedSearch) atRoot() bool { return !r.dead && len(r.choices) == 0 }

// shareRoot passes on the bounds that the relaxation has moved for good.
func (r *relaxedSearch) shareRoot() {
	for e := r.engine; r.shared < e.TrailLength(); r.shared++ {
		if r.relaxation.Caused(r.shared) {
			r.member.share([]engine.Atom{e.AtomAt(r.shared)})
		}
	}
}

// owesCuts divides the work between cuts and trees. Cuts get more while they raise the bound.
func (r *relaxedSearch) owesCuts() bool {
	const allowance, favour = 2 * turnWork, 4
	due := r.work() - r.cutWork
	if r.relaxation.Rising() {
		due *= favour
	}
	return r.relaxation.Loose() && r.cutWork <= allowance+due
}

func (r *relaxedSearch) tighten() {
	r.relaxation.Tighten()
	r.beginTree(r.survives(r.engine.TakeAbort()) && r.demandBetter() && r.propagate())
}

// promise is high if the relaxation closes most of the gap, or refutes most of the nodes that fail.
// Its thresholds were read off traces of MiniZinc's benchmarks.
func (r *relaxedSearch) promise() float64 {
	refuted := float64(r.relaxation.Refutations) / float64(r.failures+fewFailures)
	leads := r.rootBound >= r.ledger.floor() && r.rootBound > r.weakBound
	closed, near := 0.0, false
	if r.ledger.ceiling() != engine.None {
		best := float64(r.ledger.ceiling() + 1)
		closed = float64(r.rootBound-r.weakBound) / max(best-float64(r.weakBound), 1)
		near = best-r.relaxation.Bound() < 0.2*math.Abs(best)
	}
	switch {
	case refuted < 0.05 && r.failures > 20*fewFailures:
		return 0.25
	case closed > 0.95:
		return 20
	case closed > 0.8, refuted > 0.6:
		return 8
	case refuted > 0.3, (leads || near) && r.failures < 5*fewFailures:
		return 4
	case leads || r.work() < 5*turnWork:
		return 1
	default:
		return 0.25
	}
}
