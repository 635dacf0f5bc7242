package web

import (
	"context"
	"io"
	"math"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A checkpoint is how a session survives its worker: the page keeps it, and a new worker replays it.
type checkpoint struct {
	Journal string `json:"journal"` // of the user's own session

	// What no journal holds:
	Assignments []pastAssignment `json:"assignments"` // each made its data readable
	Answers     []string         `json:"answers"`     // the lines that programs read
	Bookmark    string           `json:"bookmark"`    // starts the lesson that has the prompt
	Entries     []pastEntry      `json:"entries"`     // since that lesson, or a replay, took the prompt
	Progress    string           `json:"progress"`    // the lessons that were passed
}

type pastAssignment struct {
	Name      string
	AfterLine int // of the journal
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
	lesson, inLesson := top.Activity().(interface{ Bookmark() string })
	switch {
	case inLesson && lesson.Bookmark() != c.Bookmark:
		c.Bookmark = lesson.Bookmark()
		c.Entries = []pastEntry{{Entry: toplevel.Entry{Text: c.Bookmark}}}
	case top.Activity() != nil:
		c.Entries = append(c.Entries, entry)
	default:
		c.noteJournal(top.Journal(), answers)
	}
}

func (c *checkpoint) noteJournal(journal string, answers []string) {
	if !strings.HasPrefix(journal, c.Journal) { // the session is new, but keeps the data of the last assignment
		c.Answers = answers
		if n := len(c.Assignments); n > 0 {
			c.Assignments = []pastAssignment{{Name: c.Assignments[n-1].Name}}
		}
	}
	c.Journal, c.Bookmark, c.Entries = journal, "", nil
}

func (c *checkpoint) noteAssignment(top *toplevel.Toplevel, name string) {
	c.Assignments = append(c.Assignments, pastAssignment{name, strings.Count(top.Journal(), "\n")})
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
	_ = e.progressFiles.Put(progressFile, []byte(c.Progress)) // it fitted before
	r := replay{engine: e}
	original := c.Journal
	missed := r.journal(original, c.Assignments)
	c.Journal, c.Assignments = e.top.Journal(), e.saved.Assignments
	for _, entry := range c.Entries {
		r.enter(entry)
	}
	e.replaying, e.saved = false, c
	e.putFiles(files) // the replay has written some of them a second time
	e.files.takeChanged()
	if missed > 0 {
		e.rescue(original, missed)
	}
}

type replay struct {
	*engine
	hurried bool // the user has pressed Stop
}

func (r *replay) run(stoppedBefore bool, job func(context.Context)) {
	stopped := r.work(func(ctx context.Context) {
		if r.hurried || stoppedBefore {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, haste)
			defer cancel()
		}
		r.poll()
		job(ctx)
	})
	r.hurried = r.hurried || stopped
}

func (r *replay) enter(entry pastEntry) {
	r.run(entry.Stopped, func(ctx context.Context) { _ = r.top.Enter(ctx, entry.Entry) }) // a page is never left
}

// journal returns the number of forms that it could not repeat.
func (r *replay) journal(text string, assignments []pastAssignment) (missed int) {
	stateUpTo := func(line int) {
		for ; len(assignments) > 0 && assignments[0].AfterLine < line; assignments = assignments[1:] {
			r.enter(pastEntry{Entry: toplevel.Entry{Text: ":" + assignmentCommand + " " + assignments[0].Name}})
		}
	}
	for form, err := range r.top.Session().Forms("journal", 1, text) {
		if err == nil {
			stateUpTo(form.Line)
			r.run(false, func(ctx context.Context) { err = r.top.Run(ctx, "journal", form.Text) })
		}
		if err != nil {
			missed++
		}
	}
	stateUpTo(math.MaxInt)
	return missed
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
