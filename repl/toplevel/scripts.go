package toplevel

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/value"
)

// Run enters the forms of a script without showing their values, up to the first error, which
// it returns for Report. The journal gets them.
func (t *Toplevel) Run(ctx context.Context, name, text string) error {
	return t.eachForm(name, 1, text, func(f session.Form) error {
		if f.Empty() {
			return nil
		}
		err := t.work.Replay(ctx, f)
		t.record(ctx, f.Saved(), err)
		if err == nil || f.MeantToFail() && !interrupted(ctx, err) {
			return ctx.Err()
		}
		return err
	})
}

// Load is Run on a file. One that reads other files goes into the journal as a call of load:
// these are looked for beside it, so it must stay where it is.
func (t *Toplevel) Load(ctx context.Context, path string) error {
	return OtherLanguage(path, t.load(ctx, path))
}

// OtherLanguage explains the error of a script that, by its name, is no script at all.
func OtherLanguage(path string, err error) error {
	if err == nil || errors.Is(err, fs.ErrNotExist) || asksToLeave(err) {
		return err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".mzn":
		return fmt.Errorf("%s is a MiniZinc model, which minizinc must flatten first\n"+
			"  once:     chocorepl fzn install\n"+
			"  to solve: minizinc --solver chocorepl %[1]s\n"+
			"  to study: minizinc --solver chocorepl -c %[1]s, then loadFlatZinc(%s) at the prompt",
			path, value.Quote(strings.TrimSuffix(path, filepath.Ext(path))+".fzn"))
	case ".fzn":
		return fmt.Errorf("%s is a FlatZinc model; chocorepl fzn %[1]s solves it, and loadFlatZinc(%s) brings it to the prompt", path, value.Quote(path))
	case ".dzn":
		return fmt.Errorf("%s is MiniZinc data; give it to minizinc with its model, or read it with readDzn(%s)", path, value.Quote(path))
	case ".lesson":
		return fmt.Errorf("%s is a lesson; type :tutorial %[1]s at the prompt", path)
	}
	return err
}

func (t *Toplevel) load(ctx context.Context, path string) error {
	path, text, err := t.work.ReadScript(path)
	if err != nil {
		return err
	}
	if session.IsSaved(text) || !t.work.ReadsFiles(text) {
		return t.Run(ctx, path, text)
	}
	err = t.work.Load(ctx, path)
	t.record(ctx, t.loadForm(path), err)
	return err
}

// LoadModule loads a module that init.cl declares.
func (t *Toplevel) LoadModule(ctx context.Context, name string) error {
	err := t.work.LoadModule(ctx, name)
	t.record(ctx, "("+t.loadForm("init")+", load("+name+"))", err)
	return err
}

// eachForm visits the forms of a text up to the first error, which may be one of syntax.
func (t *Toplevel) eachForm(name string, line int, text string, visit func(session.Form) error) error {
	if err := session.CheckSaved(name, text); err != nil {
		return err
	}
	for f, err := range t.work.Forms(name, line, text) {
		if err == nil {
			err = Guard(func() error { return visit(f) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
