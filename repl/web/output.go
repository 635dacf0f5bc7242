package web

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
)

// These sizes are not tuned: a page draws one batch, or one text, in well under a tenth of a second.
const (
	batchEvents = 100
	batchBytes  = 32 << 10
	textBytes   = 100 << 10
)

// An outbox gathers events until the next batch.
type outbox struct {
	events []event
	last   strings.Builder // the text of the last event, which more output may join
	bytes  int
}

func (o *outbox) add(ev event) {
	n := len(o.events)
	if printed := ev.Kind == outputEvent || ev.Kind == warningEvent; !printed || n == 0 || o.events[n-1].Kind != ev.Kind {
		o.events = append(o.events, ev)
		o.last.Reset()
	}
	o.last.WriteString(ev.Text)
	o.events[len(o.events)-1].Text = o.last.String()
	o.bytes += len(ev.Text)
}

func (o *outbox) full() bool { return len(o.events) >= batchEvents || o.bytes >= batchBytes }

func (o *outbox) take() []event {
	events := o.events
	*o = outbox{}
	return events
}

// emit adds to the transcript. A full batch makes the next poll a pause, so a program never runs far ahead of the page.
func (e *engine) emit(ev event) {
	if e.replaying {
		return
	}
	if ev.Kind != displayEvent {
		ev.Text = clipped(ev.Text)
	}
	e.out.add(ev)
	if e.out.full() {
		e.turnStart = e.turnStart.Add(-turnLength)
	}
}

func clipped(text string) string {
	if len(text) <= textBytes {
		return text
	}
	return fmt.Sprintf("%s… and %d more bytes\n", strings.ToValidUTF8(text[:textBytes], ""), len(text)-textBytes)
}

// A stream is where programs print.
type stream struct {
	engine *engine
	kind   toplevel.Kind
}

func (s stream) Write(p []byte) (int, error) {
	s.engine.emit(event{Kind: s.kind, Text: string(p)})
	return len(p), nil
}

func (e *engine) display(d session.Display) error {
	if !e.replaying {
		e.emit(event{Kind: displayEvent, Text: d.HTML()})
	}
	return nil
}

func (e *engine) progress(p session.Progress) {
	e.out.add(event{Kind: progressEvent, Text: toplevel.ProgressLine(p, "Stop ends it")})
}

func (e *engine) show(m toplevel.Message) {
	if m.Kind == toplevel.Help && e.stating {
		m.Kind = statementEvent
	}
	switch m.Kind {
	case toplevel.Listing:
		e.emit(event{Kind: displayEvent, Text: view.Table{Header: m.Header, Rows: m.Rows}.HTML()})
	case toplevel.Failure:
		if m.Text != "" { // or else the debugger has shown it
			e.emit(event{Kind: m.Kind, Text: m.Text, At: placeOf(m.At)})
		}
	case toplevel.Echo, toplevel.Code:
		e.emit(e.code(m.Kind, m.Prompt, m.Text))
	default:
		e.emit(event{Kind: m.Kind, Text: m.Text, Number: m.Number})
	}
}

func (e *engine) code(kind toplevel.Kind, prompt, text string) event {
	return event{Kind: kind, Prompt: prompt, Text: text, Tokens: e.highlight(text)}
}
