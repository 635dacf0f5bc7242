package solving

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

const (
	ExampleSolver    = host.ExamplePair + "post(pb, x < y)\nalgo := makeGlobalSearchSolver(true)\nattach(algo, pb)\n"
	exampleOptimizer = host.ExamplePair + "post(pb, x < y)\nalgo := makeGlobalSearchMaximizer(x, false)\nattach(algo, pb)\n"
	branchingList    = "branchings:(list[AbstractBranching] U AbstractBranching)"
)

var (
	makesOptimizer = []string{
		"(objective:IntExp, restart:boolean) : GlobalSearchSolver",
		"(objective:IntExp, restart:boolean, " + branchingList + ") : GlobalSearchSolver",
		"(objective:IntExp, " + branchingList + ") : GlobalSearchSolver",
		"(objective:IntExp) : GlobalSearchSolver",
	}
	optimizesProblem = []string{
		"(pb:Problem, objective:IntExp, restart:boolean) : (integer U {unknown})",
		"(pb:Problem, objective:IntExp, " + branchingList + ", restart:boolean) : (integer U {unknown})",
		"(pb:Problem, objective:IntExp, " + branchingList + ") : (integer U {unknown})",
		"(pb:Problem, objective:IntExp) : (integer U {unknown})",
	}
	setsCount     = []string{"(algo:Solver, n:integer) : void"}
	setsTreeCount = []string{"(algo:GlobalSearchSolver, n:integer) : void"}
)

var SearchTopic = eval.Topic{
	Name:    "search",
	Doc:     "Making a solver, setting its limits and its methods, and running it.",
	Classes: []*value.Class{solverClass, treeSolverClass},
	Builtins: []eval.Builtin{{
		Name: "solve",
		Signatures: []string{
			"(pb:Problem, all:boolean) : boolean",
			"(pb:Problem, " + branchingList + ", all:boolean) : boolean",
			"(pb:Problem, " + branchingList + ") : boolean",
			"(pb:Problem) : boolean",
		},
		Doc:     "Searches for one solution, where the problem then stays, or for all; returns whether there is one.",
		Example: host.ExamplePair + "(post(pb, x > y), solve(pb, false), list(x, y))",
		Fn:      solving(solver.FirstSolution),
	}, {
		Name: "minimize", Signatures: optimizesProblem, Doc: "The least value of the objective over all solutions, or unknown if there is none.",
		Example: host.ExamplePair + "(post(pb, x > y), minimize(pb, x + y, false))", Fn: solving(solver.Minimize),
	}, {
		Name: "maximize", Signatures: optimizesProblem, Doc: "The greatest value of the objective over all solutions, or unknown if there is none.",
		Example: host.ExamplePair + "(post(pb, x > y), maximize(pb, y, false))", Fn: solving(solver.Maximize),
	}, {
		Name:       "makeGlobalSearchSolver",
		Signatures: []string{"(all:boolean) : GlobalSearchSolver", "(all:boolean, " + branchingList + ") : GlobalSearchSolver"},
		Doc:        "A tree search that stays at its first solution, or finds all and returns to the root.",
		Example:    ExampleSolver + "(run(algo), getNbSol(algo))",
		Fn:         makingTreeSearch(solver.FirstSolution),
	}, {
		Name: "makeGlobalSearchMinimizer", Signatures: makesOptimizer, Fn: makingTreeSearch(solver.Minimize),
		Doc:     "A branch and bound for the least objective. With restart, each solution begins a new tree.",
		Example: host.ExamplePair + "algo := makeGlobalSearchMinimizer(x - y, false)\n(attach(algo, pb), run(algo))",
	}, {
		Name: "makeGlobalSearchMaximizer", Signatures: makesOptimizer, Fn: makingTreeSearch(solver.Maximize),
		Doc:     "A branch and bound for the greatest objective. With restart, each solution begins a new tree.",
		Example: exampleOptimizer + "run(algo)",
	}, {
		Name: "attach", Signatures: []string{"(algo:Solver, pb:Problem) : void"}, Doc: "Gives a solver its problem.", Example: ExampleSolver + "algo",
		Fn: func(c *call) (any, error) { return eval.Void(AlgorithmArg(c, 0).attach(host.ProblemArg(c, 1))) },
	}, {
		Name:       "run",
		Signatures: []string{"(algo:Solver) : (boolean U integer U {unknown})"},
		Doc:        "Searches, and returns whether a solution was found; an optimiser returns its best value, or unknown.",
		Example:    ExampleSolver + "run(algo)",
		Fn:         func(c *call) (any, error) { return AlgorithmArg(c, 0).run(c) },
	}, {
		Name: "setMaxSolutionStorage", Signatures: setsCount, Example: exampleOptimizer + "(setMaxSolutionStorage(algo, 1), run(algo), x)",
		Doc: "Keeps the last n solutions for restoreSolution; 0 at first. Above 0, an optimiser ends on its best solution.",
		Fn:  settingCount("a number of solutions", func(a *Algorithm, n int) { a.options.KeepSolutions = n }),
	}, {
		Name: "setNodeLimit", Signatures: setsCount, Doc: "Stops a run after n nodes, or n moves of a local search.",
		Example: ExampleSolver + "(setNodeLimit(algo, 2), run(algo), getStatus(algo))",
		Fn:      settingLimit(func(o *solver.Options, n int64) { o.MaxNodes = n }),
	}, {
		Name: "setBacktrackLimit", Aliases: []string{"setMaxNbBk"}, Signatures: setsCount, Doc: "Stops a run after n backtracks. A local search makes none.",
		Example: ExampleSolver + "(setBacktrackLimit(algo, 2), run(algo), getNbSol(algo))",
		Fn:      settingLimit(func(o *solver.Options, n int64) { o.MaxBacktracks = n }),
	}, {
		Name:       "setMaxNbBk",
		Signatures: []string{"(pb:Problem, n:integer) : void"},
		Doc:        "Stops each later solve, minimize and maximize on the problem after n backtracks.",
		Example:    host.ExamplePair + "(setMaxNbBk(pb, 2), solve(pb, true), getNbSol(pb))",
		Fn: func(c *call) (any, error) {
			n, err := host.CountArg(c, 1, "a limit")
			if err == nil {
				host.ProblemArg(c, 0).Searches.MaxBacktracks = limitOf(n)
			}
			return eval.Void(err)
		},
	}, {
		Name: "setSolutionLimit", Signatures: setsCount, Doc: "Stops a run after n solutions.",
		Example: ExampleSolver + "(setSolutionLimit(algo, 3), run(algo), getNbSol(algo))",
		Fn:      settingLimit(func(o *solver.Options, n int64) { o.MaxSolutions = n }),
	}, {
		Name: "setTimeLimit", Signatures: setsCount, Doc: "Stops a run after n milliseconds.",
		Example: ExampleSolver + "(setTimeLimit(algo, 5000), run(algo), getStatus(algo))",
		Fn: settingLimit(func(o *solver.Options, n int64) {
			o.MaxTime = time.Duration(min(n, math.MaxInt64/int64(2*time.Millisecond))) * time.Millisecond
		}),
	}, {
		Name:       "setSeed",
		Signatures: []string{"(algo:Solver, seed:integer) : void"},
		Doc:        "Makes every run take the same random choices. Otherwise each run draws its seed as random does.",
		Example:    ExampleSolver + "setSeed(algo, 7)",
		Fn: setting(func(a *Algorithm, c *call) error {
			a.options.Seed, a.seeded = uint64(c.Int(1)), true
			return nil
		}),
	}, {
		Name:       "setLearning",
		Signatures: []string{"(algo:GlobalSearchSolver, on:boolean) : void"},
		Doc:        "Learns a nogood from each failure, under any branching. Nothing learnt outlives the run.",
		Example:    ExampleSolver + "(setLearning(algo, true), run(algo), getNbSol(algo))",
		Fn:         setting(func(a *Algorithm, c *call) error { a.options.Learning = c.Bool(1); return nil }),
	}, {
		Name:       "setRestarts",
		Signatures: []string{"(algo:GlobalSearchSolver, sequence:string, scale:integer) : void"},
		Doc:        `Starts again from the root after a number of failures: scale times the next of the "luby" or the "geometric" sequence.`,
		Example:    exampleOptimizer + `(setRestarts(algo, "luby", 100), run(algo))`,
		Fn:         setting(setRestarts),
	}, {
		Name:       "setLNS",
		Signatures: []string{"(algo:GlobalSearchSolver, vars:list[IntExp]) : void"},
		Doc:        "Makes an optimiser search large neighbourhoods: it keeps some of these variables as in its best solution, and frees the others.",
		Example:    exampleOptimizer + "(setLNS(algo, list(x, y)), setTimeLimit(algo, 100), run(algo))",
		Fn: setting(func(a *Algorithm, c *call) error {
			if !a.Optimizes() {
				return errors.New("large-neighbourhood search needs an objective; use makeGlobalSearchMinimizer or makeGlobalSearchMaximizer")
			}
			a.options.Neighbourhood = host.TermsArg(c, 1)
			return nil
		}),
	}, {
		Name:       "setWarmStart",
		Signatures: []string{"(algo:GlobalSearchSolver, vars:list[IntVar], values:list[integer]) : void"},
		Doc:        "Tries these values first, until there is a solution. They need not be one, nor lie in the domains. Empty lists take them away.",
		Example:    exampleOptimizer + "(setWarmStart(algo, list(x, y), list(4, 5)), run(algo), getNbSol(algo))",
		Fn:         setting(setWarmStart),
	}, {
		Name: "setThreads", Signatures: setsTreeCount, Example: ExampleSolver + "(setThreads(algo, 2), run(algo), getNbSol(algo))",
		Doc: "Searches on n threads. A search that calls your methods, or is traced, uses one and says so.",
		Fn: setting(func(a *Algorithm, c *call) error {
			if c.Int(1) < 1 || c.Int(1) > solver.MaxThreads {
				return fmt.Errorf("the number of threads must be from 1 to %d, not %d", solver.MaxThreads, c.Int(1))
			}
			a.options.Threads = c.Int(1)
			return nil
		}),
	}, {
		Name:       "setPart",
		Signatures: []string{"(algo:GlobalSearchSolver, i:integer, n:integer) : void"},
		Doc:        "Searches only the i-th of n disjoint parts that cover the tree, counted from 1, so that n machines can share it.",
		Example:    ExampleSolver + "(setPart(algo, 1, 2), run(algo), getNbSol(algo))",
		Fn: setting(func(a *Algorithm, c *call) error {
			if i, n := c.Int(1), c.Int(2); i < 1 || i > n || n > solver.MaxParts {
				return fmt.Errorf("there is no part %d of %d: parts count from 1, and there are at most %d", i, n, solver.MaxParts)
			}
			a.options.Part, a.options.Parts = c.Int(1), c.Int(2)
			return nil
		}),
	}},
}

// newTreeSearch tells the arguments apart by their types, since builtins take them in several orders.
func newTreeSearch(goal solver.Goal, args []any) *Algorithm {
	tree := &treeSearch{}
	a := newAlgorithm(tree, solver.Options{Goal: goal})
	for _, arg := range args {
		switch arg := arg.(type) {
		case bool:
			a.options.RestartAfterSolution = arg && goal != solver.FirstSolution
			if arg && goal == solver.FirstSolution {
				a.options.Goal = solver.AllSolutions
			}
		case solver.Term:
			a.options.Objective = arg
		case *value.List:
			tree.branchings = append([]any{}, arg.Items...)
		default:
			tree.branchings = []any{arg}
		}
	}
	return a
}

func makingTreeSearch(goal solver.Goal) func(*call) (any, error) {
	return func(c *call) (any, error) { return newTreeSearch(goal, c.Args), nil }
}

func solving(goal solver.Goal) func(*call) (any, error) {
	return func(c *call) (any, error) {
		a := newTreeSearch(goal, c.Args[1:])
		a.options.MaxBacktracks = host.ProblemArg(c, 0).Searches.MaxBacktracks
		if err := a.attach(host.ProblemArg(c, 0)); err != nil {
			return nil, err
		}
		return a.run(c)
	}
}

func setting(set func(a *Algorithm, c *call) error) func(*call) (any, error) {
	return func(c *call) (any, error) { return eval.Void(set(AlgorithmArg(c, 0), c)) }
}

func settingCount(what string, set func(a *Algorithm, n int)) func(*call) (any, error) {
	return setting(func(a *Algorithm, c *call) error {
		n, err := host.CountArg(c, 1, what)
		if err == nil {
			set(a, n)
		}
		return err
	})
}

func settingLimit(set func(o *solver.Options, n int64)) func(*call) (any, error) {
	return settingCount("a limit", func(a *Algorithm, n int) { set(&a.options, limitOf(n)) })
}

// limitOf writes a limit for the solver, to which 0 is none.
func limitOf(n int) int64 { return int64(cmp.Or(n, -1)) }

func setRestarts(a *Algorithm, c *call) error {
	kind := slices.Index([]string{solver.NoRestarts: "none", solver.LubyRestarts: "luby", solver.GeometricRestarts: "geometric"}, c.Str(1))
	switch {
	case kind < 0:
		return fmt.Errorf(`the sequence of restarts is "luby", "geometric" or "none", not %s`, value.Brief(c.Str(1)))
	case c.Int(2) < 1:
		return fmt.Errorf("the scale of restarts must be at least 1, not %d", c.Int(2))
	}
	a.options.Restarts = solver.Restarts{Kind: solver.RestartKind(kind), Scale: c.Int(2)}
	return nil
}

func setWarmStart(a *Algorithm, c *call) error {
	vars, values := eval.Slice[host.IntVar](c.Args[1]), c.Ints(2)
	if len(vars) != len(values) {
		return fmt.Errorf("each variable needs one value, but the lists have %d and %d elements", len(vars), len(values))
	}
	a.options.WarmStart = make([]solver.Suggestion, len(vars))
	for i, x := range vars {
		a.options.WarmStart[i] = solver.Suggestion{Variable: x.IntVar, Value: values[i]}
	}
	return nil
}
