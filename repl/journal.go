package repl

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/chocorepl/chocorepl/session"
)

// sessionHeader is the first line of a saved session.
const sessionHeader = "// chocorepl session, format 1\n"

type outcome int

const (
	succeeded outcome = iota
	failed
	interrupted
)

func (r *repl) outcomeOf(err error) outcome {
	switch {
	case r.interrupted():
		return interrupted
	case err != nil:
		return failed
	}
	return succeeded
}

// A record is a form or a script that was run.
type record struct {
	text    string
	outcome outcome
}

// A journal is all that made a session what it is.
type journal []record

func (j *journal) add(r record) { *j = append(*j, r) }

// replay does again in s all that was not interrupted. What failed will fail again.
func (j journal) replay(ctx context.Context, s *session.Session) {
	for _, r := range j {
		forms, _ := s.Split("replay", 1, r.text)
		for _, f := range forms {
			if r.outcome != interrupted && !f.Empty() {
				_, _ = s.Enter(ctx, f)
			}
		}
	}
}

// script is the journal as a script.
func (j journal) script() string {
	var b strings.Builder
	for _, r := range j {
		switch r.outcome {
		case succeeded:
			b.WriteString(r.text + "\n")
		case failed:
			b.WriteString(comment("failed: " + r.text))
		case interrupted:
			b.WriteString(comment("interrupted: " + r.text))
		}
	}
	return b.String()
}

func comment(text string) string { return "// " + strings.ReplaceAll(text, "\n", "\n// ") + "\n" }

func (r *repl) save(path string) error {
	script := sessionHeader
	if r.Seed != 0 {
		script += fmt.Sprintf("random!(%d)\n", r.Seed)
	}
	script += r.work.journal.script()
	err := session.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	})
	if err == nil {
		r.console.line("Saved the session in " + path + ".")
	}
	return err
}
