package compare

import (
	"context"
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver"
)

// A proof puts the outer model on the inner one's site, with the same outputs, and takes each of its
// constraints as a claim: a solution of the inner model where the claim is false is a counterexample.
//
// That needs values for the outer model's helpers. A helper that some constraint defines, such as
// up == q + 1, gets its value there, after the claim that this value always exists. The constraints
// on other helpers are left over; see settleLeftovers.
type proof struct {
	*inclusion
	claims  *portable.Instance // the outer model
	numbers []int              // of its variables on the site; None until they are known
	premises
	plan
}

// prove tries for a proof or a counterexample, and leaves the inner model as it was.
func (in *inclusion) prove(ctx context.Context) (err error) {
	site := in.inner.Site
	in.refill(stepTicks)
	in.proved = true
	before := site.Snapshot()
	defer func() { err = errors.Join(err, before.Restore()) }()
	if err := site.Propagate(ctx); err != nil {
		return unlessContradiction(err) // an empty model lies within any other
	}
	p := &proof{inclusion: in, claims: site.Twin(in.outer.Instance, in.inner.charging(in.outer.original)), premises: newPremises(in.inner.Instance), plan: newPlan(in.outer.Model)}
	p.numbers = slices.Repeat([]int{None}, len(p.claims.Variables))
	for _, step := range []func(context.Context) error{p.shareOutputs, p.declareConstants, p.followPlan, p.settleLeftovers} {
		if err := step(ctx); err != nil {
			return unlessRefuted(err)
		}
	}
	if p.hasUnrelated() {
		return p.checkUnrelated(ctx)
	}
	return nil
}

// errRefuted ends a proof at its counterexample.
var errRefuted = errors.New("refuted")

func unlessRefuted(err error) error {
	if errors.Is(err, errRefuted) {
		return nil
	}
	return err
}

func unlessContradiction(err error) error {
	if errors.Is(err, solver.ErrContradiction) {
		return nil
	}
	return err
}

// shareOutputs claims that each output lies in the outer model's domain, and makes it that model's too.
func (p *proof) shareOutputs(ctx context.Context) error {
	for i, output := range p.claims.Outputs {
		x, own := p.inner.outputs[i], p.claims.Variables[output]
		if err := p.claim(ctx, inDomain(x, own), []portable.Var{x}, None, output); err != nil {
			return err
		}
		if own.Labels == nil || slices.Equal(own.Labels, x.Int.Labels()) {
			p.claims.Bind(output, x)
			p.know(output, p.inner.Outputs[i])
			continue
		}
		// The outer model's constraints are written with its labels.
		if err := p.declare(output); err != nil {
			return err
		}
		if err := p.inner.Site.Post(solver.Equal(p.claims.Vars[output].Int, x.Int)); err != nil {
			return err
		}
	}
	return nil
}

// inDomain says that x has a value of another variable's domain. It is the zero value if that is plain to see.
func inDomain(x portable.Var, other portable.Variable) (claim solver.Constraint) {
	var parts []solver.Constraint
	if x.Int != nil {
		if !slices.Equal(x.Int.Domain(), other.Domain.Values) {
			return termIn(x.Int, other.Domain)
		}
		return claim
	}
	for _, v := range slices.DeleteFunc(portable.Each(other.Domain.Kernel), x.Set.InKernel) {
		parts = append(parts, solver.MemberOf(x.Set, solver.Int(v)))
	}
	for _, v := range slices.DeleteFunc(x.Set.Envelope(), other.Domain.Contains) {
		parts = append(parts, solver.NotMemberOf(x.Set, solver.Int(v)))
	}
	if len(parts) == 0 {
		return claim
	}
	return solver.And(parts...)
}

func termIn(t solver.Term, d portable.Domain) solver.Constraint {
	parts := []solver.Constraint{solver.GreaterEq(t, solver.Int(d.Min())), solver.LessEq(t, solver.Int(d.Max()))}
	for i, r := range d.Values[1:] {
		parts = append(parts, solver.Or(solver.LessEq(t, solver.Int(d.Values[i].Hi)), solver.GreaterEq(t, solver.Int(r.Lo))))
	}
	return solver.And(parts...)
}

// declare gives a variable of the outer model one of its own on the site.
func (p *proof) declare(x int) error {
	p.know(x, len(p.inner.Variables)+x)
	return p.claims.Declare(x)
}

func (p *proof) know(x, number int) {
	p.numbers[x] = number
	p.learn(x)
}

func (p *proof) declareConstants(context.Context) error {
	for x, v := range p.claims.Variables {
		if p.numbers[x] == None && p.related[x] && !v.IsSet && v.Domain.Size() == 1 {
			if err := p.declare(x); err != nil {
				return err
			}
		}
	}
	return nil
}

// followPlan claims each constraint once its variables are known, and looks for definitions when none is ready.
func (p *proof) followPlan(ctx context.Context) error {
	for k, unknown := range p.steps {
		var err error
		if unknown == None {
			err = p.claimConstraint(ctx, k)
		} else {
			err = p.define(ctx, k, unknown)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *proof) claimConstraint(ctx context.Context, k int) error {
	c := p.claims.Constraints[k]
	if c.Text != "" && p.states(portable.Renumbered(c.Text, p.numbers)) {
		return nil
	}
	if p.inner.exhausted() {
		p.proved = false
		return nil
	}
	parts, err := p.partsOf(ctx, k)
	for i := 0; i < len(parts) && err == nil; i++ {
		err = p.claim(ctx, parts[i], varsOf(parts[i]), k, None)
	}
	return err
}

func varsOf(c solver.Constraint) (vars []portable.Var) {
	ints, _ := c.Vars()
	for _, x := range ints {
		vars = append(vars, portable.Var{Int: x})
	}
	return vars
}

// partsOf builds a constraint as smaller ones where it can, since each is far easier to prove than the whole.
func (p *proof) partsOf(ctx context.Context, k int) ([]solver.Constraint, error) {
	if p.claims.Constraints[k].Text == "" {
		c, err := p.claims.Constraint(ctx, k)
		return []solver.Constraint{c}, err
	}
	node, err := p.claims.Tree(k)
	if err != nil {
		return nil, err
	}
	return p.split(ctx, node)
}

// mostPairs is the length up to which an allDifferent is claimed pair by pair: 5,000 small searches.
const mostPairs = 100

func (p *proof) split(ctx context.Context, node syntax.Node) (parts []solver.Constraint, err error) {
	call, _ := node.(*syntax.Call)
	switch {
	case call == nil:
	case call.Name == "and" || call.Name == "list":
		for _, arg := range call.Args {
			more, err := p.split(ctx, arg)
			if err != nil {
				return nil, err
			}
			parts = append(parts, more...)
		}
		return parts, nil
	case call.Name == "allDifferent":
		terms, err := p.claims.TermsOf(ctx, call.Args[0])
		if err != nil || len(terms) > 1 && len(terms) <= mostPairs {
			return pairsDiffer(terms), err
		}
	case p.impliesSum(call, p.numbers):
		return nil, nil
	}
	c, err := p.claims.ConstraintOf(ctx, node)
	return []solver.Constraint{c}, err
}

func pairsDiffer(terms []solver.Term) (pairs []solver.Constraint) {
	for i, a := range terms {
		for _, b := range terms[:i] {
			pairs = append(pairs, solver.NotEqual(b, a))
		}
	}
	return pairs
}

// checkUnrelated makes sure that the part of the outer model which has nothing to do with its outputs has a solution.
func (p *proof) checkUnrelated(ctx context.Context) error {
	_, status, err := p.outer.find(ctx)
	p.proved = p.proved && status == solver.Solved
	return err
}

// claim searches for a solution of the inner model where c is false. It returns errRefuted if the
// outer model refuses that solution, and then blames the given constraint or variable.
func (p *proof) claim(ctx context.Context, c solver.Constraint, scope []portable.Var, constraint, variable int) error {
	if c.IsZero() {
		return nil
	}
	values, status, err := p.findWithout(ctx, c, scope)
	if err != nil || status == solver.Infeasible {
		return err
	}
	p.proved = false
	if status != solver.Solved {
		return nil
	}
	p.counterexample, _, err = p.outer.refusal(ctx, values)
	if err != nil || p.counterexample == nil { // other values of the helpers will do
		return err
	}
	p.counterexample.Constraint, p.counterexample.Variable = constraint, variable
	return errRefuted
}

func (p *proof) findWithout(ctx context.Context, c solver.Constraint, scope []portable.Var) (_ []portable.Domain, _ solver.Status, err error) {
	if p.inner.exhausted() {
		return nil, solver.Unknown, nil
	}
	site := p.inner.Site
	before := site.Snapshot()
	defer func() { err = errors.Join(err, before.Restore()) }()
	if site.Post(solver.Not(c)) != nil {
		return nil, solver.Unknown, nil // on the inner model's wider domains its sums may overflow
	}
	return p.inner.find(ctx, firstFail(scope, solver.SmallestValue))
}
