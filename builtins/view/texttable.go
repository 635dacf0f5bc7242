package view

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
)

// Table draws rows of text under a header, which may be nil. Columns of numbers stand to the right.
//
// Nothing is ever cut. A table that is too wide has its text wrapped, and if that is not enough it
// goes on in further tables, each of which repeats the first column.
func (s Style) Table(header []string, rows [][]string) string {
	columns := makeColumns(header, rows)
	var b strings.Builder
	for _, panel := range panels(columns, s.width()) {
		b.WriteString(draw(fit(panel, s.width()), header != nil, false))
	}
	return b.String()
}

// A column holds printable text. Its first cell is the header, if the table has one.
type column struct {
	cells []string
	right bool
	width int // of the widest cell
	least int // the width below which wrapping would break a word
}

func makeColumns(header []string, rows [][]string) []column {
	first := 0
	if header != nil {
		rows, first = append([][]string{header}, rows...), 1
	}
	var columns []column
	for i, row := range rows {
		for j, cell := range row {
			if j == len(columns) {
				columns = append(columns, column{cells: make([]string, len(rows))})
			}
			columns[j].cells[i] = Printable(cell)
		}
	}
	for j := range columns {
		c := &columns[j]
		c.right = !slices.ContainsFunc(c.cells[first:], isText)
		c.width = widest(c.cells)
		for _, cell := range c.cells {
			c.least = max(c.least, widest(strings.Fields(cell)))
		}
	}
	return columns
}

// isText tells a cell that is neither blank nor a number, nor a time in ms.
func isText(cell string) bool {
	number, unit, _ := strings.Cut(cell, " ")
	return strings.Trim(number, "-+.,%0123456789") != "" || unit != "" && unit != "ms" || strings.Contains(number, "..")
}

// frameWidth is what the rules and margins of n columns take.
func frameWidth(n int) int { return 3*n + 1 }

// panels shares the columns out among as few tables as can fit the width.
func panels(columns []column, width int) [][]column {
	if len(columns) == 0 {
		return nil
	}
	var all [][]column
	panel, used := columns[:1:1], columns[0].least
	for _, c := range columns[1:] {
		if len(panel) > 1 && used+c.least+frameWidth(len(panel)+1) > width {
			all, panel, used = append(all, panel), columns[:1:1], columns[0].least
		}
		panel, used = append(panel, c), used+c.least
	}
	return append(all, panel)
}

// fit wraps the cells of the widest columns until the table is no wider than width.
func fit(columns []column, width int) []column {
	columns = slices.Clone(columns)
	widths := make([]int, len(columns))
	excess := frameWidth(len(columns)) - width
	for j, c := range columns {
		widths[j] = min(c.width, width)
		excess += widths[j]
	}
	// Words are broken only when the blanks are not enough.
	excess = narrow(widths, excess, func(j int) int { return columns[j].least })
	narrow(widths, excess, func(j int) int { return widestNumber(columns[j].cells) })
	for j, c := range columns {
		if widths[j] < c.width {
			columns[j].cells = make([]string, len(c.cells))
			for i, cell := range c.cells {
				columns[j].cells[i] = strings.Join(Wrap(cell, widths[j]), "\n")
			}
		}
	}
	return columns
}

// narrow takes up to excess from the largest widths, none going below its floor, and returns
// what it could not take.
func narrow(widths []int, excess int, floor func(column int) int) int {
	if excess <= 0 {
		return 0
	}
	floors := make([]int, len(widths))
	for j := range floors {
		floors[j] = floor(j)
	}
	for ; excess > 0; excess-- {
		largest := -1
		for j, w := range widths {
			if w > floors[j] && (largest < 0 || w > widths[largest]) {
				largest = j
			}
		}
		if largest < 0 {
			break
		}
		widths[largest]--
	}
	return excess
}

func widestNumber(cells []string) int {
	width := 1
	for _, cell := range cells {
		width = max(width, widest(unbreakable(cell)))
	}
	return width
}

// draw hands columns that already fit to tablewriter, whose own fitting would cut digits.
func draw(columns []column, hasHeader, ruleRows bool) string {
	alignment := make(tw.Alignment, len(columns))
	rows := make([][]string, len(columns[0].cells))
	for j, c := range columns {
		alignment[j] = tw.AlignLeft
		if c.right {
			alignment[j] = tw.AlignRight
		}
		for i, cell := range c.cells {
			rows[i] = append(rows[i], cell)
		}
	}
	betweenRows := tw.Off
	if ruleRows {
		betweenRows = tw.On
	}
	var b strings.Builder
	table := tablewriter.NewTable(&b,
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithRendition(tw.Rendition{Settings: tw.Settings{Separators: tw.Separators{BetweenRows: betweenRows}}}),
	)
	if hasHeader {
		table.Header(rows[0])
		rows = rows[1:]
	}
	// Neither call can fail on rows of strings that are written to memory.
	_ = table.Bulk(rows)
	_ = table.Render()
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
