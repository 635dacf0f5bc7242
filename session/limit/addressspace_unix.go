//go:build linux || darwin

package limit

import (
	"fmt"
	"math"
	"os"
	"runtime/metrics"
	"syscall"
)

// freeAddressSpace returns how large `ulimit -v` lets the heap become. Go's runtime
// reserves over a gigabyte before the program starts, and that counts against the cap.
func freeAddressSpace() uint64 {
	var allowed syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &allowed) != nil || allowed.Cur >= math.MaxInt64 {
		return math.MaxUint64
	}
	var pages uint64
	statistics, _ := os.ReadFile("/proc/self/statm") // without it the scan fails
	if _, err := fmt.Sscan(string(statistics), &pages); err != nil {
		return allowed.Cur / 2
	}
	heap := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(heap)
	return allowed.Cur - min(allowed.Cur, pages*uint64(os.Getpagesize())) + heap[0].Value.Uint64()
}
