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

var tasks = "starts:" + oneOrTwoLevels("IntExp U integer") + ", durations:" + oneOrTwoLevels("IntExp U integer")

func oneOrTwoLevels(element string) string {
	return "(list[" + element + "] U list[list[" + element + "]])"
}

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
		Name:       "showGraph",
		Signatures: []string{"(pb:Problem) : void", "(constraints:list[AbstractConstraint]) : void"},
		Doc:        "The constraint graph, which joins each constraint to its variables. Of a large one, the text lists each variable's neighbours.",
		Example:    host.ExamplePair + "z := makeIntVar(pb, 1, 5)\n(post(pb, list(x < y, x + z == 6)), showGraph(pb))",
		Fn:         showGraph,
	}, {
		Name:       "showQueue",
		Signatures: []string{"(pb:Problem) : void"},
		Doc:        "The constraints that wait to propagate, in order, and what each would deduce now. step(pb, c) runs one.",
		Example:    host.ExamplePair + "(post(pb, list(x < y, x !== y)), showQueue(pb))",
		Fn:         showQueue,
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
		Doc:        "The status and the counts of the last run, with an optimiser's best value and proved bound.",
		Example:    solving.ExampleSolver + "(run(algo), showStats(algo))",
		Fn:         showStats,
	}, {
		Name:       "showProgress",
		Signatures: []string{"(" + treeRun + ") : void"},
		Doc:        "A chart of an optimiser's best value and of its proved bound over time, with the strategies that moved them last.",
		Example:    host.ExamplePair + "(post(pb, x < y), maximize(pb, x + y), showProgress(pb))",
		Fn:         showProgress,
	}, {
		Name:       "showNogoods",
		Signatures: []string{"(" + treeRun + ") : void", "(" + treeRun + ", n:integer) : void"},
		Doc:        "The 10 shortest nogoods that the last run learnt, or the n shortest: each is some facts that cannot all be true.",
		Example: "pb := makeProblem(\"pigeons\", 4)\npost(pb, allDifferent(list{makeIntVar(pb, \"p\" /+ string!(i), 1, 3) | i in (1 .. 4)}))\n" +
			"(solve(pb, makeFreeSearch()), showNogoods(pb))",
		Fn: showNogoods,
	}, {
		Name:       "showTable",
		Signatures: []string{"(rows:list[Record U list]) : void", "(header:list[string], rows:list[Record U list]) : void"},
		Doc:        "A table of records, such as those of readCSV, or of lists. A variable shows its value, or a dot while it has none.",
		Example:    host.ExamplePair + `(setVal(x, 3), showTable(list("task", "start"), list(list("cut", x), list("sew", y))))`,
		Fn:         showTable,
	}, {
		Name: "showGrid",
		Signatures: []string{
			"(rows:list[list]) : void",
			"(rows:list[list], headers:list) : void",
			"(rows:list[list], headers:list, labels:list) : void",
			"(cells:list, columns:integer) : void",
			"(cells:list, columns:integer, headers:list) : void",
			"(cells:list, columns:integer, headers:list, labels:list) : void",
		},
		Doc:     "A board, with any headers over its columns and labels before its rows (nil for none). A variable shows its value, or a dot while it has none.",
		Example: host.ExamplePair + `(setVal(x, 3), showGrid(list(list(x, "a"), list(7, y)), list("Mon", "Tue"), list("early", "late")))`,
		Fn:      showGrid,
	}, {
		Name: "showGantt",
		Signatures: []string{
			"(" + tasks + ") : void",
			"(" + tasks + ", names:" + oneOrTwoLevels("string") + ") : void",
			"(" + tasks + ", machines:" + oneOrTwoLevels("IntExp U integer") + ") : void",
			"(" + tasks + ", names:" + oneOrTwoLevels("string") + ", machines:" + oneOrTwoLevels("IntExp U integer U string") + ") : void",
		},
		Doc:     "A bar for each task, on a row of its own or on that of its machine. One that is not fixed shows where it may run, and where it must.",
		Example: host.ExamplePair + `(setVal(x, 1), setMin(y, 4), showGantt(list(x, y), list(3, 4), list("cut", "sew"), list(1, 1)))`,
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
		Doc:        "Writes the tree of the last search as .dot, as .svg (folded if it is large), or as an .html page that zooms and folds, where a node shows its domains.",
		Example:    solving.ExampleSolver + "(run(algo), saveTree(algo, \"tree.html\"))",
		Fn:         saveTree,
	}, {
		Name:       "saveDisplay",
		Signatures: []string{"(file:any, form:any) : void"},
		Doc:        "Writes the tables and pictures that a form shows as .svg, .html or .txt, or a graph as .dot.",
		Example:    host.ExamplePair + "post(pb, x < y)\nsaveDisplay(\"graph.svg\", showGraph(pb))",
		Lazy:       true,
		Fn:         saveDisplay,
	}},
}
