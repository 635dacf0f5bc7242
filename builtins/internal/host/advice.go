package host

import (
	"cmp"
	"fmt"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

// Advise tells a user at the prompt what a call has done, and what to type next.
// It says nothing in a script, or if the form goes on after the call.
func Advise(c *call, format string, args ...any) {
	if session.Of(c.Interp).EndsEnteredForm(c.Span()) {
		_, _ = fmt.Fprintf(c.Options.Err, "note: "+format+"\n", args...) // there is nowhere to report a failure
	}
}

// NameIn returns what the program calls a problem, for advice about a call.
func (pb *Problem) NameIn(c *call) string {
	if c.Args[0] == any(pb) && c.ArgName(0) != "" {
		return c.ArgName(0)
	}
	var name string
	for _, g := range c.UserGlobals() {
		if g.Value == any(pb) {
			name = g.Name
		}
	}
	return cmp.Or(name, "pb")
}

// HowToLeaveSolution returns the call that leaves the solution that a problem stands at, and no other world.
func (pb *Problem) HowToLeaveSolution(c *call) string {
	if pb.SolutionWorlds() == pb.Depth() {
		return fmt.Sprintf("popWorld(%s)", pb.NameIn(c))
	}
	return fmt.Sprintf("setWorld(%s, %d)", pb.NameIn(c), pb.WorldsBelow(c)+pb.Depth()-pb.SolutionWorlds())
}

// WorldsBelow counts the worlds that world?() has beside the problem's own: those pushed before there was a problem.
func (pb *Problem) WorldsBelow(c *call) int {
	if pb == RegistryOf(c.Interp).Active() {
		return c.WorldDepth() - pb.Depth()
	}
	return 0
}

// Blame returns the error of a change or a propagation. If that is a contradiction at a solution, it says so first.
func (pb *Problem) Blame(c *call, err error) error {
	if err != nil && eval.IsContradiction(err) && pb.AtSolution() {
		Advise(c, "the variables still have the values of the last solution; %s gives their domains back", pb.HowToLeaveSolution(c))
	}
	return err
}
