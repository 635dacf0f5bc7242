// Package limit states how large a program and its data may grow. The limits
// lie above real use; they turn a runaway script into a quick, named error.
// The package serves the chocorepl program and is not a stable API.
package limit

import "fmt"

// The limits of the language. docs/limits.md lists them.
const (
	Nesting    = 2_000      // brackets and statements inside one another; also collections
	Calls      = 50_000     // method calls in progress
	Loads      = 100        // files being loaded by one another
	Elements   = 10_000_000 // one collection, or the written cells of one table
	FormTokens = 3_000_000  // names, literals and signs in one top-level form
	TextBytes  = 64 << 20   // one string, printed value or file
	heapBytes  = 3 << 30    // all live data
)

// HeapBytes is the limit on all live data. Under `ulimit -v` it is a quarter of
// the cap, since Go's runtime and its garbage take most of the address space.
func HeapBytes() uint64 { return min(heapBytes, addressSpace()/4) }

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
