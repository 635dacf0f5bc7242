package wording

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// boundOf returns the lower or upper bound of a term that is a function of a list, with the
// reason in words if there is more to say than its name. For other terms it knows nothing.
func boundOf(e model.Evidence, t model.Term, upper bool) (bound int, why string) {
	switch t := t.(type) {
	case *model.Count:
		return countBound(e, t, upper)
	case *model.Extremum:
		return extremumBound(e, t, upper)
	case *model.Function:
		if t.Bound != nil {
			return t.Bound(e, upper)
		}
	case *model.Lookup, *model.Element:
		list, _ := listIn(t)
		if x, isVar := list.index.(*model.Var); isVar && x.Definition == nil && !slices.Equal(e.Values(x), x.Domain) {
			why = Describe(e, x)
		}
	}
	if upper {
		return arith.Huge, why
	}
	return -arith.Huge, why
}

func extremumBound(e model.Evidence, t *model.Extremum, upper bool) (bound int, why string) {
	var decisive model.Term
	for _, term := range t.Terms {
		v := summand{1, term}.extreme(e, upper)
		if decisive == nil || t.Largest && v > bound || !t.Largest && v < bound {
			decisive, bound = term, v
		}
	}
	switch {
	case t.Largest && upper:
		return bound, fmt.Sprint("no term can be more than ", bound)
	case !t.Largest && !upper:
		return bound, fmt.Sprint("no term can be less than ", bound)
	case upper:
		e.State(decisive, AtMost(bound))
		return bound, fmt.Sprintf("%s %s at most %d", Name(decisive), Be(e, decisive), bound)
	default:
		e.State(decisive, AtLeast(bound))
		return bound, fmt.Sprintf("%s %s at least %d", Name(decisive), Be(e, decisive), bound)
	}
}

// countBound names the constraints that hold for sure, or for the upper bound those that may.
func countBound(e model.Evidence, t *model.Count, upper bool) (bound int, why string) {
	var counted, others []model.Constraint
	for _, c := range t.Of {
		if _, refuted := refute(e, literal{c, upper}); refuted != upper {
			counted = append(counted, c)
		} else {
			others = append(others, c)
		}
	}
	if len(counted) == len(t.Of) && upper || len(counted) == 0 && !upper {
		return len(counted), ""
	}
	subjects, predicate := countedPhrases(t.Of[0], counted)
	if set := setCounted(t); set != nil {
		return len(counted), setPhrase(e, set, subjects, upper)
	}
	switch {
	case upper && len(counted) == 0:
		return 0, "none can " + predicate
	case upper && len(others) < len(counted):
		subjects, predicate = countedPhrases(t.Of[0], others)
		return len(counted), List(subjects, "and") + " cannot " + predicate
	case upper:
		return len(counted), "only " + List(subjects, "and") + " can " + predicate
	}
	stem, rest, _ := strings.Cut(predicate, " ")
	verb := Verb(stem, len(counted), e.Supposes(model.And(counted...)))
	return len(counted), strings.TrimSpace(List(subjects, "and") + " " + verb + " " + rest)
}

// countedPhrases returns "a" and "b" with "be 3", if each constraint equals a term to the same
// value as the sample does. Otherwise it returns the constraints themselves, with "hold".
func countedPhrases(sample model.Constraint, counted []model.Constraint) (subjects []string, predicate string) {
	first, alike := sample.(*model.Comparison)
	for _, c := range counted {
		c, isComparison := c.(*model.Comparison)
		alike = alike && isComparison && c.Op == first.Op && c.Right == first.Right
	}
	if !alike || first.Op != model.Equal {
		for _, c := range counted {
			subjects = append(subjects, Name(c))
		}
		return subjects, "hold"
	}
	for _, c := range counted {
		subject := c.(*model.Comparison).Left
		if x, isVar := subject.(*model.Var); isVar && x.Set != nil {
			subject = model.Const(x.Element)
		}
		subjects = append(subjects, Name(subject))
	}
	if v, isConst := first.Right.(model.Const); isConst {
		return subjects, "be " + Value(first.Left, int(v))
	}
	return subjects, "equal " + Name(first.Right)
}

// setCounted returns the set whose values are counted, or nil.
func setCounted(t *model.Count) (set *model.SetVar) {
	for _, c := range t.Of {
		c, isComparison := c.(*model.Comparison)
		if !isComparison || c.Op != model.Equal || c.Right != model.Const(1) {
			return nil
		}
		x, isVar := c.Left.(*model.Var)
		if !isVar || x.Set == nil || set != nil && x.Set != set {
			return nil
		}
		set = x.Set
	}
	return set
}

func setPhrase(e model.Evidence, set *model.SetVar, elements []string, upper bool) string {
	switch {
	case upper && len(elements) == 0:
		return set.Name + " can contain nothing"
	case upper:
		return set.Name + " can contain only " + List(elements, "and")
	default:
		return set.Name + " " + Verb("contain", 1, e.Supposes(set)) + " " + List(elements, "and")
	}
}
