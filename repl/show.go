package repl

import (
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// show draws a message of the toplevel.
func (r *repl) show(m toplevel.Message) {
	c := r.console
	switch m.Kind {
	case toplevel.Label:
		c.label(m.Number)
	case toplevel.Failure:
		if r.alive() { // or else the end of the run is the cause, and has its own words
			io.WriteString(c.stderr(), m.Text)
			r.status = statusError
		}
	case toplevel.ExpectedFailure: // it belongs to the transcript
		c.freshLine()
		c.print(m.Text)
	case toplevel.Echo:
		c.line(m.Prompt + strings.ReplaceAll(m.Text, "\n", "\n"+toplevel.Continuation(m.Prompt)))
	case toplevel.Comment:
		r.showComments(m.Text)
	case toplevel.Advice:
		if r.input.typed {
			c.line(m.Text)
		}
	case toplevel.Help:
		r.page(c.style().Prose(strings.TrimRight(m.Text, "\n")) + "\n")
	case toplevel.Feedback:
		c.paragraph(m.Text)
	case toplevel.Listing:
		r.page(c.style().Table(m.Header, m.Rows))
	case toplevel.Heading:
		c.line("\n=== " + m.Text + " ===")
	case toplevel.Subheading:
		c.line("--- " + m.Text + " ---")
	default:
		c.line(m.Text)
	}
}

// showComments prints comments as they were written, but for lines that a terminal would break in a word.
func (r *repl) showComments(text string) {
	const mark = "// "
	_, seen := terminalOf(r.console.out)
	for line := range strings.Lines(text) {
		if prose, ok := strings.CutPrefix(line, mark); ok && seen {
			lines := view.Wrap(strings.TrimSuffix(prose, "\n"), widthOf(r.console.out)-len(mark))
			line = mark + strings.Join(lines, "\n"+mark) + "\n"
		}
		r.console.print(line)
	}
}

// report shows an error, if there is one, or leaves if that is what it asks for.
func (r *repl) report(err error) {
	if why := r.top.Report(err); why != nil {
		r.leave(why)
	}
}
