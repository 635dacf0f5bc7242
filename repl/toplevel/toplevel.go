package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/session"
)

// A workspace is a session with the record of what was done in it.
type workspace struct {
	*session.Session
	journal     journal
	evaluations int
}

func (r *repl) newWorkspace() *workspace {
	opts := session.Options{
		Out:     r.console,
		Err:     r.console.stderr(),
		In:      r.input,
		Width:   func() int { return widthOf(r.console.out) },
		Colour:  r.console.style().Color,
		NoFiles: r.NoFiles,
		Seed:    r.Seed,
	}
	if takesEscapes(r.console.err) {
		opts.Progress = r.console.showLive
	}
	w := &workspace{Session: builtins.NewSession(opts)}
	if r.Seed != 0 {
		w.journal.script = fmt.Appendf(nil, "random!(%d)\n", r.Seed)
	}
	return w
}

// evaluate enters a form between its label and its value, as the toplevel does.
func (r *repl) evaluate(f session.Form) error {
	r.console.label(r.work.evaluations)
	r.work.evaluations++
	err := guard(func() error {
		value, err := r.work.Enter(r.turn(), f)
		if err == nil {
			r.console.line(value)
		}
		return err
	})
	r.record(f.Text, err)
	return err
}

// guard turns a panic, which is always our fault, into an error, so that the session outlives it.
func guard(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v\nThis is a bug in chocorepl, not in your program. At the prompt, :save FILE keeps your work", p)
		}
	}()
	return work()
}

// report shows an error, if there is one. A program's call of exit ends the run.
func (r *repl) report(err error) {
	if err == nil || !r.alive() {
		return
	}
	if exit, ok := errors.AsType[*session.ExitError](err); ok {
		r.console.flush()
		r.end(ending{status: exit.Status})
		return
	}
	if err == context.Canceled { //nolint:errorlint // when wrapped, it has its own words and a position
		err = errors.New("interrupted")
	}
	io.WriteString(r.console.stderr(), session.Describe(err))
	r.status = statusError
}

// code is the text of a form without the comment that may end its line.
func code(f session.Form) string {
	text, _, _ := strings.Cut(f.Text, "//")
	return strings.TrimSpace(text)
}
