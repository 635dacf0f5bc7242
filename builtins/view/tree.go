package view

import (
	"fmt"
	"strings"
)

// An Outcome is what became of a node of a search tree.
type Outcome int

// The outcomes of a node.
const (
	Branched Outcome = iota // the search went on below it
	Open                    // the search left it, or stands there, without having branched
	Failed                  // propagation met a contradiction
	Solution                // every variable is fixed
	CutOff                  // a limit ended the search or its recording there
)

// String names the outcome as the drawings do.
func (o Outcome) String() string {
	return [...]string{"branched", "open", "failed", "solution", "cut off"}[o]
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

	// Depth is how many decisions below the root are drawn; deeper ones are counted. It may be Fitting.
	Depth int
	// Call starts the call that draws it to a given depth, such as "showTree(algo, ".
	Call string
}

// Fitting is the Depth that suits the place where a tree is shown.
const Fitting = -1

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

func (t tally) total() (n int) {
	for _, k := range t {
		n += k
	}
	return n
}

func (t tally) String() string {
	return fmt.Sprintf("%s, %s, %s", count(t.total(), "decision"), count(t[Solution], "solution"), count(t[Failed], "failure"))
}

// A shape gives the links of a tree downwards.
type shape struct {
	roots    []int
	children [][]int
	below    []tally // the descendants of each node
	depths   []int
}

func (t Tree) shape() shape {
	sh := shape{children: make([][]int, len(t.Nodes)), below: make([]tally, len(t.Nodes)), depths: make([]int, len(t.Nodes))}
	for i, n := range t.Nodes {
		if n.Parent < 0 {
			sh.roots = append(sh.roots, i)
		} else {
			sh.children[n.Parent], sh.depths[i] = append(sh.children[n.Parent], i), sh.depths[n.Parent]+1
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
func (sh shape) levels() []int {
	var levels []int
	for _, depth := range sh.depths {
		if depth == len(levels) {
			levels = append(levels, 0)
		}
		levels[depth]++
	}
	return levels
}

// screenful is the number of nodes that can be taken in at a glance.
const screenful = 60

// fittingDepth is the depth down to which a tree takes a screenful of lines, and its
// indentation half of the width. It is at least 1.
func (sh shape) fittingDepth(s Style) int {
	fitting, nodes := 1, 0
	for depth, n := range sh.levels() {
		nodes += n
		if nodes <= screenful && 3*depth <= s.width()/2 {
			fitting = max(fitting, depth)
		}
	}
	return fitting
}

// Text indents each node under its parent.
func (t Tree) Text(width int, colour bool) string {
	s, sh := Style{width, colour}, t.shape()
	depth, note := t.Depth, t.Note
	if depth == Fitting {
		depth = sh.fittingDepth(s)
		if whole := len(sh.levels()) - 1; depth < whole {
			note = strings.TrimSpace(fmt.Sprintf("This is the tree down to depth %d; %s%d) has all of it. %s", depth, t.Call, whole, note))
		}
	}
	if note == "" {
		return t.indented(s, sh, depth)
	}
	return t.indented(s, sh, depth) + s.Paragraph(note)
}

func (t Tree) indented(s Style, sh shape, depth int) string {
	var b strings.Builder
	var write func(i, depth int, link, indent string)
	write = func(i, depth int, link, indent string) {
		n, children := t.Nodes[i], sh.children[i]
		text := n.label()
		if n.Outcome != Branched {
			text += "  " + n.verdict()
		}
		if depth <= 0 && children != nil {
			text, children = text+"  ("+sh.below[i].String()+" below)", nil
		}
		c := [...]color{uncolored, uncolored, red, green, yellow}[n.Outcome]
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
	return b.String()
}
