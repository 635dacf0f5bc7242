package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Repair returns as few candidates as possible without which the others can hold, and how they
// do. That is nil if the given constraints fail by themselves. After an error the repair is the smallest so far.
//
// A repair must take a constraint from every core. So it takes the fewest that hit the cores
// known so far, and either that works or it yields a new core (Davies and Bacchus, 2011).
func (o *Oracle) Repair() (repair []int, solution *model.Assignment) {
	if status, _ := o.check(nil, toTheEnd); status != assume.Solved {
		return nil, nil
	}
	repair, solution = o.broken(o.all()), o.Solution()
	cores := newHittingSets(len(o.candidates), o.poll)
	for o.Best = len(repair); o.err == nil; o.Best = len(repair) {
		dropped, err := cores.smallest()
		if o.fail(err); err != nil || len(dropped) == len(repair) {
			break
		}
		o.Bound = len(dropped)
		if dropped, found := o.dropUntilSolved(dropped, cores); found && len(dropped) < len(repair) {
			repair, solution = dropped, o.Solution()
		}
	}
	return repair, solution
}

// broken returns the constraints that the last solution breaks.
func (o *Oracle) broken(constraints []int) []int {
	solution := o.Solution()
	return slices.DeleteFunc(slices.Clone(constraints), func(i int) bool { return o.holds(o.candidates[i].constraint, solution) })
}

// dropUntilSolved drops one more constraint for each new core, and returns the repair that it ends with.
func (o *Oracle) dropUntilSolved(dropped []int, cores *hittingSets) (repair []int, found bool) {
	for {
		before := o.search.Work
		status, core := o.check(without(o.all(), dropped...), toTheEnd)
		switch status {
		case assume.Unknown:
			return nil, false
		case assume.Solved:
			slices.Sort(dropped)
			repair = o.broken(dropped)
			return repair, o.err == nil
		}
		core = o.trim(core, o.search.Work-before)
		cores.add(core)
		dropped = append(dropped, cores.commonest(core))
	}
}

// trim drops from a core what is quickly seen to be spare, in about the work that finding it took.
// A smaller core rules out more repairs.
func (o *Oracle) trim(core []int, work int64) []int {
	const glance, leastWork = 20, 2000 // conflicts for one question; enough for a small core
	end := o.search.Work + work + leastWork
	for _, i := range slices.Clone(core) {
		if o.search.Work > end || len(core) == 1 {
			break
		}
		if !slices.Contains(core, i) {
			continue
		}
		if status, smaller := o.check(without(core, i), glance); status == assume.Refuted {
			core = smaller
		}
	}
	return core
}
