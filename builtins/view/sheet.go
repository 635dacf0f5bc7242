package view

// A sheet is a rectangle of cells: what tables, boards and domains are in HTML and in SVG.
type sheet struct {
	class    string
	rows     [][]cell
	headed   bool // the first row names the columns
	labelled bool // the first column names the rows
	centred  bool
}

type cell struct {
	text, class string
	title       string // says in words what a mark means
	form        string // what a click on it might type
	struck      bool
	boxed       bool // in a page, its class draws the box
}

func cellsOf(columns []column) (rows [][]cell) {
	for _, c := range columns {
		if rows == nil {
			rows = make([][]cell, len(c.cells))
		}
		class := ""
		if c.right {
			class = "number"
		}
		for i, text := range c.cells {
			rows[i] = append(rows[i], cell{text: text, class: class})
		}
	}
	return rows
}

func (sh sheet) writeHTML(m *markup) {
	m.add(`<table class="choco %s">`, sh.class)
	rows := sh.rows
	if sh.headed && len(rows) > 0 {
		m.add(`<thead><tr>`)
		for _, c := range rows[0] {
			c.writeHTML(m, "col")
		}
		m.add(`</tr></thead>`)
		rows = rows[1:]
	}
	m.add(`<tbody>`)
	for _, row := range rows {
		m.add(`<tr>`)
		for j, c := range row {
			if j == 0 && sh.labelled {
				c.writeHTML(m, "row")
			} else {
				c.writeHTML(m, "")
			}
		}
		m.add("</tr>\n")
	}
	m.add(`</tbody></table>`)
}

// writeHTML takes what the cell is the header of, or "".
func (c cell) writeHTML(m *markup, scope string) {
	tag := "th"
	if scope == "" || c.text == "" {
		tag, scope = "td", ""
	}
	format := `<%s%s%s%s%s>%s</%[1]s>`
	if c.struck {
		format = `<%s%s%s%s%s><s>%s</s></%[1]s>`
	}
	m.add(format, tag,
		optional("scope", scope), optional("class", c.class), optional("title", c.title), optional("data-form", c.form), c.text)
}

func (sh sheet) picture() picture {
	if len(sh.rows) == 0 {
		return picture{}
	}
	var m markup
	left := 0.0
	for j := range sh.rows[0] {
		width := float64(cellHeight)
		for _, row := range sh.rows {
			width = max(width, textWidth(row[j].text)+2*charWidth)
		}
		for i, row := range sh.rows {
			heading := i == 0 && sh.headed || j == 0 && sh.labelled
			sh.drawCell(&m, row[j], point{left, float64(i * cellHeight)}, width, heading)
		}
		left += width
	}
	return picture{left, float64(len(sh.rows) * cellHeight), trusted(m.String()), sh.class}
}

func (sh sheet) drawCell(m *markup, c cell, corner point, width float64, heading bool) {
	class, fill := "cell", "none"
	if heading {
		class, fill = "cell heading", "#eee"
	}
	m.add(`<rect class="%s" x="%.1f" y="%.0f" width="%.1f" height="%d" fill="%s" stroke="#999"/>`, class, corner.x, corner.y, width, cellHeight, fill)
	y := corner.y + cellHeight/2
	if c.boxed {
		m.add(`<rect x="%.1f" y="%.0f" width="%.1f" height="%d" fill="none" stroke="#c33" stroke-width="2"/>`, corner.x+2, corner.y+2, width-4, cellHeight-4)
	}
	if c.struck {
		m.line(point{corner.x, corner.y + cellHeight}, point{corner.x + width, corner.y})
	}
	switch {
	case sh.centred:
		m.write(point{corner.x + width/2, y}, "middle", c.text)
	case c.class == "number":
		m.write(point{corner.x + width - charWidth, y}, "end", c.text)
	default:
		m.write(point{corner.x + charWidth, y}, "start", c.text)
	}
}
