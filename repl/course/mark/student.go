package mark

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"time"
	"unicode"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver"
)

// A Student is a session for one submission, in this process or in another.
type Student interface {
	// Do carries out a request. An error says that the session is lost, and why.
	Do(ctx context.Context, r Request) (Reply, error)
	Close()
}

// A Starter starts a Student that has run nothing yet.
type Starter func() (Student, error)

// A Request has one of its first four fields, or else asks to run the next form of the scripts.
type Request struct {
	Scripts  []Script         `json:",omitempty"` // to begin with
	Skip     bool             `json:",omitempty"` // the next form
	Question *checks.Question `json:",omitempty"`
	Filter   *Filter          `json:",omitempty"`
	Timeout  time.Duration
}

// A Filter asks the oracle of the last answer's model.
type Filter struct {
	Constraint int
	Domains    []portable.Domain
}

// A Reply is the outcome of a request.
type Reply struct {
	Fault   *Fault            `json:",omitempty"`
	Next    *solver.Place     `json:",omitempty"` // of the next form of the scripts, if there is one
	Answer  checks.Answer     `json:",omitzero"`
	Domains []portable.Domain `json:",omitempty"`
}

// A Fault is what went wrong in the student's code.
type Fault struct {
	Message string
	Place   solver.Place
	// Stopped says that it ran out of time or memory. What it left behind would differ
	// from run to run, or starve the other forms.
	Stopped bool
}

// InProcess starts sessions in this process, for a browser and for a student's own prompt.
// They read a system's files and write none, and have the poll function and the limits of a front end.
func InProcess(system files.System, frontEnd session.Options) Starter {
	return func() (Student, error) {
		return &local{system: system, options: session.Options{Poll: frontEnd.Poll, Limits: frontEnd.Limits}}, nil
	}
}

type local struct {
	system  files.System
	options session.Options

	session *session.Session
	next    func() (step, bool)
	stop    func()
	waiting step
	oracle  portable.Oracle
}

// A step is a form of a script, or the error of syntax in its place.
type step struct {
	form  session.Form
	err   error
	place solver.Place
	saved bool // it is part of a saved session
}

func (l *local) Close() {
	if l.stop != nil {
		l.stop()
	}
}

func (l *local) Do(ctx context.Context, r Request) (reply Reply, err error) {
	limited, cancel := context.WithTimeout(ctx, r.Timeout)
	defer cancel()
	failure := toplevel.Guard(func() (err error) {
		reply, err = l.perform(limited, r)
		return err
	})
	if failure != nil {
		reply.Fault = faultOf(failure, r.Timeout)
	}
	return reply, ctx.Err()
}

func (l *local) perform(ctx context.Context, r Request) (reply Reply, err error) {
	switch {
	case r.Question != nil:
		reply.Answer, err = checks.Ask(ctx, l.session.Interp(), *r.Question)
		if reply.Answer.Model != nil {
			l.oracle = reply.Answer.Model.Oracle
		}
		return reply, err
	case r.Filter != nil:
		reply.Domains, err = l.oracle(ctx, r.Filter.Constraint, r.Filter.Domains)
		return reply, err
	case l.session == nil:
		err = l.begin(r.Scripts)
	case !r.Skip:
		err = toplevel.Guard(func() error { return l.runWaiting(ctx) })
	}
	next, more := l.next()
	l.waiting = next
	if more {
		reply.Next = &next.place
	}
	return reply, err
}

func (l *local) begin(scripts []Script) (err error) {
	own := files.NewMemory()
	for _, script := range scripts {
		err = errors.Join(err, own.Put(script.Name, []byte(script.Text)))
	}
	l.options.Files = ReadOnly(Either(own, l.system))
	l.session = builtins.NewSession(l.options)
	l.next, l.stop = iter.Pull(func(yield func(step) bool) {
		for _, script := range scripts {
			if !script.Loaded && !l.eachStep(script, yield) {
				return
			}
		}
	})
	return err
}

// eachStep visits the forms of a script. After an error of syntax it goes on at the next line that
// could start a form, so one slip does not cost all that follows.
func (l *local) eachStep(script Script, yield func(step) bool) (completed bool) {
	for text, line := script.Text, 1; text != ""; {
		var failure error
		done := 0
		for f, err := range l.session.Forms(script.Name, line, text) {
			failure = err
			if err != nil || f.Empty() {
				break
			}
			done += strings.Index(text[done+len(f.Comments):], f.Text) + len(f.Comments) + len(f.Text)
			if !yield(step{form: f, place: solver.Place{File: script.Name, Line: f.Line}, saved: session.IsSaved(script.Text)}) {
				return false
			}
		}
		if failure == nil {
			break
		}
		if !yield(step{err: failure, place: solver.Place{File: script.Name, Line: line + strings.Count(text[:done], "\n")}}) {
			return false
		}
		done += l.nextStart(text[done:])
		text, line = text[done:], line+strings.Count(text[:done], "\n")
	}
	return true
}

// nextStart finds the first line after the start of a faulty form that is not indented, and closes no bracket.
func (l *local) nextStart(text string) int {
	start := 0
	for token := range syntax.Tokens(text, l.session.Interp().Vocabulary) {
		start = token.From
		if token.Kind != syntax.CommentToken {
			break
		}
	}
	for {
		i := strings.IndexByte(text[start:], '\n')
		if i < 0 {
			return len(text)
		}
		start += i + 1
		if start < len(text) && !unicode.IsSpace(rune(text[start])) && !strings.ContainsRune(")]}", rune(text[start])) {
			return start
		}
	}
}

func (l *local) runWaiting(ctx context.Context) (err error) {
	switch s := l.waiting; {
	case s.err != nil:
		return s.err
	case s.saved:
		err = l.session.Replay(ctx, s.form)
	default:
		err = l.session.Run(ctx, s.form)
	}
	_, exits := errors.AsType[*session.ExitError](err)
	if exits || err != nil && l.waiting.form.MeantToFail() && !faultOf(err, 0).Stopped {
		return nil
	}
	return err
}

// longestMessage keeps a student's own error from filling a report.
const longestMessage = 300

func faultOf(err error, timeout time.Duration) *Fault {
	f := &Fault{Message: shortened(portable.Headline(err), longestMessage)}
	if located, ok := errors.AsType[*eval.Error](err); ok {
		f.Place = placeOf(located.Span)
	} else if slip, ok := errors.AsType[*syntax.Error](err); ok {
		f.Message, f.Place = shortened(slip.Message, longestMessage), placeOf(slip.Span)
	}
	passed, limited := errors.AsType[*limit.Error](err)
	_, exits := errors.AsType[*session.ExitError](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		f.Message, f.Stopped = tooSlow(timeout).Error(), true
	case limited:
		f.Stopped = passed.What != "recursion depth" && passed.What != "nesting"
	case exits:
		f.Message = "it called exit"
	}
	return f
}

func tooSlow(timeout time.Duration) error {
	return fmt.Errorf("it did not end within %v", timeout.Round(time.Millisecond))
}

func placeOf(at syntax.Span) solver.Place {
	if at.File == nil || at.File.Name == checks.FormSource {
		return solver.Place{}
	}
	return solver.Place{File: at.File.Name, Line: at.Line()}
}

func shortened(text string, most int) string {
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
