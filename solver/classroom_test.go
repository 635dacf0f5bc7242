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

// A student does random things to a small problem. Two with the same seed do the same.
type student struct {
	*testing.T
	*Problem
	rng    *rand.Rand
	search *Search
}

func eachStudent(t *testing.T, count int, check func(s *student, seed uint64)) {
	t.Helper()
	for seed := range uint64(count) {
		if check(newStudent(t, seed), seed); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

func newStudent(t *testing.T, seed uint64) *student {
	s := &student{T: t, Problem: NewProblem("random"), rng: rand.New(rand.NewPCG(seed, 7))}
	for _, name := range []string{"x", "y", "z"} {
		s.IntVarIn(name, publicRanges(harness.RandomDomain(s.rng, model.Range{Lo: -2, Hi: 4})))
	}
	s.intVars[2].decl.Interval = s.rng.IntN(3) == 0 && len(s.intVars[2].decl.Domain) == 1
	if s.rng.IntN(3) == 0 {
		s.SetVar("s", 1, 2)
	}
	s.search = NewSearch(s.Problem, Options{Goal: AllSolutions, Learning: s.rng.IntN(3) == 0})
	return s
}

func (s *student) variable() *IntVar { return s.intVars[s.rng.IntN(3)] }

func (s *student) constraint() Constraint {
	x, y := s.variable(), s.variable()
	switch n := s.rng.IntN(11); {
	case n > 7:
		return s.global()
	case n == 0 && len(s.setVars) > 0:
		return MemberOf(s.setVars[0], x)
	case n == 1 && len(s.setVars) > 0:
		return Cardinality(s.setVars[0], x)
	case n == 2 && x != y:
		return NotEqual(x, y)
	case n == 3 && x != y:
		return Filter("atMost", []*IntVar{x, y}, func() error { return x.SetMax(y.Max()) })
	}
	terms := []model.Term{s.intVars[0].decl, s.intVars[1].decl, s.intVars[2].decl}
	return s.constraintOf(harness.RandomConstraint(s.rng, terms, s.rng.IntN(3)))
}

func (s *student) global() Constraint {
	vars, sizes := s.intVars[:3], []Term{Int(1 + s.rng.IntN(3)), Int(2), Int(1)}
	switch s.rng.IntN(11) {
	case 0:
		return AllDifferentWith(vars, BoundsConsistency)
	case 1:
		return AllDifferentWith(vars, DomainConsistency)
	case 2:
		return Disjunctive(vars, sizes)
	case 3:
		return Cumulative(vars, sizes, sizes, Int(3))
	case 4:
		return Subcircuit(vars)
	case 5:
		return BinPacking(vars[:2], []int{1, 2}, []Term{vars[2], Sub(Int(3), vars[2])})
	case 6:
		return DiffN(vars[:2], vars[1:], sizes[:2], sizes[:2])
	case 7:
		return Equal(NValues(vars), Int(1+s.rng.IntN(3)))
	case 8:
		return Regular(vars, [][]int{{2, 1, 0}, {0, 2, 1}}, 1, []int{2})
	case 9:
		return GlobalCardinality(vars[:2], []int{1, 2}, []Term{vars[2], Int(1)})
	default:
		return Table(vars, [][]int{{0, 1, 2}, {1, 1, 3}, {2, 0, 2}, {3, 2, 1}, {1, 3, 0}}, DomainConsistency)
	}
}

// must fails the test on any error but a contradiction.
func (s *student) must(err error) {
	s.Helper()
	if err != nil && !errors.Is(err, ErrContradiction) {
		s.Fatal(err)
	}
}

func (s *student) postSome(n int) {
	for range n {
		s.must(s.Post(s.constraint()))
	}
}

func (s *student) narrow() error {
	x, v := s.variable(), s.rng.IntN(7)-2
	switch s.rng.IntN(6) {
	case 0:
		return x.SetMin(v - 2)
	case 1:
		return x.SetMax(v + 2)
	case 2:
		return x.Fix(v)
	case 3:
		return x.RemoveRange(v, v+1)
	default:
		return x.Remove(v)
	}
}

// act does one thing of any kind.
func (s *student) act() (err error) {
	switch n := s.rng.IntN(14); {
	case n < 2:
		err = s.Post(s.constraint())
	case n < 4:
		err = s.narrow()
	case n == 4:
		err = s.Propagate(s.Context())
	case n == 5:
		_, err = s.Step(s.Context())
	case n == 6:
		s.Push()
	case n == 7 && s.Depth() > 0:
		err = s.Pop()
	case n == 8 && s.Depth() > 0 && s.paused == nil:
		err = s.Commit()
	case n == 9:
		_, err = s.Solve(s.Context(), Options{})
	case n == 10 && len(s.Constraints()) > 0:
		err = s.SetActive(s.Constraints()[0], s.rng.IntN(2) == 0)
	default:
		_, err = s.search.Step(s.Context())
	}
	s.must(err)
	return err
}

func (s *student) domains() string { return fmt.Sprint(s.intVars, s.setVars) }

// look returns all that can be seen of the problem.
func (s *student) look() string {
	stats := s.search.Stats()
	text := fmt.Sprintln(s.domains(), s.Depth(), s.search.Paused(), stats.Nodes, stats.Solutions)
	for _, c := range s.Constraints() {
		text += fmt.Sprintln(c, s.State(c))
	}
	for _, x := range s.intVars {
		text += fmt.Sprintln(x.PreviousDomain(), x.Degree())
		for _, premise := range x.Why().Premises {
			text += fmt.Sprintln(premise.Fact, premise.By)
		}
	}
	return text
}

// solutions enumerates the declared domains, by the meaning of the constraints alone.
func (s *student) solutions(constraints ...Constraint) [][]int {
	var parts []model.Constraint
	for _, c := range constraints {
		if filter, ok := c.node.(*model.Global); ok && strings.Contains(c.String(), "atMost") {
			c.node = &model.Comparison{Op: model.LessEq, Left: filter.Terms[0], Right: filter.Terms[1]}
		}
		parts = append(parts, c.node)
	}
	return harness.Solutions(s.program.Vars, model.And(parts...))
}

func TestRestoreGivesTheStateBack(t *testing.T) {
	eachStudent(t, 250, func(s *student, _ uint64) {
		s.postSome(2)
		var snapshots []*Snapshot
		var looks []string
		for range 12 {
			snapshots, looks = append(snapshots, s.Snapshot()), append(looks, s.look())
			_ = s.act()
		}
		s.IntVar("late", 0, 1)
		for i, snapshot := range slices.Backward(snapshots) {
			if s.must(snapshot.Restore()); s.look() != looks[i] {
				t.Errorf("restored\n%swant\n%s", s.look(), looks[i])
			}
		}
	})
}

func TestARestoredProblemGoesOnAsItWouldHave(t *testing.T) {
	eachStudent(t, 600, func(s *student, seed uint64) {
		twin := newStudent(t, seed)
		s.search.Learning, twin.search.Learning = false, false
		for range 10 {
			_, _ = s.act(), twin.act()
		}
		snapshot := s.Snapshot()
		for range 4 {
			_ = s.act()
		}
		s.must(snapshot.Restore())
		count := func(s *student) int64 {
			s.must(s.search.Run(s.Context()))
			return s.search.Stats().Solutions
		}
		if got, want := count(s), count(twin); got != want {
			t.Errorf("%d solutions, want %d", got, want)
		}
		for s.Depth() > 0 {
			s.must(errors.Join(s.Pop(), twin.Pop()))
		}
		if got, want := count(s), count(twin); got != want || s.domains() != twin.domains() {
			t.Errorf("at the root: %d solutions in %s, want %d in %s", got, s.domains(), want, twin.domains())
		}
	})
}

func TestSteppingReachesTheFixpoint(t *testing.T) {
	eachStudent(t, 2000, func(s *student, seed uint64) {
		twin := newStudent(t, seed)
		s.postSome(3)
		twin.postSome(3)
		want := twin.Propagate(t.Context())
		for {
			before := s.domains()
			changes, err := s.Step(t.Context())
			if (len(changes) == 0) != (before == s.domains()) {
				t.Errorf("%v took %s to %s", changes, before, s.domains())
			}
			if slices.ContainsFunc(changes, func(c Change) bool { return !c.By.Same(changes[0].By) }) {
				t.Errorf("one step has several constraints: %v", changes)
			}
			if len(changes) > 0 {
				continue
			}
			if (err == nil) != (want == nil) || err == nil && s.domains() != twin.domains() {
				t.Errorf("stepped to %s, %v; want %s, %v", s.domains(), err, twin.domains(), want)
			}
			return
		}
	})
}

func TestRetractEqualsNeverHavingPosted(t *testing.T) {
	eachStudent(t, 2000, func(s *student, seed uint64) {
		twin, place := newStudent(t, seed), int(seed%4)
		var extra Constraint
		for i := range 8 {
			if i == place {
				extra, _ = s.constraint(), twin.constraint()
				s.must(s.Post(extra))
			}
			action := func(s *student) error {
				switch s.rng.IntN(6) {
				case 0:
					return s.Post(s.constraint())
				case 1:
					s.Push()
					return nil
				case 2, 3:
					return s.narrow()
				default:
					return s.Propagate(t.Context())
				}
			}
			if err, twinErr := action(s), action(twin); err != nil || twinErr != nil {
				return // a refused change is not repeated
			}
		}
		for s.must(s.Retract(t.Context(), extra)); ; s.must(errors.Join(s.Pop(), twin.Pop())) {
			if s.domains() != twin.domains() || s.Depth() != twin.Depth() {
				t.Errorf("without %s: %s, want %s", extra, s.domains(), twin.domains())
			}
			if s.Depth() == 0 {
				return
			}
		}
	})
}

// checkProof checks by enumeration that each line follows from its premises.
func (s *student) checkProof(top, proof *Proof) {
	given := []Constraint{Not(proof.Fact)}
	for _, premise := range proof.Premises {
		s.checkProof(top, premise)
		given = append(given, premise.Fact)
	}
	switch proof.Basis {
	case Deduced:
		given = append(given, proof.By)
	case Summarised:
		given = append(given, s.Constraints()...)
	case Changed, Decided, Assumed:
		return
	}
	if wrong := s.solutions(given...); !proof.Cut && len(wrong) > 0 {
		s.Errorf("%s does not follow, given %v, in\n%s\nof %v", proof.Fact, wrong[0], top, s.Constraints())
	}
}

func TestEachLineOfAProofFollows(t *testing.T) {
	eachStudent(t, 700, func(s *student, _ uint64) {
		s.postSome(2)
		for range 8 {
			if s.rng.IntN(8) == 0 {
				s.must(s.Snapshot().Restore())
			}
			if c, ok := errors.AsType[*Contradiction](s.act()); ok {
				proof := c.Proof()
				if c.Constraint.IsZero() && !c.Refused.IsZero() {
					proof.Fact = Not(c.Refused)
				}
				s.checkProof(proof, proof)
			}
		}
		for v := -2; v <= 4; v++ {
			x := s.variable()
			if proof := x.WhyNot(v); (proof == nil) != x.Contains(v) {
				t.Errorf("why not %d in %s: %v", v, x, proof)
			} else if proof != nil {
				s.checkProof(proof, proof)
			}
			for _, set := range s.setVars {
				if proof := set.WhyValue(v); proof != nil {
					s.checkProof(proof, proof)
				}
			}
		}
		x := s.variable()
		var values []Constraint
		for v := range x.Values() {
			values = append(values, Equal(x, Int(v)))
		}
		proof := x.Why()
		proof.Fact = Or(values...)
		s.checkProof(proof, proof)
	})
}

func without(all []Constraint, some ...Constraint) []Constraint {
	return slices.DeleteFunc(slices.Clone(all), func(c Constraint) bool { return slices.ContainsFunc(some, c.Same) })
}

// diagnosed posts several constraints, and returns them with a test of feasibility and what find says.
func (s *student) diagnosed(find func() ([]Constraint, error)) (all, found []Constraint, feasible func([]Constraint) bool) {
	s.search.Learning = false // a restored problem has no nogoods, and words their reasons otherwise
	s.postSome(5)
	x := s.variable()
	least := min(x.Min()+s.rng.IntN(2), x.Max())
	bound := GreaterEq(x, Int(least))
	s.must(x.SetMin(least))
	s.must(s.Propagate(s.Context()))
	_, err := s.search.Step(s.Context())
	s.must(err)
	before := s.look()
	if found, err = find(); err != nil || s.look() != before {
		s.Errorf("%v; the problem went from\n%sto\n%s", err, before, s.look())
	}
	return s.Constraints(), found, func(some []Constraint) bool { return len(s.solutions(append(some, bound)...)) > 0 }
}

func TestAConflictIsInfeasibleAndMinimal(t *testing.T) {
	eachStudent(t, 500, func(s *student, _ uint64) {
		all, conflict, feasible := s.diagnosed(func() ([]Constraint, error) { return s.Conflict(t.Context()) })
		if feasible(all) != (len(conflict) == 0) || len(conflict) > 0 && feasible(conflict) {
			t.Errorf("%v is no conflict of %v", conflict, all)
		}
		for _, c := range conflict {
			if !feasible(without(conflict, c)) {
				t.Errorf("%v does not need %s", conflict, c)
			}
		}
	})
}

func TestARepairIsSmallest(t *testing.T) {
	eachStudent(t, 300, func(s *student, _ uint64) {
		all, repair, feasible := s.diagnosed(func() ([]Constraint, error) { return s.Repair(t.Context()) })
		if !feasible(without(all, repair...)) {
			t.Errorf("%v does not repair %v", repair, all)
		}
		for mask := range 1 << len(all) {
			var dropped []Constraint
			for i, c := range all {
				if mask>>i&1 != 0 {
					dropped = append(dropped, c)
				}
			}
			if len(dropped) < len(repair) && feasible(without(all, dropped...)) {
				t.Errorf("%v is a smaller repair than %v", dropped, repair)
			}
		}
	})
}
