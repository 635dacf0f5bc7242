package repl

import (
	"os"

	"github.com/chzyer/readline"
	"golang.org/x/sys/windows"
)

func moreSignals() []os.Signal { return nil }

// enableEscapes asks the console to obey escape sequences, and tells whether it will.
func enableEscapes(fd int) bool {
	var mode uint32
	return windows.GetConsoleMode(windows.Handle(fd), &mode) == nil &&
		windows.SetConsoleMode(windows.Handle(fd), mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

// On Windows, readline reads the console's events and sets its mode for each line.
type terminal struct{ in *input }

func newTerminal(in *input, cfg *readline.Config) (*terminal, error) {
	cfg.Stdout, cfg.FuncMakeRaw, cfg.FuncExitRaw = readline.Stdout, nil, nil
	return &terminal{in}, nil
}

func (t *terminal) hold(func()) { t.in.feed.stream = readline.Stdin }
func (t *terminal) release()    { t.in.feed.stream = t.in.stdin }
