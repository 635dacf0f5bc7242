package modelling

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

const (
	ofConstraint = "(c:AbstractConstraint"

	exampleBelow = host.ExamplePair + `Below <: BinIntConstraint()
[awakeOnInf(c:Below, i:integer) -> if (i = 1) updateInf(c.v2, c.v1.inf + 1, c.idx2)]
[awakeOnSup(c:Below, i:integer) -> if (i = 2) updateSup(c.v1, c.v2.sup - 1, c.idx1)]
[testIfSatisfied(c:Below) -> c.v1.value < c.v2.value]
c := Below(v1 = x, v2 = y)
`
	exampleSpy = host.ExamplePair + `Spy <: BinIntConstraint()
[propagate(c:Spy) -> printf("propagate\n")]
c := Spy(v1 = x, v2 = y)
`
	exampleSetSpy = host.ExamplePair + `s := makeSetVar(pb, 1, 2)
Spy <: UnSetConstraint()
[propagate(c:Spy) -> printf("propagate\n")]
c := Spy(sv1 = s)
`
)

// SubclassingTopic has the methods that the solver calls on a program's own constraints, with their defaults.
var SubclassingTopic = eval.Topic{
	Name:    "subclassing",
	Doc:     "Constraints written as classes below UnIntConstraint, BinIntConstraint, LargeIntConstraint and the like, which are told of each change.",
	Classes: host.ParentClasses(),
	Slots:   []eval.HostSlot{host.HookSlot(host.IntVarClass), host.HookSlot(host.SetVarClass), host.HookSlot(host.ConstraintClass)},
	Builtins: []eval.Builtin{{
		Name: "awake", Signatures: []string{ofConstraint + ") : void"},
		Doc:     "Define it for your constraint: it is called at the first propagation after the post. By default, propagate(c).",
		Example: exampleSpy + "[awake(c:Spy) -> printf(\"awake\\n\")]\n(post(pb, c), propagate(pb))",
		Fn:      propagateInstead,
	}, {
		Name: "propagate", Signatures: []string{ofConstraint + ") : void"},
		Doc:     "Define it for your constraint: it prunes from scratch. By default, on one, two or a list of integer variables, awakeOnInf and awakeOnSup for each.",
		Example: exampleBelow + "(post(pb, c), propagate(pb), x)",
		Fn:      propagateBounds,
	},
		eventMethod("awakeOnInst", "variable i has become fixed", exampleSpy, "setVal(y, 2)"),
		eventMethod("awakeOnInf", "the least value of variable i has risen", exampleSpy, "setMin(y, 2)"),
		eventMethod("awakeOnSup", "the greatest value of variable i has fallen", exampleSpy, "setMax(y, 2)"),
		{
			Name: "awakeOnRem", Signatures: []string{ofConstraint + ", i:integer, n:integer) : void"},
			Doc:     "Define it for your constraint: n has gone from between the bounds of variable i. By default, propagate(c).",
			Example: exampleSpy + "[awakeOnRem(c:Spy, i:integer, n:integer) -> printf(\"~S lost ~S\\n\", i, n)]\n(post(pb, c), remVal(y, 3), propagate(pb))",
			Fn:      propagateInstead,
		},
		eventMethod("awakeOnVar", "in place of more than three awakeOnRem, variable i has lost values", exampleSpy+"c.v2 := makeIntVar(pb, 1, 9)\n", "remInterval(c.v2, 2, 8)"),
		eventMethod("awakeOnKer", "the kernel of set variable i has grown", exampleSetSpy, "setIn(s, 1)"),
		eventMethod("awakeOnEnv", "the envelope of set variable i has shrunk", exampleSetSpy, "setOut(s, 1)"),
		eventMethod("awakeOnInstSet", "set variable i has become fixed", exampleSetSpy, "setIn(s, 1), setOut(s, 2)"),
		{
			Name: "getPriority", Signatures: []string{ofConstraint + ") : integer"},
			Doc:     "Define it for your constraint: how soon a propagate that it asked for is served, from 1, the soonest and the default, to 4.",
			Example: exampleSpy + "getPriority(c)",
			Fn:      func(*call) (any, error) { return 1, nil },
		}, {
			Name: "constAwake", Signatures: []string{ofConstraint + ", awake:boolean) : void"},
			Doc:     "Queues one propagate(c), or with true one awake(c), unless a call waits already. It comes after every event has been told.",
			Example: exampleSpy + "(post(pb, c), propagate(pb), constAwake(c, false), constAwake(c, false), propagate(pb))",
			Fn:      constAwake,
		}, {
			Name: "closeLargeIntConstraint", Signatures: []string{"(c:LargeIntConstraint) : void"},
			Doc:     "Sets nbVars and sizes indices, once vars is filled.",
			Example: host.ExamplePair + "Mine <: LargeIntConstraint()\nc := Mine(vars = list(x, y))\n(closeLargeIntConstraint(c), c.nbVars)",
			Fn:      closeLarge,
		}, {
			Name: "testConstraint", Signatures: []string{ofConstraint + ") : boolean"},
			Doc:     "Compares the propagation of your constraint with its testIfSatisfied, and shows a solution that it loses or a non-solution that it accepts.",
			Example: exampleBelow + "testConstraint(c)",
			Fn:      testConstraint,
		}},
}

func eventMethod(name, when, example, change string) eval.Builtin {
	return eval.Builtin{
		Name: name, Signatures: []string{ofConstraint + ", i:integer) : void"},
		Doc:     "Define it for your constraint: " + when + ". By default, propagate(c).",
		Example: example + fmt.Sprintf("[%s(c:Spy, i:integer) -> printf(\"%[1]s ~S\\n\", i)]\n(post(pb, c), %s, propagate(pb))", name, change),
		Fn:      propagateInstead,
	}
}

func propagateInstead(c *call) (any, error) {
	_, err := c.Apply(c.FunctionFor(c.Args[0], "propagate"), c.Args[0])
	return eval.Void(err)
}

// propagateBounds calls only the program's own methods, since their defaults would call it back.
func propagateBounds(c *call) (any, error) {
	o, own := c.Args[0].(*value.Object)
	if !own {
		return nil, fmt.Errorf("%s is a builtin constraint; post it and call propagate(pb)", value.Brief(c.Args[0]))
	}
	if !host.UnIntClass.Contains(o) && !host.BinIntClass.Contains(o) && !host.LargeIntClass.Contains(o) {
		return nil, fmt.Errorf("%s has no method for this event, and none for all; define propagate(c:%[1]s)", o.Class)
	}
	called := false
	for i := range host.VariablesOf(o) {
		for _, f := range [...]*eval.Function{c.FunctionFor(o, "awakeOnInf"), c.FunctionFor(o, "awakeOnSup")} {
			if !host.Defines(f, o, i+1) {
				continue
			}
			called = true
			if _, err := c.Apply(f, o, i+1); err != nil {
				return nil, err
			}
		}
	}
	if !called {
		return nil, fmt.Errorf("%s does not say how it propagates; define propagate(c:%[1]s), or awakeOnInf and awakeOnSup", o.Class)
	}
	return value.Nil, nil
}

func constAwake(c *call) (any, error) {
	own := host.PropagatorOf(c.Args[0])
	if own == nil {
		return value.Nil, nil // its first awake is still to come, or it is builtin and misses nothing
	}
	return eval.Void(host.ProblemOf(own.Constraint()).Change(func() error {
		own.Request(c.Bool(1))
		return nil
	}))
}

func closeLarge(c *call) (any, error) {
	o := c.Args[0].(*value.Object)
	n := len(host.VariablesOf(o))
	if err := c.SetSlot(c.Function("nbVars"), o, n); err != nil {
		return nil, err
	}
	return eval.Void(c.SetSlot(c.Function("indices"), o, value.ListOf(make([]int, n))))
}
