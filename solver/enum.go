package solver

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// EnumVar makes a variable whose values are 1, 2, ..., one for each label. They are shown,
// and written in comparisons, as their labels.
func (p *Problem) EnumVar(name string, labels []string) *IntVar {
	seen := map[string]bool{}
	for _, label := range labels {
		if seen[label] {
			return &IntVar{decl: &model.Var{Name: name}, problem: p, err: fmt.Errorf("%s has the label %q twice", name, label)}
		}
		seen[label] = true
	}
	x := p.IntVar(name, 1, len(labels))
	x.decl.Labels = slices.Clone(labels)
	return x
}

// Labels returns the labels that x was made with, or nil. The caller must not change the slice.
func (x *IntVar) Labels() []string { return x.decl.Labels }

// LabelsOf returns the labels of a variable, or of a term that picks among variables with the same ones.
func LabelsOf(t Term) []string {
	var o operands
	return model.LabelsOf(o.term(t))
}

// Label returns a value as it is shown for x: its label, or else its digits.
func (x *IntVar) Label(v int) string {
	if label, found := x.decl.Label(v); found {
		return label
	}
	return strconv.Itoa(v)
}

// ValueOf returns the value that has a label.
func (x *IntVar) ValueOf(label string) (v int, found bool) {
	v = slices.Index(x.decl.Labels, label) + 1
	return v, v > 0
}
