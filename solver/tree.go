package solver

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/search"
)

// TreeNode is the state of a search after one branch.
type TreeNode struct {
	// Parent is the index of the node above, or -1 at the root.
	Parent    int
	Decisions []Constraint
	Solution  bool
	// Objective is the value of an optimiser's solution.
	Objective int
	// Failure is the contradiction that the node ended in, or nil.
	Failure *Contradiction
	// Bounded says that it failed because it could not beat the best solution.
	Bounded bool
	// Learnt says that it failed on a nogood.
	Learnt bool
	// Cut says that the search went on below it, but was not recorded.
	Cut bool
	// Domains and Sets have those of the problem's first hundred variables, where a set
	// counts once for each value that it may contain.
	Domains []NodeDomain
	Sets    []NodeSet
}

// NodeSet is the domain of a set variable at a node.
type NodeSet struct {
	Variable         *SetVar
	Kernel, Envelope []int
}

// NodeDomain is the domain of a variable at a node. One that spans more than 64 values shows only its bounds.
type NodeDomain struct {
	Variable *IntVar
	Domain   []Range
}

// Tree returns the first KeepTree nodes of the last run, each after its parent.
// With several threads the order of the subtrees differs from run to run.
func (s *Search) Tree() []TreeNode {
	if s.run == nil {
		return nil
	}
	p, tree := s.problem, s.run.Tree()
	nodes := make([]TreeNode, len(tree.Nodes))
	hasBound := false
	for i, n := range tree.Nodes {
		node := TreeNode{Parent: min(int(n.Parent), i-1), Decisions: p.describeAll(n.Atoms), Solution: n.Solution, Cut: n.Cut}
		node.Objective = s.objectiveValue(n.Objective)
		if n.Failed {
			node.Failure, node.Learnt = p.describeConflict(n.Refused, n.Culprit), n.Culprit == engine.Nogood
			// A propagator of no posted constraint defines the objective.
			node.Bounded = n.Culprit == engine.Given || hasBound && n.Culprit >= 0 && node.Failure.Constraint.IsZero()
		}
		hasBound = hasBound || n.Solution && s.ran.Goal.optimizes()
		for k, x := range tree.Vars {
			if !x.Hidden() {
				node.Domains = append(node.Domains, NodeDomain{p.handleOf(x), sketchRanges(n.Domains[k], x.Interval)})
			} else if set := x.Set; set != nil && x.Element == set.Hi { // its last member, after all the others
				node.Sets = append(node.Sets, p.sketchSet(set, n.Domains[k+1-len(set.Members):k+1]))
			}
		}
		nodes[i] = node
	}
	return nodes
}

func (p *Problem) describeAll(atoms []engine.Atom) []Constraint {
	var facts []Constraint
	for _, a := range atoms {
		if a.Var() != engine.Zero {
			facts = append(facts, p.describe(a))
		}
	}
	return facts
}

func (p *Problem) sketchSet(decl *model.SetVar, members []search.Sketch) (set NodeSet) {
	set.Variable = p.setHandleOf(decl)
	for i, member := range members {
		if member.Min == 1 {
			set.Kernel = append(set.Kernel, decl.Lo+i)
		}
		if member.Max == 1 {
			set.Envelope = append(set.Envelope, decl.Lo+i)
		}
	}
	return set
}

func sketchRanges(s search.Sketch, interval bool) []Range {
	lo := int(s.Min)
	if interval || int(s.Max)-lo >= 64 {
		return []Range{{lo, int(s.Max)}}
	}
	var ranges []Range
	for word := s.Window; word != 0; {
		gap := bits.TrailingZeros64(word)
		run := bits.TrailingZeros64(^(word >> gap))
		ranges = append(ranges, Range{lo + gap, lo + gap + run - 1})
		word, lo = word>>(gap+run), lo+gap+run
	}
	return ranges
}
