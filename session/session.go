// Package session holds the live state of one run of the language: it reads
// forms, evaluates them, loads files and answers for help. It serves the
// chocorepl program and is not a stable API.
package session

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// What a front end gives a session.
type (
	Options  = eval.Options
	Limits   = eval.Limits
	Progress = eval.Progress
)

// What about() and --version tell.
const (
	Version = "1.0.0"
	Licence = "Licence: none is stated yet. It holds no code of CLAIRE or CHOCO, whose licences do not apply to it."
)

// ExitError is the error of a program that called exit. A cancelled context
// gives an error that matches the context's with errors.Is.
type ExitError = eval.ExitError

// A Session is not safe for concurrent use; stop it by cancelling the context.
type Session struct {
	interp    *eval.Interp
	begun     []string                      // the modules that are open, the current one last
	loading   []place                       // the files being loaded, outermost first
	embedded  map[*syntax.File]files.System // where each file came from that LoadFS ran
	loaded    map[place]bool
	modules   map[*value.Object]bool // loaded, or being loaded
	writing   []*Port                // the files open for writing
	history   history
	results   *value.Table // EVAL
	debugger  debugger
	tracer    tracer
	restoring bool // the form under way comes from a saved session
}

// New starts a session. Programs call builtins.NewSession, which gives the topics.
func New(opts Options, topics ...eval.Topic) *Session {
	in := eval.New(opts, topics...)
	s := Of(in)
	s.interp, s.begun = in, []string{"choco"}
	in.Synonym = func(word string) string {
		found, _ := synonymOf(word, in.Names())
		first, _, _ := strings.Cut(found.names, " ")
		return first
	}
	s.results = value.NewTable("EVAL", []value.Type{value.IntegerClass}, value.AnyClass, func([]value.Value) (value.Value, error) { return nil, nil })
	s.embedded, s.loaded, s.modules = map[*syntax.File]files.System{}, map[place]bool{}, map[*value.Object]bool{}
	return s
}

// Of returns the session of a builtin's interpreter.
func Of(in *eval.Interp) *Session { return eval.State[Session](in) }

// Interp returns the session's interpreter.
func (s *Session) Interp() *eval.Interp { return s.interp }

// Run evaluates a form of a script and drops its value.
func (s *Session) Run(ctx context.Context, f Form) error {
	if f.Empty() {
		return nil
	}
	_, err := s.run(ctx, f.parsed)
	return err
}

func (s *Session) run(ctx context.Context, form syntax.Form) (value.Value, error) {
	defer s.history.enter(form.Text())()
	s.warn(form, false)
	v, err := s.interp.Run(ctx, form)
	return v, s.ended(ctx, s.flushPorts(err))
}

// Eval evaluates a form and returns its printed value, "nil" for a void one.
func (s *Session) Eval(ctx context.Context, f Form) (printed string, err error) {
	if f.Empty() {
		return "nil", nil
	}
	s.warn(f.parsed, !f.replayed)
	v, err := s.interp.Eval(ctx, f.parsed)
	caption, captioned := s.interp.TakeCaption(v)
	err = s.ended(ctx, s.flushPorts(err))
	if err != nil {
		v = nil
	}
	s.setResult(lastResult, v)
	if err != nil || f.replayed {
		return "", err
	}
	printed, err = s.print(ctx, v)
	if err != nil {
		if _, located := errors.AsType[*eval.Error](err); !located {
			err = &eval.Error{Err: err, Span: f.parsed.Span}
		}
		return "", err
	}
	if captioned && s.Interactive() {
		return s.showCaption(caption, printed)
	}
	return printed, nil
}

// showCaption shows a value as its builtin would have it, and returns what is left to print.
func (s *Session) showCaption(c eval.Caption, printed string) (string, error) {
	const shortLine = 72
	if len(printed) > shortLine {
		printed = c.Summary
	}
	return printed, s.interp.Show(c.Display())
}

// Enter is Eval for a form typed at the prompt: it can be undone, and after an
// error the problems are as they were.
func (s *Session) Enter(ctx context.Context, f Form) (printed string, err error) {
	ctx = s.interp.Polled(ctx)
	err = s.history.attempt(ctx, f.parsed.Text(), func() (err error) {
		printed, err = s.Eval(ctx, f)
		return err
	})
	if err != nil {
		s.interp.SetOutput(s.interp.Options.Out) // the form may have left it on a port
	}
	return printed, err
}

func (s *Session) print(ctx context.Context, v value.Value) (text string, err error) {
	err = s.interp.Guard(ctx, func() error {
		text, err = s.interp.Printer().Print(v)
		return err
	})
	return text, err
}

func (s *Session) warn(form syntax.Form, typed bool) {
	for _, w := range form.Warnings {
		if typed || !w.Typed {
			s.interp.WarnAt(w.Span, w.Message)
		}
	}
}

// lastResult is the index in EVAL of the value of the last form.
const lastResult = -1

// Results returns the table EVAL.
func (s *Session) Results() *value.Table { return s.results }

// KeepResult makes the value of the last form EVAL[n], and returns the form that does the same.
func (s *Session) KeepResult(n int) (form string) {
	s.setResult(n, s.results.At(lastResult))
	return fmt.Sprintf("EVAL[%d] := EVAL[%d]", n, lastResult)
}

func (s *Session) setResult(n int, v value.Value) {
	_ = s.interp.PutCell(s.results, []value.Value{n}, v) // past the limit on cells, later values are still shown
}

// HasGlobal reports whether the user has defined a global of that name.
func (s *Session) HasGlobal(name string) bool { return s.interp.Global(name).User() }

// Names lists, sorted, the keywords and every builtin or user's name.
func (s *Session) Names() []string { return s.interp.Names() }

// SlotNames lists, sorted, what may follow a dot.
func (s *Session) SlotNames() []string { return s.interp.SlotNames() }

// A Global describes one of the user's globals.
type Global struct{ Name, Type, Value string }

// Globals lists the user's globals in order of definition. Long values are cut.
func (s *Session) Globals() []Global {
	var list []Global
	for _, g := range s.interp.UserGlobals() {
		described := Global{Name: g.Name, Type: eval.TypeName(g.Value), Value: value.Brief(g.Value)}
		if g.Type != nil {
			described.Type = g.Type.String()
		}
		list = append(list, described)
	}
	return list
}
