// Package limit states how large a program and its data may grow. The limits
// lie above real use; they turn a runaway script into a quick, named error.
// The package serves the chocorepl program and is not a stable API.
package limit

import (
	"fmt"
	"runtime"
)

// The limits of the language. docs/limits.md lists them.
const (
	Nesting    = 2_000      // brackets and statements inside one another; also collections
	Loads      = 100        // files being loaded by one another
	Elements   = 10_000_000 // one collection, or the written cells of one table
	FormTokens = 3_000_000  // names, literals and signs in one top-level form
	SignedName = 200        // the bytes of a name that holds signs
	TextBytes  = 64 << 20   // one string, printed value or file

	MemoryFiles     = 10_000    // files kept in memory, where there is no disk
	MemoryFileBytes = 256 << 20 // their size in all
)

// Calls is the default limit on method calls in progress.
func Calls() int {
	if runtime.GOARCH == "wasm" {
		return 10_000 // deeper calls are slow there; see Descend
	}
	return 50_000
}

// HeapBytes is the default limit on all live data. Under `ulimit -v` it is a third of what Go's
// runtime has left of the cap, since garbage, the copy of a growing list and new threads need room too.
func HeapBytes() uint64 {
	if runtime.GOARCH == "wasm" {
		return 1 << 30 // a quarter of what it can address
	}
	return min(3<<30, freeAddressSpace()/3)
}

// Error reports that a limit was passed. Scripts cannot catch it.
type Error struct {
	What string // such as "nesting"
	Max  int
	Unit string // such as "levels"
}

func (e *Error) Error() string {
	return fmt.Sprintf("past the limit on %s (%d %s)", e.What, e.Max, e.Unit)
}

// TooDeep is the error for Nesting.
func TooDeep() error { return &Error{"nesting", Nesting, "levels"} }

// CheckElements refuses a collection of n elements if that is too many.
func CheckElements(n int) error {
	if n > Elements {
		return &Error{"collection size", Elements, "elements"}
	}
	return nil
}

// CheckText refuses a string of n bytes if that is too long.
func CheckText(n int) error {
	if n > TextBytes {
		return &Error{"string size", TextBytes >> 20, "MB"}
	}
	return nil
}
