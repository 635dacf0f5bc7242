package repl

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
)

// prompt reads and performs entries until the user leaves.
func (r *repl) prompt() {
	if r.input.typed {
		r.console.line("chocorepl " + r.Version + ", with the solver of CHOCO 1.324\nType :help for help, :tutorial to learn, q to quit.")
	}
	for r.alive() {
		if err := r.exchange(); err != nil {
			r.leave(err)
		}
	}
}

// exchange reads one entry and performs it. Its error is the wish to leave.
func (r *repl) exchange() error {
	prompt, active := r.top.Prompt(), r.top.Activity() != nil
	e, err := r.readEntry(prompt)
	switch {
	case err == nil:
		if active {
			r.tidyAfter(prompt, e)
		}
	case !active || !r.alive():
		return err
	case r.input.typed || prompt != toplevel.StepPrompt:
		return r.top.Quit()
	}
	// A pipe that has run dry lets the rest of a replay go by, as empty entries would.
	return r.top.Enter(r.turn(), e)
}

// tidyAfter makes the transcript of a replay show the detours, and none of the empty entries.
func (r *repl) tidyAfter(prompt string, e toplevel.Entry) {
	switch {
	case !r.input.typed && !e.Blank():
		r.console.line(prompt + e.Text)
	case r.input.typed && e.Blank() && takesEscapes(r.console.out):
		r.console.print("\x1b[A\x1b[2K")
		r.console.lineEntered()
	}
}

// leave ends the run of a user who quit or ended the input, or of a program that called exit.
func (r *repl) leave(why error) {
	exit, exits := errors.AsType[*session.ExitError](why)
	atKeyboard := r.input.typed && r.alive()
	switch {
	case exits:
		r.status = exit.Status
	case atKeyboard:
		r.status = 0 // the user has seen the errors and gone on
		fallthrough
	case errors.Is(why, toplevel.ErrQuit):
		r.console.label(r.top.Evaluations())
		r.console.line("Bye.")
	}
	r.console.flush()
	r.end(ending{status: r.status})
}

// readEntry waits for the next entry. Its only error is io.EOF.
func (r *repl) readEntry(prompt string) (toplevel.Entry, error) {
	for r.alive() {
		if r.interrupted() {
			r.resume()
			r.input.dropTypedAhead()
		}
		e, err := r.readLines(prompt)
		switch {
		case err == nil:
			r.input.remember(e.Text)
			return e, nil
		case !errors.Is(err, context.Canceled):
			if !errors.Is(err, io.EOF) {
				r.report(err)
			}
			return toplevel.Entry{}, io.EOF
		case !r.input.typed:
			r.end(ending{status: statusInterrupted})
		}
	}
	return toplevel.Entry{}, io.EOF
}

func (r *repl) readLines(prompt string) (toplevel.Entry, error) {
	e := toplevel.Entry{Source: r.input.name(), Line: r.input.number + 1}
	var text strings.Builder
	for {
		line, err := r.input.readLine(prompt)
		if errors.Is(err, io.EOF) && text.Len() > 0 {
			return e, nil // evaluating it shows what is missing
		} else if err != nil {
			return e, err
		}
		if text.Len() > 0 {
			text.WriteByte('\n')
		}
		text.WriteString(r.top.WithoutPrompts(line))
		e.Text = text.String()
		if toplevel.IsCommand(e.Text) || !r.goesOn(e) {
			return e, nil
		}
		prompt = toplevel.Continuation(prompt)
	}
}

// longEntry is the size from which parsing an entry anew at each line would be felt. It is not tuned.
const longEntry = 4 << 10

// goesOn tells whether the next line belongs to the same entry.
func (r *repl) goesOn(e toplevel.Entry) bool {
	next, _, _ := strings.Cut(r.input.upcoming(), "\n")
	next, _, _ = strings.Cut(next, "\r")
	if !e.Blank() && r.top.Continues(next) {
		return true
	}
	if len(e.Text) > longEntry && next != "" && (next[0] == ' ' || next[0] == '\t' || strings.ContainsAny(e.Text[len(e.Text)-1:], ",+(")) {
		return true
	}
	return r.top.Unfinished(e.Text)
}
