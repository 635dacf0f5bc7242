package modelling

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// A quoted is a string among a constraint's printed arguments.
type quoted string

func (q quoted) String() string { return value.Quote(string(q)) }

const (
	twoTerms    = "(x:IntExp, y:IntExp, "
	pairList    = "pairs:list[tuple(integer, integer) U list[integer]]"
	tupleList   = "(vars:" + host.AnyTerms + ", tuples:list[list[integer]]"
	exampleTest = host.ExamplePair + "[divides(a:integer, b:integer) : boolean -> b mod a = 0]\n"
	exampleSum  = host.ExamplePair + "[isNine(l:list[integer]) : boolean -> sum(l) = 9]\n"
)

var (
	onPairs    = []string{twoTerms + pairList + ") : AbstractConstraint", twoTerms + pairList + ", ac:integer) : AbstractConstraint"}
	onPairTest = []string{twoTerms + "test:method) : AbstractConstraint", twoTerms + "test:method, ac:integer) : AbstractConstraint"}
	onListTest = []string{"(vars:" + host.AnyTerms + ", test:method) : AbstractConstraint"}
)

var RelationsTopic = eval.Topic{
	Name:    "relations",
	Doc:     "Constraints of your own: by a table, by a test, or by a filter.",
	Classes: []*value.Class{host.RelationClass, host.TruthTableClass},
	Variables: []eval.Variable{
		{Name: "CSPBinConstraint", Value: host.ConstraintClass, Doc: "Another name of the class AbstractConstraint."},
	},
	Builtins: []eval.Builtin{{
		Name: "binConstraint",
		Signatures: []string{
			twoTerms + "r:BinRelation) : AbstractConstraint",
			twoTerms + "r:BinRelation, feasible:boolean) : AbstractConstraint",
			twoTerms + "r:BinRelation, ac:integer) : AbstractConstraint",
			twoTerms + "r:BinRelation, feasible:boolean, ac:integer) : AbstractConstraint",
		},
		Doc:     "The pair is in the relation, or with false is not. It is kept arc consistent by the algorithm ac: 3, 4 or by default 2001.",
		Example: exampleTest + "(post(pb, binConstraint(x, y, makeBinTruthTest(divides), 3)), setVal(y, 4), propagate(pb), x)",
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(binary(c, c.Args[2].(host.Relation).Relation, len(c.Args) == 3 || c.Args[3] != false))
		},
	}, {
		Name:       "makeBinTruthTest",
		Signatures: []string{"(test:method) : BinRelation"},
		Doc:        "The relation of the pairs of integers that pass a test, which must always give the same answer.",
		Example:    exampleTest + "makeBinTruthTest(divides @ integer)",
		Fn:         func(c *call) (any, error) { r, err := testRelation(c, 0); return host.Relation{Relation: r}, err },
	}, {
		Name: "makeBinRelation",
		Signatures: []string{
			"(lo1:integer, hi1:integer, lo2:integer, hi2:integer) : TruthTable2D",
			"(lo1:integer, hi1:integer, lo2:integer, hi2:integer, " + pairList + ") : TruthTable2D",
		},
		Doc:     "A table of pairs from two ranges, with none or with those given.",
		Example: "makeBinRelation(1, 3, 1, 3, list(tuple(1, 2), tuple(2, 3)))",
		Fn:      makeBinRelation,
	}, {
		Name: "setTruePair", Signatures: []string{"(r:TruthTable2D, a:integer, b:integer) : void"}, Doc: "Adds a pair to a table.",
		Example: "r := makeBinRelation(1, 3, 1, 3)\n(setTruePair(r, 1, 2), r)",
		Fn:      func(c *call) (any, error) { return eval.Void(c.Args[0].(host.Relation).Allow(c.Int(1), c.Int(2))) },
	}, {
		Name: "getTruthValue", Signatures: []string{"(r:BinRelation, a:integer, b:integer) : boolean"}, Doc: "Whether a pair is in a relation.",
		Example: exampleTest + "getTruthValue(makeBinTruthTest(divides), 2, 6)",
		Fn:      func(c *call) (any, error) { return c.Args[0].(host.Relation).Holds(c.Int(1), c.Int(2)) },
	}, {
		Name: "getNbChecks", Signatures: []string{"(r:BinRelation) : integer"},
		Doc:     "How many pairs arc consistency has looked up in a relation, which is what tells AC3, AC4 and AC2001 apart.",
		Example: exampleTest + "r := makeBinTruthTest(divides)\n(post(pb, binConstraint(x, y, r, 4)), propagate(pb), getNbChecks(r))",
		Fn:      func(c *call) (any, error) { return int(c.Args[0].(host.Relation).Checks()), nil },
	}, {
		Name: "feasPairConstraint", Signatures: onPairs, Doc: "The two variables are one of the pairs; a binConstraint on a new table.",
		Example: host.ExamplePair + "(post(pb, feasPairConstraint(x, y, list(tuple(1, 2), tuple(4, 3)))), propagate(pb), x)",
		Fn:      relating("feasPairConstraint", pairRelation, true),
	}, {
		Name: "infeasPairConstraint", Signatures: onPairs, Doc: "The two variables are none of the pairs.",
		Example: host.ExamplePair + "(post(pb, infeasPairConstraint(x, y, list(tuple(1, 2)))), setVal(y, 2), propagate(pb), x)",
		Fn:      relating("infeasPairConstraint", pairRelation, false),
	}, {
		Name: "feasBinTestConstraint", Signatures: onPairTest, Doc: "The two variables pass the test; a binConstraint on a new relation.",
		Example: exampleTest + "(post(pb, feasBinTestConstraint(x, y, divides)), setVal(y, 4), propagate(pb), x)", Fn: relating("feasBinTestConstraint", testRelation, true),
	}, {
		Name: "infeasBinTestConstraint", Signatures: onPairTest, Doc: "The two variables fail the test.",
		Example: exampleTest + "(post(pb, infeasBinTestConstraint(x, y, divides)), propagate(pb), x)", Fn: relating("infeasBinTestConstraint", testRelation, false),
	}, {
		Name:       "feasTupleConstraint",
		Signatures: []string{tupleList + ") : AbstractConstraint", tupleList + ", level:string) : AbstractConstraint"},
		Doc:        `The variables are one of the tuples. It waits until one variable is left open; with "domain" it removes every value in no tuple.`,
		Example:    host.ExamplePair + `(post(pb, feasTupleConstraint(list(x, y), list(list(1, 2), list(4, 3)), "domain")), propagate(pb), x)`,
		Fn: func(c *call) (any, error) {
			level, err := levelArg(c, 2, "forward", "domain")
			if err != nil {
				return nil, err
			}
			return host.NewConstraint(solver.Table(host.TermsArg(c, 0), host.MatrixArg(c, 1), level))
		},
	}, {
		Name: "inFeasTupleConstraint", Aliases: []string{"infeasTupleConstraint"}, Signatures: []string{tupleList + ") : AbstractConstraint"},
		Doc:     "The variables are none of the tuples. It waits until one variable is left open.",
		Example: host.PrunedExample("inFeasTupleConstraint(list(x, y), list(list(1, 2), list(4, 3))) and (x == 1)"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.ForbiddenTuples(host.TermsArg(c, 0), host.MatrixArg(c, 1)))
		},
	}, {
		Name: "feasTestConstraint", Signatures: onListTest, Doc: "The list of values passes a test. It waits until one variable is left open.",
		Example: exampleSum + "(post(pb, feasTestConstraint(list(x, y), isNine)), setVal(y, 5), propagate(pb), x)", Fn: predicate(true),
	}, {
		Name: "infeasTestConstraint", Aliases: []string{"inFeasTestConstraint"}, Signatures: onListTest, Doc: "The list of values fails a test.",
		Example: exampleSum + "(post(pb, infeasTestConstraint(list(x, y), isNine)), setVal(y, 5), propagate(pb), x)", Fn: predicate(false),
	}, {
		Name:       "makeConstraint",
		Signatures: []string{"(name:string, vars:list[IntVar U SetVar], filter:method) : AbstractConstraint"},
		Doc:        "Calls filter(vars) when one of them changes. It prunes with setMin, remVal and the like, and must raise a contradiction on fixed values that are wrong.",
		Example: host.ExamplePair + "[before(l:list[IntVar]) -> setMax(l[1], getSup(l[2]) - 1), setMin(l[2], getInf(l[1]) + 1)]\n" +
			`(post(pb, makeConstraint("before", list(x, y), before)), propagate(pb), x)`,
		Fn: makeConstraint,
	}},
}

// levelArg reads an optional level of consistency, among those that a constraint has.
func levelArg(c *call, i int, offered ...string) (solver.Consistency, error) {
	if i >= len(c.Args) {
		return solver.ForwardChecking, nil
	}
	if !slices.Contains(offered, c.Str(i)) {
		return 0, fmt.Errorf("the level is one of %s, not %s", value.Brief(value.ListOf(offered)), value.Brief(c.Str(i)))
	}
	names := []string{solver.ForwardChecking: "forward", solver.BoundsConsistency: "bounds", solver.DomainConsistency: "domain"}
	return solver.Consistency(slices.Index(names, c.Str(i))), nil
}

// binary reads the two variables, and the algorithm if the last argument gives one.
func binary(c *call, r *solver.Relation, allowed bool) solver.Constraint {
	algorithm := solver.AC2001
	if n, given := c.Args[len(c.Args)-1].(int); given {
		algorithm = solver.ArcAlgorithm(n)
	}
	return solver.BinaryConstraint(host.TermArg(c, 0), host.TermArg(c, 1), r, allowed, algorithm)
}

func relating(name string, relationArg func(*call, int) (*solver.Relation, error), allowed bool) func(*call) (any, error) {
	return func(c *call) (any, error) {
		r, err := relationArg(c, 2)
		if err != nil {
			return nil, err
		}
		written := []fmt.Stringer{host.TermArg(c, 0), host.TermArg(c, 1), r.Test()}
		if r.Test() == nil {
			written[2] = &writtenPairs{slices.Concat(host.MatrixArg(c, 2)...)}
		}
		if len(c.Args) == 4 {
			written = append(written, host.TermArg(c, 3))
		}
		return host.NewConstraint(binary(c, r, allowed).WrittenAs(name, written...))
	}
}

// writtenPairs is a list of pairs among a constraint's printed arguments, one after another.
type writtenPairs struct{ values []int }

func (w *writtenPairs) String() string {
	var tuples []string
	for pair := range slices.Chunk(w.values, 2) {
		tuples = append(tuples, fmt.Sprintf("tuple(%d, %d)", pair[0], pair[1]))
	}
	return "list(" + strings.Join(tuples, ", ") + ")"
}

// Brief gives the first pairs of a long list, as the solver does for its tables.
func (w *writtenPairs) Brief() string {
	const few, sample = 5, 2
	n := len(w.values) / 2
	if n <= few {
		return w.String()
	}
	first := writtenPairs{w.values[:2*sample]}
	return fmt.Sprintf("%s, ... %d more)", strings.TrimSuffix(first.String(), ")"), n-sample)
}

func testRelation(c *call, i int) (*solver.Relation, error) {
	in := c.Interp
	method, err := host.MethodArg(c, i, 2, "two integers")
	return solver.NewPredicateRelation(host.UserCode{Method: method}, func(a, b int) (bool, error) {
		return passes(in.Apply(method, a, b))
	}), err
}

// passes reads what a test returned. One that raises a contradiction has failed.
func passes(v any, err error) (bool, error) {
	if err != nil && eval.IsContradiction(err) {
		return false, nil
	}
	return value.Truth(v), err
}

func pairsArg(c *call, i int) ([][]int, error) {
	pairs := host.MatrixArg(c, i)
	if k := slices.IndexFunc(pairs, func(pair []int) bool { return len(pair) != 2 }); k >= 0 {
		return nil, fmt.Errorf("pair %d has %s, not 2", k+1, host.Counted(len(pairs[k]), "value"))
	}
	return pairs, nil
}

// pairRelation returns the table of a list of pairs, over the least ranges that hold them.
func pairRelation(c *call, i int) (*solver.Relation, error) {
	pairs, err := pairsArg(c, i)
	if err != nil {
		return nil, err
	}
	var ranges [2]solver.Range
	for k, pair := range pairs {
		for side, v := range pair {
			if k == 0 {
				ranges[side] = solver.Range{Lo: v, Hi: v}
			}
			ranges[side] = solver.Range{Lo: min(ranges[side].Lo, v), Hi: max(ranges[side].Hi, v)}
		}
	}
	return tableOf(ranges[0], ranges[1], pairs)
}

func makeBinRelation(c *call) (any, error) {
	var pairs [][]int
	if len(c.Args) == 5 {
		var err error
		pairs, err = pairsArg(c, 4)
		if err != nil {
			return nil, err
		}
	}
	r, err := tableOf(solver.Range{Lo: c.Int(0), Hi: c.Int(1)}, solver.Range{Lo: c.Int(2), Hi: c.Int(3)}, pairs)
	return host.Relation{Relation: r}, err
}

func tableOf(first, second solver.Range, pairs [][]int) (*solver.Relation, error) {
	r, err := solver.NewRelation(first, second)
	for i := 0; i < len(pairs) && err == nil; i++ {
		err = r.Allow(pairs[i][0], pairs[i][1])
	}
	return r, err
}

func predicate(allowed bool) func(*call) (any, error) {
	return func(c *call) (any, error) {
		in := c.Interp
		method, err := host.MethodArg(c, 1, 1, "one list of integers")
		if err != nil {
			return nil, err
		}
		test := func(values []int) (bool, error) { return passes(in.Apply(method, value.ListOf(values))) }
		return host.NewConstraint(solver.Predicate(host.TermsArg(c, 0), host.UserCode{Method: method}, test, allowed))
	}
}

func makeConstraint(c *call) (any, error) {
	in, vars := c.Interp, slices.Clone(c.Items(1))
	method, err := host.MethodArg(c, 2, 1, "one list of variables")
	if err != nil {
		return nil, err
	}
	var ints []*solver.IntVar
	var sets []*solver.SetVar
	var written []fmt.Stringer
	for _, v := range vars {
		switch v := v.(type) {
		case host.IntVar:
			ints, written = append(ints, v.IntVar), append(written, v.IntVar)
		case host.SetVar:
			sets, written = append(sets, v.SetVar), append(written, v.SetVar)
		}
	}
	k := solver.Filter(c.Str(0), ints, func() error {
		_, err := host.CallUser(in, method, value.ListOf(vars))
		return err
	}, sets...)
	return host.NewConstraint(k.WrittenAs("makeConstraint", quoted(c.Str(0)), solver.List(written), host.UserCode{Method: method}))
}
