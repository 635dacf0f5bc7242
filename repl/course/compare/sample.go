package compare

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/solver"
)

// How many assignments are tried where there is no proof, if the ticks last. They are not tuned.
const (
	mostListed  = 1000 // a model with no more solutions is compared on all of them, which is a proof too
	mostSamples = 300
	mostMissed  = 100 // solutions of the outer model that are changed a little
	missesEach  = 5
)

// test tries many solutions of the inner model on the outer, unless there is a proof.
func (in *inclusion) test(ctx context.Context) error {
	if in.proved {
		return nil
	}
	t := &trial{inclusion: in, seen: map[string]bool{}, random: rand.New(rand.NewPCG(1, 1))}
	for _, step := range []func(context.Context) error{t.listAll, t.sample, t.missNarrowly} {
		in.refill(stepTicks / 2)
		if err := step(ctx); err != nil || in.proved {
			return unlessRefuted(err)
		}
	}
	return nil
}

type trial struct {
	*inclusion
	seen      map[string]bool
	random    *rand.Rand
	undecided bool // some test was
}

// try gives the outer model a solution of the inner.
func (t *trial) try(ctx context.Context, values []portable.Domain) error {
	if !t.isNew(values) {
		return nil
	}
	why, decided, err := t.outer.refusal(ctx, values)
	switch {
	case why != nil:
		t.counterexample = why
		return errRefuted
	case decided:
		t.tests++
	default:
		t.undecided = true
	}
	return err
}

func (t *trial) isNew(values []portable.Domain) bool {
	key := fmt.Sprint(values)
	isNew := !t.seen[key]
	t.seen[key] = true
	return isNew
}

func (t *trial) listAll(ctx context.Context) error {
	f := t.inner
	before := f.Site.Snapshot()
	s := solver.NewSearch(f.Site.Problem, solver.Options{
		Goal: solver.AllSolutions, MaxSolutions: mostListed + 1,
		Branchings: []solver.Branching{solver.Assign(solver.SelectVarAmong(solver.SmallestDomain, f.cells()))},
		OnSolution: func(s solver.Solution, _ solver.Stats) error {
			if t.outer.spent() {
				return errSpent
			}
			return t.try(ctx, f.valuesIn(s))
		},
	})
	err := f.limit(ctx, f.left, s.Run)
	t.proved = err == nil && !t.undecided && (s.Status() == solver.Complete || s.Status() == solver.Infeasible)
	return errors.Join(err, before.Restore())
}

// cells are the outputs as integers, with a 0 or a 1 for each value that a set may have.
func (f *finder) cells() (cells []solver.Term) {
	for _, x := range f.outputs {
		if x.Int != nil {
			cells = append(cells, x.Int)
			continue
		}
		for _, v := range x.Set.Envelope() {
			cells = append(cells, solver.MemberOf(x.Set, solver.Int(v)))
		}
	}
	return cells
}

func (t *trial) sample(ctx context.Context) error {
	return t.eachSample(ctx, t.inner, mostSamples, func(values []portable.Domain) error { return t.try(ctx, values) })
}

// eachSample visits solutions that lie far apart: each has a random value for one output, and is
// found by random choices. The values at the ends of a domain, where models most often err, come up most.
func (t *trial) eachSample(ctx context.Context, f *finder, count int, visit func([]portable.Domain) error) error {
	branching := firstFail(f.outputs, solver.RandomValue)
	for n := 0; n < count && !t.inner.spent() && !t.outer.spent(); n++ {
		f.Site.Push()
		var values []portable.Domain
		err := t.steer(f.outputs, n)
		if err == nil {
			values, _, err = f.find(ctx, branching)
		}
		err = errors.Join(unlessContradiction(err), f.Site.Pop())
		if err == nil && values != nil {
			err = visit(values)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// steer makes the first choice of sample n. A set gets a choice for one of its values.
func (t *trial) steer(outputs []portable.Var, n int) error {
	if n == 0 {
		return nil // a hard model may afford only one
	}
	x := outputs[n%len(outputs)]
	d := x.Domain()
	if len(d.Values) == 0 {
		return nil
	}
	v := []int{d.Min(), d.Max(), t.valueIn(d), t.valueIn(d)}[t.random.IntN(4)]
	switch {
	case x.Int != nil:
		return x.Int.Fix(v)
	case t.random.IntN(2) == 0:
		return x.Set.Include(v)
	}
	return x.Set.Exclude(v)
}

func (t *trial) valueIn(d portable.Domain) int {
	r := d.Values[t.random.IntN(len(d.Values))]
	return r.Lo + t.random.IntN(r.Hi-r.Lo+1)
}

// missNarrowly changes solutions of the outer model until it refuses them, and tries those on the inner.
// It finds a constraint that is a little too weak, which few of the inner model's own solutions show.
func (t *trial) missNarrowly(ctx context.Context) error {
	return t.eachSample(ctx, t.outer, mostMissed, func(solution []portable.Domain) error {
		for range missesEach {
			if err := t.tryMiss(ctx, t.changed(solution)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (t *trial) tryMiss(ctx context.Context, values []portable.Domain) error {
	why, _, err := t.outer.refusal(ctx, values)
	if why == nil || !t.isNew(values) {
		return err
	}
	refused, decided, err := t.inner.refusal(ctx, values)
	switch {
	case refused != nil:
		t.tests++
	case decided:
		t.counterexample = why
		return errRefuted
	}
	return err
}

// changed swaps two values of a solution, or moves one integer by 1, or to anywhere in its domain.
func (t *trial) changed(solution []portable.Domain) []portable.Domain {
	values := slices.Clone(solution)
	i, j := t.random.IntN(len(values)), t.random.IntN(len(values))
	x, y := t.inner.Variables[t.inner.Outputs[i]], t.inner.Variables[t.inner.Outputs[j]]
	switch kind := t.random.IntN(3); {
	case x.IsSet == y.IsSet && (x.IsSet || kind == 0):
		values[i], values[j] = values[j], values[i]
	case x.IsSet:
	case kind == 1:
		values[i] = portable.Single(values[i].Min() + 1 - 2*t.random.IntN(2))
	default:
		values[i] = portable.Single(t.valueIn(x.Domain))
	}
	return values
}
