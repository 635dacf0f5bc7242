package custom

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// Memory can take back all that the listeners of a problem have stored, even outside any world.
// Undo and explanations start a problem afresh on a new engine, where each listener is woken
// again: it must then not find the counts of its earlier life.
type Memory struct {
	entries []entry
	serial  int
	writer  *Agenda // whose listener is running, or nil
}

type entry struct {
	serial int
	undo   func()
}

// OnBacktrack is the engine's OnBacktrack, which also notes what a listener asks for.
func (m *Memory) OnBacktrack(e *engine.Engine, undo func()) {
	if m.writer == nil {
		e.OnBacktrack(undo)
		return
	}
	m.serial++
	place, serial := len(m.entries), m.serial
	m.entries = append(m.entries, entry{serial, undo})
	e.SetInt(&m.writer.remembered, serial)
	e.OnBacktrack(func() {
		if place < len(m.entries) && m.entries[place].serial == serial {
			m.undoAfter(serial - 1)
		}
	})
}

// Forget takes back every entry.
func (m *Memory) Forget() { m.undoAfter(0) }

// undoAfter takes back the entries with a greater serial number, and reports whether that one is now the last.
func (m *Memory) undoAfter(serial int) bool {
	for len(m.entries) > 0 {
		last := m.entries[len(m.entries)-1]
		if last.serial <= serial {
			return last.serial == serial
		}
		m.entries = m.entries[:len(m.entries)-1]
		last.undo()
	}
	return serial == 0
}

// checkMemory brings the listeners' stored values back to where this agenda left them. If
// another has taken them further back since, its listeners start again from nothing.
func (a *Agenda) checkMemory(e *engine.Engine, memory *Memory) {
	if memory.undoAfter(a.remembered) {
		return
	}
	memory.Forget()
	e.SetInt(&a.remembered, 0)
	for _, m := range a.awake.waiting() {
		a.add(e, call{watcher{member: m}, Awake})
	}
}
