package modelling

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const exampleThree = "pb := makeProblem(\"p\", 9)\nv := list{makeIntVar(pb, 1, 3) | i in (1 .. 3)}\n"

var (
	onSuccessors = []string{"(successors:" + host.AnyTerms + ") : AbstractConstraint"}
	onSequence   = []string{"(terms:" + host.AnyTerms + ") : AbstractConstraint", "(terms:" + host.AnyTerms + ", mode:string) : AbstractConstraint"}
	onTwoLists   = []string{"(a:" + host.AnyTerms + ", b:" + host.AnyTerms + ") : AbstractConstraint"}
)

// solvedExample posts a constraint on the three variables v, and shows its first solution.
func solvedExample(constraint string) string {
	return exampleThree + "(post(pb, " + constraint + "), solve(pb, false), v)"
}

var GlobalConstraintsTopic = eval.Topic{
	Name: "globals",
	Doc:  "Global constraints, for assignment, sequencing, scheduling, routing and packing. Indexes start at 1.",
	Builtins: takingNested([]eval.Builtin{{
		Name:       "allDifferent",
		Signatures: []string{"(vars:" + host.AnyTerms + ") : AbstractConstraint", "(vars:" + host.AnyTerms + ", level:string) : AbstractConstraint"},
		Doc:        `No two are equal. It prunes as the pairwise !== would; with "bounds" or "domain" it reaches that consistency.`,
		Example:    exampleThree + `(post(pb, allDifferent(v, "domain")), setMax(v[1], 2), setMax(v[2], 2), propagate(pb), v)`,
		Fn: func(c *call) (any, error) {
			level, err := levelArg(c, 1, "forward", "bounds", "domain")
			if err != nil {
				return nil, err
			}
			if err := checkLabelsAgree(c.Items(0)); err != nil {
				return nil, err
			}
			return host.NewConstraint(solver.AllDifferentWith(host.TermsArg(c, 0), level))
		},
	}, {
		Name: "nValues", Signatures: termOfList, Doc: "The number of distinct values that the terms take.",
		Example: solvedExample("nValues(v) == 2"), Fn: combining(solver.NValues),
	}, {
		Name:       "globalCardinality",
		Signatures: []string{"(vars:" + host.AnyTerms + ", values:list[integer], counts:" + host.AnyTerms + ") : AbstractConstraint"},
		Doc:        "For each k, counts[k] of the variables equal values[k]. They may take other values too.",
		Example:    solvedExample("globalCardinality(v, list(1, 3), list(1, 2))"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.GlobalCardinality(host.TermsArg(c, 0), c.Ints(1), host.TermsArg(c, 2)))
		},
	}, {
		Name: "inverse", Signatures: onTwoLists, Doc: "Each list undoes the other: a[i] is j exactly when b[j] is i.",
		Example: solvedExample("inverse(v, list(2, 3, 1))"), Fn: onLists(solver.Inverse),
	}, {
		Name: "increasing", Signatures: onSequence, Doc: `No term is greater than the next; with "strict", each is less.`,
		Example: solvedExample(`increasing(v, "strict")`), Fn: ordering(solver.Increasing),
	}, {
		Name: "decreasing", Signatures: onSequence, Doc: `No term is less than the next; with "strict", each is greater.`,
		Example: solvedExample(`decreasing(v, "strict")`), Fn: ordering(solver.Decreasing),
	}, {
		Name:       "valuePrecedence",
		Signatures: []string{"(values:list[integer], vars:" + host.AnyTerms + ") : AbstractConstraint"},
		Doc:        "Each value is first taken after the one before it has been. It breaks the symmetry of interchangeable values.",
		Example:    solvedExample("valuePrecedence(list(3, 2, 1), v)"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.ValuePrecedence(c.Ints(0), host.TermsArg(c, 1)))
		},
	}, {
		Name: "lexLess", Signatures: onTwoLists, Doc: "List a comes before b in a dictionary.",
		Example: solvedExample("lexLess(list(2, 1, 3), v)"), Fn: onLists(solver.LexLess),
	}, {
		Name: "lexLessEq", Signatures: onTwoLists, Doc: "List a comes before b in a dictionary, or equals it.",
		Example: solvedExample("lexLessEq(list(2, 1, 3), v)"), Fn: onLists(solver.LexLessEq),
	}, {
		Name:       "regular",
		Signatures: []string{"(vars:" + host.AnyTerms + ", transitions:list[list[integer]], start:integer, finals:list[integer]) : AbstractConstraint"},
		Doc:        "The values lead an automaton from start to a final state. Value s goes from state q to transitions[q][s], where 0 fails.",
		Example:    solvedExample("regular(v, list(list(2, 1, 0), list(0, 1, 2)), 1, {2})"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.Regular(host.TermsArg(c, 0), host.MatrixArg(c, 1), c.Int(2), c.Ints(3)))
		},
	}, {
		Name: "circuit", Signatures: onSuccessors, Doc: "Going from each node i to successors[i] visits them all in one cycle.",
		Example: solvedExample("circuit(v)"),
		Fn:      func(c *call) (any, error) { return host.NewConstraint(solver.Circuit(host.TermsArg(c, 0))) },
	}, {
		Name: "subcircuit", Signatures: onSuccessors, Doc: "The nodes that are not their own successor, if any, form one cycle.",
		Example: solvedExample("subcircuit(v) and (v[1] == 3)"),
		Fn:      func(c *call) (any, error) { return host.NewConstraint(solver.Subcircuit(host.TermsArg(c, 0))) },
	}, {
		Name: "disjunctive",
		Signatures: []string{
			"(starts:" + host.AnyTerms + ", durations:" + host.AnyTerms + ") : AbstractConstraint",
			"(starts:" + host.AnyTerms + ", durations:" + host.AnyTerms + ", mode:string) : AbstractConstraint",
		},
		Doc:     `No two tasks overlap. One of duration 0 may stand anywhere, but with "strict" not inside another.`,
		Example: solvedExample("disjunctive(v, list(2, 1, 1))"),
		Fn:      disjunctive,
	}, {
		Name:       "cumulative",
		Signatures: []string{"(starts:" + host.AnyTerms + ", durations:" + host.AnyTerms + ", heights:" + host.AnyTerms + ", capacity:" + host.AnyTerm + ") : AbstractConstraint"},
		Doc:        "At any time, the heights of the running tasks add up to at most the capacity.",
		Example:    solvedExample("cumulative(v, list(2, 2, 1), list(1, 1, 2), 2)"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.Cumulative(host.TermsArg(c, 0), host.TermsArg(c, 1), host.TermsArg(c, 2), host.TermArg(c, 3)))
		},
	}, {
		Name:       "binPacking",
		Signatures: []string{"(bins:" + host.AnyTerms + ", sizes:list[integer], loads:" + host.AnyTerms + ") : AbstractConstraint"},
		Doc:        "Item i goes in the bin bins[i], and each load is the total size in that bin.",
		Example:    solvedExample("binPacking(v, list(4, 3, 2), list(5, 4))"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.BinPacking(host.TermsArg(c, 0), c.Ints(1), host.TermsArg(c, 2)))
		},
	}, {
		Name:       "diffn",
		Signatures: []string{"(xs:" + host.AnyTerms + ", ys:" + host.AnyTerms + ", widths:" + host.AnyTerms + ", heights:" + host.AnyTerms + ") : AbstractConstraint"},
		Doc:        "No two rectangles overlap; each has its lower left corner at (xs[i], ys[i]).",
		Example:    solvedExample("diffn(v, list(0, 0, 1), list(2, 1, 3), list(1, 1, 1))"),
		Fn: func(c *call) (any, error) {
			return host.NewConstraint(solver.DiffN(host.TermsArg(c, 0), host.TermsArg(c, 1), host.TermsArg(c, 2), host.TermsArg(c, 3)))
		},
	}}, "allDifferent", "nValues", "globalCardinality", "increasing", "decreasing", "valuePrecedence", "lexLess", "lexLessEq"),
}

func onLists(build func(a, b []solver.Term) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) { return host.NewConstraint(build(host.TermsArg(c, 0), host.TermsArg(c, 1))) }
}

// strictArg reads the optional mode of a constraint.
func strictArg(c *call, i int) (bool, error) {
	if i < len(c.Args) && c.Str(i) != "strict" {
		return false, fmt.Errorf(`the only mode is "strict", not %s`, value.Brief(c.Str(i)))
	}
	return i < len(c.Args), nil
}

func ordering(order func(terms []solver.Term, strict bool) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) {
		strict, err := strictArg(c, 1)
		if err != nil {
			return nil, err
		}
		return host.NewConstraint(order(host.TermsArg(c, 0), strict))
	}
}

func disjunctive(c *call) (any, error) {
	switch strict, err := strictArg(c, 2); {
	case err != nil:
		return nil, err
	case strict:
		return onLists(solver.StrictDisjunctive)(c)
	default:
		return onLists(solver.Disjunctive)(c)
	}
}
