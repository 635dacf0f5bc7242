package repl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

const exerciseHelp = "Type your answer, then an empty line to have it checked.\n" +
	":answer shows one, :reset starts the exercise again, :next skips it, q leaves."

// The ways out of the wait for a student's answer.
var (
	errCheck = errors.New("check the answer")
	errSkip  = errors.New("skip the exercise")
)

// tutorial teaches the lessons from the chosen one on, each in a session of its own.
func (r *repl) tutorial(choice string) error {
	lessons := scripts.Lessons()
	if choice == "list" {
		r.listLessons(lessons)
		return nil
	}
	first, err := r.findLesson(lessons, choice)
	if err != nil {
		return err
	}
	defer func(own *workspace) { r.work = own }(r.work)
	r.console.line("Enter runs the form that is shown, and anything that you type runs too.\n" +
		"q leaves the tutorial, and :tutorial list names its lessons.")
	for i := first; i < len(lessons); i++ {
		r.passed = i
		r.console.line(fmt.Sprintf("\n=== Lesson %d of %d: %s ===", i+1, len(lessons), lessons[i].Title))
		if err := r.teach(lessons[i]); leaving(err) {
			r.console.line(fmt.Sprintf("You are back in your own session. :tutorial %d returns to this lesson.", i+1))
			return nil
		} else if err != nil {
			return err
		}
	}
	r.passed = 0
	r.console.line("\nThat was the last lesson. You are back in your own session.\n:examples has more to read.")
	return nil
}

func (r *repl) listLessons(lessons []scripts.Lesson) {
	var rows [][]string
	for i, l := range lessons {
		rows = append(rows, []string{strconv.Itoa(i + 1), l.Name, l.Title})
	}
	r.console.print(r.console.style().Table([]string{"lesson", "name", "subject"}, rows))
}

func lessonNames() []string {
	var names []string
	for _, l := range scripts.Lessons() {
		names = append(names, l.Name)
	}
	return names
}

// findLesson takes a name, a number, a word of a title, or nothing for the lesson at which the student left.
func (r *repl) findLesson(lessons []scripts.Lesson, choice string) (int, error) {
	if choice == "" {
		return r.passed, nil
	}
	for i, l := range lessons {
		if choice == l.Name || choice == strconv.Itoa(i+1) || slices.Contains(strings.Fields(l.Title), choice) {
			return i, nil
		}
	}
	return 0, unknown("lesson", choice, lessonNames(), ":tutorial list names them")
}

func (r *repl) teach(l scripts.Lesson) error {
	r.work = r.newWorkspace()
	if err := r.eachForm(l.Name, l.Body, r.stepForm); err != nil {
		return err
	}
	r.console.line("--- Exercise ---")
	if err := r.echo(l.Name, l.Exercise); err != nil {
		return err
	}
	r.console.line(exerciseHelp)
	start := r.work.journal.text()
	for {
		_, err := r.waitForEnter("answer> ", func(e entry) error { return r.answer(l, start, e) })
		if errors.Is(err, errSkip) {
			return nil
		} else if leaving(err) {
			return err
		}
		hint, right := r.check(l)
		if right {
			r.console.line("Correct.")
			return nil
		}
		r.console.paragraph("Not yet. " + hint)
	}
}

// answer performs an entry of an exercise, which has a few commands of its own.
func (r *repl) answer(l scripts.Lesson, start string, e entry) error {
	name, _, isCommand := parseCommand(e.text)
	switch {
	case !isCommand:
		return r.perform(e)
	case name == "check":
		return errCheck
	case name == "next":
		return errSkip
	case name == "answer":
		r.console.line(strings.TrimSpace(l.Answer))
	case name == "reset":
		r.work = r.newWorkspace()
		r.console.silently(func() { r.report(r.enterText(l.Name, start)) })
		r.console.line("The exercise starts again.")
	default:
		return r.perform(e)
	}
	return nil
}

// check runs a lesson's checks on a copy of the student's session. It returns the comment of the
// first one that does not hold.
func (r *repl) check(l scripts.Lesson) (hint string, right bool) {
	twin := builtins.NewSession(session.Options{NoFiles: r.NoFiles})
	if err := twin.RunText(r.turn(), l.Name, r.work.journal.text()); err != nil {
		return "Your steps could not be repeated; :reset starts again.", false
	}
	if err := twin.RunText(r.turn(), "checks", scripts.CheckHelpers); err != nil {
		return "One of your names is in the way of the check; :reset starts again.", false
	}
	for f, err := range twin.Forms(l.Path, 1, l.Check) {
		if err != nil {
			return session.Describe(err), false
		}
		value, err := twin.Eval(r.turn(), f)
		hint = strings.Join(strings.Fields(strings.ReplaceAll(f.Comments, "//", "")), " ")
		if failure, ok := errors.AsType[*eval.Error](err); ok && failure.Span.File != nil && failure.Span.File.Name == l.Name {
			headline, _, _ := strings.Cut(failure.Message(), "\n")
			hint += " Your code stopped: " + headline + "."
		}
		if r.interrupted() {
			return "The check was interrupted.", false
		} else if value != "true" && !f.Empty() {
			return hint, false
		}
	}
	return "", true
}
