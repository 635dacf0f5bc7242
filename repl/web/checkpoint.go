package web

import (
	"context"
	"io"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A checkpoint is how a session survives its worker: the page keeps it, and a new worker replays it.
type checkpoint struct {
	Journal string      `json:"journal"` // of the user's own session
	Entries []pastEntry `json:"entries"` // since a lesson or a replay took the prompt, which no journal holds
	Answers []string    `json:"answers"` // the lines that programs read in the course of both
}

type pastEntry struct {
	toplevel.Entry
	Stopped bool
}

// note brings the checkpoint up to date after an entry.
func (c *checkpoint) note(top *toplevel.Toplevel, entry pastEntry, answers []string) {
	if !entry.Stopped {
		c.Answers = append(c.Answers, answers...)
	}
	if top.Activity() != nil {
		c.Entries = append(c.Entries, entry)
		return
	}
	journal := top.Journal()
	if !strings.HasPrefix(journal, c.Journal) { // the session is new
		c.Answers = answers
	}
	c.Journal, c.Entries = journal, nil
}

const (
	// haste is the time that a replay allows for what the user has stopped, and for each form after a Stop.
	haste = 100 * time.Millisecond
	// rescueFile keeps a journal that could not be replayed whole.
	rescueFile = "last-session.choco"
)

// restore replays a checkpoint in silence. A form that fails or is stopped costs only itself.
func (e *engine) restore(c checkpoint, files map[string][]byte) {
	e.replaying, e.answers = true, c.Answers
	missed, hurried := 0, false
	replay := func(stoppedBefore bool, job func(context.Context)) {
		hurried = e.work(func(ctx context.Context) {
			if hurried || stoppedBefore {
				var cancel context.CancelFunc
				ctx, cancel = context.WithTimeout(ctx, haste)
				defer cancel()
			}
			e.poll()
			job(ctx)
		}) || hurried
	}
	for form, err := range e.top.Session().Forms("journal", 1, c.Journal) {
		if err == nil {
			replay(false, func(ctx context.Context) { err = e.top.Run(ctx, "journal", form.Text) })
		}
		if err != nil {
			missed++
		}
	}
	e.saved = checkpoint{Journal: e.top.Journal(), Entries: c.Entries, Answers: c.Answers}
	for _, entry := range c.Entries {
		replay(entry.Stopped, func(ctx context.Context) { _ = e.top.Enter(ctx, entry.Entry) }) // a page is never left
	}
	e.replaying = false
	e.putFiles(files) // the replay has written some of them a second time
	e.files.takeChanged()
	if missed > 0 {
		e.rescue(c.Journal, missed)
	}
}

func (e *engine) rescue(journal string, missed int) {
	e.top.Notef("The session is back, but for %d of its forms, which failed or were stopped this time. %s has them all.", missed, rescueFile)
	e.putFiles(map[string][]byte{rescueFile: []byte(journal)})
	e.files.touch(rescueFile)
}

func (e *engine) replayAnswer() (string, error) {
	if len(e.answers) == 0 {
		return "", io.EOF
	}
	line := e.answers[0]
	e.answers = e.answers[1:]
	return line + "\n", nil
}
