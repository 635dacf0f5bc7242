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
	then := p.snapshot()
	return func() {
		own := p.contents
		defer func() { p.contents = own }()
		p.contents, p.curious = contents{program: compile.New()}, true
		p.contents.restore(then.contents)
		p.program.Engine.Replay(then.log)
		prove()
	}
}
