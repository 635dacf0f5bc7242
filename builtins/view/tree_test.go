package view

import (
	"bytes"
	"encoding/xml"
	"strings"
	"testing"
)

// hostile is a name that would break out of any of the three formats if it were not escaped.
const hostile = `</script><b id="bold">&amp;{{note}}\`

func sampleTree() Tree {
	return Tree{Title: "queens " + hostile, Note: "The recording stopped here.", Nodes: []Node{
		{Parent: -1, Domains: "x: 1..3\ny: 1..2\n"},
		{Parent: 0, Branch: "x == 1", Domains: "x: 1\ny: 1..2\n"},
		{Parent: 1, Branch: "y == 1", Outcome: Failed, Reason: "x !== y", Domains: "x: 1\ny: 1\n"},
		{Parent: 1, Branch: "y == 2", Outcome: Solution, Domains: "x: 1\ny: 2\n"},
		{Parent: 0, Branch: hostile, Outcome: CutOff, Domains: hostile},
	}}
}

func fileOf(t *testing.T, name string) []byte {
	t.Helper()
	data, err := sampleTree().Picture(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTreeText(t *testing.T) {
	expect(t, Style{}.Tree(sampleTree(), 2), `
root
├─ x == 1
│  ├─ y == 1  failed: x !== y
│  └─ y == 2  solution
└─ `+hostile+`  cut off
The recording stopped here.
`)
	expect(t, Style{}.Tree(sampleTree(), 0), `
root  (4 decisions, 1 solution, 1 failure below)
The recording stopped here.
`)
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	var svg struct {
		Labels []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(fileOf(t, "tree.SVG"), &svg); err != nil {
		t.Fatal(err)
	}
	expect(t, strings.Join(svg.Labels, "|"), "open|failed|solution|cut off|root|x == 1|y == 1|y == 2|"+hostile)
}

func TestDotKeepsNamesAsText(t *testing.T) {
	const want = `n0 -> n4 [label="</script><b id=\"bold\">&amp;amp;{{note}}\\"];`
	if dot := fileOf(t, "tree.dot"); !bytes.Contains(dot, []byte(want)) {
		t.Errorf("no %s in\n%s", want, dot)
	}
}

func TestPageKeepsNamesAsText(t *testing.T) {
	page := fileOf(t, "tree.html")
	if bytes.Contains(page, []byte("<b ")) || bytes.Count(page, []byte("The recording stopped")) != 1 {
		t.Errorf("a name is read as markup in\n%s", page)
	}
}

func TestUnknownFormat(t *testing.T) {
	if _, err := sampleTree().Picture("tree.png"); err == nil || !strings.Contains(err.Error(), ".svg, .dot or .html") {
		t.Errorf("got %v", err)
	}
}
