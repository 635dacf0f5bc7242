package view

import (
	"fmt"
	"html"
)

// The measures of a picture, in pixels.
const (
	rowHeight = 64
	treeTop   = 104
	keyWidth  = 100
)

// layout gives each subtree a strip that is wide enough for its labels, with its root in the middle.
// It returns the place of each node, and the far corner.
func (t Tree) layout() (places []point, corner point) {
	strips := make([]float64, len(t.Nodes))
	childStrips := make([]float64, len(t.Nodes))
	for i := len(t.Nodes) - 1; i >= 0; i-- {
		strips[i] = max(childStrips[i], float64(Width(t.Nodes[i].label())+2)*charWidth)
		if parent := t.Nodes[i].Parent; parent >= 0 {
			childStrips[parent] += strips[i]
		}
	}
	places = make([]point, len(t.Nodes))
	free := make([]float64, len(t.Nodes)) // where the strip of a node's next child begins
	corner = point{margin, treeTop}
	for i, n := range t.Nodes {
		left, y := &corner.x, float64(treeTop)
		if n.Parent >= 0 {
			left, y = &free[n.Parent], places[n.Parent].y+rowHeight
		}
		places[i] = point{*left + strips[i]/2, y}
		*left += strips[i]
		free[i] = places[i].x - childStrips[i]/2
		corner.y = max(corner.y, y)
	}
	return places, corner
}

func (t Tree) svg() []byte {
	places, corner := t.layout()
	caption := float64(max(Width(Printable(t.Title)), Width(Printable(t.Note)))) * charWidth
	width, height := max(corner.x, margin+caption, 4*keyWidth)+margin, corner.y+3*margin
	b := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="monospace" font-size="12">
<rect width="100%%" height="100%%" fill="white"/>
<text x="%[3]d" y="24" font-weight="bold">%[4]s</text>
<text x="%[3]d" y="%.0[5]f">%[6]s</text>
`, width, height, margin, markupText(t.Title), height-margin/2, markupText(t.Note))
	for o := Open; o <= CutOff; o++ {
		b = fmt.Appendf(b, `<g transform="translate(%d 48)">%s<text x="14" y="4">%s</text></g>`+"\n", margin+10+int(o)*keyWidth, o.svgMark(), o)
	}
	for i, n := range t.Nodes {
		if n.Parent >= 0 {
			from, to := places[n.Parent], places[i]
			b = fmt.Appendf(b, `<path d="M%.1f %.0fv20H%.1fv10" fill="none" stroke="#888"/>`+"\n", from.x, from.y, to.x)
		}
	}
	for i, n := range t.Nodes {
		b = fmt.Appendf(b, `<g transform="translate(%.1f %.0f)"><title>%s</title>%s<text y="-18" text-anchor="middle">%s</text></g>`+"\n",
			places[i].x, places[i].y, html.EscapeString(n.details()), n.Outcome.svgMark(), html.EscapeString(n.label()))
	}
	return append(b, "</svg>\n"...)
}

func (o Outcome) svgMark() string {
	return fmt.Sprintf(`<path d=%q fill=%q stroke="#333"/>`, o.look().Path, o.look().Fill)
}
