package session

import (
	"context"
	"errors"
	"slices"
	"strings"
)

// An Undoable is something that forms change and undo puts back: a problem.
type Undoable interface {
	// Keep returns a function that brings back the present state.
	Keep() (restore func() error)
	// Made returns the session's Clock at its making.
	Made() int
}

// history is what undo and a failed form go back to. Nothing is kept while a script runs
// that does not mention undo.
type history struct {
	clock    int
	wanted   bool        // some script has mentioned undo
	curious  bool        // some script has mentioned why
	current  *revision   // of the form under way, or nil if it is not being followed
	past     *revision   // of the last form that changed something
	attempts []*revision // of the forms under way that must leave no trace if they fail
	latest   Undoable    // all of these have kept it already
}

// A revision holds the state that things had before a form first changed them.
type revision struct {
	previous *revision
	form     string
	began    int
	kept     map[Undoable]func() error
	made     int // how many of those were made by the form itself
}

// maxMade lets one form make problems without end: only its first ones are kept for undo.
const maxMade = 100

func (h *history) newRevision(form string) *revision {
	h.clock++
	h.latest = nil
	return &revision{form: form, began: h.clock, kept: map[Undoable]func() error{}}
}

// Clock returns a number that grows from one form to the next.
func (s *Session) Clock() int { return s.history.clock }

// WillChange must be called before a thing is changed.
func (s *Session) WillChange(thing Undoable) {
	h := &s.history
	r := h.current
	if r == nil || h.latest == thing {
		return
	}
	h.protect(thing)
	if made := thing.Made() >= r.began; r.kept[thing] == nil && (!made || r.made < maxMade) {
		if r.kept[thing] = thing.Keep(); made {
			r.made++
		}
	}
	h.latest = thing
}

// protect keeps a thing for the forms that may fail. One that such a form made has no
// earlier state, and is more use as the failure left it.
func (h *history) protect(thing Undoable) {
	for _, attempt := range h.attempts {
		if attempt.kept[thing] == nil && thing.Made() < attempt.began {
			attempt.kept[thing] = thing.Keep()
		}
	}
}

// closeRevision ends the current revision, and starts one for a form unless that is "".
func (h *history) closeRevision(form string) {
	if r := h.current; r != nil && len(r.kept) > 0 {
		r.previous, h.past = h.past, r
	}
	if h.current = nil; form != "" {
		h.current = h.newRevision(form)
	}
}

// follow makes a form one step of undo, until the function that it returns is called.
// What the form around it does before and after are steps of their own.
func (h *history) follow(form string) (stop func()) {
	var outer string
	if h.current != nil {
		outer = h.current.form
	}
	h.closeRevision(form)
	return func() { h.closeRevision(outer) }
}

// attempt follows a form, and takes back all that it did if it fails. An interrupted
// one keeps its work, such as the best solution so far.
func (h *history) attempt(ctx context.Context, form string, run func() error) error {
	defer h.follow(form)()
	attempt, past := h.newRevision(form), h.past
	h.current = h.newRevision(form)
	h.attempts = append(h.attempts, attempt)
	defer func() { h.attempts = slices.Delete(h.attempts, len(h.attempts)-1, len(h.attempts)) }()
	err := run()
	if err == nil || ctx.Err() != nil {
		return err
	}
	h.past = past
	for thing := range attempt.kept {
		delete(h.current.kept, thing)
	}
	if failure := attempt.restore(); failure != nil {
		return errors.Join(err, failure)
	}
	return err
}

func (r *revision) restore() error {
	for _, restore := range r.kept {
		if err := restore(); err != nil {
			return err
		}
	}
	return nil
}

// Undo takes back the last form that changed something, and returns its text, or "" if there is none.
func (s *Session) Undo() (form string, err error) {
	h := &s.history
	if h.current != nil {
		h.closeRevision(h.current.form)
	}
	r := h.past
	if r == nil {
		return "", nil
	}
	for thing := range r.kept {
		h.protect(thing)
	}
	if err := r.restore(); err != nil {
		return "", err
	}
	h.past = r.previous
	return r.form, nil
}

// Interactive reports whether the form under way was entered at the prompt, or as if it were.
func (s *Session) Interactive() bool { return len(s.history.attempts) > 0 }

func mentionsUndo(text string) bool { return strings.Contains(text, "undo(") }

// Expect tells of a text that will be run, so that what it may undo or ask about is kept.
func (s *Session) Expect(text string) {
	h := &s.history
	h.wanted, h.curious = h.wanted || mentionsUndo(text), h.curious || strings.Contains(text, "why(")
}

// MayAskWhy reports whether anyone could ask about a contradiction met now.
func (s *Session) MayAskWhy() bool { return s.history.curious || s.Interactive() }
