package modelling

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var propagationEngineClass = value.NewClass("PropagationEngine", value.ObjectClass)

// propagationHints is what getPropagationEngine gives. It holds nothing, since no hint has an effect.
type propagationHints struct{}

func (propagationHints) Class() *value.Class { return propagationEngineClass }
func (propagationHints) String() string      { return "<PropagationEngine>" }

var PropagationTopic = eval.Topic{
	Name:    "propagation",
	Doc:     "Removing the values that the constraints rule out, and contradictions.",
	Classes: []*value.Class{propagationEngineClass},
	Builtins: []eval.Builtin{{
		Name:       "propagate",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Removes values until no constraint has more to remove, or raises a contradiction.",
		Example:    host.ExamplePair + "(post(pb, x + y == 9), propagate(pb), x)",
		Fn: func(c *call) (any, error) {
			pb := host.ProblemArg(c, 0)
			return eval.Void(pb.Blame(c, pb.Work(func() error { return pb.Propagate(c.Context()) })))
		},
	}, {
		Name:       "setPassive",
		Signatures: []string{"(c:AbstractConstraint) : void"},
		Doc:        "Takes a posted constraint out of propagation, until backtracking undoes that.",
		Example:    host.ExamplePair + "c := x < y\n(post(pb, c), setPassive(c), propagate(pb), x)",
		Fn:         func(c *call) (any, error) { return setActive(c, false) },
	}, {
		Name:       "setActive",
		Signatures: []string{"(c:AbstractConstraint) : void"},
		Doc:        "Puts a passive constraint back, for the next propagation.",
		Example:    host.ExamplePair + "c := x < y\n(post(pb, c), setPassive(c), setActive(c), propagate(pb), x)",
		Fn:         func(c *call) (any, error) { return setActive(c, true) },
	}, {
		Name:       "raiseContradiction",
		Signatures: []string{"(cause:(Problem U IntVar U SetVar U AbstractConstraint)) : void"},
		Doc:        "Raises a contradiction, and notes its cause.",
		Example:    host.ExamplePair + "try raiseContradiction(x) catch contradiction getContradictionCause(pb)",
		Fn: func(c *call) (any, error) {
			pb, err := host.OwnerOf(c, c.Args[0])
			if err != nil {
				return nil, err
			}
			return nil, pb.Raise(c.Args[0], nil)
		},
	}, {
		Name:       "getContradictionCause",
		Signatures: []string{"(pb:Problem) : any"},
		Doc:        "The cause of the last contradiction: the variable left without a value, else the constraint that failed, else the problem.",
		Example:    host.ExamplePair + "try setVal(x, 9) catch contradiction getContradictionCause(pb)",
		Fn:         func(c *call) (any, error) { return host.ProblemArg(c, 0).Cause, nil },
	}, {
		Name:       "delay",
		Signatures: []string{"(c:AbstractConstraint, priority:integer) : AbstractConstraint", "(c:AbstractConstraint) : AbstractConstraint"},
		Doc:        "The constraint itself; in CHOCO 1.324, a hint to propagate it late.",
		Example:    host.ExamplePair + "post(pb, delay(x < y, 2))",
		Fn: func(c *call) (any, error) {
			if k, builtin := c.Args[0].(host.Constraint); builtin {
				k.Use() // a program may delay a constraint in one statement and post it in the next
			}
			return c.Args[0], nil
		},
	}, {
		Name:       "getPropagationEngine",
		Signatures: []string{"(pb:Problem) : PropagationEngine"},
		Doc:        "An object that takes CHOCO 1.324's hints about propagation.",
		Example:    `getPropagationEngine(makeProblem("p", 1))`,
		Fn:         func(*call) (any, error) { return propagationHints{}, nil },
	}, {
		Name:       "setDelayedLinearConstraintPropagation",
		Signatures: []string{"(engine:PropagationEngine, delayed:boolean) : void"},
		Doc:        "Has no effect: the engine orders its propagators by cost.",
		Example:    `setDelayedLinearConstraintPropagation(getPropagationEngine(makeProblem("p", 1)), true)`,
		Fn:         func(*call) (any, error) { return value.Nil, nil },
	}},
}

func setActive(c *call, active bool) (any, error) {
	if own := host.PropagatorOf(c.Args[0]); own != nil && host.ProblemOf(own.Constraint()).Working() {
		own.Mute(!active) // it has found itself entailed, which is no change to the model
		return value.Nil, nil
	}
	k := host.ConstraintOf(c.Args[0])
	pb, err := host.OwnerOf(c, k)
	if err != nil {
		return nil, err
	}
	return eval.Void(pb.Change(func() error { return pb.SetActive(k.Constraint, active) }))
}
