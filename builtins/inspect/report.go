package inspect

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
)

// maxRows keeps a table readable, and quick to draw, however large the problem is.
const maxRows = 200

func firstRows[T any](items []T) []T { return items[:min(len(items), maxRows)] }

// A report collects the drawings and the sentences that one builtin prints.
type report struct {
	view.Style
	in   *eval.Interp
	text strings.Builder
}

func newReport(c *call) *report {
	r := &report{in: c.Interp}
	r.Width, r.Color = c.Screen()
	return r
}

func (r *report) add(drawing string) { r.text.WriteString(drawing) }

func (r *report) note(format string, args ...any) { r.add(r.Paragraph(fmt.Sprintf(format, args...))) }

// noteLeftOut says what firstRows dropped from total things, if anything.
func (r *report) noteLeftOut(total int, things, advice string) {
	if total > maxRows {
		r.note("These are the first %d of %d %s; %s.", maxRows, total, things, advice)
	}
}

func (r *report) print() (any, error) { return eval.Void(r.in.Print(r.text.String())) }

// globalHolding returns the name of the user's first global that holds v, or "".
func globalHolding(c *call, v any) string {
	for _, g := range c.UserGlobals() {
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
