package library_test

import (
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
