package builtins

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
)

func mustEval(t *testing.T, s *session.Session, source string) string {
	t.Helper()
	last, err := evalForms(t.Context(), s, source)
	if err != nil {
		t.Fatalf("%s\nin\n%s", session.Describe(err), source)
	}
	return last
}

const savedPrelude = `
gap := 1
Weight[i:(0 .. 4)] : integer := i
Weight[2] := 0
Box <: object(size:integer, inside:any)
box := Box(size = 2)
box.inside := list(box, 1.5, 'c', {1, 2}, tuple("a", true), (1 .. 3))
[heavy(a:integer) : boolean -> Weight[abs(a)] >= box.inside[1].size]
[apart(a:integer, b:integer) : boolean -> heavy(a) | abs(a - b) > gap]
[evenSum(l:list[integer]) : boolean -> sum(l) mod 2 = 0]
[notAbove(l:list[IntVar]) -> setMax(l[1], getSup(l[2]))]
[everySolution(p:Problem) : any ->
  let algo := makeGlobalSearchSolver(true), found := set() in (
    attach(algo, p), setMaxSolutionStorage(algo, 100000), run(algo),
    for i in (1 .. getNbSol(algo)) (
      restoreSolution(algo, i),
      found :add tuple(list{getValue(v) | v in p.vars}, list{getValue(v) | v in p.setVars})),
    list(list{v.name | v in p.vars}, found))]
`

// Each capital stands for a random term (T), variable (V), set (S), constraint (C) or small number (N).
var (
	savedTerms = []string{
		"V", "V", "V", "(V + T)", "(N - T)", "(N * T)", "(-V)", "(V * T)", "(V / T)", "(V mod T)", "(V ^ 2)", "((-2) ^ V)", "abs(T)",
		"min(list(V, T))", "max(V, T)", "sum(list(V, T, N))", "scalar(list(N, N), list(V, T))", "occur(N, list(V, T))", "(C)",
		"getNth(list(N, N, N), V)", "getNth(list(V, N, T), V)", "getNth(Weight, V)", "getNth(list(list(N, N), list(N, N)), V, V)",
		"nValues(list(V, T))",
	}
	savedConstraints = []string{
		"T == T", "T !== N", "T < T", "T >= N", "V <= T", "(C) or (C)", "(C) and (C)", "(C) implies (C)", "(C) ifOnlyIf (C)",
		"ifThen(C, C)", "opposite(C)", "or(list(C, C, C))", "or(list(C))", "and(list())", "(1 < 2) or (C)",
		"card(list(C, C), V)", "atleast(list(C, C), 1)", "atmost(list(C, C), 1)",
		"memberOf(S, V)", "notMemberOf(S, N)", "subset(S, S)", "disjoint(S, S)", "overlap(S, S)", "setCard(S, V)",
		"setUnion(S, S, S)", "setIntersection(S, S, S)",
		"feasPairConstraint(V, V, list(tuple(N, N), tuple(N, N), tuple(1, 1)), 3)", "infeasPairConstraint(V, V, list())",
		"feasBinTestConstraint(V, V, apart @ integer, 4)", "infeasBinTestConstraint(V, V, lambda[(a, b) a = b + gap])",
		"feasTupleConstraint(list(V, V), list(list(N, N), list(1, 2)))", `feasTupleConstraint(list(V, T), list(list(N, N), list(2, 2)), "domain")`,
		"infeasTupleConstraint(list(V, V), list(list(N, N)))", "feasTestConstraint(list(V, T), evenSum)", "infeasTestConstraint(list(V), evenSum)",
		`makeConstraint("not \"above\"", list(V, V), notAbove)`,
		"allDifferent(list(V, T))", `allDifferent(list(V, T), "bounds")`, `allDifferent(list(V, V, N), "domain")`,
		"globalCardinality(list(V, V), list(1, 2), list(V, 1))", "inverse(list(V, V), list(V, V))",
		"lexLess(list(V, T), list(V, V))", "lexLessEq(list(V, N), list(V, V))", "regular(list(V, V), list(list(1, 2), list(2, 0)), 1, list(2))",
		"circuit(list(V, V))", "subcircuit(list(V, V, 3))", "disjunctive(list(V, V), list(1, 2))", `disjunctive(list(V, V), list(0, 2), "strict")`,
		"cumulative(list(V, V), list(1, 2), list(1, 1), V)", "binPacking(list(V, V), list(1, 2), list(V, V))",
		"diffn(list(V, V), list(V, V), list(1, 2), list(2, 1))",
	}
	savedNames = []string{
		`"x"`, `"x"`, `"x_2"`, `"pb"`, `"gap"`, `"for"`, `"sum"`, `"U"`, `"q[1, 2]"`, `"3rd"`, `"=1+1"`, `"é \"\\\n;//"`, `"relation"`, `"nil"`, `"-"`, `"“”"`,
	}
	placeholder = regexp.MustCompile(`\b[TVSCN]\b`)
)

func expand(rng *rand.Rand, template string, depth int) string {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	return placeholder.ReplaceAllStringFunc(template, func(kind string) string {
		switch {
		case kind == "N":
			return pick("(-1)", "0", "1", "2", "3")
		case kind == "S":
			return pick("s1", "s2")
		case kind == "V" || kind == "T" && depth == 0:
			return pick("v1", "v2", "v3")
		case kind == "T":
			return expand(rng, pick(savedTerms...), depth-1)
		case depth == 0:
			return expand(rng, "V <= N", 0)
		default:
			return expand(rng, pick(savedConstraints...), depth-1)
		}
	})
}

func TestASavedProblemKeepsItsSolutions(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range 4 * len(savedConstraints) {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		name := func() string { return savedNames[rng.IntN(len(savedNames))] }
		model := fmt.Sprintf(`p := makeProblem(%s)
			v1 := makeIntVar(p, %s, 0, 3)
			v2 := makeIntVar(p, %s, {-1, 1, 2})
			v3 := makeBoundIntVar(p, %s, 0, 3)
			s1 := makeSetVar(p, %s, 1, 2)
			s2 := makeSetVar(p, %s, 2, 3)
			`, name(), name(), name(), name(), name(), name())
		model += expand(rng, "post(p, "+savedConstraints[seed%len(savedConstraints)]+")\n", 1)
		model += expand(rng, "c := (C)\n(post(p, c), if (N > 0) setPassive(c))\n", 2)
		model += expand(rng, "(remVal(V, N), setIn(s1, 1), setOut(s2, 3))\n", 0)
		first, second := NewSession(session.Options{}), NewSession(session.Options{})
		want := mustEval(t, first, savedPrelude+model+`(saveProblem(p, "p.choco"), everySolution(p))`)
		// The second session gives the same names other meanings, which must neither matter nor change.
		got := mustEval(t, second, savedPrelude+"gap := 9\n[heavy(a:integer) -> true]\npb := 0\n"+
			`(saveProblem(loadProblem("p.choco"), "again.choco"), everySolution(loadProblem("again")))`)
		if got != want || mustEval(t, second, "list(gap, pb, heavy(0))") != "(9, 0, true)" {
			t.Fatalf("the solutions of\n%s\nare\n%s\nbut after loading\n%s", model, want, got)
		}
	}
}

func TestFormat1StillOpens(t *testing.T) {
	got := mustEval(t, NewSession(session.Options{}), `p := loadProblem("testdata/saved/format1.choco")
		(solve(p, true), list(p, p.nbSol))`)
	if want := "(demo: 4 variables, 7 constraints, 3)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAWideDomainIsSavedByItsHoles(t *testing.T) {
	t.Chdir(t.TempDir())
	got := mustEval(t, NewSession(session.Options{}), `p := makeProblem("p")
		x := makeIntVar(p, 0, 9000000)
		(remInterval(x, 5, 8000000), saveProblem(p, "p.choco"), domainSize(loadProblem("p.choco").vars[1]))`)
	if text, err := os.ReadFile("p.choco"); got != "1000005" || len(text) > 200 || err != nil {
		t.Errorf("%s values from %s, %v", got, text, err)
	}
}

func TestWhatCannotBeSavedOrLoadedSaysWhy(t *testing.T) {
	inFolder(t, map[string]string{
		"old.choco": "whole", "old.csv": "whole",
		"later.choco": "// chocorepl problem, format 2\n", "cut.choco": "// chocorepl problem, format 1\nmakeIntVar(makeProblem(\"p\"), 1, 2)",
	})
	for source, want := range map[string]string{
		`loadProblem("later.choco")`:       "format 2, from a later version",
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
		if _, err := evalForms(t.Context(), NewSession(session.Options{}), exampleSolver+source); err == nil || !strings.Contains(err.Error(), want) {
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
	mustEval(t, NewSession(session.Options{}), `pb := makeProblem("p")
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
