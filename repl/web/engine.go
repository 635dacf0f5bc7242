// Package web is the toplevel as the engine of the browser page. Its folder wasm has the program
// that runs it in a worker, and page the page. It serves the program and makes no promise to other importers.
//
// In a browser nothing else runs while Go computes, and memory cannot be shared without special
// headers. So long work pauses every few hundredths of a second: it sends its output, waits until
// the worker says "resume", and meanwhile takes the page's requests, "stop" among them.
package web

import (
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"time"

	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// A Port carries JSON between the engine and the page.
type Port interface {
	Send(message []byte)
	// Receive waits for the page's next message. It returns io.EOF if none will come.
	Receive() ([]byte, error)
}

const (
	// turnLength is the work between two pauses: too short to be felt at Stop, and a hundred times the cost of a pause.
	turnLength = 50 * time.Millisecond
	// MemoryBytes is the limit on live data. It is not tuned: a tablet's tab should hold twice as much.
	MemoryBytes = 512 << 20
)

type engine struct {
	port   Port
	closed bool
	top    *toplevel.Toplevel
	files  *watchedFiles
	out    outbox
	saved  checkpoint

	domainsAt func(node int) string // of the tree that was sent last, or nil

	course        fs.FS
	progressFiles *files.Memory
	stating       bool // an assignment is being stated

	deferred  []request // came during work, and must wait for its end
	stop      context.CancelFunc
	turnStart time.Time
	replaying bool
	answers   []string // typed during this entry, or left to replay
}

// Serve answers the page until the port is closed.
func Serve(port Port) {
	e := &engine{port: port, files: newWatchedFiles(), progressFiles: files.NewMemory(), course: courseOf(nil), stop: func() {}}
	e.top = toplevel.New(e.toplevelOptions())
	for !e.closed {
		if len(e.deferred) == 0 {
			e.attend(e.receive())
			continue
		}
		r := e.deferred[0]
		e.deferred = e.deferred[1:]
		e.perform(r)
	}
}

func (e *engine) toplevelOptions() toplevel.Options {
	return toplevel.Options{
		Session: session.Options{
			Out:        stream{e, outputEvent},
			Err:        stream{e, warningEvent},
			OnDisplay:  e.display,
			OnProgress: e.progress,
			Files:      e.files,
			ReadLine:   e.readLine,
			Attended:   true,
			Poll:       e.poll,
			Limits:     session.Limits{MemoryBytes: MemoryBytes},
		},
		Show:     e.show,
		Commands: e.courseCommands(),
	}
}

func (e *engine) receive() (r request) {
	data, err := e.port.Receive()
	if err != nil {
		e.closed = true
		e.stop()
		return request{Op: "end"}
	}
	if err := json.Unmarshal(data, &r); err != nil {
		e.top.Notef("The page sent a request that the engine cannot read: %v", err)
		r.Op = ""
	}
	return r
}

func (e *engine) send(b batch) {
	b.Events = e.out.take()
	data, _ := json.Marshal(b) // our types hold only what JSON can
	e.port.Send(data)
}

// attend takes a request at any moment, even in the middle of work.
func (e *engine) attend(r request) {
	switch r.Op {
	case "start", "enter", "files":
		e.deferred = append(e.deferred, r)
	case "stop":
		e.stop()
		e.send(batch{ID: r.ID})
	case "resume", "answer", "end": // too late
	default:
		e.reply(r, e.query)
	}
}

func (e *engine) reply(r request, answer func(request) any) {
	b := batch{ID: r.ID}
	_ = e.top.Report(toplevel.Guard(func() error { // a panic never asks to leave
		b.Reply = answer(r)
		return nil
	}))
	e.send(b)
}

// perform takes a request that needs the session at rest.
func (e *engine) perform(r request) {
	e.turnStart = time.Now()
	e.reply(r, func(r request) any {
		e.putFiles(r.Files)
		switch r.Op {
		case "start":
			if r.Course != nil {
				e.course = courseOf(r.Course)
				e.top = toplevel.New(e.toplevelOptions())
			}
			e.restore(r.Checkpoint, r.Files)
		case "enter":
			e.enter(r)
		default:
			return nil
		}
		return e.state()
	})
}

// work runs a job that the page can stop, and reports whether it did.
func (e *engine) work(job func(context.Context)) (stopped bool) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	e.stop = stop
	job(ctx)
	return ctx.Err() != nil
}

func (e *engine) enter(r request) {
	entry := toplevel.Entry{Text: r.Text, Source: r.Source, Line: r.Line}
	if r.Source == "" {
		entry.Source = "prompt"
	}
	if !entry.Blank() {
		e.emit(e.code(entryEvent, e.top.Prompt(), e.top.WithoutPrompts(r.Text)))
	}
	e.answers = nil
	stopped := e.work(func(ctx context.Context) {
		if leave := e.top.Enter(ctx, entry); leave != nil {
			e.top.Notef("The session stays until :reset starts a new one.")
		}
	})
	e.saved.note(e.top, pastEntry{entry, stopped}, e.answers)
	e.saved.Progress, _ = files.Read(e.progressFiles, progressFile) // there is none until a lesson is passed
}

func (e *engine) state() state {
	s := state{Prompt: e.top.Prompt(), Commands: []command{}, Problem: e.panels().Problem(), Files: e.files.takeChanged(), Checkpoint: e.saved}
	if a := e.top.Activity(); a != nil {
		s.Active = true
		for _, c := range a.Commands() {
			s.Commands = append(s.Commands, command{c.Name, c.Doc})
		}
	}
	return s
}

func (e *engine) poll() {
	if time.Since(e.turnStart) >= turnLength {
		e.pause()
	}
}

// pause gives the page its turn.
func (e *engine) pause() {
	e.send(batch{Paused: true})
	for !e.closed {
		r := e.receive()
		if r.Op == "resume" {
			break
		}
		e.attend(r)
	}
	e.turnStart = time.Now()
}

func (e *engine) readLine(ctx context.Context, prompt string) (string, error) {
	if e.replaying {
		return e.replayAnswer()
	}
	e.out.add(event{Kind: questionEvent, Prompt: prompt})
	e.send(batch{})
	for ctx.Err() == nil && !e.closed {
		r := e.receive()
		if r.Op == "answer" {
			e.emit(event{Kind: entryEvent, Prompt: prompt, Text: r.Text})
			e.answers = append(e.answers, r.Text)
			return r.Text + "\n", nil
		}
		if r.Op == "end" {
			break
		}
		e.turnStart = time.Now() // waiting is no work, and needs no pause
		e.attend(r)
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return "", io.EOF
}
