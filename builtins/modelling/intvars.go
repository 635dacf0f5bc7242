package modelling

import (
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	ofIntVar    = []string{"(x:IntVar) : integer"}
	changeByInt = []string{"(x:IntVar, v:integer) : void"}
)

var IntVarsTopic = eval.Topic{
	Name:    "variables",
	Doc:     "Integer variables: making them, reading their domains and narrowing them.",
	Classes: []*value.Class{host.IntVarClass},
	Variables: []eval.Variable{
		{Name: "Var", Value: host.IntVarClass, Doc: "Another name of the class IntVar."},
		{Name: "AbstractVar", Value: value.NewUnion(host.IntVarClass, host.SetVarClass), Doc: "The type of integer and set variables."},
	},
	Slots: []eval.HostSlot{
		nameSlot(host.IntVarClass),
		host.ReadOnly(host.IntVarClass, "inf", "integer", "The least value left.", func(x host.IntVar) any { return x.Min() }),
		host.ReadOnly(host.IntVarClass, "sup", "integer", "The greatest value left.", func(x host.IntVar) any { return x.Max() }),
		{
			Class: host.IntVarClass, Name: "value", Type: "(integer U {unknown})",
			Doc: "The value, if only one is left. To assign it tries a value until the world is left, and wakes nothing.",
			Get: func(_ *eval.Interp, x any) any { return valueOf(x.(host.IntVar)) },
			Set: func(in *eval.Interp, x, v any) error { return x.(host.IntVar).Try(in, v) },
		},
		host.ReadOnly(host.IntVarClass, "problem", "Problem", "The problem that it was made in.", func(x host.IntVar) any { return host.ProblemOf(x) }),
	},
	Builtins: slices.Concat(makingBuiltins, []eval.Builtin{{
		Name: "getInf", Signatures: ofIntVar, Doc: "The least value left in the domain.", Example: host.ExamplePair + "getInf(x)",
		Fn: readingInt((*solver.IntVar).Min),
	}, {
		Name: "getSup", Signatures: ofIntVar, Doc: "The greatest value left in the domain.", Example: host.ExamplePair + "getSup(x)",
		Fn: readingInt((*solver.IntVar).Max),
	}, {
		Name:       "getValue",
		Signatures: []string{"(x:IntVar) : (integer U {unknown})"},
		Doc:        "The value if only one is left, and otherwise unknown.",
		Example:    host.ExamplePair + "(setVal(x, 2), list(getValue(x), getValue(y)))",
		Fn:         func(c *call) (any, error) { x := c.Args[0].(host.IntVar); return valueOf(x), x.Err() },
	}, {
		Name: "isInstantiated", Signatures: []string{"(x:IntVar) : boolean"}, Doc: "Whether only one value is left.", Example: host.ExamplePair + "isInstantiated(x)",
		Fn: func(c *call) (any, error) { x := c.Args[0].(host.IntVar); return valueOf(x) != nil, x.Err() },
	}, {
		Name: "isInstantiatedTo", Infix: true, Signatures: []string{"(x:IntVar, v:integer) : boolean"},
		Doc: "Whether v is the only value left.", Example: host.ExamplePair + "isInstantiatedTo(x, 1)",
		Fn: func(c *call) (any, error) {
			x := c.Args[0].(host.IntVar)
			return valueOf(x) == c.Args[1], x.Err()
		},
	}, {
		Name: "canBeInstantiatedTo", Infix: true, Signatures: []string{"(x:IntVar, v:integer) : boolean"},
		Doc: "Whether v is still in the domain.", Example: host.ExamplePair + "x canBeInstantiatedTo 3",
		Fn: func(c *call) (any, error) { x := host.IntVarArg(c, 0); return x.Contains(c.Int(1)), x.Err() },
	}, {
		Name: "canBeEqualTo", Infix: true, Signatures: []string{"(x:IntVar, y:IntVar) : boolean"},
		Doc: "Whether the two domains share a value.", Example: host.ExamplePair + "canBeEqualTo(x, y)",
		Fn: func(c *call) (any, error) {
			return intersect(host.IntVarArg(c, 0).Domain(), host.IntVarArg(c, 1).Domain()), nil
		},
	}, {
		Name: "domainSize", Aliases: []string{"getDomainSize"}, Signatures: ofIntVar, Doc: "The number of values left.", Example: host.ExamplePair + "domainSize(x)",
		Fn: readingInt((*solver.IntVar).Size),
	}, {
		Name:       "domain",
		Signatures: []string{"(x:IntVar) : (list[integer] U Interval)"},
		Doc:        "The values left, in increasing order; for a variable that keeps only its bounds, an interval.",
		Example:    host.ExamplePair + "(remVal(x, 3), domain(x))",
		Fn:         domainOf,
	}, {
		Name: "getNextDomainValue", Signatures: []string{"(x:IntVar, v:integer) : integer"},
		Doc: "The least value of the domain above v, or MAXINT if there is none.", Example: host.ExamplePair + "(remVal(x, 3), getNextDomainValue(x, 2))",
		Fn: func(c *call) (any, error) { x := host.IntVarArg(c, 0); return host.ValueAbove(x, c.Int(1)), x.Err() },
	}, {
		Name: "getPrevDomainValue", Signatures: []string{"(x:IntVar, v:integer) : integer"},
		Doc: "The greatest value of the domain below v, or MININT if there is none.", Example: host.ExamplePair + "(remVal(x, 3), getPrevDomainValue(x, 4))",
		Fn: func(c *call) (any, error) { x := host.IntVarArg(c, 0); return host.ValueBelow(x, c.Int(1)), x.Err() },
	}, {
		Name: "getDegree", Signatures: ofIntVar, Doc: "The number of constraints posted on the variable.", Example: host.ExamplePair + "(post(pb, x < y), getDegree(x))",
		Fn: readingInt((*solver.IntVar).Degree),
	}, {
		Name: "setMin", Signatures: changeByInt, Example: host.ExamplePair + "(setMin(x, 3), x)",
		Doc: "Removes the values below v. Like the other changes it does not propagate, and raises a contradiction if no value would be left.",
		Fn:  narrowing((*solver.IntVar).SetMin),
	}, {
		Name: "setMax", Signatures: changeByInt, Doc: "Removes the values above v.", Example: host.ExamplePair + "(setMax(x, 3), x)",
		Fn: narrowing((*solver.IntVar).SetMax),
	}, {
		Name: "setVal", Signatures: changeByInt, Doc: "Removes every value but v.", Example: host.ExamplePair + "(setVal(x, 3), x)",
		Fn: narrowing((*solver.IntVar).Fix),
	}, {
		Name: "remVal", Signatures: changeByInt, Doc: "Removes the value v.", Example: host.ExamplePair + "(remVal(x, 3), x)",
		Fn: narrowing((*solver.IntVar).Remove),
	}, {
		Name: "remInterval", Signatures: []string{"(x:IntVar, lo:integer, hi:integer) : void"},
		Doc: "Removes the values from lo to hi.", Example: host.ExamplePair + "(remInterval(x, 2, 4), x)",
		Fn: func(c *call) (any, error) {
			x := host.IntVarArg(c, 0)
			return eval.Void(host.ProblemOf(x).Change(func() error { return x.RemoveRange(c.Int(1), c.Int(2)) }))
		},
	}}),
}

func nameSlot(class *value.Class) eval.HostSlot {
	return eval.HostSlot{
		Class: class, Name: "name", Type: "string", Doc: "The name that outputs show.",
		Get: func(_ *eval.Interp, x any) any { return x.(host.Variable).Name() },
		Set: func(_ *eval.Interp, x, name any) error { x.(host.Variable).SetName(name.(string)); return nil },
	}
}

func valueOf(x host.IntVar) any {
	if v, fixed := x.Current(); fixed {
		return v
	}
	return nil
}

func readingInt(read func(*solver.IntVar) int) func(*call) (any, error) {
	return func(c *call) (any, error) { x := host.IntVarArg(c, 0); return read(x), x.Err() }
}

func narrowing(narrow func(*solver.IntVar, int) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		x := host.IntVarArg(c, 0)
		pb := host.ProblemOf(x)
		return eval.Void(pb.Blame(c, pb.Change(func() error { return narrow(x, c.Int(1)) })))
	}
}

func domainOf(c *call) (any, error) {
	x := host.IntVarArg(c, 0)
	err := limit.CheckElements(x.Size())
	if x.IsInterval() || err != nil && x.Size() == x.Max()-x.Min()+1 {
		return value.Interval{Lo: x.Min(), Hi: x.Max()}, x.Err()
	}
	if err != nil {
		return nil, err
	}
	return value.ListOf(slices.Collect(x.Values())), x.Err()
}

// intersect reports whether two sorted lists of ranges share a value.
func intersect(a, b []solver.Range) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Hi < b[0].Lo:
			a = a[1:]
		case b[0].Hi < a[0].Lo:
			b = b[1:]
		default:
			return true
		}
	}
	return false
}
