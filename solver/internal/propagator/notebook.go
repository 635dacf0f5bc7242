package propagator

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// notebook keeps the few numbers that a lazy reason needs when they do not fit a hint.
// Backtracking tears out the latest entries.
type notebook struct {
	entries []int
	length  int
}

// write stores an entry and returns its hint. Outside recording it stores nothing.
func (n *notebook) write(e *engine.Engine, entry ...int) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	start := n.length
	n.entries = append(append(n.entries[:start], len(entry)), entry...)
	e.SetInt(&n.length, len(n.entries))
	return engine.Hint(start)
}

func (n *notebook) read(h engine.Hint) []int { return n.entries[h+1:][:n.entries[h]] }
