package datafile

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/session/value"
)

// A table is the rows of a CSV file, in which it finds the header and the data.
type table struct {
	*File
	rows      []row
	names     []string // of the columns; nil without a header
	separator rune
	decimal   string
}

// lists reads a file that has no header. An empty cell keeps its place, as on a board.
func (t *table) lists() (*value.List, error) {
	if len(t.rows) > 1 && t.rows[0].extent() == 1 && !hasNumber(t.rows[0]) && len(t.rows[0].cells) < len(t.rows[1].cells) {
		t.rows = t.rows[1:] // a title
	}
	values, err := t.values()
	if err != nil {
		return nil, err
	}
	lists := make([]any, len(values))
	for i, cells := range values {
		lists[i] = value.NewList(cells)
	}
	return value.NewList(lists), nil
}

func (t *table) records() (*value.List, error) {
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return r.extent() == 0 })
	t.dropMargin()
	header, err := t.takeHeader()
	if err != nil {
		return nil, err
	}
	if err := t.checkWidths(); err != nil {
		return nil, err
	}
	if t.endsInTotals() {
		t.rows = t.rows[:len(t.rows)-1]
	}
	values, err := t.values()
	if err != nil {
		return nil, err
	}
	records := make([]any, len(values))
	for i, cells := range values {
		records[i] = header.Record(cells)
	}
	return value.NewList(records), nil
}

// dropMargin takes away the columns at the left that are empty in every row.
func (t *table) dropMargin() {
	margin := math.MaxInt
	for _, r := range t.rows {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	for i := range t.rows {
		t.rows[i].cells = t.rows[i].cells[margin:]
	}
}

func hasNumber(r row) bool { return slices.ContainsFunc(r.cells, isNumber) }

// maxPreamble is how many rows of titles and details may stand above the header.
const maxPreamble = 30

// findHeader returns the first row that names every column. The first column may go without, as a matrix's does.
func (t *table) findHeader() (int, error) {
	extents := map[int]int{}
	for _, r := range t.rows {
		extents[r.extent()]++
	}
	if t.rows[len(t.rows)-1].extent() > 1 {
		delete(extents, 1) // titles may outnumber the rows
	}
	usual, top := commonest(extents), t.rows[:min(len(t.rows), maxPreamble)]
	h := slices.IndexFunc(top, func(r row) bool { return r.extent() >= usual && !slices.Contains(r.cells[1:r.extent()], "") })
	for i := max(h, 0) + 1; i < len(top) && !hasNumber(t.rows[i-1]); i++ {
		if t.rows[i].line > t.rows[i-1].line+1 && t.headsNumbers(i) { // what is above the gap is a title of the same width
			return i, nil
		}
	}
	if h < 0 {
		return 0, t.errUnnamed(t.rows[0])
	}
	if h > 0 && !t.headsNumbers(h) {
		above := t.rows[h-1]
		if adjacent := above.line+1 == t.rows[h].line; adjacent && above.extent() > 1 || hasNumber(t.rows[h]) && t.rows[h].cells[0] != "" {
			return 0, t.errUnnamed(above)
		}
	}
	return h, nil
}

func (t *table) errUnnamed(r row) error {
	return t.errorOn(r.line, "if this is the header, column %d needs a name; if it is a title, delete it; a cell that holds %q needs quotes",
		slices.Index(append(slices.Clone(r.cells[1:]), ""), "")+2, t.separator)
}

// headsNumbers reports whether a row has words over each column of numbers, and there is one.
func (t *table) headsNumbers(i int) bool {
	below := t.rows[i+1 : min(len(t.rows), i+1+maxPreamble)]
	heads := false
	for j := range t.rows[i].cells {
		numbers := 0
		for _, r := range below {
			if j < len(r.cells) && isNumber(r.cells[j]) {
				numbers++
			}
		}
		if cell := t.rows[i].cells[j]; isNumber(cell) || 2*numbers > len(below) && isMissing(cell) {
			return false
		}
		heads = heads || 2*numbers > len(below)
	}
	return heads
}

// takeHeader leaves only the rows of data.
func (t *table) takeHeader() (*value.Keys, error) {
	h, err := t.findHeader()
	if err != nil {
		return nil, err
	}
	header := t.rows[h]
	t.names, t.rows = header.cells[:header.extent()], t.rows[h+1:]
	if !slices.ContainsFunc(t.names, func(name string) bool { return !isNumber(name) }) {
		return nil, t.errorOn(header.line, "there are only numbers, and no header; readCSV(file, false) gives each row as a list")
	}
	k := value.NewKeys(true)
	for j, name := range t.names {
		name = plainText(name)
		if first := k.Find(name); first >= 0 {
			return nil, t.errorOn(header.line, "columns %d and %d are both named %s, whatever the case and the blanks", first+1, j+1, value.Brief(name))
		}
		k.Add(name)
	}
	if len(t.rows) > 1 && t.startsWithUnits() {
		return nil, t.errorOn(t.rows[0].line, "this row has only words above the numbers; if these are units or a second header, delete the row")
	}
	return k, nil
}

// startsWithUnits reports whether the first row of data has no number, has words over a column that
// otherwise holds numbers alone, and is not a row like the others with a slip in it.
func (t *table) startsWithUnits() bool {
	first, worded, blank := t.rows[0], 0, 0
	for j, cell := range first.cells {
		isText := func(r row) bool { return j >= len(r.cells) || !isNumber(r.cells[j]) && !isMissing(r.cells[j]) }
		numeric := !slices.ContainsFunc(t.rows[1:], isText)
		if numeric && !isMissing(cell) && isNumber(t.rows[1].cells[j]) {
			worded++
		} else if !numeric && cell == "" {
			blank++
		}
	}
	return !hasNumber(first) && (worded > 1 || worded == 1 && blank > 0)
}

// checkWidths gives every row as many cells as the header has.
func (t *table) checkWidths() error {
	for i, r := range t.rows {
		switch {
		case r.extent() > len(t.names):
			return t.errorOn(r.line, "this row has %d cells, but the header has %d; a cell that holds %q needs quotes", r.extent(), len(t.names), t.separator)
		case len(r.cells) < len(t.names):
			return t.errorOn(r.line, "this row has only %d of the header's %d cells; complete it, or delete it if it is a note", len(r.cells), len(t.names))
		}
		t.rows[i].cells = r.cells[:len(t.names)]
	}
	return nil
}

var totalLabel = pattern(`(?i)^(grand )?(totals?|totale|totaal|sum|summe|somme|suma|gesamt):?$`)

// endsInTotals warns of a last row that is labelled as a total, and reports whether it does add up the others.
func (t *table) endsInTotals() bool {
	if len(t.rows) < 2 {
		return false
	}
	above, last := t.rows[:len(t.rows)-1], t.rows[len(t.rows)-1]
	if !slices.ContainsFunc(last.cells, totalLabel().MatchString) {
		return false
	}
	for j, cell := range last.cells {
		for _, mark := range []decimalMark{point, comma} {
			sum := 0.0
			for _, r := range above {
				sum += readNumeral(r.cells[j]).values[mark]
			}
			const rounding = 0.005 // to cents
			if total := readNumeral(cell).values[mark]; total != 0 && math.Abs(total-sum) <= rounding {
				t.warnOn(last.line, "this row adds up the others, so it is left out")
				return true
			}
		}
	}
	t.warnOn(last.line, "this row is labelled as a total but does not add up the others, so it is kept")
	return false
}
