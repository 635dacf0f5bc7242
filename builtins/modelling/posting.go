package modelling

import (
	"cmp"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const (
	postsOne  = "(pb:Problem, c:" + host.AnyConstraint
	postsList = "(pb:Problem, constraints:" + host.AnyConstraints

	exampleWishes = host.ExamplePair + `(postSoft(pb, x == 1, 2, "early"), postSoft(pb, x == 5, 3, "late"))` + "\n"
)

var postingBuiltins = takingNested([]eval.Builtin{{
	Name:       "post",
	Signatures: []string{postsOne + ") : void", postsList + ") : void"},
	Doc:        "Adds a constraint to a problem, or each of a list. It does not propagate.",
	Example:    host.ExamplePair + "(post(pb, x + 3 <= y), propagate(pb), x)",
	Fn:         func(c *call) (any, error) { return post(c, solver.PostOptions{}) },
}, {
	Name:       "post",
	Signatures: []string{postsOne + ", name:string) : void", postsList + ", name:string) : void"},
	Doc:        "Posts under a name, which explanations use. All that is posted under one name is one group.",
	Example:    host.ExamplePair + `(post(pb, list(x < y, y < 3), "early"), getConstraint(pb, "early"))`,
	Fn:         func(c *call) (any, error) { return post(c, solver.PostOptions{Name: c.Str(2)}) },
}, {
	Name: "postSoft",
	Signatures: []string{
		postsOne + ", weight:integer, name:string) : void", postsOne + ", weight:integer) : void",
		postsList + ", weight:integer, name:string) : void", postsList + ", weight:integer) : void",
	},
	Doc:     "Posts a wish, or each of a list: it removes no value, and adds its weight to the penalty if it does not hold.",
	Example: exampleWishes + "minimize(pb, getPenalty(pb))",
	Fn: func(c *call) (any, error) {
		options := solver.PostOptions{Soft: true, Weight: c.Int(2)}
		if len(c.Args) == 4 {
			options.Name = c.Str(3)
		}
		return post(c, options)
	},
}, {
	Name:       "getPenalty",
	Signatures: []string{"(pb:Problem) : Term"},
	Doc:        "The total weight of the soft constraints that do not hold, among those posted so far. It is the term to minimise.",
	Example:    exampleWishes + "getPenalty(pb)",
	Fn:         func(c *call) (any, error) { return host.NewTerm(host.ProblemArg(c, 0).Penalty()) },
}, {
	Name:       "getSoftConstraints",
	Signatures: []string{"(pb:Problem) : list[AbstractConstraint]"},
	Doc:        "The soft constraints, in order. They are not among pb.constraints.",
	Example:    exampleWishes + "getSoftConstraints(pb)",
	Fn:         func(c *call) (any, error) { return host.ConstraintList(host.ProblemArg(c, 0).SoftConstraints()), nil },
}, {
	Name:       "getWeight",
	Signatures: []string{"(c:AbstractConstraint) : (integer U {unknown})"},
	Doc:        "The weight of a soft constraint, or unknown for any other.",
	Example:    exampleWishes + `getWeight(getConstraint(pb, "late"))`,
	Fn: func(c *call) (any, error) {
		if options := host.ConstraintOf(c.Args[0]).PostOptions(); options.Soft {
			return options.Weight, nil
		}
		return nil, nil
	},
}, {
	Name:       "getName",
	Signatures: []string{"(x:(AbstractConstraint U IntVar U SetVar U Problem)) : string"},
	Doc:        "The name of a variable or a problem, or the one that a constraint was posted under. A constraint without one goes by its text.",
	Example:    exampleWishes + "list{getName(c) | c in getSoftConstraints(pb)}",
	Fn:         getName,
}, {
	Name:       "getConstraint",
	Signatures: []string{"(pb:Problem, name:string) : AbstractConstraint"},
	Doc:        "All that is posted under a name, as one constraint, which retract and setPassive take too.",
	Example:    exampleWishes + `getConstraint(pb, "early")`,
	Fn: func(c *call) (any, error) {
		group, err := constraintOrGroup(host.ProblemArg(c, 0), c.Args[1])
		if err != nil {
			return nil, err
		}
		return host.ConstraintValue(group), nil
	},
}}, "post", "postSoft")

func post(c *call, options solver.PostOptions) (any, error) {
	pb := host.ProblemArg(c, 0)
	if at := c.Span(); at.File != nil {
		options.Place = solver.Place{File: at.File.Name, Line: at.Line()}
	}
	if list, many := c.Args[1].(*value.List); many {
		return eval.Void(pb.ChangeMany(c, len(list.Items), func(i int) error {
			return pb.PostUntil(c.Poll, options, host.AsConstraint(list.Items[i]))
		}))
	}
	k, err := host.ConstraintArg(c, 1)
	if err != nil {
		return nil, err
	}
	return eval.Void(pb.Change(func() error { return pb.PostUntil(c.Poll, options, k) }))
}

func getName(c *call) (any, error) {
	if !host.ConstraintClass.Contains(c.Args[0]) {
		return c.Args[0].(interface{ Name() string }).Name(), nil
	}
	k := host.ConstraintOf(c.Args[0])
	return cmp.Or(k.Name(), k.String()), nil
}
