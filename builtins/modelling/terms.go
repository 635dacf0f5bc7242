package modelling

import (
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	termOfTwo  = []string{"(a:" + host.AnyTerm + ", b:" + host.AnyTerm + ") : Term"}
	termOfOne  = []string{"(t:IntExp) : Term"}
	termOfList = []string{"(terms:" + host.AnyTerms + ") : Term"}
	boundOfAny = []string{"(t:" + host.AnyTerm + ") : (integer U {unknown})"}
)

var TermsTopic = eval.Topic{
	Name:    "terms",
	Doc:     "Arithmetic on variables. An IntExp is a variable, a term, or a constraint, which counts as 0 or 1.",
	Classes: []*value.Class{host.IntExpClass, host.TermClass},
	Variables: []eval.Variable{
		{Name: "UnTerm", Value: host.TermClass, Doc: "Another name of the class Term."},
		{Name: "BinTerm", Value: host.TermClass, Doc: "Another name of the class Term."},
		{Name: "LinTerm", Value: host.TermClass, Doc: "Another name of the class Term."},
	},
	Builtins: slices.Concat(takingNested([]eval.Builtin{{
		Name: "+", Signatures: termOfTwo, Doc: "The sum of two terms.", Example: host.ExamplePair + "x + y + 1", Fn: operating(solver.Add),
	}, {
		Name: "-", Signatures: termOfTwo, Doc: "The difference of two terms.", Example: host.ExamplePair + "x - y", Fn: operating(solver.Sub),
	}, {
		Name: "-", Signatures: termOfOne, Doc: "The opposite of a term.", Example: host.ExamplePair + "-x",
		Fn: func(c *call) (any, error) { return host.NewTerm(solver.Mul(solver.Int(-1), host.TermArg(c, 0))) },
	}, {
		Name: "*", Signatures: termOfTwo, Doc: "The product of two terms.", Example: host.ExamplePair + "3 * x * y", Fn: operating(solver.Mul),
	}, {
		Name: "/", Signatures: termOfTwo, Example: host.ExamplePair + "x / y", Fn: operating(solver.Div),
		Doc: "The quotient of two terms, truncated toward zero. A comparison on it is false where b is 0.",
	}, {
		Name: "mod", Signatures: termOfTwo, Doc: "The remainder of two terms; it has the sign of a.", Example: host.ExamplePair + "x mod 2", Fn: operating(solver.Mod),
	}, {
		Name: "^", Signatures: termOfTwo, Doc: "A term to a power.", Example: host.ExamplePair + "x ^ 2", Fn: operating(solver.Pow),
	}, {
		Name: "abs", Signatures: termOfOne, Doc: "The absolute value of a term.", Example: host.ExamplePair + "abs(x - y)",
		Fn: func(c *call) (any, error) { return host.NewTerm(solver.Abs(host.TermArg(c, 0))) },
	}, {
		Name: "min", Signatures: slices.Concat(termOfList, termOfTwo), Doc: "The least of some terms.", Example: host.ExamplePair + "min(list(x, y, 3))",
		Fn: combining(solver.Min),
	}, {
		Name: "max", Signatures: slices.Concat(termOfList, termOfTwo), Doc: "The greatest of some terms.", Example: host.ExamplePair + "max(x, y)",
		Fn: combining(solver.Max),
	}, {
		Name: "sumVars", Aliases: []string{"sumTerms", "sum"}, Signatures: termOfList,
		Doc: "The sum of some terms.", Example: host.ExamplePair + "sumVars(list(x, y, x < y))",
		Fn: func(c *call) (any, error) {
			if items := c.Items(0); len(items) > 0 && !slices.ContainsFunc(items, func(v any) bool { return !host.ConstraintClass.Contains(v) }) {
				return host.NewTerm(solver.Count(host.ConstraintsArg(c, 0)...))
			}
			return host.NewTerm(solver.Sum(host.TermsArg(c, 0)))
		},
	}, {
		Name:       "scalar",
		Signatures: []string{"(coefficients:list[integer], terms:" + host.AnyTerms + ") : Term", "(terms:list[IntExp], coefficients:list[integer]) : Term"},
		Doc:        "The sum of each coefficient times its term.",
		Example:    host.ExamplePair + "scalar(list(3, 5), list(x, y))",
		Fn: func(c *call) (any, error) {
			if first := c.Items(0); len(first) > 0 && value.ClassOf(first[0]) != value.IntegerClass {
				return host.NewTerm(solver.Scalar(c.Ints(1), host.TermsArg(c, 0)))
			}
			return host.NewTerm(solver.Scalar(c.Ints(0), host.TermsArg(c, 1)))
		},
	}, {
		Name:       "occur",
		Signatures: []string{"(v:integer, terms:" + host.AnyTerms + ") : Term"},
		Doc:        "The number of the terms that equal v.",
		Example:    host.ExamplePair + "(post(pb, occur(2, list(x, y)) >= 2), propagate(pb), x)",
		Fn: func(c *call) (any, error) {
			counted := &host.Occurrences{Value: c.Int(0), Terms: host.TermsArg(c, 1)}
			t := solver.Occurrences(counted.Value, counted.Terms)
			return host.Term{Expr: t, Counted: counted}, t.Err()
		},
	}, {
		Name: "getInf", Signatures: boundOfAny, Doc: "A lower bound of a term under the current domains, or unknown.", Example: host.ExamplePair + "getInf(x + y)",
		Fn: bounding(func(r solver.Range) any { return r.Lo }),
	}, {
		Name: "getSup", Signatures: boundOfAny, Doc: "An upper bound of a term under the current domains, or unknown.", Example: host.ExamplePair + "getSup(x + y)",
		Fn: bounding(func(r solver.Range) any { return r.Hi }),
	}, {
		Name: "getValue", Signatures: boundOfAny, Doc: "The value of a term if the domains decide it, and otherwise unknown.",
		Example: host.ExamplePair + "(solve(pb, false), getValue(x + y))",
		Fn: bounding(func(r solver.Range) any {
			if r.Lo < r.Hi {
				return nil
			}
			return r.Lo
		}),
	}}, "min", "max", "sumVars", "scalar", "occur"), lookupBuiltins),
}

func operating(operation func(a, b solver.Term) solver.Expr) func(*call) (any, error) {
	return func(c *call) (any, error) { return host.NewTerm(operation(host.TermArg(c, 0), host.TermArg(c, 1))) }
}

// combining takes a list of terms, or two terms.
func combining(combine func([]solver.Term) solver.Expr) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if len(c.Args) == 2 {
			return host.NewTerm(combine(host.Map(c.Args, host.TermOf)))
		}
		return host.NewTerm(combine(host.TermsArg(c, 0)))
	}
}

func bounding(read func(solver.Range) any) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if bounds, known := solver.Bounds(host.TermArg(c, 0)); known {
			return read(bounds), nil
		}
		return nil, nil
	}
}
