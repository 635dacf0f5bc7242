package toplevel

import (
	"context"
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Message is one thing for a front end to draw. Its texts may come from the user.
type Message struct {
	Kind   Kind
	Text   string
	Number int         // of a Label
	Prompt string      // of an Echo
	At     syntax.Span // of a failure; its File is nil if it has no place
	Header []string    // of a Listing; may be nil
	Rows   [][]string  // of a Listing
}

// A Kind tells messages apart. Its text suits a style sheet.
type Kind string

// The kinds of message.
const (
	Label           Kind = "label"            // evaluation Number begins
	Value           Kind = "value"            // the value with which it ends
	Failure         Kind = "failure"          // an error, with its position and source line
	ExpectedFailure Kind = "expected-failure" // the error of a replayed form that is marked "// fails"
	Echo            Kind = "echo"             // a form that a replay shows as if it were typed
	Comment         Kind = "comment"          // the comments before it, as written
	Note            Kind = "note"             // a few words from the toplevel
	Advice          Kind = "advice"           // which keys to press; only for a person at a prompt
	Help            Kind = "help"             // lines whose columns line up; it may be long
	Listing         Kind = "listing"          // a table
	Heading         Kind = "heading"          // of a lesson
	Subheading      Kind = "subheading"       // of its exercise
	Code            Kind = "code"             // source that is not run
	Feedback        Kind = "feedback"         // prose on an answer
)

// Show hands a message to the front end, with its control characters spelt out. A value is left
// as it is: it has none but those that the user's own self_print has asked for.
func (t *Toplevel) Show(m Message) {
	if m.Kind != Value {
		m.Text = value.VisibleText(m.Text)
	}
	if t.options.Show != nil {
		t.options.Show(m)
	}
}

// Notef shows a Note.
func (t *Toplevel) Notef(format string, args ...any) {
	t.Show(Message{Kind: Note, Text: fmt.Sprintf(format, args...)})
}

// List shows a Listing.
func (t *Toplevel) List(header []string, rows [][]string) {
	t.Show(Message{Kind: Listing, Header: header, Rows: rows})
}

// Report shows an error, if there is one. It returns the two that are no errors, but ask the
// front end to leave: ErrQuit and a *session.ExitError.
func (t *Toplevel) Report(err error) (leave error) {
	if err == nil || asksToLeave(err) {
		return err
	}
	t.Show(failure(Failure, err))
	return nil
}

func asksToLeave(err error) bool {
	_, exits := errors.AsType[*session.ExitError](err)
	return exits || errors.Is(err, ErrQuit)
}

func failure(kind Kind, err error) Message {
	if err == context.Canceled { //nolint:errorlint // when wrapped, it has its own words and a position
		err = errors.New("interrupted")
	}
	m := Message{Kind: kind, Text: session.Describe(err)}
	if located, ok := errors.AsType[*eval.Error](err); ok {
		m.At = located.Span
	} else if fault, ok := errors.AsType[*syntax.Error](err); ok {
		m.At = fault.Span
	}
	return m
}

// interrupted tells whether the work that ended with err was stopped from outside.
func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
