package inspect

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// This file has conflict, repair and whyNot.

// A question is one of the solver's searches for constraints, with the words for its answer.
type question struct {
	task          eval.Task
	candidates    int // the place of that argument
	find          func(context.Context, solver.Inquiry) (solver.Diagnosis, error)
	heading       func(solver.Diagnosis) string
	showsSolution bool
}

func conflict(c *call) (any, error) {
	return question{eval.Conflict, 1, host.ProblemArg(c, 0).FindConflict, conflictHeading, false}.ask(c)
}

func repair(c *call) (any, error) {
	return question{eval.Repair, 1, host.ProblemArg(c, 0).FindRepair, repairHeading, false}.ask(c)
}

func whyNot(c *call) (any, error) {
	wish, err := host.ConstraintArg(c, 1)
	if err != nil {
		return nil, err
	}
	find := func(ctx context.Context, options solver.Inquiry) (solver.Diagnosis, error) {
		return host.ProblemArg(c, 0).WhyNot(ctx, wish, options)
	}
	amongCandidates := len(c.Args) > 2
	heading := func(d solver.Diagnosis) string { return whyNotHeading(d, wish.Brief(), amongCandidates) }
	return question{eval.Conflict, 2, find, heading, true}.ask(c)
}

func (q question) ask(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	candidates, err := candidatesArg(c, q.candidates)
	if err != nil {
		return nil, err
	}
	options, done := reporting(c, q.task)
	options.Candidates = candidates
	var d solver.Diagnosis
	err = pb.Experiment(func() (err error) {
		defer done()
		d, err = q.find(c.Context(), options)
		return err
	})
	among := options.Candidates != nil
	switch {
	case errors.Is(err, solver.ErrOutsideCandidates):
		return nil, fmt.Errorf("%w; leave the list out to look among all the constraints", err)
	case err != nil && d.Partial && c.Context().Err() != nil:
		_ = c.Show(q.display(pb, d, among)) // the interruption is the error to report
		return nil, err
	case err != nil:
		return nil, err
	}
	return captioned(c, d.Constraints, func() eval.Display { return q.display(pb, d, among) }), nil
}

// captioned returns constraints as a list that the prompt shows by a display.
// That is made once the form has ended, so it must not read the call.
func captioned(c *call, constraints []solver.Constraint, display func() eval.Display) any {
	list := host.ConstraintList(constraints)
	c.SetCaption(eval.Caption{Of: list, Display: display, Summary: "<a list of " + host.Counted(len(constraints), "constraint") + ">"})
	return list
}

// candidatesArg returns nil if the call has no such argument.
func candidatesArg(c *call, i int) ([]solver.Constraint, error) {
	if len(c.Args) <= i {
		return nil, nil
	}
	pb, candidates := host.ProblemArg(c, 0), []solver.Constraint{}
	for _, item := range c.Items(i) {
		name, isName := item.(string)
		if !isName {
			candidates = append(candidates, host.ConstraintOf(item).Use())
			continue
		}
		group, found := pb.Named(name)
		if !found {
			return nil, unknownName(pb, name)
		}
		candidates = append(candidates, group)
	}
	return candidates, nil
}

func unknownName(pb *host.Problem, name string) error {
	names := host.Map(pb.Groups(), solver.Constraint.Name)
	if nearest := eval.Nearest(name, names); nearest != "" {
		return fmt.Errorf("%s has no constraint named %q; did you mean %q?", pb.Name(), name, nearest)
	}
	return fmt.Errorf("%s has no constraint named %q", pb.Name(), name)
}

func (q question) display(pb *host.Problem, d solver.Diagnosis, amongCandidates bool) view.Display {
	stack := view.Stack{view.Note(q.heading(d))}
	if len(d.Constraints) > 0 {
		stack = append(stack, constraintTable(pb, d.Constraints))
	}
	if d.Solution != nil && q.showsSolution {
		return append(stack, solutionNote(pb, *d.Solution))
	}
	if amongCandidates && d.Solution == nil {
		stack = append(stack, view.Note("The constraints that are not candidates were taken for granted."))
	}
	if d.Changes.Len() > 0 && (d.Solution == nil || len(d.Constraints) > 0) {
		stack = append(stack, view.Note("Direct changes count too: "+d.Changes.String()+"."))
	}
	if d.Partial {
		stack = append(stack, view.Note("This is only the best so far: the search was interrupted."))
	}
	return stack
}

func conflictHeading(d solver.Diagnosis) string {
	switch n := len(d.Constraints); {
	case n == 0:
		return "There is no conflict: the problem has a solution."
	case n == 1:
		return "This constraint cannot hold."
	case d.Partial:
		return fmt.Sprintf("These %d constraints cannot hold together, but some may be spare.", n)
	default:
		return fmt.Sprintf("These %d constraints cannot hold together. Without any one of them, the others can.", n)
	}
}

func repairHeading(d solver.Diagnosis) string {
	switch n := len(d.Constraints); {
	case n == 0:
		return "There is nothing to repair: the problem has a solution."
	case n == 1:
		return "Without this constraint the problem has a solution."
	case d.Partial:
		return fmt.Sprintf("Without these %d constraints the problem has a solution, but fewer may do.", n)
	default:
		return fmt.Sprintf("Without these %d constraints the problem has a solution, and no fewer will do.", n)
	}
}

func whyNotHeading(d solver.Diagnosis, wish string, amongCandidates bool) string {
	switch n := len(d.Constraints); {
	case d.Solution != nil:
		return "Nothing rules out " + wish + ". It holds in this solution:"
	case d.Hopeless && n > 0:
		return "The problem has no solution at all, with or without " + wish + ". This is a conflict:"
	case d.Hopeless:
		return "The problem has no solution at all, with or without " + wish + "."
	case n == 0 && amongCandidates:
		return "No candidate is to blame: the rest of the problem rules out " + wish + "."
	case n == 0:
		return "No posted constraint is to blame: " + wish + " cannot hold within the domains of its variables."
	case n == 1:
		return "This constraint rules out " + wish + "."
	case d.Partial:
		return fmt.Sprintf("These %d constraints rule out %s, but some may be spare.", n, wish)
	default:
		return fmt.Sprintf("These %d constraints together rule out %s. Each of them is needed for that.", n, wish)
	}
}

func solutionNote(pb *host.Problem, s solver.Solution) view.Note {
	var values []string
	for _, x := range firstRows(pb.IntVars()) {
		values = append(values, x.Name()+":"+x.Label(s.Value(x)))
	}
	for _, set := range firstRows(pb.SetVars()) {
		members := host.Map(s.SetValue(set), func(v int) string { return fmt.Sprint(v) })
		values = append(values, set.Name()+":{"+strings.Join(members, ", ")+"}")
	}
	if more := len(pb.IntVars()) + len(pb.SetVars()) - len(values); more > 0 {
		values = append(values, fmt.Sprintf("and %d more", more))
	}
	return view.Note(strings.Join(values, ", "))
}
