package modelling

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
)

var (
	ownChange    = []string{"(x:IntVar, n:integer, index:integer) : boolean"}
	ownSetChange = []string{"(s:SetVar, n:integer) : boolean", "(s:SetVar, n:integer, index:integer) : boolean"}
)

// OwnChangesTopic has the changes that say which constraint makes them.
var OwnChangesTopic = eval.Topic{
	Name: SubclassingTopic.Name,
	Builtins: []eval.Builtin{{
		Name: "updateInf", Signatures: ownChange, Example: host.ExamplePair + "(updateInf(x, 3, 0), x)",
		Doc: "Like setMin, and gives whether the domain changed. With its own index for x, such as c.idx1, a constraint is not told of the change; else give 0.",
		Fn: func(c *call) (any, error) {
			x, n := host.IntVarArg(c, 0), c.Int(1)
			return changeAs(c, n > x.Min(), func() (bool, error) {
				err := x.SetMin(n)
				return x.Min() == n, err
			})
		},
	}, {
		Name: "updateSup", Signatures: ownChange, Doc: "Like setMax, in the way of updateInf.", Example: host.ExamplePair + "(updateSup(x, 3, 0), x)",
		Fn: func(c *call) (any, error) {
			x, n := host.IntVarArg(c, 0), c.Int(1)
			return changeAs(c, n < x.Max(), func() (bool, error) {
				err := x.SetMax(n)
				return x.Max() == n, err
			})
		},
	}, {
		Name: "instantiate", Signatures: ownChange, Doc: "Like setVal, in the way of updateInf.", Example: host.ExamplePair + "(instantiate(x, 3, 0), x)",
		Fn: func(c *call) (any, error) {
			x, n := host.IntVarArg(c, 0), c.Int(1)
			return changeAs(c, x.Min() != n || x.Max() != n, func() (bool, error) { return true, x.Fix(n) })
		},
	}, {
		Name: "removeVal", Signatures: ownChange, Doc: "Like remVal, in the way of updateInf. If it moves a bound, the constraint is told all the same.",
		Example: host.ExamplePair + "(removeVal(x, 3, 0), x)",
		Fn: func(c *call) (any, error) {
			x, n := host.IntVarArg(c, 0), c.Int(1)
			inner := x.Min() < n && n < x.Max()
			return changeAs(c, x.Contains(n) && (!inner || !x.IsInterval()), func() (bool, error) { return inner, x.Remove(n) })
		},
	}, {
		Name: "removeInterval", Signatures: []string{"(x:IntVar, lo:integer, hi:integer, index:integer) : boolean"},
		Doc: "Like remInterval, in the way of updateInf.", Example: host.ExamplePair + "(removeInterval(x, 2, 4, 0), x)",
		Fn: removeInterval,
	}, {
		Name: "addToKernel", Signatures: ownSetChange, Doc: "Like setIn, in the way of updateInf.",
		Example: host.ExamplePair + "s := makeSetVar(pb, 1, 3)\n(addToKernel(s, 2, 0), s)",
		Fn: func(c *call) (any, error) {
			s, n := host.SetVarArg(c, 0), c.Int(1)
			return changeAs(c, !s.InKernel(n), func() (bool, error) { return true, s.Include(n) })
		},
	}, {
		Name: "remFromEnveloppe", Aliases: []string{"remFromEnvelope"}, Signatures: ownSetChange, Doc: "Like setOut, in the way of updateInf.",
		Example: host.ExamplePair + "s := makeSetVar(pb, 1, 3)\n(remFromEnveloppe(s, 2, 0), s)",
		Fn: func(c *call) (any, error) {
			s, n := host.SetVarArg(c, 0), c.Int(1)
			return changeAs(c, s.InEnvelope(n), func() (bool, error) { return true, s.Exclude(n) })
		},
	}, {
		Name: "hasExactDomain", Signatures: []string{"(x:IntVar) : boolean"}, Doc: "Whether the variable can have holes.",
		Example: host.ExamplePair + "list(hasExactDomain(x), hasExactDomain(makeBoundIntVar(pb, 1, 5)))",
		Fn:      func(c *call) (any, error) { return !host.IntVarArg(c, 0).IsInterval(), nil },
	}},
}

// changeAs narrows the first argument, if that would do anything, for the constraint whose index is the last.
func changeAs(c *call, narrows bool, change func() (asMeant bool, err error)) (any, error) {
	x := c.Args[0].(host.Variable)
	if !narrows {
		return false, x.Err()
	}
	return true, host.ProblemOf(x).Change(func() error {
		if own, found := host.ConnectionAt(x, c.Int(len(c.Args)-1)); found && len(c.Args) > 2 {
			return own.Own(own.Position, change)
		}
		_, err := change()
		return err
	})
}

func removeInterval(c *call) (any, error) {
	x := host.IntVarArg(c, 0)
	least, greatest := x.Min(), x.Max()
	lo, hi := max(c.Int(1), least), min(c.Int(2), greatest)
	first, _ := x.Next(lo - 1)
	narrows := lo <= hi && first <= hi && (!x.IsInterval() || lo == least || hi == greatest)
	return changeAs(c, narrows, func() (bool, error) {
		err := x.RemoveRange(lo, hi)
		return (lo > least || x.Min() == hi+1) && (hi < greatest || x.Max() == lo-1), err
	})
}
