package search

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// strategy is one way to work on a subproblem. It hands what it finds to the ledger.
type strategy interface {
	// turn goes on for about so much work, in the units of Engine.Spend.
	turn(work int64) verdict
	// work returns how much it has done in all.
	work() int64
	// promise multiplies its share of the work, by its own view of how it is doing. Above 1, it makes up for bad luck.
	promise() float64
}

// verdict is how a turn ended.
type verdict uint8

const (
	undecided verdict = iota
	proved            // the subproblem has no solution, or no better one
)

// finder is a strategy that does not cover the whole subproblem.
type finder interface {
	find(work int64)
	work() int64
}

// incomplete makes a strategy of a finder, which can offer solutions but never proves anything.
type incomplete struct{ finder }

func (i incomplete) turn(work int64) verdict {
	i.find(work)
	return undecided
}

func (incomplete) promise() float64 { return 1 }

func (x *explorer) work() int64      { return x.engine.Work() }
func (x *explorer) promise() float64 { return 1 }

// team is the strategies of one thread. They take turns by counted work, not by time, so
// that a seed always gives the same run.
type team struct {
	lead     *explorer
	root     []engine.Atom
	exchange *exchange
	seats    []*seat // of the helpers
	turnWork int64
	gain     float64 // the largest that a recent turn has made
}

// seat is a helper's place in a team.
type seat struct {
	helper
	strategy strategy // made at its first turn
	next     float64  // it has its turn when the lead has done this much work
	luck     float64  // multiplies its share: up after a success, down after a turn without
}

// These were set by trial on some thirty of MiniZinc's benchmarks. A million units of work take 20 to 100 ms.
const (
	turnWork    = 400_000
	overrun     = 8         // a turn may take so many times its length, and this part of the work so far
	headStart   = 2_000_000 // most problems are solved by then, with no helper made
	compileWork = 64        // for each variable and propagator
	notable     = 8         // a gain is a success if it is at least this part of the recent ones
	mostLuck    = 16
	patience    = 0.1 // luck fades over this part of the work done so far, and eight turns

	favouriteShare = 200
	endless        = 1 << 58
)

// newTeam returns a team for the subproblem where some atoms hold. The exchange is that of
// the other threads, if there are any.
func newTeam(lead *explorer, root []engine.Atom, shared *exchange, helpers []helper) *team {
	t := &team{lead: lead, root: root, exchange: shared, turnWork: endless}
	if lead.takesHelp() {
		t.turnWork = turnWork
		if shared == nil {
			t.exchange = &exchange{varCount: lead.varCount}
		}
		setUp := compileWork * (lead.engine.VarCount() + lead.engine.PropagatorCount())
		for i, h := range helpers {
			s := &seat{helper: h, next: float64(lead.work() + int64((i+2)*max(headStart, 4*setUp)/2)), luck: 1}
			if h.name == lead.options.Favourite {
				s.next, s.share, t.turnWork = 0, favouriteShare, 1
			}
			t.seats = append(t.seats, s)
		}
	}
	if t.exchange != nil {
		lead.member = &member{exchange: t.exchange}
	}
	return t
}

// run searches until an error, or a proof. It returns the name of the strategy that gave the proof.
func (t *team) run() (prover string) {
	x := t.lead
	defer t.dismiss(len(x.counters))
	x.enter(t.root)
	for x.err == nil {
		for _, s := range t.seats {
			for x.err == nil && !x.dead && t.isDue(s) {
				if t.play(s) == proved || x.ledger.closed() && x.err == nil {
					return s.name
				}
			}
		}
		gained := x.gained
		if x.turn(t.turnWork) == proved {
			return x.name
		}
		t.noteGain(x.gained - gained)
	}
	return ""
}

// dismiss takes the last counts of the helpers' engines, and lets their memory go.
func (t *team) dismiss(kept int) {
	x := t.lead
	x.ledger.collect(&x.tally, x.clock.elapsed())
	x.counters = slices.Delete(x.counters, kept, len(x.counters))
}

// isDue reports whether it is a helper's turn. One that is of no use now saves up nothing.
func (t *team) isDue(s *seat) bool {
	now := float64(t.lead.work())
	if !s.useful(t.lead.options, t.lead.ledger.ceiling() != engine.None) {
		s.next = max(s.next, now)
		return false
	}
	return s.next <= now
}

// noteGain takes in what a turn has gained on the objective.
func (t *team) noteGain(gain int) {
	if gain > 0 {
		t.gain = max(float64(gain), t.gain/2)
	}
}

// play gives a helper one turn, and works out when it has the next.
func (t *team) play(s *seat) verdict {
	if s.strategy == nil {
		s.strategy = s.start(t, s.name)
	}
	if s.strategy == nil {
		s.next = math.Inf(1)
		return undecided
	}
	before, gained := s.strategy.work(), t.lead.gained
	result := s.strategy.turn(t.turnWork)
	spent := float64(max(s.strategy.work()-before, t.turnWork))
	gain := t.lead.gained - gained
	t.noteGain(gain)
	if float64(gain) > t.gain/notable {
		s.luck = min(max(2*s.luck, 2), mostLuck)
	} else {
		s.luck = max(s.luck*math.Exp(-spent/(patience*float64(before)+8*spent)), s.leastLuck)
	}
	if promise := s.strategy.promise(); promise > 1 {
		s.next += spent / (s.share * max(s.luck, promise))
	} else {
		s.next += spent / (s.share * s.luck * promise)
	}
	return result
}
