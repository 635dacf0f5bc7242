package search

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// probing is the restart policy of a free search. While solutions come easily, each new
// tree first asks for a bigger gain than the last, so a wide objective is crossed in
// doubling steps. The demand is only a decision: if it is refuted, that raises the proved bound.
type probing struct {
	schedule
	streak  int // the solutions in a row that came easily
	step    int // how much more than 1 the next must gain
	ceiling int // the objective's maximum at this tree's root
	began   int // the worker's failures when this tree began
}

// These are guesses. A handful of easy solutions is usual on any problem, and no sign of creeping.
const (
	easyFailures = 20
	longStreak   = 5
)

func (p *probing) refuted(x *explorer) bool { return len(x.choices) == 0 && x.engine.IsFalse(x.probe) }

func (p *probing) due(x *explorer) bool { return p.schedule.due(x) || !x.dead && p.refuted(x) }

func (p *probing) treeEnded(x *explorer) {
	switch {
	case x.last == solved && x.failures-p.began <= easyFailures:
		p.streak++
		if gain := p.ceiling - x.engine.Min(x.options.Objective); p.streak >= longStreak {
			p.step = min(max(2*p.step, gain)+1, engine.Limit)
		}
	case x.last == solved: // the step is about right
	case p.refuted(x):
		p.step /= 2
	default:
		p.streak, p.step = 0, p.step/8
	}
	p.schedule.treeEnded(x)
}

func (p *probing) shapeTree(x *explorer) bool {
	e, objective := x.engine, x.options.Objective
	p.began, p.ceiling, x.probe = x.failures, e.Max(objective), engine.True()
	p.step = min(p.step, (e.Max(objective)-e.Min(objective))/2)
	if p.step > 0 {
		x.probe = e.Canonical(engine.Le(objective, e.Max(objective)-p.step))
	}
	return false
}

func (p *probing) copy() restartPolicy {
	c := *p
	return &c
}
