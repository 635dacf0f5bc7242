package toolkit

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Notebook keeps what a lazy reason needs when that does not fit in a hint.
// Backtracking forgets its entries, along with the changes that they explain.
type Notebook[T any] struct {
	entries []T
	length  int
}

// Add stores entries, and returns the hint that stands for the first.
// Outside recording it stores nothing.
func (n *Notebook[T]) Add(e *engine.Engine, entries ...T) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	if n.entries == nil {
		e.KeepsNotebook()
	}
	first := n.length
	n.entries = append(n.entries[:first], entries...)
	e.SetInt(&n.length, len(n.entries))
	return engine.Hint(first)
}

// At returns the entry of a hint.
func (n *Notebook[T]) At(h engine.Hint) T { return n.entries[h] }

// From returns the entry of a hint, and those after it.
func (n *Notebook[T]) From(h engine.Hint) []T { return n.entries[h:] }

// ListNotebook is a Notebook whose entries are lists of numbers.
type ListNotebook struct{ numbers Notebook[int] }

// Add stores an entry and returns its hint. Outside recording it stores nothing.
func (n *ListNotebook) Add(e *engine.Engine, entry ...int) engine.Hint {
	h := n.numbers.Add(e, len(entry))
	n.numbers.Add(e, entry...)
	return h
}

// At returns the entry of a hint.
func (n *ListNotebook) At(h engine.Hint) []int { return n.numbers.From(h + 1)[:n.numbers.At(h)] }
