package inspect

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const exampleImpossible = host.ExamplePair + "post(pb, list(x < y, x + y == 6, x !== 3, y < 3))\n"

var AskingTopic = eval.Topic{
	Name: "asking",
	Doc:  "Why a value went, and how a contradiction arose.",
	Builtins: []eval.Builtin{{
		Name:       "why",
		Signatures: []string{"(x:(IntVar U SetVar), v:integer) : void"},
		Doc:        "Prints the constraints and decisions that removed a value, or that put it in or out of a set.",
		Example:    host.ExamplePair + "(post(pb, x < y), setMax(y, 3), propagate(pb), why(x, 4))",
		Fn:         whyValue,
	}, {
		Name:       "why",
		Signatures: []string{"(x:(IntVar U SetVar)) : void"},
		Doc:        "Prints how a variable came to have its domain.",
		Example:    host.ExamplePair + "(post(pb, x < y), remVal(x, 2), propagate(pb), why(x))",
		Fn: func(c *call) (any, error) {
			if err := c.Args[0].(host.Variable).Err(); err != nil {
				return nil, err
			}
			return showProof(c, c.Args[0].(interface{ Why() *solver.Proof }).Why())
		},
	}, {
		Name:       "why",
		Signatures: []string{"() : void"},
		Doc:        "Prints how the last contradiction arose.",
		Example:    exampleImpossible + "try propagate(pb) catch contradiction why()",
		Fn:         whyContradiction,
	}, {
		Name:       "why",
		Signatures: []string{"(x:IntVar, label:string) : void"},
		Doc:        "Prints why a variable with labels cannot take one of them.",
		Example:    `pb :: makeProblem("flag")` + "\n" + `x :: makeEnumVar(pb, "x", list("red", "blue"))` + "\n" + `(post(pb, x !== "red"), propagate(pb), why(x, "red"))`,
		Fn:         whyLabel,
	}, {
		Name:       "why",
		Signatures: []string{"(step:integer) : void", "(all:boolean) : void"},
		Doc:        "Opens the step that the last proof numbered, or with true prints that proof in full.",
		Example:    host.ExamplePair + "(post(pb, x < y), setMax(y, 3), propagate(pb), why(x, 4), why(true))",
		Fn:         whyFurther,
	}},
}

func whyValue(c *call) (any, error) {
	x, v := c.Args[0].(host.Variable), c.Int(1)
	if err := x.Err(); err != nil {
		return nil, err
	}
	if s, isSet := x.(host.SetVar); isSet {
		if proof := s.WhyValue(v); proof != nil {
			return showProof(c, proof)
		}
		return say(c, fmt.Sprintf("%s may still contain %d, or not", s.Name(), v))
	}
	return whyNotValue(c, x.(host.IntVar), v)
}

func whyNotValue(c *call, x host.IntVar, v int) (any, error) {
	if proof := x.WhyNot(v); proof != nil {
		return showProof(c, proof)
	}
	return say(c, fmt.Sprintf("%s is still in the domain of %s", x.Label(v), x.Name()))
}

func whyLabel(c *call) (any, error) {
	x := c.Args[0].(host.IntVar)
	if err := x.Err(); err != nil {
		return nil, err
	}
	v, found := x.ValueOf(c.Str(1))
	if !found {
		return nil, fmt.Errorf("%s has no label %s", x.Name(), value.Quote(c.Str(1)))
	}
	return whyNotValue(c, x, v)
}

func whyContradiction(c *call) (any, error) {
	switch f := host.RegistryOf(c.Interp).LastFailure(); {
	case f.Problem == nil:
		return say(c, "there has been no contradiction outside a search; conflict(pb) tells why a problem has no solution")
	case f.Details == nil:
		return say(c, "the last contradiction was raised by the program itself")
	default:
		return showProof(c, f.Details.Proof())
	}
}
