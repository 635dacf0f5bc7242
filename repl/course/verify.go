package course

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// expectMark starts a comment of a wrong answer. The rest of its line must be part of the feedback.
const expectMark = "// expect:"

// Verify makes sure that a lesson runs, that its answer passes, and that its wrong answers and no answer fail.
func (l Lesson) Verify(ctx context.Context) error {
	e, err := l.prepare(ctx, session.Options{})
	if err != nil || !l.HasExercise() {
		return err
	}
	start := mark.InProcess(l.withFiles(files.NewMemory()), session.Options{})
	judge := func(answer Part) (bool, string, error) {
		return e.judge(ctx, start, session.SavedHeader+l.Body.Text+"\n"+l.Exercise.Text+"\n"+answer.Text)
	}
	right, feedback, err := judge(l.Answer)
	if err == nil && !right {
		err = fmt.Errorf("%s:%d: the answer fails: %s", l.Path, l.Answer.Line, feedback)
	}
	if right, _, failure := judge(Part{}); right || failure != nil {
		err = errors.Join(err, failure, fmt.Errorf("%s:%d: the checks pass with no answer at all", l.Path, l.Check.Line))
	}
	for _, wrong := range l.Wrong {
		place := fmt.Sprintf("%s:%d", l.Path, wrong.Line)
		right, feedback, failure := judge(wrong)
		err = errors.Join(err, failure, l.checkSyntax(wrong), failsAsExpected(place, wrong.Text, right, feedback))
	}
	return err
}

// checkSyntax keeps a wrong answer from failing only because it cannot be read.
func (l Lesson) checkSyntax(part Part) error {
	_, err := builtins.NewSession(session.Options{Files: files.None{}}).Split(l.Path, part.Line, part.Text)
	return err
}

func failsAsExpected(place, answer string, passed bool, feedback string) error {
	if passed {
		return fmt.Errorf("%s: this wrong answer passes", place)
	}
	for line := range strings.Lines(answer) {
		expected, expects := strings.CutPrefix(line, expectMark)
		expected = strings.TrimSpace(expected)
		if expects && !strings.Contains(feedback, expected) {
			return fmt.Errorf("%s: the feedback lacks %q:\n%s", place, expected, strings.TrimSpace(feedback))
		}
	}
	return nil
}

// Verify makes sure that an assignment's answer passes every check, and that each wrong answer fails one.
func (c *Course) Verify(ctx context.Context, a Assignment, timeout time.Duration) error {
	loaded, err := mark.Load(ctx, c.system, a.Script())
	if err != nil {
		return err
	}
	marker := mark.Marker{Assignment: loaded, Timeout: timeout, Start: mark.InProcess(mark.WithData(files.NewMemory(), c.Data(a)), session.Options{})}
	paths := append([]string{filepath.Join(a.Folder, answerFile)}, c.scriptsIn(filepath.Join(a.Folder, wrongFolder))...)
	answers, err := mark.Gather(c.system, paths, false)
	if err != nil {
		return err
	}
	reports, err := marker.MarkAll(ctx, answers, func(int) {})
	if err != nil {
		return err
	}
	if !reports[0].Passed() || len(reports[0].Notes) > 0 {
		err = fmt.Errorf("%s: the answer fails:\n%s", paths[0], strings.TrimSpace(reports[0].Text()))
	}
	for i := 1; i < len(reports); i++ {
		if answers[i].Unusable != "" {
			return errors.Join(err, errors.New(answers[i].Unusable))
		}
		err = errors.Join(err, failsAsExpected(paths[i], answers[i].Scripts[0].Text, reports[i].Passed(), reports[i].Text()))
	}
	return err
}
