//go:build js && wasm

// Wasm is the program that the page's worker runs. It reaches the worker through the global
// object chocoreplPort; see page/src/workers/worker.ts.
package main

import (
	"runtime/debug"
	"syscall/js"

	"github.com/chocorepl/chocorepl/repl/web"
)

func main() {
	debug.SetMemoryLimit(2 * web.MemoryBytes) // memory that WebAssembly has once taken is never given back
	p := port{worker: js.Global().Get("chocoreplPort"), inbox: make(chan string, 1)}
	p.deliver = js.FuncOf(func(_ js.Value, args []js.Value) any {
		p.inbox <- args[0].String()
		return nil
	})
	web.Serve(p)
}

type port struct {
	worker  js.Value
	inbox   chan string
	deliver js.Func
}

func (p port) Send(message []byte) { p.worker.Call("send", string(message)) }

// Receive blocks, and once every goroutine does, the browser runs the worker's events.
func (p port) Receive() ([]byte, error) {
	p.worker.Call("receive", p.deliver)
	return []byte(<-p.inbox), nil
}
