package host

import (
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
)

// activeWorlds are the worlds that choice() and stored values use: those of the active problem.
// A Problem made after a choice() has its worlds on top of that one, so that the matching
// backtrack() still finds it.
type activeWorlds struct{ pb *Problem }

// nesting is where a problem's worlds stand among those of the others.
type nesting struct {
	choices int      // its open worlds that choice() pushed
	madeIn  *Problem // the problem that had such a world open when this one was made, or nil
}

// choosing returns the nearest problem, from pb down, that has a world of choice() or of a running search open, or nil.
func (pb *Problem) choosing() *Problem {
	for pb != nil && (pb.nesting.choices == 0 && !pb.working || pb.Depth() == 0) {
		pb = pb.nesting.madeIn
	}
	return pb
}

// top returns the worlds that hold the current one.
func (w activeWorlds) top() problemWorlds {
	if below := w.pb.nesting.madeIn.choosing(); below != nil && w.pb.Depth() == 0 {
		return problemWorlds{below}
	}
	return problemWorlds{w.pb}
}

func (w activeWorlds) Depth() (depth int) {
	for pb := w.pb; pb != nil; pb = pb.nesting.madeIn.choosing() {
		depth += pb.Depth()
	}
	return depth
}

func (w activeWorlds) Push() error {
	if w.pb.Depth() == 0 {
		w.pb.nesting.choices = 0 // a commit may have ended them
	}
	err := problemWorlds{w.pb}.Push()
	w.pb.nesting.choices++
	w.pb.OnBacktrack(func() { w.pb.nesting.choices-- })
	return err
}

func (w activeWorlds) Pop() error              { return w.top().Pop() }
func (w activeWorlds) Commit() error           { return w.top().Commit() }
func (w activeWorlds) ToLeave(open int) int    { return problemWorlds{w.pb}.ToLeave(open) }
func (w activeWorlds) OnBacktrack(undo func()) { w.top().OnBacktrack(undo) }

// problemWorlds gives the language the worlds of a problem.
type problemWorlds struct{ *Problem }

// Worlds returns the worlds of this problem alone.
func (pb *Problem) Worlds() eval.Worlds { return problemWorlds{pb} }

func (w problemWorlds) Pop() error    { return w.Change(w.Problem.Pop) }
func (w problemWorlds) Commit() error { return w.Change(w.Problem.Commit) }

func (w problemWorlds) Push() error {
	return w.Change(func() error {
		w.Problem.Push()
		return limit.CheckElements(w.Depth())
	})
}

// ToLeave lets the worlds that only show a solution go with the one below them, which is the one that the program pushed.
func (w problemWorlds) ToLeave(open int) int {
	if w.working {
		return 1
	}
	return max(min(w.SolutionWorlds()+1, open), 1)
}
