package eval

import (
	"fmt"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// Worlds is a stack of states that can be returned to. Each problem has its own.
// Pop and Commit are called only when Depth is above 0.
type Worlds interface {
	Push() error
	Pop() error    // returns to the state at the last Push
	Commit() error // forgets the last Push and keeps the changes
	Depth() int
	OnBacktrack(undo func()) // calls undo when the current world is popped
	ToLeave(open int) int    // how many of the open worlds one backtrack() leaves
}

// plainWorlds serves stored values while there is no problem.
type plainWorlds struct {
	undo  []func()
	marks []int
}

func (w *plainWorlds) Depth() int              { return len(w.marks) }
func (w *plainWorlds) ToLeave(int) int         { return 1 }
func (w *plainWorlds) OnBacktrack(undo func()) { w.undo = append(w.undo, undo) }

func (w *plainWorlds) Push() error {
	w.marks = append(w.marks, len(w.undo))
	return limit.CheckElements(len(w.marks))
}

func (w *plainWorlds) Pop() error {
	mark := w.marks[len(w.marks)-1]
	for i := len(w.undo) - 1; i >= mark; i-- {
		w.undo[i]()
	}
	w.undo = w.undo[:mark]
	return w.Commit()
}

func (w *plainWorlds) Commit() error {
	w.marks = w.marks[:len(w.marks)-1]
	if len(w.marks) == 0 {
		w.undo = nil
	}
	return nil
}

// topWorlds holds the current world. Those of the active problem lie on top of
// any that were pushed before there was a problem.
func (in *Interp) topWorlds() Worlds {
	if in.ActiveWorlds != nil && in.ActiveWorlds.Depth() > 0 {
		return in.ActiveWorlds
	}
	return &in.ownWorlds
}

// WorldDepth is world?().
func (in *Interp) WorldDepth() int {
	if in.ActiveWorlds == nil {
		return in.ownWorlds.Depth()
	}
	return in.ownWorlds.Depth() + in.ActiveWorlds.Depth()
}

// PreviousWorld is where backtrack() goes back to, or -1 if no world is open.
func (in *Interp) PreviousWorld() int {
	open := in.WorldDepth()
	if in.ActiveWorlds == nil {
		return open - in.ownWorlds.ToLeave(open)
	}
	return open - in.ActiveWorlds.ToLeave(open)
}

// PushWorld is choice().
func (in *Interp) PushWorld() error {
	in.worldID.stale = true
	if in.ActiveWorlds == nil {
		return in.ownWorlds.Push()
	}
	return in.ActiveWorlds.Push()
}

// LeaveWorlds goes back to the given depth, keeping the changes if commit is set.
func (in *Interp) LeaveWorlds(depth int, commit bool) (err error) {
	for err == nil && in.WorldDepth() > max(depth, 0) {
		in.worldID.stale = true
		if commit {
			err = in.topWorlds().Commit()
		} else {
			err = in.topWorlds().Pop()
		}
	}
	return err
}

// A worldID numbers the worlds that a program asks about. A search enters and leaves
// worlds without telling, which shows in the depth, or when the world that was asked about is popped.
type worldID struct {
	number, depth int
	stale         bool
}

// WorldID is world_id().
func (in *Interp) WorldID() int {
	id := &in.worldID
	if id.stale || id.depth != in.WorldDepth() {
		*id = worldID{number: id.number + 1, depth: in.WorldDepth()}
		in.OnBacktrack(func() { id.stale = true })
	}
	return id.number
}

// OnBacktrack calls undo when the current world is popped, if one was pushed.
func (in *Interp) OnBacktrack(undo func()) {
	if in.WorldDepth() > 0 {
		in.topWorlds().OnBacktrack(undo)
	}
}

// undoes reports whether a write to a place must be undone on backtracking.
func (in *Interp) undoes(stored bool) bool { return stored && in.WorldDepth() > 0 }

// Store makes writes backtrackable: to the global of that name, which may be "", or else to the slot or table v.
func (in *Interp) Store(name string, v Value) error {
	g := in.Global(name)
	variable := g.defined && !g.constant
	g.stored = variable
	switch v := v.(type) {
	case *Function:
		v.stored = true
	case *value.Table:
		v.Stored = true
	default:
		if f := in.Function(name); f.isSlot() {
			f.stored = true
		} else if !variable {
			return fmt.Errorf("only a global variable, a slot or a table can be stored, not %s", value.Brief(v))
		}
	}
	return nil
}
