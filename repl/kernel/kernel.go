// Package kernel is the toplevel as a Jupyter kernel. It serves the program and makes no promise
// to other importers.
package kernel

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A kernel answers the requests of a connection. Only the goroutine of the shell touches the toplevel.
type kernel struct {
	*connection
	version  string
	requests <-chan message // of the shell
	inputs   <-chan message
	stop     context.CancelFunc

	top        *toplevel.Toplevel
	cell       *cell // the one that runs, or ran last
	executions int
	doomed     []message // requests that were waiting when a cell failed

	interruptMu sync.Mutex
	cancelCell  context.CancelFunc
}

// A request has the fields of all the kinds that the kernel answers.
type request struct {
	Code            string            `json:"code"`
	Cursor          int               `json:"cursor_pos"` // in code points
	Silent          bool              `json:"silent"`
	StoreHistory    bool              `json:"store_history"`
	AllowStdin      bool              `json:"allow_stdin"`
	StopOnError     bool              `json:"stop_on_error"`
	UserExpressions map[string]string `json:"user_expressions"`
	Restart         bool              `json:"restart"`
}

// Neither time is tuned.
const (
	grace  = 2 * time.Second        // for a cell to notice a shutdown, and complete a save
	linger = 100 * time.Millisecond // for what was published last to leave its queue
)

// serve answers requests until ctx ends or a client asks for a shutdown.
func serve(ctx context.Context, c *connection, version string, interrupts <-chan os.Signal) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	k := &kernel{
		connection: c, version: version, stop: stop, cancelCell: func() {},
		requests: c.receive(ctx, c.shell), inputs: c.receive(ctx, c.stdin),
	}
	k.top = toplevel.New(k.toplevelOptions())
	k.publish(message{}, "status", object{"execution_state": "starting"})
	go c.echoHeartbeats()
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		k.serveShell(ctx)
	}()
	k.serveControl(ctx, interrupts)
	select {
	case <-finished:
		time.Sleep(linger)
	case <-time.After(grace):
	}
}

func (k *kernel) serveShell(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case m := <-k.requests:
			k.respond(k.shell, m, func(r request) object { return k.answer(ctx, m, r) })
			k.abortDoomed(ctx)
		case <-ctx.Done():
		}
	}
}

// abortDoomed refuses the cells that were sent along with one that failed.
func (k *kernel) abortDoomed(ctx context.Context) {
	for _, m := range k.doomed {
		k.respond(k.shell, m, func(r request) object {
			if m.Type == "execute_request" {
				return object{"status": "aborted", "execution_count": k.executions}
			}
			return k.answer(ctx, m, r)
		})
	}
	k.doomed = nil
}

func (k *kernel) serveControl(ctx context.Context, interrupts <-chan os.Signal) {
	requests := k.receive(ctx, k.control)
	for ctx.Err() == nil {
		select {
		case m := <-requests:
			k.respond(k.control, m, func(r request) object { return k.answerControl(m, r) })
		case <-interrupts:
			k.interrupt()
		case <-ctx.Done():
		}
	}
}

// respond sends the reply that answer gives, if any, between the statuses busy and idle.
func (k *kernel) respond(socket zmq4.Socket, m message, answer func(request) object) {
	k.publish(m, "status", object{"execution_state": "busy"})
	defer k.publish(m, "status", object{"execution_state": "idle"})
	var reply object
	err := toplevel.Guard(func() error {
		r := request{StoreHistory: true, StopOnError: true}
		if err := json.Unmarshal(m.content, &r); err != nil {
			return err
		}
		reply = answer(r)
		return nil
	})
	if err != nil {
		reply = errorContent(err.Error())
	}
	if kind, isRequest := strings.CutSuffix(m.Type, "_request"); isRequest && reply != nil {
		k.send(socket, m, kind+"_reply", reply)
	}
}

func (k *kernel) answer(ctx context.Context, m message, r request) object {
	switch m.Type {
	case "execute_request":
		return k.execute(ctx, m, r)
	case "complete_request":
		return k.complete(r)
	case "inspect_request":
		return k.inspect(r)
	case "is_complete_request":
		return k.isComplete(r)
	case "history_request":
		return object{"status": "ok", "history": []string{}}
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}
	}
	return k.answerControl(m, r)
}

// answerControl takes the requests that need no session, and so can be answered while a cell runs.
func (k *kernel) answerControl(m message, r request) object {
	switch m.Type {
	case "kernel_info_request":
		return k.info()
	case "interrupt_request":
		k.interrupt()
		return object{"status": "ok"}
	case "shutdown_request":
		k.stop()
		return object{"status": "ok", "restart": r.Restart}
	}
	return nil
}

func (k *kernel) interrupt() {
	k.interruptMu.Lock()
	defer k.interruptMu.Unlock()
	k.cancelCell()
}

// interruptible returns the context of a cell, which the next interrupt cancels.
func (k *kernel) interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	k.interruptMu.Lock()
	defer k.interruptMu.Unlock()
	ctx, k.cancelCell = context.WithCancel(ctx)
	return ctx, k.cancelCell
}

func (k *kernel) info() object {
	return object{
		"status": "ok", "protocol_version": protocolVersion,
		"implementation": name, "implementation_version": k.version,
		"language_info": languageInfo(),
		"banner":        "chocorepl " + k.version + ", with the solver of CHOCO 1.324\nType :help for help.",
		"help_links":    []object{},
	}
}

// languageInfo borrows the highlighting of C, whose comments, strings and keywords are near enough.
func languageInfo() object {
	return object{
		"name": language, "version": "1.324", "mimetype": "text/x-csrc", "file_extension": ".choco",
		"codemirror_mode": "text/x-csrc", "pygments_lexer": "c",
	}
}

func (k *kernel) complete(r request) object {
	before := r.Code[:r.offset()]
	word, candidates := k.top.Complete(before)
	end := len([]rune(before))
	return object{
		"status": "ok", "matches": append([]string{}, candidates...), "metadata": object{},
		"cursor_start": end - len([]rune(word)), "cursor_end": end,
	}
}

func (k *kernel) inspect(r request) object {
	help, found := k.top.HelpAt(r.Code, r.offset())
	data := object{}
	if found {
		data["text/plain"] = help
	}
	return object{"status": "ok", "found": found, "data": data, "metadata": object{}}
}

func (k *kernel) isComplete(r request) object {
	if k.top.Unfinished(r.Code) {
		return object{"status": "incomplete", "indent": "  "}
	}
	return object{"status": "complete"}
}

// offset is the cursor in bytes.
func (r request) offset() int {
	skipped := 0
	for i := range r.Code {
		if skipped >= r.Cursor {
			return i
		}
		skipped++
	}
	return len(r.Code)
}
