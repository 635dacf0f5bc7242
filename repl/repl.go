// Package repl is the terminal side of chocorepl: it runs scripts, reads the prompt, edits lines
// and replays lessons. It serves the program and makes no promise to other importers.
package repl

import (
	"context"
	"errors"
	"io"
	"time"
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
		if _, err := findExample(name); err != nil {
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
	work    *workspace
	status  int // of the run, unless something ends it early
	passed  int // the number of the last lesson that was finished
}

// Run does what cfg asks and returns the exit status.
func Run(cfg Config, stdin io.Reader, stdout, stderr io.Writer) int {
	r := newRepl(cfg, stdin, stdout, stderr)
	defer r.watchSignals()()
	defer r.endAfter(cfg.Timeout)()
	finished := r.await(func() {
		r.report(guard(r.run))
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
	return r
}

func (r *repl) run() error {
	r.console.print(r.Text)
	if r.ListExamples {
		return r.listExamples("chocorepl --example NAME runs one; add --echo to read it as it runs.")
	}
	r.work = r.newWorkspace()
	if !r.NoFiles {
		r.input.historyPath = historyPath()
	}
	r.input.complete = func(before string) (string, []string) { return r.work.complete(before) }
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
