package builtins

import (
	"context"
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

const oneVariable = "p := makeProblem(\"p\")\nx := makeIntVar(p, 1, 9)\n"

func runScript(t *testing.T, text string) (string, *session.Session) {
	t.Helper()
	var out strings.Builder
	s := NewSession(session.Options{Out: &out, Files: files.ReadOnly(scripttest.FolderOf(map[string]string{
		"plain.choco":   "setMin(x, 3) // undo(\nsetMin(x, 4)",
		"undoing.choco": "setMin(x, 3)\nsetMin(x, 4)\nsetMin(x, 5)\napply(undo, list())",
		"nested.choco":  "setMax(x, 8)\nload(\"plain\")\nsetMax(x, 7)",
	}))})
	if err := s.RunText(t.Context(), "script", text); err != nil {
		t.Fatal(session.Describe(err))
	}
	return out.String(), s
}

func TestUndoInScripts(t *testing.T) {
	for forms, want := range map[string]string{
		"setMin(x, 2)\nsetMin(x, 3)\napply(undo, list())":                     "2 9",
		"setMin(x, 2)\nload(\"plain\")\nundo()":                               "2 9",
		"setMin(x, 2)\nload(\"nested\")\nundo()":                              "2 9",
		"(setMin(x, 2), load(\"nested\"), setMax(x, 6))\nundo()":              "1 9",
		"load(\"undoing\")":                                                   "4 9",
		"load(\"undoing\")\nundo()":                                           "3 9",
		"setMin(x, 2)\nload(\"plain\")\nsetMax(x, 5)\nundo()\nundo()\nundo()": "1 9",
	} {
		if got, _ := runScript(t, oneVariable+forms+"\nprintf(\"~S ~S\", x.inf, x.sup)"); got != want {
			t.Errorf("after\n%s\nthe bounds are %s, want %s", forms, got, want)
		}
	}
}

// The proof of a contradiction in a long loop is made only when it is asked for.
func TestWhyAfterManyContradictions(t *testing.T) {
	const model = oneVariable + "(y := makeIntVar(p, 1, 9), z := makeIntVar(p, 1, 9), post(p, list(x < y, disjunctive(list(x, y, z), list(3, 3, 3)), z < 5)))\n"
	const failure = "(pushWorld(p), try (setVal(x, 3), propagate(p)) catch contradiction nil, popWorld(p))\n"
	once, _ := runScript(t, model+failure+"apply(why, list())")
	late, _ := runScript(t, model+"for i in (1 .. 100) "+failure+"(setMax(x, 2), propagate(p))\napply(why, list())")
	if !strings.Contains(once, "direct change") || late != once {
		t.Errorf("after one contradiction:\n%s\nafter many:\n%s", once, late)
	}
}

func TestHistoryKeepsNoProblemAlive(t *testing.T) {
	_, s := runScript(t, oneVariable+"setMin(x, 2)\nsolve(p)")
	problem := weak.Make(host.RegistryOf(s.Interp()).Active())
	if err := s.RunText(t.Context(), "script", "discardProblem(p)\n(p := 0, x := 0)\nmakeIntVar(makeProblem(\"q\"), 1, 2)"); err != nil {
		t.Fatal(err)
	}
	runtime.GC()
	if problem.Value() != nil {
		t.Error("the problem is still in memory")
	}
	runtime.KeepAlive(s)
}

func TestAdviceAtThePrompt(t *testing.T) {
	for forms, want := range map[string]string{
		"best := minimize(p, x)":                       "restoreBestSolution(p) gives",
		"(minimize(p, x), restoreBestSolution(p))":     "",
		"solve(p)\npost(p, x > 1)\nsolve(p)":           "type popWorld(p) to leave it",
		"choice()\nsolve(p)\npost(p, x > 1)\nsolve(p)": "type setWorld(p, 1) to leave it",
		"solve(p)\nsolve(p)":                           "next(getGlobalSearchSolver(p)) goes on",
		"solve(p)\nsetVal(x, 2)":                       "popWorld(p) gives their domains back",
	} {
		var advice strings.Builder
		u := &promptUser{t: t, session: NewSession(session.Options{Err: &advice})}
		_, _ = u.enter(oneVariable + forms) // the last one raises a contradiction
		if got := advice.String(); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("after\n%s\nthe advice is %q, want %q", forms, got, want)
		}
	}
}

// Each call is stopped at its fifth look at the context.
func TestAnInterruptedCallLosesNothing(t *testing.T) {
	const look = "list(p, x, v[2], length(p.vars))"
	for _, form := range []string{
		`makeIntVars(p, "w", 1000000, 1, 2)`,
		"post(p, make_list(1000000, x < 9))",
		"post(p, (x == 1) implies allDifferent(v))",
		"retract(p, p.constraints)",
		`saveProblem(p, "old.choco")`,
		`saveProblem(wide, "old.choco")`,
		"print(r)",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		looks, folder := math.MinInt, files.NewMemory()
		u := &promptUser{t: t, session: NewSession(session.Options{Files: folder, Poll: func() {
			looks++
			if looks == 5 {
				cancel()
			}
		}})}
		before, err := u.enter(oneVariable + `(saveProblem(p, "old.choco"), v := makeIntVars(p, "v", 20000, 1, 20000), for y in v post(p, y > x), propagate(p), 0)
			(wide := makeProblem("wide"), post(wide, makeIntVar(wide, 1, 9) % list{2 * i | i in (1 .. 20000)}))
			(r := makeBinRelation(1, 90000, 1, 90000, list{tuple(i, i) | i in (1 .. 20000)}), 0)` + "\n" + look)
		old, _ := files.Read(folder, "old.choco")
		forms, splitErr := u.session.Split("test", 1, form)
		if err = errors.Join(err, splitErr); err != nil {
			t.Fatal(err)
		}
		looks = 0
		if _, err := u.session.Enter(ctx, forms[0]); !errors.Is(err, context.Canceled) {
			t.Errorf("%s ends with %v", form, err)
		}
		after, err := u.enter(look)
		if now, _ := files.Read(folder, "old.choco"); err != nil || !strings.HasSuffix(before, after) || now != old {
			t.Errorf("%s leaves %s, %v", form, after, err)
		}
		cancel()
	}
}
