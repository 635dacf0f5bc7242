package host

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// listings are the lists in a problem's slots. They are kept, so that pb.vars[i] costs no copy.
type listings struct {
	vars        listing[*solver.IntVar]
	setVars     listing[*solver.SetVar]
	constraints listing[*solver.Constraint]
}

// A listing is a list of values that follows a list of the solver's. So long as that one has
// the same mark at the same place, all that comes before is the same too.
type listing[Mark comparable] struct {
	values []any
	last   Mark
}

func (l *listing[Mark]) list(length int, markAt func(int) Mark, valueAt func(int) any) *value.List {
	if n := len(l.values); n > length || n > 0 && markAt(n-1) != l.last {
		l.values = nil
	}
	for i := len(l.values); i < length; i++ {
		l.values, l.last = append(l.values, valueAt(i)), markAt(i)
	}
	return value.SharedList(slices.Clip(l.values))
}

// VarList is the slot pb.vars.
func (pb *Problem) VarList() any {
	vars := pb.IntVars()
	return pb.listings.vars.list(len(vars), func(i int) *solver.IntVar { return vars[i] }, func(i int) any { return IntVar{vars[i]} })
}

// SetVarList is the slot pb.setVars.
func (pb *Problem) SetVarList() any {
	sets := pb.SetVars()
	return pb.listings.setVars.list(len(sets), func(i int) *solver.SetVar { return sets[i] }, func(i int) any { return SetVar{sets[i]} })
}

// ConstraintList is the slot pb.constraints. A place in the solver's list never changes, so it is its own mark.
func (pb *Problem) ConstraintList() any {
	all := pb.SharedConstraints()
	return pb.listings.constraints.list(len(all), func(i int) *solver.Constraint { return &all[i] }, func(i int) any { return ConstraintValue(all[i]) })
}
