package harness

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// instance is one constraint on given domains.
type instance struct {
	vars       []*model.Var
	constraint model.Constraint
	strength   Strength

	rng       *rand.Rand
	program   *compile.Program
	solutions [][]int // the values of all the engine's variables, helpers included
	learning  bool
	checks    int    // how many more reasons may be checked
	wordings  int    // and how many more arguments
	tally     *tally // or nil
}

func (in *instance) describe() string {
	var b strings.Builder
	for _, x := range in.vars {
		fmt.Fprintf(&b, "%s in %v (interval: %v)\n", x.Name, x.Domain, x.Interval)
	}
	return b.String() + model.Formatter{}.Format(in.constraint)
}

func (in *instance) check(rng *rand.Rand) error {
	in.rng = rng
	expected := Solutions(in.vars, in.constraint)
	for _, in.learning = range []bool{false, true} {
		found, err := in.enumerate()
		if err != nil {
			return err
		}
		in.solutions = found
		if err := in.compare(found, expected); err != nil {
			return fmt.Errorf("learning %v: %w", in.learning, err)
		}
	}
	return in.checkRows()
}

func (in *instance) compare(found, expected [][]int) error {
	var projected [][]int
	for _, all := range found {
		values := make([]int, len(in.vars))
		for i, x := range in.vars {
			values[i] = all[in.program.Var(x).Index()]
		}
		if _, ok := slices.BinarySearchFunc(expected, values, slices.Compare); !ok {
			return fmt.Errorf("search accepts %v", values)
		}
		projected = append(projected, values)
	}
	slices.SortFunc(projected, slices.Compare)
	for i, values := range expected {
		if i >= len(projected) || !slices.Equal(projected[i], values) {
			return fmt.Errorf("search loses %v, or repeats the solution before it", values)
		}
	}
	if len(projected) > len(expected) {
		return errors.New("search repeats a solution")
	}
	return nil
}

func (in *instance) enumerate() ([][]int, error) {
	in.program = compile.New()
	e := in.program.Engine
	e.SetRecording(in.learning)
	for _, x := range in.vars {
		if err := in.program.Declare(x); err != nil {
			return nil, err
		}
	}
	if err := in.postAtSomeLevel(); err != nil {
		return nil, err
	}
	e.Push()
	in.checks, in.wordings = 400, 4
	if in.learning {
		e.StartLearning()
	}
	var found [][]int
	err := in.explore(engine.True(), &found)
	return found, err
}

// postAtSomeLevel sometimes posts on narrowed domains and then backtracks, as users may.
func (in *instance) postAtSomeLevel() error {
	e := in.program.Engine
	if in.rng.IntN(4) > 0 {
		return in.program.Post(in.constraint)
	}
	e.Push()
	defer e.Pop()
	if a, open := in.randomDecision(); open {
		e.Assume(a, engine.User)
	}
	err := in.program.Post(in.constraint)
	e.Propagate()
	return err
}

// explore takes a decision, and finds the solutions below it.
func (in *instance) explore(decision engine.Atom, found *[][]int) error {
	e := in.program.Engine
	e.Push()
	defer e.Pop()
	start := e.TrailLength()
	e.Assume(decision, engine.Decision)
	if !e.Propagate() {
		return errors.Join(e.TakeAbort(), in.checkFailure())
	}
	if err := cmp.Or(in.checkStrength(), in.checkWording(start)); err != nil {
		return err
	}
	a, open := in.randomDecision()
	if !open {
		values, err := in.solution()
		*found = append(*found, values)
		return errors.Join(err, in.checkReasons(0))
	}
	if err := in.checkReasons(start); err != nil {
		return err
	}
	if err := in.explore(a, found); err != nil {
		return err
	}
	return in.explore(a.Not(), found)
}

func (in *instance) randomDecision() (a engine.Atom, open bool) {
	e := in.program.Engine
	for _, i := range in.rng.Perm(len(in.vars)) {
		x := in.program.Var(in.vars[i])
		if e.Fixed(x) {
			continue
		}
		v := e.Next(x, e.Min(x)+in.rng.IntN(e.Max(x)-e.Min(x)))
		return []engine.Atom{engine.Eq(x, v), engine.Ne(x, v), engine.Ge(x, v), engine.Le(x, v-1)}[in.rng.IntN(4)], true
	}
	return a, false
}

func (in *instance) solution() ([]int, error) {
	e := in.program.Engine
	values := make([]int, e.VarCount())
	for i := range values {
		x := engine.VarAt(i)
		values[i] = e.Min(x)
		if !e.Fixed(x) {
			return nil, fmt.Errorf("helper x%d is open although the variables are fixed", i)
		}
	}
	return values, nil
}

// checkStrength looks for a value that the promised consistency should have removed.
func (in *instance) checkStrength() error {
	if in.strength == Unspecified || in.learning || in.checks <= 380 {
		return nil
	}
	in.checks--
	e := in.program.Engine
	current := make([]*model.Var, len(in.vars))
	for i, x := range in.vars {
		current[i] = &model.Var{Domain: []model.Range{in.program.Bounds(x)}}
		if in.strength == DomainConsistent {
			current[i].Domain = e.Ranges(in.program.Var(x))
		}
	}
	solutions := Solutions(current, in.constraint)
	for i, declared := range in.vars {
		x := in.program.Var(declared)
		for v := range e.Values(x) {
			promised := in.strength == DomainConsistent || v == e.Min(x) || v == e.Max(x)
			if promised && !slices.ContainsFunc(solutions, func(s []int) bool { return s[i] == v }) {
				return fmt.Errorf("%s keeps %d, which has no support", declared.Name, v)
			}
		}
	}
	return nil
}
