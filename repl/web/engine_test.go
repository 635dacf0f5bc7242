package web

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/repl/toplevel"
)

// A page drives an engine as the real one and its worker do.
type page struct {
	*testing.T
	toEngine, fromEngine chan []byte

	events  []event // of the last request
	state   state
	onPause func()
	answers []string
}

func (p *page) Send(message []byte) { p.fromEngine <- message }

func (p *page) Receive() ([]byte, error) {
	message, open := <-p.toEngine
	if !open {
		return nil, io.EOF
	}
	return message, nil
}

func newPage(t *testing.T) *page {
	p := &page{T: t, toEngine: make(chan []byte, 8), fromEngine: make(chan []byte, 8), onPause: func() {}}
	go Serve(p)
	t.Cleanup(func() { close(p.toEngine) })
	return p
}

func open(t *testing.T, start request) *page {
	p := newPage(t)
	p.start(start)
	return p
}

func (p *page) start(r request) {
	r.Op = "start"
	p.ask(r, &p.state)
}

func (p *page) reload() *page { return open(p.T, request{Checkpoint: p.state.Checkpoint}) }

func (p *page) post(r request) {
	message, err := json.Marshal(r)
	if err != nil {
		p.Fatal(err)
	}
	p.toEngine <- message
}

func (p *page) ask(r request, reply any) {
	r.ID, p.events = 1, nil
	p.post(r)
	for {
		b := batch{Reply: reply}
		if err := json.Unmarshal(<-p.fromEngine, &b); err != nil {
			p.Fatal(err)
		}
		p.events = append(p.events, b.Events...)
		if slices.ContainsFunc(b.Events, func(ev event) bool { return ev.Kind == questionEvent }) {
			p.post(request{Op: "answer", Text: p.answers[0]})
		}
		if b.Paused {
			p.onPause()
			p.post(request{Op: "resume"})
		}
		if b.ID == r.ID {
			return
		}
	}
}

// enter returns the text of the last event.
func (p *page) enter(text string) string {
	p.state = state{}
	p.ask(request{Op: "enter", Text: text}, &p.state)
	return p.last().Text
}

func (p *page) last() event {
	for _, ev := range slices.Backward(p.events) {
		if ev.Kind != progressEvent {
			return ev
		}
	}
	return event{}
}

func (p *page) expect(text, want string) {
	p.Helper()
	if got := p.enter(text); !strings.Contains(got, want) {
		p.Errorf("%s gave %q, want %q", text, got, want)
	}
}

func (p *page) stopAtPause() { p.onPause = func() { p.post(request{Op: "stop"}) } }

func TestStopKeepsTheSession(t *testing.T) {
	p := open(t, request{})
	p.enter("n :: 42")
	p.stopAtPause()
	p.expect("while true 1", "interrupted")
	p.onPause = func() {}
	p.expect("n", "42")
	p.reload().expect("n", "42")
}

func TestStoppedSearchHasItsTree(t *testing.T) {
	p := open(t, request{})
	p.enter(`pb :: makeProblem("all", 60)  for i in (1 .. 60) makeIntVar(pb, "x" /+ string!(i), 0, 1)`)
	p.onPause = func() {
		if slices.ContainsFunc(p.events, func(ev event) bool { return ev.Kind == progressEvent }) {
			p.post(request{Op: "stop"})
		}
	}
	p.enter("solve(pb, true)")
	var got tree
	var domains string
	p.ask(request{Op: "tree"}, &got)
	p.ask(request{Op: "node", Node: 1}, &domains)
	if len(got.Nodes) < 2 || got.Nodes[1].Branch != "x1 == 0" || !strings.HasPrefix(domains, "x1: 0\nx2: 0") {
		t.Errorf("got %d nodes, and the domains %q", len(got.Nodes), domains)
	}
}

func TestReloadReturnsToALesson(t *testing.T) {
	p := open(t, request{})
	for _, text := range []string{"mine :: 7", ":tutorial 1", "", "detour :: 8"} {
		p.enter(text)
	}
	p = p.reload()
	if p.state.Prompt != toplevel.StepPrompt || len(p.events) > 0 {
		t.Errorf("the prompt is %q, after %v", p.state.Prompt, p.events)
	}
	p.expect("detour", "8")
	p.enter("q")
	p.reload().expect("mine", "7")
}

func TestReloadKeepsTheDataOfAnAssignmentAndTheProgress(t *testing.T) {
	own := map[string][]byte{
		"lessons/a.lesson":                 []byte("// First\n1\n"),
		"lessons/b.lesson":                 []byte("// Second\n2\n"),
		"assignments/sum/assignment.choco": []byte("// Sum\ncheckValue(\"n\", 1, \"n\", 7)\n"),
		"assignments/sum/data/n.txt":       []byte("7"),
	}
	p := open(t, request{Course: own})
	for _, text := range []string{"a :: 1", ":assignments sum", `n :: read(fopen("data/n.txt", "r"))`, ":tutorial", "", "q"} {
		p.enter(text)
	}
	for range 2 {
		p = open(t, request{Course: own, Checkpoint: p.state.Checkpoint})
		p.expect("n", "7")
	}
	p.enter(":tutorial")
	if !slices.ContainsFunc(p.events, func(ev event) bool { return ev.Text == "Lesson 2 of 2: Second" }) {
		t.Errorf("got %v", p.events)
	}
	var c catalogue
	p.ask(request{Op: "catalogue"}, &c)
	if len(c.Lessons) != 2 || len(c.Assignments) != 1 || len(c.Examples) == 0 {
		t.Errorf("got %d lessons, %d assignments and %d examples", len(c.Lessons), len(c.Assignments), len(c.Examples))
	}
}

func TestReloadKeepsWhatProgramsReadAndWrote(t *testing.T) {
	p := open(t, request{})
	p.answers = []string{"41"}
	p.enter(`n :: read(stdin)  f :: fopen("log.txt", "a")  (use_as_output(f), print(n), fclose(f))`)
	if got := string(p.state.Files["log.txt"]); got != "41" {
		t.Fatalf("the file has %q", got)
	}
	p = open(t, request{Checkpoint: p.state.Checkpoint, Files: p.state.Files})
	p.expect(`list(n + 1, fread(fopen("log.txt", "r")))`, `(42, "41")`)
}

func TestReplayLosesOnlyWhatFailsOrIsStopped(t *testing.T) {
	journal := "a :: 1\nwhile true 1\nload(\"gone\")\nwhile true 2\nb :: 2\n"
	p := newPage(t)
	p.stopAtPause()
	p.start(request{Checkpoint: checkpoint{Journal: journal}})
	if note := p.last().Text; !strings.Contains(note, rescueFile) || string(p.state.Files[rescueFile]) != journal {
		t.Errorf("got %q and %q", note, p.state.Files)
	}
	p.onPause = func() {}
	p.expect("a + b", "3")
}

func TestOffsetsAreThoseOfJavaScript(t *testing.T) {
	const text = "// é\nf(\"😀\", nobody)  g(2)\n3 +"
	p := open(t, request{Files: map[string][]byte{"a.choco": []byte(`list("😀", nobody)`)}})
	p.enter(":load a.choco")
	if at := p.last().At; at == nil || at.span != (span{11, 17}) || at.Line != 1 || !strings.HasSuffix(at.Source, "a.choco") {
		t.Errorf("the error is at %+v", at)
	}
	var tokens []token
	p.ask(request{Op: "highlight", Text: text}, &tokens)
	if !slices.Contains(tokens, token{span{7, 11}, "string"}) {
		t.Errorf("got %v", tokens)
	}
	for cursor, want := range map[int]formChoice{0: {span{5, 20}, 22}, 20: {span{5, 20}, 22}, 23: {span{22, 26}, 26}, 99: {span{26, 30}, 30}} {
		var got formChoice
		p.ask(request{Op: "form", Text: text, Cursor: cursor}, &got)
		if got != want {
			t.Errorf("the form at %d is %v, want %v", cursor, got, want)
		}
	}
}

func TestLongTextIsClipped(t *testing.T) {
	got := open(t, request{}).enter(`make_string(1000000, 'a')`)
	if len(got) > 2*textBytes || !strings.HasSuffix(got, "more bytes\n") {
		t.Errorf("got %d bytes", len(got))
	}
}
