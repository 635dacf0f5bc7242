package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/custom"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/extension"
)

// maxSpeltTerms bounds the constraints that are spelt out in parts under a connector. The
// parts may grow with the square of the terms, and so stay below some tens of thousands.
const maxSpeltTerms = 200

func (p *Program) requireAllDifferent(c *model.AllDifferent, holds bool) {
	if !holds && len(c.Terms) <= maxSpeltTerms || slices.ContainsFunc(c.Terms, isLargeConstant) {
		p.require(eachPair(c.Terms), holds)
		return
	}
	var vars []engine.Var
	p.withArguments(holds, func() { vars = p.termList(c.Terms) }, func() {
		if !holds {
			test := func(values []int) (bool, error) { return model.Distinct(values), nil }
			p.post(extension.NewCheck(vars, test, false, p.guard))
			return
		}
		p.allDifferent(vars)
	})
}

// eachPair says that no two terms are equal. A lone term need only have a value.
func eachPair(terms []model.Term) model.Constraint {
	if len(terms) == 1 {
		return &model.Comparison{Op: model.Equal, Left: terms[0], Right: terms[0]}
	}
	var pairs []model.Constraint
	for i, x := range terms {
		for _, y := range terms[:i] {
			pairs = append(pairs, &model.Comparison{Op: model.NotEqual, Left: y, Right: x})
		}
	}
	return model.And(pairs...)
}

// isLargeConstant reports whether a term is a constant that fits in a sum, but in no variable.
func isLargeConstant(t model.Term) bool {
	c, isConst := t.(model.Const)
	return isConst && arith.Abs(int(c)) > engine.Limit
}

// requireGlobal posts the propagators of a constraint or of its opposite, where it has some.
// They cannot refute a guard. That is left to the parts, or else to a check of the meaning.
func (p *Program) requireGlobal(c *model.Global, holds bool) {
	if c.Parts != nil && slices.ContainsFunc(c.Terms, isLargeConstant) {
		p.require(c.Parts(), holds)
		return
	}
	p.UserCode = p.UserCode || c.UserTest != nil
	post := c.Post
	if !holds {
		post = c.PostOpposite
	}
	needsTest := post == nil || p.guard != engine.True()
	spelt := needsTest && c.Parts != nil && len(c.Terms) <= maxSpeltTerms
	if spelt {
		p.require(c.Parts(), holds)
	}
	var vars []engine.Var
	p.withArguments(holds, func() { vars = p.termList(c.Terms) }, func() {
		switch {
		case spelt || post != nil && p.guard == engine.True():
		case c.Judge != nil:
			judge := func() (model.Verdict, error) { return c.Judge(p) }
			p.post(&custom.Question{Vars: vars, Judge: judge, Wanted: holds, Guard: p.guard, Enforced: post != nil})
		default:
			p.post(extension.NewCheck(vars, c.Check, holds, p.guard))
		}
		if post != nil {
			p.onceTrue(engine.True(), func() { post(builder{p}, vars) })
		}
	})
}
