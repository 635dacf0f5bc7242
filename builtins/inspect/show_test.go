package inspect_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/inspect"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

const queensMaker = `[queens(n:integer) : Problem -> let pb := makeProblem("queens"), q := list{makeIntVar(pb, "q" /+ string!(i), 1, n) | i in (1 .. n)} in
  (for i in (1 .. n) for j in (i + 1 .. n) post(pb, list(q[i] !== q[j], q[i] !== q[j] + (j - i), q[i] !== q[j] - (j - i))), pb)]
`

func shown(ctx context.Context, opts session.Options, source string) (string, error) {
	var out strings.Builder
	opts.Out = &out
	_, err := scripttest.Eval(ctx, builtins.NewSession(opts), queensMaker+source)
	return out.String(), err
}

func expectShown(t *testing.T, source string, parts ...string) string {
	t.Helper()
	out, err := shown(t.Context(), session.Options{}, source)
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	words := strings.Join(strings.Fields(out), " ")
	for _, part := range parts {
		if !strings.Contains(words, part) {
			t.Errorf("%s\nlacks %q in\n%s", source, part, out)
		}
	}
	return out
}

func TestWhatIsShown(t *testing.T) {
	const pair = "pb := makeProblem(\"p\")\nx := makeIntVar(pb, 1, 3)\ny := makeIntVar(pb, 1, 3)\n"
	for source, parts := range map[string][]string{
		pair + "(setMax(x, 2), post(pb, abs(x * y) >= 6), propagate(pb), showVars(pb))":            {"┤ │ x │ x 2 . │ │ y │ x x 3 │ └"},
		pair + "s := makeSetVar(pb, 1, 4)\n(setOut(s, 1), setIn(s, 2), showVars(s))":               {"│ s │ {2} │ {2..4} │ 2 in │"},
		pair + "c := x < y\n(post(pb, list(c, x < 9, y > 1)), setPassive(c), showConstraints(pb))": {"x < y │ passive", "x < 9 │ entailed", "y > 1 │ open"},
		pair + "(post(pb, list(x < 3, y > 1)), showConstraints(y))":                                {"┤ │ 2 │ y > 1 │ open │ └"},
		pair + "(setVal(x, 2), showProblems())":                                                    {"│ p (active) │ pb │ 2 │ 1 │ 0 │ 0 │"},
		pair + "(setVal(x, 2), showGrid(list(x, y, x + 1, unknown, \"a\", 'b'), 3))":               {"│ 2 │ . │ 3 │", "│ . │ a │ b │"},
		pair + "(setVal(x, 2), showGantt(list(x, y), list(2, y), list(\"cut\", \"sew\")))":         {"│ cut │ 2 │ 4 │", "│ sew │ 1..3 │ 2..6 │"},
		pair + "(maximize(pb, x - y), makeSetVar(pb, 1, 2), showSolutions(pb), showTree(pb))": {
			"│ solution │ x │ y │ objective │", "│ 3 │ 3 │ 1 │ 2 │", "solution: objective 2", "failed: cannot beat the best solution",
		},
		"pb := queens(4)\n(solve(pb, true), showSolutions(pb), showStats(pb), showTree(pb, 1))": {
			"│ 1 │ 2 │ 4 │ 1 │ 3 │ │ 2 │ 3 │ 1 │ 4 │ 2 │", "nodes │ 3 │ │ backtracks │ 6", "q1 == 1 (2 decisions, 0 solutions, 2 failures below)",
		},
		pair + "a := makeGlobalSearchSolver(false)\n(attach(a, pb), setLearning(a, true), run(a), showNogoods(a))":                      {"met no failure"},
		pair + "(maximize(pb, x - y), showStats(pb), showProgress(pb))":                                                                 {"│ bound │ 2 │", "Best 2 after", "Bound 2 after"},
		pair + "a := makeGlobalSearchSolver(false)\n(attach(a, pb), setWarmStart(a, list(x, y), list(3, 9)), run(a), showSolutions(a))": {"│ 1 │ 3 │ 1 │"},
		pair + "(solve(pb), showNogoods(pb))":                                                {"after setLearning("},
		"pb := queens(3)\n(solve(pb, makeFreeSearch()), showNogoods(pb), showSolutions(pb))": {"│ 1 │ q", "its status is infeasible"},
		"pb := queens(8)\nsolve(pb)\nplain := makeDefaultBranchingList()\ncompare(pb, list(plain), true)\nprint(list(world?(), pb.nbSol, pb.vars[2]))": {
			"│ plain │ 281 │ 521 │", "│ 92 │ complete │", "(1, 1, q2:5)",
		},
	} {
		expectShown(t, source, parts...)
	}
}

func TestLargeProblemsSayWhatIsLeftOut(t *testing.T) {
	const many = "pb := makeProblem(\"p\")\nv := list{makeIntVar(pb, 1, 2) | i in (1 .. 3000)}\n"
	for source, part := range map[string]string{
		many + "showVars(pb)": "first 200 of 3000 integer variables",
		many + "(post(pb, list{x > 0 | x in v}), showConstraints(pb))": "In all: 3000 entailed",
		many + "showGantt(v, v)":                                     "first 200 of 3000 tasks",
		many + "showGrid(v, 10)":                                     "first 200 of 300 rows",
		many + "(solve(pb), showSolutions(pb))":                      "first 200 of 3000 integer variables",
		many + "(solve(pb), showTree(pb))":                           "Only the first 1999 branches were recorded",
		many + "showVars(makeIntVar(pb, {2 * i | i in (1 .. 999)}))": "… 968 more …, 1998",
		"pb := queens(9)\n(solve(pb, true), showSolutions(pb))":      "100 of 352 solutions",
	} {
		if lines := strings.Count(expectShown(t, source, part), "\n"); lines > 200+10 {
			t.Errorf("%s shows %d lines", source, lines)
		}
	}
}

func TestShownTextFitsTheWidth(t *testing.T) {
	const source = `pb := queens(12)
(compare(pb, list(makeDefaultBranchingList())), solve(pb, makeFreeSearch()), showVars(pb), showConstraints(pb.vars[1]), showProblems(),
 showSolutions(pb), showStats(pb), showNogoods(pb), showTree(pb), showGrid(pb.vars, 12), showGantt(pb.vars, pb.vars), help())`
	for _, width := range []int{40, 80, 200} {
		colour := width == 80
		out, err := shown(t.Context(), session.Options{Width: func() int { return width }, Colour: colour}, source)
		if err != nil || strings.Contains(out, "\x1b") != colour {
			t.Errorf("with colour %v: %v after\n%s", colour, err, out)
		}
		for line := range strings.SplitSeq(out, "\n") {
			if view.Width(line) > width {
				t.Errorf("wider than %d: %s", width, line)
			}
		}
	}
}

func TestAnInterruptedComparisonKeepsItsRows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out, err := shown(ctx, session.Options{OnProgress: func(session.Progress) { cancel() }},
		"pb := queens(30)\ncompare(pb, list(makeGlobalSearchSolver(false, makeAssignVarBranching()), makeGlobalSearchSolver(true)))")
	if !errors.Is(err, context.Canceled) || strings.Count(out, " ms ") == 0 {
		t.Errorf("got %v after\n%s", err, out)
	}
}

func TestSaveTree(t *testing.T) {
	t.Chdir(t.TempDir())
	const solved = "pb := queens(4)\ns := makeSetVar(pb, 1, 2)\n(setIn(s, 1), solve(pb, true))\n"
	for _, name := range []string{"t.svg", "t.dot", "t.html"} {
		source := solved + "saveTree(pb, \"" + name + "\")"
		if _, err := shown(t.Context(), session.Options{Files: files.None{}}, source); err == nil {
			t.Errorf("%s was saved under --no-files", name)
		}
		expectShown(t, source)
		if data, err := os.ReadFile(name); err != nil || !strings.Contains(string(data), "q3: 2, 4") || !strings.Contains(string(data), "s: from {1} to {1, 2}") {
			t.Errorf("%s lacks a node's domain: %v\n%s", name, err, data)
		}
	}
}

func TestShowingNamesTheSlip(t *testing.T) {
	const start = "pb := queens(4)\nalgo := makeGlobalSearchSolver(true)\n"
	for source, want := range map[string]string{
		"showTree(algo)":                                                  "call attach(algo, pb) first",
		"(attach(algo, pb), showStats(algo))":                             "call run(algo) first",
		"showSolutions(pb)":                                               "call solve first",
		"(solve(pb), saveTree(pb, \"tree.png\"))":                         ".svg, .dot or .html",
		"(solve(pb), showTree(pb, -1))":                                   "cannot be negative",
		"(solve(pb), showSolutions(pb, queens(4).vars))":                  "belongs to the problem",
		"showGantt(pb.vars, list(1))":                                     "each start needs one duration",
		"showGrid(pb.vars, 2, list(1, 2, 3))":                             "2 columns but 3 headers",
		"step(pb, 19)":                                                    "there is no constraint 19",
		"saveDisplay(\"a.svg\", 1 + 1)":                                   "shows no table",
		"showGrid(pb.vars, 0)":                                            "at least 1 column",
		"compare(pb, list(makeGlobalSearchMinimizer(queens(4).vars[1])))": "the objective belongs to",
	} {
		if _, err := shown(t.Context(), session.Options{}, start+source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s ended with %v, want %q", source, err, want)
		}
	}
}

const colouring = `pb := makeProblem("map")
a := makeEnumVar(pb, "a", list("red", "green"))
b := makeEnumVar(pb, "b", list("red", "green"))
post(pb, a !== b, "border")
`

func TestLabelsAppearEverywhere(t *testing.T) {
	for source, part := range map[string]string{
		"(setVal(a, 1), showVars(pb))":                                   "│ a │ red x │",
		"(setVal(a, 1), step(pb))":                                       "by border: a !== b b loses red, leaving green",
		"(solve(pb, true), showSolutions(pb))":                           "│ 2 │ green │ red │",
		"(solve(pb, true), showTree(pb))":                                `a == "red" solution`,
		`showGantt(list(0, 2), list(2, 3), nil, list("saw", "saw"))`:     "│ saw │ 1███████████████2█",
		"(solve(pb), showGrid(list(a, b), 2))":                           "│ red │ green │",
		"(solve(pb), showGantt(list(0, 0), list(2, 3), list(b, a)))":     "│ red │ 2",
		"(solve(pb), showTable(list(makeRecord(list(\"k\"), list(b)))))": "│ k │ ├───────┤ │ green │",
	} {
		expectShown(t, colouring+source, part)
	}
}

func TestQueueAndChosenSteps(t *testing.T) {
	const chain = `pb := makeProblem("p"), x := makeIntVar(pb, 1, 4), y := makeIntVar(pb, 1, 4), z := makeIntVar(pb, 1, 4)
		(post(pb, x < y), post(pb, y < z, "late"), post(pb, x !== z))
		`
	for source, part := range map[string]string{
		"showQueue(pb)":                                          "│ 1 │ │ x < y │ y >= 2, x <= 3 │ │ 2 │ late │ y < z │ z >= 2, y <= 3 │ │ 3 │ │ x !== z │ nothing │",
		"(step(pb, y < z), print(x))":                            "by late: y < z y loses 4, leaving 1..3 z loses 1, leaving 2..4 x:[4]",
		"(step(pb, \"late\"), print(step(pb, 2)))":               "late: y < z has nothing to remove false",
		"(step(pb, 1), step(pb, 2), step(pb, 3), showQueue(pb))": "┤ │ 1 │ x < y │ x <= 2 │ └",
		"(step(pb), showQueue(pb))":                              "┤ │ 2 │ late │",
		"(while step(pb) nil, showQueue(pb))":                    "No constraint waits",
		"(step(pb, 1), why(y, 1))":                               "x < y",
		"(setVal(x, 4), showQueue(pb))":                          "x < y │ a contradiction",
		"showGraph(pb)":                                          "│ 3 │ x !== z │ ●─────● │",
		"showGraph(list(x < y, z > 1))":                          "3 variables and 2 constraints, in 2 connected parts",
	} {
		expectShown(t, chain+source, part)
	}
}

func TestALongTableIsAbridged(t *testing.T) {
	const pairs = `pb := makeProblem("p"), x := makeIntVar(pb, 1, 9), y := makeIntVar(pb, 1, 9), l := list{list(i, i) | i in (1 .. 9)}
		`
	for _, constraint := range []string{"feasTupleConstraint(list(x, y), l)", "feasPairConstraint(x, y, l)", "binConstraint(x, y, makeBinRelation(1, 9, 1, 9, l))"} {
		expectShown(t, pairs+"print("+constraint+")", "(2, 2), ... 7 more)")
	}
}

func TestTheFrontEndReceivesDisplays(t *testing.T) {
	var displays []session.Display
	opts := session.Options{OnDisplay: func(d session.Display) error { displays = append(displays, d); return nil }}
	out, err := shown(t.Context(), opts, colouring+"(setVal(a, 1), showVars(pb), print_in_string(), showVars(a), princ(end_of_string()))")
	if err != nil || len(displays) != 1 || !strings.Contains(out, "red") || strings.Contains(out, "│ b") {
		t.Fatalf("got %d displays and %q, %v", len(displays), out, err)
	}
	if html := displays[0].HTML(); !strings.Contains(html, `data-form="why(a, 2)"`) {
		t.Errorf("a removed value does not ask why in\n%s", html)
	}
}

func TestPanelsFollowTheProblem(t *testing.T) {
	s := builtins.NewSession(session.Options{})
	scripttest.MustEval(t, s, queensMaker+"q := queens(4).vars\nshowGrid(q, 4)\nsolve(getActiveProblem())")
	p := inspect.PanelsOf(s)
	for html, want := range map[string]string{
		p.Domains().HTML(): `data-form="why(getIntVar(getActiveProblem(), 4), 1)"`,
		p.Graph().SVG():    `data-form="step(getActiveProblem(), getActiveProblem().constraints[18])"`,
		p.Charts().HTML():  `>2</td><td class="number">4<`,
	} {
		if !strings.Contains(html, want) {
			t.Errorf("no %s in\n%s", want, html)
		}
	}
	if nodes := p.Tree().Nodes; nodes[0].Outcome != view.Branched || nodes[len(nodes)-1].Outcome != view.Solution {
		t.Errorf("the tree is %v", nodes)
	}
}

func TestSaveDisplay(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, want := range map[string]string{"g.svg": "<svg", "g.html": "<!DOCTYPE", "g.txt": "●──●", "g.dot": "c0 -- x1"} {
		out := expectShown(t, colouring+`saveDisplay("`+name+`", showGraph(pb))`)
		if data, err := os.ReadFile(name); out != "" || !strings.Contains(string(data), want) {
			t.Errorf("printed %q, and %s holds %s, %v", out, name, data, err)
		}
	}
}
