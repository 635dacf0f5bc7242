package inspect

import (
	"github.com/chocorepl/chocorepl/builtins/internal/datafile"
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
)

func showTable(c *call) (any, error) {
	var header []string
	rows := c.Items(len(c.Args) - 1)
	if len(c.Args) == 2 && len(c.Items(0)) > 0 {
		header = eval.Slice[string](c.Args[0])
	}
	table, err := datafile.TableOf(header, firstRows(rows), c.Poll)
	if err != nil {
		return nil, err
	}
	width := 0
	cells := host.Map(table.Rows, func(row []any) []string {
		width = max(width, len(row))
		return host.Map(firstRows(row), cellText)
	})
	var r report
	if width == 0 {
		r.note("There is no cell to show.")
		return r.show(c)
	}
	r.add(view.Table{Header: firstRows(table.Header), Rows: cells})
	r.noteLeftOut(len(rows), "rows", "slice chooses others")
	r.noteLeftOut(width, "columns", "a header chooses among the keys of records")
	return r.show(c)
}
