package solving

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var TracingTopic = eval.Topic{
	Name: "tracing",
	Doc:  "What the solver prints as it works. A level prints once system.verbose has reached it, so raise that or lower the level.",
	Variables: []eval.Variable{
		level("SVIEW", 1, "each solution, and a search's summary"),
		level("STALK", 2, "each decision, failure and backtrack"),
		level("SDEBUG", 3, "each variable that a heuristic selects"),
		level("PVIEW", 4, "how each propagation ends"),
		level("PTALK", 5, "each deduction, with its constraint"),
		level("IVIEW", 1, "the conflicts at the start of each try of a local search"),
		level("ITALK", 2, "each new least number of conflicts"),
		level("LVIEW", 1, "each try and solution of a local search"),
		level("LTALK", 2, "each assignment and flip of a local search"),
		level("CHOCOTEST_VIEW", -1, "what test programs trace"),
		level("CHOCOBENCH_VIEW", -1, "what benchmark programs trace"),
	},
	Builtins: []eval.Builtin{{
		Name: "setMaxPrintDepth", Signatures: setsTreeCount, Example: ExampleSolver + "(setMaxPrintDepth(algo, 1), system.verbose := SVIEW, run(algo))",
		Doc: "Traces decisions down to depth n only, and from the level SVIEW on.",
		Fn:  settingCount("a depth", func(a *Algorithm, n int) { a.printDepth = n }),
	}, {
		Name:       "setVarsToShow",
		Signatures: []string{"(algo:Solver, vars:list[IntVar U SetVar]) : void"},
		Doc:        "Prints these variables at each solution.",
		Example:    ExampleSolver + "(setVarsToShow(algo, list(x, y)), run(algo))",
		Fn:         setting(func(a *Algorithm, c *call) error { a.shown = eval.Slice[host.Variable](c.Args[1]); return nil }),
	}},
}

func level(name string, initial int, prints string) eval.Variable {
	return eval.Variable{Name: name, Value: initial, Assignable: true, Doc: fmt.Sprintf("The level, %d at first, for %s.", initial, prints)}
}

// solutionTracer returns nil when there is nothing to print.
func (a *Algorithm) solutionTracer(in *eval.Interp) func(solver.Solution, solver.Stats) error {
	view := host.Tracing(in, "SVIEW")
	if !view && len(a.shown) == 0 {
		return nil
	}
	return func(solution solver.Solution, stats solver.Stats) error {
		text := a.shownValues(solution)
		if view {
			text = fmt.Sprintf("... solution [%dnd., %dbk., %dms.]\n", stats.Nodes, stats.Backtracks, stats.Time.Milliseconds()) + text
		}
		return in.Print(text)
	}
}

// shownValues returns the line that setVarsToShow asks for, or "".
func (a *Algorithm) shownValues(solution solver.Solution) string {
	if len(a.shown) == 0 {
		return ""
	}
	return strings.Join(host.Map(a.shown, func(x host.Variable) string {
		switch x := x.(type) {
		case host.IntVar:
			if solution.Has(x.IntVar) {
				return value.Visible(x.Name() + ":" + x.Label(solution.Value(x.IntVar)))
			}
		case host.SetVar:
			if host.ProblemOf(x) == a.problem {
				return value.Visible(x.Name()) + ":{" + strings.Join(host.Map(solution.SetValue(x.SetVar), strconv.Itoa), ", ") + "}"
			}
		}
		return x.String()
	}), " ") + "\n"
}

func (a *Algorithm) traceEnd(in *eval.Interp) error {
	s := a.Stats()
	switch ms := s.Time.Milliseconds(); {
	case !host.Tracing(in, "SVIEW"):
		return nil
	case a.BestValue() != nil:
		return in.Printf("solve => %d sol, best:%d [%dnd, %dbk], %d ms.\n", s.Solutions, s.Best, s.Nodes, s.Backtracks, ms)
	default:
		return in.Printf("solve => %d solution [%dnd., %dbk.] in %d ms.\n", s.Solutions, s.Nodes, s.Backtracks, ms)
	}
}

// A decisionTrace prints the tree as a search walks it.
type decisionTrace struct {
	maxDepth   int            // of the branches that print; 0 if none does
	depth      int            // of the node that the search is at
	selected   *solver.IntVar // by the last event
	toldByUser bool           // traceDownBranch has printed the branch being taken
}

// showsNext reports whether the branches of the current node are traced.
func (t *decisionTrace) showsNext() bool { return t.depth < t.maxDepth }

// tracer returns nil when there is nothing to print. A negative printDepth is no limit.
func (t *decisionTrace) tracer(in *eval.Interp, printDepth int) func(solver.Event) error {
	talk, debug := host.Tracing(in, "STALK") || printDepth > 0 && host.Tracing(in, "SVIEW"), host.Tracing(in, "SDEBUG")
	asked := printDepth > 0 // the user's trace methods then run, and may have levels of their own
	if printDepth < 0 {
		printDepth = math.MaxInt
	}
	*t = decisionTrace{}
	if talk || asked {
		t.maxDepth = printDepth
	} else if !debug {
		return nil
	}
	return func(e solver.Event) error {
		depth, text := t.describe(e)
		if text == "" || depth > printDepth || e.Kind == solver.Chose && !debug || e.Kind != solver.Chose && !talk {
			return nil
		}
		const deepestIndent = 30 // levels, which leave a quarter of an 80-column line
		return in.Printf("%s[%d] %s\n", strings.Repeat("  ", min(max(depth-1, 0), deepestIndent)), depth, text)
	}
}

// describe returns the line for an event, and the depth of the branch that it is about.
func (t *decisionTrace) describe(e solver.Event) (depth int, text string) {
	repeated := e.Variable == t.selected // a branching that had nothing to choose asked before
	t.depth, t.selected = e.Depth, e.Variable
	switch e.Kind {
	case solver.Chose:
		if repeated {
			return e.Depth, ""
		}
		return e.Depth + 1, "select " + e.Variable.String()
	case solver.Branched:
		if t.toldByUser {
			t.toldByUser = false
			return e.Depth, ""
		}
		return e.Depth, "try " + cmp.Or(strings.Join(host.Map(e.Decisions, solver.Constraint.String), ", "), "a branch")
	case solver.Failed:
		return e.Depth, "fail"
	case solver.Backtracked:
		return e.Depth + 1, "backtrack"
	default:
		return 0, "restart"
	}
}
