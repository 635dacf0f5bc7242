package repl

import (
	"io"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
)

// TestLessons takes each lesson as a student would: with no answer, a wrong one, and the right one.
func TestLessons(t *testing.T) {
	for _, l := range scripts.Lessons() {
		t.Run(l.Name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			toExercise := ":tutorial " + l.Name + "\n" + strings.Repeat("\n", checkBody(t, l))
			if strings.TrimSpace(l.Wrong) == "" {
				t.Fatal("the lesson has no wrong answer")
			}
			got, status := pipe(toExercise + "\n" + typed(l.Wrong) + "\n:reset\n" + typed(l.Answer) + "\nq\n")
			if status != 0 || strings.Count(got, "\nNot yet. ") != 2 || strings.Contains(got, "Not yet. \n") || !strings.Contains(got, "\nCorrect.\n") {
				t.Errorf("want two refusals with a hint, then a success; got status %d and\n%s", status, got)
			}
		})
	}
}

// checkBody makes sure that just the marked forms of a lesson fail, and counts its forms.
func checkBody(t *testing.T, l scripts.Lesson) (forms int) {
	r := newRepl(Config{}, strings.NewReader(""), io.Discard, io.Discard)
	r.work = r.newWorkspace()
	err := r.eachForm(l.Path, "\n"+l.Body, func(f session.Form) error {
		if f.Empty() {
			return nil
		}
		forms++
		if err := r.evaluate(f); (err != nil) != f.MeantToFail() {
			t.Errorf("%s:%d: %s ended with the error %v", l.Path, f.Line, f.Text, err)
		}
		return nil
	})
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	return forms
}

// typed drops the empty lines of an answer, each of which would ask for a check.
func typed(answer string) string {
	var b strings.Builder
	for line := range strings.Lines(answer) {
		if strings.TrimSpace(line) != "" {
			b.WriteString(line)
		}
	}
	return b.String()
}

func TestTutorialKeepsTheOwnSession(t *testing.T) {
	got, _ := pipe("mine := 41\n:tutorial\nmine := 0\nq\nmine + 1\n")
	if !strings.HasSuffix(got, "eval[1]> 42\n") {
		t.Errorf("got\n%s", got)
	}
}
