package solving

import (
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

var countOfSolver = []string{"(algo:(Solver U Problem)) : integer"}

func solutionCount(a *Algorithm) any  { return int(a.Stats().Solutions) }
func nodeCount(a *Algorithm) any      { return int(a.Stats().Nodes) }
func backtrackCount(a *Algorithm) any { return int(a.Stats().Backtracks) }
func hasSolution(a *Algorithm) any    { return a.Stats().Solutions > 0 }

var ResultsTopic = eval.Topic{
	Name: "results",
	Doc:  "What a solver's last run found. A problem stands for its last tree search.",
	Slots: []eval.HostSlot{
		host.ReadOnly(solverClass, "nbSol", "integer", "The solutions found.", solutionCount),
		host.ReadOnly(solverClass, "nbNd", "integer", "The choice points opened.", nodeCount),
		host.ReadOnly(solverClass, "nbBk", "integer", "The returns from a branch.", backtrackCount),
		host.ReadOnly(solverClass, "problem", "(Problem U {unknown})", "The problem that it is attached to.", func(a *Algorithm) any {
			if a.problem == nil {
				return nil
			}
			return a.problem
		}),
	},
	Builtins: []eval.Builtin{{
		Name: "getFeasibility", Aliases: []string{"existsSolution"}, Signatures: []string{"(algo:(Solver U Problem)) : boolean"},
		Doc: "Whether a solution was found.", Example: ExampleSolver + "(run(algo), getFeasibility(algo))", Fn: reporting(hasSolution),
	}, {
		Name: "getNbSol", Signatures: countOfSolver, Doc: "The number of solutions found.",
		Example: ExampleSolver + "(run(algo), getNbSol(algo))", Fn: reporting(solutionCount),
	}, {
		Name: "getNbNd", Signatures: countOfSolver, Doc: "The number of nodes, which are choice points.",
		Example: ExampleSolver + "(run(algo), getNbNd(algo))", Fn: reporting(nodeCount),
	}, {
		Name: "getNbBk", Signatures: countOfSolver, Doc: "The number of backtracks, which are returns from a branch.",
		Example: ExampleSolver + "(run(algo), getNbBk(algo))", Fn: reporting(backtrackCount),
	}, {
		Name: "getStatus", Signatures: []string{"(algo:(Solver U Problem)) : string"}, Example: ExampleSolver + "(run(algo), getStatus(algo))",
		Doc: `"solved" (at a solution), "complete" (all found), "optimal" or "infeasible"; after a limit, "feasible" or "unknown".`,
		Fn: reporting(func(a *Algorithm) any {
			if a.results == nil {
				return solver.Unknown.String()
			}
			return a.results.Status().String()
		}),
	}, {
		Name: "getBestObjectiveValue", Signatures: []string{"(algo:(Solver U Problem)) : (integer U {unknown})"},
		Doc: "The objective in the best solution, or unknown.", Example: exampleOptimizer + "(run(algo), getBestObjectiveValue(algo))",
		Fn: reporting((*Algorithm).BestValue),
	}, {
		Name:       "getGlobalSearchSolver",
		Signatures: []string{"(pb:Problem) : GlobalSearchSolver"},
		Doc:        "The tree search that was attached or run last, such as the one made by solve.",
		Example:    host.ExamplePair + "(solve(pb, true), getNbSol(getGlobalSearchSolver(pb)))",
		Fn: func(c *call) (any, error) {
			pb := host.ProblemArg(c, 0)
			if pb.Searches.Last == nil {
				return nil, fmt.Errorf("%s has no solver yet; call solve, or attach one", pb.Name())
			}
			return pb.Searches.Last, nil
		},
	}, {
		Name:       "restoreSolution",
		Signatures: []string{"(algo:(Solver U Problem), i:integer) : void"},
		Doc:        "Puts the problem at the i-th solution found, if setMaxSolutionStorage kept it. It replaces an earlier restore.",
		Example:    ExampleSolver + "(setMaxSolutionStorage(algo, 10), run(algo), restoreSolution(algo, 3), list(x, y))",
		Fn:         restoring(func(a *Algorithm, c *call) (solver.Solution, error) { return a.solution(c.Int(1)) }),
	}, {
		Name:       "restoreBestSolution",
		Signatures: []string{"(algo:(Solver U Problem)) : void"},
		Doc:        "Puts the problem at the best solution, even if none was stored or the run was interrupted.",
		Example:    exampleOptimizer + "(run(algo), restoreBestSolution(algo), list(x, y))",
		Fn:         restoring(func(a *Algorithm, _ *call) (solver.Solution, error) { return a.bestSolution() }),
	}},
}

func reporting(read func(*Algorithm) any) func(*call) (any, error) {
	return func(c *call) (any, error) { return read(AlgorithmArg(c, 0)), nil }
}

func restoring(find func(*Algorithm, *call) (solver.Solution, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		a := AlgorithmArg(c, 0)
		if a.results == nil {
			return nil, errors.New("this solver has not run yet")
		}
		solution, err := find(a, c)
		if err != nil {
			return nil, err
		}
		return eval.Void(a.problem.Work(func() error { return solution.Restore(c.Context()) }))
	}
}

func (a *Algorithm) solution(number int) (solver.Solution, error) {
	found, kept := int(a.Stats().Solutions), a.results.Solutions()
	switch oldest := found - len(kept) + 1; {
	case number < 1 || number > found:
		return solver.Solution{}, fmt.Errorf("there is no solution %d: they count from 1, and the last run found %d", number, found)
	case number < oldest:
		return solver.Solution{}, fmt.Errorf("solution %d was not kept: the last %d were; call setMaxSolutionStorage(algo, n) before run", number, len(kept))
	default:
		return kept[number-oldest], nil
	}
}

func (a *Algorithm) bestSolution() (solver.Solution, error) {
	if best, found := a.results.Best(); found {
		return best, nil
	}
	if found := int(a.Stats().Solutions); found > 0 {
		return a.solution(found)
	}
	return solver.Solution{}, errors.New("the last run found no solution")
}
