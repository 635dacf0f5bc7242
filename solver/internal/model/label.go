package model

import "slices"

// Label returns the name of a value, if it has one.
func (x *Var) Label(v int) (label string, found bool) {
	if v < 1 || v > len(x.Labels) {
		return "", false
	}
	return x.Labels[v-1], true
}

// LabelsOf returns the names of a term's values from 1 on, or nil if they have none.
func LabelsOf(t Term) []string {
	switch t := t.(type) {
	case *Var:
		return t.Labels
	case *Element:
		return CommonLabels(t.Terms)
	case *Extremum:
		return CommonLabels(t.Terms)
	default:
		return nil
	}
}

// CommonLabels returns the labels that all the terms have, or nil.
func CommonLabels(terms []Term) []string {
	if len(terms) == 0 {
		return nil
	}
	labels := LabelsOf(terms[0])
	if labels == nil || slices.ContainsFunc(terms[1:], func(t Term) bool { return !slices.Equal(LabelsOf(t), labels) }) {
		return nil
	}
	return labels
}

// ValuesOf returns a list of values as it is written: by their labels if they all have one.
func ValuesOf(labels []string, values []int) Node {
	words := make(List[Word], len(values))
	for i, v := range values {
		if v < 1 || v > len(labels) {
			return Ints(values)
		}
		words[i] = Quoted(labels[v-1])
	}
	return words
}

// labelled returns a term as it is written when it is compared with another.
func labelled(t, other Term) Node {
	if v, isConst := t.(Const); isConst && v >= 1 {
		if labels := LabelsOf(other); int(v) <= len(labels) {
			return Quoted(labels[v-1])
		}
	}
	return t
}
