package repl

import "os"

// WebAssembly has no terminal, so no editor is ever opened there.
type editor struct{}

func newEditor(*input) *editor                  { return nil }
func (*editor) readLine(string) (string, error) { return "", os.ErrInvalid }
func (*editor) readKey() string                 { return "" }
func (*editor) remember(string)                 {}
func (*editor) endPaste()                       {}
func (*editor) pause() (resume func())          { return func() {} }
func (*editor) close()                          {}

func moreSignals() []os.Signal { return nil }
func enableEscapes(int) bool   { return false }
