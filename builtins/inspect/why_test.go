package inspect_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
)

// fourVars makes a, b, c and d, from 1 to 9, and then the given post and changes.
func fourVars(constraint, changes string) string {
	return `p := makeProblem("p") a := makeIntVar(p, "a", 1, 9) b := makeIntVar(p, "b", 1, 9) c := makeIntVar(p, "c", 1, 9) d := makeIntVar(p, "d", 1, 9)
		post(p, ` + constraint + `) ` + changes + ` try propagate(p) catch contradiction nil `
}

func TestEachArgumentInWords(t *testing.T) {
	for _, c := range []struct{ constraint, changes, question, want string }{
		{`allDifferent(list(a, b, c, d), "domain")`, "setMax(a, 2) setMax(b, 2) setMin(d, 5)", "why(c, 1)",
			`c cannot be 1 by allDifferent(list(a, b, c, d), "domain"): a and b can only be 1 or 2, so they use these up, since a <= 2, b <= 2 (direct changes)`},
		{`allDifferent(list(a, b, c), "bounds"), "apart"`, "setMax(a, 2) setMax(b, 2) setMax(c, 2)", "why()",
			`contradiction: "apart" cannot hold: a, b and c can only be 1 or 2, too few values for 3, since a <= 2, b <= 2, c <= 2 (direct changes)`},
		{`2 * a + 3 * b + c <= 20, "budget"`, "setMin(b, 4) setMax(c, 5)", "why(a, 4)",
			`a cannot be 4 by "budget": 2 * a + 3 * b + c would be at least 2 * 4 + 3 * 4 + 1 = 21, more than 20, since b >= 4 (a direct change)`},
		{`disjunctive(list(a, b, c), list(3, 2, 1)), "lathe"`, "setVal(a, 2) setMin(c, 8)", "why(b, 3)",
			`b cannot be 3 by "lathe": a is in the way: it runs from 2 to 5, and b would run from 3 to 5, since a == 2 (a direct change)`},
		{`cumulative(list(a, b, c), list(3, 3, 2), list(1, 2, 1), 3), "crew"`, "setVal(a, 2) setVal(b, 3) setMin(c, 2)", "why(c, 4)",
			`c cannot be 4 by "crew": b and a are in the way: at time 4 they use 2 + 1 = 3 of the 3, and c would need 1, since a == 2, b == 3 (direct changes)`},
		{`feasTupleConstraint(list(a, b), list(list(1, 2), list(1, 3), list(2, 5)), "domain"), "pairs"`, "setMin(b, 4)", "why(a, 1)",
			`a cannot be 1 by "pairs": the 2 rows where a is 1 need b to be 2 or 3, which is ruled out, since b >= 4 (a direct change)`},
		{`b == list(4, 9, 4, 7)[a], "price"`, "setVal(a, 2)", "why(b, 4)",
			`b cannot be 4 by "price": only places 1 and 3 can hold 4, and a cannot be 1 or 3, since a == 2 (a direct change)`},
		{`circuit(list(a, b, c, d)), "tour"`, "setVal(a, 3)", "why(c, 1)",
			`c cannot be 1 by "tour": 3 -> 1 -> 3 would be a loop without node 2, since a == 3 (a direct change)`},
		{`binPacking(list(a, b), list(4, 3), list(c, d)), "vans"`, "setVal(a, 1) setMax(c, 6)", "why(b, 1)",
			`b cannot be 1 by "vans": bin 1 would hold a and b, of size 4 + 3 = 7, but its load is at most 6, since a == 1, c <= 6 (direct changes)`},
		{`occur(3, list(a, b, c)) <= 1, "once"`, "setVal(a, 3) setMin(b, 2)", "why(c, 3)",
			`c cannot be 3 by "once": a and c would be 3, so the count would be at least 2, more than 1, since a == 3 (a direct change)`},
		{`lexLess(list(a, b), list(c, d)), "order"`, "setVal(a, 4) setMax(c, 4) setMax(d, 5)", "why(b, 7)",
			`b cannot be 7 by "order": the first list cannot be the smaller before place 2, and there b would be larger than d, since a == 4, c <= 4, d <= 5 (direct changes)`},
		{`regular(list(a, b), list(list(1, 2), list(1, 0)), 1, list(1, 2)), "rest"`, "setVal(a, 2)", "why(b, 2)",
			`b cannot be 2 by "rest": before b the automaton is in state 2, with no transition on 2, since a == 2 (a direct change)`},
		{`(a + 4 <= b) or (c + d <= 5), "either"`, "setMin(c, 5)", "why(b, 2)",
			`b cannot be 2 by "either": c + d <= 5 is false, so a + 4 <= b must hold`},
		{`a < b, "order"`, "setMin(a, 5)", "why(b)", `b >= 6 by "order": a < b, since a >= 5 (a direct change)`},
		{`forall(x in list(b, c, d) | a < x)`, "setMin(a, 5)", "why(c, 2)", `c cannot be 2 by a < c, since a >= 5 (a direct change)`},
	} {
		expectShown(t, fourVars(c.constraint, c.changes)+c.question, c.want)
	}
}

func TestAProofSpeaksInLabels(t *testing.T) {
	const flags = `p := makeProblem("p") v := makeEnumVars(p, "v", 3, list("red", "green", "blue"))
		post(p, allDifferent(v), "apart") post(p, list(v[1] == "red", v[2] == "blue")) propagate(p) `
	expectShown(t, flags+`why(v[3], "red") why(v[3], "green")`, `v[3] cannot be red by "apart": v[1] is red, since v[1] == "red" (posted)`, "green is still in the domain of v[3]")
	if _, err := shown(t.Context(), session.Options{}, flags+`why(v[3], "pink")`); err == nil || !strings.Contains(err.Error(), `v[3] has no label "pink"`) {
		t.Errorf("got %v", err)
	}
}

func TestEachCellOfTheSudokuFitsTwelveLines(t *testing.T) {
	example, err := scripts.Files.ReadFile("sudoku.choco")
	if err != nil {
		t.Fatal(err)
	}
	const width = 80
	named := string(example[:regexp.MustCompile(`(?s).*allDifferent[^\n]*`).FindIndex(example)[1]])
	plain := strings.ReplaceAll(named, `, "domain"`, "")
	for _, model := range []string{named, plain, regexp.MustCompile(`(allDifferent\(.*\)), ".*`).ReplaceAllString(plain, "$1)")} {
		source := model + "\nsolve(pb)\nfor row in grid for cell in row (printf(\"@\"), why(cell), for v in {1, 5} (printf(\"@\"), why(cell, v)))"
		out, err := shown(t.Context(), session.Options{Width: func() int { return width }}, source)
		proofs := strings.Split(out, "@")[1:]
		if err != nil || len(proofs) != 3*81 || !strings.Contains(out, "; see why(1)") {
			t.Fatalf("%v, with %d proofs", err, len(proofs))
		}
		for _, proof := range proofs {
			for n, line := range strings.Split(strings.TrimSuffix(proof, "\n"), "\n") {
				if n >= 12 || view.Width(line) > width {
					t.Fatalf("this does not fit:\n%s", proof)
				}
			}
		}
	}
}

func TestAStepOpensAfterTheProblemHasMovedOn(t *testing.T) {
	const chain = `p := makeProblem("p") x := makeIntVars(p, "x", 100, 0, 200) for i in (2 .. 100) post(p, x[i - 1] < x[i])
		world+() setMin(x[1], 7) propagate(p) why(x[100], 3) world-() setMax(x[50], 150) propagate(p) `
	out := expectShown(t, chain+"why(true)", "x[99] >= 105 and 96 more steps in a row, down to the next line; see why(1)", "x[50] >= 56 by x[49] < x[50]")
	if strings.Count(out, "x[1] >= 7  (a direct change)") != 2 {
		t.Errorf("both forms should reach the start:\n%s", out)
	}
	expectShown(t, chain+"why(1) why(2)", "x[99] >= 105 by x[98] < x[99]", "x[80] >= 86 by")
	for question, want := range map[string]string{chain + "why(9)": "its steps go from 1 to 1", "why(1)": "there is no proof to open yet"} {
		if _, err := shown(t.Context(), session.Options{}, question); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestManyPremisesAreContinued(t *testing.T) {
	const wide = `p := makeProblem("p") x := makeIntVars(p, "x", 40, 0, 9) y := makeIntVar(p, "y", 0, 9)
		for v in x post(p, y < v) post(p, sum(x) <= 120, "budget") setMin(y, 2) propagate(p) why(x[40], 4) `
	out := expectShown(t, wide, "the sum would be at least 121, more than 120", "x[2] >= 3 by y < x[2], since y >= 2", "more; see why(1)")
	if lines := strings.Count(out, "\n"); lines > 12 {
		t.Errorf("%d lines:\n%s", lines, out)
	}
	expectShown(t, wide+"why(1) why(true)", "x[40] cannot be 4 (continued)", "x[39] >= 3 by y < x[39]")
}

func TestManyGivenFactsAreContinued(t *testing.T) {
	const full = `p := makeProblem("p") x := makeIntVars(p, "x", 600, 0, 1) post(p, sum(x) <= 300, "half")
		for i in (1 .. 300) setVal(x[i], 1) propagate(p) why(x[600], 1) `
	expectShown(t, full, "x[12] == 1 (direct changes)", "x[17] == 1 and over 183 more; see why(1)")
}

func TestARestoredSolutionHasReasons(t *testing.T) {
	example, err := scripts.Files.ReadFile("sudoku.choco")
	if err != nil {
		t.Fatal(err)
	}
	out := expectShown(t, string(example)+"for cell in flatten(grid) why(cell)", `r1c1:7 by "box 1": 7 must go somewhere`)
	if strings.Contains(out, "decision") {
		t.Errorf("the example needs no guess:\n%s", out)
	}
	expectShown(t, fourVars(`b == a + 2, "gap"`, "maximize(p, a) restoreBestSolution(p)")+"why(b)", `b:9 by "gap"`, "a == 7 (a decision)")
}

func TestAHintKeepsItsConstraints(t *testing.T) {
	const pair = `p := makeProblem("p") a := makeIntVar(p, "a", 1, 3) b := makeIntVar(p, "b", 1, 3) `
	expectShown(t, pair+`post(p, a < b, "order") hint(p) why(a, 3)`, `a <= 2 by "order" (a hint)`)
	expectShown(t, pair+`post(p, a < b, "order") hint(p) retract(p, "order") post(p, a + 1 <= b) hint(p) why(a, 3)`, `a <= 2 by a + 1 <= b (a hint)`)
	expectShown(t, pair+`post(p, a !== b, "apart") post(p, (a + b) mod 2 == 0, "even") explain(p) why(a, 2)`, `by "apart" and "even" (a hint)`)
}
