package harness

import (
	"fmt"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// checkWording puts the deductions from a position on into words, from the domains that they
// were made on. By enumeration, the facts that an argument uses must rule out what it says,
// and make each of its statements true.
func (in *instance) checkWording(from int) error {
	e := in.program.Engine
	for p := from; in.learning && p < e.TrailLength() && in.wordings > 0; p++ {
		x, isVar := in.program.Origin(e.AtomAt(p).Var()).(*model.Var)
		if !isVar || e.CauseAt(p).Prop < 0 || in.program.Var(x) != e.AtomAt(p).Var() {
			continue
		}
		lost := slices.DeleteFunc(slices.Collect(model.ValueSet(e.DomainAt(in.program.Var(x), p)).All()), e.AtomAt(p).Accepts)
		if gone := e.RemovedAt(p); gone.Lo < gone.Hi && e.AtomAt(p).Relation() == engine.NotEqual {
			lost = []int{gone.Lo, gone.Hi}
		}
		if err := in.checkArgument(wording.Fact{Var: x, Values: model.SetOf(lost...)}, p); err != nil {
			return err
		}
	}
	return nil
}

// checkArgument checks the argument against a supposition, which may be none, before a position.
func (in *instance) checkArgument(supposition wording.Fact, position int) error {
	if in.wordings <= 0 {
		return nil
	}
	in.wordings--
	var facts []wording.Fact
	for _, x := range in.vars {
		facts = append(facts, wording.Fact{Var: x, Values: in.program.Engine.DomainAt(in.program.Var(x), position)})
	}
	budget := wording.Budget(math.MaxInt)
	finding, found := wording.Find(in.constraint, supposition, facts, &budget)
	if in.tally != nil {
		in.tally.count(found)
	}
	if !found {
		return nil
	}
	known := []wording.Fact{supposition}
	for _, i := range finding.Used {
		known = append(known, facts[i])
	}
	if wrong := Solutions(in.narrowed(known), counterexample{in.constraint, finding.Statements}); len(wrong) > 0 {
		return fmt.Errorf("the argument %q is wrong of %v", finding.Text, wrong[0])
	}
	return nil
}

// narrowed returns the variables with the domains that some facts leave.
func (in *instance) narrowed(facts []wording.Fact) []*model.Var {
	vars := make([]*model.Var, len(in.vars))
	for i, x := range in.vars {
		domain := model.ValueSet(x.Domain)
		for _, f := range facts {
			if f.Var == x {
				domain = domain.Intersect(f.Values)
			}
		}
		vars[i] = &model.Var{Domain: domain}
	}
	return vars
}

// counterexample holds of the assignments that satisfy a constraint, or that belie a statement.
type counterexample struct {
	model.Constraint
	statements []wording.Statement
}

func (c counterexample) Holds(a *model.Assignment) bool {
	return c.Constraint.Holds(a) || slices.ContainsFunc(c.statements, func(s wording.Statement) bool {
		v, defined := s.Term.Value(a)
		return defined && !s.Values.Contains(v)
	})
}

// tally counts the deductions and failures that were put into words.
type tally struct{ tried, worded int }

func (t *tally) count(worded bool) {
	t.tried++
	if worded {
		t.worded++
	}
}
