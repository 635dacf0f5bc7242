package session

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/limit"
)

func TestPollCanStopALoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	polls := 0
	s := New(Options{Poll: func() {
		polls++
		if polls == 5 {
			cancel()
		}
	}})
	if err := s.RunText(ctx, "loop", "while true 1"); !errors.Is(err, context.Canceled) {
		t.Errorf("the loop ended with %v", err)
	}
}

// timerless has a deadline that nothing announces.
type timerless struct{ context.Context } //nolint:containedctx // it is one

func (timerless) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

func TestDeadlineNeedsNoTimer(t *testing.T) {
	if err := New(Options{}).RunText(timerless{t.Context()}, "loop", "while true 1"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the loop ended with %v", err)
	}
}

func TestLimitsAreOptions(t *testing.T) {
	s := New(Options{Limits: Limits{Calls: 30, MemoryBytes: 1 << 20}})
	for source, want := range map[string]string{
		"[f() -> f()] f()":                  "recursion depth (30 calls)",
		"(l := [], while true l := [l, l])": "memory (1 MB)",
	} {
		err := s.RunText(t.Context(), "limit", source)
		if _, passed := errors.AsType[*limit.Error](err); !passed || !strings.Contains(err.Error(), want) {
			t.Errorf("%s ended with %v", source, err)
		}
		s = New(s.interp.Options)
	}
}

func TestScriptsAreNotFiles(t *testing.T) {
	scripts := files.NewMemory()
	if err := scripts.Put("a.choco", []byte("x := 1")); err != nil {
		t.Fatal(err)
	}
	s := New(Options{Files: files.None{}, Scripts: scripts})
	if err := s.Load(t.Context(), "a"); err != nil || !s.HasGlobal("x") || !s.HasLoaded("./a.choco") {
		t.Errorf("the front end's load gave %v", err)
	}
	if _, err := s.LoadFrom(s.interp.Global("x").DefinedAt(), "a"); !errors.Is(err, files.ErrNoAccess) {
		t.Errorf("a program's load gave %v", err)
	}
}

func TestCommentsAndStringsAreNotCode(t *testing.T) {
	s := New(Options{}, eval.Topic{Builtins: []eval.Builtin{{Name: "fopen"}}})
	for text, want := range map[string]bool{`// fopen("a")`: false, `"fopen("`: false, `apply(claire/fopen, l)`: true, `//[0] ~S // fopen(a, b)`: true} {
		if s.ReadsFiles(text) != want {
			t.Errorf("ReadsFiles(%s) is not %v", text, want)
		}
	}
}
