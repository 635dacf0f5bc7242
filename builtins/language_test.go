package builtins

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
)

// A languageCase is some forms, then lines that start with a mark: "= " gives
// what they print followed by the last value, "! " a part of the error and "? "
// a part of the warning. The cases of a file share a session.
type languageCase struct {
	line         int
	source, want string
	mark         byte
}

func languageCases(t testing.TB, path string) (cases []languageCase) {
	text, err := files.Read(files.Disk{}, path)
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range strings.Split(text, "\n") {
		if line == "" || strings.HasPrefix(line, "# ") {
			continue
		}
		marked := len(line) > 1 && strings.Contains("=!?", line[:1]) && line[1] == ' '
		if !marked && (cases == nil || cases[len(cases)-1].mark != 0) {
			cases = append(cases, languageCase{line: i + 1})
		}
		if c := &cases[len(cases)-1]; marked {
			c.mark, c.want = line[0], c.want+line[2:]+"\n"
		} else {
			c.source += line + "\n"
		}
	}
	return cases
}

func languageFiles(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/language/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	return paths
}

func TestLanguage(t *testing.T) {
	for _, path := range languageFiles(t) {
		var out, warnings strings.Builder
		s := NewSession(session.Options{Out: &out, Err: &warnings})
		for _, c := range languageCases(t, path) {
			out.Reset()
			warnings.Reset()
			last, err := scripttest.Eval(t.Context(), s, c.source)
			want, got := strings.TrimSuffix(c.want, "\n"), warnings.String()+out.String()+last
			if err != nil {
				got = session.Describe(err)
			}
			if (err != nil) != (c.mark == '!') || !strings.Contains(got, want) || c.mark == '=' && got != want {
				t.Errorf("%s:%d:\n%sgave %s\nwant %c %s", path, c.line, c.source, got, c.mark, want)
			}
		}
	}
}

func TestLongFormsAreNotDeep(t *testing.T) {
	const n = 50_000
	for source, want := range map[string]string{
		"x := 1\n0" + strings.Repeat(" + 3 * x - x", n):                 "100000",
		"x := 1\nsum(list(x" + strings.Repeat(", x, 2", n) + "))":       "150001",
		"x := 1\nx = 0" + strings.Repeat(" | x = 2", n) + " | x = 1":    "true",
		"x := 0\n(x :+ 1" + strings.Repeat(", x :+ 1", n/10-1) + ", x)": "5000",
	} {
		if got, err := scripttest.Eval(t.Context(), NewSession(session.Options{}), source); got != want {
			t.Errorf("%.40q... = %s, %v; want %s", source, got, err, want)
		}
	}
}

func TestCancellingStopsEveryLoop(t *testing.T) {
	s := NewSession(session.Options{})
	for _, source := range []string{
		"while true nil",
		"until false nil",
		"for i in (1 .. 10 ^ 15) nil",
		"exists(i in (1 .. 10 ^ 15) | false)",
		"while true try (while true nil) catch any nil",
		"[split(n:integer) -> if (n > 0) (split(n - 1), split(n - 1))] split(99)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if _, err := scripttest.Eval(ctx, s, source); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s ended with %v", source, err)
		}
		cancel()
		if got, err := scripttest.Eval(t.Context(), s, "sum(list{i | i in (1 .. 3)})"); got != "6" {
			t.Errorf("after %s, a sum gives %q, %v", source, got, err)
		}
	}
}

func FuzzEvaluator(f *testing.F) {
	for _, path := range languageFiles(f) {
		previous := ""
		for _, c := range languageCases(f, path) {
			if !strings.HasSuffix(path, "limits.txt") {
				f.Add(previous + c.source)
			}
			previous = c.source
		}
	}
	for _, topic := range topics() {
		for _, b := range topic.Builtins {
			f.Add(b.Example)
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		s := NewSession(session.Options{Files: files.None{}})
		forms, _ := s.Split("fuzz", 1, source)
		for _, form := range forms {
			_, err := s.Enter(ctx, form)
			if _, ours := errors.AsType[*eval.InternalError](err); ours {
				t.Fatal(session.Describe(err))
			}
			if err != nil && !strings.HasSuffix(session.Describe(err), "\n") {
				t.Fatalf("the report of %v does not end its line", err)
			}
		}
	})
}
