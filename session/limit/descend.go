package limit

import "runtime"

// Descend must be called at each level of a recursion that programs can make deep. Under wasm, Go's
// calls also fill the small stack of the host, and yielding to the scheduler is what empties that.
func Descend(depth int) {
	if NeedsDescend(depth) {
		runtime.Gosched()
	}
}

// NeedsDescend reports whether Descend does anything at a depth. A browser's worker was seen to hold
// about a thousand calls of methods, so one level in 16 leaves a wide margin.
func NeedsDescend(depth int) bool { return runtime.GOARCH == "wasm" && depth%16 == 15 }
