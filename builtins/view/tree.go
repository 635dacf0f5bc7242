package view

import (
	"fmt"
	"strings"
)

// An Outcome is what became of a node of a search tree.
type Outcome int

// The outcomes of a node.
const (
	Open     Outcome = iota // the search branched there, or has yet to
	Failed                  // propagation met a contradiction
	Solution                // every variable is fixed
	CutOff                  // a limit ended the search or its recording there
)

// String names the outcome as the drawings do.
func (o Outcome) String() string {
	return [...]string{"open", "failed", "solution", "cut off"}[o]
}

// A Node is one state of a search.
type Node struct {
	Parent  int    // the index of an earlier node, or -1 for a root
	Branch  string // the decision that led here, such as "x == 3"
	Outcome Outcome
	Domains string // a line for each variable
	Reason  string // why it failed or was cut off, or what a solution is worth
}

// A Tree is the record of a search. One that restarted has several roots.
type Tree struct {
	Title string
	Nodes []Node // in the order of their visit
	Note  string // shown under the tree, for example to say that the recording stopped
}

func (n Node) label() string {
	if n.Branch == "" {
		return "root"
	}
	return Printable(n.Branch)
}

// verdict is the outcome with its reason, on one line.
func (n Node) verdict() string {
	if n.Reason == "" {
		return n.Outcome.String()
	}
	return n.Outcome.String() + ": " + Printable(n.Reason)
}

// domainLines is the domains as printable lines.
func (n Node) domainLines() []string {
	var lines []string
	for line := range strings.Lines(n.Domains) {
		lines = append(lines, Printable(strings.TrimSuffix(line, "\n")))
	}
	return lines
}

// A tally counts nodes by their outcome.
type tally [CutOff + 1]int

func (t tally) String() string {
	return fmt.Sprintf("%s, %s, %s",
		count(t[Open]+t[Failed]+t[Solution]+t[CutOff], "decision"), count(t[Solution], "solution"), count(t[Failed], "failure"))
}

// A shape gives the links of a tree downwards.
type shape struct {
	roots    []int
	children [][]int
	below    []tally // the descendants of each node
}

func (t Tree) shape() shape {
	sh := shape{children: make([][]int, len(t.Nodes)), below: make([]tally, len(t.Nodes))}
	for i, n := range t.Nodes {
		if n.Parent < 0 {
			sh.roots = append(sh.roots, i)
		} else {
			sh.children[n.Parent] = append(sh.children[n.Parent], i)
		}
	}
	for i := len(t.Nodes) - 1; i >= 0; i-- {
		if n := t.Nodes[i]; n.Parent >= 0 {
			sh.below[n.Parent][n.Outcome]++
			for outcome, k := range sh.below[i] {
				sh.below[n.Parent][outcome] += k
			}
		}
	}
	return sh
}

// levels counts the nodes at each depth.
func (t Tree) levels() []int {
	var levels []int
	depths := make([]int, len(t.Nodes))
	for i, n := range t.Nodes {
		if n.Parent >= 0 {
			depths[i] = depths[n.Parent] + 1
		}
		if depths[i] == len(levels) {
			levels = append(levels, 0)
		}
		levels[depths[i]]++
	}
	return levels
}

// Depth is the number of decisions on the longest path.
func (t Tree) Depth() int { return max(len(t.levels())-1, 0) }

// screenful is the number of nodes that can be taken in at a glance.
const screenful = 60

// FittingDepth is the depth down to which a tree takes a screenful of lines, and its
// indentation half of the width. It is at least 1.
func (s Style) FittingDepth(t Tree) int {
	fitting, nodes := 1, 0
	for depth, n := range t.levels() {
		if nodes += n; nodes <= screenful && 3*depth <= s.width()/2 {
			fitting = max(fitting, depth)
		}
	}
	return fitting
}

// Tree draws a search tree as indented text, down to depth decisions below the root.
// What lies deeper is counted.
func (s Style) Tree(t Tree, depth int) string {
	sh := t.shape()
	var b strings.Builder
	var write func(i, depth int, link, indent string)
	write = func(i, depth int, link, indent string) {
		n, children := t.Nodes[i], sh.children[i]
		text := n.label()
		if n.Outcome != Open {
			text += "  " + n.verdict()
		}
		if depth <= 0 && children != nil {
			text, children = text+"  ("+sh.below[i].String()+" below)", nil
		}
		c := [...]color{uncolored, red, green, yellow}[n.Outcome]
		for _, line := range Wrap(text, max(s.width()-Width(indent)-2, s.width()/3)) {
			b.WriteString(link + s.paint(c, line) + "\n")
			link = indent + "  "
		}
		for k, child := range children {
			if k < len(children)-1 {
				write(child, depth-1, indent+"├─ ", indent+"│  ")
			} else {
				write(child, depth-1, indent+"└─ ", indent+"   ")
			}
		}
	}
	for _, root := range sh.roots {
		write(root, depth, "", "")
	}
	if t.Note != "" {
		b.WriteString(s.Paragraph(t.Note))
	}
	return b.String()
}
