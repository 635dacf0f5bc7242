package inspect

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// This file shows the tree of a search.

func showTree(c *call) (any, error) {
	search, err := solving.SearchArg(c, 0)
	if err != nil {
		return nil, err
	}
	depth := view.Fitting
	if len(c.Args) == 2 {
		depth, err = host.CountArg(c, 1, "a depth")
	}
	if err != nil {
		return nil, err
	}
	tree := treeView(search, c.Options.OnDisplay != nil) // the text has no domains
	tree.Depth, tree.Call = depth, "showTree("+cmp.Or(c.ArgName(0), "algo")+", "
	return eval.Void(c.Show(tree))
}

func saveTree(c *call) (any, error) {
	search, err := solving.SearchArg(c, 0)
	if err != nil {
		return nil, err
	}
	return eval.Void(writeDisplay(c, c.Str(1), treeView(search, true)))
}

func treeView(search *solver.Search, withDomains bool) view.Tree {
	nodes := search.Tree()
	tree := view.Tree{Title: "Search tree of " + search.Problem().Name(), Depth: view.Fitting, Call: "showTree(algo, "}
	for _, n := range nodes {
		node := view.Node{Parent: n.Parent, Branch: strings.Join(host.Map(n.Decisions, solver.Constraint.String), " and ")}
		if node.Branch == "" && n.Parent >= 0 {
			node.Branch = "no change"
		}
		node.Outcome, node.Reason = outcomeOf(n, search.Objective != nil)
		if withDomains {
			node.Domains = domainLines(n, len(search.Problem().IntVars())+len(search.Problem().SetVars()))
		}
		if n.Cut {
			tree.Note = fmt.Sprintf("Only the first %d branches were recorded.", len(nodes)-1)
		}
		if n.Parent >= 0 && tree.Nodes[n.Parent].Outcome == view.Open {
			tree.Nodes[n.Parent].Outcome = view.Branched
		}
		tree.Nodes = append(tree.Nodes, node)
	}
	if search.Stats().Threads > 1 && len(nodes) <= 1 {
		tree.Note = "A search on several threads records no branch."
	}
	return tree
}

func outcomeOf(n solver.TreeNode, optimizing bool) (outcome view.Outcome, reason string) {
	switch {
	case n.Bounded:
		return view.Failed, "cannot beat the best solution"
	case n.Learnt:
		return view.Failed, "a nogood rules it out"
	case n.Failure != nil:
		return view.Failed, strings.TrimPrefix(strings.TrimPrefix(n.Failure.Error(), "contradiction"), ": ")
	case n.Solution && optimizing:
		return view.Solution, fmt.Sprintf("objective %d", n.Objective)
	case n.Solution:
		return view.Solution, ""
	case n.Cut:
		return view.CutOff, ""
	}
	return view.Open, ""
}

func domainLines(n solver.TreeNode, variables int) string {
	var b strings.Builder
	for _, d := range n.Domains {
		values := rangesView(d.Domain).Labelled(d.Variable.Labels())
		if len(d.Domain) == 1 && d.Domain[0].Hi-d.Domain[0].Lo >= 64 && !d.Variable.IsInterval() {
			values = "within " + values // only the bounds of so wide a domain were recorded
		}
		fmt.Fprintf(&b, "%s: %s\n", view.Printable(d.Variable.Name()), view.Printable(values))
	}
	for _, s := range n.Sets {
		fmt.Fprintf(&b, "%s: %s\n", view.Printable(s.Variable.Name()), setBounds(s.Kernel, s.Envelope))
	}
	if more := variables - len(n.Domains) - len(n.Sets); more > 0 {
		fmt.Fprintf(&b, "… and %d more variables\n", more)
	}
	return b.String()
}

func setBounds(kernel, envelope []int) string {
	if len(kernel) == len(envelope) {
		return view.RangesOf(kernel...).Braced()
	}
	return "from " + view.RangesOf(kernel...).Braced() + " to " + view.RangesOf(envelope...).Braced()
}
