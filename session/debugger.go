package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// A debugger keeps the calls that led to an error or to a breakpoint, for the user to look into.
type debugger struct {
	stack []eval.Activation // innermost first
	start int               // the call that where and block start from, and whose locals a form sees
}

// ToggleDebugger turns the debugger on or off, and reports whether it is now on.
func (s *Session) ToggleDebugger() bool {
	s.interp.KeepStacks, s.debugger = !s.interp.KeepStacks, debugger{}
	return s.interp.KeepStacks
}

// A shownError was described to the user when it happened.
type shownError struct{ error }

func (e shownError) Unwrap() error { return e.error }

// ended must be told how each form has ended. If the debugger is on, an error that nothing can catch any more opens its prompt.
func (s *Session) ended(ctx context.Context, err error) error {
	if !s.interp.Idle() {
		return err
	}
	s.tracer.stopStepping()
	failure, located := errors.AsType[*eval.Error](err)
	_, exits := errors.AsType[*ExitError](err)
	if !s.interp.KeepStacks || !located || exits || errors.Is(err, context.Canceled) || ctx.Err() != nil {
		return err
	}
	s.debugger = debugger{stack: failure.Kept}
	if !s.Attended() {
		return err
	}
	s.interp.SetOutput(s.interp.Options.Out)
	s.complain(err)
	left := s.interp.Guard(ctx, func() error {
		return s.converse("debug> ", "where(n) lists the calls, block(n) their locals too, and q leaves.")
	})
	if _, exits := errors.AsType[*ExitError](left); exits {
		return left
	}
	return shownError{err}
}

// Breakpoint names the current call and lets the user look around, if the debugger is on.
func (s *Session) Breakpoint(at syntax.Span) error {
	if !s.interp.KeepStacks {
		return nil
	}
	return s.pause(at)
}

func (s *Session) pause(at syntax.Span) error {
	outer := s.debugger
	defer func() { s.debugger = outer }()
	s.debugger = debugger{stack: s.interp.Stack(at)}
	place := "at top level"
	if stack := s.debugger.stack; len(stack) > 0 {
		place = "in " + s.callText(stack[0].Method, stack[0].Args)
	}
	if err := s.say("break " + place); err != nil || !s.Attended() {
		return err
	}
	return s.converse("break> ", "q resumes.")
}

// Where lists n calls of the debugger's stack, with their locals if asked.
func (s *Session) Where(n int, locals bool) error {
	d := &s.debugger
	if len(d.stack) == 0 {
		return s.interp.Print("No call is kept. After debug(), an error or a breakpoint inside a method keeps its calls.\n")
	}
	var text strings.Builder
	for i := d.start; i < len(d.stack) && i-d.start < n; i++ {
		call := d.stack[i]
		fmt.Fprintf(&text, "debug[%d]%s %s\n", i+1, arrows(i+1), s.callText(call.Method, call.Args))
		for _, l := range call.Locals() {
			if locals {
				fmt.Fprintf(&text, "   %s = %s\n", l.Name, s.valueText(l.Value))
			}
		}
		if err := s.interp.Poll(); err != nil {
			return err
		}
	}
	return s.interp.Print(text.String())
}

// MoveInStack moves the debugger's starting call outward by n, or inward if that is negative, and shows it.
func (s *Session) MoveInStack(n int) error {
	d := &s.debugger
	d.start = max(0, min(d.start+min(n, len(d.stack)), len(d.stack)-1))
	return s.Where(1, false)
}

// Attended reports whether the inspector and the debugger may wait for a person.
func (s *Session) Attended() bool { return s.interp.Options.Attended && !s.restoring }

// Ask returns the line that the user types at a prompt, without its blanks. The end of the input counts as q.
func (s *Session) Ask(prompt string) (string, error) {
	line, err := s.interp.Options.ReadLine(s.interp.Context(), prompt)
	if errors.Is(err, io.EOF) {
		return "q", nil
	}
	return strings.TrimSpace(line), err
}

// converse evaluates forms among the locals of the debugger's call, until q.
func (s *Session) converse(prompt, advice string) error {
	defer s.tracer.suspend()()
	err := s.say(advice)
	for text := ""; err == nil; {
		var line string
		if text == "" {
			line, err = s.Ask(prompt)
		} else {
			line, err = s.Ask("...> ")
		}
		if err != nil || line == "q" {
			break
		}
		text += line + "\n"
		if !s.Unfinished(text) {
			text, err = "", s.answer(text)
		}
	}
	return err
}

// answer evaluates what was typed at one of the debugger's prompts. It returns only an error that must end the prompt.
func (s *Session) answer(text string) error {
	var call eval.Activation
	forms, err := s.Split("debug", 1, text)
	for i := 0; i < len(forms) && err == nil && !forms[i].Empty(); i++ {
		if d := &s.debugger; len(d.stack) > 0 {
			call = d.stack[d.start]
		}
		var v eval.Value
		v, err = s.interp.EvalIn(call, forms[i].parsed)
		if err == nil {
			text, err = s.print(s.interp.Context(), v)
		}
		if err == nil {
			err = s.say(text)
		}
	}
	if _, exits := errors.AsType[*ExitError](err); err == nil || exits || s.interp.Context().Err() != nil {
		return err
	}
	s.complain(err)
	return nil
}

// say writes a line where the user sees it, wherever the program is printing.
func (s *Session) say(line string) error {
	defer s.interp.SetOutput(s.interp.Output())
	s.interp.SetOutput(s.interp.Options.Out)
	return s.interp.Print(line + "\n")
}

func (s *Session) complain(err error) {
	_, _ = io.WriteString(s.interp.Options.Err, Describe(err)) // there is nowhere to report a failure
}
