package view

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// pageTreeWidth is what starts unfolded, in pixels: a laptop's screen without the side panel.
	pageTreeWidth = 960
	// partDepth is where a deep tree goes on beside itself. Each level is three elements,
	// and browsers nest no more than 512.
	partDepth = 120
	// maxPathShown keeps the page of a very deep tree from growing with the square of its depth.
	maxPathShown = 20
)

// HTML nests lists, in which a subtree folds and a node opens to show its state, with no script.
func (t Tree) HTML() string { return htmlOf(t) }

func (t Tree) writeHTML(m *markup) {
	m.add(`<div class="choco stack">`)
	t.writeNodes(m)
	if t.Note != "" {
		Note(t.Note).writeHTML(m)
	}
	m.add(`</div>`)
}

// A treeWriter writes the nodes of a tree as HTML.
type treeWriter struct {
	*markup
	shape
	nodes    []Node
	unfolded []bool
	parts    []int // the nodes that start a list of their own
}

func (t Tree) writeNodes(m *markup) {
	sh := t.shape()
	w := treeWriter{m, sh, t.Nodes, t.layoutWithin(sh, point{pageTreeWidth, math.Inf(1)}).unfolded, slices.Clone(sh.roots)}
	m.add(`<div class="choco tree"><ul>`)
	for k := 0; k < len(w.parts); k++ { // writing a part may add others
		w.writeSubtree(w.parts[k], 0)
	}
	m.add(`</ul></div>`)
}

func (w *treeWriter) writeSubtree(i, level int) {
	class := "barren"
	if w.nodes[i].Outcome == Solution || w.below[i][Solution] > 0 {
		class = "fruitful"
	}
	w.add(`<li class="%s">`, class)
	if level == 0 && w.depths[i] > 0 {
		w.add(`<span class="continued">from depth %d</span>`, w.depths[i])
	}
	w.writeNode(i)
	switch {
	case w.children[i] == nil:
	case level == partDepth:
		w.parts = append(w.parts, i)
		w.add(`<span class="continued">goes on at the right</span>`)
	default:
		solutions, nodes := w.below[i].badge()
		w.add(`<details class="subtree level-%d"%s><summary title="%s below">`, level, openUnless(!w.unfolded[i]), w.below[i].String())
		if solutions != "" {
			w.add(`<span class="solutions">%s</span> `, solutions)
		}
		w.add(`<span>%s</span></summary><ul>`, nodes)
		for _, child := range w.children[i] {
			w.writeSubtree(child, level+1)
		}
		w.add(`</ul></details>`)
	}
	w.add("</li>\n")
}

// writeNode gives all nodes one name, so that opening one closes the others.
func (w *treeWriter) writeNode(i int) {
	n := w.nodes[i]
	w.add(`<details class="node" name="node"><summary title="%s"><span class="label">%s</span>`, n.label()+", "+n.verdict(), n.label())
	n.Outcome.writeMark(w.markup)
	w.add(`</summary><div class="state"><p><b>%s</b></p><p>%s</p>`, n.label(), n.verdict())
	if w.depths[i] > 1 {
		w.add(`<p>Decisions: %s</p>`, w.path(i))
	}
	if w.children[i] != nil {
		w.add(`<p>Below: %s</p>`, w.below[i].String())
	}
	w.writeDomains(n)
	w.add(`</div></details>`)
}

func (o Outcome) writeMark(m *markup) {
	m.add(`<span class="mark %s" role="img" aria-label="%s"></span>`, strings.ReplaceAll(o.String(), " ", "-"), o.String())
}

// path writes the last decisions on the way to a node.
func (w *treeWriter) path(i int) string {
	var labels []string
	for ; w.depths[i] > 0 && len(labels) < maxPathShown; i = w.nodes[i].Parent {
		labels = append(labels, w.nodes[i].label())
	}
	if w.depths[i] > 0 {
		labels = append(labels, fmt.Sprintf("%d earlier", w.depths[i]))
	}
	slices.Reverse(labels)
	return strings.Join(labels, ", ")
}

// writeDomains marks those that differ from the parent's.
func (w *treeWriter) writeDomains(n Node) {
	lines := n.domainLines()
	before := lines
	if n.Parent >= 0 {
		before = w.nodes[n.Parent].domainLines()
	}
	w.add(`<pre>`)
	for k, line := range lines {
		if line == at(before, k) {
			w.add("%s\n", line)
		} else {
			w.add("<mark>%s</mark>\n", line)
		}
	}
	w.add(`</pre>`)
}

//go:embed treepage.css
var treePageStyle string

// page lets radio buttons choose the zoom and what is unfolded, through the style sheet alone.
func (t Tree) page() string {
	var m markup
	m.add("<header><h1>%s</h1>\n<p class=\"choco key\">", t.Title)
	for _, o := range t.outcomes() {
		o.writeMark(&m)
		m.add("%s ", o.String())
	}
	m.add("</p>\n")
	writeChoice(&m, "Zoom", "100%", "fit", "50%", "75%", "100%", "150%", "200%")
	writeChoice(&m, "Show", "as folded", "as folded", "all nodes", "ways to solutions")
	m.add("<p class=\"note\">%s</p></header>\n<main>", t.Note)
	t.writeNodes(&m)
	m.add("</main>\n<aside>Click a node to see its state here, where marked domains differ from its parent's. " +
		"Click below a node to fold or unfold its subtree.</aside>\n")
	return pageOf(t.Title, treePageStyle+t.shape().rowRules(), trusted(m.String()))
}

func writeChoice(m *markup, name, initial string, options ...string) {
	m.add(`<fieldset><legend>%s</legend>`, name)
	for _, option := range options {
		checked := trusted("")
		if option == initial {
			checked = " checked"
		}
		m.add(`<label><input type="radio" name="%s" value="%s"%s>%[2]s</label>`, name, option, checked)
	}
	m.add("</fieldset>\n")
}

// rowRules tell the style sheet how many rows must fit, by the deepest level that is unfolded.
func (sh shape) rowRules() string {
	var b strings.Builder
	rows := min(len(sh.levels()), partDepth+1)
	for level := range rows - 1 {
		fmt.Fprintf(&b, ".tree:has(.level-%d[open]) { --unfolded-rows: %d; }\n", level, level+2)
	}
	fmt.Fprintf(&b, ".tree { --all-rows: %d; }\n", rows)
	return b.String()
}
