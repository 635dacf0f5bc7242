package course

import (
	"context"

	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// This file serves a lesson whose forms the student runs without the tutorial, as in a notebook.

// Start gives a toplevel a new session that can read the lesson's files.
func (l Lesson) Start(top *toplevel.Toplevel) {
	top.Reset()
	top.UseFiles(l.withFiles(top.Files()))
}

// Judge checks the toplevel's session as an answer to the exercise, and says why it is not right.
func (l Lesson) Judge(ctx context.Context, top *toplevel.Toplevel) (right bool, feedback string, err error) {
	frontEnd := top.Session().Interp().Options
	e, err := l.prepare(ctx, frontEnd)
	if e == nil || err != nil {
		return err == nil, "", err
	}
	return e.judge(ctx, mark.InProcess(frontEnd.Files, frontEnd), top.Journal())
}
