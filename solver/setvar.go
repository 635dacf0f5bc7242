package solver

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// MaxSetSpan is the largest number of values that a set variable may range over. It is a round
// figure: each value costs a variable.
const MaxSetSpan = 100_000

// SetVar is a variable whose value is a set of integers. Its domain is a kernel, the
// values that it must contain, and an envelope, those that it may.
type SetVar struct {
	decl    *model.SetVar
	members []*IntVar
	problem *Problem
	err     error
}

// SetVar makes a variable whose value is a subset of lo..hi. An empty name gets a numbered one.
func (p *Problem) SetVar(name string, lo, hi int) *SetVar {
	if name == "" {
		name = p.numberedName()
	}
	s := &SetVar{decl: &model.SetVar{Name: name, Index: len(p.setVars), Lo: 1}, problem: p}
	if lo != clamp(lo) || hi != clamp(hi) || max(-lo, hi) > MaxValue || hi-lo >= MaxSetSpan {
		s.err = fmt.Errorf("%s passes the limit on the span of a set variable, %d values within ±%d", name, MaxSetSpan, MaxValue)
		return s
	}
	s.decl.Lo, s.decl.Hi = lo, max(hi, lo-1)
	boolean := []model.Range{{Lo: 0, Hi: 1}}
	for v := lo; v <= hi; v++ {
		member := p.declare(&model.Var{Domain: boolean, Set: s.decl, Element: v})
		s.members, s.decl.Members = append(s.members, member), append(s.decl.Members, member.decl)
	}
	p.setVars = append(p.setVars, s)
	return s
}

// Err returns what was wrong with the making of s. Such a variable is not part of its problem.
func (s *SetVar) Err() error {
	if sets := s.problem.setVars; s.err == nil && (s.decl.Index >= len(sets) || sets[s.decl.Index] != s) {
		return undoneError(s.decl)
	}
	return s.err
}

// Problem returns the problem of s.
func (s *SetVar) Problem() *Problem { return s.problem }

// Rank orders the set variables of a problem by creation.
func (s *SetVar) Rank() int { return s.decl.Index }

// Name returns the name of s.
func (s *SetVar) Name() string { return s.decl.Name }

// SetName renames s.
func (s *SetVar) SetName(name string) { s.decl.Name = name }

// Declared returns the range that s was made with.
func (s *SetVar) Declared() Range { return Range{s.decl.Lo, s.decl.Hi} }

// Kernel returns the values that s must contain, in increasing order.
func (s *SetVar) Kernel() []int { return s.where((*IntVar).Min) }

// Envelope returns the values that s may contain, in increasing order.
func (s *SetVar) Envelope() []int { return s.where((*IntVar).Max) }

func (s *SetVar) where(read func(*IntVar) int) []int {
	values := []int{}
	for _, member := range s.members {
		if read(member) == 1 {
			values = append(values, member.decl.Element)
		}
	}
	return values
}

// InKernel reports whether s must contain v.
func (s *SetVar) InKernel(v int) bool { return s.inSpan(v) && s.members[v-s.decl.Lo].Min() == 1 }

// InEnvelope reports whether s may contain v.
func (s *SetVar) InEnvelope(v int) bool { return s.inSpan(v) && s.members[v-s.decl.Lo].Max() == 1 }

func (s *SetVar) inSpan(v int) bool { return s.decl.Lo <= v && v <= s.decl.Hi }

// Value returns the value of s, if its kernel is its envelope.
func (s *SetVar) Value() (values []int, fixed bool) {
	kernel := s.Kernel()
	return kernel, len(kernel) == len(s.Envelope())
}

// Include adds v to the kernel. It does not propagate.
func (s *SetVar) Include(v int) error {
	if !s.inSpan(v) {
		return &Contradiction{Refused: MemberOf(s, Int(v))}
	}
	return s.members[v-s.decl.Lo].SetMin(1)
}

// Exclude removes v from the envelope. It does not propagate.
func (s *SetVar) Exclude(v int) error {
	if !s.inSpan(v) {
		return nil
	}
	return s.members[v-s.decl.Lo].SetMax(0)
}

// String returns the name and the value, as s:{1, 3}, or the kernel and the envelope, as s:[{1}, {1, 2, 3}].
func (s *SetVar) String() string {
	if s.err == nil && s.Err() != nil {
		return s.Name() + ":undone"
	}
	kernel, fixed := s.Value()
	if fixed {
		return s.Name() + ":" + setText(kernel)
	}
	return fmt.Sprintf("%s:[%s, %s]", s.Name(), setText(kernel), setText(s.Envelope()))
}

func setText(values []int) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strconv.Itoa(v)
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

// MemberOf says that s contains the value of x.
func MemberOf(s *SetVar, x Term) Constraint {
	var o operands
	return o.newConstraint(model.MemberOf(o.set(s), o.term(x)))
}

// NotMemberOf says that s does not contain the value of x.
func NotMemberOf(s *SetVar, x Term) Constraint {
	var o operands
	return o.newConstraint(model.NotMemberOf(o.set(s), o.term(x)))
}

// Subset says that b contains each value of a.
func Subset(a, b *SetVar) Constraint {
	var o operands
	return o.newConstraint(model.Subset(o.set(a), o.set(b)))
}

// Disjoint says that a and b have no value in common.
func Disjoint(a, b *SetVar) Constraint {
	var o operands
	return o.newConstraint(model.Disjoint(o.set(a), o.set(b)))
}

// Overlap says that a and b have a value in common.
func Overlap(a, b *SetVar) Constraint {
	var o operands
	return o.newConstraint(model.Overlap(o.set(a), o.set(b)))
}

// Union says that c is the union of a and b.
func Union(a, b, c *SetVar) Constraint {
	var o operands
	return o.newConstraint(model.Union(o.set(a), o.set(b), o.set(c)))
}

// Intersection says that c is the intersection of a and b.
func Intersection(a, b, c *SetVar) Constraint {
	var o operands
	return o.newConstraint(model.Intersection(o.set(a), o.set(b), o.set(c)))
}

// Cardinality says that s has n values.
func Cardinality(s *SetVar, n Term) Constraint {
	var o operands
	return o.newConstraint(model.Cardinality(o.set(s), o.term(n)))
}
