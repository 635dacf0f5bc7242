package repl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session/eval"
)

// A command is typed with a colon in front, and is no part of the language.
type command struct {
	name     string
	argument string // in brackets if it is optional
	doc      string
	run      func(r *repl, argument string) error
}

const fileArgument = "FILE"

func commands() []command {
	return []command{
		{"help", "[TOPIC]", "help on a topic or a function", (*repl).help},
		{"tutorial", "[LESSON]", "take the lessons; :tutorial list names them", (*repl).tutorial},
		{"examples", "[NAME]", "list the examples, or step through one", (*repl).examples},
		{"vars", "", "show the domains of the active problem", quietly("showVars(getActiveProblem())")},
		{"problems", "", "show the problems", quietly("showProblems()")},
		{"undo", "", "take back the last change to a problem", quietly("undo()")},
		{"load", fileArgument, "run a script", (*repl).loadFile},
		{"save", fileArgument, "write this session as a script", (*repl).save},
		{"reset", "", "forget everything and start again", (*repl).reset},
		{"quit", "", "leave, as q and Ctrl-D do", func(*repl, string) error { return errQuit }},
	}
}

func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

// parseCommand splits ":name argument".
func parseCommand(text string) (name, argument string, ok bool) {
	text, ok = strings.CutPrefix(strings.TrimSpace(text), ":")
	if i := strings.IndexFunc(text, unicode.IsSpace); ok && i >= 0 {
		return text[:i], strings.Trim(strings.TrimSpace(text[i:]), `"'`), true
	}
	return text, "", ok
}

func (r *repl) command(name, argument string) error {
	switch name {
	case "q", "exit":
		name = "quit"
	case "h", "?", "":
		name = "help"
	}
	for _, c := range commands() {
		switch {
		case c.name != name:
			continue
		case c.argument == "" && argument != "":
			return fmt.Errorf(":%s takes no argument", name)
		case c.argument != fileArgument:
			return c.run(r, argument)
		case argument == "":
			return fmt.Errorf(":%s needs a file, as in :%[1]s model.choco", name)
		case r.NoFiles:
			return fmt.Errorf(":%s is refused under --no-files", name)
		}
		return c.run(r, expandHome(argument))
	}
	return unknown("command", name, commandNames(), ":help lists the commands")
}

// unknown is the error for a name that is none of the known ones.
func unknown(kind, name string, known []string, advice string) error {
	best := min(3, len(name)/2+1)
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(strings.ToLower(name), candidate); d < best {
			best, advice = d, "did you mean "+candidate+"?"
		}
	}
	return fmt.Errorf("there is no %s %q; %s", kind, name, advice)
}

func expandHome(path string) string {
	rest, found := strings.CutPrefix(path, "~/")
	if home, err := os.UserHomeDir(); found && err == nil {
		return filepath.Join(home, rest)
	}
	return path
}

// quietly makes a command of a form that is entered for what it prints.
func quietly(form string) func(*repl, string) error {
	return func(r *repl, _ string) error {
		err := r.enterText("command", form)
		if failure, ok := errors.AsType[*eval.Error](err); ok {
			return errors.New(failure.Message()) // without the form, which the user never typed
		}
		return err
	}
}

func (r *repl) help(topic string) error {
	var rows [][]string
	for _, c := range commands() {
		if topic == "" || topic == ":"+c.name {
			rows = append(rows, []string{strings.TrimSpace(":" + c.name + " " + c.argument), c.doc})
		}
	}
	r.console.print(r.console.style().Table(nil, rows))
	if topic != "" && rows != nil {
		return nil
	}
	text, err := r.work.Help(topic)
	if err == nil {
		r.console.paragraph(text)
	}
	return err
}

func (r *repl) reset(string) error {
	r.work = r.newWorkspace()
	r.console.line("The session is new.")
	return nil
}

func (r *repl) examples(name string) error {
	if name == "" {
		return r.listExamples(":examples NAME steps through one.")
	}
	example, err := findExample(name)
	if err != nil {
		return err
	}
	if err := r.step(example.Path, example.Text); !errors.Is(err, errQuit) {
		return err
	}
	return nil
}

func (r *repl) listExamples(advice string) error {
	var rows [][]string
	for _, e := range scripts.Examples() {
		rows = append(rows, []string{e.Name, e.Title})
	}
	r.console.print(r.console.style().Table([]string{"example", "what it does"}, rows))
	r.console.line(advice)
	return nil
}

func exampleNames() []string {
	var names []string
	for _, e := range scripts.Examples() {
		names = append(names, e.Name)
	}
	return names
}

func findExample(name string) (scripts.Script, error) {
	for _, e := range scripts.Examples() {
		if name == e.Name || name == e.Path {
			return e, nil
		}
	}
	return scripts.Script{}, unknown("example", name, exampleNames(), "the examples are "+strings.Join(exampleNames(), ", "))
}
