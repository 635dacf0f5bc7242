package kernel

import (
	"crypto/rand"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
)

const (
	stdout = "stdout"
	stderr = "stderr"

	// flushDelay gathers small writes, and keeps well under the 1,000 messages a second that Jupyter's server lets through.
	flushDelay = 50 * time.Millisecond
	// maxOutputBytes keeps a loop that prints from filling the memory of the kernel and of the browser.
	maxOutputBytes = 16 << 20
)

// A cell publishes the output of one execute request.
type cell struct {
	*connection
	request
	cause  message
	number int

	value    string // of the latest form; only the last one's is the cell's result
	failure  string
	spoke    bool // the latest form has printed or displayed something
	replayed bool // the latest form was shown by a replay, so its value is shown too

	mu         sync.Mutex // for what follows, which the timer and a search's threads use too
	pending    strings.Builder
	pendingTo  string // stdout or stderr
	midLine    bool
	sent       int    // bytes of output
	progressID string // of the display that has the progress line
	progressed string // what that shows
}

func (c *cell) announce(kind string, content object) {
	if !c.Silent {
		c.publish(c.cause, kind, content)
	}
}

func (c *cell) show(m toplevel.Message) {
	if m.Kind != toplevel.Label && m.Kind != toplevel.Failure {
		c.settle() // a command speaks after a form
	}
	switch m.Kind {
	case toplevel.Label:
		c.value, c.spoke = "", false
	case toplevel.Value:
		c.takeValue(m.Text)
	case toplevel.Failure:
		c.failure = m.Text
	case toplevel.Echo:
		c.line(stdout, m.Prompt+strings.ReplaceAll(m.Text, "\n", "\n"+toplevel.Continuation(m.Prompt)))
		c.replayed = true
	case toplevel.Listing:
		c.display(view.Table{Header: m.Header, Rows: m.Rows})
	case toplevel.Heading, toplevel.Subheading:
		c.line(stdout, "\n=== "+m.Text+" ===")
	case toplevel.Help, toplevel.Feedback:
		c.line(stdout, view.Style{Width: textWidth}.Prose(strings.TrimRight(m.Text, "\n")))
	default:
		c.line(stdout, m.Text)
	}
}

func (c *cell) takeValue(text string) {
	if text != "nil" || !c.spoke { // a form that is run for its output has no value to speak of
		c.value = text
	}
	if c.replayed {
		c.settle()
	}
}

// settle prints the value or the error at hand, when more is to come in the same cell.
func (c *cell) settle() {
	if c.value != "" {
		c.line(stdout, c.value)
	}
	if c.failure != "" {
		c.line(stderr, c.failure)
	}
	c.value, c.failure, c.replayed = "", "", false
}

func (c *cell) finish() {
	c.progress("")
	c.flush()
	if c.value != "" && c.failure == "" {
		c.announce("execute_result", object{"execution_count": c.number, "data": object{"text/plain": c.value}, "metadata": object{}})
	}
}

// line prints text on lines of its own.
func (c *cell) line(to, text string) {
	if c.midLine {
		c.write(c.pendingTo, "\n")
	}
	c.write(to, strings.TrimSuffix(text, "\n")+"\n")
}

func (c *cell) write(to, text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if text == "" || !c.makeRoom(len(text)) {
		return
	}
	if to != c.pendingTo {
		c.drain()
	}
	if c.pending.Len() == 0 {
		time.AfterFunc(flushDelay, c.flush)
	}
	c.pending.WriteString(text)
	c.pendingTo, c.midLine, c.spoke = to, !strings.HasSuffix(text, "\n"), true
}

// makeRoom counts some bytes of output, and reports whether they are within the limit.
func (c *cell) makeRoom(bytes int) bool {
	if c.sent > maxOutputBytes {
		return false
	}
	c.sent += bytes
	if c.sent > maxOutputBytes {
		c.drain()
		c.announce("stream", object{"name": stderr, "text": fmt.Sprintf("\nA cell shows %d MB of output; the rest is left out.\n", maxOutputBytes>>20)})
	}
	return c.sent <= maxOutputBytes
}

func (c *cell) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drain()
}

func (c *cell) drain() {
	if c.pending.Len() > 0 {
		c.announce("stream", object{"name": c.pendingTo, "text": c.pending.String()})
		c.pending.Reset()
	}
}

func (c *cell) display(d session.Display) {
	// Each has the style sheet, since a notebook's outputs are cleared and copied one by one.
	text, html := d.Text(textWidth, false), "<style>"+view.Stylesheet+"</style>"+d.HTML()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.midLine, c.spoke = false, true
	if c.makeRoom(len(text) + len(html)) {
		c.drain()
		c.announce("display_data", object{"data": object{"text/plain": text, "text/html": html}, "metadata": object{}})
	}
}

// progress rewrites the cell's one progress line; "" takes it away.
func (c *cell) progress(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if line == c.progressed {
		return
	}
	kind := "update_display_data"
	if c.progressID == "" {
		c.drain()
		kind, c.progressID = "display_data", rand.Text()
	}
	c.progressed = line
	c.announce(kind, object{"data": object{"text/plain": line}, "metadata": object{}, "transient": object{"display_id": c.progressID}})
}
