package toplevel

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
)

// A screen is the least of front ends: it writes each message as kind:text.
type screen struct {
	*Toplevel
	t    *testing.T
	text strings.Builder
}

func newScreen(t *testing.T) *screen {
	s := &screen{t: t}
	s.Toplevel = New(Options{Session: session.Options{Out: &s.text}, Show: func(m Message) {
		if m.Kind == Failure {
			m.Text = m.At.String()
		}
		if m.Kind != Label && m.Kind != Advice {
			fmt.Fprintf(&s.text, "%s:%s;", m.Kind, m.Text)
		}
	}})
	return s
}

// expect enters a text, and compares all that was shown since the last time.
func (s *screen) expect(text, want string) {
	s.t.Helper()
	if err := s.Enter(s.t.Context(), Entry{Text: text, Source: "cell"}); err != nil || s.text.String() != want {
		s.t.Errorf("%q shows %q, %v; want %q", text, s.text.String(), err, want)
	}
	s.text.Reset()
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestEntryOfFormsAndCommands(t *testing.T) {
	s := newScreen(t)
	s.expect("n := 1\n(n\n:+ 1)\n:reset\n2\n  n\n3", "value:1;value:2;note:The session is new.;value:2;failure:cell:6:3;")
	s.expect("choco> (1 +\n  ...> 2)\neval[0]> 3", "value:3;")
}

func TestLeaving(t *testing.T) {
	for _, text := range []string{"q", "/* done */ quit ; for today", ":exit"} {
		if err := newScreen(t).Enter(t.Context(), Entry{Text: text}); !errors.Is(err, ErrQuit) {
			t.Errorf("%s: got %v", text, err)
		}
	}
	err := newScreen(t).Enter(t.Context(), Entry{Text: "exit(3)"})
	if exit, ok := errors.AsType[*session.ExitError](err); !ok || exit.Status != 3 {
		t.Errorf("got %v", err)
	}
}

func TestUnfinished(t *testing.T) {
	s := newScreen(t)
	for text, want := range map[string]bool{"": false, "1": false, "f(1,": true, ":help (": false, ":vars\n\"a": true, "choco> (1": true, "1 // (": false} {
		if s.Unfinished(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestSteppingNeverWaits(t *testing.T) {
	s := newScreen(t)
	stepper := s.Step("talk", "// One.\nn := 1\n1 / 0\nn")
	s.expect("", "comment:// One.\n;echo:n := 1;value:1;echo:1 / 0;")
	s.expect("n := 5", "value:5;")
	s.expect("", "echo:1 / 0;failure:talk:3:3;echo:n;")
	if s.Prompt() != StepPrompt {
		t.Errorf("the prompt is %q", s.Prompt())
	}
	s.expect("q", "")
	if s.Prompt() != "choco> " || !errors.Is(stepper.Err(), ErrQuit) {
		t.Errorf("the prompt is %q after %v", s.Prompt(), stepper.Err())
	}
}

func TestRestoreIsSilent(t *testing.T) {
	s, other := newScreen(t), newScreen(t)
	s.expect(`(princ("hi"), n := 4)`, "hivalue:4;")
	if err := other.Restore(t.Context(), s.Journal()); err != nil {
		t.Fatal(err)
	}
	other.expect("n", "value:4;")
}

func TestCommentsAndStringsLoadNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "words.choco", "n := 1")
	write(t, "plain.choco", `s := "fopen(" // load("words")`)
	write(t, "indirect.choco", `apply(load, list("words"))`)
	s := newScreen(t)
	s.expect(":load plain\n:save words.choco", "note:Saved the session in words.choco.;")
	s.expect(":load indirect\n:save indirect.choco", "failure:;")
	if got := s.Journal(); !strings.Contains(got, `s := "fopen("`) || strings.Contains(got, "apply") {
		t.Errorf("the journal is\n%s", got)
	}
}

func TestPanicIsReportedAsOurBug(t *testing.T) {
	err := Guard(func() error { panic("out of order") })
	if err == nil || !strings.Contains(err.Error(), "out of order") || !strings.Contains(err.Error(), "bug in chocorepl") {
		t.Errorf("got %v", err)
	}
}

func TestCompletion(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "my model.choco", "")
	s := newScreen(t)
	const text = `Room <: object(seats:integer, next:any) season? := 1 r :: Room(next = Room()) pb :: makeProblem("p") makeIntVar(pb, 1, 2)`
	if err := s.Run(t.Context(), "test", text); err != nil {
		t.Fatal(err)
	}
	for before, want := range map[string]string{
		"1 + substr":       "substring",
		"choco/substr":     "substring",
		"makeprob":         "makeProblem",
		"(1 ..seaso":       "season?",
		"r.":               "isa next seats",
		"r.next.s":         "seats",
		"pb.vars[i].su":    "sup",
		"pb.vars[1].seat":  "",
		"local.seat":       "seats",
		`f("a\"", load("m`: "my model.choco",
		`f('"', substr`:    "substring",
		"// substr":        "",
		`help("substr`:     "substring",
		":lo":              "load",
		"1\n:load my m":    "my model.choco",
		":examples quee":   "queens",
		"f(":               "",
	} {
		if _, got := s.Complete(before); strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", before, got, want)
		}
	}
}

func TestHighlight(t *testing.T) {
	const text = ":load x\nif (é < 1.5) /* c */ print(\"a"
	var got []string
	for _, token := range newScreen(t).Highlight(text) {
		got = append(got, string(token.Kind)+"="+text[token.From:token.To])
	}
	want := []string{
		"command=:load x", "keyword=if", "sign=(", "name=é", "sign=<", "number=1.5", "sign=)",
		"comment=/* c */", "builtin=print", "sign=(", `string="a`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestHelpAtTheCursor(t *testing.T) {
	s := newScreen(t)
	for text, want := range map[string]string{"1 + subs|tring(s": "substring(", "length(abs(1), |": "length(", "abs|(": "abs(", ":sa|ve x": ":save FILE", "1 +| 2": ""} {
		cursor := strings.IndexByte(text, '|')
		got, found := s.HelpAt(text[:cursor]+text[cursor+1:], cursor)
		if !strings.HasPrefix(got, want) || found != (want != "") {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func TestHelpKnowsOtherSolversWords(t *testing.T) {
	s := newScreen(t)
	for word, want := range map[string]string{
		"element": "getNth(", "alldiff": "allDifferent(", "all_different": "allDifferent(", "table": "feasTupleConstraint(",
		"reify": "ifOnlyIf(", "bin_packing": "binPacking(", "NoOverlap": "disjunctive(",
	} {
		if got, err := s.Help(word); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, %v", word, got, err)
		}
	}
	if _, err := s.Help("Selector"); err == nil || !strings.Contains(err.Error(), "makeMidValSelector") {
		t.Errorf("got %v", err)
	}
}

func TestControlCharactersAreSpeltOut(t *testing.T) {
	const script = "s := \"a\\\x1b[2J\" /+\fstring!('\a') // \x1b]0;title\a"
	s, replayed := newScreen(t), newScreen(t)
	if err := errors.Join(s.Echo(t.Context(), "talk", script), replayed.Restore(t.Context(), s.Journal())); err != nil {
		t.Fatal(err)
	}
	if text := s.text.String() + s.Journal(); strings.ContainsAny(text, "\x1b\a\f") {
		t.Errorf("got %q", text)
	}
	replayed.expect("list{integer!(s[i]) | i in (1 .. length(s))}", "value:(97, 92, 27, 91, 50, 74, 7);")
}
