package repl

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/chocorepl/chocorepl/builtins/view"
)

// flushDelay is the longest that output waits in the buffer: about one frame of a screen.
const flushDelay = 20 * time.Millisecond

// A console buffers standard output, and keeps it in order with errors and the live line.
type console struct {
	out, err io.Writer
	failed   func(error)

	mu         sync.Mutex
	buffer     *bufio.Writer
	flushDue   bool
	column     int  // characters since the last newline
	afterLabel bool // nothing has followed "eval[N]> " yet
	live       bool // the live line is on the screen
}

func newConsole(out, err io.Writer, failed func(error)) *console {
	return &console{out: out, err: err, failed: failed, buffer: bufio.NewWriterSize(out, 32<<10)}
}

// terminalOf returns the file descriptor of a stream that is a terminal.
func terminalOf(stream any) (fd int, ok bool) {
	if f, isFile := stream.(*os.File); isFile {
		return int(f.Fd()), term.IsTerminal(int(f.Fd()))
	}
	return 0, false
}

// takesEscapes tells a terminal that understands colours and cursor movements.
func takesEscapes(stream io.Writer) bool {
	fd, ok := terminalOf(stream)
	return ok && os.Getenv("TERM") != "dumb" && enableEscapes(fd)
}

// widthOf is the width of a terminal, else what COLUMNS says, else 0.
func widthOf(stream io.Writer) int {
	if fd, ok := terminalOf(stream); ok {
		if width, _, err := term.GetSize(fd); err == nil && width > 0 {
			return width
		}
		return 80
	}
	width, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return max(0, width)
}

func (c *console) style() view.Style {
	return view.Style{Width: widthOf(c.out), Color: takesEscapes(c.out) && os.Getenv("NO_COLOR") == ""}
}

// Write adds to standard output. A failure ends the run, so callers need not look for one.
func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.afterLabel && (isDrawing(p) || c.overflows(p)) {
		c.write([]byte("\n"))
	}
	c.write(p)
	return len(p), nil
}

// isDrawing tells a table or a tree, whose first line would be out of place behind a label.
func isDrawing(p []byte) bool { return bytes.ContainsAny(p, "┌└") }

// overflows tells whole lines that were wrapped for the terminal, and whose first would not fit behind the label.
func (c *console) overflows(p []byte) bool {
	first, _, whole := bytes.Cut(p, []byte("\n"))
	if _, seen := terminalOf(c.out); !whole || !seen {
		return false
	}
	size, width := view.Width(string(first)), widthOf(c.out)
	return size <= width && c.column+size > width
}

func (c *console) write(p []byte) {
	if len(p) == 0 {
		return
	}
	c.clearLive()
	if i := bytes.LastIndexByte(p, '\n'); i >= 0 {
		c.column = utf8.RuneCount(p[i+1:])
	} else {
		c.column += utf8.RuneCount(p)
	}
	c.afterLabel = false
	if _, err := c.buffer.Write(p); err != nil {
		c.failed(err)
	}
	if !c.flushDue {
		c.flushDue = true
		time.AfterFunc(flushDelay, c.flush)
	}
}

func (c *console) print(text string) { io.WriteString(c, text) }

// label announces evaluation number n.
func (c *console) label(n int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
	c.write(fmt.Appendf(nil, "eval[%d]> ", n))
	c.afterLabel = true
}

// line prints text behind the label if nothing else did, and otherwise on a line of its own.
func (c *console) line(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.afterLabel {
		c.endLine()
	}
	c.write([]byte(text + "\n"))
}

// paragraph prints lines of prose, wrapped to fit.
func (c *console) paragraph(text string) { c.line(c.style().Prose(strings.TrimRight(text, "\n"))) }

// freshLine makes sure that what comes next starts a line.
func (c *console) freshLine() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
}

func (c *console) endLine() {
	if c.column > 0 {
		c.write([]byte("\n"))
	}
}

// lineEntered notes that the terminal itself has ended the line.
func (c *console) lineEntered() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.column, c.afterLabel = 0, false
}

func (c *console) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
}

func (c *console) drain() {
	c.flushDue = false
	if err := c.buffer.Flush(); err != nil {
		c.failed(err)
	}
}

// stderr is standard error, in step with standard output.
func (c *console) stderr() io.Writer { return errorStream{c} }

type errorStream struct{ *console }

func (c errorStream) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearLive()
	if _, seen := terminalOf(c.out); seen || c.afterLabel {
		c.endLine()
	}
	c.drain()
	return c.err.Write(p)
}

// showLive writes text to the right of the cursor, where the next output erases it.
func (c *console) showLive(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
	width := widthOf(c.err)
	room := width - 1
	if _, shared := terminalOf(c.out); shared {
		room -= c.column % width
	}
	text = view.Wrap(view.Printable(text), room)[0]
	if size := view.Width(text); size > 0 && size <= room {
		fmt.Fprintf(c.err, "%s\x1b[K\x1b[%dD", text, size)
		c.live = true
	} else {
		c.clearLive()
	}
}

func (c *console) clearLive() {
	if c.live {
		io.WriteString(c.err, "\x1b[K")
		c.live = false
	}
}
