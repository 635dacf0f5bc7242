package modelling

import (
	"fmt"
	"math"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var ProblemsTopic = eval.Topic{
	Name:    "problems",
	Doc:     "A problem groups variables and constraints, and has its own worlds.",
	Classes: []*value.Class{host.ProblemClass},
	Variables: []eval.Variable{
		{Name: "CHOCO_RELEASE", Value: "1.324", Doc: "The release of CHOCO whose programs run here."},
	},
	Slots: []eval.HostSlot{
		host.ReadOnly(host.ProblemClass, "name", "string", "The name that it was made with.", func(pb *host.Problem) any { return pb.Name() }),
		host.ReadOnly(host.ProblemClass, "vars", "list[IntVar]", "The integer variables, in order of creation.", (*host.Problem).VarList),
		host.ReadOnly(host.ProblemClass, "setVars", "list[SetVar]", "The set variables, in order of creation.", (*host.Problem).SetVarList),
		host.ReadOnly(host.ProblemClass, "constraints", "list[AbstractConstraint]", "The posted constraints, in order.", (*host.Problem).ConstraintList),
		host.ReadOnly(host.ProblemClass, "nbSol", "integer", "The solutions that its last tree search found.", func(pb *host.Problem) any {
			if pb.Searches.Last == nil {
				return 0
			}
			return int(pb.Searches.Last.Stats().Solutions)
		}),
		{
			Class: host.ProblemClass, Name: "feasible", Type: "boolean", Doc: "Whether its last search found a solution.",
			Get: func(_ *eval.Interp, pb any) any { return pb.(*host.Problem).Searches.Feasible },
			Set: func(_ *eval.Interp, pb, v any) error { pb.(*host.Problem).Searches.Feasible = v.(bool); return nil },
		},
	},
	Builtins: []eval.Builtin{{
		Name:       "makeProblem",
		Signatures: []string{"(name:string, n:integer) : Problem", "(name:string) : Problem"},
		Doc:        "A new problem, which becomes the active one. Making more than n variables in it only warns.",
		Example:    `makeProblem("queens", 8)`,
		Fn: func(c *call) (any, error) {
			capacity := math.MaxInt
			if len(c.Args) == 2 {
				capacity = c.Int(1)
			}
			return host.Adopt(c.Interp, solver.NewProblem(c.Str(0)), capacity), nil
		},
	}, {
		Name:       "getActiveProblem",
		Signatures: []string{"() : Problem"},
		Doc:        "The problem that choice() and backtrack() act on: the last one made, or during a search the one being searched.",
		Example:    "makeProblem(\"p\", 1)\ngetActiveProblem()",
		Fn:         func(c *call) (any, error) { return host.ActiveProblem(c.Interp) },
	}, {
		Name:       "setActiveProblem",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Makes a problem the active one.",
		Example:    "first := makeProblem(\"first\", 1)\nmakeProblem(\"second\", 1)\n(setActiveProblem(first), getActiveProblem())",
		Fn: func(c *call) (any, error) {
			host.Activate(c.Interp, host.ProblemArg(c, 0))
			return value.Nil, nil
		},
	}, {
		Name:       "discardProblem",
		Signatures: []string{"(pb:Problem) : void", "() : void"},
		Doc:        "Lets go of a problem, by default the active one. Its solvers' counts stay readable.",
		Example:    `discardProblem(makeProblem("p", 1))`,
		Fn:         discardProblem,
	}, {
		Name:       "getProblem",
		Signatures: []string{"(x:(IntExp U SetVar U Solver U AbstractBranching U VarSelector U ValSelector U ValIterator)) : Problem"},
		Doc:        "The problem of a variable, a constraint or a solver; for a branching or a heuristic, the active one.",
		Example:    host.ExamplePair + "getProblem(x < y)",
		Fn:         func(c *call) (any, error) { return host.OwnerOf(c, c.Args[0]) },
	}, {
		Name:       "getIntVar",
		Aliases:    []string{"getVar"},
		Signatures: []string{"(pb:Problem, i:integer) : IntVar", "(pb:Problem, name:string) : IntVar"},
		Doc:        "The integer variable that was made i-th, or the first one with a name.",
		Example:    host.ExamplePair + "getIntVar(pb, 2)",
		Fn:         getIntVar,
	}, {
		Name:       "pushWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Starts a new world of a problem.",
		Example:    host.ExamplePair + "(pushWorld(pb), setVal(x, 2), popWorld(pb), x)",
		Fn:         func(c *call) (any, error) { return eval.Void(host.ProblemArg(c, 0).Worlds().Push()) },
	}, {
		Name:       "popWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Goes back to the previous world, undoing the domain changes made since. Posts stay.",
		Example:    host.ExamplePair + "(pushWorld(pb), setVal(x, 2), popWorld(pb), x)",
		Fn:         leavingWorld(eval.Worlds.Pop),
	}, {
		Name:       "commitWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Goes back to the previous world, keeping the changes.",
		Example:    host.ExamplePair + "(pushWorld(pb), setVal(x, 2), commitWorld(pb), x)",
		Fn:         leavingWorld(eval.Worlds.Commit),
	}, {
		Name:       "setWorld",
		Signatures: []string{"(pb:Problem, n:integer) : void"},
		Doc:        "Goes back to world n, undoing the domain changes made since.",
		Example:    host.ExamplePair + "(solve(pb, false), setWorld(pb, 0), x)",
		Fn:         setWorld,
	}},
}

func discardProblem(c *call) (any, error) {
	pb := host.RegistryOf(c.Interp).Active()
	if len(c.Args) == 1 {
		pb = host.ProblemArg(c, 0)
	}
	if pb == nil {
		return value.Nil, nil
	}
	return eval.Void(host.Discard(pb))
}

func leavingWorld(leave func(eval.Worlds) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		pb := host.ProblemArg(c, 0)
		if pb.Depth() == 0 {
			c.Warn("%s has no world to leave", pb.Name())
			return value.Nil, nil
		}
		var err error
		for n := pb.Worlds().ToLeave(pb.Depth()); n > 0 && err == nil; n-- {
			err = leave(pb.Worlds())
		}
		return eval.Void(err)
	}
}

func setWorld(c *call) (any, error) {
	pb, target := host.ProblemArg(c, 0), c.Int(1)
	below := pb.WorldsBelow(c)
	if target < 0 || target > below+pb.Depth() {
		return nil, fmt.Errorf("there is no world %d to go back to: the current one is %d", target, below+pb.Depth())
	}
	return eval.Void(pb.Change(func() error { return pb.PopTo(max(target-below, 0)) }))
}

func getIntVar(c *call) (any, error) {
	vars := host.ProblemArg(c, 0).IntVars()
	if name, byName := c.Args[1].(string); byName {
		if x := host.ProblemArg(c, 0).IntVarNamed(name); x != nil {
			return host.IntVar{IntVar: x}, nil
		}
		return nil, fmt.Errorf("this problem has no integer variable named %s", value.Brief(name))
	}
	i, err := value.Position(c.Args[1], len(vars))
	if err != nil {
		return nil, err
	}
	return host.IntVar{IntVar: vars[i]}, nil
}
