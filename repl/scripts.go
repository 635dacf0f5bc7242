package repl

import (
	"os"

	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
)

// runScripts runs what the command line names, up to the first error.
func (r *repl) runScripts() error {
	for _, group := range []struct {
		arguments []string
		run       func(string) error
	}{{r.Modules, r.runModule}, {r.Examples, r.runExample}, {r.Files, r.runFile}, {r.Forms, r.runForms}} {
		for _, argument := range group.arguments {
			err := guard(func() error { return group.run(argument) })
			if leaving(err) {
				r.leave(err)
				return nil
			}
			if err != nil {
				return err
			}
			if err := r.turn().Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *repl) replaying() bool { return r.Echo || r.Step }

func (r *repl) replay(name, text string) error {
	if r.Step {
		return r.step(name, text)
	}
	return r.echo(name, text)
}

func (r *repl) runModule(name string) error {
	err := r.work.LoadModule(r.turn(), name)
	r.work.journal.add(record{text: "// Replay with: chocorepl -m " + name, outcome: r.outcomeOf(err)})
	return err
}

func (r *repl) runExample(name string) error {
	example, err := findExample(name)
	if err != nil {
		return err
	}
	if r.replaying() {
		return r.replay(example.Path, example.Text)
	}
	err = r.work.LoadFS(r.turn(), scripts.Files, example.Path)
	r.work.journal.add(record{text: example.Text, outcome: r.outcomeOf(err)})
	return err
}

func (r *repl) runFile(path string) error {
	if path == "-" {
		text, err := r.input.rest()
		if err != nil {
			return err
		}
		return r.runText("stdin", text)
	}
	if !r.replaying() && !r.Prompt {
		return r.work.Load(r.turn(), path)
	}
	if !r.replaying() {
		return r.loadFile(path)
	}
	path, text, err := readScript(path)
	if err != nil {
		return err
	}
	return r.replay(path, text)
}

func (r *repl) runForms(text string) error { return r.runText("-e", text) }

func (r *repl) runText(name, text string) error {
	switch {
	case r.replaying():
		return r.replay(name, text)
	case r.Prompt:
		return r.enterText(name, text)
	}
	return r.work.RunText(r.turn(), name, text)
}

// loadFile runs a script whose forms the prompt may then undo and save.
func (r *repl) loadFile(path string) error {
	path, text, err := readScript(path)
	if err != nil {
		return err
	}
	return r.enterText(path, text)
}

// readScript reads a script whose extension may have been left out, and returns its full name too.
func readScript(path string) (name, text string, err error) {
	for _, extension := range []string{"", ".choco", ".cl"} {
		if info, err := os.Stat(path + extension); err == nil && !info.IsDir() {
			path += extension
			break
		}
	}
	text, err = session.ReadFile(path)
	return path, text, err
}

// enterText enters the forms of a text without showing their values, up to the first error.
func (r *repl) enterText(name, text string) error {
	return r.eachForm(name, text, func(f session.Form) error {
		if f.Empty() {
			return nil
		}
		_, err := r.enter(f)
		return err
	})
}

// eachForm visits the forms of a text up to the first error, which may be one of syntax.
func (r *repl) eachForm(name, text string, visit func(session.Form) error) error {
	forms, syntaxErr := r.work.Split(name, 1, text)
	for _, f := range forms {
		if err := visit(f); err != nil {
			return err
		}
	}
	return syntaxErr
}
