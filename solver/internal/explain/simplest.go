package explain

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Small sets of constraints are all tried, while there are few enough for a hint to feel
// instant. Then each consequence of the whole problem has its core made minimal, the most
// promising first, for about a quarter of a second.
const (
	maxSubset   = 3
	maxSubsets  = 500
	shrinkWork  = 1_500_000
	subsetsWork = 4_000_000
	choiceWork  = 4_000_000
)

// A subset is some constraints in increasing order, each plus 1, then zeros.
type subset [maxSubset]int

func subsetOf(constraints ...int) (s subset) {
	for k, i := range slices.Sorted(slices.Values(constraints)) {
		s[k] = i + 1
	}
	return s
}

func (s subset) constraints() (constraints []int) {
	for _, i := range s {
		if i > 0 {
			constraints = append(constraints, i-1)
		}
	}
	return constraints
}

// A finding is the simplest core that a subset had at some time, if it had one.
type finding struct {
	premises
	found  bool
	weight int
	time   int
}

// simpler orders findings. Among equals a contradiction comes first, then what gives a variable its value.
func simpler(a, b finding) int {
	rank := func(f finding) int {
		switch {
		case f.denial == engine.True():
			return 0
		case f.denial.Relation() == engine.NotEqual:
			return 1
		default:
			return 2
		}
	}
	return cmp.Or(len(a.constraints)-len(b.constraints), a.weight-b.weight, rank(a)-rank(b))
}

func (t *Tutor) weighed(core premises) finding {
	return finding{core, true, t.weight(core.atoms), t.now}
}

func (f finding) or(other finding) finding {
	if !f.found || other.found && simpler(other, f) < 0 {
		return other
	}
	return f
}

func (t *Tutor) singles() (subsets []subset) {
	for _, i := range t.constraints {
		subsets = append(subsets, subsetOf(i))
	}
	return subsets
}

func (t *Tutor) openVars(constraints ...int) []*model.Var {
	return slices.DeleteFunc(t.varsOf(constraints), func(x *model.Var) bool { return t.Domain(x).Size() == 1 })
}

// grown returns the subsets with one more constraint, which shares an open variable, or none
// if they are too many. A constraint with one open variable has already said all that it can.
func (t *Tutor) grown(subsets []subset) (larger []subset) {
	usable, seen := map[int]bool{}, map[subset]bool{}
	for _, i := range t.constraints {
		usable[i] = len(t.openVars(i)) > 1
	}
	for _, s := range subsets {
		members := s.constraints()
		for _, x := range t.openVars(members...) {
			for _, i := range t.occursIn[x.Index] {
				if !usable[i] || !usable[members[0]] || slices.Contains(members, i) {
					continue
				}
				if next := subsetOf(append(slices.Clip(members), i)...); !seen[next] {
					seen[next], larger = true, append(larger, next)
				}
			}
			if len(larger) > maxSubsets {
				return nil
			}
		}
	}
	return larger
}

// simplestOf returns the simplest core that any of the subsets has.
func (t *Tutor) simplestOf(subsets []subset) (core premises, found bool) {
	var best finding
	end := t.search.Work + subsetsWork
	for _, s := range subsets {
		f, known := t.findings[s]
		if !known || slices.ContainsFunc(t.varsOf(s.constraints()), func(x *model.Var) bool { return t.changedAt[x.Index] > f.time }) {
			f = t.examine(s.constraints())
			t.findings[s] = f
		}
		best = best.or(f)
		if best.found && best.weight <= 1 || t.err != nil || t.search.Work > end && (best.found || s[1] > 0) {
			break
		}
	}
	return best.premises, best.found
}

// examine finds the core with the fewest facts among those of all that some constraints imply.
func (t *Tutor) examine(constraints []int) finding {
	const promising = 3 // the cores that are made minimal; they seldom have much to lose
	known := t.known(constraints)
	var cores []finding
	status, core := t.ask(known, smallEffort)
	if status == assume.Refuted {
		cores = append(cores, t.weighed(core))
	} else {
		probe := probe{Oracle: t.Oracle, premises: known, limit: smallEffort, found: func(core premises) bool {
			cores = append(cores, t.weighed(core))
			return cores[len(cores)-1].weight > 1
		}}
		probe.run(t.varsOf(constraints), t.Domain)
	}
	slices.SortStableFunc(cores, simpler)
	best := finding{time: t.now}
	for _, f := range cores[:min(len(cores), promising)] {
		best = best.or(t.weighed(t.fewerFacts(f.premises)))
	}
	return best
}

// nextFromAll looks for consequences of the whole problem, with more effort until it finds some
// or knows that there is none. Once it has seen two solutions a choice must come, and it does not look for long.
func (t *Tutor) nextFromAll() (step Step, found bool) {
	known, start := t.known(t.constraints), t.search.Work
	var first []int
	several := false
	tried := func(status assume.Status) bool {
		if status == assume.Solved && !several {
			values := t.Solution().Values
			several = first != nil && slices.ContainsFunc(t.openVars(t.constraints...), func(x *model.Var) bool { return values[x.Index] != first[x.Index] })
			first = values
		}
		if several && t.search.Work > start+choiceWork {
			t.example = first
		}
		return t.example == nil
	}
	for limit := propagationOnly; t.err == nil && t.example == nil; limit = max(4*limit, firstRound) {
		var cores []premises
		end := t.search.Work + shrinkWork
		probe := probe{Oracle: t.Oracle, premises: known, limit: limit, tried: tried, found: func(core premises) bool {
			cores = append(cores, core)
			return t.search.Work < end && core.denial != engine.True()
		}}
		probe.run(t.varsOf(t.constraints), t.Domain)
		if len(cores) > 0 {
			return t.preferReadable(t.conclude(t.smallest(cores, known)), cores), true
		}
		if !probe.gaveUp {
			break
		}
	}
	return step, false
}

// smallest makes some cores minimal, in their constraints first, and returns the simplest.
func (t *Tutor) smallest(cores []premises, known premises) premises {
	slices.SortStableFunc(cores, func(a, b premises) int { return len(a.constraints) - len(b.constraints) })
	var best finding
	most, end := noLimits, t.search.Work+shrinkWork
	for _, core := range cores {
		core.atoms = known.atoms
		constraints, minimal := t.shrink(core, most)
		if minimal {
			core.constraints, core.atoms = constraints, t.known(constraints).atoms
			best = best.or(t.weighed(t.fewerFacts(core)))
			most = limits{len(constraints), end}
		}
	}
	return best.premises
}

// leap takes a creeping bound as far as the whole problem lets it go. Otherwise x < y with
// y < x would take a step for each value.
func (t *Tutor) leap() (step Step, found bool) {
	x := t.creeping
	if x == nil {
		return step, false
	}
	t.creeping = nil
	known := t.known(t.constraints)
	var cores []premises
	status, core := t.ask(known, smallEffort)
	if status == assume.Refuted {
		cores = append(cores, core)
	} else {
		probe := probe{Oracle: t.Oracle, premises: known, limit: smallEffort, found: func(core premises) bool {
			cores = append(cores, core)
			return true
		}}
		probe.bounds(x, t.Domain(x))
	}
	if len(cores) == 0 {
		return step, false
	}
	return t.conclude(t.smallest(cores, known)), true
}
