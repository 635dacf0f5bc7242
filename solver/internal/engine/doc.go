// Package engine holds domains, propagates constraints to a fixpoint and backtracks.
// It serves package solver and knows nothing of models or of search.
//
// Every domain change is an [Atom] (x ≥ v, x ≤ v, x = v, x ≠ v) written on the trail.
// While the engine is recording, the trail also keeps the [Cause] of each change, from
// which a reason is worked out on demand. The same reasons answer "why?" and drive
// nogood learning.
//
// Failure is a return value: a function that returns false has met a contradiction,
// and its caller must return false at once.
package engine
