package search

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Selector picks the variable to branch on. Ties go to the first in the list.
type Selector struct {
	Rule VarRule
	Vars []engine.Var
	// Degrees has the number of constraints on each of Vars, for the rules that use it.
	Degrees []int
	// Afterwards are assigned in order once Vars are fixed: the members of set variables.
	Afterwards []engine.Var
	// LastConflict keeps to the variable whose branch failed last until it is fixed (Lecoutre et al., 2009).
	LastConflict bool
	// Select, if set, is the user's own rule.
	Select func() (x engine.Var, found bool, err error)
}

// VarRule is an order on the open variables.
type VarRule uint8

// The rules.
const (
	InputOrder VarRule = iota
	SmallestDomain
	LargestDomain
	SmallestMin
	LargestMax
	LargestRegret
	LargestDegree
	MostConstrained
	DomainOverDegree
	DomainOverWeight // Boussemart et al., 2004
	RandomVar
)

func (w *walk) selectVar(s *Selector, setsToo bool) (engine.Var, bool) {
	e := w.engine
	if s.LastConflict && !e.Fixed(w.culprit) && w.culpritPlace == w.branching {
		return w.culprit, true
	}
	if s.Select != nil {
		x, found, err := s.Select()
		return x, w.survives(err) && found && !e.Fixed(x)
	}
	for w.cursor < len(s.Vars) && e.Fixed(s.Vars[w.cursor]) {
		w.cursor++
	}
	if w.cursor < len(s.Vars) {
		x := w.bestVar(s)
		w.trace(Event{Kind: Chose, Var: x})
		return x, true
	}
	for ; setsToo && w.cursor < len(s.Vars)+len(s.Afterwards); w.cursor++ {
		if x := s.Afterwards[w.cursor-len(s.Vars)]; !e.Fixed(x) {
			return x, true
		}
	}
	return engine.Zero, false
}

// bestVar applies the rule to the variables from the cursor on, the first of which is open.
func (w *walk) bestVar(s *Selector) engine.Var {
	e, best := w.engine, s.Vars[w.cursor]
	if s.Rule == InputOrder || s.Rule == SmallestDomain && w.size(best) == 2 {
		return best
	}
	w.weights.settle(e)
	if w.diving(s) {
		return w.winner(s)
	}
	e.Charge((len(s.Vars) - w.cursor) / scansPerWork)
	if s.Rule == SmallestDomain { // the usual rule, without floating point
		smallest := engine.None * 2
		for _, x := range s.Vars[w.cursor:] {
			if size := w.size(x); size == 2 {
				return x
			} else if size > 1 && size < smallest {
				best, smallest = x, size
			}
		}
		return best
	}
	lowest := math.Inf(1)
	for i := w.cursor; i < len(s.Vars); i++ {
		if x := s.Vars[i]; !e.Fixed(x) {
			if score := w.score(s, i); score < lowest {
				best, lowest = x, score
			}
		}
	}
	return best
}

// scansPerWork is how many variables are looked at in the time of one cheap propagator.
const scansPerWork = 8

// score is what a rule minimizes.
func (w *walk) score(s *Selector, i int) float64 {
	e, x := w.engine, s.Vars[i]
	switch s.Rule {
	case SmallestDomain:
		return float64(w.size(x))
	case LargestDomain:
		return -float64(w.size(x))
	case SmallestMin:
		return float64(e.Min(x))
	case LargestMax:
		return -float64(e.Max(x))
	case LargestRegret:
		return float64(e.Min(x) - e.Next(x, e.Min(x)))
	case LargestDegree:
		return -float64(s.Degrees[i])
	case MostConstrained:
		return float64(w.size(x)) + 1/float64(s.Degrees[i]+2)
	case DomainOverDegree:
		return float64(w.size(x)) / float64(s.Degrees[i])
	case DomainOverWeight:
		return float64(w.size(x)) / float64(s.Degrees[i]+w.weights.byVar[x.Index()])
	default:
		return w.random.Float64()
	}
}

// size is the number of values that the user sees: an interval variable shows no holes.
func (w *walk) size(x engine.Var) int {
	if x.Index() < len(w.interval) && w.interval[x.Index()] {
		return w.engine.Max(x) - w.engine.Min(x) + 1
	}
	return w.engine.Size(x)
}

// weights counts for each variable the failures of its constraints. A failure is only
// noted at first, since the branching that reads the weights may never be reached.
type weights struct {
	byVar    []int
	failures []int // by propagator, since the last settle
	failed   []engine.PropID
}

func (t *weights) blame(e *engine.Engine) {
	if _, cause := e.Conflict(); cause.Prop >= 0 && int(cause.Prop) < len(t.failures) {
		t.failures[cause.Prop]++
		if t.failures[cause.Prop] == 1 {
			t.failed = append(t.failed, cause.Prop)
		}
	}
}

func (t *weights) settle(e *engine.Engine) {
	for _, id := range t.failed {
		for _, x := range e.Scope(id) {
			t.byVar[x.Index()] += t.failures[id]
		}
		t.failures[id] = 0
	}
	t.failed = t.failed[:0]
}

// ValueChooser picks a value of the chosen variable.
type ValueChooser struct {
	Rule ValueRule
	// Choose, if set, is the user's own rule.
	Choose func(x engine.Var) (int, error)
}

// ValueRule names a value of a domain.
type ValueRule uint8

// The rules.
const (
	MinValue ValueRule = iota
	MaxValue
	MiddleValue
	MedianValue
	RandomValue
	FirstRunEnd // the end of the first range of the domain, or the middle if there is only one
)

func (w *walk) chooseValue(c *ValueChooser, x engine.Var) int {
	e := w.engine
	if c.Choose != nil {
		v, err := c.Choose(x)
		w.survives(err)
		return v
	}
	switch c.Rule {
	case MinValue:
		return e.Min(x)
	case MaxValue:
		return e.Max(x)
	case MedianValue:
		return nthValue(e, x, (e.Size(x)-1)/2)
	case RandomValue:
		return nthValue(e, x, w.random.IntN(e.Size(x)))
	case FirstRunEnd:
		if end := e.RunEnd(x, e.Min(x)); end < e.Max(x) {
			return end
		}
	}
	return e.Min(x) + (e.Max(x)-e.Min(x))/2
}

// valueToTry returns a value of x, for x = v. The middle is then the value nearest to the
// exact mean of the bounds, which is rounded down only for a split.
func (w *walk) valueToTry(c *ValueChooser, x engine.Var) int {
	e := w.engine
	v := w.chooseValue(c, x)
	if above := e.Next(x, v); c.Rule == MiddleValue && c.Choose == nil && !e.Contains(x, v) {
		if below := e.Previous(x, v); e.Min(x)+e.Max(x) > below+above {
			return above
		}
	}
	return e.Nearest(x, v)
}

// nthValue returns a value of x by its rank, from 0.
func nthValue(e *engine.Engine, x engine.Var, n int) int {
	for lo := e.Min(x); ; {
		hi := e.RunEnd(x, lo)
		if lo+n <= hi {
			return lo + n
		}
		n, lo = n-(hi-lo+1), e.Next(x, hi)
	}
}
