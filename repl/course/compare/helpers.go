package compare

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver"
)

// This file is the part of a proof that finds values for the outer model's helpers.

// define lets constraint k give a helper its value, if it is of a kind that does.
func (p *proof) define(ctx context.Context, k, helper int) error {
	exists, err := p.valueExists(ctx, k, helper)
	if err != nil || exists.IsZero() {
		return err
	}
	p.done[k] = true
	if err := p.claim(ctx, exists, varsOf(exists), k, helper); err != nil {
		return err
	}
	if err := p.declare(helper); err != nil {
		return err
	}
	return p.post(ctx, k)
}

func (p *proof) post(ctx context.Context, k int) error {
	c, err := p.claims.Constraint(ctx, k)
	if err != nil {
		return err
	}
	return p.inner.Site.Post(c)
}

// valueExists says that the helper has a value for which constraint k holds. It is the zero
// value unless k is an equation that can be solved for it, or an equivalence on its two values.
func (p *proof) valueExists(ctx context.Context, k, helper int) (claim solver.Constraint, err error) {
	c, x := p.claims.Constraints[k], p.claims.Variables[helper]
	if c.Text == "" || x.IsSet {
		return claim, nil
	}
	node, err := p.claims.Tree(k)
	call, _ := node.(*syntax.Call)
	if err != nil || call == nil || call.Name != "==" && call.Name != "ifOnlyIf" {
		return claim, err
	}
	if sign := signIn(call, helper); sign != 0 && x.Labels == nil {
		return p.solvedFor(ctx, call, helper, sign)
	}
	if x.Domain.Size() != 2 || x.Labels != nil {
		return claim, nil
	}
	var cases []solver.Constraint
	for _, v := range portable.Each(x.Domain.Values) {
		p.bindConstant(helper, v)
		holds, err := p.claims.ConstraintOf(ctx, node)
		if err != nil {
			return claim, err
		}
		cases = append(cases, holds)
	}
	return solver.Or(cases...), nil
}

func (p *proof) bindConstant(helper, v int) {
	p.claims.Bind(helper, portable.Var{Int: p.inner.Site.IntVar("", v, v)})
}

// solvedFor says that the solution of left - right = 0, where the helper has a sign, is in the helper's domain.
func (p *proof) solvedFor(ctx context.Context, equation *syntax.Call, helper, sign int) (claim solver.Constraint, err error) {
	p.bindConstant(helper, 0)
	var sides []solver.Term
	for _, side := range equation.Args {
		terms, err := p.claims.TermsOf(ctx, side)
		if err != nil {
			return claim, err
		}
		sides = append(sides, terms...)
	}
	if sign > 0 {
		slices.Reverse(sides)
	}
	return termIn(solver.Sub(sides[0], sides[1]), p.claims.Variables[helper].Domain), nil
}

// settleLeftovers deals with the constraints on helpers that nothing defines.
func (p *proof) settleLeftovers(ctx context.Context) error {
	leftovers := p.leftovers()
	if len(leftovers) == 0 {
		return nil
	}
	var helpers []int
	for x := range p.claims.Variables {
		if p.numbers[x] == None && p.related[x] {
			helpers = append(helpers, x)
		}
	}
	before := p.inner.Site.Snapshot()
	covered, err := p.cover(ctx, leftovers, helpers)
	if err != nil || covered {
		return err
	}
	p.proved = false
	if err := before.Restore(); err != nil {
		return err
	}
	return p.breakEach(ctx, leftovers, helpers)
}

// mostCovers is how many values of the helpers are tried. It is not tuned: seven free 0/1 helpers fit.
const mostCovers = 150

// cover takes a solution of the inner model, finds the helpers' values for it in the outer, and then
// rules out all the solutions for which those same values will do. It reports whether none is left.
// This is counterexample-guided refinement, as for quantified formulas.
func (p *proof) cover(ctx context.Context, leftovers, helpers []int) (covered bool, err error) {
	p.refill(stepTicks / 4)
	for n := 0; n < mostCovers && !p.inner.spent() && !p.outer.spent(); n++ {
		p.inner.left -= len(leftovers) + len(helpers) // for building them
		values, status, err := p.inner.find(ctx, firstFail(p.inner.outputs, solver.RandomValue))
		if err != nil || status != solver.Solved {
			return status == solver.Infeasible, err
		}
		why, decided, err := p.outer.refusal(ctx, values)
		if why != nil {
			p.counterexample = why
			return false, errRefuted
		}
		if err != nil || !decided {
			return false, err
		}
		for _, x := range helpers {
			if err := errors.Join(p.claims.Declare(x), p.claims.Vars[x].Narrow(p.outer.Vars[x].Value(p.outer.last))); err != nil {
				return false, err
			}
		}
		constraints, err := p.build(ctx, leftovers)
		if err != nil || p.inner.Site.Post(solver.Not(solver.And(constraints...))) != nil {
			return false, err
		}
	}
	return false, nil
}

func (p *proof) build(ctx context.Context, numbers []int) (constraints []solver.Constraint, err error) {
	constraints = make([]solver.Constraint, len(numbers))
	for i := 0; i < len(numbers) && err == nil; i++ {
		constraints[i], err = p.claims.Constraint(ctx, numbers[i])
	}
	return constraints, err
}

// breakEach looks for solutions that break just one of the leftovers. Where the others fix the helpers,
// as in a dual model, any such solution is a counterexample.
func (p *proof) breakEach(ctx context.Context, leftovers, helpers []int) error {
	for _, x := range helpers {
		if err := p.claims.Declare(x); err != nil {
			return err
		}
	}
	p.refill(stepTicks / 4)
	site := p.inner.Site
	posted, err := p.build(ctx, leftovers)
	if err != nil || site.Post(posted...) != nil {
		return err
	}
	// A constraint that loses few solutions is often the one that was added last.
	for i := len(leftovers) - 1; i >= 0 && !p.inner.exhausted() && err == nil; i-- {
		site.Push()
		err = site.SetActive(posted[i], false)
		if err == nil {
			err = p.claim(ctx, posted[i], varsOf(posted[i]), leftovers[i], None)
		}
		err = errors.Join(err, site.Pop())
	}
	return err
}
