package library_test

import (
	"context"
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
)

func TestDataFiles(t *testing.T) {
	scripttest.InFolder(t, map[string]string{
		"items.csv": "Item Name,weight\n\"rope, long\",4\nlamp,3\n",
		"bag.json":  `{"items": [{"name": "lamp"}], "n": 1, "N": 2}`,
		"roads.dzn": "d = [| 0, 4 | 9, 0 |]; hours = 8..10;",
	})
	for source, want := range map[string]string{
		`list{tuple(r["itemname"], r[" WEIGHT"]) | r in readCSV("items")}`:                       `(tuple("rope, long", 4), tuple("lamp", 3))`,
		`b := readJSON("bag.json"), list(b["items"][1]["name"], b["items", 1, "name"], b["N"])`:  `("lamp", "lamp", 2)`,
		`r := readDzn("roads.dzn"), list(r["d"][2][1], 9 % r["hours"], keys(r), hasKey(r, "D"))`: `(9, true, ("d", "hours"), false)`,
		`l := readCSV("items.csv"), l[1]["Weight"] :+ 1, l[1]["new"] := 0, list(l, l[1]["NEW"])`: `(({"Item Name": "rope, long", "weight": 5, "new": 0}, ` +
			`{"Item Name": "lamp", "weight": 3}), 0)`,
		`readCSV("items.csv")[1]["wieght"]`:                                                `did you mean "weight"?`,
		`r := readCSV("items.csv")[1], list("WEIGHT" % r, "price" % r, length(r))`:         "(true, false, 2)",
		`for k in makeRecord() k`:                                                          "go through keys(r)",
		`readCSV("items.csv", ";")`:                                                        `the decimal mark is`,
		`r := makeRecord(), r["me"] := r, writeJSON("r.json", r)`:                          "nesting",
		`writeCSV("v.csv", list(list(makeIntVar(makeProblem("p"), 1, 2))))`:                "has no value yet",
		`Record <: object(n:integer), keys := 2, values := 3, Record(n = keys * values).n`: "6",
	} {
		got, err := scripttest.Eval(t.Context(), builtins.NewSession(session.Options{}), source)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && got != want {
			t.Errorf("%s\ngives %s, %v\nwant %s", source, got, err, want)
		}
	}
}

func TestWrittenDataReadsBack(t *testing.T) {
	scripttest.InFolder(t, nil)
	s := builtins.NewSession(session.Options{})
	got := scripttest.MustEval(t, s, `x := makeIntVar(makeProblem("p"), -2, -2)
		writeCSV("a.csv", list("@name", "n"), list(list("=1+1", x), list("a;=\"b\"", 2.5), list("'-x", unknown)))
		rows := readCSV("a.csv")
		(writeJSON("a.json", rows), list(rows, readJSON("a.json")))`)
	const rows = `({"@name": "=1+1", "n": -2}, {"@name": "a;=\"b\"", "n": 2.5}, {"@name": "'-x", "n": unknown})`
	if want := "(" + rows + ", " + rows + ")"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	const want = "'@name,n\n'=1+1,-2\n\"a;=\"\"b\"\"\",2.5\n''-x,\n"
	if text, err := os.ReadFile("a.csv"); string(text) != want {
		t.Errorf("the file holds %q, %v", text, err)
	}
}

func TestAProblemIsSavedWithTheRecordsThatItReads(t *testing.T) {
	scripttest.InFolder(t, map[string]string{"gap.csv": "Gap\n2\n"})
	scripttest.MustEval(t, builtins.NewSession(session.Options{}), `rows := readCSV("gap.csv")
		[apart(a:integer, b:integer) -> b - a = rows[1]["gap"]]
		pb := makeProblem("p")
		(post(pb, feasBinTestConstraint(makeIntVar(pb, 1, 5), makeIntVar(pb, 1, 5), apart)), saveProblem(pb, "p.choco"))`)
	if got := scripttest.MustEval(t, builtins.NewSession(session.Options{}), `pb := loadProblem("p.choco"), solve(pb, true), pb.nbSol`); got != "3" {
		t.Errorf("%s solutions, want 3", got)
	}
}

func TestLongCallsStopAndLeaveTheOldFile(t *testing.T) {
	const n = 20_000
	scripttest.InFolder(t, map[string]string{
		"a.csv": "a,b\n" + strings.Repeat("1,2\n", n), "a.json": "[" + strings.Repeat("1,", n) + "]", "a.dzn": "a = [" + strings.Repeat("1,", n) + "]", "old": "old",
	})
	for _, source := range []string{
		`readCSV("a")`, `readJSON("a")`, `readDzn("a")`, `writeCSV("old", m)`, `writeJSON("old", m)`,
		"transpose(m)", "flatten(m)", "join(m)", "slice(m, (1 .. 20000), (1 .. 1))", `split(text, "")`,
	} {
		ctx, cancel := context.WithCancel(t.Context())
		polls := math.MinInt
		s := builtins.NewSession(session.Options{Poll: func() {
			polls++
			if polls == 4 { // more than there are outside the call
				cancel()
			}
		}})
		scripttest.MustEval(t, s, "(m := make_list(20000, list(1, 2)), text := make_string(20000, 'a'), nil)")
		polls = 0
		if _, err := scripttest.Eval(ctx, s, "("+source+", nil)"); !errors.Is(err, context.Canceled) {
			t.Errorf("%s ended with %v", source, err)
		}
		cancel()
	}
	if text, err := os.ReadFile("old"); string(text) != "old" {
		t.Errorf("the file holds %.20q, %v", text, err)
	}
}
