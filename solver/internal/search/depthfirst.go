package search

// outcome is what one move of a search did.
type outcome uint8

const (
	moved     outcome = iota // it only went back up
	branched                 // it took a branch
	atLeaf                   // the branchings have nothing left to choose
	solved                   // that leaf was a solution
	restarted                // it went back to the root, for a new tree
	exhausted                // nothing is left of the tree
)

// depthFirst makes one move of the textbook search: down into a new choice point, or, from
// a node that is done with, back to the next branch of the last one. The stack of choice
// points takes the place of recursion, so that the caller can pause between any two moves.
func (w *walk) depthFirst() outcome {
	switch {
	case !w.dead:
		return w.descend()
	case len(w.choices) > 0:
		return w.backtrack()
	default:
		return exhausted
	}
}

// descend opens a choice point, and takes its first branch in a new world.
func (w *walk) descend() outcome {
	var c choice
	found := w.choose(&c)
	switch {
	case w.dead || w.err != nil: // the user's branching failed
		return moved
	case !found:
		return atLeaf
	case !w.open(&c): // a limit is reached
		return moved
	}
	w.branch(&c)
	return branched
}

// backtrack undoes the current branch of the last choice point, and takes its next one.
func (w *walk) backtrack() outcome {
	if !w.countBacktrack() {
		return moved
	}
	w.returnTo(&w.choices[len(w.choices)-1])
	w.trace(Event{Kind: Backtracked})
	return w.nextBranch()
}
