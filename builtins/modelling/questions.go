package modelling

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// QuestionsTopic has what can be asked of any constraint, posted or not.
var QuestionsTopic = eval.Topic{
	Name: SubclassingTopic.Name,
	Builtins: []eval.Builtin{{
		Name: "getNbVars", Signatures: []string{ofConstraint + ") : integer"}, Doc: "The number of variables of a constraint.",
		Example: host.ExamplePair + "getNbVars(x + y < 4)",
		Fn:      func(c *call) (any, error) { return len(host.VariablesOf(c.Args[0])), nil },
	}, {
		Name: "getVar", Signatures: []string{ofConstraint + ", i:integer) : (IntVar U SetVar)"}, Doc: "The variable at a position of a constraint, from 1.",
		Example: host.ExamplePair + "getVar(x + y < 4, 2)",
		Fn: func(c *call) (any, error) {
			vars := host.VariablesOf(c.Args[0])
			i, err := value.Position(c.Args[1], len(vars))
			if err != nil {
				return nil, err
			}
			return vars[i], nil
		},
	}, {
		Name: "testIfCompletelyInstantiated", Aliases: []string{"testIfInstantiated"}, Signatures: []string{ofConstraint + ") : boolean"},
		Doc: "Whether all the variables of a constraint are fixed.", Example: host.ExamplePair + "testIfCompletelyInstantiated(x < y)",
		Fn: func(c *call) (any, error) { return allFixed(c.Args[0]), nil },
	}, {
		Name: "testIfSatisfied", Aliases: []string{"testIfTrue"}, Signatures: []string{ofConstraint + ") : boolean"},
		Doc:     "Whether a constraint holds of its fixed variables. Define it for your own. Inside world+() and world-(), x.value := n tries a value.",
		Example: host.ExamplePair + "(world+(), x.value := 1, y.value := 2, print(testIfSatisfied(x < y)), world-())",
		Fn:      testIfSatisfied,
	}, {
		Name: "askIfEntailed", Aliases: []string{"askIfTrue"}, Signatures: []string{ofConstraint + ") : (boolean U {unknown})"},
		Doc:     "Whether a constraint is sure to hold, sure not to, or unknown. Your own may define it for the connectors; by default it waits for fixed variables.",
		Example: host.ExamplePair + "list(askIfEntailed(x < 9), askIfEntailed(x < y))",
		Fn:      askIfEntailed,
	}},
}

func allFixed(constraint any) bool {
	return !slices.ContainsFunc(host.VariablesOf(constraint), func(v any) bool {
		fixed := false
		switch x := v.(type) {
		case host.IntVar:
			_, fixed = x.Current()
		case host.SetVar:
			_, fixed = x.Value()
		}
		return !fixed
	})
}

// otherSpelling returns the program's method for the constraint under one of the names. If it has one under
// the name that was called, then that method is asking for the default, as in askIfEntailed@IntConstraint(c).
func otherSpelling(c *call, names ...string) *eval.Function {
	if slices.Contains(names, c.Name()) && host.OwnMethod(c.Interp, c.Args[0], c.Name()) != nil {
		return nil
	}
	return host.OwnMethod(c.Interp, c.Args[0], names...)
}

func testIfSatisfied(c *call) (any, error) {
	v := c.Args[0]
	if f := otherSpelling(c, "testIfSatisfied", "testIfTrue"); f != nil {
		return c.Apply(f, v)
	}
	k, builtin := v.(host.Constraint)
	if !builtin {
		return nil, fmt.Errorf("%s does not say what it means; define testIfSatisfied(c:%[1]s)", value.ClassOf(v))
	}
	if !allFixed(k) {
		return nil, fmt.Errorf("%s has a variable that is not fixed; askIfEntailed takes any domains", k)
	}
	return k.Use().Holds(func(x *solver.IntVar) int {
		n, _ := host.IntVar{IntVar: x}.Current()
		return n
	})
}

func askIfEntailed(c *call) (any, error) {
	v := c.Args[0]
	if f := otherSpelling(c, "askIfEntailed", "askIfTrue"); f != nil {
		return c.Apply(f, v)
	}
	if allFixed(v) {
		return testIfSatisfied(c)
	}
	if k, builtin := v.(host.Constraint); builtin {
		if truth, known := solver.Bounds(k.Use()); known && truth.Lo == truth.Hi {
			return truth.Lo == 1, nil
		}
	}
	return nil, nil
}
