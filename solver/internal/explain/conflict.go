package explain

import (
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A problem has many minimal conflicts, and a small one is easier to read. So the search is
// tried again in other orders while it is cheap. The work is some hundredths of a second;
// the figures come from trials on random rosters, graphs, sudokus and schedules.
const (
	maxAttempts  = 24
	attemptsWork = 400_000
	patience     = 2000 // conflicts, for a question whose answer can be done without
)

// Conflict returns candidates that cannot hold together, though they can without any one of
// them. There are none if the given constraints fail by themselves. If all the candidates
// can hold, refuted is false and Solution shows how. After an error the conflict is the
// smallest so far, and need not be minimal.
func (o *Oracle) Conflict() (conflict []int, refuted bool) {
	order := o.all()
	slices.SortStableFunc(order, func(i, j int) int { return len(o.candidates[i].vars) - len(o.candidates[j].vars) })
	random := rand.New(rand.NewPCG(1, 1))
	for attempt := 0; attempt < maxAttempts && o.err == nil; attempt++ {
		status, core := o.check(order, toTheEnd)
		if status != assume.Refuted {
			break
		}
		o.noteSize(core)
		core = o.shrink(premises{constraints: o.onFewVariables(order, core)}, len(o.candidates)+1)
		if !refuted || len(core) < len(conflict) {
			conflict, refuted = core, true
		}
		if len(conflict) <= 2 || o.search.Work > attemptsWork*int64(attempt+1)/int64(attempt+2) {
			break
		}
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	slices.Sort(conflict)
	return conflict, refuted
}

// QuicklyRefutes reports whether a short search shows that some candidates cannot hold together.
func (o *Oracle) QuicklyRefutes(constraints []int) bool {
	status, _ := o.check(constraints, patience)
	return status == assume.Refuted
}

func (o *Oracle) noteSize(answer []int) {
	if o.Best < 0 || len(answer) < o.Best {
		o.Best = len(answer)
	}
}

// onFewVariables returns a core on fewer variables, if it finds one. It tries to do without
// each, the least constrained first, and meanwhile keeps all the constraints on the others.
// That leads to the dense heart of a problem, where the small conflicts are.
func (o *Oracle) onFewVariables(order, core []int) []int {
	const maxFailures = 40 // variables that had to stay
	kept := o.within(order, o.varsOf(core))
	tried := map[*model.Var]bool{}
	for len(tried) < maxFailures && len(kept) > len(o.varsOf(kept)) && o.err == nil {
		x := o.leastConstrained(kept, tried)
		if x == nil {
			break
		}
		rest := without(kept, o.occursIn[x.Index]...)
		if status, smaller := o.check(rest, patience); status == assume.Refuted {
			core, kept = smaller, o.within(rest, o.varsOf(smaller))
			o.noteSize(core)
		} else {
			tried[x] = true
		}
	}
	return core
}

// within returns the constraints that have no other variables than some.
func (o *Oracle) within(constraints []int, vars []*model.Var) []int {
	allowed := make([]bool, len(o.program.Vars))
	for _, x := range vars {
		allowed[x.Index] = true
	}
	return slices.DeleteFunc(slices.Clone(constraints), func(i int) bool {
		return slices.ContainsFunc(o.candidates[i].vars, func(x *model.Var) bool { return !allowed[x.Index] })
	})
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

func (o *Oracle) leastConstrained(constraints []int, skipped map[*model.Var]bool) (least *model.Var) {
	degrees := o.degrees(constraints)
	for _, x := range o.varsOf(constraints) {
		if !skipped[x] && (least == nil || degrees[x.Index] < degrees[least.Index]) {
			least = x
		}
	}
	return least
}

// shrink makes a core minimal, by trying it without each constraint, the last first. When that
// is refuted too, the new core replaces it. It gives up once enough are known to be needed.
func (o *Oracle) shrink(p premises, enough int) []int {
	core, needed := p.constraints, map[int]bool{}
	for len(needed) < enough && o.err == nil {
		o.Bound = min(len(needed), o.Best)
		// The needed ones go first, so that a proof uses as few of the others as it can.
		sure := slices.DeleteFunc(slices.Clone(core), func(i int) bool { return !needed[i] })
		doubtful := slices.DeleteFunc(slices.Clone(core), func(i int) bool { return needed[i] })
		if len(doubtful) == 0 {
			break
		}
		last := len(doubtful) - 1
		p.constraints = append(sure, doubtful[:last]...)
		switch status, smaller := o.ask(p, toTheEnd); status {
		case assume.Refuted:
			core = smaller.constraints
			o.noteSize(core)
		case assume.Solved:
			needed[doubtful[last]] = true
			if len(p.atoms) == 0 && p.denial == engine.True() {
				o.newRotation(core, needed).from(doubtful[last])
			}
		}
	}
	return core
}
