package solver

import (
	"errors"
)

// Depth returns the number of open worlds.
func (p *Problem) Depth() int { return p.program.Engine.Level() }

// Push opens a world. Pop undoes the domain changes made in it.
func (p *Problem) Push() { p.program.Engine.Push() }

// ErrNoWorld is the error for leaving a world that is not open.
var ErrNoWorld = errors.New("there is no world to leave")

var errSearchWorld = errors.New("this world belongs to the running search")

// Pop leaves the last world, and undoes its changes. Variables and constraints made in it stay.
func (p *Problem) Pop() error { return p.PopTo(p.Depth() - 1) }

// PopTo leaves worlds until depth are open.
func (p *Problem) PopTo(depth int) error {
	if err := p.releaseWorlds(depth); err != nil {
		return err
	}
	p.program.Engine.PopTo(depth)
	return nil
}

// Commit leaves the last world, and keeps its changes as part of the one before.
func (p *Problem) Commit() error {
	if p.paused != nil && p.Depth() <= p.paused.pausedAt {
		return errors.New("this world belongs to a search that is being stepped")
	}
	if err := p.releaseWorlds(p.Depth() - 1); err != nil {
		return err
	}
	p.program.Engine.Commit()
	p.commitEdits()
	return nil
}

// releaseWorlds prepares to leave the worlds above depth. A paused search that needs them ends.
func (p *Problem) releaseWorlds(depth int) error {
	switch {
	case depth < 0 || depth > p.Depth():
		return ErrNoWorld
	case p.running != nil && depth < p.running.Level() || p.program.Engine.Propagating():
		return errSearchWorld
	}
	if p.paused != nil && depth < p.paused.pausedAt {
		p.paused.Stop()
	}
	if depth < p.solutionWorld {
		p.solutionWorld = 0
	}
	return nil
}

// OnBacktrack calls undo when the current world is left by Pop or by a search.
// With no world open it does nothing.
func (p *Problem) OnBacktrack(undo func()) { p.program.Engine.OnBacktrack(undo) }

// AtSolution reports whether the last world is the one that a search or Restore opened to show a solution.
func (p *Problem) AtSolution() bool { return p.solutionWorld > 0 && p.solutionWorld == p.Depth() }

// leaveSolution pops the world that shows a solution, if there is one.
func (p *Problem) leaveSolution() error {
	if p.solutionWorld == 0 {
		return nil
	}
	return p.PopTo(p.solutionWorld - 1)
}
