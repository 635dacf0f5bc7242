package session

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A tracer shows the calls of some functions, and stops at those of others. While it has none, it observes nothing.
type tracer struct {
	traced, stepped map[*eval.Function]bool
	suspended       bool // the language is running for the tracer or the debugger, not for the program

	level int // traced calls in progress
	depth int // calls in progress that a step could stop at
	// A step stops at any call down to stopDepth, and at a stepped function unless it is below quietDepth.
	stopDepth, quietDepth int
}

func (t *tracer) stopStepping() { t.depth, t.level, t.stopDepth, t.quietDepth = 0, 0, 0, math.MaxInt }

func (t *tracer) suspend() (resume func()) {
	was := t.suspended
	t.suspended = true
	return func() { t.suspended = was }
}

// Trace starts showing the calls of f.
func (s *Session) Trace(f *eval.Function) { s.watch(f, true, s.tracer.stepped[f]) }

// Step starts stopping at the calls of f.
func (s *Session) Step(f *eval.Function) { s.watch(f, s.tracer.traced[f], true) }

// Untrace ends both Trace and Step.
func (s *Session) Untrace(f *eval.Function) { s.watch(f, false, false) }

func (s *Session) watch(f *eval.Function, traced, stepped bool) {
	t := &s.tracer
	if t.traced == nil {
		t.traced, t.stepped = map[*eval.Function]bool{}, map[*eval.Function]bool{}
		t.stopStepping()
	}
	t.traced[f], t.stepped[f] = traced, stepped
	if !traced && !stepped {
		delete(t.traced, f)
		delete(t.stepped, f)
	}
	f.Expose(traced || stepped)
	if len(t.traced) == 0 {
		s.interp.Observe(nil)
	} else {
		s.interp.Observe(s.observe)
	}
}

func (s *Session) observe(m *eval.Method, args []value.Value, at syntax.Span, run func() (value.Value, error)) (value.Value, error) {
	t := &s.tracer
	stepped := t.stepped[m.Function()]
	if t.suspended {
		return run()
	}
	if stepped || m.Written() {
		t.depth++
		defer t.leave()
		if t.depth <= t.stopDepth || stepped && t.depth <= t.quietDepth {
			if err := s.stop(m, args, at); err != nil {
				return nil, err
			}
		}
	}
	if !t.traced[m.Function()] {
		return run()
	}
	return s.trace(m, args, run)
}

func (t *tracer) leave() {
	if t.depth == t.quietDepth {
		t.quietDepth = math.MaxInt
	}
	t.depth--
}

func (s *Session) trace(m *eval.Method, args []value.Value, run func() (value.Value, error)) (value.Value, error) {
	s.tracer.level++
	defer func() { s.tracer.level-- }()
	level := s.tracer.level
	if err := s.say(fmt.Sprintf("%d:=%s %s", level, arrows(level), s.callText(m, args))); err != nil {
		return nil, err
	}
	v, err := run()
	if err != nil {
		return nil, err
	}
	return v, s.say(fmt.Sprintf("[%d]%s %s", level, arrows(level), s.valueText(v)))
}

// stop shows a call that is about to start, and does what the user answers.
func (s *Session) stop(m *eval.Method, args []value.Value, at syntax.Span) error {
	t := &s.tracer
	err := s.say(fmt.Sprintf("step[%d]%s %s", t.depth, arrows(t.depth), s.callText(m, args)))
	if err != nil || !s.Attended() {
		return err
	}
	key, err := s.Ask("in, out, trace, break, x aborts, Enter goes on> ")
	for err == nil && key == "b" {
		err = s.pause(at)
		if err == nil {
			key, err = s.Ask("in, out, trace, break, x aborts, Enter goes on> ")
		}
	}
	t.stopDepth = t.depth
	switch key {
	case "x":
		return context.Canceled
	case "i":
		t.stopDepth++
		return err
	case "o":
		t.stopDepth--
		t.quietDepth = t.stopDepth
		return err
	case "t":
		if m.Function() != nil {
			s.Trace(m.Function())
		}
	}
	if t.stepped[m.Function()] {
		t.quietDepth = t.depth
	}
	return err
}

// arrows has one > for each level, as far as a line can show them.
func arrows(level int) string { return strings.Repeat(">", min(level, 100)) }

func (s *Session) callText(m *eval.Method, args []value.Value) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = s.valueText(arg)
	}
	return m.Name + "(" + strings.Join(texts, ",") + ")"
}

// valueText prints a value within a line. A self_print that fails does not stop it.
func (s *Session) valueText(v value.Value) string {
	defer s.tracer.suspend()()
	return s.interp.Printer().Cut(v, 200)
}
