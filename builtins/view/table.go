package view

// A Table is rows of text under a header, which may be nil. Columns of numbers stand to the right.
type Table struct {
	Header []string
	Rows   [][]string
	// Turnable lets the text swap rows and columns, if the table is wider than tall and does not fit.
	Turnable bool
}

// Text implements Display.
func (t Table) Text(width int, colour bool) string {
	s := Style{width, colour}
	if t.Turnable && len(t.Header) > len(t.Rows)+1 && len(panels(makeColumns(t.Header, t.Rows), s.width())) > 1 {
		t = t.turned()
	}
	return s.Table(t.Header, t.Rows)
}

func (t Table) turned() Table {
	var rows [][]string
	for _, c := range makeColumns(t.Header, t.Rows) {
		rows = append(rows, c.cells)
	}
	return Table{Header: rows[0], Rows: rows[1:]}
}

// HTML implements Display.
func (t Table) HTML() string { return htmlOf(t) }

// SVG implements Display.
func (t Table) SVG() string { return t.picture().svg() }

func (t Table) writeHTML(m *markup) { t.sheet().writeHTML(m) }
func (t Table) picture() picture    { return t.sheet().picture() }

func (t Table) sheet() sheet {
	return sheet{class: "table", rows: cellsOf(makeColumns(t.Header, t.Rows)), headed: t.Header != nil, labelled: t.Header == nil}
}
