package solver_test

import (
	"fmt"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

func noError(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func wantDiagnosis(t *testing.T, p *solver.Problem, conflict, repair string) {
	t.Helper()
	gotConflict, err := p.Conflict(t.Context())
	noError(t, err)
	gotRepair, err := p.Repair(t.Context())
	noError(t, err)
	if fmt.Sprint(gotConflict) != conflict || fmt.Sprint(gotRepair) != repair {
		t.Errorf("conflict %v and repair %v, want %s and %s", gotConflict, gotRepair, conflict, repair)
	}
}

func TestChangeAfterHelperVariable(t *testing.T) {
	p := solver.NewProblem("p")
	x := p.IntVar("x", 1, 3)
	noError(t, p.Post(solver.GreaterEq(solver.Mul(x, x), num(1))))
	y, z := p.IntVar("y", 1, 3), p.IntVar("z", 1, 3)
	noError(t, y.Fix(3), p.Post(solver.Less(y, num(3)), solver.Less(z, num(3))))
	wantDiagnosis(t, p, "[y < 3]", "[y < 3]")
}

func TestCommittedSolutionIsADirectChange(t *testing.T) {
	p := solver.NewProblem("p")
	a, b := p.IntVar("a", 1, 3), p.IntVar("b", 1, 3)
	noError(t, p.Post(solver.Less(a, b)))
	solve(t, p, solver.Options{})
	late := solver.Equal(a, num(2))
	noError(t, p.Commit(), p.Post(late))
	wantDiagnosis(t, p, "[a == 2]", "[a == 2]")
	noError(t, p.Retract(t.Context(), late))
	if a.String() != "a:1" {
		t.Errorf("after a retraction, %s", a)
	}
}

func TestDeductionsOfAPassiveConstraintStay(t *testing.T) {
	p := solver.NewProblem("p")
	x, y, z := p.IntVar("x", 1, 3), p.IntVar("y", 1, 3), p.IntVar("z", 1, 3)
	less := solver.Less(x, y)
	noError(t, p.Post(less, solver.LessEq(y, z)), p.Propagate(t.Context()), p.SetActive(less, false))
	wantDiagnosis(t, p, "[]", "[]")
	noError(t, p.Post(solver.Equal(y, num(1))))
	wantDiagnosis(t, p, "[y == 1]", "[y == 1]")
}

func TestFilterRunsOnACopy(t *testing.T) {
	p := solver.NewProblem("p")
	x, y := p.IntVar("x", 1, 3), p.IntVar("y", 1, 3)
	below := solver.Filter("below", intVars{x, y}, func() error { return x.SetMax(y.Max() - 1) })
	noError(t, p.Post(below))
	solve(t, p, solver.Options{}) // the copy must not see this solution
	noError(t, p.Post(solver.Equal(x, num(2))))
	wantDiagnosis(t, p, "[]", "[]")
	noError(t, x.Problem().PopTo(0), y.SetMax(2), p.Post(solver.Equal(x, num(3))))
	if repair, err := p.Repair(t.Context()); err != nil || len(repair) != 2 {
		t.Errorf("repair %v, %v", repair, err)
	}
}

func TestRetractLeavesEverySolution(t *testing.T) {
	p := solver.NewProblem("p")
	c := solver.Less(p.IntVar("a", 1, 3), p.IntVar("b", 1, 3))
	noError(t, p.Post(c))
	solve(t, p, solver.Options{})
	solve(t, p, solver.Options{})
	noError(t, p.Retract(t.Context(), c))
	if p.Depth() != 0 {
		t.Errorf("%d worlds are open", p.Depth())
	}
}

func TestGroups(t *testing.T) {
	p := solver.NewProblem("p")
	a, b, c := p.IntVar("a", 1, 4), p.IntVar("b", 1, 4), p.IntVar("c", 1, 4)
	order := solver.PostOptions{Name: "in order", Place: solver.Place{File: "m.choco", Line: 3}}
	noError(t, p.PostWith(order, solver.Less(a, b)), p.Post(solver.GreaterEq(a, num(3))), p.PostWith(order, solver.Less(b, c)))
	groups := p.Groups()
	if got := fmt.Sprint(groups, groups[0].Name(), groups[0].PostOptions().Place, groups[0].Members()[1].Name()); got != "[(a < b) and (b < c) a >= 3]in orderm.choco:3in order" {
		t.Error(got)
	}
	noError(t, p.Retract(t.Context(), groups[0]))
	if _, found := p.Named("in order"); found || fmt.Sprint(p.Constraints()) != "[a >= 3]" || groups[0].Name() != "in order" {
		t.Errorf("after retracting the group: %v", p.Constraints())
	}
}

func TestSoftConstraintsOnLabels(t *testing.T) {
	p := solver.NewProblem("p")
	x := p.EnumVar("x", []string{"early", "noon", "late"})
	for weight, c := range map[int]solver.Constraint{2: solver.Equal(x, num(1)), 5: solver.Equal(x, num(3)), 1: solver.NotEqual(x, num(3))} {
		noError(t, p.PostWith(solver.PostOptions{Soft: true, Weight: weight, Name: fmt.Sprint(weight)}, c))
	}
	for _, want := range []int{3, 1} {
		best, _ := solve(t, p, solver.Options{Goal: solver.Minimize, Objective: p.Penalty()}).Best()
		if best.Objective != want || x.Label(best.Value(x)) != "late" {
			t.Errorf("penalty %d at %s, want %d", best.Objective, x.Label(best.Value(x)), want)
		}
		early, _ := p.Named("2")
		noError(t, p.SetActive(early, false))
		if early.String() != `x == "early"` {
			t.Error(early)
		}
	}
}
