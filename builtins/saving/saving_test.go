package saving_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session"
)

var savedNames = []string{
	`"x"`, `"x"`, `"x_2"`, `"pb"`, `"gap"`, `"for"`, `"sum"`, `"U"`, `"q[1, 2]"`, `"3rd"`, `"=1+1"`, `"é \"\\\n;//"`, `"relation"`, `"nil"`, `"-"`, `"“”"`,
}

func TestASavedProblemKeepsItsSolutions(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range 4 * len(scripttest.Constraints) {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		name := func() string { return savedNames[rng.IntN(len(savedNames))] }
		model := fmt.Sprintf(`p := makeProblem(%s)
			v1 := makeIntVar(p, %s, 0, 3)
			v2 := makeIntVar(p, %s, {-1, 1, 2})
			v3 := makeBoundIntVar(p, %s, 0, 3)
			s1 := makeSetVar(p, %s, 1, 2)
			s2 := makeSetVar(p, %s, 2, 3)
			`, name(), name(), name(), name(), name(), name())
		model += scripttest.Expand(rng, "post(p, "+scripttest.Constraints[seed%len(scripttest.Constraints)]+")\n", 1)
		model += scripttest.Expand(rng, "c := (C)\n(post(p, c), if (N > 0) setPassive(c))\n", 2)
		model += scripttest.Expand(rng, "(remVal(V, N), setIn(s1, 1), setOut(s2, 3))\n", 0)
		first, second := builtins.NewSession(session.Options{}), builtins.NewSession(session.Options{})
		want := scripttest.MustEval(t, first, scripttest.Prelude+model+`(saveProblem(p, "p.choco"), everySolution(p))`)
		// The second session gives the same names other meanings, which must neither matter nor change.
		got := scripttest.MustEval(t, second, scripttest.Prelude+"gap := 9\n[heavy(a:integer) -> true]\npb := 0\n"+
			`(saveProblem(loadProblem("p.choco"), "again.choco"), everySolution(loadProblem("again")))`)
		if got != want || scripttest.MustEval(t, second, "list(gap, pb, heavy(0))") != "(9, 0, true)" {
			t.Fatalf("the solutions of\n%s\nare\n%s\nbut after loading\n%s", model, want, got)
		}
	}
}

func TestFormat1StillOpens(t *testing.T) {
	got := scripttest.MustEval(t, builtins.NewSession(session.Options{}), `p := loadProblem("../testdata/saved/format1.choco")
		(solve(p, true), list(p, p.nbSol))`)
	if want := "(demo: 4 variables, 7 constraints, 3)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFormat2StillOpens(t *testing.T) {
	got := scripttest.MustEval(t, builtins.NewSession(session.Options{}), `p := loadProblem("../testdata/saved/format2.choco")
		list(p.vars[1], list{getName(c) | c in p.constraints}, minimize(p, getPenalty(p)), (solve(p, true), p.nbSol))`)
	if want := `(shift[1]:[2]{day, off}, ("rest", "rest", "b == 1"), 2, 3)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNamesAreSavedWithoutControlCharacters(t *testing.T) {
	t.Chdir(t.TempDir())
	got := scripttest.MustEval(t, builtins.NewSession(session.Options{}), `odd := "a\u{1b}[31m\n\"\\\u{85}é"
		p := makeProblem(odd)
		x := makeEnumVar(p, odd, list("b", odd))
		[none(l:list) -> nil]
		(post(p, list(x == odd, x % {odd}, makeConstraint(odd, list(x), none)), odd), makeSetVar(p, odd, 1, 1), saveProblem(p, "p.choco"))
		q := loadProblem("p.choco")
		solve(q) & list(q.name, q.vars[1].name, q.setVars[1].name, getLabel(q.vars[1]), getName(q.constraints[3])) = make_list(5, odd)`)
	text, err := os.ReadFile("p.choco")
	if got != "true" || err != nil || strings.ContainsAny(string(text), "\x1b\u0085") {
		t.Errorf("%s from %q, %v", got, text, err)
	}
}

func TestSolutionsAreSavedWithLabels(t *testing.T) {
	t.Chdir(t.TempDir())
	scripttest.MustEval(t, builtins.NewSession(session.Options{}), `p := makeProblem("p")
		(makeEnumVar(p, "x", list("=1", "2")), makeIntVar(p, "y", -1, -1), solve(p, true), saveSolutions(p, "s.csv"), saveSolutions(p, "s.json"))`)
	for name, want := range map[string]string{"s.csv": "x,y\n'=1,-1\n2,-1\n", "s.json": "[\n  {\"x\": \"=1\", \"y\": -1},\n  {\"x\": \"2\", \"y\": -1}\n]\n"} {
		if text, err := os.ReadFile(name); string(text) != want {
			t.Errorf("%s has %q, %v", name, text, err)
		}
	}
}

func TestAWideDomainIsSavedByItsHoles(t *testing.T) {
	t.Chdir(t.TempDir())
	got := scripttest.MustEval(t, builtins.NewSession(session.Options{}), `p := makeProblem("p")
		x := makeIntVar(p, 0, 9000000)
		(remInterval(x, 5, 8000000), saveProblem(p, "p.choco"), domainSize(loadProblem("p.choco").vars[1]))`)
	if text, err := os.ReadFile("p.choco"); got != "1000005" || len(text) > 200 || err != nil {
		t.Errorf("%s values from %s, %v", got, text, err)
	}
}

func TestWhatCannotBeSavedOrLoadedSaysWhy(t *testing.T) {
	scripttest.InFolder(t, map[string]string{
		"old.choco": "whole", "old.csv": "whole",
		"later.choco": "// chocorepl problem, format 3\n", "cut.choco": "// chocorepl problem, format 1\nmakeIntVar(makeProblem(\"p\"), 1, 2)",
	})
	for source, want := range map[string]string{
		`loadProblem("later.choco")`:       "format 3, from a later version",
		`loadProblem("old.choco")`:         "not written by saveProblem",
		`loadProblem("cut.choco")`:         "is incomplete",
		`loadProblem("none")`:              "cannot read none",
		`saveProblem(pb, "no/such.choco")`: "cannot write no/such.choco",
		`let k := 1 in (post(pb, feasBinTestConstraint(x, y, lambda[(a, b) a < k])), saveProblem(pb, "old.choco"))`: "uses local variables",
		"out := stdout\n[f(l) -> out]\n(post(pb, feasTestConstraint(list(x), f)), saveProblem(pb, \"old.choco\"))":  "not part of it",
		`saveSolutions(algo, "old.csv")`:                                     "has not run",
		`(makeIntVar(pb, 1, 99), run(algo), saveSolutions(algo, "old.csv"))`: "setMaxSolutionStorage",
		`(run(algo), saveSolutions(algo, "s.txt"))`:                          ".csv or .json",
	} {
		if _, err := scripttest.Eval(t.Context(), builtins.NewSession(session.Options{}), solving.ExampleSolver+source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
	for _, name := range []string{"old.choco", "old.csv"} {
		if text, err := os.ReadFile(name); string(text) != "whole" {
			t.Errorf("%s holds %q, %v", name, text, err)
		}
	}
}

func TestSolutionsAsCSVAndJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	scripttest.MustEval(t, builtins.NewSession(session.Options{}), `pb := makeProblem("p")
		v := list(makeIntVar(pb, "=1+1", -2, -1), makeIntVar(pb, "a,\"b", 1, 1), makeIntVar(pb, "a,\"b", 2, 2))
		s := makeSetVar(pb, "s", 1, 2, 2)
		algo := makeGlobalSearchMaximizer(v[1] * 2)
		(attach(algo, pb), setMaxSolutionStorage(algo, 5), run(algo), saveSolutions(algo, "s.CSV"), saveSolutions(algo, "s.json"))
		(post(pb, v[1] > 0), run(algo), saveSolutions(algo, "none.json"))
		(pb := makeProblem("p"), makeIntVar(pb, "x", 1, 2), solve(pb, true), saveSolutions(pb, "all.csv"))`)
	for name, want := range map[string]string{
		"s.CSV": `'=1+1,"a,""b","a,""b (2)",s,objective` + "\n-2,1,2,\"{1, 2}\",-4\n-1,1,2,\"{1, 2}\",-2\n",
		"s.json": `[
  {"=1+1": -2, "a,\"b": 1, "a,\"b (2)": 2, "s": [1,2], "objective": -4},
  {"=1+1": -1, "a,\"b": 1, "a,\"b (2)": 2, "s": [1,2], "objective": -2}
]
`,
		"none.json": "[\n]\n",
		"all.csv":   "x\n1\n2\n",
	} {
		if got, err := os.ReadFile(name); string(got) != want {
			t.Errorf("%s holds\n%s%v", name, got, err)
		}
	}
}
