package solver

import (
	"cmp"
	"fmt"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// WhyNot returns the proof that x cannot be v, or nil if it still can.
func (x *IntVar) WhyNot(v int) *Proof {
	if x.Err() != nil || x.Contains(v) {
		return nil
	}
	kept := wording.Fact{Var: x.decl, Values: model.ValueSet(x.decl.Domain).Minus(model.SetOf(v))}
	proof := x.problem.prove(kept, engine.Ne(x.id(), v))
	return proof.concluding(NotEqual(x, Int(v)), x.Name()+" cannot be "+x.Label(v))
}

// Why returns the proof that x has no other values than those of its domain.
func (x *IntVar) Why() *Proof {
	e, id := x.state()
	facts := []engine.Atom{engine.Ge(id, x.Min()), engine.Le(id, x.Max())}
	if e.Fixed(id) {
		facts = []engine.Atom{engine.Eq(id, x.Min())}
	} else if !x.IsInterval() {
		facts = append(facts, e.Holes(id)...)
	}
	var fact Constraint
	if e.Fixed(id) {
		fact = Equal(x, Int(x.Min()))
	}
	return x.problem.prove(wording.Fact{}, facts...).concluding(fact, x.String())
}

// WhyValue returns the proof that s must contain v, or that it cannot; nil if both are possible.
func (s *SetVar) WhyValue(v int) *Proof {
	if s.Err() != nil || s.InEnvelope(v) && !s.InKernel(v) {
		return nil
	}
	var members []*IntVar
	if s.inSpan(v) {
		members = s.members[v-s.decl.Lo:][:1]
	}
	proof := s.proveMembers(members)
	if s.InKernel(v) {
		return proof.concluding(MemberOf(s, Int(v)), fmt.Sprintf("%s must contain %d", s.Name(), v))
	}
	return proof.concluding(NotMemberOf(s, Int(v)), fmt.Sprintf("%s cannot contain %d", s.Name(), v))
}

// Why returns the proof of the kernel and the envelope of s.
func (s *SetVar) Why() *Proof { return s.proveMembers(s.members).concluding(Constraint{}, s.String()) }

func (s *SetVar) proveMembers(members []*IntVar) *Proof {
	var facts []engine.Atom
	for _, member := range members {
		if e, id := member.state(); e.Fixed(id) {
			facts = append(facts, engine.Eq(id, e.Min(id)))
		}
	}
	return s.problem.prove(wording.Fact{}, facts...)
}

// Proof returns why the contradiction arose. It has no premise if the problem was not
// explaining and proving, or if the contradiction was met inside a filter or a running search.
func (c *Contradiction) Proof() *Proof {
	if c.postponed != nil {
		c.postponed()
		c.postponed = nil
	}
	proof := Proof{Basis: Unrecorded}
	if c.proof != nil {
		proof = *c.proof
	}
	proof.Fact, proof.claim, proof.namesBasis = Or(), c.Error(), true
	if proof.Basis == Deduced {
		proof.claim = "contradiction: " + cmp.Or(proof.name, proof.cited()) + " cannot hold"
	}
	return &proof
}

// LastContradiction returns the last one met by a direct change, a propagation, a step or
// the root of a search, or nil. Restoring a snapshot does not forget it.
func (p *Problem) LastContradiction() *Contradiction { return p.lastContradiction }

// SetProving says whether each contradiction can give its proof, as it can at first.
func (p *Problem) SetProving(on bool) { p.unproven = !on }

// provenContradiction describes the engine's last conflict, and sees to its proof:
// the changes that led to it are about to be undone.
func (p *Problem) provenContradiction() *Contradiction {
	e := p.program.Engine
	refused, cause := e.Conflict()
	c := p.describeConflict(refused, cause.Prop)
	p.lastContradiction = c
	if e.Recording() && !p.unproven {
		c.postponed = p.nowOrLater(func() { p.proveConflict(c) })
	}
	return c
}

// proveConflict gives a contradiction the proof of the engine's last conflict.
func (p *Problem) proveConflict(c *Contradiction) {
	e := p.program.Engine
	defer e.ExplainFully()()
	v := newProver(p)
	first := inference{basis: Follows, post: -1}
	if _, cause := e.Conflict(); cause.Prop >= 0 {
		first.post = p.program.PostOf(cause.Prop)
	}
	v.gather(&first, e.ExplainConflict())
	if first.post >= 0 {
		argued, found := v.argue(first.post, wording.Fact{}, 0, e.TrailLength())
		first.argument = wording.Gloss(p.program.Posts[first.post].Constraint)
		if found {
			first = argued
		}
	}
	c.proof = v.start(first)
	if first.post >= 0 {
		c.Constraint = c.proof.By // the culprit may only define a term that several posts share
	}
}

// prove returns a proof whose premises imply some true atoms. If they come to one fact,
// it first looks for an argument for that fact alone.
func (p *Problem) prove(goal wording.Fact, atoms ...engine.Atom) *Proof {
	e := p.program.Engine
	defer e.SetRecording(e.SetRecording(true))
	defer e.ExplainFully()()
	v := newProver(p)
	first := inference{basis: Follows, post: -1}
	v.gather(&first, atoms)
	if len(first.premises) == 0 {
		first.basis = Declared
	} else if argued, found := v.argueAtOnce(goal, first.premises); found {
		first = argued
	}
	return v.start(first)
}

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
