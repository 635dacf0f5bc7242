package eval

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// An Error is a failure of the user's program, with the place where it happened.
// Builtins return plain errors; the interpreter adds the place.
type Error struct {
	Err     error
	Span    syntax.Span
	Stack   []Frame      // the user's methods in progress, innermost first
	Omitted int          // calls left out of a long stack
	Kept    []Activation // all of them with their locals, under Interp.KeepStacks
}

// A Frame is a method in progress.
type Frame struct {
	Method   string
	CalledAt syntax.Span
}

// Message tells what went wrong, without the place.
func (e *Error) Message() string {
	switch {
	case errors.Is(e.Err, context.Canceled):
		return "interrupted"
	case errors.Is(e.Err, context.DeadlineExceeded):
		return "out of time"
	}
	return e.Err.Error()
}

func (e *Error) Error() string {
	if e.Span.File == nil {
		return e.Message()
	}
	return e.Span.String() + ": " + e.Message()
}

func (e *Error) Unwrap() error { return e.Err }

// errLeave travels from a break or a return to the loop or method that it leaves.
var errLeave = errors.New("break outside a loop")

// locate gives err a place and a call stack, unless it has them.
func (in *Interp) locate(err error, at syntax.Span) error {
	if err == nil {
		return nil
	}
	return in.located(err, at)
}

func (in *Interp) located(err error, at syntax.Span) error {
	const shown = 12
	if errors.Is(err, errLeave) {
		return err
	}
	if located, ok := errors.AsType[*Error](err); ok {
		if located.Span.File == nil {
			located.Span = at
		}
		return err
	}
	located := &Error{Err: err, Span: at}
	if fault, ok := errors.AsType[*syntax.Error](err); ok { // in a file being loaded
		located.Err, located.Span = errors.New(fault.Message), fault.Span
	}
	if in.KeepStacks {
		located.Kept = in.keptStack(located.Span)
	}
	for i := in.depth - 1; i >= 0; i-- {
		if len(located.Stack) == shown {
			located.Omitted = i + 1
			break
		}
		if call := in.calls[i]; call.method.body != nil {
			located.Stack = append(located.Stack, Frame{call.method.Name, call.site.at})
		}
	}
	return located
}

// An exception is an error that carries the object that a program raised.
type exception struct {
	object *value.Object
	cause  error // may be nil
}

func (e *exception) Error() string {
	switch {
	case e.cause != nil:
		return e.cause.Error()
	case e.object.Class == value.ContradictionClass:
		return "contradiction"
	}
	return "uncaught exception " + e.object.Class.Name
}

func (e *exception) Unwrap() error { return e.cause }

// Contradiction returns the error that `catch contradiction` catches. If it is
// not caught, the user reads the cause, which may be nil.
func Contradiction(cause error) error {
	return &exception{object: value.NewObject(value.ContradictionClass, 0), cause: cause}
}

// IsContradiction reports whether err is a contradiction rather than an error.
func IsContradiction(err error) bool {
	e, ok := errors.AsType[*exception](err)
	return ok && e.object.Class.Inherits(value.ContradictionClass)
}

// A caughtError is what exception!() gives for an error.
type caughtError struct{ err error }

func (*caughtError) Class() *value.Class { return value.ErrorClass }

func (*caughtError) Prose() {}

func (e *caughtError) String() string {
	if located, ok := errors.AsType[*Error](e.err); ok {
		return located.Message()
	}
	return e.err.Error()
}

// exceptionOf returns the value that `catch` sees, or nil if nothing may catch err.
func exceptionOf(err error) Value {
	if e, ok := errors.AsType[*exception](err); ok {
		return e.object
	}
	if _, fatal := errors.AsType[fatalError](err); fatal || isHalt(err) || errors.Is(err, errLeave) {
		return nil
	}
	return &caughtError{err}
}

// isHalt reports whether err is a passed limit or a cancellation. Code that
// cannot return an error, such as a comparison, panics with these.
func isHalt(err error) bool {
	_, pastLimit := errors.AsType[*limit.Error](err)
	return pastLimit || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Raise returns the error that raises an exception value, such as one caught before.
func Raise(v Value) error {
	switch v := v.(type) {
	case *caughtError:
		return v.err
	case *value.Object:
		return &exception{object: v}
	}
	return fmt.Errorf("%s is not an exception", value.Brief(v))
}

// Caught returns the last exception caught, or nil.
func (in *Interp) Caught() Value { return in.caught }

// A fatalError ends the form, whatever `try` stands around it.
type fatalError interface {
	error
	fatal()
}

// ExitError is the error of a program that called exit.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("exit(%d)", e.Status) }
func (*ExitError) fatal()          {}

// An outputError means that what the program prints is being lost.
type outputError struct{ err error }

func (e outputError) Error() string { return "cannot write the output: " + e.err.Error() }
func (e outputError) Unwrap() error { return e.err }
func (outputError) fatal()          {}

// An InternalError is a Go panic, caught: a bug of ours.
type InternalError struct{ what string }

func (e *InternalError) Error() string {
	return "internal error: " + e.what + "\nThis is a bug in chocorepl, not in your program. Your session is kept; please report it."
}

func (*InternalError) fatal() {}

// panicError must be called by the deferred function that recovered r.
func panicError(r any) error {
	if err, ok := r.(error); ok && isHalt(err) {
		return err
	}
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.Contains(frame.Function, "runtime") {
			return &InternalError{fmt.Sprintf("%v (%s:%d)", r, path.Base(frame.File), frame.Line)}
		}
	}
}
