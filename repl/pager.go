package repl

import (
	"slices"
	"strings"

	"golang.org/x/term"
)

const pagerPrompt = "-- more: Space, Enter, q --"

// page prints a text a screen at a time, if a person is reading and it is longer than that.
func (r *repl) page(text string) {
	lines := slices.Collect(strings.Lines(text))
	page, e := heightOf(r.console)-1, r.input.editor.Load()
	if e == nil || page < 2 || !takesEscapes(r.console.out) || len(r.input.upcoming()) > 0 {
		page = len(lines)
	}
	for count := page; ; {
		count = min(count, len(lines))
		r.console.line(strings.TrimSuffix(strings.Join(lines[:count], ""), "\n"))
		lines = lines[count:]
		if len(lines) == 0 {
			return
		}
		r.console.print(pagerPrompt)
		r.console.flush()
		key := e.readKey()
		r.console.print("\r\x1b[K")
		r.console.lineEntered()
		switch key {
		case "q", "Q", ctrlC, "\x04", "":
			return
		case "\r", "\n", "j", "\x1b[B", "\x1bOB":
			count = 1
		default:
			count = page
		}
	}
}

// heightOf is the number of rows of the terminal, or 0.
func heightOf(c *console) int {
	fd, _ := terminalOf(c.out)
	_, height, _ := term.GetSize(fd) // it is 0 after an error
	return height
}
