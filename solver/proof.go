package solver

import (
	"cmp"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// Proof says why a fact holds: it follows from its premises, the constraint By and the
// declared domains. Two proofs may share a premise.
type Proof struct {
	// Fact is such as x >= 3. It may be the zero value at the top of the proof of a whole domain.
	Fact  Constraint
	Basis Basis
	// By is the posted constraint, if the basis is Deduced.
	By Constraint
	// Argument is how the fact follows from that constraint, in words. It is "" where the premises say it all.
	Argument string
	Premises []*Proof
	// Cut says that premises were left out, to keep the proof short. See [Proof.Unfold].
	Cut bool

	claim      string             // the fact in words, if they read better
	name       string             // of By, in quotes; for a hint, of all its constraints
	parts      []model.Constraint // what the step uses of By; nil for all
	namesBasis bool               // the claim is a contradiction, which tells what failed
	denies     bool               // the claim is in the negative
	lastValue  bool               // the premises take all the other values

	// A step that has yet to get its premises keeps where its changes are on the trail.
	changes []int
	prover  *prover
}

// Basis is what a fact rests on.
type Basis uint8

// The bases.
const (
	Declared   Basis = iota // the declared domain alone
	Changed                 // a direct change
	Decided                 // a decision of the search
	Assumed                 // what a search holds throughout, such as the bound on its objective
	Deduced                 // a posted constraint, and the premises
	Follows                 // the premises alone
	Summarised              // the premises and several constraints: a nogood, or a very long propagation
	Unrecorded              // a change made while the problem was not explaining
	Hinted                  // the premises, and the constraints that a hint drew on
)

// isGiven reports whether a fact with this basis has no premises.
func (b Basis) isGiven() bool { return b == Changed || b == Decided || b == Assumed || b == Unrecorded }

// Unfold works out the premises of a step that was cut, and some of theirs, however the problem
// has changed since. It cannot for a proof that was made inside a filter or a running search.
func (p *Proof) Unfold() {
	if p.changes != nil && p.prover.then != nil && !p.prover.busy() {
		p.prover.resume(p)
	}
}

// concluding gives a proof its top line. A lone premise that says the same takes its place.
func (p *Proof) concluding(fact Constraint, claim string) *Proof {
	if p.Basis == Follows && len(p.Premises) == 1 && !p.Cut && !fact.IsZero() && p.Premises[0].Fact.String() == fact.String() {
		p = p.Premises[0]
	}
	p.Fact, p.claim, p.denies = fact, claim, strings.Contains(claim, " cannot ")
	return p
}

// String returns the proof as indented lines: each fact, with its premises below it. It leaves
// out the arguments in words, which [Proof.Claim] and [Proof.Reason] give.
func (p *Proof) String() string {
	var b strings.Builder
	p.write(&b, "", map[*Proof]bool{})
	return strings.TrimSuffix(b.String(), "\n")
}

func (p *Proof) write(b *strings.Builder, indent string, shown map[*Proof]bool) {
	step := p.unargued()
	if shown[p] && len(p.Premises) > 0 {
		b.WriteString(indent + step.Claim() + "  (shown above)\n")
		return
	}
	shown[p] = true
	b.WriteString(indent + strings.TrimSpace(step.Claim()+"  "+step.Reason()))
	switch {
	case len(p.Premises) == 0 && p.Cut:
		b.WriteString(", since ...\n")
	case len(p.Premises) == 0:
		b.WriteString("\n")
	case len(p.Premises) == 1 && !p.Cut && shown[p.Premises[0]]:
		b.WriteString(", since " + p.Premises[0].Claim() + "\n")
	default:
		b.WriteString(", since\n")
		for _, premise := range p.Premises[:min(len(p.Premises), maxProofSteps)] {
			premise.write(b, indent+"  ", shown)
		}
		if p.Cut || len(p.Premises) > maxProofSteps {
			b.WriteString(indent + "  ...\n")
		}
	}
}

// unargued returns the step with only its fact and its basis.
func (p *Proof) unargued() *Proof {
	step := *p
	step.Argument, step.lastValue = "", false
	return &step
}

// Claim returns the fact as a reader is told it.
func (p *Proof) Claim() string {
	claim := p.claim
	if claim == "" && !p.Fact.IsZero() {
		claim = wording.Name(p.Fact.node)
	}
	switch {
	case p.Basis == Declared && !p.namesBasis:
		return claim + ", as declared"
	case p.namesBasis && p.Argument != "":
		return claim + ": " + p.Argument
	case p.namesBasis && p.name != "":
		return claim + ": " + p.cited()
	default:
		return claim
	}
}

// Reason returns what the fact rests on beside its premises, such as "by x < y" or "(a decision)". It may be "".
func (p *Proof) Reason() string {
	switch {
	case p.namesBasis:
		return ""
	case p.Basis == Deduced:
		return p.citation()
	case p.Basis == Hinted && p.name != "":
		return "by " + p.name + " (a hint)"
	case p.lastValue:
		return "(the only value left)"
	}
	return [...]string{
		Changed:    "(a direct change)",
		Decided:    "(a decision)",
		Assumed:    "(required by the search)",
		Summarised: "by several constraints together",
		Unrecorded: "(its cause was not kept)",
		Hinted:     "(a hint)",
	}[p.Basis]
}

// cited writes the constraints that a step uses.
func (p *Proof) cited() string {
	var texts []string
	for _, part := range p.parts {
		texts = append(texts, wording.Name(part))
	}
	if texts == nil {
		return wording.Name(p.By.node)
	}
	return wording.List(texts, "and")
}

// citation gives the constraint, by its name if it has one, and the argument.
func (p *Proof) citation() string {
	text := p.cited()
	switch {
	case text == p.Fact.String() && p.name == "":
		return "(posted)"
	case text == p.Fact.String():
		return "by " + p.name
	case p.Argument != "" && p.denies:
		return "by " + cmp.Or(p.name, text) + ": " + p.Argument
	case p.Argument != "":
		return "by " + cmp.Or(p.name, text) + ": " + wording.Otherwise(p.Argument)
	case p.name != "":
		return "by " + p.name + ": " + text
	default:
		return "by " + text
	}
}
