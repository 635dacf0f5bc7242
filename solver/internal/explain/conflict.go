package explain

import (
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Conflict returns candidates that cannot hold together, though they can without any one of
// them. There are none if the given constraints fail by themselves. If all the candidates
// can hold, refuted is false and Solution shows how. After an error the conflict is the
// smallest so far, and need not be minimal.
func (o *Oracle) Conflict() (conflict []int, refuted bool) {
	order, sizes := o.all(), o.sizes()
	slices.SortStableFunc(order, func(i, j int) int { return sizes[i] - sizes[j] })
	status, core := o.check(order, toTheEnd)
	if status != assume.Refuted {
		return nil, false
	}
	conflict, _ = o.shrink(premises{constraints: core}, noLimits)
	conflict = o.smaller(conflict)
	slices.Sort(conflict)
	return conflict, true
}

// The effort spent on a smaller conflict: more for a long one, and at most about a fifth of
// a second. The figures come from trials on random rosters, graphs, sudokus and schedules.
const (
	maxAttempts       = 64
	workPerConstraint = 50_000
	maxAttemptsWork   = 3_000_000
	patience          = 2000 // conflicts, for a question whose answer can be done without
)

// smaller looks for a conflict that is easier to read: a problem has many, of very different
// sizes. Each attempt leaves out one constraint of the best so far, and two in three stay near it.
func (o *Oracle) smaller(conflict []int) []int {
	var unavoidable []int // they are in every conflict
	start := o.search.Work
	for attempt := range maxAttempts {
		end := start + min(workPerConstraint*int64(len(conflict)-2), maxAttemptsWork)
		avoidable := without(conflict, unavoidable...)
		if o.err != nil || o.search.Work >= end || len(avoidable) == 0 {
			break
		}
		order, left := o.random.Perm(len(o.candidates)), avoidable[o.random.IntN(len(avoidable))]
		if attempt%3 != 1 {
			order = o.around(conflict, order)
		}
		status, core := o.check(without(order, left), patience)
		switch status {
		case assume.Solved:
			unavoidable = append(unavoidable, left)
		case assume.Refuted:
			other, minimal := o.shrink(premises{constraints: core}, limits{len(conflict), end})
			if minimal {
				conflict = other
			}
		}
	}
	return conflict
}

// around puts a conflict first among some constraints, then those that bring in the fewest new variables.
func (o *Oracle) around(conflict, order []int) []int {
	degrees, novelty := o.degrees(conflict), make([]int, len(o.candidates))
	for i, c := range o.candidates {
		for _, x := range c.vars {
			if degrees[x.Index] == 0 {
				novelty[i]++
			}
		}
	}
	others := without(order, conflict...)
	slices.SortStableFunc(others, func(i, j int) int { return novelty[i] - novelty[j] })
	return slices.Concat(conflict, others)
}

// QuicklyRefutes reports whether a short search shows that some candidates cannot hold together.
func (o *Oracle) QuicklyRefutes(constraints []int) bool {
	status, _ := o.check(constraints, patience)
	return status == assume.Refuted
}

// degrees returns the number of some constraints that each variable is in, by its index.
func (o *Oracle) degrees(constraints []int) []int {
	degrees := make([]int, len(o.program.Vars))
	for _, i := range constraints {
		for _, x := range o.candidates[i].vars {
			degrees[x.Index]++
		}
	}
	return degrees
}

// limits say when a core is no longer worth shrinking.
type limits struct {
	size int   // once more than so many of its constraints are known to be needed
	work int64 // once the search's work has passed this
}

var noLimits = limits{math.MaxInt, math.MaxInt64}

// shrink makes the constraints of a core minimal, by trying it without each. When that is
// refuted too, the new core replaces it.
func (o *Oracle) shrink(p premises, most limits) (core []int, minimal bool) {
	core, needed := p.constraints, map[int]bool{}
	for len(needed) <= most.size && o.search.Work <= most.work && o.err == nil {
		if most == noLimits {
			o.Best, o.Bound = len(core), len(needed)
		}
		// The needed ones go first, so that a proof uses as few of the others as it can.
		sure := slices.DeleteFunc(slices.Clone(core), func(i int) bool { return !needed[i] })
		doubtful := o.loosestLast(without(core, sure...), core)
		if len(doubtful) == 0 {
			return core, true
		}
		last := len(doubtful) - 1
		p.constraints = slices.Concat(sure, doubtful[:last])
		status, smaller := o.ask(p, toTheEnd)
		switch status {
		case assume.Refuted:
			core = smaller.constraints
		case assume.Solved:
			needed[doubtful[last]] = true
			if len(p.atoms) == 0 && p.denial == engine.True() {
				o.newRotation(core, needed).from(doubtful[last], 0)
			}
		}
	}
	return core, false
}

// loosestLast sorts some constraints of a core by how much of it their variables are in.
// Dropping from the fringe leads to the dense heart of a problem, where the small conflicts are.
func (o *Oracle) loosestLast(constraints, core []int) []int {
	degrees, ties := o.degrees(core), make(map[int]int, len(constraints))
	for _, i := range constraints {
		for _, x := range o.candidates[i].vars {
			ties[i] += degrees[x.Index]
		}
	}
	slices.SortStableFunc(constraints, func(i, j int) int { return ties[j] - ties[i] })
	return constraints
}
