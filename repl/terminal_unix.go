//go:build unix

package repl

import (
	"io"
	"os"
	"os/signal"
	"sync"

	"github.com/chzyer/readline"
	"golang.org/x/sys/unix"
)

const (
	bracketPastes     = "\x1b[?2004h"
	stopBracketPastes = "\x1b[?2004l"
)

// moreSignals end the run as SIGTERM does. Caught, they cannot cut a save short.
func moreSignals() []os.Signal { return []os.Signal{unix.SIGHUP, unix.SIGQUIT, unix.SIGPIPE} }

func enableEscapes(int) bool { return true }

// A terminal stays in one mode for the whole session. It neither echoes nor gathers lines, or what
// is typed during an evaluation would show twice and be cut. It does send signals for Ctrl-C and Ctrl-Z.
type terminal struct {
	fd    int
	out   io.Writer
	usual unix.Termios

	mu        sync.Mutex
	continued chan os.Signal // not nil while the mode is ours
}

func newTerminal(in *input, _ *readline.Config) (*terminal, error) {
	fd, _ := terminalOf(in.stdin)
	usual, err := unix.IoctlGetTermios(fd, getTermios)
	if err != nil {
		return nil, err
	}
	return &terminal{fd: fd, out: in.console.out, usual: *usual}, nil
}

// hold sets our mode, and does so again, with a redraw, whenever the shell hands the terminal back.
func (t *terminal) hold(redraw func()) {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	t.mu.Lock()
	t.continued = continued
	t.mu.Unlock()
	t.setOurMode()
	go func() {
		for range continued {
			t.setOurMode()
			redraw()
		}
	}()
}

func (t *terminal) setOurMode() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.continued == nil {
		return
	}
	mode := t.usual
	mode.Lflag = mode.Lflag&^(unix.ECHO|unix.ICANON|unix.IEXTEN) | unix.ISIG
	mode.Iflag &^= unix.ICRNL
	mode.Cc[unix.VMIN], mode.Cc[unix.VTIME] = 1, 0
	t.set(mode, bracketPastes)
}

func (t *terminal) release() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.continued == nil {
		return
	}
	signal.Stop(t.continued)
	close(t.continued)
	t.continued = nil
	t.set(t.usual, stopBracketPastes)
}

func (t *terminal) set(mode unix.Termios, escape string) {
	// This fails only when the terminal is gone, which the next read finds out.
	if unix.IoctlSetTermios(t.fd, setTermios, &mode) == nil {
		io.WriteString(t.out, escape)
	}
}
