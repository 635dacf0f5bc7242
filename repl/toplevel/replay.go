package repl

import (
	"errors"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
)

// echo replays a script as if it were typed at the prompt, up to the first error.
func (r *repl) echo(name, text string) error {
	return r.eachForm(name, text, func(f session.Form) error {
		r.showComments(f.Comments)
		if f.Empty() {
			return nil
		}
		r.showForm(f.Text)
		if err := r.demonstrate(f); err != nil {
			return err
		}
		return r.turn().Err()
	})
}

// showComments prints comments as they were written, but for lines that a terminal would break in a word.
func (r *repl) showComments(text string) {
	const mark = "// "
	_, seen := terminalOf(r.console.out)
	for line := range strings.Lines(text) {
		if prose, ok := strings.CutPrefix(line, mark); ok && seen {
			lines := view.Wrap(strings.TrimSuffix(prose, "\n"), widthOf(r.console.out)-len(mark))
			line = mark + strings.Join(lines, "\n"+mark) + "\n"
		}
		r.console.print(line)
	}
}

func (r *repl) showForm(text string) {
	prompt := r.promptText()
	r.console.line(prompt + strings.ReplaceAll(text, "\n", "\n"+continuation(prompt)))
}

// step is echo that waits for Enter before each form, and goes on after an error.
func (r *repl) step(name, text string) error {
	if r.input.typed {
		r.console.line("Enter runs the form that is shown. Anything else runs as a detour; q stops.\n")
	}
	return r.eachForm(name, text, r.stepForm)
}

func (r *repl) stepForm(f session.Form) error {
	r.showComments(f.Comments)
	if f.Empty() {
		return nil
	}
	r.showForm(f.Text)
	detoured, err := r.waitForEnter("step> ", r.perform)
	// A pipe that has run dry lets the rest go by.
	if err != nil && (!errors.Is(err, io.EOF) || r.input.typed || !r.alive()) {
		return err
	}
	if detoured {
		r.showForm(f.Text)
	}
	r.report(r.demonstrate(f))
	return nil
}

// demonstrate evaluates a form, and only shows an error that the script announces.
func (r *repl) demonstrate(f session.Form) error {
	err := r.evaluate(f)
	if err != nil && f.MeantToFail() && !r.interrupted() {
		io.WriteString(r.console.stderr(), session.Describe(err))
		return nil
	}
	return err
}

// waitForEnter performs entries up to an empty one, and tells whether there were any.
func (r *repl) waitForEnter(prompt string, perform func(entry) error) (detoured bool, err error) {
	for ; ; detoured = true {
		e, err := r.readEntry(prompt)
		if err != nil {
			return detoured, err
		}
		if e.blank() {
			if r.input.typed && takesEscapes(r.console.out) {
				r.console.print("\x1b[A\x1b[2K") // the empty prompt is no part of the transcript
				r.console.lineEntered()
			}
			return detoured, nil
		}
		if !r.input.typed {
			r.console.line(prompt + e.text)
		}
		if err := perform(e); err != nil {
			return true, err
		}
	}
}
