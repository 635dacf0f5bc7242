package solving

import (
	"fmt"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
)

const (
	ofObject = "(b:%s, x:any)"
	ofBranch = "(b:%s, x:any, i:integer)"

	exampleHalves = host.ExamplePair + `Halves <: BinBranching()
[selectBranchingObject(b:Halves) -> some(v in pb.vars | not(isInstantiated(v)))]
[goDownBranch(b:Halves, v:IntVar, i:integer) ->
  let middle := (v.inf + v.sup) / 2 in (if (i = 1) setMax(v, middle) else setMin(v, middle + 1))]
`
	exampleLargest = host.ExamplePair + `Largest <: LargeBranching()
[selectBranchingObject(b:Largest) -> some(v in pb.vars | not(isInstantiated(v)))]
[getFirstBranch(b:Largest, v:IntVar) -> v.sup]
[goDownBranch(b:Largest, v:IntVar, i:integer) -> setVal(v, i)]
[finishedBranching(b:Largest, v:IntVar, i:integer) -> i <= v.inf]
[getNextBranch(b:Largest, v:IntVar, i:integer) -> getPrevDomainValue(v, i)]
`
	solvingByHalves  = "(solve(pb, Halves(), true), getNbSol(pb))"
	solvingByLargest = "(solve(pb, Largest(), false), x)"
)

// branchingMethods are what a subclass defines.
var branchingMethods = []eval.Builtin{
	branchingMethod("selectBranchingObject", "(b:%s)", "any", exampleHalves+solvingByHalves,
		"Define it for your branching: what to branch on, or unknown to hand over to the next branching."),
	branchingMethod("goDownBranch", ofBranch, "void", exampleHalves+solvingByHalves,
		"Define it for your branching: it narrows domains to take branch i, which for a BinBranching is 1 then 2. The search then propagates."),
	branchingMethod("getFirstBranch", ofObject, "integer", exampleLargest+solvingByLargest,
		"Define it for your LargeBranching: the number of the first branch."),
	branchingMethod("goUpBranch", ofBranch, "void", exampleLargest+"[goUpBranch(b:Largest, v:IntVar, i:integer) -> remVal(v, i)]\n"+solvingByLargest,
		"Your LargeBranching may define it, to rule branch i out after the return from it. The search then propagates."),
	branchingMethod("finishedBranching", ofBranch, "boolean", exampleLargest+solvingByLargest,
		"Define it for your LargeBranching: whether branch i was the last. It is called after goUpBranch."),
	branchingMethod("getNextBranch", ofBranch, "integer", exampleLargest+solvingByLargest,
		"Define it for your LargeBranching: the number of the branch after i."),
	branchingMethod("traceDownBranch", ofBranch, "void", exampleHalves+"[traceDownBranch(b:Halves, v:IntVar, i:integer) -> printf(\"half ~S of ~S\\n\", i, v)]\n"+
		"(system.verbose := STALK, solve(pb, Halves(), false))",
		"Your branching may define it, to print a branch when decisions are traced."),
	branchingMethod("traceUpBranch", ofBranch, "void", exampleLargest+"[traceUpBranch(b:Largest, v:IntVar, i:integer) -> printf(\"not ~S\\n\", i)]\n"+
		"(system.verbose := STALK, solve(pb, Largest(), true))",
		"Your LargeBranching may define it, to print the return from a branch when decisions are traced."),
}

// branchingMethod takes parameters with %s for the class.
func branchingMethod(name, parameters, result, example, doc string) eval.Builtin {
	signature := fmt.Sprintf(parameters, branchingClass) + " : " + result
	return eval.Builtin{Name: name, Signatures: []string{signature}, Doc: doc, Example: example, Abstract: true}
}
