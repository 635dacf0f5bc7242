package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

const (
	// maxArgument is the number of steps after which an argument is no help to a reader.
	maxArgument = 200
	// argumentWork bounds the search for one, to about a tenth of a second.
	argumentWork = 2_000_000
)

// argue breaks a step into simple ones, which lead by its own constraints from the opposite of
// its conclusion to a contradiction. It returns nothing if that would take suppositions three deep.
func (t *Tutor) argue(step Step) []Step {
	denied := step.Conclusions[0]
	return t.suppose(step.Constraints, denied.Var, denied.Before.Minus(denied.Values), 1, t.search.Work+argumentWork)
}

// suppose returns the steps from a narrower domain to a contradiction, or nothing. Those may make further suppositions.
func (t *Tutor) suppose(constraints []int, x *model.Var, domain Values, further int, end int64) (steps []Step) {
	inner := newTutor(t.vocabulary, constraints, t.domains)
	inner.Narrow(x, domain)
	for len(steps) < maxArgument && t.search.Work < end && t.err == nil {
		next, found := inner.nextAmong(min(further+1, maxPlain))
		if !found && further > 0 {
			next, found = inner.nextByTrial(further-1, end)
		}
		if !found {
			break
		}
		steps = append(steps, next)
		if len(next.Conclusions) == 0 {
			return onlyNeeded(steps)
		}
		for _, c := range next.Conclusions {
			inner.Narrow(c.Var, c.After)
		}
	}
	return nil
}

// nextByTrial tries the least value of a variable that has the fewest, and rules it out if that leads to a contradiction.
func (t *Tutor) nextByTrial(further int, end int64) (step Step, found bool) {
	vars := t.openVars(t.constraints...)
	slices.SortStableFunc(vars, func(x, y *model.Var) int { return t.Domain(x).Size() - t.Domain(y).Size() })
	for _, x := range vars {
		before := t.Domain(x)
		tried := between(before.Min(), before.Min())
		step.Argument = t.suppose(t.constraints, x, tried, further, end)
		if step.Argument == nil {
			continue
		}
		t.summarize(&step)
		step.Conclusions = []Conclusion{{Fact{x, Values(x.Domain).Minus(tried)}, before, before.Minus(tried)}}
		return step, true
	}
	return step, false
}

// summarize gives a step the constraints of its argument, with all that is known of their variables.
func (t *Tutor) summarize(step *Step) {
	for _, inner := range step.Argument {
		step.Constraints = append(step.Constraints, without(inner.Constraints, step.Constraints...)...)
	}
	slices.Sort(step.Constraints)
	step.Facts = t.factsOf(t.known(step.Constraints).atoms)
}

// readable is false for a deduction that has many constraints and no argument.
func (s Step) readable() bool {
	return len(s.Constraints) <= maxPlain || len(s.Argument) > 0 || len(s.Conclusions) == 0
}

// preferReadable returns a step or, if that is not readable, one from some cores that has an
// argument, though it takes more constraints.
func (t *Tutor) preferReadable(step Step, cores []premises) Step {
	if step.readable() {
		return step
	}
	end := t.search.Work + argumentWork
	for _, core := range cores {
		if core.denial == engine.True() || t.search.Work > end {
			break
		}
		conclusions, consistent := t.conclusionsOf([]engine.Atom{core.denial.Not()})
		if !consistent {
			break
		}
		c := conclusions[0]
		other := Step{Conclusions: conclusions, Argument: t.suppose(core.constraints, c.Var, c.Before.Minus(c.Values), 0, end)}
		if other.Argument != nil {
			t.summarize(&other)
			return other
		}
	}
	return step
}

// onlyNeeded drops the steps, and the conclusions, that the last step does not rest on.
func onlyNeeded(steps []Step) (needed []Step) {
	used := map[*model.Var][]Fact{}
	for i, step := range slices.Backward(steps) {
		step.Conclusions = slices.DeleteFunc(slices.Clone(step.Conclusions), func(c Conclusion) bool {
			lost := c.Before.Minus(c.After)
			return !slices.ContainsFunc(used[c.Var], func(f Fact) bool { return !lost.Within(f.Values) })
		})
		if len(step.Conclusions) == 0 && i < len(steps)-1 {
			continue
		}
		needed = append(needed, step)
		for _, fact := range step.Facts {
			used[fact.Var] = append(used[fact.Var], fact)
		}
	}
	slices.Reverse(needed)
	return needed
}
