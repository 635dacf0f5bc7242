package session

import (
	"context"
	"errors"
	"slices"
	"strings"
	"weak"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// Each form that changes something is a step, which Undo takes back. A thing is kept as it
// was the first time that a step changes it. It holds those earlier states itself, so that
// a problem which the program drops is freed with its past.

// An Undoable is the past of something that forms change and Undo puts back: a problem.
type Undoable struct {
	history *history
	serial  int                           // in order of making
	keep    func() (restore func() error) // captures the present state
	past    *state                        // one for each step that changed it, the latest first
	keptIn  *step
}

// A state is an Undoable as it was at one moment.
type state struct {
	previous *state
	restore  func() error
}

// A step is a form, and the things that it changed.
type step struct {
	previous *step
	form     string
	changed  []weak.Pointer[Undoable]
}

// An attempt is a form under way that must leave no trace if it fails.
type attempt struct {
	form       string
	madeBefore int // things that the form made have no earlier state, and are more use as it left them
	before     map[*Undoable]*state
}

type history struct {
	last     *step  // the one that Undo takes back
	form     string // the innermost that is under way, or ""
	open     *step  // last, if that form is still adding to it
	attempts []attempt
	made     int // Undoables
	undone   int // steps
}

// NewUndoable gives a past to a new thing. keep returns a function that brings back its present state.
func (s *Session) NewUndoable(keep func() (restore func() error)) *Undoable {
	s.history.made++
	return &Undoable{history: &s.history, serial: s.history.made, keep: keep}
}

// WillChange must be called before the thing is changed.
func (u *Undoable) WillChange() {
	h := u.history
	if h.form == "" || h.open != nil && u.keptIn == h.open {
		return
	}
	if h.open == nil {
		h.beginStep()
	}
	u.past = u.present()
	h.open.add(u)
}

// present returns the state of now, and keeps it for the attempts that have none yet.
func (u *Undoable) present() *state {
	now := &state{previous: u.past, restore: u.keep()}
	for _, a := range u.history.attempts {
		if a.before[u] == nil && u.serial <= a.madeBefore {
			a.before[u] = now
		}
	}
	return now
}

func (u *Undoable) goBackTo(then *state) error {
	if err := then.restore(); err != nil {
		return err
	}
	u.past = then.previous
	return nil
}

func (s *step) add(u *Undoable) {
	if len(s.changed) == cap(s.changed) { // so one form may make and drop problems without end
		s.changed = slices.DeleteFunc(s.changed, func(w weak.Pointer[Undoable]) bool { return w.Value() == nil })
		s.changed = slices.Grow(s.changed, len(s.changed))
	}
	s.changed, u.keptIn = append(s.changed, weak.Make(u)), s
}

// things returns those that the step changed, and that are still in use.
func (s *step) things() []*Undoable {
	var things []*Undoable
	for _, w := range s.changed {
		if u := w.Value(); u != nil {
			things = append(things, u)
		}
	}
	return things
}

func (h *history) beginStep() {
	h.last = &step{previous: h.last, form: h.form}
	h.open = h.last
}

// enter makes a form a step, until leave is called. What the form around it does before
// and after are steps of their own.
func (h *history) enter(form string) (leave func()) {
	outer := h.form
	h.form, h.open = form, nil
	return func() { h.form, h.open = outer, nil }
}

// enterFile makes the forms of a file part of the one that loads it, once leave is called.
// They stay steps of their own if the file itself has taken some back.
func (h *history) enterFile() (leave func()) {
	before, undone := h.last, h.undone
	if h.open != nil {
		before = h.open.previous
	}
	return func() {
		if h.form != "" && h.undone == undone && h.last != before {
			h.mergeStepsAfter(before)
		}
	}
}

func (h *history) mergeStepsAfter(before *step) {
	latest := h.last
	h.last = before
	h.beginStep()
	for s := latest; s != before; s = s.previous {
		for _, u := range s.things() {
			if u.keptIn == h.open {
				u.past = u.past.previous // only its oldest state counts
			} else {
				h.open.add(u)
			}
		}
	}
}

// attempt runs a form as a step, and takes back all that it did if it fails. An interrupted
// one keeps its work, such as the best solution so far.
func (h *history) attempt(ctx context.Context, form string, run func() error) error {
	defer h.enter(form)()
	last, a := h.last, attempt{form, h.made, map[*Undoable]*state{}}
	h.attempts = append(h.attempts, a)
	defer func() { h.attempts = slices.Delete(h.attempts, len(h.attempts)-1, len(h.attempts)) }()
	err := run()
	if err == nil || ctx.Err() != nil {
		return err
	}
	h.keepOnlyNewThings(last, a)
	for u, then := range a.before {
		if failure := u.goBackTo(then); failure != nil {
			return errors.Join(err, failure)
		}
	}
	return err
}

// keepOnlyNewThings drops the steps of a failed attempt, but for what it did to the things that it made.
func (h *history) keepOnlyNewThings(last *step, a attempt) {
	failed := h.open
	h.last, h.open = last, nil
	if failed == nil {
		return
	}
	for _, u := range failed.things() {
		if u.serial > a.madeBefore {
			if h.open == nil {
				h.beginStep()
			}
			h.open.add(u)
		}
	}
}

// Undo takes back the last form that changed something, and returns its text, or "" if there is none.
func (s *Session) Undo() (form string, err error) {
	h := &s.history
	last := h.last
	if last == nil {
		return "", nil
	}
	for _, u := range last.things() {
		if len(h.attempts) > 0 {
			u.present()
		}
		if err := u.goBackTo(u.past); err != nil {
			return "", err
		}
	}
	h.last, h.open = last.previous, nil
	h.undone++
	return last.form, nil
}

// Interactive reports whether the form under way was entered at the prompt, or as if it were.
func (s *Session) Interactive() bool { return len(s.history.attempts) > 0 }

// EndsEnteredForm reports whether a call is the last thing in a form that was entered at the prompt.
func (s *Session) EndsEnteredForm(call syntax.Span) bool {
	h := &s.history
	return s.Interactive() && h.form == h.attempts[len(h.attempts)-1].form && call.File != nil && strings.HasSuffix(h.form, call.Text())
}
