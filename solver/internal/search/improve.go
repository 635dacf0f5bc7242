package search

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// improver is the large-neighbourhood search of a free search. It has several ways to pick
// the variables to set free, and uses each by its success (Ropke and Pisinger, 2006).
// What it holds is the root of a search of its own, so the nogoods there are short, and end with it.
type improver struct {
	*explorer
	picker
	team    *team
	probing probing
	best    int // the objective's value in picker.current
	stale   int // the tries since that improved

	ways    []way
	chain   *chain // nil if no way needs it
	wayArms []arm

	tactics    []tactic
	tactic     tactic // of this neighbourhood
	tacticArms []arm
	heaviest   []linear.Addend // the costs that are open in this neighbourhood
	gain       float64         // the largest of the recent ones
}

// way is one way to make a neighbourhood.
type way struct {
	pick    func(*picker)
	inOrder bool    // it holds the order of the other variables, not their values
	share   float64 // of the variables that it sets free
}

// tactic is a way to branch in a neighbourhood, before activity has its say.
type tactic uint8

const (
	byActivity tactic = iota
	byCheapestValue
	byGuides
	byCosts
)

// The budget did better than 100 on ten of MiniZinc's benchmarks; the other is a guess.
const (
	neighbourhoodBudget = 40 // failures
	plateau             = 20 // after so many tries in vain, every other one looks for an equal solution
)

func startImprover(t *team, name string) strategy {
	program := t.propagatedClone()
	if program == nil {
		return nil
	}
	m := &improver{team: t, best: engine.None, tactics: []tactic{byActivity, byCheapestValue}}
	branchings := slices.Concat([]Branching{{Kind: Advised, Advise: m.advise}}, t.lead.portable())
	m.explorer = t.newHelper(program, name, branchings, conflictDriven, &m.probing)
	m.partial = true
	m.picker = newPicker(m.worker, m.decisionVars())
	if len(m.vars) < 2 {
		return nil
	}
	if slices.ContainsFunc(branchings, func(b Branching) bool { return b.Guide }) {
		m.tactics = append(m.tactics, byGuides)
	}
	if len(m.costs) > 1 {
		m.tactics = append(m.tactics, byCosts)
	}
	for _, pick := range m.suitableWays() {
		m.ways = append(m.ways, way{pick: pick, share: float64(firstShare)})
	}
	m.chain = newChain(m.engine, m.vars)
	if m.chain != nil {
		m.ways = append(m.ways, way{(*picker).scattered, true, float64(firstShare)}, way{(*picker).alike, true, float64(firstShare)})
	}
	m.wayArms, m.tacticArms = newArms(len(m.ways)), newArms(len(m.tactics))
	return incomplete{m}
}

func (m *improver) advise() (engine.Atom, bool) {
	switch m.tactic {
	case byCheapestValue:
		return m.cheapestValue(m.freed)
	case byCosts:
		return m.avoidCost(m.heaviest)
	default:
		return engine.False(), false
	}
}

// decisionVars returns the open variables of the guides, or else those of the free search.
func (m *improver) decisionVars() []engine.Var {
	seen := make([]bool, m.engine.VarCount())
	seen[m.options.Objective.Index()] = true
	var vars []engine.Var
	for _, b := range m.branchings {
		if b.Kind == Activity && len(vars) > 1 {
			break
		}
		for _, x := range slices.Concat(b.Vars.Vars, b.Vars.Afterwards) {
			if !seen[x.Index()] && !m.engine.Fixed(x) {
				vars, seen[x.Index()] = append(vars, x), true
			}
		}
		if b.Kind == Activity {
			break
		}
	}
	return vars
}

func (m *improver) find(work int64) {
	for until := m.work() + work; m.err == nil && m.work() < until && !m.ledger.closed(); {
		if best := m.ledger.ceiling() + 1; best < m.best {
			m.best, m.current, m.stale = best, m.ledger.incumbent(), 0
		}
		m.stale++
		way, tactic := draw(m.wayArms, m.random), draw(m.tacticArms, m.random)
		if m.stale > plateau && m.stale%2 == 0 {
			m.moveSideways(way)
		} else {
			m.improve(way, tactic)
		}
	}
}

// improve searches one neighbourhood for better solutions. The next is larger if this one
// was searched to its end, and else smaller, by less and less as the size settles.
func (m *improver) improve(way, tactic int) {
	start := m.work()
	m.enterNeighbourhood(m.holdBy(&m.ways[way]), m.tactics[tactic])
	searchedOut := m.searchUntil(exhausted, neighbourhoodBudget+m.stale/2)
	m.leaveNeighbourhood()
	gain := float64(m.best - m.ledger.ceiling() - 1)
	m.gain = max(gain, m.gain*memory, 1)
	success := math.Sqrt(gain / m.gain)
	m.wayArms[way].note(success, m.work()-start)
	m.tacticArms[tactic].note(success, m.work()-start)
	factor := 1.05 + 0.5/math.Sqrt(float64(m.wayArms[way].tries))
	if !searchedOut {
		factor = 1 / factor
	}
	m.ways[way].share = min(max(m.ways[way].share*factor, 1/float64(len(m.vars))), 1)
}

// moveSideways looks for a different solution that is as good, which has other neighbours.
func (m *improver) moveSideways(way int) {
	held := m.holdBy(&m.ways[way])
	x := m.freed[m.random.IntN(len(m.freed))]
	m.slack = 1
	m.enterNeighbourhood(append(held, engine.Ne(x, m.valueOf(x))), byActivity)
	if m.searchUntil(solved, neighbourhoodBudget) {
		m.current = m.state()
	}
	m.leaveNeighbourhood()
}

// holdBy returns the atoms that hold what is outside a new neighbourhood.
func (m *improver) holdBy(w *way) []engine.Atom {
	held := m.hold(w.pick, w.share)
	if !w.inOrder {
		return held
	}
	m.engine.Schedule(m.chain.id)
	return m.chain.holdInOrder(held)
}

func (m *improver) leaveNeighbourhood() {
	m.leave(0)
	m.slack = 0
	if m.chain != nil {
		m.chain.order = m.chain.order[:0]
	}
}

func (m *improver) enterNeighbourhood(held []engine.Atom, t tactic) {
	m.probing = probing{schedule: newSchedule(Restarts{}, true, false), streak: longStreak}
	m.tactic, m.guided = t, t == byGuides
	m.enter(append(held, m.team.root...))
	m.order.Prefer(m.current)
	m.random.Shuffle(len(m.freed), func(i, j int) { m.freed[i], m.freed[j] = m.freed[j], m.freed[i] })
	if t == byCosts {
		m.heaviest = heaviestOpen(m.engine, m.costs, m.random)
	}
}

// searchUntil reports whether a move had the wanted outcome before some number of failures.
// It also gives up on a neighbourhood that would hold up the other strategies.
func (m *improver) searchUntil(wanted outcome, failures int) bool {
	lastFailure, lastWork := m.failures+failures, m.work()+overrun*turnWork+m.team.lead.work()/overrun
	for m.err == nil && m.failures < lastFailure && m.work() < lastWork {
		if result := m.advance(); result == wanted || result == exhausted {
			return result == wanted
		}
	}
	return false
}
