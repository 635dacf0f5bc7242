package view

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
)

// hostile is a name that would break out of any of the formats if it were not escaped.
const hostile = `</style><b id="bold">&amp;\`

func sampleTree() Tree {
	return Tree{Title: "queens " + hostile, Note: "The recording stopped here.", Depth: Fitting, Nodes: []Node{
		{Parent: -1, Domains: "x: 1..3\ny: 1..2\n"},
		{Parent: 0, Branch: "x == 1", Domains: "x: 1\ny: 1..2\n"},
		{Parent: 1, Branch: "y == 1", Outcome: Failed, Reason: "x !== y", Domains: "x: 1\ny: 1\n"},
		{Parent: 1, Branch: "y == 2", Outcome: Solution, Domains: "x: 1\ny: 2\n"},
		{Parent: 0, Branch: hostile, Outcome: CutOff, Domains: hostile},
	}}
}

// bushyTree has 2^depth leaves, of which only the last is a solution.
func bushyTree(depth int) Tree {
	t := Tree{Depth: Fitting}
	var grow func(parent, below int)
	grow = func(parent, below int) {
		i := len(t.Nodes)
		t.Nodes = append(t.Nodes, Node{Parent: parent, Branch: fmt.Sprintf("x%d == %d", below, i%2)})
		if below == 0 {
			t.Nodes[i].Outcome = Failed
			return
		}
		grow(i, below-1)
		grow(i, below-1)
	}
	grow(-1, depth)
	t.Nodes[len(t.Nodes)-1] = Node{Parent: t.Nodes[len(t.Nodes)-1].Parent, Branch: "the last", Outcome: Solution}
	return t
}

func chain(depth int) Tree {
	t := Tree{Depth: Fitting}
	for i := range depth + 1 {
		t.Nodes = append(t.Nodes, Node{Parent: i - 1, Branch: fmt.Sprintf("x%d == 1", i)})
	}
	t.Nodes[depth].Outcome = Solution
	return t
}

func fileOf(t *testing.T, tree Tree, name string) string {
	t.Helper()
	text, err := File(tree, name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestTreeText(t *testing.T) {
	tree := sampleTree()
	expect(t, tree.Text(0, false), `
root
├─ x == 1
│  ├─ y == 1  failed: x !== y
│  └─ y == 2  solution
└─ `+hostile+`  cut off
The recording stopped here.
`)
	tree.Depth = 0
	expect(t, tree.Text(0, false), `
root  (4 decisions, 1 solution, 1 failure below)
The recording stopped here.
`)
}

func TestALargeTreeIsFoldedInItsPicture(t *testing.T) {
	for want, tree := range map[string]Tree{">the last<": bushyTree(10), ">1 solution<": chain(2000)} {
		source := fileOf(t, tree, "tree.SVG")
		var svg struct {
			Width   int    `xml:"width,attr"`
			Height  int    `xml:"height,attr"`
			ViewBox string `xml:"viewBox,attr"`
		}
		if err := xml.Unmarshal([]byte(source), &svg); err != nil {
			t.Fatal(err)
		}
		if unscaled := fmt.Sprintf("-16 -16 %d %d", svg.Width, svg.Height); svg.ViewBox != unscaled || svg.Height > maxTreeHeight+200 {
			t.Errorf("the picture is %+v", svg)
		}
		if !strings.Contains(source, want) {
			t.Errorf("the solution is hidden: there is no %s", want)
		}
	}
}

func TestDotKeepsNamesAsText(t *testing.T) {
	const want = `n0 -> n4 [label="</style><b id=\"bold\">&amp;amp;\\"];`
	if dot := fileOf(t, sampleTree(), "tree.dot"); !strings.Contains(dot, want) {
		t.Errorf("no %s in\n%s", want, dot)
	}
}

func TestPageHasNoScriptAndKeepsNamesAsText(t *testing.T) {
	page := fileOf(t, sampleTree(), "tree.html")
	if strings.Contains(page, "<b ") || strings.Contains(page, "<script") || strings.Count(page, "The recording stopped") != 1 {
		t.Errorf("the page is\n%s", page)
	}
}

func TestUnknownFormat(t *testing.T) {
	if _, err := File(sampleTree(), "tree.png"); err == nil || !strings.Contains(err.Error(), ".svg, .dot or .html") {
		t.Errorf("got %v", err)
	}
}
