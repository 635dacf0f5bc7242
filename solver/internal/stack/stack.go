// Package stack keeps the past versions of a slice that only grows and shrinks at its end.
// It serves package solver.
//
// Versions share what they have in common, so saving one costs only what has changed since
// the last, and going back to one costs only the difference.
package stack

import "slices"

// Version is a stack as it was at one moment. It never changes. Nil is the empty stack.
type Version[T any] struct {
	below *Version[T] // has the first start items, and perhaps others that do not count
	start int
	items []T
}

// Len returns the number of items.
func (v *Version[T]) Len() int {
	if v == nil {
		return 0
	}
	return v.start + len(v.items)
}

// From returns a copy of the items after the first n.
func (v *Version[T]) From(n int) []T {
	items := make([]T, max(v.Len()-n, 0))
	for end := v.Len(); end > n; v, end = v.below, v.start {
		first := max(v.start, n)
		copy(items[first-n:], v.items[first-v.start:end-v.start])
	}
	return items
}

// Push is append for a stack that may grow to millions of items. It doubles the room, where
// append would add a quarter, and so copy each item five times.
func Push[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = slices.Grow(items, len(items))
	}
	return append(items, item)
}

// A Tracker follows a stack, which its owner keeps in a slice.
type Tracker[T any] struct {
	last   *Version[T]
	intact int
}

// Cut must be called when the stack shrinks to n items.
func (t *Tracker[T]) Cut(n int) { t.intact = min(t.intact, n) }

// Intact returns how many of the first items have not changed since the last version.
func (t *Tracker[T]) Intact() int { return t.intact }

// Save returns the present version of the stack.
func (t *Tracker[T]) Save(now []T) *Version[T] {
	return t.SaveRest(append([]T(nil), now[t.intact:]...))
}

// SaveRest is Save, given only the items after the intact ones. It keeps the slice.
func (t *Tracker[T]) SaveRest(rest []T) *Version[T] {
	if len(rest) > 0 || t.intact < t.last.Len() {
		below := t.last
		for below != nil && below.start >= t.intact {
			below = below.below
		}
		t.Resume(&Version[T]{below, t.intact, rest})
	}
	return t.last
}

// Shared returns how many of its first items the stack has in common with a version.
func (t *Tracker[T]) Shared(v *Version[T]) int {
	shared := min(t.intact, v.Len())
	for own := t.last; own != v && shared > 0; {
		if own.start >= v.start {
			shared, own = min(shared, own.start), own.below
		} else {
			shared, v = min(shared, v.start), v.below
		}
	}
	return shared
}

// Resume says that the stack has been made equal to a version.
func (t *Tracker[T]) Resume(v *Version[T]) { t.last, t.intact = v, v.Len() }
