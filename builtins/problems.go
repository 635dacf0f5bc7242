package builtins

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var problemsTopic = eval.Topic{
	Name:    "problems",
	Doc:     "A problem groups variables and constraints, and has its own worlds.",
	Classes: []*value.Class{problemClass},
	Variables: []eval.Variable{
		{Name: "CHOCO_RELEASE", Value: "1.324", Doc: "The release of CHOCO whose programs run here."},
	},
	Slots: []eval.HostSlot{
		readOnly(problemClass, "name", "string", "The name that it was made with.", func(pb *problem) any { return pb.Name() }),
		readOnly(problemClass, "vars", "list[IntVar]", "The integer variables, in order of creation. Copy the list before changing it.", (*problem).varList),
		readOnly(problemClass, "setVars", "list[SetVar]", "The set variables, in order of creation.",
			func(pb *problem) any { return listOf(pb.SetVars(), func(s *solver.SetVar) setVar { return setVar{s} }) }),
		readOnly(problemClass, "constraints", "list[AbstractConstraint]", "The posted constraints, in order.",
			func(pb *problem) any { return constraintList(pb.Constraints()) }),
		readOnly(problemClass, "nbSol", "integer", "The solutions that its last tree search found.", func(pb *problem) any {
			if pb.solver == nil {
				return 0
			}
			return int(pb.solver.stats().Solutions)
		}),
		{
			Class: problemClass, Name: "feasible", Type: "boolean", Doc: "Whether its last search found a solution.",
			Get: func(_ *eval.Interp, pb any) any { return pb.(*problem).feasible },
			Set: func(_ *eval.Interp, pb, v any) error { pb.(*problem).feasible = v.(bool); return nil },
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
			return adopt(c.Interp, solver.NewProblem(c.Str(0)), capacity), nil
		},
	}, {
		Name:       "getActiveProblem",
		Signatures: []string{"() : Problem"},
		Doc:        "The problem that choice() and backtrack() act on: the last one made, or during a search the one being searched.",
		Example:    "makeProblem(\"p\", 1)\ngetActiveProblem()",
		Fn:         func(c *call) (any, error) { return activeProblem(c.Interp) },
	}, {
		Name:       "setActiveProblem",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Makes a problem the active one.",
		Example:    "first := makeProblem(\"first\", 1)\nmakeProblem(\"second\", 1)\n(setActiveProblem(first), getActiveProblem())",
		Fn: func(c *call) (any, error) {
			activate(c.Interp, problemArg(c, 0))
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
		Example:    examplePair + "getProblem(x < y)",
		Fn:         func(c *call) (any, error) { return ownerOf(c, c.Args[0]) },
	}, {
		Name:       "getIntVar",
		Aliases:    []string{"getVar"},
		Signatures: []string{"(pb:Problem, i:integer) : IntVar", "(pb:Problem, name:string) : IntVar"},
		Doc:        "The integer variable that was made i-th, or the first one with a name.",
		Example:    examplePair + "getIntVar(pb, 2)",
		Fn:         getIntVar,
	}, {
		Name:       "pushWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Starts a new world of a problem.",
		Example:    examplePair + "(pushWorld(pb), setVal(x, 2), popWorld(pb), x)",
		Fn:         func(c *call) (any, error) { return eval.Void(problemWorlds{problemArg(c, 0)}.Push()) },
	}, {
		Name:       "popWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Goes back to the previous world, undoing the domain changes made since. Posts stay.",
		Example:    examplePair + "(pushWorld(pb), setVal(x, 2), popWorld(pb), x)",
		Fn:         leavingWorld(problemWorlds.Pop),
	}, {
		Name:       "commitWorld",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "Goes back to the previous world, keeping the changes.",
		Example:    examplePair + "(pushWorld(pb), setVal(x, 2), commitWorld(pb), x)",
		Fn:         leavingWorld(problemWorlds.Commit),
	}, {
		Name:       "setWorld",
		Signatures: []string{"(pb:Problem, n:integer) : void"},
		Doc:        "Goes back to world n, undoing the domain changes made since.",
		Example:    examplePair + "(solve(pb, false), setWorld(pb, 0), x)",
		Fn:         setWorld,
	}},
}

// readOnly declares a slot of the hosts of Go type T.
func readOnly[T any](class *value.Class, name, of, doc string, get func(T) any) eval.HostSlot {
	return eval.HostSlot{Class: class, Name: name, Type: of, Doc: doc, Get: func(_ *eval.Interp, x any) any { return get(x.(T)) }}
}

// varList is pb.vars. It stays the same list while the variables do, so that pb.vars[i] costs no copy.
func (pb *problem) varList() any {
	vars := pb.IntVars()
	if len(vars) == 0 {
		return value.NewList(nil)
	}
	if last := vars[len(vars)-1]; last != pb.lastListed || len(vars) != len(pb.listed.Items) {
		pb.listed, pb.lastListed = intVarList(vars), last
	}
	return pb.listed
}

func discardProblem(c *call) (any, error) {
	m := modelsOf(c.Interp)
	pb := m.active
	if len(c.Args) == 1 {
		pb = problemArg(c, 0)
	}
	if pb != nil && pb.working {
		return nil, errors.New("a problem cannot be discarded while it is being solved")
	}
	m.problems = slices.DeleteFunc(m.problems, func(listed *problem) bool { return listed == pb })
	if m.active == pb {
		activate(c.Interp, nil)
		if n := len(m.problems); n > 0 {
			activate(c.Interp, m.problems[n-1])
		}
	}
	return value.Nil, nil
}

// ownerOf returns the problem that a value belongs to, or else the one being searched, or else the active one.
func ownerOf(c *call, v any) (*problem, error) {
	switch v := v.(type) {
	case *problem:
		return v, nil
	case *algorithm:
		return v.attached()
	case interface{ Problem() *solver.Problem }:
		if pb := problemOf(v); pb != nil {
			return pb, nil
		}
	}
	if pb := modelsOf(c.Interp).working; pb != nil {
		return pb, nil
	}
	return activeProblem(c.Interp)
}

func leavingWorld(leave func(problemWorlds) error) func(*call) (any, error) {
	return func(c *call) (any, error) {
		pb := problemArg(c, 0)
		if pb.Depth() == 0 {
			c.Warn("%s has no world to leave", pb.Name())
			return value.Nil, nil
		}
		var err error
		for n := worldsToLeave(pb, pb.Depth()); n > 0 && err == nil; n-- {
			err = leave(problemWorlds{pb})
		}
		return eval.Void(err)
	}
}

func setWorld(c *call) (any, error) {
	pb, target := problemArg(c, 0), c.Int(1)
	below := 0 // world?() also counts the worlds pushed before there was a problem
	if pb == modelsOf(c.Interp).active {
		below = c.WorldDepth() - pb.Depth()
	}
	if target < 0 || target > below+pb.Depth() {
		return nil, fmt.Errorf("there is no world %d to go back to: the current one is %d", target, below+pb.Depth())
	}
	return eval.Void(pb.change(func() error { return pb.PopTo(max(target-below, 0)) }))
}

func getIntVar(c *call) (any, error) {
	vars := problemArg(c, 0).IntVars()
	if name, byName := c.Args[1].(string); byName {
		if i := slices.IndexFunc(vars, func(x *solver.IntVar) bool { return x.Name() == name }); i >= 0 {
			return intVar{vars[i]}, nil
		}
		return nil, fmt.Errorf("this problem has no integer variable named %s", value.Brief(name))
	}
	i, err := value.Position(c.Args[1], len(vars))
	if err != nil {
		return nil, err
	}
	return intVar{vars[i]}, nil
}
