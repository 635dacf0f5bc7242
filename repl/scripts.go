package repl

import (
	"regexp"

	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
)

// runScripts runs what the command line names, up to the first error.
func (r *repl) runScripts() error {
	for _, text := range r.Forms {
		r.work.Expect(text)
	}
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
	r.record("("+loadForm("init")+", load("+name+"))", err)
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
	if r.Prompt {
		return r.enterText(example.Path, example.Text)
	}
	return r.work.LoadFS(r.turn(), scripts.Files, example.Path)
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
		path = session.FindScript(path)
		text, err := session.ReadFile(path)
		if err != nil {
			return err
		}
		return r.replay(path, text)
	case r.Prompt:
		return r.loadFile(path)
	}
	return r.work.Load(r.turn(), path)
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

var readsFiles = regexp.MustCompile(`\b(?:s?load\w*|fopen)\(`)

// loadFile runs a script so that the prompt can save what it did. The journal gets its forms,
// unless it reads other files: these are looked for beside it, so it must stay where it is.
func (r *repl) loadFile(path string) error {
	path = session.FindScript(path)
	text, err := session.ReadFile(path)
	if err != nil {
		return err
	}
	if session.IsSaved(text) || !readsFiles.MatchString(text) {
		return r.enterText(path, text)
	}
	err = r.work.Load(r.turn(), path)
	r.record(loadForm(path), err)
	return err
}

// enterText enters the forms of a text without showing their values, up to the first error.
func (r *repl) enterText(name, text string) error {
	return r.eachForm(name, text, func(f session.Form) error {
		if f.Empty() {
			return nil
		}
		err := r.work.Replay(r.turn(), f)
		r.record(f.Text, err)
		if f.MeantToFail() || err == nil {
			return r.turn().Err()
		}
		return err
	})
}

// eachForm visits the forms of a text up to the first error, which may be one of syntax.
func (r *repl) eachForm(name, text string, visit func(session.Form) error) error {
	if err := session.CheckSaved(name, text); err != nil {
		return err
	}
	for f, err := range r.work.Forms(name, 1, text) {
		if err == nil {
			err = visit(f)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
