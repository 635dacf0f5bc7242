package wording

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// indexed is a list of terms with a variable index, counted from 1.
type indexed struct {
	length int
	at     func(place int) model.Term
	index  model.Term
}

func listIn(t model.Term) (list indexed, found bool) {
	switch t := t.(type) {
	case *model.Lookup:
		return indexed{len(t.Values), func(place int) model.Term { return model.Const(t.Values[place-1]) }, t.Index}, true
	case *model.Element:
		return indexed{len(t.Terms), func(place int) model.Term { return t.Terms[place-1] }, t.Index}, true
	default:
		return list, false
	}
}

func (l indexed) places(e model.Evidence) model.ValueSet {
	return e.Values(l.index).Intersect(model.Between(1, l.length))
}

func (l indexed) values(e model.Evidence) model.ValueSet {
	var ranges []model.Range
	for place := range l.places(e).All() {
		ranges = append(ranges, e.Values(l.at(place))...)
	}
	return model.UnionOf(ranges)
}

func cellValues(e model.Evidence, t *model.Lookup2) model.ValueSet {
	var ranges []model.Range
	for i := range e.Values(t.Row).Intersect(model.Between(1, len(t.Rows))).All() {
		row, _ := listIn(&model.Lookup{Values: t.Rows[i-1], Index: t.Column})
		ranges = append(ranges, row.values(e)...)
	}
	return model.UnionOf(ranges)
}

// lostSupport refutes an equation between an element and a term, where no place that is left gives a value of that term.
func (c comparison) lostSupport() string {
	list, found := listIn(c.left.lone())
	other := c.right.written
	if !found {
		list, found = listIn(c.right.lone())
		other = c.left.written
	}
	if !found || len(list.values(c).Intersect(c.Values(other))) > 0 {
		return ""
	}
	if places := list.places(c); c.Supposes(list.index) || places.Single() && !c.Supposes(other) {
		return list.wrongContents(c, places, other)
	}
	return list.wrongPlaces(c, other)
}

// wrongContents says what some places hold.
func (l indexed) wrongContents(e model.Evidence, places model.ValueSet, other model.Term) string {
	var held []model.Term
	for place := range places.All() {
		held = append(held, l.at(place))
	}
	values := Values(other, l.values(e), "or")
	text := placesPhrase(places) + " " + Verb("hold", len(held), false) + " "
	if slices.ContainsFunc(held, func(t model.Term) bool { return !isConst(t) }) {
		text += Names(held) + ", which " + Be(e, held...) + " "
	}
	if isConst(other) {
		return text + values + ", not " + Name(other)
	}
	e.State(other, anything().Minus(l.values(e)))
	return text + values + ", and " + Name(other) + " cannot be that"
}

// wrongPlaces says where the values of a term could have been found.
func (l indexed) wrongPlaces(e model.Evidence, other model.Term) string {
	wanted := e.Values(other)
	var supports []int
	for place := 1; place <= l.length; place++ {
		if len(e.Values(l.at(place)).Intersect(wanted)) > 0 {
			supports = append(supports, place)
		}
	}
	values, places := Values(other, wanted, "or"), model.SetOf(supports...)
	if len(supports) == 0 {
		return "no place of the list can hold " + values
	}
	e.State(l.index, anything().Minus(places))
	return fmt.Sprintf("only %s can hold %s, and %s cannot be %s", placesPhrase(places), values, Name(l.index), Values(l.index, places, "or"))
}

func placesPhrase(places model.ValueSet) string {
	if places.Single() {
		return fmt.Sprint("place ", places.Min())
	}
	return "places " + Values(nil, places, "and")
}
