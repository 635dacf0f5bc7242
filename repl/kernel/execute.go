package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/session"
)

// textWidth is the columns that a notebook shows in a window of usual size.
const textWidth = 100

func (k *kernel) toplevelOptions() toplevel.Options {
	return toplevel.Options{
		Session: session.Options{
			Out:        stream{k, stdout},
			Err:        stream{k, stderr},
			Width:      func() int { return textWidth },
			OnDisplay:  func(d session.Display) error { k.cell.display(d); return nil },
			OnProgress: func(p session.Progress) { k.cell.progress(toplevel.ProgressLine(p, "interrupt the kernel to stop")) },
			ReadLine:   k.readLine,
			Attended:   true,
		},
		Show:     func(m toplevel.Message) { k.cell.show(m) },
		Commands: append(course.Commands(course.Options{}), lessonCommands()...),
	}
}

// A stream writes to whichever cell runs.
type stream struct {
	kernel *kernel
	name   string
}

func (s stream) Write(p []byte) (int, error) {
	s.kernel.cell.write(s.name, string(p))
	return len(p), nil
}

func (k *kernel) execute(ctx context.Context, m message, r request) object {
	ctx, cancel := k.interruptible(ctx)
	defer cancel()
	if r.StoreHistory && !r.Silent {
		k.executions++
	}
	k.cell = &cell{connection: k.connection, cause: m, request: r, number: k.executions}
	k.cell.announce("execute_input", object{"code": r.Code, "execution_count": k.executions})
	leave := k.top.Enter(ctx, toplevel.Entry{Text: r.Code, Source: fmt.Sprintf("In[%d]", k.executions)})
	if leave == nil {
		leave = k.converse(ctx)
	}
	payload := []object{}
	if leave != nil {
		k.top.Notef("The session goes on until the kernel is shut down.")
		payload = append(payload, object{"source": "ask_exit", "keepkernel": false})
	}
	k.cell.finish()
	if k.cell.failure != "" {
		return k.fail(r)
	}
	return object{
		"status": "ok", "execution_count": k.executions, "payload": payload,
		"user_expressions": k.evaluate(ctx, r.UserExpressions),
	}
}

// converse takes a lesson or a replay to its end through the client's input box, since a notebook
// sends no empty cell. Where nobody can answer, a replay goes by and a lesson is left at its exercise.
func (k *kernel) converse(ctx context.Context) (leave error) {
	for k.top.Activity() != nil && leave == nil {
		k.cell.settle()
		entry, err := k.readEntry(ctx)
		if ctx.Err() != nil || err != nil && k.top.Prompt() != toplevel.StepPrompt {
			leave = k.top.Quit()
		} else {
			leave = k.top.Enter(ctx, toplevel.Entry{Text: entry, Source: "input"})
		}
		k.cell.settle()
	}
	return leave
}

func (k *kernel) readEntry(ctx context.Context) (text string, err error) {
	prompt := k.top.Prompt()
	for {
		line, err := k.readLine(ctx, prompt)
		text += line
		if err != nil || !k.top.Unfinished(text) {
			return text, err
		}
		prompt = toplevel.Continuation(prompt)
	}
}

// endOfInput is what Jupyter's consoles send for Ctrl-D.
const endOfInput = "\x04"

func (k *kernel) readLine(ctx context.Context, prompt string) (string, error) {
	if !k.cell.AllowStdin {
		return "", io.EOF
	}
	waiting(k.inputs) // late answers to questions that were interrupted
	k.cell.flush()
	k.send(k.stdin, k.cell.cause, "input_request", object{"prompt": prompt, "password": false})
	select {
	case m := <-k.inputs:
		var answer struct{ Value string }
		if json.Unmarshal(m.content, &answer) != nil || answer.Value == endOfInput {
			return "", io.EOF
		}
		return answer.Value + "\n", nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// waiting takes the messages that have arrived.
func waiting(inbox <-chan message) (messages []message) {
	for len(inbox) > 0 {
		messages = append(messages, <-inbox)
	}
	return messages
}

// stragglers is how long the cells of a "Run All" may take to arrive after one has failed. It is not tuned.
const stragglers = 100 * time.Millisecond

// fail makes the reply of a cell that ended in an error.
func (k *kernel) fail(r request) object {
	reply := errorContent(k.cell.failure)
	k.cell.announce("error", reply)
	if r.StopOnError && !r.Silent {
		time.Sleep(stragglers) // before the reply, so that nothing sent in answer to it is doomed
		k.doomed = waiting(k.requests)
	}
	reply["execution_count"] = k.executions
	return reply
}

func errorContent(text string) object {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	return object{"status": "error", "ename": "Error", "evalue": lines[0], "traceback": lines}
}

// evaluate gives the values that a client wants along with a cell.
func (k *kernel) evaluate(ctx context.Context, expressions map[string]string) object {
	results := object{}
	for key, text := range expressions {
		value := ""
		forms, err := k.top.Session().Split(key, 1, text)
		for i := 0; i < len(forms) && err == nil; i++ {
			value, err = k.top.Session().Eval(ctx, forms[i])
		}
		results[key] = object{"status": "ok", "data": object{"text/plain": value}, "metadata": object{}}
		if err != nil {
			results[key] = errorContent(session.Describe(err))
		}
	}
	return results
}
