package toplevel

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
)

// A Command is typed with a colon in front, and is no part of the language.
type Command struct {
	Name     string
	Argument string // for help: in brackets if it is optional, and "" for none
	Doc      string
	// Choices lists what the argument may be, for completion. Where it has nothing, that offers files.
	Choices func(t *Toplevel) []string
	Run     func(t *Toplevel, ctx context.Context, argument string) error
}

// FileArgument is the Argument of a command that needs a file.
const FileArgument = "FILE"

// commands lists those of the activity, of the front end, and the toplevel's own.
func (t *Toplevel) commands() []Command {
	var all []Command
	if a := t.Activity(); a != nil {
		all = a.Commands()
	}
	help := Command{"help", "[TOPIC]", "help on a topic or a function", (*Toplevel).helpSubjects, (*Toplevel).help}
	for _, c := range slices.Concat([]Command{help}, t.options.Commands, ownCommands()) {
		if !slices.ContainsFunc(all, named(c.Name)) {
			all = append(all, c)
		}
	}
	return all
}

func ownCommands() []Command {
	return []Command{
		{"examples", "[NAME]", "list the examples, or step through one", func(*Toplevel) []string { return exampleNames() }, (*Toplevel).examples},
		{"vars", "", "show the domains of the active problem", nil, quietly("showVars(getActiveProblem())")},
		{"problems", "", "show the problems", nil, quietly("showProblems()")},
		{"undo", "", "take back the last change to a problem", nil, quietly("undo()")},
		{"load", FileArgument, "run a script", nil, (*Toplevel).Load},
		{"save", FileArgument, "write this session as a script", nil, (*Toplevel).save},
		{"reset", "", "forget everything and start again", nil, (*Toplevel).reset},
		{"quit", "", "leave, as q and Ctrl-D do", nil, func(t *Toplevel, _ context.Context, _ string) error { return t.Quit() }},
	}
}

func named(name string) func(Command) bool { return func(c Command) bool { return c.Name == name } }

func (t *Toplevel) commandNames() []string {
	var names []string
	for _, c := range t.commands() {
		names = append(names, c.Name)
	}
	return names
}

func (t *Toplevel) findCommand(name string) (c Command, found bool) {
	switch name {
	case "q", "exit":
		name = "quit"
	case "h", "?", "":
		name = "help"
	}
	all := t.commands()
	i := slices.IndexFunc(all, named(name))
	if i < 0 {
		return Command{}, false
	}
	return all[i], true
}

// IsCommand reports whether a line starts with a colon.
func IsCommand(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), ":") }

// parseCommand splits ":name argument".
func parseCommand(text string) (name, argument string, ok bool) {
	text, ok = strings.CutPrefix(strings.TrimSpace(text), ":")
	if i := strings.IndexFunc(text, unicode.IsSpace); ok && i >= 0 {
		return text[:i], strings.Trim(strings.TrimSpace(text[i:]), `"'`), true
	}
	return text, "", ok
}

func (t *Toplevel) command(ctx context.Context, name, argument string) error {
	c, found := t.findCommand(name)
	switch {
	case !found:
		return Unknown("command", name, t.commandNames(), ":help lists the commands")
	case c.Argument == "" && argument != "":
		return fmt.Errorf(":%s takes no argument", c.Name)
	case c.Argument == FileArgument && argument == "":
		return fmt.Errorf(":%s needs a file, as in :%[1]s model.choco", c.Name)
	case c.Argument == FileArgument && t.own == (files.None{}):
		return fmt.Errorf(":%s is refused under --no-files", c.Name)
	}
	return c.Run(t, ctx, t.expandHome(argument))
}

// Unknown is the error for a name that is none of the known ones. The advice stands where none is near.
func Unknown(kind, name string, known []string, advice string) error {
	if nearest := eval.Nearest(name, known); nearest != "" {
		advice = "did you mean " + nearest + "?"
	}
	return fmt.Errorf("there is no %s %q; %s", kind, name, advice)
}

// expandHome reads a path that starts with ~/ as a shell would.
func (t *Toplevel) expandHome(path string) string {
	rest, found := strings.CutPrefix(path, "~/")
	for _, variable := range []string{"HOME", "USERPROFILE"} {
		if home, _ := t.work.Files().Getenv(variable); found && home != "" { // where it is refused there is no home
			return filepath.Join(home, rest)
		}
	}
	return path
}

// quietly makes a command of a form that is entered for what it prints.
func quietly(form string) func(*Toplevel, context.Context, string) error {
	return func(t *Toplevel, ctx context.Context, _ string) error {
		err := t.Run(ctx, "command", form)
		if failure, ok := errors.AsType[*eval.Error](err); ok {
			return errors.New(failure.Message()) // without the form, which the user never typed
		}
		return err
	}
}

func (t *Toplevel) reset(context.Context, string) error {
	t.Reset()
	t.Notef("The session is new.")
	return nil
}
