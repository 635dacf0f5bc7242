package view

import (
	"fmt"
	"strings"
)

// maxRuledRows is the height from which rules would push a board off the screen.
const maxRuledRows = 16

// Grid draws a board with cells of equal width. A small board has rules between its cells, a
// larger one only blanks, and one that is still too wide comes in several parts.
func (s Style) Grid(rows [][]string) string {
	columns := makeColumns(nil, rows)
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
	if len(rows) <= maxRuledRows && len(columns)*cellWidth+frameWidth(len(columns)) <= s.width() {
		return draw(columns, false, true)
	}
	perPart := max(1, (s.width()-frameWidth(1)+1)/(cellWidth+1))
	var b strings.Builder
	for first := 0; first < len(columns); first += perPart {
		last := min(first+perPart, len(columns))
		if perPart < len(columns) {
			fmt.Fprintf(&b, "columns %d..%d\n", first+1, last)
		}
		b.WriteString(draw([]column{merge(columns[first:last])}, false, false))
	}
	return b.String()
}

// merge makes one column of several, with a blank between their cells.
func merge(columns []column) column {
	merged := column{cells: make([]string, len(columns[0].cells))}
	row := make([]string, len(columns))
	for i := range merged.cells {
		for j, c := range columns {
			row[j] = c.cells[i]
		}
		merged.cells[i] = strings.Join(row, " ")
	}
	return merged
}
