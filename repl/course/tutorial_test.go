package course

import (
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
)

// A student sits at a toplevel that has the course's commands.
type student struct {
	t    *testing.T
	top  *toplevel.Toplevel
	seen []toplevel.Message
}

func newStudent(t *testing.T, options Options) *student {
	s := &student{t: t}
	s.top = toplevel.New(toplevel.Options{Commands: Commands(options), Show: func(m toplevel.Message) { s.seen = append(s.seen, m) }})
	return s
}

// enters returns the texts of the messages of one kind that an entry brings.
func (s *student) enters(text string, kind toplevel.Kind) string {
	s.t.Helper()
	s.seen = nil
	if err := s.top.Enter(s.t.Context(), toplevel.Entry{Text: text, Source: "prompt"}); err != nil {
		s.t.Fatal(err)
	}
	var texts []string
	for _, m := range s.seen {
		if m.Kind == kind {
			texts = append(texts, m.Text)
		} else if m.Kind == toplevel.Failure {
			s.t.Errorf("after %q: %s", text, m.Text)
		}
	}
	return strings.Join(texts, "\n")
}

// reachesExercise starts a lesson, and steps through it.
func (s *student) reachesExercise(lesson string) {
	s.t.Helper()
	s.enters(":tutorial "+lesson, toplevel.Note)
	for s.top.Prompt() == toplevel.StepPrompt {
		s.enters("", toplevel.Note)
	}
}

// TestLessons takes each lesson as a student would: with no answer, a wrong one, and the right one.
func TestLessons(t *testing.T) {
	for _, l := range scripts.Lessons() {
		t.Run(l.Name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			s := newStudent(t, Options{})
			s.reachesExercise(l.Name)
			for _, attempt := range []struct{ answer, want string }{{"nil", "Not yet. "}, {l.Wrong, "Not yet. "}, {l.Answer, "Correct"}} {
				s.enters(":reset\n"+attempt.answer, toplevel.Value)
				if got := s.enters("", toplevel.Feedback); !strings.HasPrefix(got, attempt.want) || got == attempt.want {
					t.Errorf("%s\ngets %q", attempt.answer, got)
				}
			}
		})
	}
}

func TestTutorialKeepsTheOwnSession(t *testing.T) {
	s := newStudent(t, Options{})
	s.enters("mine := 41\n:tutorial\nmine := 0\nq", toplevel.Note)
	if got := s.enters("mine + 1", toplevel.Value); got != "42" {
		t.Errorf("got %s", got)
	}
}
