package datafile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/value"
)

// A column is what the cells of one have in common, which decides how each is read.
type column struct {
	name                     string
	numbers, texts, booleans int // cells that are not missing
	accounted                int

	// The first cell of each kind.
	text, ambiguous cellAt
	only            [2]cellAt // readable under one decimal mark alone

	unit   string // what stands beside the number in each cell of text, if that is always the same
	asText bool
	mark   decimalMark
}

// cellAt is a cell and its line, or the zero value for none.
type cellAt struct {
	text string
	line int
}

func (c cellAt) exists() bool   { return c.line > 0 }
func (c cellAt) String() string { return value.Brief(c.text) }

// values turns each cell into a number, a boolean, a string or unknown.
func (t *table) values() ([][]any, error) {
	columns, err := t.survey()
	if err != nil {
		return nil, err
	}
	if err := t.chooseMarks(columns); err != nil {
		return nil, err
	}
	t.warnOfText(columns)
	values := make([][]any, len(t.rows))
	for i, r := range t.rows {
		values[i] = make([]any, len(r.cells))
		for j, cell := range r.cells {
			if err := t.Poll(); err != nil {
				return nil, err
			}
			values[i][j] = columns[j].read(cell)
		}
	}
	return values, nil
}

func (t *table) survey() ([]*column, error) {
	var columns []*column
	for _, r := range t.rows {
		for j, cell := range r.cells {
			if err := t.Poll(); err != nil {
				return nil, err
			}
			if j == len(columns) {
				columns = append(columns, &column{name: t.nameOf(j)})
			}
			columns[j].note(cellAt{cell, r.line})
		}
	}
	return columns, nil
}

func (t *table) nameOf(j int) string {
	if t.names == nil {
		return "column " + strconv.Itoa(j+1)
	}
	return "the column " + value.Brief(t.names[j])
}

var (
	numberWithUnit = pattern(`^([$€£¥]?) ?[-+]?\d[\d.,]* ?([\pL%€£$¥°/²³]{0,5})$`)
	listOfNumbers  = pattern(`^\d+(, ?\d+)+$`)
)

func (c *column) note(cell cellAt) {
	if isMissing(cell.text) {
		return
	}
	n := readNumeral(cell.text)
	if !n.isNumber() {
		c.noteText(cell)
		c.asText = c.asText || n.code || allDigits(cell.text[:1]) && listOfNumbers().MatchString(cell.text)
		return
	}
	c.numbers++
	if n.accounted {
		c.accounted++
	}
	if n.ambiguous() {
		c.ambiguous = cmp.Or(c.ambiguous, cell)
	}
	for mark := range c.only {
		if n.only(decimalMark(mark)) {
			c.only[mark] = cmp.Or(c.only[mark], cell)
		}
	}
}

func (c *column) noteText(cell cellAt) {
	c.texts, c.text = c.texts+1, cmp.Or(c.text, cell)
	if isBoolean(cell.text) {
		c.booleans++
	}
	if c.texts > 1 && c.unit == "" {
		return
	}
	unit := ""
	if match := numberWithUnit().FindStringSubmatch(cell.text); match != nil {
		unit = match[1] + match[2]
	}
	if c.texts > 1 && unit != c.unit {
		unit = ""
	}
	c.unit = unit
}

func isBoolean(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

// chooseMarks gives each column the decimal mark that it shows, or else the one that the others show.
func (t *table) chooseMarks(columns []*column) error {
	var shown [2]bool
	for _, c := range columns {
		c.asText = c.asText || c.accounted > 0 && c.accounted == c.numbers
		if t.decimal == "" && t.separator == ',' && c.only[comma].exists() && !c.asText {
			c.asText = true
			t.warnOn(c.only[comma].line, `%s could be a list or have a decimal comma, so %s is read as text; readCSV(file, ",") reads numbers, and readCSV(file, ".") keeps text`,
				c.only[comma], c.name)
		}
		for mark := range shown {
			shown[mark] = shown[mark] || c.only[mark].exists() && !c.asText
		}
	}
	for _, c := range columns {
		if err := t.chooseMark(c, shown); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) chooseMark(c *column, shown [2]bool) error {
	switch {
	case c.asText:
	case t.decimal != "":
		c.mark = decimalMark(strings.Index(".,", t.decimal))
		other := c.only[1-c.mark]
		if other.exists() && c.mark == comma {
			return t.errorOn(other.line, "%s has a decimal point, not the comma that was asked for", other)
		}
		c.asText = other.exists()
	case c.only[point].exists() && c.only[comma].exists():
		return t.errorOn(c.only[comma].line, "%s has a decimal comma, but %s on line %d has a point; write all of %s in one way",
			c.only[comma], c.only[point], c.only[point].line, c.name)
	case c.only[point].exists():
	case c.only[comma].exists() || shown[comma] && !shown[point]:
		c.mark = comma
	case c.ambiguous.exists() && shown[point] == shown[comma] && (t.separator == ';' || strings.Contains(c.ambiguous.text, ",")):
		n := readNumeral(c.ambiguous.text)
		return t.errorOn(c.ambiguous.line, `%s could be %v or %v; give the decimal mark, as in readCSV(file, ".") or readCSV(file, ",")`,
			c.ambiguous, n.value(point), n.value(comma))
	}
	return nil
}

// warnOfText points out, once, text where numbers were probably meant.
func (t *table) warnOfText(columns []*column) {
	for _, c := range columns {
		switch {
		case c.asText || c.texts == 0:
		case c.unit != "" && (c.texts > 1 || c.numbers > 0):
			t.warnOn(c.text.line, "%s has a unit, so it is read as text; put the unit in the header of %s", c.text, c.name)
			return
		case c.numbers > c.texts && t.names != nil:
			t.warnOn(c.text.line, "%s is read as text, although most of %s is numbers", c.text, c.name)
			return
		}
	}
}

func (c *column) read(cell string) any {
	ofText := c.asText || c.texts > c.booleans && c.numbers == 0
	switch {
	case cell == "" && ofText:
		return ""
	case isMissing(cell) && !ofText:
		return nil
	case ofText:
		return plainText(cell)
	case isBoolean(cell):
		return strings.EqualFold(cell, "true")
	}
	if n := readNumeral(cell); n.valid[c.mark] {
		return n.value(c.mark)
	}
	return plainText(cell)
}

// plainText undoes markedAsText.
func plainText(cell string) string {
	if text, marked := strings.CutPrefix(cell, "'"); marked && markedAsText(text) == cell {
		return text
	}
	return cell
}
