package global

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// This file and its like say in words why a constraint fails. Package wording tells how they are used.

func pick(terms []model.Term, places []int) []model.Term {
	picked := make([]model.Term, len(places))
	for k, i := range places {
		picked[k] = terms[i]
	}
	return picked
}

// unionOf returns the values that some terms can take between them.
func unionOf(e model.Evidence, terms []model.Term) model.ValueSet {
	var ranges []model.Range
	for _, t := range terms {
		ranges = append(ranges, e.Values(t)...)
	}
	return model.UnionOf(ranges)
}

// outside argues that a term has no value from lo to hi, which the rule names.
func outside(terms []model.Term, lo, hi int, rule string) model.Argument {
	return func(e model.Evidence) string {
		for _, t := range terms {
			if len(e.Values(t).Intersect(model.Between(lo, hi))) == 0 {
				return wording.Describe(e, t) + ", but " + rule
			}
		}
		return ""
	}
}

func distinctArguments(terms []model.Term) []model.Argument {
	const smallSet = 3 // as many variables as a reader takes in more easily than all the others
	return []model.Argument{wording.ValueTaken(terms), hallSet(terms, smallSet), valueLeftOver(terms), hallSet(terms, len(terms))}
}

// hallSet argues that at most so many terms use up all the values of another.
func hallSet(terms []model.Term, largest int) model.Argument {
	return func(e model.Evidence) string {
		crowd := findCrowd(e, terms)
		if len(crowd) == 0 || len(crowd) > largest+1 {
			return ""
		}
		last, values := terms[crowd[0]], unionOf(e, pick(terms, crowd))
		supposed := e.Supposes(last) && len(crowd) > 1
		if supposed {
			crowd = crowd[1:]
		}
		slices.Sort(crowd)
		if !supposed {
			members := pick(terms, crowd)
			return fmt.Sprintf("%s, too few values for %d", confined(e, members, values), len(members))
		}
		text := usedUp(e, pick(terms, crowd), values)
		if _, isVar := last.(*model.Var); !isVar {
			text += ", and " + wording.Describe(e, last)
		}
		return text
	}
}

func confined(e model.Evidence, terms []model.Term, values model.ValueSet) string {
	for _, t := range terms {
		e.State(t, values)
	}
	return wording.Names(terms) + " can only be " + wording.Values(terms[0], values, "or")
}

// usedUp says that some terms need all of as many values. It speaks of the fixed ones first.
func usedUp(e model.Evidence, terms []model.Term, values model.ValueSet) string {
	var open []model.Term
	var fixed []string
	left := values
	for _, t := range terms {
		e.State(t, values)
		if e.Values(t).Single() {
			fixed, left = append(fixed, wording.Describe(e, t)), left.Minus(e.Values(t))
		} else {
			open = append(open, t)
		}
	}
	if len(fixed) == 0 || len(open) == 0 {
		return confined(e, terms, values) + ", so they use these up"
	}
	return fmt.Sprintf("%s, so %s %s up %s", wording.List(fixed, "and"), wording.Names(open),
		wording.Verb("use", len(open), false), wording.Values(terms[0], left, "and"))
}

// findCrowd gives each term a value of its own, the supposed ones last. If one can get none, it returns
// that one and those that stood in its way: they have one value too few (Hall, 1935).
func findCrowd(e model.Evidence, terms []model.Term) (crowd []int) {
	owner := map[int]int{}
	var tried []bool
	var place func(i int) bool
	place = func(i int) bool {
		tried[i], crowd = true, append(crowd, i)
		for v := range e.Values(terms[i]).All() {
			if j, taken := owner[v]; !taken || !tried[j] && place(j) {
				owner[v] = i
				return true
			}
			e.Spend(1)
		}
		return false
	}
	for _, i := range slices.Backward(wording.SupposedFirst(e, terms)) {
		tried, crowd = make([]bool, len(terms)), nil
		if e.Values(terms[i]).Size() < len(terms) && e.Spend(len(terms)/8) && !place(i) {
			return crowd
		}
	}
	return nil
}

// valueLeftOver argues, where there are as many values as variables, that none can take one of them.
func valueLeftOver(terms []model.Term) model.Argument {
	return func(e model.Evidence) string {
		var declared model.ValueSet
		for _, t := range terms {
			x, isVar := t.(*model.Var)
			if !isVar || x.Definition != nil {
				return ""
			}
			declared = declared.Union(x.Domain)
		}
		lost := declared.Minus(unionOf(e, terms))
		if declared.Size() != len(terms) || len(lost) == 0 {
			return ""
		}
		for _, t := range terms {
			e.State(t, declared.Minus(model.SetOf(lost.Min())))
		}
		who := "no"
		if e.Supposes(model.Terms(terms)) {
			who = "no other"
		}
		return fmt.Sprintf("%s must go somewhere, and %s variable can take it", wording.Value(terms[0], lost.Min()), who)
	}
}

// distinctBound bounds the number of different values of some terms.
func distinctBound(e model.Evidence, terms []model.Term, upper bool) (bound int, why string) {
	if upper {
		return mostValues(e, terms)
	}
	bySize, byEnd := slices.Clone(terms), slices.Clone(terms)
	slices.SortStableFunc(bySize, func(s, t model.Term) int { return cmp.Compare(e.Values(s).Size(), e.Values(t).Size()) })
	slices.SortStableFunc(byEnd, func(s, t model.Term) int {
		return cmp.Or(cmp.Compare(min(e.Values(s).Size(), 2), min(e.Values(t).Size(), 2)), cmp.Compare(e.Values(s).Max(), e.Values(t).Max()))
	})
	apart := disjointOnes(e, bySize)
	if others := disjointOnes(e, byEnd); len(others) > len(apart) {
		apart = others
	}
	if len(apart) < 2 {
		return len(apart), ""
	}
	return len(apart), "no two of " + wording.Names(apart) + " could be equal"
}

// disjointOnes returns each term that has no value in common with those chosen before it.
func disjointOnes(e model.Evidence, terms []model.Term) (chosen []model.Term) {
	var taken model.ValueSet
	for _, t := range terms {
		if values := e.Values(t); len(values.Intersect(taken)) == 0 {
			chosen, taken = append(chosen, t), taken.Union(values)
		}
	}
	return chosen
}

// mostValues counts the values of the fixed terms, and one more for each term that can bring another.
func mostValues(e model.Evidence, terms []model.Term) (bound int, why string) {
	taken := unionOf(e, slices.DeleteFunc(slices.Clone(terms), func(t model.Term) bool { return !e.Values(t).Single() }))
	var followers []model.Term
	for _, t := range terms {
		if e.Values(t).Within(taken) {
			followers = append(followers, t)
		}
	}
	bound = taken.Size() + len(terms) - len(followers)
	switch all := unionOf(e, terms); {
	case all.Size() < bound:
		return all.Size(), "the only values left are " + wording.Values(terms[0], all, "and")
	case bound == len(terms):
		return bound, ""
	default:
		return bound, wording.Names(followers) + " can only be " + wording.Values(terms[0], taken, "or")
	}
}

func inverseArguments(xs, ys []model.Term) []model.Argument {
	places := fmt.Sprintf("the places are 1 to %d", len(xs))
	return []model.Argument{outside(slices.Concat(xs, ys), 1, len(xs), places), noAnswer(xs, ys), noAnswer(ys, xs)}
}

// noAnswer argues that none of the terms that one of xs may point to can point back.
func noAnswer(xs, ys []model.Term) model.Argument {
	return func(e model.Evidence) string {
		for _, i := range wording.SupposedFirst(e, xs) {
			var partners []model.Term
			for j := range e.Values(xs[i]).Intersect(model.Between(1, len(ys))).All() {
				partners = append(partners, ys[j-1])
			}
			if len(partners) == 0 || slices.ContainsFunc(partners, func(y model.Term) bool { return e.Values(y).Contains(i + 1) }) {
				continue
			}
			e.State(partners[0], model.Between(-engine.Limit, engine.Limit).Minus(model.SetOf(i+1)))
			names := make([]string, len(partners))
			for k, y := range partners {
				names[k] = wording.Name(y)
			}
			text := fmt.Sprintf("%s, so %s must be %s", wording.Describe(e, xs[i]), wording.List(names, "or"), wording.Value(partners[0], i+1))
			if e.Supposes(model.Terms(partners)) {
				return text
			}
			return text + ", which is ruled out"
		}
		return ""
	}
}

func cardinalityArguments(terms []model.Term, values []int, counts []model.Term) (arguments []model.Argument) {
	for k, v := range values {
		arguments = append(arguments, wording.Against(&model.Comparison{Op: model.Equal, Left: model.Occurrences(v, terms), Right: counts[k]}))
	}
	return append(arguments, func(e model.Evidence) string { return wrongTotal(e, terms, values, counts) })
}

// wrongTotal argues that the counts cannot add up to the number of terms that take a counted value.
func wrongTotal(e model.Evidence, terms []model.Term, values []int, counts []model.Term) string {
	cover := model.SetOf(values...)
	if cover.Size() < len(values) {
		return ""
	}
	var sure, possible int
	for _, t := range terms {
		if e.Values(t).Within(cover) {
			sure++
		}
		if len(e.Values(t).Intersect(cover)) > 0 {
			possible++
		}
	}
	if least, working := totalOf(e, counts, false); least > possible {
		return fmt.Sprintf("the counts %s, but only %d of the terms can take a counted value", working, possible)
	}
	if most, working := totalOf(e, counts, true); most < sure {
		return fmt.Sprintf("the counts %s, but %d of the terms must take a counted value", working, sure)
	}
	return ""
}

// totalOf returns the least or the greatest sum of some terms, and words such as "add up to at least 1 + 2 = 3".
func totalOf(e model.Evidence, terms []model.Term, upper bool) (total int, working string) {
	bounds := make([]int, len(terms))
	for i, t := range terms {
		bounds[i] = e.Values(t).Min()
		if upper {
			bounds[i] = e.Values(t).Max()
		}
		total = arith.Add(total, bounds[i])
	}
	verb := wording.Verb("add", 2, e.Supposes(model.Terms(terms)))
	if upper {
		e.State(&model.Scalar{Terms: terms}, wording.AtMost(total))
		return total, verb + " up to at most " + wording.Addition(bounds)
	}
	e.State(&model.Scalar{Terms: terms}, wording.AtLeast(total))
	return total, verb + " up to at least " + wording.Addition(bounds)
}
