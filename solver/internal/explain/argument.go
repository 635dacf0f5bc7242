package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// maxArgument is the number of steps after which an argument is no help to a reader.
const maxArgument = 200

// argue breaks a step into simple ones: it supposes that the conclusion is false, and reasons
// from the step's own facts and constraints to a contradiction. It returns nothing if
// that would take a second supposition.
func (t *Tutor) argue(step Step) []Step {
	domains := make([]Values, len(t.domains))
	for _, x := range t.varsOf(step.Constraints) {
		domains[x.Index] = x.Domain
	}
	for _, fact := range step.Facts {
		domains[fact.Var.Index] = fact.Values
	}
	denied := step.Conclusions[0]
	domains[denied.Var.Index] = domains[denied.Var.Index].Minus(denied.Values)
	inner := newTutor(t.vocabulary, step.Constraints, domains)
	var steps []Step
	for len(steps) < maxArgument {
		next, found := inner.nextAmong(maxPlain)
		if !found || t.err != nil {
			break
		}
		if steps = append(steps, next); len(next.Conclusions) == 0 {
			return onlyNeeded(steps)
		}
		for _, c := range next.Conclusions {
			inner.Narrow(c.Var, c.After)
		}
	}
	return nil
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
