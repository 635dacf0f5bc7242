//go:build race

package builtins

import "runtime/debug"

// The race detector doubles the frames of expr's VM, so the deepest recursion needs twice the stack.
func init() { debug.SetMaxStack(2_000_000_000) }
