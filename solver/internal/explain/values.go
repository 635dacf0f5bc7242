package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Values is a set of integers.
type Values = model.ValueSet

func between(lo, hi int) Values { return Values{{Lo: lo, Hi: hi}} }

// accepted returns the values that make an atom true.
func accepted(a engine.Atom) Values {
	switch v := a.Value(); a.Relation() {
	case engine.AtLeast:
		return between(v, engine.Limit)
	case engine.AtMost:
		return between(-engine.Limit, v)
	case engine.Equal:
		return between(v, v)
	default:
		return between(-engine.Limit, engine.Limit).Minus(between(v, v))
	}
}

// A Fact says that a variable takes one of some values of its declared domain.
type Fact struct {
	Var    *model.Var
	Values Values
}

// Excluded returns the declared values that the fact rules out.
func (f Fact) Excluded() Values { return Values(f.Var.Domain).Minus(f.Values) }

// Bounds returns the fact as a range, and reports whether that says all of it.
func (f Fact) Bounds() (bounds model.Range, exact bool) {
	hull := between(f.Values.Min(), f.Values.Max())
	return hull[0], slices.Equal(hull.Intersect(f.Var.Domain), f.Values)
}

// weight is how much there is to read in a fact: its bounds, or the values that it has to list.
func (f Fact) weight() int {
	listed := min(f.Values.Size(), f.Excluded().Size())
	if _, exact := f.Bounds(); exact && !enumerable(f.Var, f.Var.Domain) {
		return min(listed, len(f.Excluded()), 2)
	}
	return listed
}

// orNews returns the fact, or if that is shorter to read, only what it takes from a domain.
func (f Fact) orNews(domain Values) Fact {
	news := Fact{f.Var, Values(f.Var.Domain).Minus(domain.Minus(f.Values))}
	_, exact := f.Bounds()
	if news.weight() < f.weight() && (!exact || f.Excluded().Size() <= 2) {
		return news
	}
	return f
}

// maxEnumerated is the largest domain in which hints try each value. In a larger one they move bounds.
const maxEnumerated = 256

func enumerable(x *model.Var, domain Values) bool {
	return !x.Interval && domain.Size() <= maxEnumerated
}
