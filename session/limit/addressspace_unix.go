//go:build linux || darwin

package limit

import (
	"math"
	"syscall"
)

func addressSpace() uint64 {
	var allowed syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &allowed) != nil {
		return math.MaxUint64
	}
	return allowed.Cur
}
