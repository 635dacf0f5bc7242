package mark

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/repl/course/compare"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/solver"
)

// The marker's own searches are bounded by counts, so that marks do not depend on the machine.
// This many timeouts, of at least the default, are a last resort against a monstrous model.
const timeoutsToJudge = 12

// longestForm is how much of a check's form its feedback repeats.
const (
	longestForm = 40
	unnamedForm = "the check's form"
)

// A judgement is the marking of one answer.
type judgement struct {
	*sitting
	check  *checks.Check
	answer checks.Answer
}

// judge runs one check. An error ends the marking.
func (s *sitting) judge(ctx context.Context, c *checks.Check) (passed bool, feedback string, err error) {
	answer, fault, err := s.ask(ctx, c.Question)
	j := judgement{s, c, answer}
	switch {
	case err != nil:
		return false, "", err
	case fault != nil:
		return false, j.stopped(j.form(), fault), nil
	case answer.Misfit != "":
		return false, j.form() + " " + shortened(answer.Misfit, longestMessage), nil
	}
	most := timeoutsToJudge * max(s.Timeout, DefaultTimeout)
	limited, cancel := context.WithTimeout(ctx, most)
	defer cancel()
	err = toplevel.Guard(func() (err error) {
		passed, feedback, err = j.verdict(s.polled(limited))
		return err
	})
	fault, isStudents := errors.AsType[*Fault](err)
	switch {
	case err == nil || ctx.Err() != nil:
		return passed, feedback, ctx.Err()
	case isStudents:
		return false, j.stopped("your own constraint", fault), nil
	case errors.Is(err, context.DeadlineExceeded):
		return false, fmt.Sprintf("your model could not be judged within %v", most), nil
	}
	return false, "your model could not be judged: " + portable.Headline(err), nil
}

func (j judgement) form() string {
	if form := strings.TrimSpace(j.check.Form); len(form) <= longestForm && !strings.Contains(form, "\n") {
		return form
	}
	return unnamedForm
}

func (j judgement) stopped(what string, f *Fault) string {
	if place := j.placeText(f.Place); place != "" {
		return fmt.Sprintf("%s stopped at your %s: %s", what, place, f.Message)
	}
	return fmt.Sprintf("%s stopped: %s", what, f.Message)
}

func (j judgement) verdict(ctx context.Context) (passed bool, feedback string, err error) {
	switch j.check.Kind {
	case checks.Model:
		return j.sameModel(ctx)
	case checks.Solution:
		return j.isSolution(ctx)
	case checks.Minimum:
		return j.hasOptimum(ctx, solver.Minimize)
	case checks.Maximum:
		return j.hasOptimum(ctx, solver.Maximize)
	case checks.Optimum:
		return j.hasEitherOptimum(ctx)
	case checks.Effort:
		passed, feedback = j.withinEffort()
	case checks.Value:
		passed = j.answer.Value == j.check.Value
		if !passed && (!j.Exercise || j.form() != unnamedForm) { // or else the lesson's hint says more
			feedback = fmt.Sprintf("%s gives %s%s", j.form(), shortened(j.answer.Value, longestMessage), j.expected(j.check.Value))
		}
	}
	return passed, feedback, nil
}

func (j judgement) expected(value string) string {
	if j.Exercise {
		return ""
	}
	return ", not " + shortened(value, longestMessage)
}

func (j judgement) sameModel(ctx context.Context) (passed bool, feedback string, err error) {
	teacher := j.check.Model
	student, misfit := compare.Align(j.answer.Model, teacher)
	if misfit != nil {
		return false, j.form() + " does not fit: " + misfit.Error(), nil //nolint:nilerr // it is the feedback
	}
	v, err := compare.Models(ctx, student, teacher)
	switch {
	case err != nil:
		return false, "", err
	case v.Allowed != nil:
		return false, fmt.Sprintf("your model allows %s, %s", teacher.Show(v.Allowed.Values), breach(teacher, v.Allowed)), nil
	case v.Forbidden != nil:
		return false, j.forbids(student, v.Forbidden), nil
	case v.Proved:
		return true, "proved to have the right solutions", nil
	case v.Tests > 0:
		return true, fmt.Sprintf("tested on %d varied assignments; a proof was out of reach", v.Tests), nil
	}
	return false, "your model could not be judged: the search was too long even to try one solution", nil
}

// breach says what values break in the teacher's model.
func breach(m *portable.Model, why *compare.Counterexample) string {
	if why.Constraint == compare.None {
		if why.Variable == compare.None {
			return "which is not a solution"
		}
		return "where " + mustBeIn(m.Variables[why.Variable])
	}
	c := m.Constraints[why.Constraint]
	if c.Name != "" {
		return "which breaks *" + c.Name + "*"
	}
	if why.Variable != compare.None {
		return "which breaks " + c.Shown + ", where " + mustBeIn(m.Variables[why.Variable])
	}
	return "which breaks " + c.Shown
}

func mustBeIn(x portable.Variable) string {
	if x.IsSet {
		return fmt.Sprintf("%s must hold %s and lie within %s", x.Name, rangesOf(x.Domain.Kernel).Braced(), rangesOf(x.Domain.Values).Braced())
	}
	if x.Labels == nil {
		return fmt.Sprintf("%s must be in %v", x.Name, rangesOf(x.Domain.Values))
	}
	var labels []string
	for _, v := range portable.Each(x.Domain.Values) {
		labels = append(labels, x.Show(portable.Single(v)))
	}
	return fmt.Sprintf("%s must be one of %s", x.Name, shortened(strings.Join(labels, ", "), longestMessage))
}

func rangesOf(ranges []solver.Range) (shown view.Ranges) {
	for _, r := range ranges {
		shown = append(shown, view.Range{Min: r.Lo, Max: r.Hi})
	}
	return shown
}

// forbids says which part of the student's model refuses a solution of the teacher's.
func (j judgement) forbids(student *portable.Model, why *compare.Counterexample) string {
	culprit, solution := "model", j.check.Model.Show(why.Values)
	var reasons []string
	if why.Constraint != compare.None {
		c := student.Constraints[why.Constraint]
		culprit = cmp.Or(j.placeText(c.Place), culprit)
		reasons = append(reasons, "it breaks "+c.Shown)
		if c.Fault != "" {
			reasons = append(reasons, "on some values your code stopped: "+shortened(c.Fault, longestMessage))
		}
	}
	if why.Variable != compare.None {
		reasons = append(reasons, "your "+shortened(mustBeIn(student.Variables[why.Variable]), longestMessage))
	}
	return strings.Join(append([]string{fmt.Sprintf("your %s forbids this solution: %s", culprit, solution)}, reasons...), "; ")
}

func (j judgement) isSolution(ctx context.Context) (passed bool, feedback string, err error) {
	m := j.check.Model
	why, decided, err := compare.Solution(ctx, m, j.answer.Values)
	misfit, isMisfit := errors.AsType[compare.Misfit](err)
	switch {
	case isMisfit:
		return false, j.form() + " does not fit: " + shortened(misfit.Error(), longestMessage), nil
	case err != nil:
		return false, "", err
	case why != nil:
		return false, fmt.Sprintf("%s gives %s, %s", j.form(), m.Show(why.Values), breach(m, why)), nil
	case !decided:
		return false, "your values could not be judged: the search to complete them was too long", nil
	}
	return true, "", nil
}

func (j judgement) withinEffort() (passed bool, feedback string) {
	switch a := j.answer; {
	case a.Backtracks > j.check.Backtracks:
		return false, fmt.Sprintf("the search needs more than %d backtracks", j.check.Backtracks)
	case a.Status == solver.Unknown || a.Status == solver.Feasible:
		return false, "the search stopped at a limit of its own, before it had finished"
	case a.Status == solver.Infeasible:
		return true, fmt.Sprintf("%d backtracks, to show that there is no solution", a.Backtracks)
	}
	return true, fmt.Sprintf("%d backtracks", j.answer.Backtracks)
}
