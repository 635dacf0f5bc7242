package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// notebook is a journal whose entries are lists of numbers.
type notebook struct{ journal[int] }

// write stores an entry and returns its hint. Outside recording it stores nothing.
func (n *notebook) write(e *engine.Engine, entry ...int) engine.Hint {
	h := n.add(e, len(entry))
	n.add(e, entry...)
	return h
}

func (n *notebook) read(h engine.Hint) []int { return n.entries[h+1:][:n.entries[h]] }
