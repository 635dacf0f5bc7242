package view

import (
	"math"
	"strings"
)

// The measures of a picture, in pixels.
const (
	charWidth  = 7.3 // of a 12-pixel monospaced font, rounded up from the usual 0.6 em
	lineHeight = 18
	cellHeight = 24
	margin     = 16
	maxWidth   = 2400 // about the widest screen; a wider picture is scaled down
)

// A picture is SVG elements within a rectangle whose corner is the origin. They carry their
// colours as attributes, which a style sheet can override by class.
type picture struct {
	width, height float64
	body          trusted
	title         string // for those who cannot see it
}

type point struct{ x, y float64 }

func textWidth(text string) float64 { return float64(Width(Printable(text))) * charWidth }

// above puts one picture over another.
func (p picture) above(q picture) picture {
	if p.body == "" {
		return q
	}
	if q.body == "" {
		return p
	}
	const gap = 8
	var m markup
	m.add("%s<g transform=\"translate(0 %.0f)\">\n%s</g>\n", p.body, p.height+gap, q.body)
	return picture{max(p.width, q.width), p.height + gap + q.height, trusted(m.String()), p.title}
}

func (p picture) svg() string {
	width, height := math.Ceil(p.width)+2*margin, math.Ceil(p.height)+2*margin
	scale := min(1, maxWidth/width)
	var m markup
	m.add(`<svg xmlns="http://www.w3.org/2000/svg" class="choco picture" role="group"%s width="%.0f" height="%.0f" viewBox="%d %d %.0f %.0f"`,
		optional("aria-label", p.title), width*scale, math.Ceil(height*scale), -margin, -margin, width, height)
	m.add(" font-family=\"monospace\" font-size=\"12\" fill=\"#222\">\n")
	m.add("<rect class=\"paper\" x=\"%d\" y=\"%d\" width=\"%.0f\" height=\"%.0f\" fill=\"white\"/>\n%s</svg>\n", -margin, -margin, width, height, p.body)
	return m.String()
}

// write puts text with its middle at the height of a point. The anchor is start, middle or end.
func (m *markup) write(at point, anchor, text string) {
	if text == "" {
		return
	}
	m.add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", at.x, at.y+4, anchor, text)
}

func (m *markup) line(from, to point) {
	m.add("<path class=\"rule\" d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#999\"/>\n", from.x, from.y, to.x, to.y)
}

// pictureOfText keeps the lines of a text, and their indentation.
func pictureOfText(text string) picture {
	var p picture
	var m markup
	for line := range strings.Lines(strings.TrimSuffix(text, "\n")) {
		line = strings.TrimSuffix(line, "\n")
		words := strings.TrimLeft(line, " ")
		m.write(point{float64(len(line)-len(words)) * charWidth, p.height + lineHeight/2}, "start", words)
		p.width, p.height = max(p.width, textWidth(line)), p.height+lineHeight
	}
	p.body = trusted(m.String())
	return p
}

// writeFigure puts a picture in a page, with what it shows as a table that can be opened.
func writeFigure(m *markup, class string, d drawing, summary string, data Table) {
	m.add(`<div class="choco figure %s">%s<details><summary>%s</summary>`, class, trusted(d.picture().svg()), summary)
	data.writeHTML(m)
	m.add(`</details></div>`)
}
