// Package repl is the terminal side of chocorepl: it runs the scripts of the command line, reads
// and edits lines, and draws what package toplevel shows. It serves the program and makes no promise to other importers.
package repl

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
)

// Config says what one run of the program does. Modules are loaded first, then come the
// examples, the files, the forms and the prompt.
type Config struct {
	Version      string
	Text         string // printed before anything else
	ListExamples bool
	Modules      []string
	Examples     []string
	Files        []string
	Forms        []string
	Prompt       bool
	Echo         bool // show each form of the scripts, and its value
	Step         bool // as Echo, waiting for Enter before each form
	Timeout      time.Duration
	NoFiles      bool
	Seed         int64
}

// Check reports wrong usage.
func (c Config) Check() error {
	if c.Timeout < 0 {
		return errors.New("--timeout cannot be negative")
	}
	if (c.Echo || c.Step) && len(c.Examples)+len(c.Files)+len(c.Forms) == 0 {
		return errors.New("--echo and --step need a script to replay")
	}
	for _, name := range c.Examples {
		if _, err := toplevel.FindExample(name); err != nil {
			return err
		}
	}
	return nil
}

// A repl is one run of the program.
type repl struct {
	Config
	*lifetime
	console *console
	input   *input
	top     *toplevel.Toplevel
	status  int // of the run, unless something ends it early
}

// Run does what cfg asks and returns the exit status.
func Run(cfg Config, stdin io.Reader, stdout, stderr io.Writer) int {
	r := newRepl(cfg, stdin, stdout, stderr)
	defer r.watchSignals()()
	defer r.endAfter(cfg.Timeout)()
	finished := r.await(func() {
		r.report(toplevel.Guard(r.run))
		r.console.flush()
		r.end(ending{status: r.status})
	})
	r.input.close()
	var e ending
	errors.As(context.Cause(r.ctx), &e)
	if e.message != "" {
		// A run that did not finish may be stuck in a write, with the console locked.
		if finished {
			stderr = r.console.stderr()
		}
		io.WriteString(stderr, "chocorepl: "+e.message+"\n")
	}
	return e.status
}

func newRepl(cfg Config, stdin io.Reader, stdout, stderr io.Writer) *repl {
	r := &repl{Config: cfg, lifetime: newLifetime()}
	r.console = newConsole(stdout, stderr, r.outputFailed)
	r.input = newInput(stdin, r.console, r.lifetime)
	r.top = toplevel.New(toplevel.Options{Session: r.sessionOptions(), Show: r.show, Commands: course.Commands(r.courseOptions())})
	r.input.complete = r.top.Complete
	return r
}

func (r *repl) courseOptions() course.Options {
	path := homeFile("CHOCOREPL_PROGRESS", ".chocorepl_progress")
	if r.NoFiles || path == "" {
		return course.Options{}
	}
	return course.Options{Progress: files.Disk{}, ProgressPath: path}
}

func (r *repl) sessionOptions() session.Options {
	opts := session.Options{
		Out:      r.console,
		Err:      r.console.stderr(),
		Width:    func() int { return widthOf(r.console.out) },
		Colour:   r.console.style().Color,
		ReadLine: r.input.answer,
		Attended: r.input.typed,
		Seed:     r.Seed,
	}
	if takesEscapes(r.console.err) {
		opts.OnProgress = func(p eval.Progress) { r.console.showLive(toplevel.ProgressLine(p, "Ctrl-C stops")) }
	}
	if r.NoFiles {
		opts.Files, opts.Scripts = files.None{}, files.Disk{}
	}
	return opts
}

func (r *repl) run() error {
	r.console.print(r.Text)
	if r.ListExamples {
		r.top.ListExamples()
		r.console.line("chocorepl --example NAME runs one; add --echo to read it as it runs.")
		return nil
	}
	if !r.NoFiles {
		r.input.historyPath = homeFile("CHOCOREPL_HISTORY", ".chocorepl_history")
	}
	if err := r.runScripts(); err != nil {
		r.report(err)
		r.status = statusError
		if errors.Is(err, context.Canceled) {
			r.status = statusInterrupted
		}
	}
	if r.Prompt && r.alive() {
		r.prompt()
	}
	return nil
}
