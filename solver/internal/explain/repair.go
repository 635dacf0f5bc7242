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
	status, _ := o.check(nil, toTheEnd)
	if status != assume.Solved {
		return nil, nil
	}
	r := &repairer{Oracle: o, cores: newHittingSets(o.sizes(), o.poll)}
	r.best, r.solution = o.all(), o.Solution()
	r.offer(r.best)
	for o.err == nil {
		dropped, err := r.cores.smallest()
		o.fail(err)
		if err != nil || len(dropped) == len(r.best) {
			break
		}
		o.Bound = len(dropped)
		r.dropUntilSolved(dropped)
	}
	r.preferLater()
	return r.best, r.solution
}

// A repairer keeps the best repair so far, and the cores that bound it from below.
type repairer struct {
	*Oracle
	cores    *hittingSets
	best     []int
	solution *model.Assignment
	polished bool
}

// offer takes the last solution, which was found without some constraints, if it breaks fewer than the best.
func (r *repairer) offer(dropped []int) {
	solution := r.Solution()
	broken := slices.DeleteFunc(slices.Clone(dropped), func(i int) bool { return r.holds(r.candidates[i].constraint, solution) })
	if r.err == nil && len(broken) < len(r.best) {
		slices.Sort(broken)
		r.best, r.solution = broken, solution
	}
	r.Best = len(r.best)
}

const (
	manyConstraints = 1000
	// maxMisses is how often in a row a short cut may fail before it is given up. On hard
	// timetables more patience cost more than it saved.
	maxMisses = 4
)

// dropUntilSolved drops one more constraint for each new core, while that may beat the best repair.
func (r *repairer) dropUntilSolved(dropped []int) {
	for kept := without(r.all(), dropped...); len(dropped) < len(r.best); {
		status, core := r.decide(kept)
		if status == assume.Solved {
			r.offer(dropped)
		}
		if status != assume.Refuted {
			return
		}
		core = r.trim(core)
		r.cores.add(core)
		next := r.cores.commonest(core)
		dropped = append(dropped, next)
		// In a large problem the next core is sooner met by going on from here.
		if place := slices.Index(kept, next); len(kept) > manyConstraints {
			kept = slices.Concat(kept[place+1:], kept[:place])
		} else {
			kept = slices.Delete(kept, place, place+1)
		}
	}
}

// decide checks some constraints. Before the first long search it makes the best repair worth
// showing, in case the user stops it: it puts back each constraint that is quick to satisfy.
func (r *repairer) decide(constraints []int) (status assume.Status, core []int) {
	if r.polished {
		return r.check(constraints, toTheEnd)
	}
	status, core = r.check(constraints, patience)
	if status != assume.Unknown {
		return status, core
	}
	r.polished = true
	for _, i := range r.best {
		if !slices.Contains(r.best, i) {
			continue
		}
		others := without(r.best, i)
		status, _ := r.check(without(r.all(), others...), firstRound)
		if status == assume.Solved {
			r.offer(others)
		}
	}
	return r.check(constraints, toTheEnd)
}

// preferLater exchanges constraints of the best repair for later ones, as far as that is quick.
// The constraint that a user added last is the likeliest to be the mistake.
func (r *repairer) preferLater() {
	end := r.search.Work + workPerConstraint
	for _, i := range r.best {
		if r.search.Work > end || r.err != nil {
			return
		}
		others := without(r.best, i)
		for _, j := range slices.Backward(r.cores.completions(others)) {
			if j <= i || r.search.Work > end {
				break
			}
			exchanged := append(slices.Clip(others), j)
			status, _ := r.check(without(r.all(), exchanged...), firstRound)
			if status == assume.Solved {
				slices.Sort(exchanged)
				r.best, r.solution = exchanged, r.Solution()
				break
			}
		}
		r.search.Work += int64(len(r.cores.sets))
	}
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
		status, smaller := o.check(without(core, i), propagationOnly)
		if status == assume.Refuted {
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
