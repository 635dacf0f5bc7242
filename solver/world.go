package solver

import (
	"errors"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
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
// The values of a solution count as direct changes from then on.
func (p *Problem) Commit() error {
	if p.paused != nil && p.Depth() <= p.paused.pausedAt {
		return errors.New("this world belongs to a search that is being stepped")
	}
	if err := p.releaseWorlds(p.Depth() - 1); err != nil {
		return err
	}
	if p.AtSolution() {
		p.adoptSolution()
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
	case p.program.Engine.Propagating() && depth >= p.floor:
		return nil // a filter leaves a world that it opened
	case p.running != nil && depth < p.running.Level() || p.program.Engine.Propagating():
		return errSearchWorld
	}
	if p.paused != nil && depth < p.paused.pausedAt {
		p.paused.Stop()
	}
	return nil
}

// OnBacktrack calls undo when the current world is left by Pop or by a search.
// With no world open it does nothing.
func (p *Problem) OnBacktrack(undo func()) { p.memory.OnBacktrack(p.program.Engine, undo) }

// A solutionWorld is a world that a search or Restore opened to show a solution.
// A search that starts there opens another.
type solutionWorld struct {
	below *solutionWorld
	depth int
	vars  int // how many the problem had
}

// showSolution says that the last world shows a solution, until it is left.
func (p *Problem) showSolution() {
	p.shown = &solutionWorld{p.shown, p.Depth(), len(p.program.Vars)}
	p.OnBacktrack(func() {
		for p.shown != nil && p.shown.depth > p.Depth() {
			p.shown = p.shown.below
		}
	})
}

// AtSolution reports whether the last world is the one that a search or Restore opened to show a solution.
func (p *Problem) AtSolution() bool { return p.shown != nil && p.shown.depth == p.Depth() }

// SolutionWorlds counts the last worlds that show a solution. Each search that stops at one adds its own.
func (p *Problem) SolutionWorlds() (count int) {
	for w := p.shown; w != nil && w.depth == p.Depth()-count; w = w.below {
		count++
	}
	return count
}

// adoptSolution turns the values of the solution in the last world into direct changes.
func (p *Problem) adoptSolution() {
	vars := p.program.Vars[:p.shown.vars]
	p.shown = p.shown.below
	if p.busy() {
		return
	}
	for _, x := range vars {
		if bounds := p.program.Bounds(x); bounds.Lo == bounds.Hi && x.Definition == nil {
			p.note(edit{kind: adopted, narrowing: narrowing{x: x, relation: engine.Equal, value: bounds.Lo}})
		}
	}
}

// firstSolutionWorld returns the lowest that is open, or nil. Inside a search, it looks
// no lower than the current node.
func (p *Problem) firstSolutionWorld() *solutionWorld {
	first := p.shown
	for first != nil && first.below != nil && (p.running == nil || first.below.depth > p.running.Level()) {
		first = first.below
	}
	return first
}

// leaveSolution pops the worlds that show a solution, if there are any.
func (p *Problem) leaveSolution() error {
	if p.shown == nil {
		return nil
	}
	return p.PopTo(p.firstSolutionWorld().depth - 1)
}

// depthOutsideSearch returns the number of worlds below those of a solution or a paused search.
func (p *Problem) depthOutsideSearch() int {
	depth := p.Depth()
	if p.paused != nil {
		depth = p.paused.run.Base()
	}
	if p.shown != nil {
		depth = min(depth, p.firstSolutionWorld().depth-1)
	}
	return depth
}
