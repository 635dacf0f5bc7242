package modelling

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	comparesTerms = []string{"(a:" + host.AnyTerm + ", b:" + host.AnyTerm + ") : AbstractConstraint"}
	joinsTwo      = []string{"(a:" + host.AnyConstraint + ", b:" + host.AnyConstraint + ") : AbstractConstraint"}
	joinsList     = []string{"(constraints:" + host.AnyConstraints + ") : AbstractConstraint"}
	countsList    = []string{"(constraints:" + host.AnyConstraints + ", n:" + host.AnyTerm + ") : AbstractConstraint"}
)

var ConstraintsTopic = eval.Topic{
	Name:    "constraints",
	Doc:     "Comparing terms, joining constraints, and posting them. A constraint has no effect until it is posted.",
	Classes: []*value.Class{host.ConstraintClass},
	Variables: []eval.Variable{
		{Name: "Constraint", Value: host.ConstraintClass, Doc: "Another name of the class AbstractConstraint."},
	},
	Slots: []eval.HostSlot{
		occurSlot("nbSure", "For a comparison on occur, the variables that are fixed to the value.", func(sure, _ int) int { return sure }),
		occurSlot("nbPossible", "For a comparison on occur, the variables that still have the value.", func(_, possible int) int { return possible }),
	},
	Builtins: slices.Concat(postingBuiltins, takingNested([]eval.Builtin{{
		Name: "==", Signatures: comparesTerms, Example: host.PrunedExample("x == y + 1"), Fn: comparingTerms(solver.Equal),
		Doc: "The terms are equal. As x == y + c it acts on values, and on a longer sum on bounds.",
	}, {
		Name: "!==", Aliases: []string{"<>"}, Signatures: comparesTerms, Doc: "The terms differ.", Example: host.PrunedExample("x !== 3"), Fn: comparingTerms(solver.NotEqual),
	}, {
		Name:       "!=",
		Signatures: []string{"(a:(IntVar U Term), b:(IntVar U Term U integer)) : AbstractConstraint", "(a:integer, b:(IntVar U Term)) : AbstractConstraint"},
		Doc:        "The same as !==, but as a condition it tests whether a and b are two objects.",
		Example:    host.PrunedExample("x != 3"),
		Fn: func(c *call) (any, error) {
			k := compared(c, solver.NotEqual)
			k.Trivial = c.Args[0] == c.Args[1]
			return k, nil // variables of two problems can be told apart; only a post reports the mix
		},
	}, {
		Name: "<", Signatures: comparesTerms, Doc: "Term a is less than b.", Example: host.PrunedExample("x < y"), Fn: comparingTerms(solver.Less),
	}, {
		Name: "<=", Signatures: comparesTerms, Doc: "Term a is at most b.", Example: host.PrunedExample("x + y <= 4"), Fn: comparingTerms(solver.LessEq),
	}, {
		Name: ">", Signatures: comparesTerms, Doc: "Term a is greater than b.", Example: host.PrunedExample("x > 2"), Fn: comparingTerms(solver.Greater),
	}, {
		Name: ">=", Signatures: comparesTerms, Doc: "Term a is at least b.", Example: host.PrunedExample("x >= 2 * y"), Fn: comparingTerms(solver.GreaterEq),
	}, {
		Name:       "%",
		Signatures: []string{"(t:(IntVar U Term), values:(list[integer] U set[integer] U Interval)) : (AbstractConstraint U boolean)", "(t:(IntVar U Term), s:SetVar) : AbstractConstraint"},
		Doc:        "The term is one of the values. As a condition it tests whether t itself is in the collection, which is false.",
		Example:    host.PrunedExample("x % {1, 3, 8}"),
		Fn:         belonging,
	}, {
		Name: "and", Signatures: joinsTwo, Doc: "Both constraints hold.", Example: host.PrunedExample("(x < 3) and (y > 3)"),
		Fn: joining(func(a, b solver.Constraint) solver.Constraint { return solver.And(a, b) }),
	}, {
		Name: "and", Signatures: joinsList, Doc: "All the constraints hold.", Example: host.PrunedExample("and(list(x < 3, y > 3, x + 2 == y))"),
		Fn: func(c *call) (any, error) { return host.NewConstraint(solver.And(host.ConstraintsArg(c, 0)...)) },
	}, {
		Name: "or", Signatures: joinsTwo, Doc: "At least one of the two constraints holds.", Example: host.PrunedExample("(x > 9) or (y > 3)"),
		Fn: joining(func(a, b solver.Constraint) solver.Constraint { return solver.Or(a, b) }),
	}, {
		Name: "or", Signatures: joinsList, Doc: "At least one of the constraints holds.", Example: host.PrunedExample("or(list(x > 9, y > 9, x < y))"),
		Fn: func(c *call) (any, error) { return host.NewConstraint(solver.AnyOf(host.ConstraintsArg(c, 0))) },
	}, {
		Name: "implies", Signatures: joinsTwo, Doc: "Constraint b holds if a does. It propagates both ways.", Example: host.PrunedExample("(x == 1) implies (y == 9)"),
		Fn: joining(solver.Implies),
	}, {
		Name: "ifThen", Infix: true, Signatures: joinsTwo, Example: host.PrunedExample("ifThen(x < 9, y == 2)"), Fn: joining(solver.IfThen),
		Doc: "The same meaning as implies, but it waits until a is sure and never reasons back from b.",
	}, {
		Name: "ifOnlyIf", Signatures: joinsTwo, Doc: "Both constraints hold, or neither.", Example: host.PrunedExample("(x == 1) ifOnlyIf (y < 9)"),
		Fn: joining(solver.Iff),
	}, {
		Name: "opposite", Signatures: []string{"(c:" + host.AnyConstraint + ") : AbstractConstraint"},
		Doc: "The constraint does not hold.", Example: host.PrunedExample("opposite(x < y + 2)"),
		Fn: func(c *call) (any, error) {
			k, err := host.ConstraintArg(c, 0)
			if err != nil {
				return nil, err
			}
			return host.NewConstraint(solver.Not(k))
		},
	}, {
		Name: "card", Signatures: countsList, Doc: "Exactly n of the constraints hold.", Example: host.PrunedExample("card(list(x == 1, y == 9, x < y), 2)"),
		Fn: counting("card", solver.Equal),
	}, {
		Name:       "card",
		Signatures: []string{"(constraints:" + host.AnyConstraints + ") : Term", "(first:IntExp, others:any...) : Term"},
		Doc:        "The number of the constraints that hold.",
		Example:    host.PrunedExample("card(x == 1, y == 9, x < y) == 2"),
		Fn:         countConstraints,
	}, {
		Name: "atleast", Aliases: []string{"atLeast"}, Signatures: countsList, Doc: "At least n of the constraints hold.",
		Example: host.PrunedExample("atleast(list(x == 1, y == 9, x < y), 2)"), Fn: counting("atleast", solver.GreaterEq),
	}, {
		Name: "atmost", Aliases: []string{"atMost"}, Signatures: countsList, Doc: "At most n of the constraints hold.",
		Example: host.PrunedExample("atmost(list(x == 1, y < 9), 1)"), Fn: counting("atmost", solver.LessEq),
	}}, "and", "or", "card", "atleast", "atmost")),
}

type comparator func(a, b solver.Term) solver.Constraint

func compared(c *call, compare comparator) host.Constraint {
	left, _ := c.Args[0].(host.Term)
	right, _ := c.Args[1].(host.Term)
	k := host.Unused(compare(host.TermArg(c, 0), host.TermArg(c, 1)))
	k.Counted = cmp.Or(left.Counted, right.Counted)
	return k
}

func comparingTerms(compare comparator) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if isChained(c) {
			return nil, errors.New("comparisons do not chain; write (a < b) and (b < c), or parenthesise the first to count it as 0 or 1")
		}
		k := compared(c, compare)
		return k, cmp.Or(k.Err(), checkLabelsAgree(c.Args))
	}
}

func belonging(c *call) (any, error) {
	var k solver.Constraint
	switch values := c.Args[1].(type) {
	case host.SetVar:
		k = solver.MemberOf(values.SetVar, host.TermArg(c, 0))
	case value.Interval:
		k = solver.Between(host.TermArg(c, 0), values.Lo, values.Hi)
	default:
		if len(c.Items(1)) == 0 {
			return false, nil // it may well be meant to hold variables
		}
		k = solver.In(host.TermArg(c, 0), c.Ints(1))
	}
	member := host.Unused(k)
	member.Trivial = true
	return member, k.Err()
}

// isChained recognises a < b < c, which would compare the truth of a < b with c.
func isChained(c *call) bool {
	if _, ok := c.Args[0].(host.Constraint); !ok || !host.IsComparator(c.ArgOperator(0)) {
		return false
	}
	rest, first := strings.CutPrefix(c.Span().Text(), c.ArgSpan(0).Text())
	return first && !strings.HasPrefix(strings.TrimSpace(rest), ")")
}

func joining(join func(a, b solver.Constraint) solver.Constraint) func(*call) (any, error) {
	return func(c *call) (any, error) {
		a, errA := host.ConstraintArg(c, 0)
		b, errB := host.ConstraintArg(c, 1)
		if err := cmp.Or(errA, errB); err != nil {
			return nil, err
		}
		return host.NewConstraint(join(a, b))
	}
}

func counting(name string, compare comparator) func(*call) (any, error) {
	return func(c *call) (any, error) {
		constraints, n := host.ConstraintsArg(c, 0), host.TermArg(c, 1)
		return host.NewConstraint(compare(solver.Count(constraints...), n).WrittenAs(name, solver.List(constraints), n))
	}
}

func countConstraints(c *call) (any, error) {
	if !host.IntExpClass.Contains(c.Args[0]) {
		return host.NewTerm(solver.Count(host.ConstraintsArg(c, 0)...))
	}
	constraints := make([]solver.Constraint, len(c.Args))
	for i, arg := range c.Args {
		if !host.IntExpClass.Contains(arg) {
			return nil, fmt.Errorf("card counts constraints, not %s", value.Brief(arg))
		}
		constraints[i] = host.AsConstraint(arg)
	}
	return host.NewTerm(solver.Count(constraints...))
}

func occurSlot(name, doc string, pick func(sure, possible int) int) eval.HostSlot {
	return host.ReadOnly(host.ConstraintClass, name, "(integer U {unknown})", doc, func(v any) any {
		k, _ := v.(host.Constraint)
		if k.Counted == nil {
			return nil
		}
		return pick(k.Counted.Tally())
	})
}
