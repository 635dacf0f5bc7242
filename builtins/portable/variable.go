package portable

import (
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/solver"
)

// A Var is one of the solver's variables: Int or Set is nil.
type Var struct {
	Int *solver.IntVar
	Set *solver.SetVar
}

// varsOf lists the variables of a problem, the integers first.
func varsOf(p *solver.Problem) []Var { return joined(p.IntVars(), p.SetVars()) }

func joined(ints []*solver.IntVar, sets []*solver.SetVar) []Var {
	return slices.Concat(
		host.Map(ints, func(x *solver.IntVar) Var { return Var{Int: x} }),
		host.Map(sets, func(s *solver.SetVar) Var { return Var{Set: s} }))
}

// Domain returns what is left of it.
func (x Var) Domain() Domain {
	if x.Set != nil {
		return Domain{rangesOf(x.Set.Envelope()), rangesOf(x.Set.Kernel())}
	}
	return Domain{Values: x.Int.Domain()}
}

// Value returns its value in a solution.
func (x Var) Value(s solver.Solution) Domain {
	if x.Set != nil {
		return SetOf(s.SetValue(x.Set))
	}
	return Single(s.Value(x.Int))
}

// Narrow removes what lies outside d. Its only error is a contradiction.
func (x Var) Narrow(d Domain) error {
	if x.Set != nil {
		return x.narrowSet(d)
	}
	for i, r := range d.Values[1:] {
		if err := x.Int.RemoveRange(d.Values[i].Hi+1, r.Lo-1); err != nil {
			return err
		}
	}
	if err := x.Int.SetMin(d.Min()); err != nil {
		return err
	}
	return x.Int.SetMax(d.Max())
}

func (x Var) narrowSet(d Domain) error {
	for _, v := range Each(d.Kernel) {
		if err := x.Set.Include(v); err != nil {
			return err
		}
	}
	for _, v := range slices.DeleteFunc(x.Set.Envelope(), d.Contains) {
		if err := x.Set.Exclude(v); err != nil {
			return err
		}
	}
	return nil
}

// NarrowAll narrows each variable to its domain.
func NarrowAll(vars []Var, domains []Domain) error {
	for i, x := range vars {
		if err := x.Narrow(domains[i]); err != nil {
			return err
		}
	}
	return nil
}

// pick returns the items at some places.
func pick[T any](items []T, places []int) []T {
	return host.Map(places, func(i int) T { return items[i] })
}

func (x Var) value() any {
	if x.Set != nil {
		return host.SetVar{SetVar: x.Set}
	}
	return host.IntVar{IntVar: x.Int}
}

func (x Var) describe() Variable {
	if x.Set != nil {
		return Variable{Name: x.Set.Name(), Domain: x.Domain(), IsSet: true}
	}
	return Variable{Name: x.Int.Name(), Domain: x.Domain(), Labels: x.Int.Labels()}
}
