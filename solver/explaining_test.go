package solver

import (
	"errors"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// These tests compare explanations on random problems with enumeration.

// assignments returns those within the declared domains that satisfy some constraints.
func (s *student) assignments(constraints ...Constraint) (found []*model.Assignment) {
	vars := s.program.Vars
	var extend func(values []int)
	extend = func(values []int) {
		if len(values) == len(vars) {
			a := &model.Assignment{Values: slices.Clone(values)}
			if model.And(nodesOf(constraints)...).Holds(a) {
				found = append(found, a)
			}
			return
		}
		for _, r := range vars[len(values)].Domain {
			for v := r.Lo; v <= r.Hi; v++ {
				extend(append(values, v))
			}
		}
	}
	extend(nil)
	return found
}

func (s *student) possible(constraints ...[]Constraint) bool {
	return len(s.assignments(slices.Concat(constraints...)...)) > 0
}

// current returns the domains as constraints.
func (s *student) current() (facts []Constraint) {
	for _, x := range s.program.Vars {
		var values []model.Constraint
		for v := range s.program.Engine.Values(s.program.Var(x)) {
			values = append(values, &model.Comparison{Op: model.Equal, Left: x, Right: model.Const(v)})
		}
		facts = append(facts, s.constraintOf(model.Or(values...)))
	}
	return facts
}

// postNamed posts constraints, some of them in groups and some soft.
func (s *student) postNamed(n int) {
	for range n {
		options := PostOptions{Name: []string{"", "", "a", "b"}[s.rng.IntN(4)]}
		if s.rng.IntN(6) == 0 {
			options = PostOptions{Soft: true, Weight: 1}
		}
		s.must(s.PostWith(options, s.constraint()))
	}
}

// divided draws candidates, and returns them with all that must hold besides.
func (s *student) divided() (candidates, given []Constraint) {
	s.postNamed(5)
	s.must(s.narrow())
	candidates, given = []Constraint{}, s.current()
	for _, group := range s.Groups() {
		if s.rng.IntN(4) > 0 {
			candidates = append(candidates, group)
		} else {
			given = append(given, group)
		}
	}
	return candidates, given
}

func (s *student) checkSolution(solution *Solution, constraints ...[]Constraint) {
	a := &model.Assignment{}
	for _, v := range solution.values {
		a.Values = append(a.Values, int(v))
	}
	if !model.And(nodesOf(slices.Concat(constraints...))...).Holds(a) {
		s.Errorf("%v is no solution of %v", a.Values, constraints)
	}
}

func TestWhyNotGivesAMinimalObjectionOrASolution(t *testing.T) {
	eachStudent(t, 300, func(s *student, _ uint64) {
		candidates, given := s.divided()
		wish := []Constraint{s.constraint()}
		d, err := s.WhyNot(t.Context(), wish[0], Inquiry{Candidates: candidates})
		s.must(err)
		if d.Solution != nil {
			s.checkSolution(d.Solution, candidates, given, wish)
			return
		}
		if s.possible(d.Constraints, given, wish) || d.Hopeless == s.possible(d.Constraints, given) {
			t.Errorf("%v does not rule out %v, or is wrongly hopeless: %v", d.Constraints, wish, d.Hopeless)
		}
		for _, c := range d.Constraints {
			if !slices.ContainsFunc(candidates, c.Same) || !s.possible(without(d.Constraints, c), given, wish) {
				t.Errorf("%v is spare in %v, or no candidate", c, d.Constraints)
			}
		}
	})
}

func TestARepairAmongCandidatesIsSmallest(t *testing.T) {
	eachStudent(t, 300, func(s *student, _ uint64) {
		candidates, given := s.divided()
		d, err := s.FindRepair(t.Context(), Inquiry{Candidates: candidates})
		solutions := s.assignments(given...)
		if len(solutions) == 0 && errors.Is(err, ErrOutsideCandidates) {
			return
		}
		s.must(err)
		s.checkSolution(d.Solution, without(candidates, d.Constraints...), given)
		for _, a := range solutions {
			broken := slices.DeleteFunc(slices.Clone(candidates), func(c Constraint) bool { return c.node.Holds(a) })
			if len(broken) < len(d.Constraints) {
				t.Fatalf("%v is smaller than %v", broken, d.Constraints)
			}
		}
	})
}

func TestViolatedAgreesWithTheMeaning(t *testing.T) {
	eachStudent(t, 200, func(s *student, _ uint64) {
		s.postNamed(5)
		all := s.assignments()
		drawn := all[s.rng.IntN(len(all))]
		a, facts := Assignment{Ints: map[*IntVar]int{}}, []Constraint{}
		for _, x := range s.intVars[s.rng.IntN(2):] {
			a.Ints[x] = drawn.Values[x.decl.Index]
			facts = append(facts, Equal(x, Int(a.Ints[x])))
		}
		groups, err := s.Violated(t.Context(), a)
		s.must(err)
		for c := range s.Posts() {
			listed := slices.ContainsFunc(groups, func(g Constraint) bool { return slices.ContainsFunc(g.Members(), c.Same) })
			if listed == s.possible(facts, []Constraint{c}) {
				t.Errorf("with %v, %v is listed: %v", facts, c, listed)
			}
		}
	})
}

// checkHint checks that a hint's facts were known, and that they imply its conclusions.
func (s *student) checkHint(h Hint, known []Constraint) {
	facts, denied := h.Facts.Constraints(), []Constraint{Not(And(h.Conclusions.Constraints()...))}
	if h.Kind == HintContradiction {
		denied = nil
	}
	if s.possible(known, []Constraint{Not(And(facts...))}) {
		s.Errorf("%v was not known", facts)
	}
	if s.possible(h.Constraints, facts, denied) {
		s.Errorf("%v and %v do not imply %q", h.Constraints, facts, h.Conclusions)
	}
	known = slices.Concat(known, h.Supposed.Constraints())
	for _, inner := range h.Argument {
		if s.possible(h.Constraints, known, []Constraint{Not(And(inner.Facts.Constraints()...))}) {
			s.Errorf("%v is unfounded in an argument", inner.Facts)
		}
		s.checkHint(inner, inner.Facts.Constraints())
	}
}

func TestExplainReachesTheTruthByValidSteps(t *testing.T) {
	kinds := map[HintKind]int{}
	eachStudent(t, 300, func(s *student, _ uint64) {
		s.postNamed(1 + s.rng.IntN(4))
		s.must(s.narrow())
		known := s.current()
		solutions, chose := len(s.assignments(slices.Concat(known, s.Constraints())...)), false
		var last Hint
		for h, err := range s.Explain(t.Context(), Inquiry{}) {
			s.must(err)
			if h.Kind == HintDeduction || h.Kind == HintContradiction {
				s.checkHint(h, known)
			}
			if h.Kind == HintDeduction && !s.possible(known, []Constraint{Not(And(s.current()...))}) {
				t.Fatalf("%q narrowed nothing", h.Conclusions)
			}
			last, known, chose = h, s.current(), chose || h.Kind == HintChoice
			kinds[h.Kind]++
		}
		left := len(s.assignments(slices.Concat(known, s.Constraints())...))
		if (last.Kind == HintSolved) != (solutions > 0) || chose != (solutions > 1) || left != min(solutions, 1) {
			t.Errorf("with %d solutions it ended in %v with %d; it chose: %v", solutions, last.Kind, left, chose)
		}
		for _, x := range s.intVars {
			if x.Why().String() == "" {
				t.Errorf("%s has no proof", x)
			}
		}
	})
	if len(kinds) < 4 {
		t.Errorf("some kinds of hint never came: %v", kinds)
	}
}

// postWeb starts again with six variables and constraints on pairs, so that deductions need many of them.
func (s *student) postWeb(n int, relations ...func(a, b Term) Constraint) {
	s.Problem = NewProblem("web")
	for range 6 {
		s.IntVar("", 1, 3)
	}
	for range n {
		order := s.rng.Perm(len(s.intVars))
		s.must(s.Post(relations[s.rng.IntN(len(relations))](s.intVars[order[0]], s.intVars[order[1]])))
	}
}

func TestLongStepsComeWithValidArguments(t *testing.T) {
	arguments := 0
	eachStudent(t, 12, func(s *student, _ uint64) {
		s.postWeb(13, NotEqual)
		s.must(s.intVars[0].Remove(1))
		s.must(s.intVars[1].Remove(2))
		known := s.current()
		for h, err := range s.Explain(t.Context(), Inquiry{}) {
			s.must(err)
			if len(h.Argument) > 0 {
				arguments++
				s.checkHint(h, known)
			}
			known = s.current()
		}
	})
	if arguments < 3 {
		t.Errorf("only %d steps had an argument", arguments)
	}
}

func TestConflictsWithInterchangeableValues(t *testing.T) {
	eachStudent(t, 40, func(s *student, _ uint64) {
		s.postWeb(15, NotEqual, NotEqual, NotEqual, NotEqual, NotEqual, NotEqual, Equal)
		conflict, err := s.Conflict(t.Context())
		s.must(err)
		if s.possible(s.Constraints()) != s.possible(conflict) {
			t.Errorf("%v is no conflict of %v", conflict, s.Constraints())
		}
		for _, c := range conflict {
			if !s.possible(without(conflict, c)) {
				t.Errorf("%v is spare in %v", c, conflict)
			}
		}
	})
}

func TestAHintUsesOneConstraintIfOneWillDo(t *testing.T) {
	eachStudent(t, 200, func(s *student, _ uint64) {
		s.intVars[2].decl.Interval = false
		s.postSome(3)
		s.must(s.Propagate(t.Context()))
		known := s.current()
		h, err := s.Hint(t.Context(), Inquiry{})
		s.must(err)
		if h.Kind != HintChoice && len(h.Constraints) < 2 || h.Kind == HintDeduction && h.Facts.Len() == 0 {
			return
		}
		values := func(assignments []*model.Assignment) int {
			taken := map[[2]int]bool{}
			for _, a := range assignments {
				for i, v := range a.Values {
					taken[[2]int{i, v}] = true
				}
			}
			return len(taken)
		}
		for _, c := range s.Constraints() {
			if values(s.assignments(append(known, c)...)) < values(s.assignments(known...)) {
				t.Errorf("%v alone says something, but the hint used %v", c, h.Constraints)
			}
		}
	})
}

func TestHintsAreTakenBackLikePropagation(t *testing.T) {
	eachStudent(t, 100, func(s *student, _ uint64) {
		s.postSome(2)
		before, snapshot := s.domains(), s.Snapshot()
		walk := func() {
			for _, err := range s.Explain(t.Context(), Inquiry{}) {
				s.must(err)
			}
		}
		walk()
		explained, later := s.look(), s.Snapshot()
		s.must(snapshot.Restore())
		if s.domains() != before {
			t.Errorf("restoring gave %s, not %s", s.domains(), before)
		}
		s.must(later.Restore())
		if s.look() != explained {
			t.Errorf("restoring gave %s, not %s", s.look(), explained)
		}
		s.must(s.Retract(t.Context(), s.Constraints()[0]))
		s.must(s.Retract(t.Context(), s.Constraints()[0]))
		if s.domains() != before {
			t.Errorf("retracting gave %s, not %s", s.domains(), before)
		}
	})
}
