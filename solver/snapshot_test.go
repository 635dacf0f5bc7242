package solver

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/harness"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// An editor changes a problem at random, and goes back and forth among its snapshots.
type editor struct {
	*testing.T
	rng       *rand.Rand
	p         *Problem
	stepped   *Search
	snapshots []*Snapshot
	pictures  []string
	done      []string
}

// picture returns all that a user can see of a problem.
func picture(p *Problem) string {
	var b strings.Builder
	fmt.Fprintln(&b, p.Depth(), p.AtSolution(), p.Constraints())
	for _, state := range p.States() {
		fmt.Fprintln(&b, state)
	}
	for _, x := range p.IntVars() {
		fmt.Fprintln(&b, x, x.Degree(), p.IntVarNamed(x.Name()) == x)
		if p.paused == nil && p.shown == nil { // nogoods are not restored
			fmt.Fprintln(&b, x.Why())
		}
	}
	return b.String()
}

func (e *editor) allow(what string, err error) {
	e.done = append(e.done, what)
	if err != nil && !errors.Is(err, ErrContradiction) && !errors.Is(err, ErrNoWorld) {
		e.Fatalf("%v\n%s", err, strings.Join(e.done, "\n"))
	}
}

func (e *editor) post() {
	var terms []model.Term
	for _, x := range e.p.intVars {
		terms = append(terms, x.decl)
	}
	c := harness.RandomConstraint(e.rng, terms, e.rng.IntN(3))
	if e.rng.IntN(4) == 0 {
		c = drawGlobal(e.T, e.rng, terms)
	}
	if e.rng.IntN(3) > 0 {
		c = model.Or(c, harness.RandomConstraint(e.rng, terms, 0))
	}
	e.allow("post "+text(c), e.p.Post(e.p.constraintOf(c)))
}

func (e *editor) edit() {
	p, ctx, rng := e.p, e.Context(), e.rng
	x, v, posted := p.intVars[rng.IntN(len(p.intVars))], rng.IntN(4), p.Constraints()
	switch choice := rng.IntN(16); {
	case choice < 3:
		e.post()
	case choice == 3 && len(p.intVars) < 6:
		e.allow("variable", p.IntVar("", 0, 2).Err())
	case choice == 4:
		e.allow(fmt.Sprint("remove ", x, v), x.Remove(v))
	case choice == 5 || choice == 6:
		e.allow("propagate", p.Propagate(ctx))
	case choice == 7:
		p.Push()
		e.allow("push", nil)
	case choice == 8:
		e.allow("pop", p.Pop())
	case choice == 9 && p.paused == nil && !p.AtSolution():
		e.allow("commit", p.Commit())
	case choice == 10 && len(posted) > 0:
		c := posted[rng.IntN(len(posted))]
		e.allow("retract "+c.String(), p.Retract(ctx, c))
	case choice == 11:
		_, err := p.Solve(ctx, Options{Learning: v == 0})
		e.allow("solve", err)
	case choice == 12:
		_, err := e.stepped.Step(ctx)
		e.allow("step the search", err)
	case choice == 13:
		_, err := p.Step(ctx)
		e.allow("step", err)
	case choice >= 14 && len(e.snapshots) > 0:
		i := max(len(e.snapshots)-1-rng.IntN(5), 0)
		e.allow(fmt.Sprint("restore ", i), e.snapshots[i].Restore())
		if got := picture(p); got != e.pictures[i] {
			e.Fatalf("restored\n%swant\n%s%s", got, e.pictures[i], strings.Join(e.done, "\n"))
		}
	}
}

// checkEngine compares the engine with one that is compiled afresh, and its solutions with enumeration.
func (e *editor) checkEngine() {
	p, own := e.p, e.p.program.Engine
	clone, _ := p.program.CloneAt(own.TrailLength(), func() error { return nil }) // only a poll can fail
	fresh := clone.Engine
	if fresh.VarCount() != own.VarCount() || fresh.PropagatorCount() != own.PropagatorCount() {
		e.Fatalf("the engine differs from a fresh one\n%s", strings.Join(e.done, "\n"))
	}
	if p.paused != nil {
		return
	}
	var all []model.Constraint
	for _, c := range p.Constraints() {
		all = append(all, c.node)
	}
	want := slices.DeleteFunc(harness.Solutions(p.program.Vars, model.And(all...)), func(values []int) bool {
		return slices.ContainsFunc(p.intVars, func(x *IntVar) bool { return !x.Contains(values[x.decl.Index]) })
	})
	before := p.Snapshot()
	s, err := p.Solve(e.Context(), Options{Goal: AllSolutions, Learning: e.rng.IntN(2) == 0})
	e.allow("count", errors.Join(err, before.Restore()))
	s, err = p.Solve(e.Context(), s.Options)
	if err != nil || int(s.Stats().Solutions) != len(want) {
		e.Fatalf("%d solutions, want %d; %v\n%s", s.Stats().Solutions, len(want), err, strings.Join(e.done, "\n"))
	}
	e.allow("and back", before.Restore())
}

func TestSnapshotsInAnyOrder(t *testing.T) {
	for seed := range uint64(*modelCount) {
		e := &editor{T: t, rng: rand.New(rand.NewPCG(seed, 2)), p: NewProblem("random"), done: []string{fmt.Sprint("seed ", seed)}}
		for range 4 {
			e.p.IntVar("", 0, 3)
		}
		e.stepped = NewSearch(e.p, Options{Goal: AllSolutions, Learning: seed%2 == 0})
		for range 60 {
			e.edit()
			if e.rng.IntN(3) == 0 {
				e.allow(fmt.Sprint("snapshot ", len(e.snapshots)), nil)
				e.snapshots, e.pictures = append(e.snapshots, e.p.Snapshot()), append(e.pictures, picture(e.p))
			}
			if e.rng.IntN(15) == 0 {
				e.checkEngine()
			}
		}
	}
}

func TestListedVariablesOutlastARestore(t *testing.T) {
	p := NewProblem("p")
	p.IntVar("kept", 1, 2)
	before := p.Snapshot()
	x, s := p.IntVar("x", 1, 2), p.SetVar("s", 1, 2)
	ints, sets := p.IntVars(), p.SetVars()
	if err := before.Restore(); err != nil {
		t.Fatal(err)
	}
	p.IntVar("y", 1, 2)
	p.SetVar("t", 1, 2)
	if ints[1] != x || sets[0] != s {
		t.Errorf("the lists have become %v and %v", ints, sets)
	}
}
