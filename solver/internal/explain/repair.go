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
	cores := newHittingSets(o.sizes(), o.poll)
	for o.Best = len(repair); o.err == nil; o.Best = len(repair) {
		dropped, err := cores.smallest()
		o.fail(err)
		if err != nil || len(dropped) == len(repair) {
			break
		}
		o.Bound = len(dropped)
		if better, found := o.dropUntilSolved(dropped, len(repair), cores); found {
			repair, solution = better, o.Solution()
		}
	}
	return repair, solution
}

// broken returns the constraints that the last solution breaks.
func (o *Oracle) broken(constraints []int) []int {
	solution := o.Solution()
	return slices.DeleteFunc(slices.Clone(constraints), func(i int) bool { return o.holds(o.candidates[i].constraint, solution) })
}

const (
	manyConstraints = 1000
	// maxMisses is how often in a row a short cut may fail before it is given up. On hard
	// timetables more patience cost more than it saved.
	maxMisses = 4
)

// dropUntilSolved drops one more constraint for each new core, and returns the repair that it ends
// with. It gives up when that would be no smaller than the best.
func (o *Oracle) dropUntilSolved(dropped []int, best int, cores *hittingSets) (repair []int, found bool) {
	for kept := without(o.all(), dropped...); len(dropped) < best; {
		status, core := o.check(kept, toTheEnd)
		switch status {
		case assume.Unknown:
			return nil, false
		case assume.Solved:
			slices.Sort(dropped)
			repair = o.broken(dropped)
			return repair, o.err == nil
		}
		core = o.trim(core)
		cores.add(core)
		dropped = append(dropped, cores.commonest(core))
		// In a large problem the next core is sooner met by going on from here.
		if place := slices.Index(kept, dropped[len(dropped)-1]); len(kept) > manyConstraints {
			kept = slices.Concat(kept[place+1:], kept[:place])
		} else {
			kept = slices.Delete(kept, place, place+1)
		}
	}
	return nil, false
}

// trim drops from a core what propagation shows to be spare, for as long as that pays.
// A smaller core rules out more repairs.
func (o *Oracle) trim(core []int) []int {
	misses := 0
	for _, i := range slices.Clone(core) {
		if misses > maxMisses || len(core) == 1 {
			break
		}
		if !slices.Contains(core, i) {
			continue
		}
		misses++
		if status, smaller := o.check(without(core, i), propagationOnly); status == assume.Refuted {
			core, misses = smaller, 0
		}
	}
	return core
}

// sizes returns the number of variables of each candidate.
func (o *Oracle) sizes() []int {
	sizes := make([]int, len(o.candidates))
	for i, c := range o.candidates {
		sizes[i] = len(c.vars)
	}
	return sizes
}
