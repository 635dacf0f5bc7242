package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
)

// errQuit is the user's wish to leave the prompt, a replay or the tutorial.
var errQuit = errors.New("quit")

// An entry is what the user submits at once: a command, or the lines that complete a form.
type entry struct {
	text string
	line int
}

func (e entry) blank() bool { return strings.TrimSpace(e.text) == "" }

// prompt reads and evaluates entries until the user leaves.
func (r *repl) prompt() {
	if r.input.typed {
		r.console.line(fmt.Sprintf("chocorepl %s, with the solver of CHOCO 1.324\nType :help for help, :tutorial to learn, q to quit.", r.Version))
	}
	for r.alive() {
		e, err := r.readEntry(r.promptText())
		if err == nil {
			err = r.perform(e)
		}
		if err != nil {
			r.leave(err)
			return
		}
	}
}

// leave takes leave of a user who quit, or ended the input.
func (r *repl) leave(why error) {
	if r.input.typed && r.alive() {
		r.status = 0 // the user has seen the errors and gone on
	}
	if errors.Is(why, errQuit) || r.input.typed && r.alive() {
		r.console.label(r.work.evaluations)
		r.console.line("Bye.")
	}
	r.console.flush()
	r.end(ending{status: r.status})
}

func (r *repl) promptText() string { return view.Printable(r.work.PromptName()) + "> " }

// continuation is the prompt for the further lines of a form, as wide as the first.
func continuation(prompt string) string { return fmt.Sprintf("%*s", view.Width(prompt), "...> ") }

// perform runs an entry and reports its errors. It returns errQuit, io.EOF or nil.
func (r *repl) perform(e entry) error {
	var err error
	if name, argument, ok := parseCommand(e.text); ok {
		err = guard(func() error { return r.command(name, argument) })
	} else {
		err = guard(func() error { return r.evaluateAll(e) })
	}
	if leaving(err) {
		return err
	}
	r.report(err)
	return nil
}

// leaving tells the wish to leave from an error of the program, which may wrap the end of a file.
func leaving(err error) bool {
	return err == errQuit || err == io.EOF //nolint:errorlint // see above
}

// bareCommands are the words that serve as commands, unless the user has a global of that name.
var bareCommands = map[string]string{"q": "quit", "quit": "quit", "exit": "quit", "help": "help"}

func (r *repl) evaluateAll(e entry) error {
	forms, syntaxErr := r.work.Split(r.input.name(), e.line, e.text)
	for _, f := range forms {
		if word := code(f); bareCommands[word] != "" && !r.work.HasGlobal(word) {
			return r.command(bareCommands[word], "")
		}
		if f.Empty() {
			continue
		}
		if err := r.evaluate(f); err != nil || r.interrupted() {
			return err
		}
	}
	return syntaxErr
}

// readEntry waits for the next entry. Its only error is io.EOF.
func (r *repl) readEntry(prompt string) (entry, error) {
	for r.alive() {
		if r.resume() {
			r.input.dropTypedAhead()
		}
		e, err := r.readLines(prompt)
		switch {
		case err == nil:
			r.input.remember(e.text)
			return e, nil
		case !errors.Is(err, context.Canceled):
			if !leaving(err) {
				r.report(err)
			}
			return entry{}, io.EOF
		case !r.input.typed:
			r.end(ending{status: statusInterrupted})
		}
	}
	return entry{}, io.EOF
}

func (r *repl) readLines(prompt string) (entry, error) {
	e := entry{line: r.input.number + 1}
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
		text.WriteString(r.withoutPrompt(line))
		e.text = text.String()
		if _, _, isCommand := parseCommand(e.text); isCommand || !r.goesOn(e.text) {
			return e, nil
		}
		prompt = continuation(prompt)
	}
}

var (
	transcriptMark = regexp.MustCompile(`^\s*(?:(?:choco|\.\.\.)>(?: |$)|eval\[\d+\]>(?: .*|$))`)
	dependentLine  = regexp.MustCompile(`^\s*(?:choco> |\.\.\.> )?\s*(?:else|catch)(?:\s|\(|$)`)
)

// withoutPrompt drops what a pasted transcript adds to a line: a prompt, or a result.
func (r *repl) withoutPrompt(line string) string {
	return transcriptMark.ReplaceAllString(strings.TrimPrefix(line, r.promptText()), "")
}

// longEntry is the size from which parsing an entry anew at each line would be felt.
const longEntry = 4 << 10

// goesOn tells whether the next line belongs to the same entry.
func (r *repl) goesOn(text string) bool {
	next := r.input.upcoming()
	if strings.TrimSpace(text) != "" && dependentLine.MatchString(next) {
		return true
	}
	if len(text) > longEntry && next != "" && (next[0] == ' ' || next[0] == '\t' || strings.ContainsAny(text[len(text)-1:], ",+(")) {
		return true
	}
	return r.work.Unfinished(text)
}
