package toplevel

import (
	"context"

	"github.com/chocorepl/chocorepl/session"
)

// Run enters the forms of a script without showing their values, up to the first error, which
// it returns for Report. The journal gets them.
func (t *Toplevel) Run(ctx context.Context, name, text string) error {
	return t.eachForm(name, text, func(f session.Form) error {
		if f.Empty() {
			return nil
		}
		err := t.work.Replay(ctx, f)
		t.record(ctx, f.Text, err)
		if err == nil || f.MeantToFail() && !interrupted(ctx, err) {
			return ctx.Err()
		}
		return err
	})
}

// Load is Run on a file. One that reads other files goes into the journal as a call of load:
// these are looked for beside it, so it must stay where it is.
func (t *Toplevel) Load(ctx context.Context, path string) error {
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
func (t *Toplevel) eachForm(name, text string, visit func(session.Form) error) error {
	if err := session.CheckSaved(name, text); err != nil {
		return err
	}
	for f, err := range t.work.Forms(name, 1, text) {
		if err == nil {
			err = Guard(func() error { return visit(f) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
