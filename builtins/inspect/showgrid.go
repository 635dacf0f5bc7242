package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// openCell stands on a board for what has no value yet.
const openCell = "."

// maxCellBytes cuts a string that no table could show.
const maxCellBytes = 1000

func showGrid(c *call) (any, error) {
	b, err := boardArg(c)
	if err != nil {
		return nil, err
	}
	eval.State[lastCharts](c.Interp).board = b
	return b.report().show(c)
}

// A board holds the arguments of showGrid.
type board struct {
	rows            [][]any // the first maxRows, and of each as many cells
	height, width   int     // of the whole
	headers, labels []string
}

// boardArg takes a list of rows, or a list of cells and the length of a row; then any headers and labels.
func boardArg(c *call) (*board, error) {
	b, captions := &board{}, c.Args[1:]
	if len(captions) > 0 && value.IntegerClass.Contains(captions[0]) {
		if c.Int(1) < 1 {
			return nil, fmt.Errorf("a board needs at least 1 column, not %d", c.Int(1))
		}
		for row := range slices.Chunk(c.Items(0), c.Int(1)) {
			b.addRow(row)
		}
		return b, b.setCaptions(captions[1:])
	}
	for _, row := range c.Items(0) {
		cells, err := value.Items(row)
		if err := cmp.Or(err, c.Poll()); err != nil {
			return nil, err
		}
		b.addRow(cells)
	}
	return b, b.setCaptions(captions)
}

func (b *board) addRow(cells []any) {
	b.height, b.width = b.height+1, max(b.width, len(cells))
	if b.height <= maxRows {
		b.rows = append(b.rows, slices.Clone(firstRows(cells)))
	}
}

func (b *board) setCaptions(lists []any) (err error) {
	if len(lists) > 0 {
		b.headers, err = captionsOf(lists[0], b.width, "column", "header")
	}
	if len(lists) > 1 && err == nil {
		b.labels, err = captionsOf(lists[1], b.height, "row", "label")
	}
	return err
}

// captionsOf returns nil for an empty list.
func captionsOf(list any, n int, part, caption string) ([]string, error) {
	items, err := value.Items(list)
	if err != nil || len(items) == 0 {
		return nil, err
	}
	if len(items) != n {
		return nil, fmt.Errorf("the board has %s but %s; give the columns' headers, then the rows' labels", host.Counted(n, part), host.Counted(len(items), caption))
	}
	return host.Map(firstRows(items), nameText), nil
}

// nameText is the text of something that names: a variable gives its name, not its value.
func nameText(v any) string {
	if x, ok := v.(host.Variable); ok {
		return x.Name()
	}
	return cellText(v)
}

func (b *board) report() report {
	var r report
	if b.width == 0 {
		r.note("There is no cell to show.")
		return r
	}
	cells := host.Map(b.rows, func(row []any) []string { return host.Map(row, cellText) })
	r.add(view.Grid{Cells: cells, Headers: b.headers, Labels: b.labels})
	r.noteLeftOut(b.height, "rows", "pass a part of the board to see others")
	r.noteLeftOut(b.width, "columns", "pass a part of the board to see others")
	return r
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return openCell
	case string:
		if len(cell) > maxCellBytes {
			return strings.ToValidUTF8(cell[:maxCellBytes], "") + "..."
		}
		return cell
	case value.Char:
		return string(rune(cell))
	case host.SetVar:
		if values, fixed := cell.Value(); fixed {
			return view.RangesOf(values...).Braced()
		}
		return openCell
	case host.IntVar:
		if v, fixed := cell.Value(); fixed {
			return cell.Label(v)
		}
		return openCell
	case solver.Term:
		if bounds, known := solver.Bounds(host.TermOf(cell)); known && bounds.Lo == bounds.Hi {
			return strconv.Itoa(bounds.Lo)
		}
		return openCell
	}
	return value.Brief(cell)
}
