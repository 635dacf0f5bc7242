package solver

import (
	"cmp"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Proof says why a fact holds: it follows from its premises, the constraint By and the
// declared domains. Two proofs may share a premise.
type Proof struct {
	// Fact is such as x >= 3. It may be the zero value at the top of the proof of a whole domain.
	Fact  Constraint
	Basis Basis
	// By is the posted constraint, if the basis is Deduced.
	By       Constraint
	Premises []*Proof
	// Cut says that premises were left out, to keep the proof short.
	Cut bool

	claim      string // the conclusion in words, at the top
	namesBasis bool   // the claim is a contradiction, which tells what failed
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
)

// concluding gives a proof its top line. A lone premise that says the same takes its place.
func (p *Proof) concluding(fact Constraint, claim string) *Proof {
	if p.Basis == Follows && len(p.Premises) == 1 && !p.Cut && !fact.IsZero() && brief(p.Premises[0].Fact) == brief(fact) {
		p = p.Premises[0]
	}
	p.Fact, p.claim = fact, claim
	return p
}

// maxProofText is where a proof cuts a long constraint short.
const maxProofText = 120

// String returns the proof as indented lines: each fact, with its premises below it.
func (p *Proof) String() string {
	var b strings.Builder
	p.write(&b, "", map[*Proof]bool{})
	return strings.TrimSuffix(b.String(), "\n")
}

func (p *Proof) write(b *strings.Builder, indent string, shown map[*Proof]bool) {
	if shown[p] && len(p.Premises) > 0 {
		b.WriteString(indent + brief(p.Fact) + "  (shown above)\n")
		return
	}
	shown[p] = true
	b.WriteString(indent + p.line())
	switch {
	case len(p.Premises) == 0 && p.Cut:
		b.WriteString(", since ...\n")
	case len(p.Premises) == 0:
		b.WriteString("\n")
	case len(p.Premises) == 1 && !p.Cut && shown[p.Premises[0]]:
		b.WriteString(", since " + brief(p.Premises[0].Fact) + "\n")
	default:
		b.WriteString(", since\n")
		for _, premise := range p.Premises {
			premise.write(b, indent+"  ", shown)
		}
		if p.Cut {
			b.WriteString(indent + "  ...\n")
		}
	}
}

// line returns the fact and its basis.
func (p *Proof) line() string {
	fact := cmp.Or(p.claim, brief(p.Fact))
	switch {
	case p.namesBasis:
		return fact
	case p.Basis == Deduced && brief(p.By) == brief(p.Fact):
		return fact + "  (posted)"
	case p.Basis == Deduced:
		return fact + "  by " + brief(p.By)
	}
	return fact + [...]string{
		Declared:   ", as declared",
		Changed:    "  (a direct change)",
		Decided:    "  (a decision)",
		Assumed:    "  (required by the search)",
		Summarised: "  by several constraints together",
		Unrecorded: "  (its cause was not kept)",
	}[p.Basis]
}

func brief(c Constraint) string {
	if c.node == nil {
		return c.String()
	}
	return model.Formatter{MaxLength: maxProofText}.Format(c.node)
}
