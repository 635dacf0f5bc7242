package flatzinc

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// unshiftedElement returns the translation of an element constraint whose indexes are those that
// the model gave to its array. The file has them only for an output array; others start at 1.
func unshiftedElement(dimensions int) translation {
	return func(b *builder, args []value) solver.Constraint {
		list, result := args[dimensions], args[dimensions+1]
		ranges := []solver.Range{{Lo: 1, Hi: int(list.length)}}
		if i := slices.IndexFunc(b.outputs, func(o output) bool { return o.value == list && len(o.indexes) == dimensions }); i >= 0 {
			ranges = b.outputs[i].indexes
		}
		if len(ranges) != dimensions {
			return b.fail(errors.New("the file does not give the dimensions of this array"))
		}
		var place solver.Term = solver.Int(0)
		var parts []solver.Constraint
		for i, r := range ranges {
			place = solver.Add(solver.Mul(solver.Int(r.Hi-r.Lo+1), place), solver.Sub(b.term(args[i]), solver.Int(r.Lo)))
			parts = append(parts, b.among(args[i], interval(r.Lo, r.Hi)))
		}
		return b.allOf(append(parts, b.chosen(solver.Add(place, solver.Int(1)), list, result))...)
	}
}

func (b *builder) largeElement(operands []value, result value) solver.Constraint {
	index, list := operands[0], operands[1]
	return b.allOf(b.among(index, interval(1, int(list.length))), b.chosen(b.term(index), list, result))
}

// chosen says that the integer or the set at a place of a list, which is in range, is the result.
func (b *builder) chosen(place solver.Term, list, result value) solver.Constraint {
	if result.is(anySet) {
		return b.chosenSet(place, list, result)
	}
	if b.hasLarge([]value{list, result}) {
		var parts []solver.Constraint
		for i, x := range b.terms(list) {
			parts = append(parts, solver.Implies(solver.Equal(place, solver.Int(i+1)), solver.Equal(x, b.term(result))))
		}
		return b.allOf(parts...)
	}
	return solver.Equal(solver.Element(b.terms(list), place), b.term(result))
}

func (b *builder) element(operands []value) solver.Term {
	index, list := b.term(operands[0]), operands[1]
	if list.isArrayOf(anyConst) || !slices.ContainsFunc(b.list(list), func(v value) bool { return !b.resolve(v).is(anyConst) }) {
		if b.boundsOnly {
			return solver.Lookup(b.ints(list), index, solver.BoundsConsistency)
		}
		return solver.Lookup(b.ints(list), index, solver.DomainConsistency)
	}
	return solver.Element(b.terms(list), index)
}
