package explain

import "github.com/chocorepl/chocorepl/solver/internal/model"

// A rotation finds needed constraints without a search. An assignment that breaks just one
// constraint of a core shows that it is needed. Changing one value often mends that one and
// breaks just one other, which is then needed too (Belov and Marques-Silva, 2011).
type rotation struct {
	*Oracle
	inCore     map[int]bool
	needed     map[int]bool
	assignment *model.Assignment
}

// Beyond these, trying values costs more than a search.
const (
	maxRotatedVars = 8
	maxShift       = 16
)

// maxRotations keeps the recursion within the stack of a browser.
const maxRotations = 1000

// newRotation starts from the last solution.
func (o *Oracle) newRotation(core []int, needed map[int]bool) *rotation {
	r := &rotation{o, make(map[int]bool, len(core)), needed, o.Solution()}
	for _, i := range core {
		r.inCore[i] = true
	}
	return r
}

// from marks what can be reached from the assignment, which breaks only the given constraint.
func (r *rotation) from(broken, depth int) {
	c, e, values := r.candidates[broken], r.program.Engine, r.assignment.Values
	if len(c.vars) > maxRotatedVars || depth > maxRotations {
		return
	}
	for _, x := range c.vars {
		id, was := r.program.Var(x), values[x.Index]
		for v := max(was-maxShift, e.Min(id)); v <= min(was+maxShift, e.Max(id)) && r.spend(1); v++ {
			values[x.Index] = v
			if !e.Contains(id, v) || !r.holds(c.constraint, r.assignment) {
				continue
			}
			if next, single := r.onlyBroken(x); single {
				r.needed[next] = true
				r.from(next, depth+1)
			}
		}
		values[x.Index] = was
	}
}

// onlyBroken returns the one constraint on x that the assignment breaks, if it is not yet known to be needed.
func (r *rotation) onlyBroken(x *model.Var) (broken int, single bool) {
	for _, i := range r.occursIn[x.Index] {
		if r.inCore[i] && !r.holds(r.candidates[i].constraint, r.assignment) {
			if single || r.needed[i] {
				return 0, false
			}
			broken, single = i, true
		}
	}
	for _, i := range r.givenOn[x.Index] {
		single = single && r.holds(r.given[i], r.assignment)
	}
	return broken, single && r.err == nil
}
