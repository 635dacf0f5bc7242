package repl

import (
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
)

// runScripts runs what the command line names, up to the first error.
func (r *repl) runScripts() error {
	for _, group := range []struct {
		arguments []string
		run       func(string) error
	}{{r.Modules, r.runModule}, {r.Examples, r.runExample}, {r.Files, r.runFile}, {r.Forms, r.runForms}} {
		for _, argument := range group.arguments {
			err := toplevel.Guard(func() error { return group.run(argument) })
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
	if !r.Step {
		return r.top.Echo(r.turn(), name, text)
	}
	stepper := r.top.Step(name, text)
	for !stepper.Over() {
		if err := r.exchange(); err != nil {
			return err
		}
	}
	return stepper.Err()
}

func (r *repl) runModule(name string) error { return r.top.LoadModule(r.turn(), name) }

func (r *repl) runExample(name string) error {
	example, err := toplevel.FindExample(name)
	if err != nil {
		return err
	}
	if r.replaying() {
		return r.replay(example.Path, example.Text)
	}
	if r.Prompt {
		return r.top.Run(r.turn(), example.Path, example.Text)
	}
	return r.top.Session().LoadFS(r.turn(), scripts.Files, example.Path)
}

func (r *repl) runFile(path string) error {
	if path == "-" {
		text, err := r.input.rest()
		if err != nil {
			return err
		}
		return r.runText("stdin", text)
	}
	switch {
	case r.replaying():
		path, text, err := r.top.Session().ReadScript(path)
		if err != nil {
			return err
		}
		return toplevel.OtherLanguage(path, r.replay(path, text))
	case r.Prompt:
		return r.top.Load(r.turn(), path)
	}
	return toplevel.OtherLanguage(path, r.top.Session().Load(r.turn(), path))
}

func (r *repl) runForms(text string) error { return r.runText("-e", text) }

func (r *repl) runText(name, text string) error {
	switch {
	case r.replaying():
		return r.replay(name, text)
	case r.Prompt:
		return r.top.Run(r.turn(), name, text)
	}
	return r.top.Session().RunText(r.turn(), name, text)
}
