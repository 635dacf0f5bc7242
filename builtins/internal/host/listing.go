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

// A listing is a list of values that follows a list of the solver's, which loses items
// anywhere and gains them only at its end.
type listing[T comparable] struct {
	items  []T
	values []any // never changed, since the program may still hold them
}

func (l *listing[T]) follow(items []T, valueOf func(T) any) *value.List {
	l.dropAllBut(items)
	for _, item := range items[len(l.items):] {
		l.items, l.values = append(l.items, item), append(l.values, valueOf(item))
	}
	return value.SharedList(slices.Clip(l.values))
}

// dropAllBut leaves the listing with a first part of the given items.
func (l *listing[T]) dropAllBut(items []T) {
	for len(l.items) > 0 && (len(items) == 0 || l.items[0] != items[0]) {
		l.items, l.values = l.items[1:], l.values[1:]
	}
	if n := min(len(l.items), len(items)); n == 0 || l.items[n-1] == items[n-1] { // so none before it is lost
		if n < len(l.items) {
			l.items, l.values = l.items[:n], slices.Clip(l.values[:n])
		}
		return
	}
	kept := listing[T]{l.items[:0], make([]any, 0, len(items))}
	for i, item := range l.items {
		if n := len(kept.items); n < len(items) && item == items[n] {
			kept.items, kept.values = append(kept.items, item), append(kept.values, l.values[i])
		}
	}
	*l = kept
}

// VarList is the slot pb.vars.
func (pb *Problem) VarList() any {
	return pb.listings.vars.follow(pb.IntVars(), func(x *solver.IntVar) any { return IntVar{x} })
}

// SetVarList is the slot pb.setVars.
func (pb *Problem) SetVarList() any {
	return pb.listings.setVars.follow(pb.SetVars(), func(s *solver.SetVar) any { return SetVar{s} })
}

// ConstraintList is the slot pb.constraints.
func (pb *Problem) ConstraintList() any {
	return pb.listings.constraints.follow(pb.SharedConstraints(), func(k *solver.Constraint) any { return ConstraintValue(*k) })
}
