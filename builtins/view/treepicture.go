package view

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
)

// The measures of a tree, in pixels.
const (
	rowHeight     = 64
	minStrip      = 28
	keyWidth      = 100
	maxTreeHeight = 4000
)

// A look tells an outcome by its shape as well as by its colour.
type look struct {
	fill     string
	path     string // an SVG outline around the origin
	dotShape string
}

func (o Outcome) look() look {
	const circle = "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z"
	return [...]look{
		Branched: {"#a9c7ec", circle, "ellipse"},
		Open:     {"#ffffff", circle, "ellipse"},
		Failed:   {"#ef9a92", "M-7-7h14v14h-14z", "box"},
		Solution: {"#7fd19a", "M0-10l10 10l-10 10l-10-10z", "diamond"},
		CutOff:   {"#f3d27a", "M0-9l9 16h-18z", "triangle"},
	}[o]
}

func (o Outcome) draw(m *markup) {
	m.add(`<path d="%s" fill="%s" stroke="#333"/>`, o.look().path, o.look().fill)
}

// outcomes lists those that the tree has, for its key.
func (t Tree) outcomes() []Outcome {
	var present []Outcome
	for o := Branched; o <= CutOff; o++ {
		if slices.ContainsFunc(t.Nodes, func(n Node) bool { return n.Outcome == o }) {
			present = append(present, o)
		}
	}
	return present
}

// details is all that is known of a node, as lines of text.
func (n Node) details() []string { return append([]string{n.label(), n.verdict()}, n.domainLines()...) }

// badge stands under a folded node for the subtree: its solutions, and then its size.
func (t tally) badge() (solutions, nodes string) {
	if t[Solution] > 0 {
		solutions = count(t[Solution], "solution")
	}
	return solutions, count(t.total(), "node")
}

// A treeLayout gives each subtree a strip that is wide enough for its labels, with its root in the middle.
type treeLayout struct {
	unfolded, shown []bool
	places          []point
	size            point
}

func (t Tree) layout(sh shape, unfolded []bool) treeLayout {
	l := treeLayout{unfolded: unfolded, shown: make([]bool, len(t.Nodes)), places: make([]point, len(t.Nodes))}
	strips, childStrips := make([]float64, len(t.Nodes)), make([]float64, len(t.Nodes))
	for i, n := range slices.Backward(t.Nodes) {
		if sh.children[i] != nil && !unfolded[i] {
			solutions, nodes := sh.below[i].badge()
			childStrips[i] = max(textWidth(solutions), textWidth(nodes)) + 2*charWidth
		}
		strips[i] = max(childStrips[i], textWidth(n.label())+2*charWidth, minStrip)
		if n.Parent >= 0 {
			childStrips[n.Parent] += strips[i]
		}
	}
	free := make([]float64, len(t.Nodes)) // where the strip of a node's next child begins
	for i, n := range t.Nodes {
		l.shown[i] = n.Parent < 0 || l.shown[n.Parent] && unfolded[n.Parent]
		if !l.shown[i] {
			continue
		}
		left := &l.size.x
		if n.Parent >= 0 {
			left = &free[n.Parent]
		}
		l.places[i] = point{*left + strips[i]/2, (float64(sh.depths[i]) + 0.5) * rowHeight}
		*left += strips[i]
		free[i] = l.places[i].x - childStrips[i]/2
		l.size.y = max(l.size.y, l.places[i].y+rowHeight*2/3)
	}
	return l
}

// layoutWithin unfolds the tree to its Depth, or if that is Fitting as far as fits a size:
// first the ways to the solutions, from the top, and then the rest. It always unfolds the roots.
func (t Tree) layoutWithin(sh shape, room point) treeLayout {
	var order []int
	for i := range t.Nodes {
		if sh.children[i] != nil && (t.Depth == Fitting || sh.depths[i] < t.Depth) {
			order = append(order, i)
		}
	}
	rank := func(i int) int {
		if sh.below[i][Solution] == 0 && sh.depths[i] > 0 {
			return len(t.Nodes) + sh.depths[i]
		}
		return sh.depths[i]
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rank(i), rank(j)) })
	unfolding := func(n int) treeLayout {
		unfolded := make([]bool, len(t.Nodes))
		for _, i := range order[:n] {
			unfolded[i] = true
		}
		return t.layout(sh, unfolded)
	}
	if t.Depth != Fitting {
		return unfolding(len(order))
	}
	return unfolding(sort.Search(len(order), func(n int) bool {
		size := unfolding(n + 1).size
		return n > 0 && (size.x > room.x || size.y > room.y)
	}))
}

// SVG folds what would make the picture much larger than a screen.
func (t Tree) SVG() string { return t.picture().svg() }

func (t Tree) picture() picture {
	sh := t.shape()
	l := t.layoutWithin(sh, point{maxWidth - 2*margin, maxTreeHeight})
	var m markup
	for i, n := range t.Nodes {
		if l.shown[i] && n.Parent >= 0 {
			from, to := l.places[n.Parent], l.places[i]
			m.add("<path class=\"rule\" d=\"M%.1f %.0fv20H%.1fv10\" fill=\"none\" stroke=\"#888\"/>\n", from.x, from.y, to.x)
		}
	}
	note := t.Note
	for i, n := range t.Nodes {
		if !l.shown[i] {
			continue
		}
		n.draw(&m, l.places[i])
		if sh.children[i] != nil && !l.unfolded[i] {
			sh.below[i].draw(&m, l.places[i])
			note = strings.TrimSpace("A folded subtree is counted under its root. " + t.Note)
		}
	}
	p := Note(t.Title).picture().above(t.key()).above(picture{width: l.size.x, height: l.size.y, body: trusted(m.String())})
	p.title = t.Title
	return p.above(Note(note).picture())
}

func (t Tree) key() picture {
	var m markup
	outcomes := t.outcomes()
	for i, o := range outcomes {
		m.add(`<g transform="translate(%d 12)">`, 10+i*keyWidth)
		o.draw(&m)
		m.add("<text x=\"14\" y=\"4\">%s</text></g>\n", o.String())
	}
	return picture{width: float64(len(outcomes) * keyWidth), height: cellHeight, body: trusted(m.String())}
}

func (n Node) draw(m *markup, at point) {
	m.add(`<g transform="translate(%.1f %.0f)"><title>`, at.x, at.y)
	for _, line := range n.details() {
		m.add("%s\n", line)
	}
	m.add(`</title>`)
	n.Outcome.draw(m)
	m.add("<text y=\"-18\" text-anchor=\"middle\">%s</text></g>\n", n.label())
}

func (t tally) draw(m *markup, node point) {
	solutions, nodes := t.badge()
	at := point{node.x, node.y + 22}
	if solutions != "" {
		width := textWidth(solutions) + charWidth
		m.add(`<g fill="#111"><rect x="%.1f" y="%.0f" width="%.1f" height="16" rx="4" fill="%s"/>`, at.x-width/2, at.y-8, width, Solution.look().fill)
		m.write(at, "middle", solutions)
		m.add(`</g>`)
		at.y += 16
	}
	m.write(at, "middle", nodes)
}

func (t Tree) dot() []byte {
	escape := dotEscaper()
	b := fmt.Appendf(nil, "digraph search {\n  label=\"%s\";\n  labelloc=t;\n  ordering=out;\n",
		escape(strings.TrimSpace(Printable(t.Title)+"\n"+Printable(t.Note))))
	b = append(b, "  node [style=filled, label=\"\", width=0.3, height=0.3];\n  edge [arrowhead=none];\n"...)
	for i, n := range t.Nodes {
		look := n.Outcome.look()
		b = fmt.Appendf(b, "  n%d [shape=%s, fillcolor=%q, tooltip=\"%s\"];\n", i, look.dotShape, look.fill, escape(strings.Join(n.details(), "\n")))
		if n.Parent >= 0 {
			b = fmt.Appendf(b, "  n%d -> n%d [label=\"%s\"];\n", n.Parent, i, escape(n.label()))
		}
	}
	return append(b, "}\n"...)
}
