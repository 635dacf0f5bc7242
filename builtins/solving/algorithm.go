package solving

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var (
	solverClass     = value.NewClass("Solver", value.ObjectClass)
	treeSolverClass = value.NewClass("GlobalSearchSolver", solverClass)
)

// keptTreeNodes is how much of each search is recorded for showTree: a round figure, more than anyone reads.
const keptTreeNodes = 2000

// An Algorithm is a solver object of the language: settings, a problem, and the results of its last run.
type Algorithm struct {
	procedure procedure
	problem   *host.Problem  // nil until attach
	options   solver.Options // what the program set; see runOptions
	results   Results        // nil until it has run on this problem

	reported   bool            // the front end has heard of this run's progress
	seeded     bool            // by setSeed
	printDepth int             // by setMaxPrintDepth; -1 if it was not called
	shown      []host.Variable // by setVarsToShow
	decisions  decisionTrace
}

// A procedure is a way to search: by tree, or locally.
type procedure interface {
	class() *value.Class
	task() eval.Task
	// run searches a.problem. It sets a.results first, since the user's methods may read them meanwhile.
	run(c *call, a *Algorithm) error
}

// Results is what solver.Search and solver.LocalSearch have in common.
type Results interface {
	Status() solver.Status
	Stats() solver.Stats
	Solutions() []solver.Solution
	Best() (solver.Solution, bool)
}

func newAlgorithm(e procedure, options solver.Options) *Algorithm {
	return &Algorithm{procedure: e, options: options, printDepth: -1}
}

// AlgorithmArg also takes a problem, for its last tree search.
func AlgorithmArg(c *call, i int) *Algorithm {
	if pb, ok := c.Args[i].(*host.Problem); ok {
		return cmp.Or(lastSearch(pb), newTreeSearch(solver.FirstSolution, nil))
	}
	return c.Args[i].(*Algorithm)
}

// lastSearch returns the tree search that was attached to a problem last, or nil.
func lastSearch(pb *host.Problem) *Algorithm {
	a, _ := pb.Searches.Last.(*Algorithm)
	return a
}

// Results returns what the last run found, or nil.
func (a *Algorithm) Results() Results { return a.results }

// Goal tells what the solver looks for.
func (a *Algorithm) Goal() solver.Goal { return a.options.Goal }

func (a *Algorithm) Class() *value.Class { return a.procedure.class() }

func (a *Algorithm) String() string {
	goal := "one solution"
	switch a.options.Goal {
	case solver.AllSolutions:
		goal = "all solutions"
	case solver.Minimize:
		goal = "the least " + termText(a.options.Objective)
	case solver.Maximize:
		goal = "the greatest " + termText(a.options.Objective)
	case solver.FirstSolution:
	}
	if a.problem == nil {
		return fmt.Sprintf("<%s for %s, not attached>", a.Class(), goal)
	}
	return fmt.Sprintf("<%s for %s of %s>", a.Class(), goal, a.problem.Name())
}

// termText writes a term as in a constraint: a variable without its domain.
func termText(t solver.Term) string {
	if x, ok := t.(interface{ Name() string }); ok {
		return x.Name()
	}
	return t.String()
}

// Optimizes reports whether the solver has an objective.
func (a *Algorithm) Optimizes() bool { return a.options.Objective != nil }

// Problem returns the problem that the solver is attached to, or nil.
func (a *Algorithm) Problem() *host.Problem { return a.problem }

// Attached is Problem, with an error for none.
func (a *Algorithm) Attached() (*host.Problem, error) {
	if a.problem == nil {
		return nil, errors.New("this solver has no problem yet; call attach(algo, pb) first")
	}
	return a.problem, nil
}

func (a *Algorithm) attach(pb *host.Problem) error {
	if a.problem != nil && a.problem.Working() && a.problem != pb {
		return errors.New("a solver cannot change its problem during a search")
	}
	if a.Optimizes() {
		if owner := host.OwnerOfTerm(a.options.Objective); owner != nil && owner != pb {
			return fmt.Errorf("the objective belongs to the problem %q, not to %q", owner.Name(), pb.Name())
		}
	}
	if a.problem != pb {
		a.problem, a.results = pb, nil
	}
	if a.Class() == treeSolverClass {
		pb.Searches.Last = a
	}
	return nil
}

// Stats returns the counts of the last run.
func (a *Algorithm) Stats() solver.Stats {
	if a.results == nil {
		return solver.Stats{}
	}
	return a.results.Stats()
}

// BestValue returns the objective's value in the best solution, or unknown.
func (a *Algorithm) BestValue() any {
	if stats := a.Stats(); stats.Solutions > 0 && a.Optimizes() {
		return stats.Best
	}
	return nil
}

// run is the builtin: it returns an optimiser's best value, or else whether there is a solution.
func (a *Algorithm) run(c *call) (any, error) {
	var leave string // how to leave the solution that the search starts at, if it does
	if c.AtTopLevel() && a.problem != nil {
		host.WarnOfUnposted(c, a.problem)
		if a.Class() == treeSolverClass && a.problem.AtSolution() {
			leave = a.problem.HowToLeaveSolution(c)
		}
	}
	err := a.work(c, func() error { return a.procedure.run(c, a) })
	if err == nil {
		a.adviseAfterRun(c, leave)
	}
	if c.Options.OnProgress != nil && a.callsForFreeSearch(a.Stats()) && !a.problem.Searches.Advised {
		a.problem.Searches.Advised = true
		host.Advise(c, "that took a while; the branching makeFreeSearch() may do better, as in solve(pb, makeFreeSearch())")
	}
	if a.Optimizes() {
		return a.BestValue(), err
	}
	return a.Stats().Solutions > 0, err
}

// longSearch is how long a user waits before looking for another way.
const longSearch = 3 * time.Second

// callsForFreeSearch reports whether a run was long, and its user has not yet chosen how to search.
func (a *Algorithm) callsForFreeSearch(stats solver.Stats) bool {
	tree, isTree := a.procedure.(*treeSearch)
	return isTree && tree.branchings == nil && !a.options.Learning && a.Goal() != solver.AllSolutions && stats.Time >= longSearch
}

// adviseAfterRun explains the results that surprise a newcomer.
func (a *Algorithm) adviseAfterRun(c *call, leave string) {
	switch {
	case leave != "" && a.results.Status() != solver.Solved:
		c.Warn("the problem stood at the solution of an earlier search, so this one looked only there; type %s to leave it, then search again", leave)
	case leave != "":
		host.Advise(c, "the problem stood at a solution already, and keeps those values; next(%s) goes on to another", SolverText(c))
	case a.BestValue() != nil && !a.problem.AtSolution():
		owner := SolverText(c)
		if c.Args[0] == any(a.problem) {
			owner = a.problem.NameIn(c)
		}
		host.Advise(c, "the variables have their domains back; restoreBestSolution(%s) gives them the best solution", owner)
	}
}

// work lets the solver go on by some steps, or to its end.
func (a *Algorithm) work(c *call, advance func() error) error {
	pb, err := a.Attached()
	if err != nil {
		return err
	}
	err = pb.Work(advance)
	a.endProgress(c.Interp)
	pb.Searches.Feasible = a.Stats().Solutions > 0
	if best := a.BestValue(); best != nil && errors.Is(err, context.Canceled) {
		c.Warn("the best value so far is %d; restoreBestSolution(%s) brings its solution back", best, SolverText(c))
	}
	return err
}

// SolverText names the solver of the call in progress, for advice.
func SolverText(c *call) string {
	if _, direct := c.Args[0].(*Algorithm); direct {
		return cmp.Or(c.ArgName(0), "algo")
	}
	return "getGlobalSearchSolver(" + cmp.Or(c.ArgName(0), "pb") + ")"
}

// runOptions adds to the program's settings the seed and the reports of progress.
func (a *Algorithm) runOptions(in *eval.Interp) solver.Options {
	o := a.options
	if !a.seeded {
		o.Seed = in.Rand.Uint64()
	}
	if in.Options.OnProgress != nil {
		o.OnProgress = func(stats solver.Stats) {
			a.reported = true
			in.Report(a.progress(stats))
		}
	}
	return o
}

func (a *Algorithm) progress(stats solver.Stats) eval.Progress {
	p := eval.Progress{
		Task: a.procedure.task(), Elapsed: stats.Time,
		Steps: stats.Nodes, Failures: stats.Failures, Solutions: stats.Solutions, Nogoods: stats.Nogoods,
	}
	if stats.Solutions > 0 && a.Optimizes() {
		p.Best = &eval.Finding{Value: stats.Best, By: stats.BestBy}
	}
	if stats.Bounded {
		p.Bound = &eval.Finding{Value: stats.Bound, By: stats.BoundBy}
	}
	return p
}

// endProgress tells the front end that the work is done, if it has heard of it.
func (a *Algorithm) endProgress(in *eval.Interp) {
	if a.reported {
		a.reported = false
		p := a.progress(a.Stats())
		p.Done = true
		in.Report(p)
	}
}

// treeSearch is the procedure of a GlobalSearchSolver.
type treeSearch struct {
	branchings []any // hosts, or the user's objects; nil for the default
}

func (*treeSearch) class() *value.Class { return treeSolverClass }
func (*treeSearch) task() eval.Task     { return eval.TreeSearch }

func (t *treeSearch) run(c *call, a *Algorithm) error {
	search, err := t.prepare(c.Interp, a)
	if err != nil {
		return err
	}
	err = search.Run(c.Context())
	if err != nil {
		return err
	}
	if threads := search.Stats().Threads; threads == 1 && a.options.Threads > 1 {
		c.Warn("this search ran on one thread, not %d: the language's methods and traces cannot run on several", a.options.Threads)
	}
	return a.traceEnd(c.Interp)
}

// prepare returns the solver's search with the current settings, ready for Run, Step or Next.
func (t *treeSearch) prepare(in *eval.Interp, a *Algorithm) (*solver.Search, error) {
	o := a.runOptions(in)
	o.KeepTree, o.OnSolution, o.OnEvent = keptTreeNodes, a.solutionTracer(in), a.decisions.tracer(in, a.printDepth)
	var err error
	o.Branchings, err = bindBranchings(in, t.branchings, &a.decisions)
	if err != nil {
		return nil, err
	}
	search, ok := a.results.(*solver.Search)
	if !ok {
		search = solver.NewSearch(a.problem.Problem, o)
	}
	search.Options, a.results, a.problem.Searches.Last = o, search, a
	return search, nil
}

// Advance lets the search of the call's solver go on.
func Advance(c *call, move func(*solver.Search) error) error {
	a := AlgorithmArg(c, 0)
	return a.work(c, func() (err error) {
		search, _ := a.results.(*solver.Search)
		if search == nil || !search.Paused() {
			search, err = a.procedure.(*treeSearch).prepare(c.Interp, a)
			if err != nil {
				return err
			}
		}
		return move(search)
	})
}
