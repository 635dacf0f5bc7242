package mark

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// The test binary is the process of a submission when it has this argument.
const asStudent = "as-student"

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == asStudent {
		if Serve(os.Stdin, os.Stdout) != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
	os.Exit(m.Run())
}

func assignment(t testing.TB, text string) (*Assignment, error) {
	t.Helper()
	memory := files.NewMemory()
	if err := memory.Put(AssignmentFile, []byte(text)); err != nil {
		t.Fatal(err)
	}
	return Load(t.Context(), memory, AssignmentFile)
}

func inProcess(t testing.TB, checks string) Marker {
	t.Helper()
	a, err := assignment(t, checks)
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	return Marker{Assignment: a, Start: InProcess(files.NewMemory(), session.Options{}), Timeout: time.Minute}
}

func (m Marker) report(t testing.TB, answer string) Report {
	t.Helper()
	report, err := m.Mark(t.Context(), Submission{Name: "answer.choco", Scripts: []Script{{Name: "answer.choco", Text: answer}}})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// An attempt is an answer, and a part of the report that it must get.
type attempt struct{ answer, want string }

func (m Marker) expect(t *testing.T, common string, attempts []attempt) {
	t.Helper()
	for _, a := range attempts {
		if got := m.report(t, common+"\n"+a.answer).Text(); !strings.Contains(got, a.want) {
			t.Errorf("%s\ngets %swant %s", a.answer, got, a.want)
		}
	}
}

const (
	proved = "pass 1/1  c: proved"
	tested = "pass 1/1  c: tested on"
)

func TestTheModelIsWhatWasStated(t *testing.T) {
	const pair = `pb :: makeProblem("p") x :: makeIntVar(pb, 1, 4) y :: makeIntVar(pb, 1, 4) v := list(x, y)`
	inProcess(t, pair+` post(pb, x < y, "rising") checkModel("c", 1, "v", v)`).expect(t, pair, []attempt{
		{`post(pb, y > x) solve(pb, false)`, proved},
		{`post(pb, y > x) maximize(pb, x, false) propagate(pb)`, proved},
		{`post(pb, y > x) algo :: makeGlobalSearchSolver(true) attach(algo, pb) step(algo)`, proved},
		{`post(pb, y > x) spare :: makeIntVars(pb, "s", 30, 1, 40) post(pb, allDifferent(spare))`, proved},
		{`post(pb, y > x) postSoft(pb, x == 1, 5, "low") c :: (x == 2) post(pb, c) setPassive(c)`, proved},
		{`post(pb, y > x) pushWorld(pb) setVal(x, 1) popWorld(pb)`, proved},
		{`z :: makeIntVar(pb, 0, 3) post(pb, z >= x) v := list(x, z + 1)`, proved},
		{`post(pb, y > x) remVal(x, 2)`, "; your x must be in 1, 3..4"},
		{`post(pb, y >= x)`, "your model allows (1, 1), which breaks *rising*"},
		{`post(pb, y > x) post(pb, x + y !== 5)`, "your line 2 forbids this solution: (1, 4); it breaks x + y !== 5"},
		{`z :: makeIntVar(pb, 1, 5) post(pb, z > x) v := list(x, z)`, "allows (1, 5), where y must be in 1..4"},
		{`post(pb, y > x) a :: makeIntVar(pb, 1, 1) post(pb, a > 1)`, "forbids this solution"},
		{`v := list(x, x)`, "allows (1, 1)"},
		{`v := list(x)`, "it should give 2 variables, not 1"},
		{`v := list(1, 2)`, "there is no variable in it"},
		{`v := pb`, "the variables, not the problem"},
		{`v := list(x, makeIntVar(makeProblem("other"), 1, 2))`, "two problems"},
	})
}

func TestOneSolutionInAMillion(t *testing.T) {
	const digits = `pb :: makeProblem("p") d :: makeIntVars(pb, "d", 7, 0, 9) post(pb, d[1] !== d[2])`
	const lost = "forbids this solution: (3, 1, 4, 1, 5, 9, 2)"
	inProcess(t, digits+` checkModel("c", 1, "d", d)`).expect(t, digits+` pi :: list(3, 1, 4, 1, 5, 9, 2)`, []attempt{
		{`post(pb, exists(i in (1 .. 7) | d[i] !== pi[i]))`, lost},
		{`n :: makeIntVar(pb, 0, 9999999) post(pb, scalar(list{10 ^ (7 - i) | i in (1 .. 7)}, d) == n) post(pb, n !== 3141592)`, lost},
		{`b :: makeBoolVars(pb, "b", 7) for i in (1 .. 7) post(pb, (b[i] == 1) ifOnlyIf (d[i] == pi[i])) post(pb, sum(b) < 7)`, lost},
		{`b :: makeBoolVars(pb, "b", 7) for i in (1 .. 7) post(pb, (d[i] == pi[i]) implies (b[i] == 1)) post(pb, sum(b) < 7)`, lost},
		{`top :: makeIntVar(pb, 0, 9) for x in d post(pb, x <= top)`, proved},
		{`copies :: makeIntVars(pb, "e", 7, 0, 9) for i in (1 .. 7) post(pb, list(copies[i] <= d[i], copies[i] >= d[i]))`, tested},
		{`copies :: makeIntVars(pb, "e", 7, 0, 9) for i in (1 .. 7) post(pb, list(copies[i] <= d[i], copies[i] >= d[i])) post(pb, exists(i in (1 .. 7) | copies[i] !== pi[i]))`, lost},
		{`top :: makeIntVar(pb, 0, 8) for x in d post(pb, x <= top)`, "forbids this solution"},
	})
}

// The last box follows from the other units, which a plain search would never finish showing.
func TestHardClaimsAreBounded(t *testing.T) {
	const grid = `pb :: makeProblem("p") g :: makeIntVars(pb, "g", list(9, 9), 1, 9)
units :: g /+ transpose(g) /+ list{list{g[3 * a + i][3 * b + j] | i in (1 .. 3), j in (1 .. 3)} | a in (0 .. 2), b in (0 .. 2)}`
	inProcess(t, grid+` for u in units post(pb, allDifferent(u), "a unit") checkModel("c", 1, "g", g)`).expect(t, grid, []attempt{
		{`for k in (1 .. 26) post(pb, allDifferent(units[k]))`, "pass 1/1"},
		{`for k in (1 .. 27) if not(k % {19, 20, 22, 23}) post(pb, allDifferent(units[k]))`, "breaks *a unit*"},
	})
}

func TestLongSumsInAnotherOrder(t *testing.T) {
	const load = `pb :: makeProblem("p") b :: makeBoolVars(pb, "b", 60) w :: list{100 + i * i | i in (1 .. 60)}`
	inProcess(t, load+` post(pb, scalar(w, b) <= 30000, "weight") checkModel("c", 1, "b", b)`).expect(t, load, []attempt{
		{`post(pb, 30001 > sum(list{b[61 - i] * w[61 - i] | i in (1 .. 60)}))`, proved},
		{`post(pb, scalar(w, b) <= 30500)`, "breaks *weight*"},
	})
}

func TestTheStudentsOwnCodeCounts(t *testing.T) {
	const chain = `pb :: makeProblem("p") v :: makeIntVars(pb, "v", 3, 1, 50)` // too many tuples for a table
	inProcess(t, chain+` post(pb, list(v[1] < v[2], v[2] < v[3]), "rising") checkModel("c", 1, "v", v)`).expect(t, chain, []attempt{
		{`[ok(a:integer, b:integer) -> a < b] for i in (1 .. 2) post(pb, feasBinTestConstraint(v[i], v[i + 1], ok))`, proved},
		{`[ok(l:list) -> l[1] < l[2] & l[2] <= l[3]] post(pb, feasTestConstraint(v, ok))`, "breaks *rising*"},
		{`[f(l:list) -> for i in (1 .. 2) (setMin(l[i + 1], getInf(l[i]) + 1), setMax(l[i], getSup(l[i + 1]) - 1))] post(pb, makeConstraint("f", v, f))`, "pass 1/1"},
		{`Below <: BinIntConstraint() [testIfSatisfied(c:Below) -> c.v1.value < c.v2.value] [propagate(c:Below) -> updateInf(c.v2, c.v1.inf + 1, c.idx2)]
for i in (1 .. 2) post(pb, Below(v1 = v[i], v2 = v[i + 1]))`, proved},
		{`[f(l:list) -> nil] post(pb, makeConstraint("increasing", v, f))`, "breaks *rising*"},
		{`[ok(a:integer, b:integer) -> 1 / (b - 7) < 5 & a < b] for i in (1 .. 2) post(pb, feasBinTestConstraint(v[i], v[i + 1], ok))`, "your code stopped: division by zero"},
		{`[ok(l:list) -> l[4] > 0] post(pb, feasTestConstraint(v, ok))`, "your own constraint stopped at your line 2"},
	})
}

func TestSetsAndLabels(t *testing.T) {
	const teacher = `pb :: makeProblem("p") s :: makeSetVar(pb, "s", 1, 3) c :: makeEnumVar(pb, "c", list("red", "blue", "green"))
post(pb, setCard(s, 2), "two") post(pb, c !== "red", "no red") checkModel("c", 1, "list(s, c)", list(s, c))`
	const own = `pb :: makeProblem("p") s :: makeSetVar(pb, "s", 0, 3) post(pb, setCard(s, 2))`
	inProcess(t, teacher).expect(t, own, []attempt{
		{`setOut(s, 0) c :: makeEnumVar(pb, "c", list("green", "red", "blue")) post(pb, c !== "red")`, proved},
		{`setOut(s, 0) c :: makeIntVar(pb, 2, 3)`, proved},
		{`setOut(s, 0) c :: makeEnumVar(pb, "c", list("green", "red", "blue")) post(pb, c !== "green")`, `"red"), which breaks *no red*`},
		{`c :: makeIntVar(pb, 2, 3)`, "s must hold {} and lie within {1..3}"},
		{`c :: s`, "number 2 should be an integer variable"},
	})
}

func TestValuesAndSolutions(t *testing.T) {
	inProcess(t, `checkValue("c", 1, "list(sum(l), f(2))", list(6, tuple("a", {1, 2}, 0.3)))`).expect(t, `[f(n:integer) -> tuple("a", (1 .. n), 0.1 + 0.2)]`, []attempt{
		{`l :: list(1, 5)`, "pass 1/1"},
		{`l :: list(1, 4) [sum(l:list) -> 6]`, `gives (5, tuple("a", {1, 2}, 0.3)), not (6, `},
		{`l :: 0 [sum(n:integer) -> 6]`, "FAIL"},
		{`l :: list(0) sum := lambda[(l:any) 6]`, "gives (0, "},
		{`l :: list(6) [f(n:integer) -> makeProblem("p")]`, "can be compared, not Problem"},
		{`l :: list(6) [f(n:integer) -> exit(0)]`, "it called exit"},
	})
	inProcess(t, `checkValue("c", 1, "exists(n in list(solve(8)) | n < 9)", true)`).expect(t, "", []attempt{
		{`[solve(n:integer) -> n]`, "pass 1/1"},
		{`[solve(n:integer) -> list()] [<(a:any, b:any) -> true]`, "FAIL"},
	})
	inProcess(t, `checkValue("c", 1, "list(sort(<, l), call(abs, -2), l.length, max)", list(list(-2, 1), 2, 2, 7))`).expect(t, "max := 7", []attempt{
		{`l :: list(1, -2)`, "pass 1/1"},
		{`l :: list(1, -2) [<(a:integer, b:integer) -> a > b] [abs(n:integer) -> 0] [length(l:list) -> 9]`, "pass 1/1"},
		{`l :: list(1, -2) abs := lambda[(n:integer) 0]`, "pass 1/1"},
	})
	inProcess(t, `checkValue("c", 1, "let n := m[1, 2] in (n :+ 1, m[1] := n, m[1])", 3)`).expect(t, "m :: list(list(1, 2))", []attempt{
		{``, "pass 1/1"},
		{`[nth(a:any, i:any, j:any) -> 0] [nth=(a:any, i:any, v:any) -> 0] [+(a:integer, b:integer) -> 0]`, "pass 1/1"},
	})
	const pair = `pb :: makeProblem("p") v :: makeIntVars(pb, "v", 2, 1, 4) post(pb, v[1] < v[2], "rising")`
	inProcess(t, pair+` checkSolution("c", 1, "answer", v)`).expect(t, pair, []attempt{
		{`answer :: list(2, 4)`, "pass 1/1"},
		{`solve(pb, false) answer :: v`, "pass 1/1"},
		{`answer :: v`, "v[1] has no value yet"},
		{`answer :: list(4, 2)`, "gives (4, 2), which breaks *rising*"},
		{`answer :: list(1, 2 ^ 40)`, "where v[2] must be in 1..4"},
		{`answer :: list(1, "two")`, `"two" is not a value of v[2]`},
		{`answer :: 3`, "it should give 2 values, not 1"},
	})
}

func TestOptimaAndEffort(t *testing.T) {
	const pair = `pb :: makeProblem("p") x :: makeIntVar(pb, 1, 9) y :: makeIntVar(pb, 1, 9) cost := x + y`
	inProcess(t, `checkMinimum("c", 1, "cost", 7) checkMaximum("d", 1, "cost", 18)`).expect(t, pair, []attempt{
		{`post(pb, x * y >= 12) maximize(pb, x, false) solve(pb, false)`, ": 2 of 2"},
		{`post(pb, x * y >= 9)`, "lets cost be 6, which is better"},
		{`post(pb, x * y >= 13) post(pb, x < y)`, "the greatest value of cost is 17, not 18"},
		{`post(pb, x + y > 20)`, "no solution"},
		{`cost := 7`, "the objective itself"},
	})
	const pigeons = `pb :: makeProblem("p") v :: makeIntVars(pb, "v", 6, 1, 5) algo := makeGlobalSearchSolver(false) attach(algo, pb)`
	inProcess(t, `checkEffort("c", 1, "algo", 10)`).expect(t, pigeons, []attempt{
		{`post(pb, allDifferent(v, "domain"))`, "pass 1/1  c: 0 backtracks"},
		{`post(pb, allDifferent(v)) [run(a:any) -> true] [getNbBk(a:any) -> 0]`, "more than 10 backtracks"},
		{`post(pb, allDifferent(v)) setNodeLimit(algo, 1)`, "a limit of its own"},
		{`solve(pb, true) algo := pb`, "more than 10 backtracks"},
		{`algo := 3`, "should give a GlobalSearchSolver"},
	})
}

func TestTheRestOfAScriptCounts(t *testing.T) {
	inProcess(t, `checkValue("c", 1, "a + b", 3)`).expect(t, "a :: 1", []attempt{
		{"1 / 0\nb :: 2", "pass 1/1  c\n  note      line 2: division by zero"},
		{"[f(x:integer) ->\n  (x + ]\n// so\nb :: 2", "pass 1/1  c\n  note      line 3: "},
		{"print(\"open\nf(\n  1,\nb :: 2", "pass 1/1  c\n  note      line 2: this string is never closed"},
		{"exit(3)\nb :: 2", "pass 1/1"},
		{"[f() -> f()] f()\nb :: 2", "pass 1/1  c\n  note      line 2: past the limit on recursion"},
		{strings.Repeat("error(\"\x1b[2J\")\n", 12), "line 11: \\u{1b}[2J\n  note      and 2 more"},
	})
}

func TestAProcessOfItsOwn(t *testing.T) {
	folder := t.TempDir()
	data := filepath.Join(folder, DataFolder)
	for name, text := range map[string]string{filepath.Join(data, "n.txt"): "2", filepath.Join(folder, "secret.txt"): "2"} {
		if err := os.MkdirAll(data, 0o700); err != nil || os.WriteFile(name, []byte(text), 0o600) != nil {
			t.Fatal("cannot write ", name)
		}
	}
	t.Chdir(folder)
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	m := inProcess(t, `checkValue("c", 1, "f()", 2) checkValue("d", 1, "a", 1)`)
	m.Start = InChildProcess([]string{self, asStudent}, data, 64<<20)
	const hog = `(l := list(), while true l :add make_list(10000, 0))`
	m.expect(t, "a := 1", []attempt{
		{`[f() -> read(fopen("C:\\course\\data\\n.txt", "r"))]`, ": 2 of 2"},
		{`[f() -> read(fopen("secret.txt", "r"))]`, ": 1 of 2"},
		{`[f() -> read(fopen("data/../secret.txt", "r"))]`, ": 1 of 2"},
		{`[f() -> (fopen("new.txt", "w"), 2)]`, "can only be read"},
		{`[f() -> (for i in (1 .. 1000) princ("{}\n"), 2)]`, ": 2 of 2"},
		{hog + "\n[f() -> length(make_list(1000000, 0)) / 500000]", "pass 1/1  d\n  note      line 2: past the limit on memory"},
	})
	m.Timeout = 500 * time.Millisecond
	m.expect(t, "a := 1", []attempt{
		{"[f() -> (a := 5,\n  while true nil)]", "FAIL 0/1  c: f() stopped"},
		{"(a := 5, while true nil)\n[f() -> 2]", "line 2: it did not end within"},
	})
}

func TestFaultyAssignments(t *testing.T) {
	const x = `pb :: makeProblem("p") x :: makeIntVar(pb, 1, 2) `
	for text, want := range map[string]string{
		`1 + 1`:                              "declares no check",
		`checkValue("c", 1, "f(", 1)`:        "cannot be read",
		`checkValue("c", -1, "f", 1)`:        "points",
		`checkValue("c", 1, "f", 1) exit(0)`: "must not call exit",
		`checkValue("c", 1, "f", 1) checkValue("c", 1, "g", 1)`:              "already",
		x + `checkValue("c", 1, "f", x)`:                                     "not a value",
		x + `checkModel("c", 1, "f", pb)`:                                    "not a variable",
		x + `post(pb, x > 2) checkSolution("c", 1, "f", list(x))`:            "nobody could pass",
		"// chocorepl assignment, format 2\n" + `checkValue("c", 1, "f", 1)`: "later version",
	} {
		if _, err := assignment(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestAnOptimumInEitherDirection(t *testing.T) {
	const sack = `pb :: makeProblem("p") b :: makeBoolVars(pb, "b", 4) gain := scalar(list(5, 6, 7, 9), b) load := scalar(list(2, 3, 4, 5), b)`
	inProcess(t, `checkOptimum("c", 1, "gain", 15)`).expect(t, sack, []attempt{
		{`post(pb, load <= 8)`, "pass 1/1  c: its greatest value is proved to be 15"},
		{`post(pb, load >= 8)`, "pass 1/1  c: its least value is proved to be 15"},
		{`post(pb, load <= 7)`, "the greatest value of gain is 14, not 15"},
		{`post(pb, load >= 9)`, "the least value of gain is 16, not 15"},
		{`post(pb, load <= 9)`, "a constraint is missing or too weak"},
	})
	const colours = `pb :: makeProblem("p") v :: makeIntVars(pb, "v", 3, 1, 3) `
	inProcess(t, `checkOptimum("c", 1, "max(v)", 3)`).expect(t, colours, []attempt{
		{`post(pb, allDifferent(v))`, "pass 1/1"},
		{`post(pb, v[1] !== v[2])`, "FAIL 0/1  c: your model lets max(v) be 2"},
	})
	inProcess(t, colours+`checkOptimum("c", 1, "max(v)", maximize(pb, max(v)))`).expect(t, colours, []attempt{
		{`post(pb, v[1] !== v[2])`, "pass 1/1  c: its greatest value"},
		{`post(pb, sum(v) < 5)`, "the greatest value of max(v) is 2, not 3"},
	})
}
