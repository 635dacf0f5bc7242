package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// journal keeps what a lazy reason needs when that does not fit in a hint.
// Backtracking forgets its entries, along with the changes that they explain.
type journal[T any] struct {
	entries []T
	length  int
}

// add stores entries, and returns the hint that is the index of the first.
// Outside recording it stores nothing.
func (j *journal[T]) add(e *engine.Engine, entries ...T) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	if j.entries == nil {
		e.Journalling()
	}
	first := j.length
	j.entries = append(j.entries[:first], entries...)
	e.SetInt(&j.length, len(j.entries))
	return engine.Hint(first)
}
