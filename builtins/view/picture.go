package view

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"path/filepath"
	"strings"
)

// Picture draws the tree in the format that a file's name asks for: .svg, .dot or .html.
func (t Tree) Picture(fileName string) ([]byte, error) {
	switch strings.ToLower(filepath.Ext(fileName)) {
	case ".svg":
		return t.svg(), nil
	case ".dot", ".gv":
		return t.dot(), nil
	case ".html", ".htm":
		return t.page()
	}
	return nil, fmt.Errorf("cannot tell the format of %q: end the name with .svg, .dot or .html", fileName)
}

// A look tells an outcome by its shape as well as by its colour.
type look struct {
	Name     string `json:"name"`
	Fill     string `json:"fill"`
	Path     string `json:"path"` // an SVG outline around the origin
	dotShape string
}

func (o Outcome) look() look {
	return [...]look{
		{o.String(), "#a9c7ec", "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z", "ellipse"},
		{o.String(), "#ef9a92", "M-7-7h14v14h-14z", "box"},
		{o.String(), "#7fd19a", "M0-10l10 10l-10 10l-10-10z", "diamond"},
		{o.String(), "#f3d27a", "M0-9l9 16h-18z", "triangle"},
	}[o]
}

// details is all that is known of a node, as lines of text.
func (n Node) details() string {
	return strings.Join(append([]string{n.label(), n.verdict()}, n.domainLines()...), "\n")
}

func (t Tree) dot() []byte {
	// Graphviz gives a meaning to entities and backslashes in any label.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace
	b := fmt.Appendf(nil, "digraph search {\n  label=\"%s\";\n  labelloc=t;\n  ordering=out;\n",
		escape(strings.TrimSpace(Printable(t.Title)+"\n"+Printable(t.Note))))
	b = append(b, "  node [style=filled, label=\"\", width=0.3, height=0.3];\n  edge [arrowhead=none];\n"...)
	for i, n := range t.Nodes {
		look := n.Outcome.look()
		b = fmt.Appendf(b, "  n%d [shape=%s, fillcolor=%q, tooltip=\"%s\"];\n", i, look.dotShape, look.Fill, escape(n.details()))
		if n.Parent >= 0 {
			b = fmt.Appendf(b, "  n%d -> n%d [label=\"%s\"];\n", n.Parent, i, escape(n.label()))
		}
	}
	return append(b, "}\n"...)
}

//go:embed tree.html
var pageTemplate string

// page fills the template with the tree as JSON, in which no name can close the script element.
func (t Tree) page() ([]byte, error) {
	type pageNode struct {
		Parent  int      `json:"parent"`
		Label   string   `json:"label"`
		Outcome Outcome  `json:"outcome"`
		Verdict string   `json:"verdict"`
		Domains []string `json:"domains,omitempty"`
		Below   string   `json:"below,omitempty"`
	}
	sh := t.shape()
	nodes := make([]pageNode, len(t.Nodes))
	for i, n := range t.Nodes {
		nodes[i] = pageNode{n.Parent, n.label(), n.Outcome, n.verdict(), n.domainLines(), ""}
		if sh.children[i] != nil {
			nodes[i].Below = sh.below[i].String()
		}
	}
	data, err := json.Marshal(struct {
		Looks []look     `json:"looks"`
		Nodes []pageNode `json:"nodes"`
	}{[]look{Open.look(), Failed.look(), Solution.look(), CutOff.look()}, nodes})
	if err != nil {
		return nil, err
	}
	fill := strings.NewReplacer("{{title}}", markupText(t.Title), "{{note}}", markupText(t.Note), "{{tree}}", string(data))
	return []byte(fill.Replace(pageTemplate)), nil
}

// markupText makes text safe to stand in HTML or XML.
func markupText(text string) string { return html.EscapeString(Printable(text)) }
