package modelling_test

import (
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
)

// solutionsOf posts a constraint on smallModel, and returns how it prints and how many solutions it has.
func solutionsOf(t *testing.T, constraint string) (printed, count string) {
	t.Helper()
	s := builtins.NewSession(session.Options{})
	printed, err := scripttest.Eval(t.Context(), s, scripttest.SmallModel+"c := "+constraint)
	if err == nil {
		count, err = scripttest.Eval(t.Context(), s, "post(pb, c), solve(pb, true), getNbSol(pb)")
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

func TestALongSumCanBePosted(t *testing.T) {
	source := host.ExamplePair + "post(pb, y" + strings.Repeat(" + x", 20_000) + " <= 40001), propagate(pb), x"
	if got, err := scripttest.Eval(t.Context(), builtins.NewSession(session.Options{}), source); got != "x:[2]{1, 2}" {
		t.Errorf("got %s, %v", got, err)
	}
}
