package toplevel

import (
	"context"
	"iter"

	"github.com/chocorepl/chocorepl/session"
)

// Echo is Run that shows the script as if it were typed: comments, forms and values.
func (t *Toplevel) Echo(ctx context.Context, name, text string) error {
	return t.EchoFrom(ctx, name, 1, text)
}

// EchoFrom is Echo for a text that starts on a given line of its source.
func (t *Toplevel) EchoFrom(ctx context.Context, name string, line int, text string) error {
	return t.eachForm(name, line, text, func(f session.Form) error {
		t.showForm(f)
		if f.Empty() {
			return nil
		}
		if err := t.demonstrate(ctx, f); err != nil {
			return err
		}
		return ctx.Err()
	})
}

func (t *Toplevel) showForm(f session.Form) {
	if f.Comments != "" {
		t.Show(Message{Kind: Comment, Text: f.Comments})
	}
	if !f.Empty() {
		t.Show(Message{Kind: Echo, Prompt: t.sessionPrompt(), Text: f.Text})
	}
}

// demonstrate evaluates a form, and only shows an error that the script announces.
func (t *Toplevel) demonstrate(ctx context.Context, f session.Form) error {
	err := t.evaluate(ctx, f)
	if err != nil && f.MeantToFail() && !interrupted(ctx, err) {
		t.Show(failure(ExpectedFailure, err))
		return nil
	}
	return err
}

// StepPrompt is the prompt while a form waits to be run.
const StepPrompt = "step> "

// A Stepper is the activity of Echo that waits for an empty entry before each form, and goes
// on after an error.
type Stepper struct {
	toplevel *Toplevel
	next     func() (session.Form, error, bool)
	stop     func()
	waiting  session.Form
	shownAt  int // the toplevel's count of entries, to tell whether there was a detour
	over     bool
	err      error
}

// Step begins to step through a script, at the prompt.
func (t *Toplevel) Step(name, text string) *Stepper {
	t.Show(Message{Kind: Advice, Text: "Enter runs the form that is shown. Anything else runs as a detour; q stops.\n"})
	s := t.NewStepper(name, 1, text)
	if !s.over {
		t.Begin(s)
	}
	return s
}

// NewStepper shows the first form of a text that starts on a given line. The caller passes on the empty entries.
func (t *Toplevel) NewStepper(name string, line int, text string) *Stepper {
	s := &Stepper{toplevel: t}
	s.next, s.stop = iter.Pull2(t.work.Forms(name, line, text))
	if err := session.CheckSaved(name, text); err != nil {
		s.end(err)
	} else {
		s.showNext()
	}
	return s
}

func (s *Stepper) showNext() {
	f, err, more := s.next()
	s.toplevel.showForm(f)
	s.waiting, s.shownAt = f, s.toplevel.entries
	if !more || err != nil || f.Empty() {
		s.end(err)
	}
}

func (s *Stepper) end(err error) {
	s.over, s.err = true, err
	s.stop()
	s.toplevel.End(s)
}

// Over reports whether no form waits any more.
func (s *Stepper) Over() bool { return s.over }

// Err is what ended the script early: an error of syntax, or ErrQuit.
func (s *Stepper) Err() error { return s.err }

// Prompt implements Activity.
func (*Stepper) Prompt() string { return StepPrompt }

// Commands implements Activity.
func (*Stepper) Commands() []Command { return nil }

// Abandon implements Activity.
func (s *Stepper) Abandon() { s.end(ErrQuit) }

// Proceed runs the form that waits, and shows the next.
func (s *Stepper) Proceed(ctx context.Context) error {
	t := s.toplevel
	if t.entries != s.shownAt {
		t.showForm(session.Form{Text: s.waiting.Text})
	}
	if leave := t.Report(t.demonstrate(ctx, s.waiting)); leave != nil {
		return leave
	}
	s.showNext()
	return nil
}
