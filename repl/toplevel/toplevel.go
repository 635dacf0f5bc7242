// Package toplevel is what all front ends share: it runs what the user enters, knows the :commands,
// completes, highlights, helps, and keeps the journal. It serves the program and makes no promise
// to other importers.
//
// A toplevel never waits for the user. A front end shows [Toplevel.Prompt], gathers lines while
// they are [Toplevel.Unfinished], hands them to [Toplevel.Enter], and draws each [Message].
// A replay or a lesson is an [Activity]: it changes the prompt, and goes on at an empty entry.
package toplevel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// Options connect a toplevel to its front end.
type Options struct {
	// Session is given to each session that the toplevel starts. What programs print goes to its Out.
	Session session.Options
	// Show draws what the toplevel itself has to say.
	Show func(Message)
	// Commands come beside the toplevel's own, after :help.
	Commands []Command
}

// A Toplevel belongs to one goroutine at a time.
type Toplevel struct {
	options    Options
	work       *workspace
	activities []Activity // innermost last
	entries    int        // performed so far, empty ones aside
	muted      bool
	own        files.System // the front end's
	widened    files.System // what programs read instead, or nil
}

// A workspace is a session with the record of what was done in it.
type workspace struct {
	*session.Session
	journal     journal
	evaluations int
}

// New starts a toplevel with a new session.
func New(options Options) *Toplevel {
	t := &Toplevel{options: options, own: cmp.Or[files.System](options.Session.Files, files.Disk{})}
	t.Reset()
	return t
}

// Reset puts a new session in the place of the present one.
func (t *Toplevel) Reset() {
	opts := t.options.Session
	opts.Files, opts.Scripts = cmp.Or(t.widened, t.own), cmp.Or(opts.Scripts, t.own)
	opts.Out, opts.Err = mutable{t, opts.Out}, mutable{t, opts.Err}
	if display := opts.OnDisplay; display != nil {
		opts.OnDisplay = func(d session.Display) error {
			if t.muted {
				return nil
			}
			return display(d)
		}
	}
	t.work = &workspace{Session: builtins.NewSession(opts)}
	if opts.Seed != 0 {
		t.work.journal.script = fmt.Appendf(nil, "random!(%d)\n", opts.Seed)
	}
}

// SetAside keeps the present session, and returns the function that brings it back after a Reset.
func (t *Toplevel) SetAside() (bringBack func()) {
	work, widened := t.work, t.widened
	return func() { t.work, t.widened = work, widened }
}

// Files are those that the front end gave.
func (t *Toplevel) Files() files.System { return t.own }

// UseFiles gives programs other files, in this session and the next ones, such as those with a lesson's data.
func (t *Toplevel) UseFiles(system files.System) {
	t.widened, t.work.Interp().Options.Files = system, system
}

// Session is the present session. It changes at a Reset, and with each lesson.
func (t *Toplevel) Session() *session.Session { return t.work.Session }

// Evaluations is the number that the next evaluation will have.
func (t *Toplevel) Evaluations() int { return t.work.evaluations }

// Prompt is what to show before the next entry, such as "choco> ".
func (t *Toplevel) Prompt() string {
	if a := t.Activity(); a != nil {
		return a.Prompt()
	}
	return t.sessionPrompt()
}

func (t *Toplevel) sessionPrompt() string { return view.Printable(t.work.PromptName()) + "> " }

// Continuation is the prompt for the further lines of a form, as wide as the first.
func Continuation(prompt string) string { return fmt.Sprintf("%*s", view.Width(prompt), "...> ") }

// An Activity takes over the prompt for a while. Forms and commands still run as usual.
type Activity interface {
	Prompt() string
	// Commands come before the toplevel's, and may hide them.
	Commands() []Command
	// Proceed is called at an empty entry.
	Proceed(ctx context.Context) error
	// Abandon is called when the user has quit it.
	Abandon()
}

// Activity is the one that has the prompt, or nil.
func (t *Toplevel) Activity() Activity {
	if len(t.activities) == 0 {
		return nil
	}
	return t.activities[len(t.activities)-1]
}

// Begin gives the prompt to an activity, until it is ended or the user quits it.
func (t *Toplevel) Begin(a Activity) { t.activities = append(t.activities, a) }

// End takes the prompt back from an activity.
func (t *Toplevel) End(a Activity) {
	t.activities = slices.DeleteFunc(t.activities, func(other Activity) bool { return other == a })
}

// ErrQuit is the user's wish to leave.
var ErrQuit = errors.New("quit")

// Quit leaves the innermost activity, or returns ErrQuit if there is none.
func (t *Toplevel) Quit() error {
	a := t.Activity()
	if a == nil {
		return ErrQuit
	}
	t.End(a)
	a.Abandon()
	return nil
}

// Guard turns a panic, which is always our fault, into an error, so that the session outlives it.
func Guard(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v\nThis is a bug in chocorepl, not in your program. At the prompt, :save FILE keeps your work", p)
		}
	}()
	return work()
}

// A mutable is a stream of the front end that takes nothing while the toplevel is muted.
type mutable struct {
	toplevel *Toplevel
	stream   io.Writer
}

func (m mutable) Write(p []byte) (int, error) {
	if m.toplevel.muted || m.stream == nil {
		return len(p), nil
	}
	return m.stream.Write(p)
}
