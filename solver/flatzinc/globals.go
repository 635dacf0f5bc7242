package flatzinc

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

func onTwoLists(global func(xs, ys []solver.Term) solver.Constraint) translation {
	return func(b *builder, args []value) solver.Constraint { return global(b.terms(args[0]), b.terms(args[1])) }
}

func onSuccessors(global func([]solver.Term) solver.Constraint) translation {
	return func(b *builder, args []value) solver.Constraint { return global(b.indexes(args[0], args[1])) }
}

// indexes returns places in an array that starts at first, as the solver counts them: from 1.
func (b *builder) indexes(list, first value) []solver.Term {
	terms := b.terms(list)
	if first.n != 1 {
		for i, t := range terms {
			terms[i] = solver.Add(t, solver.Int(1-first.n))
		}
	}
	return terms
}

// rows cuts a constant array into rows.
func (b *builder) rows(list value, width int) [][]int {
	if width < 1 || int(list.length)%width != 0 {
		b.fail(fmt.Errorf("%d values do not make rows of %d", list.length, width))
		return nil
	}
	return slices.Collect(slices.Chunk(b.ints(list), width))
}

// allDifferent makes a permutation domain consistent for a search that learns, where a
// failure costs far more than a matching.
func (b *builder) allDifferent(args []value) solver.Constraint {
	if b.purpose == learning && b.level == solver.ForwardChecking && b.isPermutation(b.list(args[0])) {
		b.level = solver.DomainConsistency
	}
	return solver.AllDifferentWith(b.terms(args[0]), b.level)
}

// isPermutation reports whether some integers must use all the values of a short range.
func (b *builder) isPermutation(values []value) bool {
	const longest = 64
	lo, hi := solver.MaxValue, -solver.MaxValue
	for _, v := range values {
		lo, hi = min(lo, b.domainOf(v).min()), max(hi, b.domainOf(v).max())
	}
	return len(values) <= longest && hi-lo+1 == len(values)
}

func (b *builder) count(args []value) solver.Constraint {
	wanted := b.term(args[1])
	matches := make([]solver.Constraint, args[0].length)
	for i, x := range b.terms(args[0]) {
		matches[i] = solver.Equal(x, wanted)
	}
	return solver.Equal(solver.Count(matches...), b.term(args[2]))
}

func (b *builder) nValues(args []value) solver.Constraint {
	return solver.Equal(solver.NValues(b.terms(args[1])), b.term(args[0]))
}

func (b *builder) globalCardinality(args []value) solver.Constraint {
	return solver.GlobalCardinality(b.terms(args[0]), b.ints(args[1]), b.terms(args[2]))
}

func (b *builder) table(args []value) solver.Constraint {
	return solver.Table(b.terms(args[0]), b.rows(args[1], int(args[0].length)), solver.DomainConsistency)
}

func (b *builder) regular(args []value) solver.Constraint {
	return solver.Regular(b.terms(args[0]), b.rows(args[2], args[1].n), args[3].n, b.universe(args[4]))
}

func (b *builder) inverse(args []value) solver.Constraint {
	if args[0].length != args[2].length {
		return b.constant(false)
	}
	xs := b.indexes(args[0], args[3])
	inverse := solver.Inverse(xs, b.indexes(args[2], args[1]))
	if b.level == solver.ForwardChecking {
		return inverse
	}
	return solver.And(inverse, solver.AllDifferentWith(xs, b.level))
}

func (b *builder) diffN(args []value) solver.Constraint {
	return solver.DiffN(b.terms(args[0]), b.terms(args[1]), b.terms(args[2]), b.terms(args[3]))
}

func (b *builder) binPacking(args []value) solver.Constraint {
	return solver.BinPacking(b.indexes(args[2], args[1]), b.ints(args[3]), b.terms(args[0]))
}
