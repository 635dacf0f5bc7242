package course

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A tutorial is the activity that teaches lessons in turn, each in a session of its own.
type tutorial struct {
	*school
	top       *toplevel.Toplevel
	lessons   []Lesson
	path      string // of the course, or "" for the offered one
	bringBack func() // the student's own session

	current  int
	body     *toplevel.Stepper // once it is over, the exercise is on
	start    string            // the journal at the start of the exercise
	exercise *exercise         // nil until the first check
}

func (s *school) begin(ctx context.Context, top *toplevel.Toplevel, c *Course, path string, first int) error {
	if outer, taken := top.Activity().(*tutorial); taken { // the student only jumps to another lesson
		outer.body.Abandon()
		outer.end()
	}
	t := &tutorial{school: s, top: top, lessons: c.Lessons, path: path, bringBack: top.SetAside()}
	top.Notef("Enter runs the form that is shown, and anything that you type runs too.\n"+
		"q leaves the tutorial, and %s names its lessons.", t.command("list"))
	top.Begin(t)
	return t.teach(ctx, first)
}

// command is what to type for a lesson of this course.
func (t *tutorial) command(lesson string) string {
	if t.path == "" {
		return ":tutorial " + lesson
	}
	return ":tutorial " + t.path + " " + lesson
}

// Bookmark is what to type to start the current lesson.
func (t *tutorial) Bookmark() string { return t.command(strconv.Itoa(t.current + 1)) }

func (t *tutorial) lesson() Lesson { return t.lessons[t.current] }

func (t *tutorial) end() {
	t.top.End(t)
	t.bringBack()
}

// teach begins lesson i, or ends the tutorial after the last.
func (t *tutorial) teach(ctx context.Context, i int) error {
	if i == len(t.lessons) {
		delete(t.left, t.path)
		t.end()
		t.top.Notef("\nThat was the last lesson. You are back in your own session.\n:examples has more to read, and :assignments more to do.")
		return nil
	}
	t.current, t.exercise = i, nil
	l := t.lesson()
	t.left[t.path] = l.Path
	t.top.Show(toplevel.Message{Kind: toplevel.Heading, Text: fmt.Sprintf("Lesson %d of %d: %s", i+1, len(t.lessons), l.Title)})
	l.Start(t.top)
	t.body = t.top.NewStepper(l.Path, l.Body.Line, l.Body.Text)
	return t.afterStep(ctx)
}

// afterStep states the exercise if the body is over, or passes a lesson that has none.
func (t *tutorial) afterStep(ctx context.Context) error {
	l := t.lesson()
	switch {
	case !t.body.Over():
		return nil
	case t.body.Err() != nil: // the lesson has an error of syntax
		t.end()
		return t.body.Err()
	case !l.HasExercise():
		return t.pass(ctx)
	}
	t.top.Show(toplevel.Message{Kind: toplevel.Subheading, Text: "Exercise"})
	err := t.top.EchoFrom(ctx, l.Path, l.Exercise.Line, l.Exercise.Text)
	t.top.Notef("Type your answer, then an empty line to have it checked.\n" +
		":answer shows one, :reset starts the exercise again, :next skips it, q leaves.")
	t.start = t.top.Journal()
	return err
}

func (t *tutorial) pass(ctx context.Context) error {
	if err := t.progress.add(t.lesson()); err != nil {
		t.top.Notef("Your progress will not be kept: %v", err)
	}
	return t.teach(ctx, t.current+1)
}

func (t *tutorial) Prompt() string {
	if t.body.Over() {
		return "answer> "
	}
	return t.body.Prompt()
}

func (t *tutorial) Proceed(ctx context.Context) error {
	if t.body.Over() {
		return t.check(ctx)
	}
	if err := t.body.Proceed(ctx); err != nil {
		return err
	}
	return t.afterStep(ctx)
}

func (t *tutorial) check(ctx context.Context) error {
	frontEnd := t.top.Session().Interp().Options
	if t.exercise == nil {
		e, err := t.lesson().prepare(ctx, frontEnd)
		if err != nil {
			return err
		}
		t.exercise = e
	}
	right, feedback, err := t.exercise.judge(ctx, mark.InProcess(frontEnd.Files, frontEnd), t.top.Journal())
	switch {
	case err != nil:
		return err
	case !right:
		t.top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Not yet. " + feedback})
		return nil
	}
	t.top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Correct."})
	return t.pass(ctx)
}

func (t *tutorial) Abandon() {
	t.body.Abandon()
	t.end()
	t.top.Notef("You are back in your own session. %s returns to this lesson.", t.Bookmark())
}

func (t *tutorial) Commands() []toplevel.Command {
	if !t.body.Over() {
		return nil
	}
	return []toplevel.Command{
		plainCommand("check", "have your answer checked, as an empty line does", t.check),
		plainCommand("answer", "show an answer", t.showAnswer),
		plainCommand("reset", "start the exercise again", t.restart),
		plainCommand("next", "skip the exercise", func(ctx context.Context) error { return t.teach(ctx, t.current+1) }),
	}
}

func plainCommand(name, doc string, run func(context.Context) error) toplevel.Command {
	return toplevel.Command{Name: name, Doc: doc, Run: func(_ *toplevel.Toplevel, ctx context.Context, _ string) error { return run(ctx) }}
}

func (t *tutorial) showAnswer(context.Context) error {
	t.top.Show(toplevel.Message{Kind: toplevel.Code, Text: strings.TrimSpace(t.lesson().Answer.Text)})
	return nil
}

func (t *tutorial) restart(ctx context.Context) error {
	err := t.top.Restore(ctx, t.start)
	t.top.Notef("The exercise starts again.")
	return err
}
