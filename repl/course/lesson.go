package course

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// A Lesson is a script that lines such as "//: exercise" cut into parts.
type Lesson struct {
	Name  string // its file's, without the number and the extension
	Title string
	Path  string

	Body                    Part
	Exercise, Answer, Check Part // all are empty, or none
	Wrong                   []Part

	system files.System
}

// A Part is some lines of a lesson.
type Part struct {
	Text string
	Line int // of the first; 0 if there is no such part
}

// HasExercise reports whether the lesson ends with one.
func (l Lesson) HasExercise() bool { return l.Exercise.Line > 0 }

const partMark = "//:"

func parseLesson(path, text string) (l Lesson, err error) {
	l = Lesson{Path: path, Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))}
	if name := strings.TrimLeft(strings.TrimLeft(l.Name, "0123456789"), "-_ "); name != "" {
		l.Name = name
	}
	l.Title, err = mark.Heading("lesson", path, text)
	if err != nil {
		return l, err
	}
	lines := slices.Collect(strings.Lines(text))
	start := headingLines(lines)
	part := &l.Body
	for i := start; i <= len(lines); i++ {
		if i < len(lines) && !strings.HasPrefix(lines[i], partMark) {
			continue
		}
		*part = Part{strings.Join(lines[start:i], ""), start + 1}
		if i == len(lines) {
			break
		}
		part, err = l.partAfter(strings.TrimSpace(lines[i][len(partMark):]))
		if err != nil {
			return l, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		start = i + 1
	}
	if l.HasExercise() != (l.Answer.Line > 0) || l.HasExercise() != (l.Check.Line > 0) {
		return l, fmt.Errorf("%s: an exercise needs all three of //: exercise, //: answer and //: check", path)
	}
	return l, nil
}

// headingLines counts the lines that state the format and the title.
func headingLines(lines []string) (n int) {
	if len(lines) > 0 && strings.HasPrefix(lines[0], "// chocorepl lesson, format ") {
		n++
	}
	if n < len(lines) && strings.HasPrefix(lines[n], "//") && !strings.HasPrefix(lines[n], partMark) {
		n++
	}
	return n
}

// partAfter returns the part that a mark begins.
func (l *Lesson) partAfter(name string) (*Part, error) {
	if name == "wrong" {
		l.Wrong = append(l.Wrong, Part{})
		return &l.Wrong[len(l.Wrong)-1], nil
	}
	part := map[string]*Part{"exercise": &l.Exercise, "answer": &l.Answer, "check": &l.Check}[name]
	switch {
	case part == nil:
		return nil, fmt.Errorf("there is no part %q; the parts are exercise, answer, wrong and check", name)
	case part.Line > 0:
		return nil, fmt.Errorf("a lesson has only one //: %s", name)
	}
	return part, nil
}

// withFiles lets a session on some system read the lesson's folder and its data too.
func (l Lesson) withFiles(own files.System) files.System {
	folder := files.ReadOnly(mark.Sub(l.system, filepath.Dir(l.Path)))
	return mark.WithData(mark.Either(own, folder), mark.DataBeside(l.system, l.Path))
}

// An exercise judges answers to a lesson.
type exercise struct{ mark.Marker }

// prepare runs the lesson with its answer in a session of its own, and then its checks, which so
// have the answer's model to compare with. What that session writes stays in memory.
func (l Lesson) prepare(ctx context.Context, frontEnd session.Options) (*exercise, error) {
	s := builtins.NewSession(session.Options{Files: l.withFiles(files.NewMemory()), Poll: frontEnd.Poll, Limits: frontEnd.Limits})
	for _, part := range []Part{l.Body, l.Exercise, l.Answer} {
		if err := l.run(ctx, s, part); err != nil {
			return nil, err
		}
	}
	if !l.HasExercise() {
		return nil, nil //nolint:nilnil // there is nothing to judge
	}
	a, err := mark.Declare(ctx, s, l.Path, l.Check.Line, l.Check.Text)
	return &exercise{mark.Marker{Assignment: a, Timeout: mark.DefaultTimeout, Exercise: true, Poll: frontEnd.Poll}}, err
}

// run makes sure that just the marked forms of a part fail.
func (l Lesson) run(ctx context.Context, s *session.Session, part Part) error {
	for f, err := range s.Forms(l.Path, part.Line, part.Text) {
		if err != nil || f.Empty() {
			return err
		}
		switch err := s.Replay(ctx, f); {
		case err == nil && f.MeantToFail():
			return fmt.Errorf("%s:%d: this form is marked %s, but does not", l.Path, f.Line, session.FailureMark)
		case err != nil && (!f.MeantToFail() || ctx.Err() != nil):
			return err
		}
	}
	return nil
}

// judge runs the checks on a copy of a session. It returns what to say of the first that fails.
func (e *exercise) judge(ctx context.Context, start mark.Starter, journal string) (right bool, feedback string, err error) {
	e.Start = start
	report, err := e.Mark(ctx, mark.Journal(journal))
	if err != nil || report.Passed() {
		return err == nil, "", err
	}
	last := len(report.Results) - 1
	hint := strings.Fields(strings.ReplaceAll("\n"+e.Assignment.Origins[last].Comments, "\n//", " "))
	if feedback := report.Results[last].Feedback; feedback != "" {
		hint = slices.Insert(hint, 0, sentence(feedback))
	} else if len(hint) == 0 {
		hint = []string{"The check *" + report.Results[last].Check.Title + "* fails."}
	}
	return false, strings.Join(hint, " "), nil
}

// sentence ends a piece of feedback, and gives it a capital unless it starts with the user's code.
func sentence(text string) string {
	if strings.HasPrefix(text, "your ") || strings.HasPrefix(text, "the ") || strings.HasPrefix(text, "a long ") {
		first, size := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.HasSuffix(text, "?") {
		return text
	}
	return text + "."
}
