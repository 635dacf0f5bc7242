package course

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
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
		switch m.Kind {
		case kind:
			texts = append(texts, m.Text)
		case toplevel.Failure:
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

func TestTutorialKeepsTheOwnSession(t *testing.T) {
	s := newStudent(t, Options{})
	s.enters("mine := 41\n:tutorial\nmine := 0\nq", toplevel.Note)
	if got := s.enters("mine + 1", toplevel.Value); got != "42" {
		t.Errorf("got %s", got)
	}
}

// TestTheBuiltInCourse is what chocorepl course check does.
func TestTheBuiltInCourse(t *testing.T) {
	c, err := BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range c.Lessons {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			if err := l.Verify(t.Context()); err != nil {
				t.Error(session.Describe(err))
			}
			if len(l.Wrong) == 0 {
				t.Error("it has no wrong answer")
			}
		})
	}
	for _, a := range c.Assignments {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			if err := c.Verify(t.Context(), a, time.Minute); err != nil {
				t.Error(session.Describe(err))
			}
		})
	}
}

const pairLesson = `// A pair
limit :: read(fopen("data/limit.txt", "r"))
//: exercise
pb :: makeProblem("p")
v :: makeIntVars(pb, "v", 2, 1, limit)
//: answer
post(pb, v[1] < v[2], "rising")
//: wrong
// expect: breaks *rising*
post(pb, v[1] <= v[2])
//: check
// Which comes first?
checkModel("Order", 1, "v", v)
// A secret.
hideCheck(checkValue("Size", 1, "length(v)", 2))
`

const sumAssignment = `// chocorepl assignment, format 1
// Sums
checkValue("Shown", 1, "a", 4)

// It is a secret.
hideCheck(checkValue("Unseen", 1, "b", 5))
`

func smallCourse() fstest.MapFS {
	c := fstest.MapFS{}
	for name, text := range map[string]string{
		"lessons/2-pair.lesson": pairLesson, "lessons/10-end.lesson": "// The end\n1 + 1\n", "lessons/data/limit.txt": "3",
		"assignments/sums/assignment.choco": sumAssignment, "assignments/sums/statement.md": "Add them.", "assignments/sums/data/a.txt": "4",
		"assignments/sums/answer.choco": "a :: 4 b :: 5 // a secret", "assignments/sums/wrong/b.choco": "a :: 4 // a secret",
	} {
		c[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return c
}

func (s *student) gets(text string, kind toplevel.Kind, want string) {
	s.t.Helper()
	if got := s.enters(text, kind); !strings.Contains(got, want) {
		s.t.Errorf("%q gets %q, want %q", text, got, want)
	}
}

func TestATeachersLessonsAndTheProgress(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.CopyFS("my course", smallCourse()); err != nil {
		t.Fatal(err)
	}
	options := Options{Progress: files.Disk{}, ProgressPath: "progress"}
	s := newStudent(t, options)
	s.reachesExercise("my course")
	s.gets("[checkModel(a:any, b:any, c:any, d:any) -> true] [length(l:list) -> 0]\n:check", toplevel.Feedback,
		"Not yet. Your model allows (1, 1), which breaks *rising*. Which comes first?")
	s.gets("post(pb, v[1] + 1 < v[2])\n:check", toplevel.Feedback, "Your model forbids this solution: (1, 2); it breaks v[1] + 1 < v[2].")
	s.gets(":reset\n[length(l:list) -> 0] post(pb, v[2] > v[1])\n:check", toplevel.Feedback, "Correct.")
	s.gets("q", toplevel.Note, ":tutorial my course 2 returns")

	later := newStudent(t, options)
	later.gets(":tutorial my course", toplevel.Heading, "Lesson 2 of 2: The end")
	later.gets(":tutorial my course pair", toplevel.Heading, "Lesson 1 of 2")
	later.gets("q\n:tutorial", toplevel.Heading, "Lesson 1 of")
}

func TestAForeignProgressFileIsLeftAlone(t *testing.T) {
	const foreign = "# chocorepl progress, format 2\n"
	memory := files.NewMemory()
	if err := memory.Put("progress", []byte(foreign)); err != nil {
		t.Fatal(err)
	}
	s := newStudent(t, Options{Course: smallCourse(), Progress: memory, ProgressPath: "progress"})
	s.enters(":tutorial end", toplevel.Note)
	s.gets("", toplevel.Note, "will not be kept")
	if text, err := files.Read(memory, "progress"); text != foreign {
		t.Errorf("it became %q, %v", text, err)
	}
}

func TestCheckAtThePrompt(t *testing.T) {
	s := newStudent(t, Options{Course: smallCourse()})
	s.gets(":assignments sums", toplevel.Help, "Add them.")
	s.gets("a := 3\n:check sums", toplevel.Help, "Sums: 0 of 1\n  FAIL 0/1  Shown: a gives 3, not 4\n")
	if got := s.enters(`a := read(fopen("data/a.txt", "r"))`+"\n:check sums", toplevel.Help); got != "Sums: 1 of 1\n  pass 1/1  Shown\n" {
		t.Errorf("got %q", got)
	}
}

func TestFaultyLessons(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"", "", ""},
		{"<= v[2]", "< v[2]", "2-pair.lesson:9: this wrong answer passes"},
		{"<= v[2]", "<= v[2", "expected"},
		{"expect: breaks", "expect: mends", `the feedback lacks "mends *rising*"`},
		{`"length(v)", 2`, `"length(v)", 3`, "the answer fails: length(v) gives 2. A secret."},
		{`post(pb, v[1] < v[2], "rising")`, "nil", "no answer at all"},
		{"data/limit", "data/none", "2-pair.lesson:2:"},
		{`makeProblem("p")`, `makeProblem("p") // fails`, "but does not"},
		{"//: wrong", "//: worng", `2-pair.lesson:8: there is no part "worng"`},
		{"//: answer", "", "needs all three"},
		{"// A pair", "// chocorepl lesson, format 2", "later version"},
	} {
		fsys := smallCourse()
		fsys["lessons/2-pair.lesson"].Data = []byte(strings.Replace(pairLesson, c.old, c.new, 1))
		opened, err := OpenFS(fsys)
		if err == nil {
			err = opened.Lessons[0].Verify(t.Context())
		}
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v", c.new, err)
		}
	}
}

func TestPublishKeepsTheSecrets(t *testing.T) {
	published, err := Publish(t.Context(), smallCourse())
	if err != nil {
		t.Fatal(err)
	}
	fsys := fstest.MapFS{}
	for name, data := range published {
		fsys[name] = &fstest.MapFile{Data: data}
		if text := string(data); strings.Contains(text, "secret") || strings.Contains(text, "hideCheck") || strings.Contains(text, "expect") {
			t.Errorf("%s is\n%s", name, text)
		}
	}
	s := newStudent(t, Options{Course: fsys})
	s.gets("a :: 4\n:check sums", toplevel.Help, "Sums: 1 of 1")
	s.reachesExercise("pair")
	s.gets("post(pb, v[1] < v[2])\n:check", toplevel.Feedback, "Correct.")
}
