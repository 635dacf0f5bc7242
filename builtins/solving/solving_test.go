package solving_test

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
)

func TestTraces(t *testing.T) {
	const model = `pb := makeProblem("p", 2), x := makeIntVar(pb, 1, 3), y := makeIntVar(pb, 1, 3), post(pb, x < y), `
	const all = "algo := makeGlobalSearchSolver(true), attach(algo, pb), "
	const own = `Mine <: BinBranching()
		[selectBranchingObject(b:Mine) -> if isInstantiated(x) unknown else x]
		[goDownBranch(b:Mine, v:IntVar, i:integer) -> setVal(v, i)]
		[traceDownBranch(b:Mine, v:IntVar, i:integer) -> printf("mine ~S\n", i)]
		`
	milliseconds := regexp.MustCompile(`\d+( ?ms)`)
	for source, want := range map[string]string{
		"solve(pb, true), solve(pb, Mine(), true)": "",
		"SVIEW := 0, solve(pb, false)":             "... solution [2nd., 0bk., 0ms.]\nsolve => 1 solution [2nd., 0bk.] in 0 ms.\n",
		"system.verbose := 1, maximize(pb, x, false)": "... solution [2nd., 0bk., 0ms.]\n... solution [2nd., 2bk., 0ms.]\n" +
			"solve => 2 sol, best:2 [2nd, 3bk], 0 ms.\n",
		"STALK := 0, solve(pb, false)":                                "[1] try x == 1\n  [2] try y == 2\n",
		"SDEBUG := 0, solve(pb, false)":                               "[1] select x:[2]{1, 2}\n  [2] select y:[2]{2, 3}\n",
		"STALK := 0, " + all + "setMaxPrintDepth(algo, 1), run(algo)": "[1] try x == 1\n[1] backtrack\n[1] try x == 2\n[1] backtrack\n",
		"STALK := 0, solve(pb, Mine(), false)":                        "mine 1\n",
		all + "setVarsToShow(algo, list(y, x)), run(algo)":            "y:2 x:1\ny:3 x:1\ny:3 x:2\n",
		"PVIEW := 0, propagate(pb)":                                   "propagate => fixpoint after 2 deductions\n",
		"propagate(pb), PTALK := 0, setVal(x, 2), propagate(pb)":      "    y >= 3, by x < y\n",
	} {
		var out strings.Builder
		if _, err := scripttest.Eval(t.Context(), builtins.NewSession(session.Options{Out: &out}), own+model+source); err != nil {
			t.Fatal(session.Describe(err))
		}
		if got := milliseconds.ReplaceAllString(out.String(), "0$1"); got != want {
			t.Errorf("%s prints\n%swant\n%s", source, got, want)
		}
	}
}

func TestInterruptedSearchKeepsItsBestSolution(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var reports []session.Progress
	var warnings strings.Builder
	s := builtins.NewSession(session.Options{Err: &warnings, OnProgress: func(p session.Progress) {
		reports = append(reports, p)
		if p.Best != nil {
			cancel()
		}
	}})
	_, err := scripttest.Eval(ctx, s, `
		pb := makeProblem("pigeons", 31), v := list{makeIntVar(pb, 1, 30) | i in (1 .. 30)}, post(pb, allDifferent(v))
		minimize(pb, max(v), false)`)
	if !errors.Is(err, context.Canceled) || !strings.Contains(warnings.String(), "the best value so far is 30; restoreBestSolution(getGlobalSearchSolver(pb))") {
		t.Fatalf("got %v and the warnings %q", err, &warnings)
	}
	if last := reports[len(reports)-1]; reports[0].Done || !last.Done || last.Best.Value != 30 || last.Steps == 0 {
		t.Errorf("the reports were %+v", reports)
	}
	if got, err := scripttest.Eval(t.Context(), s, "restoreBestSolution(pb), list(getStatus(pb), sum(list{x.value | x in v}))"); got != `("feasible", 465)` {
		t.Errorf("afterwards: %s, %v", got, err)
	}
}
