package inspect_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

const meeting = `pb := makeProblem("meeting")
(a := makeIntVar(pb, 1, 4), b := makeIntVar(pb, 1, 4), c := makeIntVar(pb, 1, 4))
post(pb, list(a < b, b < c), "in order")
post(pb, b !== 1, "b is not first")
[names(cs:list) : list -> list{getName(k) | k in cs}]
`

const late = meeting + `post(pb, a >= 3, "a starts late")` + "\n"

// entered types each form at a prompt, and returns what was shown and the last value, with single spaces.
func entered(ctx context.Context, opts session.Options, source string) (string, error) {
	var out strings.Builder
	opts.Out = &out
	s := builtins.NewSession(opts)
	forms, err := s.Split("prompt", 1, source)
	last := ""
	for i := 0; i < len(forms) && err == nil; i++ {
		last, err = s.Enter(ctx, forms[i])
	}
	return strings.Join(strings.Fields(out.String()+" => "+last), " "), err
}

func TestExplanationsAtThePrompt(t *testing.T) {
	const filter = "post(pb, makeConstraint(\"small\", list(c), lambda[(l:list) setMax(l[1], 2)]), \"filter\")\n"
	for source, want := range map[string]string{
		late + "clash := conflict(pb)": "These 2 constraints cannot hold together.",
		late + "conflict(pb)":          "│ 1 │ in order │ a < b; b < c │ prompt:3 │ │ 4 │ a starts late │ a >= 3 │ prompt:6 │",
		late + `names(conflict(pb, list("b is not first", "a starts late")))`: `=> ("a starts late")`,
		late + `names(repair(pb, list("in order", "b is not first")))`:        `=> ("in order")`,
		late + "conflict(pb, list(b < c, b !== 1))":                           "│ 2 │ in order │ b < c │ prompt:3 │",
		late + "(retract(pb, repair(pb)), solve(pb, false))":                  "=> true",
		late + "names(repair(pb))":                                            `=> ("a starts late")`,
		late + "whyNot(pb, c == 1)":                                           "rules out c == 1",
		late + "explain(pb)":                                                  "No solution, as shown in",
		meeting + "k := makeBoolVar(pb, \"k\")\npost(pb, k implies (a > 2), \"if\")\nnames(whyNot(pb, k))": `=> ("in order", "if")`,
		meeting + "conflict(pb)":                                                                    "There is no conflict: the problem has a solution. => ()",
		meeting + "whyNot(pb, c == 4)":                                                              "It holds in this solution: a:1, b:2, c:4 => ()",
		meeting + "whyNot(pb, c == 9)":                                                              "c == 9 cannot hold within the domains of its variables. => ()",
		meeting + "setMax(c, 3)\nwhyNot(pb, a == 2)":                                                "Direct changes count too: c is not 4.",
		meeting + "solve(pb, false)\nlength(whyNot(pb, c == 4))":                                    "=> 0",
		meeting + filter + "names(conflict(pb))":                                                    `=> ("in order", "filter")`,
		meeting + filter + "names(violated(pb, list(c), list(4)))":                                  `=> ("filter")`,
		meeting + "violated(pb, list(list(a), b), list(list(1), 1))":                                "These values break 2 constraints.",
		meeting + "hint(pb)\nb":                                                                     `b is not 1 by "b is not first" => b:[3]{2, 3, 4}`,
		meeting + "hint(pb)\nundo()\nb":                                                             "=> b:[4]{1, 2, 3, 4}",
		meeting + "hint(pb)\nretract(pb, \"b is not first\")\nb":                                    "=> b:[4]{1, 2, 3, 4}",
		meeting + "propagate(pb)\nhint(pb)":                                                         "there are several solutions. In one of them, a is 1. => false",
		meeting + "explain(pb)\nlist(a, b, c)":                                                      "there are other solutions. => (a:1, b:2, c:3)",
		meeting + "explain(pb)\npopWorld(pb)\nsolve(pb, true)\ngetNbSol(getGlobalSearchSolver(pb))": "=> 4",
	} {
		got, err := entered(t.Context(), session.Options{}, source)
		if err != nil || !strings.Contains(got, want) {
			t.Errorf("%s\ngave %s, %v\nwant %s", strings.TrimPrefix(source, meeting), got, err, want)
		}
	}
}

func TestOnlyTheValueOfAFormIsShownAsATable(t *testing.T) {
	if got, err := entered(t.Context(), session.Options{}, late+"length(conflict(pb))"); got != "=> 2" || err != nil {
		t.Errorf("at the prompt: %s, %v", got, err)
	}
	if got, err := shown(t.Context(), session.Options{}, late+"conflict(pb)"); got != "" || err != nil {
		t.Errorf("in a script: %s, %v", got, err)
	}
}

func TestMisusedExplanations(t *testing.T) {
	const other = `z := makeIntVar(makeProblem("other"), 1, 2)` + "\n"
	for source, want := range map[string]string{
		`conflict(pb, list("in ordre"))`:         `did you mean "in order"?`,
		`repair(pb, list("b is not first"))`:     "no solution even without all the candidates",
		`conflict(pb, list())`:                   "no solution even without all the candidates",
		"conflict(pb, list(a > 7))":              "is not posted",
		"violated(pb, list(a, b), list(1))":      "not 1 for 2",
		"violated(pb, list(a), list(9))":         "9 is not in the declared domain of a",
		"violated(pb, list(a, a), list(1, 2))":   "a is given two values",
		`violated(pb, list(a), list("red"))`:     `"red" is not a value for a`,
		"violated(pb, list(3), list(3))":         "3 is not a variable",
		other + "violated(pb, list(z), list(1))": "z is not a variable of meeting",
		other + "whyNot(pb, z == 1)":             "problem",
	} {
		if _, err := entered(t.Context(), session.Options{}, late+source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %s", source, err, want)
		}
	}
}

func TestAnInterruptedRepairShowsItsProgressAndItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := false
	watch := func(p eval.Progress) {
		done = p.Done
		if p.Task == eval.Repair && p.Best != nil && p.Candidates == 190 {
			cancel()
		}
	}
	got, err := entered(ctx, session.Options{OnProgress: watch}, `pb := makeProblem("pigeons")
		v := makeIntVars(pb, "v", 20, 1, 19)
		post(pb, list{(v[i] < v[j]) or (v[j] < v[i]) | i in (1 .. 20), j in (1 .. i - 1)})
		repair(pb)`)
	if !errors.Is(err, context.Canceled) || !done || !strings.Contains(got, "This is only the best so far") {
		t.Errorf("got %s, %v; the progress was taken away: %v", got, err, done)
	}
}

func TestTheZebraIsExplainedWithNoGuess(t *testing.T) {
	expectShown(t, `pb := makeProblem("zebra")
		(who := makeIntVars(pb, "who", 5, 1, 5), paint := makeIntVars(pb, "paint", 5, 1, 5), drink := makeIntVars(pb, "drink", 5, 1, 5),
		 game := makeIntVars(pb, "game", 5, 1, 5), pet := makeIntVars(pb, "pet", 5, 1, 5))
		for kind in list(who, paint, drink, game, pet) post(pb, allDifferent(kind))
		post(pb, list(who[1] == paint[1], who[2] == pet[1], drink[1] == paint[2], who[3] == drink[2], paint[2] == paint[3] + 1,
		  game[1] == pet[2], game[2] == paint[4], drink[3] == 3, who[4] == 1, abs(game[3] - pet[3]) == 1, abs(game[2] - pet[4]) == 1,
		  game[4] == drink[4], who[5] == game[5], abs(who[4] - paint[5]) == 1))
		printf("~S ~S", explain(pb), getValue(pet[5]))`,
		"1 has no other place", "suppose that", "with no guess", "true 5")
}
