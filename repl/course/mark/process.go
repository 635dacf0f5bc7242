package mark

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// InChildProcess starts each session in a process of its own, which is stopped from outside if it
// must be. The command leads to [Serve]. The session reads only the data folder.
func InChildProcess(command []string, dataFolder string, memoryBytes uint64) Starter {
	return func() (Student, error) {
		c := &child{process: exec.Command(command[0], command[1:]...), memoryBytes: memoryBytes} //nolint:noctx // Close ends it
		c.process.Env = []string{"GOMAXPROCS=1", "GORACE=atexit_sleep_ms=0"}
		requests, inErr := c.process.StdinPipe()
		replies, outErr := c.process.StdoutPipe()
		if err := errors.Join(inErr, outErr); err != nil {
			return nil, err
		}
		if err := c.process.Start(); err != nil {
			return nil, fmt.Errorf("cannot start a process for a submission: %w", err)
		}
		c.replies.R = replies
		c.encoder, c.decoder = json.NewEncoder(requests), json.NewDecoder(&c.replies)
		_ = c.encoder.Encode(surroundings{dataFolder, memoryBytes}) // a process that is gone shows at the first request
		return c, nil
	}
}

// The surroundings are the first thing that a child process reads. Requests follow, each a line of JSON.
type surroundings struct {
	DataFolder  string
	MemoryBytes uint64
}

type child struct {
	process     *exec.Cmd
	memoryBytes uint64
	encoder     *json.Encoder
	decoder     *json.Decoder
	replies     io.LimitedReader
}

const (
	// grace is how long a child may take to notice its own deadline, or to start on a busy machine.
	grace = 3 * time.Second
	// mostReplyBytes holds the largest model that may be compared.
	mostReplyBytes = 128 << 20
	// statusOutOfMemory is the exit status of a child that its own watch has ended.
	statusOutOfMemory = 3
)

func (c *child) Do(ctx context.Context, r Request) (reply Reply, err error) {
	limited, cancel := context.WithTimeout(ctx, r.Timeout+grace)
	defer cancel()
	defer context.AfterFunc(limited, c.kill)()
	c.replies.N = mostReplyBytes
	err = c.encoder.Encode(r)
	if err == nil {
		err = c.decoder.Decode(&reply)
	}
	if err == nil {
		return reply, nil
	}
	c.Close()
	switch {
	case ctx.Err() != nil:
		return reply, ctx.Err()
	case limited.Err() != nil:
		return reply, tooSlow(r.Timeout)
	case c.process.ProcessState.ExitCode() == statusOutOfMemory:
		return reply, fmt.Errorf("past the limit on memory (%d MB)", c.memoryBytes>>20)
	case c.replies.N == 0:
		return reply, errors.New("its answer is too large")
	}
	return reply, fmt.Errorf("its process ended (%v)", c.process.ProcessState)
}

func (c *child) kill() { _ = c.process.Process.Kill() } // it may have ended already

func (c *child) Close() {
	if c.process.ProcessState == nil {
		c.kill()
		_ = c.process.Wait() // it reports the kill
	}
}

// Serve is the child process. It answers requests until they end, even in the middle of one.
func Serve(requests io.Reader, replies io.Writer) error {
	decoder, encoder := json.NewDecoder(requests), json.NewEncoder(replies)
	var s surroundings
	if err := decoder.Decode(&s); err != nil {
		return err
	}
	go watchMemory(s.MemoryBytes)
	system := WithData(files.NewMemory(), files.Folder(s.DataFolder))
	student, _ := InProcess(system, session.Options{Limits: session.Limits{MemoryBytes: s.MemoryBytes}})() // it cannot fail
	waiting := make(chan Request)
	go func() {
		for r := range waiting {
			reply, _ := student.Do(context.Background(), r) // its only error is the context's
			_ = encoder.Encode(reply)                       // without a marker the requests end too
		}
	}()
	for {
		var r Request
		if err := decoder.Decode(&r); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		waiting <- r
	}
}

// watchMemory ends the process where the session's own limit comes too late, as inside one long builtin.
// Twice the limit leaves room for garbage.
func watchMemory(limit uint64) {
	debug.SetMemoryLimit(int64(limit + limit/2))
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	for range time.Tick(10 * time.Millisecond) {
		metrics.Read(samples)
		if samples[0].Value.Uint64()-samples[1].Value.Uint64()-samples[2].Value.Uint64() > 2*limit {
			os.Exit(statusOutOfMemory)
		}
	}
}
