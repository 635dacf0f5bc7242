package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Audit is what [Propagator.Audit] found.
type Audit struct {
	// Tried counts the assignments, and Solutions those that pass the test.
	Tried, Solutions int
	// Exhaustive says that there are no other assignments.
	Exhaustive bool
	// Flaw is an assignment that propagation gets wrong, as a fact on each variable, or nil.
	Flaw []Constraint
	// Lost says that the flaw is a solution, which propagation removed. Otherwise it is none, and was accepted.
	Lost bool
	// Steps are the changes that led to the flaw, each followed by a propagation.
	Steps []Constraint
}

// maxAudited is how many assignments an audit tries: about a second's worth of interpreted propagation.
const maxAudited = 2000

// Audit compares propagation with the listener's Test, on the declared domains and apart from
// every other constraint. It reaches each assignment by several routes, since each kind of
// notice may have a fault of its own. If there are many assignments it tries the same sample each time.
func (c *Propagator) Audit(ctx context.Context) (Audit, error) {
	if err := c.constraint.err; err != nil {
		return Audit{}, err
	}
	if c.listener.Test == nil {
		return Audit{}, errors.New("an audit needs the listener's Test")
	}
	a := &auditor{Propagator: c, program: compile.New(), random: rand.New(rand.NewPCG(1, 1))}
	a.program.Extend(c.constraint.problem.program.Vars, nil)
	if err := a.program.Post(c.constraint.node); err != nil {
		return Audit{}, err
	}
	a.program.Engine.Poll = ctx.Err
	for _, x := range model.VarsOf(c.constraint.node) {
		a.ids = append(a.ids, a.program.Var(x))
	}
	err := a.run()
	return a.Audit, err
}

type auditor struct {
	*Propagator
	Audit
	program *compile.Program
	ids     []engine.Var // each variable once
	random  *rand.Rand
}

// A route returns the next change on the way to x = v.
type route func(x engine.Var, v int) engine.Atom

func (a *auditor) run() error {
	assignments := a.assignments()
	solution := make([]bool, len(assignments))
	for i, values := range assignments {
		var err error
		if solution[i], err = a.isSolution(values); err != nil {
			return err
		}
		if a.Tried++; solution[i] {
			a.Solutions++
		}
	}
	// The plainest route goes first, for the plainest report.
	for round, next := range []route{engine.Eq, a.anyChange, a.anyChange, nil} {
		order := slices.Clone(a.ids)
		for i, values := range assignments {
			if round > 0 {
				a.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
			}
			if err := a.approach(values, solution[i], order, next); err != nil || a.Flaw != nil {
				return err
			}
		}
	}
	return nil
}

type valuation map[engine.Var]int

// assignments returns them all, or a sample that favours small values, where the interesting cases lie.
func (a *auditor) assignments() []valuation {
	e, count := a.program.Engine, 1
	for _, x := range a.ids {
		count = min(count*e.Size(x), maxAudited+1)
	}
	a.Exhaustive = count <= maxAudited
	list := make([]valuation, min(count, maxAudited))
	for i := range list {
		list[i] = valuation{}
		rest, reach := i, 2<<a.random.IntN(5)
		for _, x := range slices.Backward(a.ids) {
			rank := rest % e.Size(x)
			rest /= e.Size(x)
			if !a.Exhaustive && i%2 == 0 {
				rank = a.random.IntN(e.Size(x))
			} else if !a.Exhaustive {
				rank = a.random.IntN(min(e.Size(x), reach))
			}
			list[i][x] = valueOfRank(e.Ranges(x), rank)
		}
	}
	return list
}

func valueOfRank(domain []engine.Range, rank int) int {
	for rank > domain[0].Hi-domain[0].Lo {
		rank, domain = rank-(domain[0].Hi-domain[0].Lo+1), domain[1:]
	}
	return domain[0].Lo + rank
}

func (a *auditor) isSolution(values valuation) (bool, error) {
	list := make([]int, len(a.vars))
	for i, x := range a.vars {
		list[i] = values[a.program.Var(x.decl)]
	}
	return a.test(list)
}

// anyChange is the route that moves a bound, makes a hole or fixes, at random.
func (a *auditor) anyChange(x engine.Var, v int) engine.Atom {
	e := a.program.Engine
	other := valueOfRank(e.Ranges(x), a.random.IntN(e.Size(x)))
	switch {
	case other == v:
		return engine.Eq(x, v)
	case a.random.IntN(2) == 0:
		return engine.Ne(x, other)
	case other < v:
		return engine.Ge(x, other+1)
	default:
		return engine.Le(x, other-1)
	}
}

// approach narrows the domains toward an assignment, and notes a flaw if propagation is wrong about it.
// With no route, the variables are fixed before the constraint is first woken.
func (a *auditor) approach(values valuation, solution bool, order []engine.Var, next route) error {
	e := a.program.Engine
	e.Push()
	defer e.Pop()
	if next == nil {
		for x, v := range values {
			e.Fix(x, v, engine.Default)
		}
	}
	lost := func(x engine.Var) bool { return !e.Contains(x, values[x]) }
	open := func(x engine.Var) bool { return !e.Fixed(x) }
	var steps []engine.Atom
	alive := e.Propagate() && !slices.ContainsFunc(order, lost)
	for turn := 0; alive && slices.ContainsFunc(order, open); turn++ {
		if x := order[turn%len(order)]; open(x) {
			steps = append(steps, next(x, values[x]))
			alive = e.Enforce(steps[len(steps)-1], engine.Default) && e.Propagate() && !slices.ContainsFunc(order, lost)
		}
	}
	if err := e.TakeAbort(); err != nil || alive == solution {
		return err
	}
	a.Lost = solution
	for _, x := range a.ids {
		a.Flaw = append(a.Flaw, a.describe(engine.Eq(x, values[x])))
	}
	for _, step := range steps {
		a.Steps = append(a.Steps, a.describe(step))
	}
	if next == nil {
		a.Steps = []Constraint{And(a.Flaw...)}
	}
	return nil
}

func (a *auditor) describe(fact engine.Atom) Constraint {
	return a.constraint.problem.constraintOf(a.program.Describe(fact))
}
