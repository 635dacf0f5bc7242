package solver_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

func TestAnUndoneVariableIsNeverAnotherOne(t *testing.T) {
	p, x, _, _ := increasing()
	before := p.Snapshot()
	gone, set := p.IntVar("gone", 1, 9), p.SetVar("s", 1, 3)
	term, member := solver.Add(gone, x), solver.MemberOf(set, x)
	if err := before.Restore(); err != nil {
		t.Fatal(err)
	}
	heir := p.IntVar("heir", 1, 9)
	_, searchErr := p.Solve(t.Context(), solver.Options{Goal: solver.Minimize, Objective: term})
	for i, err := range []error{p.Post(solver.Less(term, solver.Int(4))), p.Post(member), gone.Fix(1), set.Include(1), searchErr} {
		if err == nil || !strings.Contains(err.Error(), "its creation was undone") {
			t.Errorf("use %d: %v", i, err)
		}
	}
	if heir.Size() != 9 || len(p.Constraints()) != 2 || gone.String() != "gone:undone" || set.String() != "s:undone" {
		t.Errorf("%s, %s and %s in %s", heir, gone, set, p)
	}
}

func TestRetractKeepsAChangeThatPropagationHadMade(t *testing.T) {
	p, _, y, _ := increasing()
	err := errors.Join(p.Propagate(t.Context()), y.SetMin(2), p.Retract(t.Context(), p.Constraints()[0]))
	if err != nil || y.String() != "y:[2]{2, 3}" {
		t.Errorf("%s, %v", y, err)
	}
}

func TestRetractKeepsAChangeMadeAfterAFailedPropagation(t *testing.T) {
	p, x, _, z := increasing()
	wrong := solver.Less(z, x)
	post(t, p, wrong)
	if err := p.Propagate(t.Context()); !errors.Is(err, solver.ErrContradiction) {
		t.Fatal(err)
	}
	if err := errors.Join(x.Fix(4), p.Retract(t.Context(), wrong)); err != nil || x.String() != "x:4" {
		t.Errorf("%s, %v", x, err)
	}
}

func TestNextAfterARunGivesTheSecondSolution(t *testing.T) {
	p := solver.NewProblem("one")
	x := p.IntVar("x", 1, 3)
	s, err := p.Solve(t.Context(), solver.Options{})
	for want := 2; want <= 4 && err == nil; want++ {
		var found bool
		if found, err = s.Next(t.Context()); found != (want <= 3) || found && x.Min() != want {
			t.Errorf("found %v with %s, want %d", found, x, want)
		}
	}
	if err != nil || s.Stats().Solutions != 3 {
		t.Errorf("%d solutions, %v", s.Stats().Solutions, err)
	}
}

func TestAnInterruptedDiagnosisLeavesTheProblem(t *testing.T) {
	p, x, _, z := increasing()
	ctx, cancel := context.WithCancel(t.Context())
	post(t, p, solver.Filter("stop", []*solver.IntVar{x}, func() error { cancel(); return nil }), solver.Less(z, solver.Int(3)))
	for _, find := range []func(context.Context) ([]solver.Constraint, error){p.Conflict, p.Repair} {
		if _, err := find(ctx); !errors.Is(err, context.Canceled) || p.String() != "increasing: 3 variables, 4 constraints" || x.Size() != 4 {
			t.Errorf("%v, with %s in %s", err, x, p)
		}
	}
}

func TestDiagnosisOfACycleOverWideDomains(t *testing.T) {
	p := solver.NewProblem("wide")
	x, y := p.IntervalVar("x", 0, 1e9), p.IntervalVar("y", 0, 1e9)
	post(t, p, solver.Less(x, y), solver.Less(y, x), solver.Less(solver.Add(y, solver.Int(1)), x))
	conflict, err := p.Conflict(t.Context())
	if len(conflict) != 2 || err != nil {
		t.Errorf("conflict %v, %v", conflict, err)
	}
	if repair, err := p.Repair(t.Context()); len(repair) != 1 || repair[0].String() != "x < y" || err != nil {
		t.Errorf("repair %v, %v", repair, err)
	}
}

func TestASmallConflictInALargeProblem(t *testing.T) {
	p := solver.NewProblem("chain")
	last := p.IntVar("", 50, 100)
	for i := range 5000 {
		next := p.IntVar("", 1, 100)
		if post(t, p, solver.LessEq(last, next)); i == 9 {
			post(t, p, solver.Less(next, solver.Int(50)))
		}
		last = next
	}
	if conflict, err := p.Conflict(t.Context()); len(conflict) != 11 || err != nil {
		t.Errorf("conflict %v, %v", conflict, err)
	}
}

func TestRepairOfManySeparateConflicts(t *testing.T) {
	p := solver.NewProblem("many")
	for range 60 {
		x := p.IntVar("", 1, 5)
		post(t, p, solver.Less(x, solver.Int(3)), solver.Less(solver.Int(3), x))
	}
	if repair, err := p.Repair(t.Context()); len(repair) != 60 || err != nil {
		t.Errorf("a repair of %d constraints, %v", len(repair), err)
	}
}

func TestALongProofIsCutShort(t *testing.T) {
	p := solver.NewProblem("chain")
	last := p.IntVar("", 1, 1000)
	for range 500 {
		next := p.IntVar("", 1, 1000)
		post(t, p, solver.Less(last, next))
		last = next
	}
	if err := p.Propagate(t.Context()); err != nil {
		t.Fatal(err)
	}
	if text := last.WhyNot(1).String(); strings.Count(text, "\n") > 40 || !strings.HasSuffix(text, "since ...") {
		t.Error(text)
	}
}

// BenchmarkFailedPropagation is the cost of a dead end in a search written by hand.
func BenchmarkFailedPropagation(b *testing.B) {
	p, q := queens(b, 8)
	if err := errors.Join(q[0].Fix(1), q[1].Fix(3), p.Propagate(b.Context())); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		p.Push()
		if err := errors.Join(q[2].Fix(5), p.Propagate(b.Context()), p.Pop()); err == nil {
			b.Fatal("no contradiction")
		}
	}
}
