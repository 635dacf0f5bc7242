// Package course teaches lessons and marks assignments, for any front end. It serves the program
// and makes no promise to other importers.
package course

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

// Options connect the course to its front end.
type Options struct{}

// Commands returns the commands that the course adds to one toplevel.
func Commands(Options) []toplevel.Command {
	s := &school{}
	return []toplevel.Command{{
		Name: "tutorial", Argument: "[LESSON]", Doc: "take the lessons; :tutorial list names them",
		Choices: func(*toplevel.Toplevel) []string { return append(lessonNames(), "list") },
		Run:     s.tutorial,
	}}
}

// A school is what outlasts one run of the tutorial.
type school struct {
	passed int // the number of the last lesson that was finished
}

// A tutorial is the activity that teaches lessons in turn, each in a session of its own.
type tutorial struct {
	*school
	top       *toplevel.Toplevel
	lessons   []scripts.Lesson
	current   int
	bringBack func()            // the student's own session
	body      *toplevel.Stepper // of the current lesson; once it is over, the exercise is on
	start     string            // the journal at the start of the exercise
}

func (s *school) tutorial(top *toplevel.Toplevel, ctx context.Context, choice string) error {
	lessons := scripts.Lessons()
	if choice == "list" {
		listLessons(top, lessons)
		return nil
	}
	first, err := s.findLesson(lessons, choice)
	if err != nil {
		return err
	}
	t := &tutorial{school: s, top: top, lessons: lessons, bringBack: top.SetAside()}
	top.Notef("Enter runs the form that is shown, and anything that you type runs too.\n" +
		"q leaves the tutorial, and :tutorial list names its lessons.")
	top.Begin(t)
	return t.teach(ctx, first)
}

func listLessons(top *toplevel.Toplevel, lessons []scripts.Lesson) {
	var rows [][]string
	for i, l := range lessons {
		rows = append(rows, []string{strconv.Itoa(i + 1), l.Name, l.Title})
	}
	top.List([]string{"lesson", "name", "subject"}, rows)
}

func lessonNames() []string {
	var names []string
	for _, l := range scripts.Lessons() {
		names = append(names, l.Name)
	}
	return names
}

// findLesson takes a name, a number, a word of a title, or nothing for the lesson at which the student left.
func (s *school) findLesson(lessons []scripts.Lesson, choice string) (int, error) {
	if choice == "" {
		return s.passed, nil
	}
	for i, l := range lessons {
		if choice == l.Name || choice == strconv.Itoa(i+1) || slices.Contains(strings.Fields(l.Title), choice) {
			return i, nil
		}
	}
	return 0, toplevel.Unknown("lesson", choice, lessonNames(), ":tutorial list names them")
}

func (t *tutorial) lesson() scripts.Lesson { return t.lessons[t.current] }

// teach begins lesson i, or ends the tutorial after the last.
func (t *tutorial) teach(ctx context.Context, i int) error {
	if i == len(t.lessons) {
		t.passed = 0
		t.top.End(t)
		t.bringBack()
		t.top.Notef("\nThat was the last lesson. You are back in your own session.\n:examples has more to read.")
		return nil
	}
	t.current, t.passed = i, i
	t.top.Show(toplevel.Message{Kind: toplevel.Heading, Text: fmt.Sprintf("Lesson %d of %d: %s", i+1, len(t.lessons), t.lesson().Title)})
	t.top.Reset()
	t.body = t.top.NewStepper(t.lesson().Name, 1, t.lesson().Body)
	return t.setExercise(ctx)
}

// setExercise states the exercise, if the body is over.
func (t *tutorial) setExercise(ctx context.Context) error {
	if !t.body.Over() {
		return nil
	}
	t.top.Show(toplevel.Message{Kind: toplevel.Subheading, Text: "Exercise"})
	err := t.top.Echo(ctx, t.lesson().Name, t.lesson().Exercise)
	t.top.Notef("Type your answer, then an empty line to have it checked.\n" +
		":answer shows one, :reset starts the exercise again, :next skips it, q leaves.")
	t.start = t.top.Journal()
	return err
}

func (t *tutorial) Prompt() string {
	if t.body.Over() {
		return "answer> "
	}
	return t.body.Prompt()
}

func (t *tutorial) Proceed(ctx context.Context) error {
	if !t.body.Over() {
		if err := t.body.Proceed(ctx); err != nil {
			return err
		}
		return t.setExercise(ctx)
	}
	hint, right := t.check(ctx)
	if !right {
		t.top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Not yet. " + hint})
		return nil
	}
	t.top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Correct."})
	return t.teach(ctx, t.current+1)
}

func (t *tutorial) Abandon() {
	t.body.Abandon()
	t.bringBack()
	t.top.Notef("You are back in your own session. :tutorial %d returns to this lesson.", t.current+1)
}

func (t *tutorial) Commands() []toplevel.Command {
	if !t.body.Over() {
		return nil
	}
	return []toplevel.Command{
		plainCommand("check", "have your answer checked, as an empty line does", t.Proceed),
		plainCommand("answer", "show an answer", t.showAnswer),
		plainCommand("reset", "start the exercise again", t.restart),
		plainCommand("next", "skip the exercise", func(ctx context.Context) error { return t.teach(ctx, t.current+1) }),
	}
}

func plainCommand(name, doc string, run func(context.Context) error) toplevel.Command {
	return toplevel.Command{Name: name, Doc: doc, Run: func(_ *toplevel.Toplevel, ctx context.Context, _ string) error { return run(ctx) }}
}

func (t *tutorial) showAnswer(context.Context) error {
	t.top.Show(toplevel.Message{Kind: toplevel.Code, Text: strings.TrimSpace(t.lesson().Answer)})
	return nil
}

func (t *tutorial) restart(ctx context.Context) error {
	err := t.top.Restore(ctx, t.start)
	t.top.Notef("The exercise starts again.")
	return err
}

// check runs a lesson's checks on a copy of the student's session. It returns the comment of the
// first one that does not hold.
func (t *tutorial) check(ctx context.Context) (hint string, right bool) {
	l := t.lesson()
	twin := builtins.NewSession(session.Options{Files: t.top.Session().Files()})
	if err := twin.RunText(ctx, l.Name, t.top.Journal()); err != nil {
		return "Your steps could not be repeated; :reset starts again.", false
	}
	if err := twin.RunText(ctx, "checks", scripts.CheckHelpers); err != nil {
		return "One of your names is in the way of the check; :reset starts again.", false
	}
	for f, err := range twin.Forms(l.Path, 1, l.Check) {
		if err != nil {
			return session.Describe(err), false
		}
		value, err := twin.Eval(ctx, f)
		hint = strings.Join(strings.Fields(strings.ReplaceAll(f.Comments, "//", "")), " ")
		if failure, ok := errors.AsType[*eval.Error](err); ok && failure.Span.File != nil && failure.Span.File.Name == l.Name {
			headline, _, _ := strings.Cut(failure.Message(), "\n")
			hint += " Your code stopped: " + headline + "."
		}
		if ctx.Err() != nil {
			return "The check was interrupted.", false
		} else if value != "true" && !f.Empty() {
			return hint, false
		}
	}
	return "", true
}
