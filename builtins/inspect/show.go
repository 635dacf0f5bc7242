package inspect

import (
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session/eval"
)

// Types for the signatures below. A problem stands for its last tree search, such as that of solve.
const (
	someVariables = "(list[IntVar U SetVar] U list[list[IntVar U SetVar]])"
	treeRun       = "algo:(GlobalSearchSolver U Problem)"
	strategies    = "strategies:list[list[AbstractBranching] U AbstractBranching U GlobalSearchSolver]"
)

var ShowTopic = eval.Topic{
	Name: "show",
	Doc:  "Tables, boards, charts and search trees. They fit the terminal's width, and a table of more than 200 rows says what it leaves out.",
	Builtins: []eval.Builtin{{
		Name:       "showVars",
		Signatures: []string{"(pb:Problem) : void", "(vars:" + someVariables + ") : void", "(x:(IntVar U SetVar)) : void"},
		Doc:        "A table of the domains: the values that are kept, removed and just removed, and the kernel and envelope of a set.",
		Example:    host.ExamplePair + "(post(pb, x + 2 <= y), propagate(pb), showVars(pb))",
		Fn:         showVars,
	}, {
		Name:       "showConstraints",
		Signatures: []string{"(pb:Problem) : void", "(constraints:list[AbstractConstraint]) : void", "(x:(IntVar U SetVar)) : void"},
		Doc:        "The constraints of a problem, of a list or on a variable. Each is open, entailed (sure to hold), violated or passive.",
		Example:    host.ExamplePair + "(post(pb, x < y), post(pb, x <= 7), showConstraints(pb))",
		Fn:         showConstraints,
	}, {
		Name:       "showProblems",
		Signatures: []string{"() : void"},
		Doc:        "The problems of the session, with their sizes.",
		Example:    host.ExamplePair + "showProblems()",
		Fn:         showProblems,
	}, {
		Name:       "showSolutions",
		Signatures: []string{"(" + solving.AnyRun + ") : void", "(" + solving.AnyRun + ", vars:" + someVariables + ") : void"},
		Doc:        "The solutions that setMaxSolutionStorage kept, or else the first hundred, and the best. A problem stands for its last search.",
		Example:    solving.ExampleSolver + "(run(algo), showSolutions(algo))",
		Fn:         showSolutions,
	}, {
		Name:       "showStats",
		Signatures: []string{"(" + solving.AnyRun + ") : void"},
		Doc:        "The status and the counts of the last run.",
		Example:    solving.ExampleSolver + "(run(algo), showStats(algo))",
		Fn:         showStats,
	}, {
		Name:       "showNogoods",
		Signatures: []string{"(" + treeRun + ") : void", "(" + treeRun + ", n:integer) : void"},
		Doc:        "The 10 shortest nogoods that the last run learnt, or the n shortest: each is some facts that cannot all be true.",
		Example: "pb := makeProblem(\"pigeons\", 4)\npost(pb, allDifferent(list{makeIntVar(pb, \"p\" /+ string!(i), 1, 3) | i in (1 .. 4)}))\n" +
			"(solve(pb, makeFreeSearch()), showNogoods(pb))",
		Fn: showNogoods,
	}, {
		Name:       "showGrid",
		Signatures: []string{"(rows:list[list]) : void", "(cells:list, columns:integer) : void"},
		Doc:        "A board of variables, numbers or strings. A variable shows its value, or a dot while it has none.",
		Example:    host.ExamplePair + "(setVal(x, 3), showGrid(list(list(x, \"a\"), list(7, y))))",
		Fn:         showGrid,
	}, {
		Name: "showGantt",
		Signatures: []string{
			"(starts:" + host.AnyTerms + ", durations:" + host.AnyTerms + ") : void",
			"(starts:" + host.AnyTerms + ", durations:" + host.AnyTerms + ", names:list[string]) : void",
		},
		Doc:     "A bar for each task. One that is not fixed shows where it may run, and where it must.",
		Example: host.ExamplePair + "(setVal(x, 1), setMin(y, 4), showGantt(list(x, y), list(3, 4)))",
		Fn:      showGantt,
	}, {
		Name:       "compare",
		Signatures: []string{"(pb:Problem, " + strategies + ") : void", "(pb:Problem, " + strategies + ", all:boolean) : void"},
		Doc: "The nodes, backtracks and time of each strategy, to one solution or to all, for at most 10 s each. " +
			"A solver brings its own goal and limits. The problem stays as it was.",
		Example: host.ExamplePair + "post(pb, x + y == 7)\ncompare(pb, list(list(makeAssignVarBranching()), list(makeAssignOrForbidBranching())), true)",
		Fn:      compareStrategies,
	}, {
		Name:       "showTree",
		Signatures: []string{"(" + treeRun + ") : void", "(" + treeRun + ", depth:integer) : void"},
		Doc:        "The tree of the last search, down to a depth; by default, as deep as fits a screen. Only the start of a long search is recorded.",
		Example:    solving.ExampleSolver + "(run(algo), showTree(algo))",
		Fn:         showTree,
	}, {
		Name:       "saveTree",
		Signatures: []string{"(" + treeRun + ", file:string) : void"},
		Doc:        "Writes the tree of the last search as .svg, as .dot, or as an .html page where subtrees fold and a node shows its domains.",
		Example:    solving.ExampleSolver + "(run(algo), saveTree(algo, \"tree.html\"))",
		Fn:         saveTree,
	}},
}
