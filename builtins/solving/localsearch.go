package solving

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var localSolverClass = value.NewClass("LocalSearchSolver", solverClass)

const exampleClash = host.ExamplePair + "post(pb, x < y)\npost(pb, y < x)\n"

var LocalSearchTopic = eval.Topic{
	Name: "local",
	Doc: "Local search repairs a complete assignment, within the current domains. It leaves its best one, a solution or not, " +
		"in a new world; the next run starts from there. It cannot prove that there is no solution.",
	Classes: []*value.Class{localSolverClass},
	Builtins: []eval.Builtin{{
		Name:       "move",
		Signatures: []string{"(pb:Problem) : integer"},
		Doc:        "Searches locally, and returns the fewest violated constraints reached: 0 for a solution. popWorld gives the domains back.",
		Example:    host.ExamplePair + "(post(pb, x + y == 9), post(pb, x < y), list(move(pb), x, y))",
		Fn:         move,
	}, {
		Name:       "makeLocalSearchSolver",
		Signatures: []string{"() : LocalSearchSolver"},
		Doc:        "A local search for one solution, by min-conflicts with a tabu list and restarts.",
		Example:    host.ExamplePair + "algo := makeLocalSearchSolver()\n(post(pb, x == y + 4), attach(algo, pb), run(algo), list(x, y))",
		Fn:         makingLocalSearch(solver.FirstSolution),
	}, {
		Name:       "makeLocalSearchMinimizer",
		Signatures: []string{"(objective:IntExp) : LocalSearchSolver"},
		Doc:        "A local search for a solution with a low objective. It goes on until its moves run out, or the objective is at its bound.",
		Example:    host.ExamplePair + "algo := makeLocalSearchMinimizer(x + y)\n(post(pb, x < y), attach(algo, pb), run(algo))",
		Fn:         makingLocalSearch(solver.Minimize),
	}, {
		Name:       "makeLocalSearchMaximizer",
		Signatures: []string{"(objective:IntExp) : LocalSearchSolver"},
		Doc:        "A local search for a solution with a high objective.",
		Example:    host.ExamplePair + "algo := makeLocalSearchMaximizer(y)\n(post(pb, x < y), attach(algo, pb), run(algo))",
		Fn:         makingLocalSearch(solver.Maximize),
	}, {
		Name:       "setMaxNbLocalSearch",
		Signatures: []string{"(pb:Problem, n:integer) : void"},
		Doc:        "The number of tries of a local search, each from a new assignment; 20 at first.",
		Example:    exampleClash + "(setMaxNbLocalSearch(pb, 2), move(pb))",
		Fn:         settingEffort("a number of tries", func(s *host.Searches, n int) { s.LocalTries = n }),
	}, {
		Name:       "setMaxNbLocalMoves",
		Signatures: []string{"(pb:Problem, n:integer) : void"},
		Doc:        "The number of moves in each try of a local search; 5000 at first.",
		Example:    exampleClash + "(setMaxNbLocalMoves(pb, 100), move(pb))",
		Fn:         settingEffort("a number of moves", func(s *host.Searches, n int) { s.LocalMoves = n }),
	}},
}

func settingEffort(what string, set func(s *host.Searches, n int)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		n, err := host.CountArg(c, 1, what)
		if err == nil {
			set(&host.ProblemArg(c, 0).Searches, cmp.Or(n, -1)) // to the solver, 0 is the default
		}
		return eval.Void(err)
	}
}

func makingLocalSearch(goal solver.Goal) func(*call) (any, error) {
	return func(c *call) (any, error) {
		options := solver.Options{Goal: goal}
		if len(c.Args) > 0 {
			options.Objective = host.TermArg(c, 0)
		}
		return newAlgorithm(localSearch{}, options), nil
	}
}

func move(c *call) (any, error) {
	a := newAlgorithm(localSearch{}, solver.Options{})
	if err := a.attach(host.ProblemArg(c, 0)); err != nil {
		return nil, err
	}
	if _, err := a.run(c); err != nil {
		return nil, err
	}
	return a.results.(*solver.LocalSearch).Violated(), nil
}

// localSearch is the procedure of a LocalSearchSolver.
type localSearch struct{}

func (localSearch) class() *value.Class { return localSolverClass }
func (localSearch) task() eval.Task     { return eval.LocalSearch }

func (localSearch) run(c *call, a *Algorithm) error {
	o, effort := a.runOptions(c.Interp), a.problem.Searches
	search := solver.NewLocalSearch(a.problem.Problem, solver.LocalOptions{
		Goal: o.Goal, Objective: o.Objective, Seed: o.Seed, Tries: effort.LocalTries, MovesPerTry: effort.LocalMoves,
		MaxMoves: o.MaxNodes, MaxSolutions: o.MaxSolutions, MaxTime: o.MaxTime, KeepSolutions: o.KeepSolutions,
		OnProgress: o.OnProgress, OnSolution: a.localSolutionTracer(c.Interp), OnEvent: localTracer(c.Interp),
	})
	a.results = search
	if err := search.Run(c.Context()); err != nil || !host.Tracing(c.Interp, "LVIEW") {
		return err
	}
	stats, outcome := search.Stats(), conflicts(search.Violated())
	switch {
	case a.BestValue() != nil:
		outcome = "best:" + strconv.Itoa(stats.Best)
	case search.Violated() < 0:
		outcome = "no assignment"
	}
	return c.Printf("move => %s after %s in %d ms.\n", outcome, host.Counted(int(stats.Nodes), "move"), stats.Time.Milliseconds())
}

func conflicts(violated int) string { return host.Counted(violated, "conflict") }

// localSolutionTracer returns nil when there is nothing to print.
func (a *Algorithm) localSolutionTracer(in *eval.Interp) func(solver.Solution, solver.Stats) error {
	view := host.Tracing(in, "LVIEW")
	if !view && len(a.shown) == 0 {
		return nil
	}
	return func(solution solver.Solution, stats solver.Stats) error {
		text, objective := a.shownValues(solution), ""
		if a.Optimizes() {
			objective = ", objective " + strconv.Itoa(solution.Objective)
		}
		if view {
			text = "... solution after " + host.Counted(int(stats.Nodes), "move") + objective + "\n" + text
		}
		return in.Print(text)
	}
}

// localTracer returns nil when there is nothing to print. A conflict is a violated constraint.
func localTracer(in *eval.Interp) func(solver.LocalEvent) error {
	traced := [...]bool{
		solver.TryStarted: host.Tracing(in, "IVIEW"),
		solver.Improved:   host.Tracing(in, "ITALK"),
		solver.TryEnded:   host.Tracing(in, "LVIEW"),
		solver.Assigned:   host.Tracing(in, "LTALK"),
		solver.Flipped:    host.Tracing(in, "LTALK"),
	}
	if !slices.Contains(traced[:], true) {
		return nil
	}
	return func(e solver.LocalEvent) error {
		switch {
		case !traced[e.Kind]:
			return nil
		case e.Kind == solver.TryStarted:
			return in.Printf("try %d starts with %s\n", e.Try, conflicts(e.Violated))
		case e.Kind == solver.Improved:
			return in.Printf("  best so far: %s after %s\n", conflicts(e.Violated), host.Counted(e.Moves, "move"))
		case e.Kind == solver.TryEnded:
			return in.Printf("try %d ends with %s\n", e.Try, conflicts(e.Violated))
		case e.Kind == solver.Assigned:
			return in.Printf("  assign %s\n", e.Fact)
		case e.Variable == nil:
			return in.Printf("  [%d] flip to %s\n", e.Moves, e.Fact)
		default:
			return in.Printf("  [%d] flip %s\n", e.Moves, value.Visible(e.Variable.Name()+" from "+e.Variable.Label(e.From)+" to "+e.Variable.Label(e.To)))
		}
	}
}
