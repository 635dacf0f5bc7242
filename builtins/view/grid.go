package view

import (
	"fmt"
	"slices"
	"strings"
)

// A Grid is a board with cells of equal width.
type Grid struct {
	Cells   [][]string
	Headers []string // above the columns; may be nil
	Labels  []string // before the rows; may be nil
}

// maxRuledRows is the height from which rules would push a board off the screen.
const maxRuledRows = 16

// Text puts rules between the cells of a small board, and only blanks in a larger one.
// One that is still too wide comes in several parts.
func (g Grid) Text(width int, colour bool) string {
	width = Style{width, colour}.width()
	columns, headed := makeColumns(g.Headers, g.Cells), g.Headers != nil
	if len(columns) == 0 {
		return ""
	}
	cellWidth := 1
	for _, c := range columns {
		cellWidth = max(cellWidth, c.width)
	}
	for _, c := range columns {
		for i, cell := range c.cells {
			c.cells[i] = padLeft(cell, cellWidth)
		}
	}
	var labels []column
	if g.Labels != nil {
		labels = []column{g.labelColumn()}
		width -= widest(labels[0].cells) + frameWidth(1) - 1
	}
	if len(g.Cells) <= maxRuledRows && len(columns)*cellWidth+frameWidth(len(columns)) <= width {
		return draw(slices.Concat(labels, columns), headed, true)
	}
	perPart := max(1, (width-frameWidth(1)+1)/(cellWidth+1))
	var b strings.Builder
	for first := 0; first < len(columns); first += perPart {
		last := min(first+perPart, len(columns))
		if perPart < len(columns) {
			fmt.Fprintf(&b, "columns %d..%d\n", first+1, last)
		}
		b.WriteString(draw(slices.Concat(labels, []column{merge(columns[first:last])}), headed, false))
	}
	return b.String()
}

func (g Grid) labelColumn() column {
	var c column
	if g.Headers != nil {
		c.cells = []string{""}
	}
	for i := range g.Cells {
		c.cells = append(c.cells, Printable(at(g.Labels, i)))
	}
	return c
}

// at returns "" beyond the end.
func at(texts []string, i int) string {
	if i < len(texts) {
		return texts[i]
	}
	return ""
}

// HTML implements Display.
func (g Grid) HTML() string { return htmlOf(g) }

// SVG implements Display.
func (g Grid) SVG() string { return g.picture().svg() }

func (g Grid) writeHTML(m *markup) { g.sheet().writeHTML(m) }
func (g Grid) picture() picture    { return g.sheet().picture() }

func (g Grid) sheet() sheet {
	sh := sheet{class: "grid", headed: g.Headers != nil, labelled: g.Labels != nil, centred: true}
	columns := makeColumns(g.Headers, g.Cells)
	if len(columns) == 0 {
		return sh
	}
	if sh.labelled {
		columns = slices.Insert(columns, 0, g.labelColumn())
	}
	sh.rows = cellsOf(columns)
	return sh
}
