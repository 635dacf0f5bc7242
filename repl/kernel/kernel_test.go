package kernel

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"
)

func TestCellShowsOutputAndLastValue(t *testing.T) {
	c := startKernel(t)
	c.expect("n :: 6\nprinc(\"é\")\nn * 7", "ok", "stream: é\nexecute_result: 42")
	c.expect(`princ("only this")`, "ok", "stream: only this")
	c.expect("nil", "ok", "execute_result: nil")
	c.expectEnd(c.post(c.shell, "execute_request", object{"code": "print(n)", "silent": true}), "ok", "")
	if reply := c.ask("execute_request", object{"code": "n"}); reply.Count != 4 {
		t.Errorf("the fourth cell that counts has number %d", reply.Count)
	}
}

func TestErrorHasItsPosition(t *testing.T) {
	reply := startKernel(t).ask("execute_request", object{"code": "1\n2 + nobody"})
	if reply.Status != "error" || !strings.HasPrefix(reply.Evalue, "In[1]:2:5:") || !strings.Contains(strings.Join(reply.Traceback, "\n"), "2 + nobody") {
		t.Errorf("got %+v", reply)
	}
}

func TestDisplayHasHTMLAndText(t *testing.T) {
	c := startKernel(t)
	data := c.await(c.start(":examples"), "display_data").Data
	if !strings.Contains(data["text/html"], "<table") || !strings.Contains(data["text/plain"], "│ queens") {
		t.Errorf("got %v", data)
	}
}

func TestInterruptKeepsSessionAndAbortsQueuedCells(t *testing.T) {
	c := startKernel(t)
	loop, queued := c.start("n :: 5\nprinc(\"on\")\nwhile true 1"), c.start("n := 0")
	c.await(loop, "stream")
	c.must(c.heartbeat.Send(zmq4.NewMsgString("ping")))
	if beat, err := c.heartbeat.Recv(); err != nil || string(beat.Bytes()) != "ping" {
		t.Errorf("the heartbeat of a busy kernel is %v, %v", beat, err)
	}
	c.post(c.control, "interrupt_request", object{})
	if reply := c.read(c.next(c.replies)); !strings.Contains(reply.Evalue, "interrupted") {
		t.Errorf("got %+v", reply)
	}
	c.expectEnd(queued, "aborted", "")
	c.expect("n", "ok", "execute_result: 5")
}

func TestLongSearchUpdatesOneLine(t *testing.T) {
	c := startKernel(t)
	id := c.start(`pb :: makeProblem("all", 60)
		for i in (1 .. 60) makeIntVar(pb, "x", 0, 1)
		solve(pb, true)`)
	first, update := c.await(id, "display_data"), c.await(id, "update_display_data")
	if first.Transient["display_id"] != update.Transient["display_id"] || !strings.Contains(update.Data["text/plain"], "nodes") {
		t.Errorf("got %+v, then %+v", first, update)
	}
	c.post(c.control, "interrupt_request", object{})
	for update.Data["text/plain"] != "" {
		update = c.await(id, "update_display_data")
	}
}

func TestInput(t *testing.T) {
	c := startKernel(t)
	id := c.start("read(stdin) + 1")
	c.next(c.questions)
	c.post(c.stdin, "input_reply", object{"value": "41"})
	c.expectEnd(id, "ok", "execute_result: 42")
}

func TestReplayGoesOnThroughInput(t *testing.T) {
	c := startKernel(t)
	id := c.start(":examples queens")
	for _, answer := range []string{"", "n * 100", "q"} {
		if prompt := c.read(c.next(c.questions)).Prompt; prompt != "step> " {
			t.Fatalf("the prompt is %q", prompt)
		}
		c.post(c.stdin, "input_reply", object{"value": answer})
	}
	if got := c.outputs(id); !strings.Contains(got, "choco> n :: 8\n") || !strings.Contains(got, "\n800\n") {
		t.Errorf("got %s", got)
	}
}

func TestCompleteInspectAndIsComplete(t *testing.T) {
	c := startKernel(t)
	reply := c.ask("complete_request", object{"code": `list("😀é", makeProb)`, "cursor_pos": 19})
	if !slices.Equal(reply.Matches, []string{"makeProblem"}) || reply.From != 11 || reply.To != 19 {
		t.Errorf("got %+v", reply)
	}
	if reply = c.ask("inspect_request", object{"code": "post(pb, ", "cursor_pos": 99}); !strings.Contains(reply.Data["text/plain"], "post(pb:Problem") {
		t.Errorf("got %+v", reply)
	}
	for code, want := range map[string]string{"1 + 2": "complete", "list(1,": "incomplete"} {
		if got := c.ask("is_complete_request", object{"code": code}).Status; got != want {
			t.Errorf("%s is %s", code, got)
		}
	}
}

func TestBadMessagesAreDropped(t *testing.T) {
	c := startKernel(t)
	c.expect("n:integer := 0", "ok", "execute_result: 0")
	increment := object{"code": "n :+ 1"}
	forged, _ := c.frames(codec{key: []byte("guess")}, "execute_request", increment)
	unsigned, _ := c.frames(codec{}, "execute_request", increment)
	genuine, id := c.frames(c.codec, "execute_request", increment)
	for _, frames := range []zmq4.Msg{forged, unsigned, zmq4.NewMsgFrom(genuine.Frames[:3]...), genuine, genuine} {
		c.must(c.shell.SendMulti(frames))
	}
	c.expectEnd(id, "ok", "execute_result: 1")
	c.expect("n", "ok", "execute_result: 1")
	if reply := c.ask("execute_request", object{"code": 7}); reply.Status != "error" {
		t.Errorf("got %+v", reply)
	}
}

func TestShutdownEndsABusyKernel(t *testing.T) {
	c := startKernel(t)
	c.await(c.start("while true 1"), "execute_input")
	c.post(c.control, "shutdown_request", object{})
	if reply := c.next(c.controlReplies); reply.Type != "shutdown_reply" {
		t.Errorf("got %s", reply.Type)
	}
	<-c.ended
}

func TestInstall(t *testing.T) {
	fromEnvironment, named := t.TempDir(), t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", fromEnvironment)
	for dir, args := range map[string][]string{fromEnvironment: {"install"}, named: {"install", named}} {
		var out bytes.Buffer
		status := Main(args, "", &out, &out)
		var spec struct{ Argv []string }
		data, _ := os.ReadFile(filepath.Join(dir, "kernels", "chocorepl", "kernel.json"))
		if err := json.Unmarshal(data, &spec); err != nil || status != 0 || !IsCommand(spec.Argv[1:]) {
			t.Errorf("%v: status %d, %s, %s", args, status, &out, data)
		}
	}
}

func TestScriptNamedKernelStillRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	if !IsCommand([]string{"kernel"}) {
		t.Error("without such a script, kernel is the command")
	}
	if err := os.WriteFile("kernel.choco", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if IsCommand([]string{"kernel", "--echo"}) || !IsCommand([]string{"kernel", "install"}) {
		t.Error("beside kernel.choco, only a verb makes the command")
	}
	if err := os.WriteFile("run.choco", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if IsCommand([]string{"kernel", "run"}) || !IsCommand([]string{"kernel", "run", "kernel-1.json"}) {
		t.Error("beside run.choco too, only a connection file makes the command")
	}
}
