package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

// maxRows keeps a table readable, and quick to draw, however large the problem is.
const maxRows = 200

func firstRows[T any](items []T) []T { return items[:min(len(items), maxRows)] }

// A report collects the drawings and the sentences that one builtin shows.
type report []view.Display

func (r *report) add(d view.Display) { *r = append(*r, d) }

func (r *report) note(format string, args ...any) { r.add(view.Note(fmt.Sprintf(format, args...))) }

// noteLeftOut says what firstRows dropped from total things, if anything.
func (r *report) noteLeftOut(total int, things, advice string) {
	if total > maxRows {
		r.note("These are the first %d of %d %s; %s.", maxRows, total, things, advice)
	}
}

func (r report) display() view.Display {
	if len(r) == 1 {
		return r[0]
	}
	return view.Stack(r)
}

// show is a builtin's void result.
func (r report) show(c *call) (any, error) { return eval.Void(c.Show(r.display())) }

// globalHolding returns the name of the user's first global that holds v, or "".
func globalHolding(in *eval.Interp, v any) string {
	for _, g := range in.UserGlobals() {
		if g.Value == v {
			return g.Name
		}
	}
	return ""
}

// say prints some lines that hold the user's names, and is a builtin's void result.
func say(c *call, text string) (any, error) {
	return eval.Void(c.Print(strings.Join(host.Map(strings.Split(text, "\n"), view.Printable), "\n") + "\n"))
}

// withoutBlankColumns makes a table of the columns that have something in them.
func withoutBlankColumns(header []string, rows [][]string) view.Table {
	for j := len(header) - 1; j >= 0; j-- {
		if !slices.ContainsFunc(rows, func(row []string) bool { return row[j] != "" }) {
			header = slices.Delete(header, j, j+1)
			rows = host.Map(rows, func(row []string) []string { return slices.Delete(row, j, j+1) })
		}
	}
	return view.Table{Header: header, Rows: rows}
}

// flattened returns the elements of a list, or of a list of lists. It is never nil.
func flattened(v any) []any {
	if _, single := v.(host.Variable); single {
		return []any{v}
	}
	items := eval.Slice[any](v)
	flat := make([]any, 0, len(items))
	for _, item := range items {
		if value.ClassOf(item).Inherits(value.BagClass) || value.IntervalClass.Contains(item) {
			flat = append(flat, eval.Slice[any](item)...)
		} else {
			flat = append(flat, item)
		}
	}
	return flat
}
