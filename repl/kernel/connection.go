package kernel

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// A connectionFile is how Jupyter tells a kernel where to listen.
type connectionFile struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

func readConnectionFile(path string) (f connectionFile, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return f, err
	}
	if err := json.Unmarshal(data, &f); err != nil {
		return f, fmt.Errorf("%s is not a connection file: %w", path, err)
	}
	if f.IP == "" || min(f.Shell, f.Control, f.Stdin, f.IOPub, f.Heartbeat) <= 0 {
		return f, fmt.Errorf("%s is not a connection file: it must give ip and five ports", path)
	}
	if f.Key != "" && f.Scheme != "" && f.Scheme != "hmac-sha256" {
		return f, fmt.Errorf("%s asks for the signature scheme %q; the kernel has only hmac-sha256", path, f.Scheme)
	}
	return f, nil
}

func (f connectionFile) endpoint(port int) string {
	if f.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", f.IP, port)
	}
	return fmt.Sprintf("%s://%s:%d", cmp.Or(f.Transport, "tcp"), f.IP, port)
}

// A connection is the five sockets of a kernel.
type connection struct {
	codec
	shell, control, stdin, iopub, heartbeat zmq4.Socket
	log                                     *log.Logger

	mu   sync.Mutex
	seen map[string]bool // signatures, so that a recorded message cannot be played again
}

func listen(ctx context.Context, f connectionFile, logger *log.Logger) (*connection, error) {
	logs := zmq4.WithLogger(logger)
	c := &connection{
		codec: codec{key: []byte(f.Key), session: rand.Text()}, log: logger, seen: map[string]bool{},
		shell: zmq4.NewRouter(ctx, logs), control: zmq4.NewRouter(ctx, logs), stdin: zmq4.NewRouter(ctx, logs),
		iopub: zmq4.NewPub(ctx, logs), heartbeat: zmq4.NewRouter(ctx, logs),
	}
	ports := []int{f.IOPub, f.Stdin, f.Heartbeat, f.Control, f.Shell}
	for i, socket := range c.sockets() {
		if err := socket.Listen(f.endpoint(ports[i])); err != nil {
			c.close()
			return nil, err
		}
	}
	return c, nil
}

// sockets has the shell last: once a client reaches it, the others are open.
func (c *connection) sockets() []zmq4.Socket {
	return []zmq4.Socket{c.iopub, c.stdin, c.heartbeat, c.control, c.shell}
}

func (c *connection) close() {
	for _, socket := range c.sockets() {
		_ = socket.Close() // it complains of clients that have gone already
	}
}

// echoHeartbeats shows that the kernel lives, however busy it is.
func (c *connection) echoHeartbeats() {
	for {
		beat, err := c.heartbeat.Recv()
		if err != nil {
			return
		}
		_ = c.heartbeat.Send(beat) // a client that misses one sends another
	}
}

// inboxSize is how many requests are taken in ahead: more than a notebook has cells. Others wait in the socket.
const inboxSize = 4096

// receive delivers the genuine messages of a socket until it is closed, and drops the others.
func (c *connection) receive(ctx context.Context, socket zmq4.Socket) <-chan message {
	inbox := make(chan message, inboxSize)
	go func() {
		for {
			frames, err := socket.Recv()
			if err != nil {
				return
			}
			m, err := c.decode(frames.Frames)
			if err != nil {
				c.log.Printf("dropped a message: %v", err)
				continue
			}
			if !c.admit(m.signature) {
				c.log.Print("dropped a message: it has come before")
				continue
			}
			select {
			case inbox <- m:
			case <-ctx.Done():
				return
			}
		}
	}()
	return inbox
}

// admit notes a signature, and reports whether it is new.
func (c *connection) admit(signature string) bool {
	const remembered = 1 << 16 // bounds the memory to a few megabytes
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seen[signature] && len(c.key) > 0 {
		return false
	}
	if len(c.seen) == remembered {
		clear(c.seen)
	}
	c.seen[signature] = true
	return true
}

// send addresses the client that sent cause.
func (c *connection) send(socket zmq4.Socket, cause message, kind string, content object) {
	c.transmit(socket, cause.route, cause, kind, content)
}

// publish addresses all clients.
func (c *connection) publish(cause message, kind string, content object) {
	c.transmit(c.iopub, [][]byte{[]byte(kind)}, cause, kind, content)
}

func (c *connection) transmit(socket zmq4.Socket, route [][]byte, cause message, kind string, content object) {
	frames, err := c.encode(route, cause, kind, content)
	if err == nil {
		err = socket.SendMulti(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		c.log.Printf("cannot send %s: %v", kind, err)
	}
}
