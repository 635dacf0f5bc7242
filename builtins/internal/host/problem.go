package host

import (
	"math"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var ProblemClass = value.NewClass("Problem", value.ObjectClass)

// A Problem is one of the solver's as a value of the language, with what the language keeps about it.
type Problem struct {
	*solver.Problem
	Searches  Searches
	Allowance Allowance
	Cause     any // of its last contradiction

	in       *eval.Interp
	serial   int
	past     *session.Undoable
	working  bool // it is being propagated or searched
	nesting  nesting
	listings listings
	own      subclassing
}

func (*Problem) Class() *value.Class { return ProblemClass }
func (pb *Problem) Order() int       { return pb.serial }

// Interp returns the interpreter that made the problem.
func (pb *Problem) Interp() *eval.Interp { return pb.in }

// Working reports whether the problem is being propagated or searched.
func (pb *Problem) Working() bool { return pb.working }

// Searches is what a problem knows of the searches on it.
type Searches struct {
	Last     Searcher // the tree search attached last, or nil
	Feasible bool     // whether the last search found a solution
	Advised  bool     // the user has been told of free search

	MaxBacktracks          int64 // for solve, minimize and maximize
	LocalTries, LocalMoves int   // as in solver.LocalOptions
}

// A Searcher is a solver object of the language.
type Searcher interface {
	value.Host
	Attached() (*Problem, error)
	Stats() solver.Stats
}

// An Allowance holds the limits that CHOCO 1.324 sets on a problem's variables. Here each only warns, once.
type Allowance struct {
	capacity                         int // the n of makeProblem
	constants                        int // variables that do not count toward it
	warnedOfCapacity, warnedOfBounds bool
}

// CountConstant lets one more variable stand outside the capacity.
func (a *Allowance) CountConstant() { a.constants++ }

// CheckCapacity warns, at the prompt, if pb has more variables than it was made for. Programs of 2002 often do.
func (a *Allowance) CheckCapacity(c *call, pb *Problem) {
	if a.warnedOfCapacity || a.capacity == math.MaxInt || !session.Of(pb.in).Interactive() {
		return
	}
	if len(pb.IntVars())+len(pb.SetVars())-a.constants > a.capacity {
		a.warnedOfCapacity = true
		c.Warn("%s was made for %s and now has more, which does no harm here", pb.Name(), Counted(a.capacity, "variable"))
	}
}

// CheckBounds warns if the domain of a new variable is wider than CHOCO's integers.
func (a *Allowance) CheckBounds(c *call, x *solver.IntVar) {
	if max(-x.Min(), x.Max()) > CustomaryBound && !a.warnedOfBounds {
		a.warnedOfBounds = true
		c.Warn("the domain of %s goes past MININT .. MAXINT, which CHOCO 1.324 does not allow", x.Name())
	}
}

// CountFixed counts the variables that have their value.
func (pb *Problem) CountFixed() (n int) {
	for _, x := range pb.IntVars() {
		if _, fixed := x.Value(); fixed {
			n++
		}
	}
	for _, s := range pb.SetVars() {
		if _, fixed := s.Value(); fixed {
			n++
		}
	}
	return n
}
