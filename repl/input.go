package repl

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/limit"
)

// An input gives the lines of standard input: edited at a terminal, as they come from a pipe.
type input struct {
	console     *console
	life        *lifetime
	stdin       io.Reader
	typed       bool // a person is at the keyboard
	feed        *feed
	editor      atomic.Pointer[editor] // opened by the first prompt
	historyPath string                 // "" for none
	complete    func(before string) (word string, candidates []string)
	lines       []string // more lines that came with the last one
	number      int      // of the last line
}

func newInput(stdin io.Reader, c *console, life *lifetime) *input {
	in := &input{console: c, life: life, stdin: stdin, feed: &feed{stream: stdin}}
	_, in.typed = terminalOf(stdin)
	if !in.typed {
		in.feed.stream = transform.NewReader(stdin, unicode.BOMOverride(transform.Nop))
	}
	return in
}

// name stands for the input in the position of an error.
func (in *input) name() string {
	if in.typed {
		return "prompt"
	}
	return "stdin"
}

// readLine returns the next line, without its end. Only a person sees the prompt.
func (in *input) readLine(prompt string) (string, error) {
	if len(in.lines) == 0 {
		text, err := in.readText(prompt)
		if err != nil {
			return "", err
		}
		in.lines = strings.Split(text, "\n")
	}
	line := in.lines[0]
	in.lines = in.lines[1:]
	in.number++
	return line, nil
}

func (in *input) readText(prompt string) (string, error) {
	if in.typed {
		in.console.freshLine()
		if e := in.openEditor(); e != nil {
			in.console.flush()
			return e.readLine(prompt)
		}
		in.console.print(prompt)
	}
	line, err := in.rawLine()
	return strings.TrimSuffix(session.Decode(line), "\n"), err
}

func (in *input) rawLine() ([]byte, error) {
	if bytes.IndexByte(in.feed.waiting, '\n') < 0 {
		in.console.flush()
	}
	line, err := in.feed.line(in.life.turn())
	if in.typed && err == nil {
		in.console.lineEntered()
	}
	return line, err
}

// openEditor returns nil where lines cannot be edited, or where Emacs edits them.
func (in *input) openEditor() *editor {
	if e := in.editor.Load(); e != nil {
		return e
	}
	if _, seen := terminalOf(in.console.out); !seen || os.Getenv("TERM") == "dumb" && os.Getenv("INSIDE_EMACS") != "" {
		return nil
	}
	e := newEditor(in)
	in.editor.Store(e)
	return e
}

// upcoming is the start of the input that has arrived and is not read yet.
func (in *input) upcoming() string {
	if len(in.lines) > 0 {
		return in.lines[0] + "\n"
	}
	return string(in.feed.waiting[:min(len(in.feed.waiting), 200)])
}

// remember adds an entry to the history.
func (in *input) remember(entry string) {
	if e := in.editor.Load(); e != nil && strings.TrimSpace(entry) != "" {
		e.remember(entry)
	}
}

// dropTypedAhead forgets the rest of a paste, which must not run after Ctrl-C.
func (in *input) dropTypedAhead() {
	if !in.typed {
		return
	}
	in.lines, in.feed.waiting = nil, nil
	if e := in.editor.Load(); e != nil {
		e.endPaste()
	}
}

// answer gives a program the next line. One that it asks for with a prompt can be edited.
// It needs no context of its own, since Ctrl-C ends the turn in which the program runs.
func (in *input) answer(_ context.Context, prompt string) (string, error) {
	if prompt != "" {
		line, err := in.readLine(prompt)
		if err != nil {
			return "", err
		}
		return line + "\n", nil
	}
	if e := in.editor.Load(); e != nil {
		defer e.pause()()
	}
	line, err := in.rawLine()
	if err == nil {
		in.number++
	}
	return string(line), err
}

// rest returns all the input that is left.
func (in *input) rest() (string, error) {
	var data []byte
	for len(data) <= limit.TextBytes {
		line, err := in.answer(in.life.turn(), "")
		data = append(data, line...)
		if errors.Is(err, io.EOF) {
			return session.Decode(data), nil
		} else if err != nil {
			return "", err
		}
	}
	return "", &limit.Error{What: "file size", Max: limit.TextBytes >> 20, Unit: "MB"}
}

// close gives the terminal back as it was.
func (in *input) close() {
	if e := in.editor.Load(); e != nil {
		e.close()
	}
}
