package toplevel

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/limit"
)

// CI also runs these tests as WebAssembly under Node, where no timer fires while Go computes,
// and where the stack is small.

// pigeons defines a search that does not end in anyone's lifetime. With !== in place of
// the disjunction, conflict would count the holes and end at once.
const pigeons = `pb := makeProblem("pigeons") v := list{makeIntVar(pb, "p", 1, 29) | i in (1 .. 30)}
for i in (1 .. 30) for j in (1 .. i - 1) post(pb, (v[i] < v[j]) or (v[j] < v[i]))
`

// enterAlone gives the last value or failure of a text, in a session that must be of use afterwards.
func enterAlone(ctx context.Context, t *testing.T, text string, poll func()) string {
	t.Helper()
	var last string
	top := New(Options{Session: session.Options{Files: files.NewMemory(), Poll: poll, Limits: eval.Limits{Calls: min(limit.Calls(), 2000)}}, Show: func(m Message) { last = m.Text }})
	if err := top.Run(t.Context(), "pigeons", pigeons); err != nil {
		t.Fatal(err)
	}
	leave := top.Enter(ctx, Entry{Text: text})
	result := last
	if err := top.Enter(t.Context(), Entry{Text: "length(v)"}); leave != nil || err != nil || last != "30" {
		t.Errorf("after %s the session gives %q, %v, %v", text, last, leave, err)
	}
	return result
}

func TestAScriptGivesItsAnswer(t *testing.T) {
	const queens = `board :: makeProblem("queens")
q :: list{makeIntVar(board, "q", 1, 8) | i in (1 .. 8)}
for sign in (-1 .. 1) post(board, allDifferent(list{q[i] + sign * i | i in (1 .. 8)}))
solve(board, true)
board.nbSol`
	if got := enterAlone(t.Context(), t, queens, nil); got != "92" {
		t.Errorf("got %s", got)
	}
}

func endlessForms() []string {
	return []string{
		"while true nil",
		"solve(pb, true)",
		"let s := makeGlobalSearchSolver(false, list(makeFreeSearch())) in (attach(s, pb), run(s))",
		"conflict(pb)",
	}
}

func TestADeadlineStopsLoopsAndSearches(t *testing.T) {
	for _, form := range endlessForms() {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		if got := enterAlone(ctx, t, form, nil); !strings.Contains(got, "time") {
			t.Errorf("%s ended with %s", form, got)
		}
		cancel()
	}
}

func TestPollStopsLoopsAndSearches(t *testing.T) {
	for _, form := range endlessForms() {
		ctx, cancel := context.WithCancel(t.Context())
		start := time.Now()
		poll := func() {
			if time.Since(start) > 50*time.Millisecond {
				cancel()
			}
		}
		if got := enterAlone(ctx, t, form, poll); !strings.Contains(got, "interrupted") {
			t.Errorf("%s ended with %s", form, got)
		}
		cancel()
	}
}

func TestDeepRecursionIsAnOrdinaryError(t *testing.T) {
	for name, text := range map[string]string{
		"calls":      "[f(n:integer) -> 1 + f(n + 1)] f(0)",
		"statements": "[f(n:integer) -> for i in (1 .. 1) (try list{apply(f, list(n)) | j in (1 .. 1)} catch contradiction 0)] f(0)",
		"callbacks":  "[f(n:integer) -> sort(lambda[(a:any, b:any) f(n)], list(1, 2))] f(0)",
		"searches":   `[f(n:integer) -> let p := makeProblem("p") in (post(p, feasTestConstraint(list(makeIntVar(p, 1, 2)), lambda[(l:list) f(n)])), solve(p))] f(0)`,
		"brackets":   strings.Repeat("(1 + ", 5000) + "1" + strings.Repeat(")", 5000),
		"lists":      "let l := list() in (for i in (1 .. 5000) l := list(l), l)",
	} {
		t.Run(name, func(t *testing.T) {
			// Under WebAssembly the real stack is emptied whenever Go's grows, which spares a first run.
			for range 2 {
				if got := enterAlone(t.Context(), t, text, nil); !strings.Contains(got, "past the limit") {
					t.Errorf("it ended with %.300s", got)
				}
			}
		})
	}
}
