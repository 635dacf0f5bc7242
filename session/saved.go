package session

import (
	"context"
	"fmt"
	"strings"
)

// A saved session is a script that starts with SavedHeader. Its forms run as they did at the
// prompt: each can be undone, and one that ends with FailureMark fails again without stopping
// the script, since it may have done part of its work, or left a contradiction to ask about.
const (
	savedPrefix = "// chocorepl session, format "
	SavedHeader = savedPrefix + "1\n"
	FailureMark = "// fails"
)

// MeantToFail reports whether the form ends with FailureMark.
func (f Form) MeantToFail() bool { return strings.HasSuffix(strings.TrimSpace(f.Text), FailureMark) }

// Replay is Enter for a form that comes from a file: its value is not printed.
func (s *Session) Replay(ctx context.Context, f Form) error {
	f.replayed = true
	defer func(outer bool) { s.restoring = outer }(s.restoring)
	s.restoring = s.restoring || f.saved
	_, err := s.Enter(ctx, f)
	return err
}

// IsSaved reports whether text is a saved session, of this or another version.
func IsSaved(text string) bool { return strings.HasPrefix(text, savedPrefix) }

// CheckSaved refuses a session that was saved in a format that this version does not know.
func CheckSaved(name, text string) error {
	if IsSaved(text) && !strings.HasPrefix(text, SavedHeader) {
		return fmt.Errorf("%s was saved by a later version of chocorepl", name)
	}
	return nil
}

func (s *Session) runSaved(ctx context.Context, name, text string) error {
	if err := CheckSaved(name, text); err != nil {
		return err
	}
	ctx = s.interp.Polled(ctx)
	for f, err := range s.Forms(name, 1, text) {
		if err != nil {
			return err
		}
		if err := s.Replay(ctx, f); err != nil && (!f.MeantToFail() || ctx.Err() != nil) {
			return err
		}
	}
	return nil
}
