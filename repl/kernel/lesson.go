package kernel

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A desk holds the lesson that a notebook was exported from.
type desk struct{ lesson course.Lesson }

func lessonCommands() []toplevel.Command {
	d := &desk{}
	return []toplevel.Command{
		{Name: "lesson", Argument: "LESSON", Doc: "start a new session for the notebook of a lesson, a name or a file", Run: d.start},
		{Name: "exercise", Doc: "check your answer to that lesson's exercise", Run: d.check},
		{Name: "answer", Doc: "show an answer to it", Run: d.showAnswer},
	}
}

func (d *desk) start(top *toplevel.Toplevel, _ context.Context, source string) error {
	c, err := course.BuiltIn()
	if strings.ContainsAny(source, `./\`) {
		c, err = course.Open(top.Files(), source)
	}
	if err != nil {
		return err
	}
	var names []string
	for _, l := range c.Lessons {
		names = append(names, l.Name)
	}
	i := slices.IndexFunc(c.Lessons, func(l course.Lesson) bool { return l.Name == source || l.Path == source })
	if i < 0 {
		return toplevel.Unknown("lesson", source, names, "the lessons are "+strings.Join(names, ", "))
	}
	d.lesson = c.Lessons[i]
	d.lesson.Start(top)
	return nil
}

var errNoExercise = errors.New("there is no exercise; run the cell with :lesson first")

func (d *desk) check(top *toplevel.Toplevel, ctx context.Context, _ string) error {
	if !d.lesson.HasExercise() {
		return errNoExercise
	}
	right, feedback, err := d.lesson.Judge(ctx, top)
	switch {
	case err != nil:
		return err
	case right:
		top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Correct."})
	default:
		top.Show(toplevel.Message{Kind: toplevel.Feedback, Text: "Not yet. " + feedback})
	}
	return nil
}

func (d *desk) showAnswer(top *toplevel.Toplevel, _ context.Context, _ string) error {
	if !d.lesson.HasExercise() {
		return errNoExercise
	}
	top.Show(toplevel.Message{Kind: toplevel.Code, Text: strings.TrimSpace(d.lesson.Answer.Text)})
	return nil
}
