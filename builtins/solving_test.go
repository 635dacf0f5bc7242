package builtins

import (
	"context"
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const smallModel = `
pb := makeProblem("p", 9)
x := makeIntVar(pb, 1, 3)
y := makeBoundIntVar(pb, 0, 2)
z := makeIntVar(pb, {-1, 1, 2})
s := makeSetVar(pb, 1, 2)
t := makeSetVar(pb, 2, 3)
T[i:(0 .. 2), j:(1 .. 2)] : integer := i - j
[odd(a:integer, b:integer) -> (a + b) mod 2 = 1]
[rising(l:list[integer]) -> l[1] < l[2]]
[low(l:list[IntVar]) -> setMax(l[1], 2)]
`

// solutionsOf posts a constraint on smallModel, and returns how it prints and how many solutions it has.
func solutionsOf(t *testing.T, constraint string) (printed, count string) {
	t.Helper()
	s := NewSession(session.Options{})
	printed, err := evalForms(t.Context(), s, smallModel+"c := "+constraint)
	if err == nil {
		count, err = evalForms(t.Context(), s, "post(pb, c), solve(pb, true), getNbSol(pb)")
	}
	if err != nil {
		t.Fatalf("%s: %v", constraint, err)
	}
	return printed, count
}

func TestConstraintsPrintAsTextThatReadsBack(t *testing.T) {
	for _, constraint := range []string{
		"-x + 2 * (y - z) <= -1", "x - (y - -2) != z", "x * y / z mod 2 == 1", "z ^ 2 + (-2) ^ y > abs(y - x)",
		"min(x, y) < max(list(y, z, 1))", "scalar(list(x, z), list(2, -3)) >= sumTerms(list(x + 1, y, 1))",
		"(x < y) + (y < z) == 1", "sum(list(x == 1, y == 1)) > 0", "sum(list(x == 1, y)) > 1", "(x < 2) <= (y < 1)", "occur(1, list(x, y, z)) == y", "nValues(list(x, y, z)) == 2",
		"getNth(list(3, 1), y + 1) == x", "getNth(list(y, 2, z), x) == 2", "getNth(T, y, x) == z", "makeElt2Term(T, 2, 2, y, x) < 1",
		"getNth(list(list(x, 1), list(2, z)), y, x) == 1",
		"opposite(x < y) and ((y == 1) or (z == 1))", "or(list(x == 1, y == 1, z == 1)) implies and(list(x < 3))", "(x == 1) ifOnlyIf ifThen(y == 1, z == 1)",
		"card(list(x == 1, y == 1), z)", "atleast(list(x == 1, y == 1), 1)", "atmost(list(x == 1, y == 1), z)", "(1 > 2) or (x == 1)",
		"memberOf(s, x)", "notMemberOf(s, 2)", "setCard(t, y)", "subset(s, t)", "disjoint(s, t)", "overlap(s, t)", "setunion(s, t, t)", "setIntersection(s, t, s)",
		"feasPairConstraint(x, y, list(tuple(1, 2), tuple(3, 0)), 4)", "infeasPairConstraint(x, y, list(list(1, 2)))",
		"feasBinTestConstraint(x, y, odd @ integer, 3)", "infeasBinTestConstraint(x, z, lambda[(a, b) a < b])",
		`feasTupleConstraint(list(x, y), list(list(1, 2), list(2, 2)), "domain")`, "infeasTupleConstraint(list(x, y), list(tuple(1, 2)))",
		"feasTestConstraint(list(x, y), rising)", "infeasTestConstraint(list(x, y), rising @ list)", `makeConstraint("low", list(x), low)`,
		"allDifferent(list(x, y + 1, 2))", `allDifferent(list(x, y, z), "bounds")`, `allDifferent(list(x, y, z), "domain")`,
		"globalCardinality(list(x, z), list(1), list(y))", "inverse(list(x, z), list(y, 1))", "lexLess(list(x, y), list(z, 1))", "lexLessEq(list(x), list(z))",
		"regular(list(x, y), list(list(2, 1), list(1, 2)), 1, {2})", "circuit(list(x, y, z))", "subcircuit(list(x, y, z))",
		"disjunctive(list(x, z), list(y, 2))", `disjunctive(list(x, z), list(y, 2), "strict")`, "cumulative(list(x, z), list(2, 2), list(1, 1), y)",
		"binPacking(list(x, z), list(1, 1), list(y, 1))", "diffn(list(x, z), list(y, 0), list(1, 2), list(1, 1))",
	} {
		printed, count := solutionsOf(t, constraint)
		if count == "0" || count == "432" {
			t.Errorf("%s has %s solutions, which tells nothing", constraint, count)
		}
		if again, recount := solutionsOf(t, printed); again != printed || recount != count {
			t.Errorf("%s has %s solutions and prints as %s, which has %s and prints as %s", constraint, count, printed, recount, again)
		}
	}
}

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
		if _, err := evalForms(t.Context(), NewSession(session.Options{Out: &out}), own+model+source); err != nil {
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
	var lines []string
	var warnings strings.Builder
	s := NewSession(session.Options{Err: &warnings, Progress: func(line string) { lines = append(lines, line); cancel() }})
	_, err := evalForms(ctx, s, `
		pb := makeProblem("pigeons", 31), v := list{makeIntVar(pb, 1, 30) | i in (1 .. 30)}, post(pb, allDifferent(v))
		minimize(pb, max(v), false)`)
	if !errors.Is(err, context.Canceled) || !strings.Contains(warnings.String(), "the best value so far is 30; restoreBestSolution(getGlobalSearchSolver(pb))") {
		t.Fatalf("got %v and the warnings %q", err, &warnings)
	}
	if !strings.Contains(lines[0], "best 30") || lines[len(lines)-1] != "" {
		t.Errorf("the live lines were %q", lines)
	}
	if got, err := evalForms(t.Context(), s, "restoreBestSolution(pb), list(getStatus(pb), sum(list{x.value | x in v}))"); got != `("feasible", 465)` {
		t.Errorf("afterwards: %s, %v", got, err)
	}
}

func TestALongSumCanBePosted(t *testing.T) {
	source := examplePair + "post(pb, y" + strings.Repeat(" + x", 20_000) + " <= 40001), propagate(pb), x"
	if got, err := evalForms(t.Context(), NewSession(session.Options{}), source); got != "x:[2]{1, 2}" {
		t.Errorf("got %s, %v", got, err)
	}
}

const solverValues = smallModel + `
other := makeProblem("other", 9)
w := makeIntVar(other, 1, 2)
Mine <: LargeBranching()
Own <: VarSelector()
algo := makeGlobalSearchMinimizer(x + y, false)
attach(algo, pb)
samples := list(pb, other, x, y, w, s, t, x + 1, x / 0, x < y, x != w, occur(1, list(x)) > 0, algo, makeGlobalSearchSolver(true),
   0, 1, 2, -1, 4, 9223372036854775807, -9223372036854775808, true, false, "", "domain", "luby", nil, (1 .. 2), (2 .. 1), {1, 3},
   list(1, 2), list(-1, 2 ^ 62), list(x, y), list(x, x), list(x, w), list(z, 0), list(x < y), list(list(1, 2), list(2, 1)), list(nil), list(list(x)),
   T, odd, rising, low, makeBinRelation(1, 2, 1, 2), makeBinTruthTest(odd), makeFreeSearch(), list(Mine()), Own(),
   makeRandomVarHeuristic(list(x, w)), makeRandomValSelector(), makeDecValIterator())`

// Calls with random arguments, of the types asked for, follow one another on the same
// problems; each constraint that one gives is posted and solved.
func TestNoSequenceOfSolverCallsPanics(t *testing.T) {
	var functions []string
	for _, topic := range []eval.Topic{
		problemsTopic, intVarsTopic, setVarsTopic, termsTopic, constraintsTopic, globalConstraintsTopic, relationsTopic,
		propagationTopic, searchTopic, resultsTopic, branchingsTopic, heuristicsTopic, tracingTopic,
	} {
		for _, b := range topic.Builtins {
			if !b.Abstract {
				functions = append(functions, b.Name)
			}
		}
	}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := NewSession(session.Options{NoFiles: true})
		if err := s.RunText(t.Context(), "samples", solverValues); err != nil {
			t.Fatal(err)
		}
		in := s.Interp()
		apply := func(name string, args ...any) any {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			defer cancel()
			var result any
			err := in.Guard(ctx, func() (err error) { result, err = in.Apply(in.Function(name), args...); return err })
			if _, ours := errors.AsType[*eval.InternalError](err); ours {
				t.Fatalf("seed %d: %s on %s: %v", seed, name, value.Brief(value.NewList(args)), err)
			}
			return result
		}
		samples := eval.Slice[any](in.Global("samples").Value)
		for range 30 {
			name := functions[random.IntN(len(functions))]
			if args, found := fittingArguments(in.Function(name), samples, random); found {
				switch result := apply(name, args...).(type) {
				case constraint:
					apply("post", samples[0], result)
					apply("solve", samples[0], true)
				case value.Host:
					samples = append(samples, result)
				}
			}
		}
	}
}

func fittingArguments(f *eval.Function, samples []any, random *rand.Rand) (args []any, found bool) {
	method := f.Methods()[random.IntN(len(f.Methods()))]
	for {
		fitting := slices.DeleteFunc(slices.Clone(samples), func(v any) bool { return !method.TakesAt(len(args), v) })
		if len(fitting) == 0 {
			return args, f.Find(args...) != nil
		}
		args = append(args, fitting[random.IntN(len(fitting))])
	}
}

func TestLongPlainSearchAdvisesFreeSearch(t *testing.T) {
	a := newTreeSearch(solver.AllSolutions, nil)
	for stats, want := range map[solver.Stats]string{
		{Time: time.Second, Nodes: 7}:             "1.0 s, 7 nodes; Ctrl-C stops",
		{Time: adviceDelay, Nodes: 7}:             "2.0 s, 7 nodes; try makeFreeSearch()",
		{Time: adviceDelay, Nodes: 7, Nogoods: 1}: "2.0 s, 7 nodes; Ctrl-C stops",
	} {
		if got := a.progressLine(stats); got != want {
			t.Errorf("the live line is %q, want %q", got, want)
		}
	}
}
