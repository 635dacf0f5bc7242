// Package compare tells whether two models have the same solutions, by searching for a counterexample.
// It serves the chocorepl program and makes no promise to other importers.
//
// All its searches are bounded by counts and run on one thread, so a verdict is the same each time.
package compare

import (
	"context"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/solver"
)

// A Counterexample is values of the outputs that a model refuses.
type Counterexample struct {
	Values []portable.Domain
	// Constraint is one of that model that they break, and Variable one that they take out of its domain.
	// Either is None if it plays no part, or if no single one is to blame.
	Constraint, Variable int
}

// None stands for no constraint or variable.
const None = -1

// A Verdict is the outcome of a comparison. With no counterexample, no proof and no test, nothing is known.
type Verdict struct {
	Allowed   *Counterexample // a solution of the student's that the teacher's model refuses
	Forbidden *Counterexample // a solution of the teacher's that the student's refuses
	Proved    bool            // there is neither
	Tests     int             // otherwise, the assignments on which the two were seen to agree
}

// Models compares a student's model, which Align has returned, with the teacher's.
func Models(ctx context.Context, student, teacher *portable.Model) (v Verdict, err error) {
	s, err := newFinder(ctx, student)
	if err != nil {
		return v, err
	}
	t, err := newFinder(ctx, teacher)
	if err != nil {
		return v, err
	}
	loose, tight := &inclusion{inner: s, outer: t}, &inclusion{inner: t, outer: s}
	for _, step := range []func(context.Context) error{loose.prove, tight.prove, loose.test, tight.test} {
		if err := step(ctx); err != nil {
			return v, err
		}
		if loose.counterexample != nil || tight.counterexample != nil {
			return Verdict{Allowed: loose.counterexample, Forbidden: tight.counterexample}, nil
		}
	}
	if !loose.proved && loose.tests == 0 && !tight.proved || !tight.proved && tight.tests == 0 {
		return v, nil // not even one solution of the teacher's could be tried
	}
	return Verdict{Proved: loose.proved && tight.proved, Tests: loose.tests + tight.tests}, nil
}

// An inclusion is the claim that each solution of the inner model is one of the outer.
type inclusion struct {
	inner, outer   *finder
	counterexample *Counterexample
	proved         bool
	tests          int
}

func (in *inclusion) refill(ticks int) {
	in.inner.refill(ticks)
	in.outer.refill(ticks)
}

// Align checks that a student's outputs match the teacher's in number and kind. Where one has
// the teacher's labels in another order, the model that it returns has them in the teacher's.
func Align(student, teacher *portable.Model) (*portable.Model, error) {
	if len(student.Outputs) != len(teacher.Outputs) {
		return nil, fmt.Errorf("it should give %s, not %d", counted(len(teacher.Outputs), "variable"), len(student.Outputs))
	}
	m := *student
	m.Variables, m.Constraints, m.Outputs = slices.Clip(m.Variables), slices.Clip(m.Constraints), slices.Clone(m.Outputs)
	for i, output := range student.Outputs {
		x, wanted := student.Variables[output], teacher.Variables[teacher.Outputs[i]]
		switch {
		case x.IsSet != wanted.IsSet:
			return nil, fmt.Errorf("number %d should be %s variable", i+1, kindOf(wanted))
		case !slices.Equal(x.Labels, wanted.Labels) && slices.Equal(sorted(x.Labels), sorted(wanted.Labels)):
			m.Outputs[i] = relabel(&m, output, wanted.Labels)
		}
	}
	return &m, nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func kindOf(x portable.Variable) string {
	if x.IsSet {
		return "a set"
	}
	return "an integer"
}

func sorted(labels []string) []string { return slices.Sorted(slices.Values(labels)) }

// relabel adds a variable that has the same label as another, among labels in another order.
func relabel(m *portable.Model, old int, labels []string) (added int) {
	x, added := m.Variables[old], len(m.Variables)
	places := ""
	for _, label := range labels {
		places += fmt.Sprintf(", %d", slices.Index(x.Labels, label)+1)
	}
	all := portable.Domain{Values: []solver.Range{{Lo: 1, Hi: len(labels)}}}
	m.Variables = append(m.Variables, portable.Variable{Name: x.Name, Domain: all, Labels: labels})
	m.Constraints = append(m.Constraints, portable.Constraint{
		Scope: []int{old, added},
		Text:  fmt.Sprintf("%s == getNth(list(%s), %s)", portable.VariableText(old), places[len(", "):], portable.VariableText(added)),
		Shown: "the domain of " + x.Name,
	})
	return added
}

// Solution tests values on a model. It returns nil if they are a solution, and decided is false if
// the search for its helpers' values was too long.
func Solution(ctx context.Context, m *portable.Model, given []portable.Variable) (refusal *Counterexample, decided bool, err error) {
	values, err := alignValues(m, given)
	if err != nil {
		return nil, false, err
	}
	f, err := newFinder(ctx, m)
	if err != nil {
		return nil, false, err
	}
	f.refill(optimumTicks)
	return f.refusal(ctx, values)
}

// A Misfit is the error for values that cannot be those of a model's outputs.
type Misfit string

func (m Misfit) Error() string { return string(m) }

func alignValues(m *portable.Model, given []portable.Variable) ([]portable.Domain, error) {
	if len(given) != len(m.Outputs) {
		return nil, Misfit(fmt.Sprintf("it should give %s, not %d", counted(len(m.Outputs), "value"), len(given)))
	}
	values := make([]portable.Domain, len(given))
	for i, x := range given {
		wanted := m.Variables[m.Outputs[i]]
		values[i] = x.Domain
		if x.IsSet != wanted.IsSet {
			return nil, Misfit(fmt.Sprintf("number %d should be %s", i+1, kindOf(wanted)))
		}
		isString := len(x.Labels) == 1
		if x.Labels == nil || wanted.Labels == nil && !isString {
			continue
		}
		place := slices.Index(wanted.Labels, x.Labels[x.Domain.Min()-1])
		if place < 0 {
			return nil, Misfit(fmt.Sprintf("%s is not a value of %s", x.Show(x.Domain), wanted.Name))
		}
		values[i] = portable.Single(place + 1)
	}
	return values, nil
}

// Status tells whether a model has a solution: Solved, Infeasible, or Unknown after a short search.
func Status(ctx context.Context, m *portable.Model) (solver.Status, error) {
	f, err := newFinder(ctx, m)
	if err != nil {
		return solver.Unknown, err
	}
	f.refill(stepTicks / 10)
	_, status, err := f.find(ctx)
	return status, err
}
