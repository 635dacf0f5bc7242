package inspect

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

const (
	candidatesType = "candidates:list[AbstractConstraint U string]"
	wishType       = "c:" + host.AnyConstraint
	exampleNamed   = host.ExamplePair + `(post(pb, x < y, "x first"), post(pb, x >= 4, "x late"), post(pb, y <= 3, "y early"))` + "\n"
	examplePuzzle  = host.ExamplePair + "post(pb, list(x + y == 7, y - x == 3))\n"
)

// ExplainingTopic declares the questions that take a search to answer.
var ExplainingTopic = eval.Topic{
	Name: "explaining",
	Doc: "Why a problem has no solution, or not the one that you expect, and how to solve it step by step. " +
		"Constraints posted under one name count as one. At the prompt, a list of constraints comes as a table.",
	Builtins: []eval.Builtin{{
		Name:       "conflict",
		Signatures: []string{"(pb:Problem) : list[AbstractConstraint]", "(pb:Problem, " + candidatesType + ") : list[AbstractConstraint]"},
		Doc: "Posted constraints that cannot hold together, none of them needlessly; an empty list if the problem has a solution. " +
			"With candidates, which are constraints or names, it chooses among those, and the others must hold.",
		Example: exampleNamed + `conflict(pb, list("x late", "y early"))`,
		Fn:      conflict,
	}, {
		Name:       "repair",
		Signatures: []string{"(pb:Problem) : list[AbstractConstraint]", "(pb:Problem, " + candidatesType + ") : list[AbstractConstraint]"},
		Doc: "A smallest list of posted constraints without which the problem has a solution. " +
			"With candidates, which are constraints or names, it gives up only those.",
		Example: exampleNamed + `retract(pb, repair(pb, list("x late", "y early")))`,
		Fn:      repair,
	}, {
		Name: "whyNot",
		Signatures: []string{
			"(pb:Problem, " + wishType + ") : list[AbstractConstraint]",
			"(pb:Problem, " + wishType + ", " + candidatesType + ") : list[AbstractConstraint]",
		},
		Doc: "Posted constraints that rule c out of every solution, none of them needlessly. If c can hold, the list is empty " +
			"and the prompt shows such a solution. With a bound on the objective, it tells why there is no better one.",
		Example: examplePuzzle + "whyNot(pb, x == 1)",
		Fn:      whyNot,
	}, {
		Name:       "violated",
		Signatures: []string{"(pb:Problem, vars:list, values:list) : list[AbstractConstraint]"},
		Doc: "The constraints, soft ones too, that are broken if the variables take those values. The lists may be nested. " +
			"A set variable takes a set, a variable with labels may take a label, and the other variables keep their domains.",
		Example: examplePuzzle + "violated(pb, list(x, y), list(3, 4))",
		Fn:      violated,
	}, {
		Name:       "hint",
		Signatures: []string{"(pb:Problem) : boolean"},
		Doc: "Makes the simplest next deduction, from the fewest constraints and facts, and shows it. " +
			"It is false if there is none: the problem is solved, impossible, or needs a choice.",
		Example: examplePuzzle + "hint(pb)",
		Fn:      hint,
	}, {
		Name:       "explain",
		Signatures: []string{"(pb:Problem) : boolean"},
		Doc: "Makes and shows one hint after another, up to a solution (true) or a contradiction (false). " +
			"It makes a choice only where there are several solutions.",
		Example: examplePuzzle + "explain(pb)",
		Fn:      explain,
	}},
}

// reporting returns options that pass progress to the front end, and a function that takes it away.
func reporting(c *call, task eval.Task) (options solver.Inquiry, done func()) {
	finding := func(size int) *eval.Finding {
		if size <= 0 || task == eval.Explanation {
			return nil
		}
		return &eval.Finding{Value: size}
	}
	options.OnProgress = func(s solver.InquiryStats) {
		c.Report(eval.Progress{
			Task: task, Elapsed: s.Elapsed, Steps: s.Searches, Failures: s.Failures,
			Best: finding(s.Best), Bound: finding(s.Bound), Candidates: s.Candidates,
		})
	}
	return options, func() { c.Report(eval.Progress{Task: task, Done: true}) }
}
