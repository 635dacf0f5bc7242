//go:build !wasm

package repl

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/builtins/view"
)

// A screen draws the line that is being edited, in readline's stead. Readline takes every character
// for one column when it moves the cursor, and only some scripts for two when it counts rows.
// So it keeps the text and the keys, and each of its writes is answered here by one that measures.
// TestScreen pins the shapes of those writes.
type screen struct {
	out   io.Writer
	width func() int

	mu            sync.Mutex
	prompt        string
	before, after string // the prompt and the text, on each side of the cursor
	painted       bool   // they are new, and readline's next write is its drawing of them
}

const (
	eraseBelow     = "\x1b[J"
	readlineErases = eraseBelow + "\x1b[2K"
	readlineClears = "\x1b[H"
	bell           = "\a"
)

func (s *screen) setPrompt(prompt string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.prompt = prompt
}

// paint sets what readline's next write is to show.
func (s *screen) paint(before, after string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.before, s.after, s.painted = s.prompt+before, after, true
}

// forget notes that the line is no longer under the cursor.
func (s *screen) forget() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.before, s.after = "", ""
}

func (s *screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var text string
	switch {
	case s.painted:
		text, s.painted = s.line(), false
	case bytes.HasPrefix(p, []byte(readlineErases)):
		text = up(s.cursor().row) + "\r" + eraseBelow
		s.before, s.after = "", ""
	case bytes.HasPrefix(p, []byte("\n")):
		text = s.below(string(p))
	case string(p) == readlineClears:
		text = readlineClears + eraseBelow
		s.before, s.after = "", ""
	case string(p) == bell:
		text = bell
	}
	_, err := io.WriteString(s.out, text)
	return len(p), err
}

// line draws the line and puts the cursor in it. One that ends in a newline was entered.
func (s *screen) line() string {
	text, entered := strings.CutSuffix(s.before+s.after, "\n")
	text, end := layOut(text, s.width())
	full := end.row > 0 && end.column == 0
	if full {
		text += " \r" // a terminal leaves a full row only at the next character
	}
	if !entered {
		return text + move(end, s.cursor())
	}
	s.before, s.after = "", ""
	if full {
		return text
	}
	return text + "\n"
}

// below draws the completions or the search under the line. Readline has put its own way down
// in front of them, and its way back behind.
func (s *screen) below(written string) string {
	_, text, _ := strings.Cut(written, eraseBelow)
	text = text[:max(0, strings.LastIndexByte(text, '\r'))]
	if back := strings.LastIndex(text, "\x1b["); back >= 0 && strings.HasSuffix(text, "A") {
		text = text[:back]
	}
	_, end := layOut(s.before+s.after, s.width())
	down := strings.Repeat("\n", end.row-s.cursor().row+1) + "\r"
	for line := range strings.SplitSeq(text, "\n") {
		end.row += 1 + max(0, view.Width(line)-1)/s.width()
	}
	return down + eraseBelow + text + move(position{end.row, -1}, s.cursor())
}

// A position counts from the start of the prompt.
type position struct{ row, column int }

// cursor is where the character after the cursor stands.
func (s *screen) cursor() position {
	_, at := layOut(s.before, s.width())
	next, _ := utf8.DecodeRuneInString(s.after)
	if at.column+view.Width(string(next)) > s.width() {
		return position{at.row + 1, 0}
	}
	return at
}

// layOut fills the column that a wide character leaves at the margin, and tells where the text ends.
func layOut(text string, width int) (filled string, end position) {
	var out strings.Builder
	for _, r := range text {
		size := 1
		if r > '~' {
			size = view.Width(string(r))
		}
		if end.column > 0 && end.column+size > width {
			out.WriteByte(' ')
			end = position{end.row + 1, 0}
		}
		out.WriteRune(r)
		end.column += size
		if end.column >= width {
			end = position{end.row + 1, 0}
		}
	}
	return out.String(), end
}

func move(from, to position) string {
	switch {
	case from == to:
		return ""
	case to.column == 0:
		return up(from.row-to.row) + "\r"
	}
	return fmt.Sprintf("%s\r\x1b[%dC", up(from.row-to.row), to.column)
}

func up(rows int) string {
	if rows <= 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%dA", rows)
}
