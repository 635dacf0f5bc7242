package builtins

// activeWorlds are the worlds that choice() and stored values use: those of the active problem.
// A problem made after a choice() has its worlds on top of that one, so that the matching
// backtrack() still finds it.
type activeWorlds struct{ pb *problem }

// choosing returns the nearest problem, from pb down, that has a world of choice() or of a running search open, or nil.
func (pb *problem) choosing() *problem {
	for pb != nil && (pb.choices == 0 && !pb.working || pb.Depth() == 0) {
		pb = pb.madeIn
	}
	return pb
}

// top returns the worlds that hold the current one.
func (w activeWorlds) top() problemWorlds {
	if below := w.pb.madeIn.choosing(); below != nil && w.pb.Depth() == 0 {
		return problemWorlds{below}
	}
	return problemWorlds{w.pb}
}

func (w activeWorlds) Depth() (depth int) {
	for pb := w.pb; pb != nil; pb = pb.madeIn.choosing() {
		depth += pb.Depth()
	}
	return depth
}

func (w activeWorlds) Push() error {
	if w.pb.Depth() == 0 {
		w.pb.choices = 0 // a commit may have ended them
	}
	err := problemWorlds{w.pb}.Push()
	w.pb.choices++
	w.pb.OnBacktrack(func() { w.pb.choices-- })
	return err
}

func (w activeWorlds) Pop() error              { return w.top().Pop() }
func (w activeWorlds) Commit() error           { return w.top().Commit() }
func (w activeWorlds) OnBacktrack(undo func()) { w.top().OnBacktrack(undo) }

// worldsToLeave counts the worlds that one popWorld or backtrack() leaves, of so many open; pb may be nil.
// A world that only shows a solution goes with the one below it, which is the one that the program pushed.
func worldsToLeave(pb *problem, open int) int {
	if pb != nil && pb.AtSolution() && open > 1 && !pb.working {
		return 2
	}
	return 1
}
