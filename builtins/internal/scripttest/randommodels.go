package scripttest

import (
	"math/rand/v2"
	"regexp"
)

// Prelude defines what the random constraints use, and everySolution(p).
const Prelude = `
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
	terms = []string{
		"V", "V", "V", "(V + T)", "(N - T)", "(N * T)", "(-V)", "(V * T)", "(V / T)", "(V mod T)", "(V ^ 2)", "((-2) ^ V)", "abs(T)",
		"min(list(V, T))", "max(V, T)", "sum(list(V, T, N))", "scalar(list(N, N), list(V, T))", "occur(N, list(V, T))", "(C)",
		"getNth(list(N, N, N), V)", "getNth(list(V, N, T), V)", "getNth(Weight, V)", "getNth(list(list(N, N), list(N, N)), V, V)",
		"nValues(list(V, T))",
	}
	Constraints = []string{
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
		"T % {N, N, 2}", "T % (N .. 2)", "increasing(list(V, T, V))", `decreasing(list(list(V), T), "strict")`, "valuePrecedence(list(2, 0, 1), list(V, T, V))",
		"diffn(list(V, V), list(V, V), list(1, 2), list(2, 1))",
	}
	placeholder = regexp.MustCompile(`\b[TVSCN]\b`)
)

// Expand fills the capitals of a template at random, nesting down to a depth.
func Expand(rng *rand.Rand, template string, depth int) string {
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
			return Expand(rng, pick(terms...), depth-1)
		case depth == 0:
			return Expand(rng, "V <= N", 0)
		default:
			return Expand(rng, pick(Constraints...), depth-1)
		}
	})
}
