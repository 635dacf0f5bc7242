package kernel

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// patience only bounds a test that fails.
const patience = time.Minute

// A client talks to a kernel of its own, on loopback.
type client struct {
	*testing.T
	*connection
	replies, controlReplies, questions, published <-chan message
	ended                                         chan struct{}
}

func startKernel(t *testing.T) *client {
	ctx, stop := context.WithCancel(context.Background())
	quiet := log.New(io.Discard, "", 0)
	server, err := listen(ctx, connectionFile{IP: "127.0.0.1", Key: "secret"}, quiet) // port 0 is any that is free
	if err != nil {
		t.Fatal(err)
	}
	id := zmq4.WithID(zmq4.SocketIdentity("test"))
	c := &client{T: t, ended: make(chan struct{}), connection: &connection{
		codec: server.codec, log: quiet, seen: map[string]bool{},
		shell: zmq4.NewDealer(ctx, id), control: zmq4.NewDealer(ctx, id), stdin: zmq4.NewDealer(ctx, id),
		iopub: zmq4.NewSub(ctx), heartbeat: zmq4.NewReq(ctx),
	}}
	go func() {
		defer close(c.ended)
		serve(ctx, server, "1.2.3", nil)
	}()
	t.Cleanup(func() { stop(); c.close(); server.close() })
	for i, socket := range c.sockets() {
		c.must(socket.Dial("tcp://" + server.sockets()[i].Addr().String()))
	}
	c.must(c.iopub.SetOption(zmq4.OptionSubscribe, ""))
	c.replies, c.controlReplies = c.receive(ctx, c.shell), c.receive(ctx, c.control)
	c.questions, c.published = c.receive(ctx, c.stdin), c.receive(ctx, c.iopub)
	for len(c.published) == 0 { // a subscription takes a moment
		c.ask("kernel_info_request", object{})
	}
	return c
}

func (c *client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) frames(signer codec, kind string, content object) (frames zmq4.Msg, id string) {
	parts, err := signer.encode(nil, message{}, kind, content)
	c.must(err)
	m, err := signer.decode(parts)
	c.must(err)
	return zmq4.NewMsgFrom(parts...), m.ID
}

func (c *client) post(socket zmq4.Socket, kind string, content object) (id string) {
	frames, id := c.frames(c.codec, kind, content)
	c.must(socket.SendMulti(frames))
	return id
}

func (c *client) next(inbox <-chan message) message {
	c.Helper()
	select {
	case m := <-inbox:
		return m
	case <-time.After(patience):
		c.Fatal("no message came")
		return message{}
	}
}

// fields has the parts of a message's content that the tests look at.
type fields struct {
	Status, Text, Prompt, Evalue string
	State                        string `json:"execution_state"`
	Count                        int    `json:"execution_count"`
	From                         int    `json:"cursor_start"`
	To                           int    `json:"cursor_end"`
	Matches, Traceback           []string
	Data, Transient              map[string]string
}

func (c *client) read(m message) (f fields) {
	c.must(json.Unmarshal(m.content, &f))
	return f
}

func (c *client) ask(kind string, content object) fields {
	c.Helper()
	id := c.post(c.shell, kind, content)
	reply := c.next(c.replies)
	if reply.parent.ID != id || reply.Type != strings.Replace(kind, "request", "reply", 1) {
		c.Fatalf("%s was answered by a %s to another message", kind, reply.Type)
	}
	return c.read(reply)
}

// await passes over what is published until a request publishes a message of some kind.
func (c *client) await(id, kind string) fields {
	for {
		m := c.next(c.published)
		if m.parent.ID == id && m.Type == kind {
			return c.read(m)
		}
	}
}

// outputs returns the rest of a request's outputs, a line for each. Printed text is one line, however it was cut.
func (c *client) outputs(id string) (text string) {
	for last := ""; ; {
		m := c.next(c.published)
		f := c.read(m)
		switch {
		case m.parent.ID != id || m.Type == "execute_input" || f.State == "busy":
			continue
		case f.State == "idle":
			return strings.TrimPrefix(text, "\n")
		case m.Type != "stream" || last != "stream":
			text += "\n" + m.Type + ": "
		}
		text, last = text+f.Text+f.Data["text/plain"]+f.Evalue, m.Type
	}
}

func (c *client) start(code string) (id string) {
	return c.post(c.shell, "execute_request", object{"code": code, "allow_stdin": true})
}

// expect runs a cell, and compares its status and outputs.
func (c *client) expect(code, status, outputs string) {
	c.Helper()
	c.expectEnd(c.start(code), status, outputs)
}

func (c *client) expectEnd(id, status, outputs string) {
	c.Helper()
	if got, reply := c.outputs(id), c.read(c.next(c.replies)); got != outputs || reply.Status != status {
		c.Errorf("got %s with\n%s\nwant %s with\n%s", reply.Status, got, status, outputs)
	}
}
