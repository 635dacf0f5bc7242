package inspect

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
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
			return say(c, c.Args[0].(interface{ Why() *solver.Proof }).Why().String())
		},
	}, {
		Name:       "why",
		Signatures: []string{"() : void"},
		Doc:        "Prints how the last contradiction arose.",
		Example:    exampleImpossible + "try propagate(pb) catch contradiction why()",
		Fn:         func(c *call) (any, error) { return say(c, explanation(host.RegistryOf(c.Interp).LastFailure())) },
	}},
}

func whyValue(c *call) (any, error) {
	x, v := c.Args[0].(host.Variable), c.Int(1)
	if err := x.Err(); err != nil {
		return nil, err
	}
	if s, isSet := x.(host.SetVar); isSet {
		if proof := s.WhyValue(v); proof != nil {
			return say(c, proof.String())
		}
		return say(c, fmt.Sprintf("%s may still contain %d, or not", s.Name(), v))
	}
	if proof := x.(host.IntVar).WhyNot(v); proof != nil {
		return say(c, proof.String())
	}
	return say(c, fmt.Sprintf("%d is still in the domain of %s", v, x.Name()))
}

func explanation(f host.Failure) string {
	switch {
	case f.Problem == nil:
		return "there has been no contradiction outside a search; conflict(pb) tells why a problem has no solution"
	case f.Details == nil:
		return "the last contradiction was raised by the program itself"
	default:
		return f.Details.Proof().String()
	}
}
