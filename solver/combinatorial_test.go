package solver_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/solver"
)

// showDomains posts constraints, propagates, and prints what is left of each variable.
func showDomains(p *solver.Problem, constraints ...solver.Constraint) {
	err := p.Post(constraints...)
	if err == nil {
		err = p.Propagate(context.Background())
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	var domains [][]int
	for _, x := range p.IntVars() {
		domains = append(domains, slices.Collect(x.Values()))
	}
	fmt.Println(domains)
}

func varsBetween(p *solver.Problem, n, lo, hi int) []*solver.IntVar {
	vars := make([]*solver.IntVar, n)
	for i := range vars {
		vars[i] = p.IntVar(fmt.Sprint("x", i+1), lo, hi)
	}
	return vars
}

func ExampleAllDifferentWith() {
	for _, level := range []solver.Consistency{solver.ForwardChecking, solver.BoundsConsistency, solver.DomainConsistency} {
		p := solver.NewProblem("levels")
		varsBetween(p, 2, 1, 2)
		p.IntVarOf("a", []int{4, 6})
		p.IntVarOf("b", []int{4, 6})
		p.IntVar("c", 1, 6)
		showDomains(p, solver.AllDifferentWith(p.IntVars(), level))
	}
	// Output:
	// [[1 2] [1 2] [4 6] [4 6] [1 2 3 4 5 6]]
	// [[1 2] [1 2] [4 6] [4 6] [3 4 5 6]]
	// [[1 2] [1 2] [4 6] [4 6] [3 5]]
}

func ExampleTable() {
	p := solver.NewProblem("table")
	x := varsBetween(p, 3, 1, 4)
	showDomains(p, solver.Table(x, [][]int{{1, 2, 3}, {2, 2, 4}, {3, 5, 1}}, solver.DomainConsistency))
	// Output: [[1 2] [2] [3 4]]
}

// A line of a nonogram, where 1 is blank and 2 is filled, has one block of three cells.
func ExampleRegular() {
	p := solver.NewProblem("line")
	cells := varsBetween(p, 4, 1, 2)
	showDomains(p, solver.Regular(cells, [][]int{{1, 2}, {0, 3}, {0, 4}, {4, 0}}, 1, []int{4}))
	// Output: [[1 2] [2] [2] [1 2]]
}

func ExampleGlobalCardinality() {
	p := solver.NewProblem("shifts")
	shifts := varsBetween(p, 3, 1, 2)
	nights := p.IntVar("nights", 0, 3)
	showDomains(p, solver.GlobalCardinality(shifts, []int{1, 2}, []solver.Term{solver.Int(2), nights}))
	// Output: [[1 2] [1 2] [1 2] [1]]
}

func ExampleBinaryConstraint() {
	for _, algorithm := range []solver.ArcAlgorithm{solver.AC3, solver.AC4, solver.AC2001} {
		p := solver.NewProblem("chain")
		x := varsBetween(p, 3, 1, 4)
		less := solver.NewPredicateRelation(nil, func(a, b int) (bool, error) { return a < b, nil })
		showDomains(p, solver.BinaryConstraint(x[0], x[1], less, true, algorithm), solver.BinaryConstraint(x[1], x[2], less, true, algorithm))
		fmt.Printf("AC%d: %d checks\n", algorithm, less.Checks())
	}
	// Output:
	// [[1 2] [2 3] [3 4]]
	// AC3: 41 checks
	// [[1 2] [2 3] [3 4]]
	// AC4: 28 checks
	// [[1 2] [2 3] [3 4]]
	// AC2001: 36 checks
}

func TestCombinatorialConstraintsPrintAndCount(t *testing.T) {
	type vars = []*solver.IntVar
	increasing := func(values []int) (bool, error) { return slices.IsSorted(values), nil }
	for _, c := range []struct {
		build     func(x vars) solver.Constraint
		text      string
		solutions int64
	}{
		{func(x vars) solver.Constraint { return solver.Inverse(x, x) }, "inverse(list(x1, x2, x3), list(x1, x2, x3))", 4},
		{func(x vars) solver.Constraint { return solver.LexLess(x[:1], x[1:]) }, "lexLess(list(x1), list(x2, x3))", 18},
		{func(x vars) solver.Constraint { return solver.LexLessEq(x[1:], x[:1]) }, "lexLessEq(list(x2, x3), list(x1))", 9},
		{func(x vars) solver.Constraint { return solver.Equal(solver.NValues(x), solver.Int(2)) }, "nValues(list(x1, x2, x3)) == 2", 18},
		{func(x vars) solver.Constraint { return solver.Predicate(x, nil, increasing, false) }, "infeasTestConstraint(list(x1, x2, x3), test)", 17},
		{func(x vars) solver.Constraint { return solver.ForbiddenTuples(x[1:], [][]int{{1, 2}}) }, "inFeasTupleConstraint(list(x2, x3), list(list(1, 2)))", 24},
		{func(x vars) solver.Constraint { return solver.Table(x[2:], nil, solver.ForwardChecking) }, "feasTupleConstraint(list(x3), list())", 0},
		{func(x vars) solver.Constraint {
			return solver.Table(vars{x[0], x[0]}, [][]int{{1, 2}, {2, 1}, {3, 3}}, solver.DomainConsistency)
		}, `feasTupleConstraint(list(x1, x1), list(list(1, 2), list(2, 1), list(3, 3)), "domain")`, 9},
	} {
		p := solver.NewProblem("three")
		constraint := c.build(varsBetween(p, 3, 1, 3))
		post(t, p, constraint)
		got := solve(t, p, solver.Options{Goal: solver.AllSolutions}).Stats().Solutions
		if got != c.solutions || constraint.String() != c.text {
			t.Errorf("%s has %d solutions, want %s with %d", constraint, got, c.text, c.solutions)
		}
	}
}

func TestAPairAddedAfterASearchCounts(t *testing.T) {
	for _, algorithm := range []solver.ArcAlgorithm{solver.AC3, solver.AC4, solver.AC2001} {
		for _, top := range []int{1, 2} {
			p := solver.NewProblem("pairs")
			x := varsBetween(p, 2, 1, top)
			clash, err := solver.NewRelation(solver.Range{Lo: 1, Hi: 2}, solver.Range{Lo: 1, Hi: 2})
			if err != nil {
				t.Fatal(err)
			}
			post(t, p, solver.Not(solver.BinaryConstraint(x[0], x[1], clash, true, algorithm)))
			if err := p.Propagate(t.Context()); err != nil {
				t.Fatal(err)
			}
			before := solve(t, p, solver.Options{Goal: solver.AllSolutions}).Stats().Solutions
			if err := clash.Allow(1, 1); err != nil {
				t.Fatal(err)
			}
			if after := solve(t, p, solver.Options{Goal: solver.AllSolutions}).Stats().Solutions; after != before-1 {
				t.Errorf("AC%d on 1..%d: %d solutions, then %d", algorithm, top, before, after)
			}
			if want := "makeBinRelation(1, 2, 1, 2, list(tuple(1, 1)))"; clash.String() != want {
				t.Errorf("got %s, want %s", clash, want)
			}
		}
	}
}

func TestMistakesInCombinatorialConstraints(t *testing.T) {
	x := varsBetween(solver.NewProblem("mistakes"), 2, 1, 2)
	wide, _ := solver.NewRelation(solver.Range{Lo: 0, Hi: 1e9}, solver.Range{Lo: 0, Hi: 1e9})
	for want, err := range map[string]error{
		"no level of consistency 7":     solver.AllDifferentWith(x, 7).Err(),
		"either forward checked":        solver.Table(x, nil, solver.BoundsConsistency).Err(),
		"tuple 1 has 1 values":          solver.ForbiddenTuples(x, [][]int{{1}}).Err(),
		"a test is missing":             solver.Predicate(x, nil, nil, true).Err(),
		"a relation is missing":         solver.BinaryConstraint(x[0], x[1], nil, true, solver.AC3).Err(),
		"outside the relation's ranges": wide.Allow(-1, 0),
		"that a predicate defines":      solver.NewPredicateRelation(nil, nil).Allow(1, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
