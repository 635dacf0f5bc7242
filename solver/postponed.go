package solver

import "github.com/chocorepl/chocorepl/solver/internal/compile"

// A search that is written with Push and Pop meets contradictions by the million, and asks
// about none. Proving each would take several times as long as the search. So only the first
// few after a snapshot are proved at once; each of the others keeps what its proof would need.

// promptProofs is a round figure: more than one form typed at a prompt usually meets.
const promptProofs = 16

// nowOrLater runs prove, or else returns a function that will run it on the problem as it is now.
func (p *Problem) nowOrLater(prove func()) (later func()) {
	e := p.program.Engine
	p.recentProofs++
	if p.recentProofs <= promptProofs || p.curious || e.Learning() { // a replay has no nogoods
		prove()
		return nil
	}
	e.SettleConflict()
	then := p.freeze()
	return func() {
		p.curious = true
		then.visit(prove)
	}
}

// A moment is a problem as it once was, to be looked at when the problem has moved on.
type moment struct {
	snapshot *Snapshot
	copy     contents // made at the first visit
}

func (p *Problem) freeze() *moment { return &moment{snapshot: p.snapshot()} }

// visit runs look with the problem's contents as they were.
func (m *moment) visit(look func()) {
	p := m.snapshot.problem
	own := p.contents
	defer func() { m.copy, p.contents = p.contents, own }()
	p.contents = m.copy
	if p.program == nil {
		p.contents = contents{program: compile.New()}
		p.restore(m.snapshot.contents)
		p.program.Engine.Replay(m.snapshot.log)
	}
	look()
}
