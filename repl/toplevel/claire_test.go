package toplevel

import (
	"slices"
	"testing"
)

func entered(t *testing.T, top *Toplevel, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if err := top.Enter(t.Context(), Entry{Text: text}); err != nil {
			t.Fatal(err)
		}
	}
}

func TestJournalKeepsSignedNamesAndResults(t *testing.T) {
	var last string
	top := New(Options{Show: func(m Message) { last = m.Text }})
	if err := top.Run(t.Context(), "script", "[early() -> late-one() +% 1]\n[late-one() -> 1]\n+% :: operation()\n[+%(a, b) -> 7]"); err != nil {
		t.Fatal(err)
	}
	entered(t, top, "(a := 5, b := 2)", "[before() -> a-b]", "a-b :: 40", "*c* :: EVAL[2] + EVAL[0]")
	if err := top.Restore(t.Context(), top.Journal()); err != nil {
		t.Fatalf("%v in\n%s", err, top.Journal())
	}
	entered(t, top, "list(early(), before(), a-b, *c*)")
	if last != "(7, 3, 40, 42)" {
		t.Errorf("got %s after\n%s", last, top.Journal())
	}
}

func TestCompletionKnowsSignedNames(t *testing.T) {
	top := New(Options{Show: func(Message) {}})
	entered(t, top, "two-step :: 1", "*depth* :: 2", "Pot <: thing(cups-left:any)", "pot-1 :: Pot()", "stepsize :: 3")
	for before, want := range map[string]string{
		"f(two-st": "two-step", "tw": "two-step", "1 + *de": "*depth*", "pot-1.cups-": "cups-left", "x-stepsi": "stepsize", "x+two-": "two-step",
	} {
		if word, got := top.Complete(before); !slices.Contains(got, want) || word == "" {
			t.Errorf("%s completes %q to %v", before, word, got)
		}
	}
}
