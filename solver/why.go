package solver

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// WhyNot returns the proof that x cannot be v, or nil if it still can.
func (x *IntVar) WhyNot(v int) *Proof {
	if x.Err() != nil || x.Contains(v) {
		return nil
	}
	proof := x.problem.prove(engine.Ne(x.id(), v))
	return proof.concluding(NotEqual(x, Int(v)), fmt.Sprintf("%s cannot be %d", x.Name(), v))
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
	return x.problem.prove(facts...).concluding(fact, x.String())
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
	return s.problem.prove(facts...)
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
	v := prover{Problem: p}
	first := inference{basis: Follows, post: -1}
	if _, cause := e.Conflict(); cause.Prop >= 0 {
		first.post = p.program.PostOf(cause.Prop)
	}
	v.gather(&first, e.ExplainConflict())
	c.proof = v.unfold(first)
	if first.post >= 0 {
		c.Constraint = c.proof.By // the culprit may only define a term that several posts share
	}
}

// prove returns a proof whose premises imply some true atoms.
func (p *Problem) prove(facts ...engine.Atom) *Proof {
	e := p.program.Engine
	defer e.SetRecording(e.SetRecording(true))
	defer e.ExplainFully()()
	v := prover{Problem: p}
	first := inference{basis: Follows, post: -1}
	v.gather(&first, facts)
	if len(first.premises) == 0 {
		first.basis = Declared
	}
	return v.unfold(first)
}

// A proof is meant to be read, and one is made at each contradiction, so both its size
// and the work spent on it are bounded.
const (
	maxProofFacts = 30
	maxProofWork  = 5000
)

// A prover reads a proof off the trail.
type prover struct {
	*Problem
	work int
	// These serve one inference at a time.
	pending []engine.Atom
	visited []int // its premises, and the changes that were folded into it
}

// An inference is one line of a proof, in the engine's terms.
type inference struct {
	basis    Basis
	post     int   // the constraint that it uses, or -1
	premises []int // positions on the trail
	// ofDomain says that it only draws on facts about one variable.
	ofDomain bool
	cut      bool
}

// unfold builds a proof from its conclusion, nearest premises first, while there is room.
func (v *prover) unfold(first inference) *Proof {
	type line struct {
		inference
		position int
		proof    *Proof
	}
	lines := append(make([]line, 0, maxProofFacts+1), line{first, -1, &Proof{}})
	for i := 0; i < len(lines); i++ {
		l := lines[i]
		if l.proof.Basis, l.proof.Cut = l.basis, l.cut; l.post >= 0 {
			l.proof.Basis, l.proof.By = Deduced, v.constraintOf(v.program.Posts[l.post].Constraint)
		}
		slices.Sort(l.premises)
		for _, position := range l.premises {
			k := slices.IndexFunc(lines, func(l line) bool { return l.position == position })
			if k < 0 && len(lines) > maxProofFacts {
				l.proof.Cut = true
				break
			}
			if k < 0 {
				k, lines = len(lines), append(lines, line{v.infer(position), position, &Proof{Fact: v.factAt(position)}})
			}
			l.proof.Premises = append(l.proof.Premises, lines[k].proof)
		}
	}
	return lines[0].proof
}

// factAt describes the change at a position of the trail.
func (v *prover) factAt(position int) Constraint {
	e := v.program.Engine
	a, gone := e.AskedAt(position), e.RemovedAt(position)
	if e.AtomAt(position).Relation() != engine.NotEqual || gone.Lo == gone.Hi {
		return v.describe(a)
	}
	below, above := engine.Le(a.Var(), gone.Lo-1), engine.Ge(a.Var(), gone.Hi+1)
	return v.constraintOf(model.Or(v.program.Describe(below), v.program.Describe(above)))
}

// infer returns how the change at a position of the trail came about.
func (v *prover) infer(position int) inference {
	who := v.program.Engine.CauseAt(position).Prop
	step := inference{basis: basisOf(who), post: v.program.PostOf(who), ofDomain: who == engine.Domain}
	if v.gather(&step, v.reasonAt(position)); step.ofDomain {
		return v.merge(step)
	}
	return step
}

func basisOf(who engine.PropID) Basis {
	switch who {
	case engine.User:
		return Changed
	case engine.Decision:
		return Decided
	case engine.Given:
		return Assumed
	case engine.Nogood, engine.Summary:
		return Summarised
	case engine.Unrecorded:
		return Unrecorded
	default:
		return Follows
	}
}

func (v *prover) reasonAt(position int) []engine.Atom {
	e := v.program.Engine
	return e.Explain(position, e.AskedAt(position))
}

// gather adds the changes that made some atoms true to the premises of a step. In place
// of one that the reader has no use for, it adds that one's own premises.
func (v *prover) gather(step *inference, atoms []engine.Atom) {
	e := v.program.Engine
	v.pending, v.visited = append(v.pending[:0], atoms...), v.visited[:0]
	for i := 0; i < len(v.pending); i++ {
		position := e.Position(v.pending[i])
		if position < 0 || slices.Contains(v.visited, position) {
			continue
		}
		if v.work++; v.work > maxProofWork {
			step.cut = true
			return
		}
		v.visited = append(v.visited, position)
		if v.folds(step, position) {
			v.pending = append(v.pending, v.reasonAt(position)...)
		} else {
			step.premises = append(step.premises, position)
		}
	}
}

// folds reports whether a change is part of a step rather than a premise of it: the
// bookkeeping of a domain, or the work of the step's own constraint on a helper variable.
// A step that has no constraint yet takes that of such a change.
func (v *prover) folds(step *inference, position int) bool {
	e := v.program.Engine
	a, who := e.AtomAt(position), e.CauseAt(position).Prop
	helper := v.declaredAs(a.Var()) == nil
	if who == engine.Domain {
		return helper || step.ofDomain || a.Relation() != engine.Equal
	}
	if !helper || who < 0 {
		return false
	}
	post := v.program.PostOf(who)
	if step.post < 0 && step.basis == Follows {
		step.post = post
	}
	return post < 0 || post == step.post
}

// merge credits "one value is left" to a constraint, if that one removed all the others.
func (v *prover) merge(step inference) inference {
	merged := inference{basis: Follows, post: -1, cut: step.cut}
	for _, position := range step.premises {
		part := v.infer(position)
		if part.post < 0 || merged.post >= 0 && part.post != merged.post {
			return step
		}
		merged.post, merged.cut = part.post, merged.cut || part.cut
		merged.premises = append(merged.premises, part.premises...)
	}
	slices.Sort(merged.premises)
	merged.premises = slices.DeleteFunc(slices.Compact(merged.premises), func(position int) bool {
		return slices.Contains(step.premises, position)
	})
	return merged
}
