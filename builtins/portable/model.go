// Package portable turns a problem into plain data, and builds it again elsewhere: in another
// process, or beside another model on one problem. Marking compares models that way.
// It serves the chocorepl program and is not a stable API.
package portable

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// A Model is the declared domains, the direct changes and the active hard constraints of a problem,
// seen through some of its variables. It never changes, so goroutines may share it.
type Model struct {
	Variables   []Variable
	Constraints []Constraint
	// Outputs are the variables whose values make a solution, each once. The others are helpers.
	Outputs []int
	// Layout shows how the outputs were nested, with a ? for each.
	Layout string
	// Oracle speaks for the constraints that are Remote.
	Oracle Oracle `json:"-"`
}

// An Oracle propagates one constraint on domains for its scope. It returns nil if they have no solution.
type Oracle func(ctx context.Context, constraint int, domains []Domain) ([]Domain, error)

// A Variable is an integer or a set.
type Variable struct {
	Name   string
	Domain Domain
	IsSet  bool     `json:",omitempty"`
	Labels []string `json:",omitempty"`
}

// A Domain is the values of an integer, or the envelope and the kernel of a set.
// One that leaves no choice stands for a value.
type Domain struct {
	Values []solver.Range
	Kernel []solver.Range `json:",omitempty"`
}

// A Constraint is given by its Text. One that holds the user's code or relations has none:
// it is given by its Tuples, or if they would be too many it is Remote.
type Constraint struct {
	Scope  []int
	Text   string  `json:",omitempty"` // in the language; v[i] is the variable i, counted from 1
	Tuples [][]int `json:",omitempty"`
	Remote bool    `json:",omitempty"`

	Shown string // as the user would see it
	Name  string `json:",omitempty"`
	Place solver.Place
	Fault string `json:",omitempty"` // an error of the user's code, which counted as a refusal
}

const variableStart = "v["

// VariableText is how variable i is written in a constraint.
func VariableText(i int) string { return variableStart + strconv.Itoa(i+1) + "]" }

// Renumbered returns a constraint's text, or a part of it, with other numbers for its variables.
func Renumbered(text string, numbers []int) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(text, variableStart)
		out.WriteString(before)
		if !found {
			return out.String()
		}
		digits, after, _ := strings.Cut(rest, "]")
		i, err := strconv.Atoi(digits)
		if err != nil || i < 1 || i > len(numbers) { // it is part of a label
			out.WriteString(variableStart)
			text = rest
			continue
		}
		out.WriteString(VariableText(numbers[i-1]))
		text = after
	}
}

// Single returns the domain of one integer.
func Single(v int) Domain { return Domain{Values: []solver.Range{{Lo: v, Hi: v}}} }

// Min returns the least value, which must exist.
func (d Domain) Min() int { return d.Values[0].Lo }

// Max returns the greatest value, which must exist.
func (d Domain) Max() int { return d.Values[len(d.Values)-1].Hi }

// Size counts the values.
func (d Domain) Size() (n int) {
	for _, r := range d.Values {
		n += r.Hi - r.Lo + 1
	}
	return n
}

// Contains reports whether v is one of the values.
func (d Domain) Contains(v int) bool { return contains(d.Values, v) }

func contains(ranges []solver.Range, v int) bool {
	i, _ := slices.BinarySearchFunc(ranges, v, func(r solver.Range, v int) int { return min(max(r.Hi-v, -1), 1) })
	return i < len(ranges) && ranges[i].Lo <= v
}

// Each lists the integers of some ranges.
func Each(ranges []solver.Range) (values []int) {
	for _, r := range ranges {
		for v := r.Lo; v <= r.Hi; v++ {
			values = append(values, v)
		}
	}
	return values
}

// rangesOf gathers sorted integers into ranges.
func rangesOf(values []int) (ranges []solver.Range) {
	for _, v := range values {
		if n := len(ranges); n > 0 && ranges[n-1].Hi == v-1 {
			ranges[n-1].Hi = v
		} else {
			ranges = append(ranges, solver.Range{Lo: v, Hi: v})
		}
	}
	return ranges
}

// SetOf returns the domain that stands for a set of sorted integers.
func SetOf(elements []int) Domain { return Domain{rangesOf(elements), rangesOf(elements)} }

// Show writes a value of the variable.
func (x Variable) Show(d Domain) string {
	switch {
	case x.IsSet:
		var elements []string
		for _, v := range Each(d.Values) {
			elements = append(elements, strconv.Itoa(v))
		}
		return "{" + strings.Join(elements, ", ") + "}"
	case d.Min() >= 1 && d.Min() <= len(x.Labels):
		return value.Quote(x.Labels[d.Min()-1])
	}
	return strconv.Itoa(d.Min())
}

// mostShown is how many values of a solution are written: a sudoku fits.
const mostShown = 100

// Show writes values of the outputs, nested as these were.
func (m *Model) Show(values []Domain) string {
	var out strings.Builder
	for i, piece := range strings.Split(m.Layout, "?") {
		out.WriteString(piece)
		if i == mostShown && i < len(values) {
			return out.String() + "…)"
		}
		if i < len(values) {
			out.WriteString(m.Variables[m.Outputs[i]].Show(values[i]))
		}
	}
	return out.String()
}
