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
	return func(b *builder, args []value) solver.Constraint {
		if b.hasLarge(args[:1]) {
			return b.constant(false)
		}
		return global(b.indexes(args[0], args[1]))
	}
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

// sizes returns durations, heights or widths. The solver refuses a negative constant as a
// slip, but here it is an ordinary value, and so is written as a term.
func (b *builder) sizes(values []value) []solver.Term {
	terms := b.termsOf(values)
	for i, v := range values {
		if b.domainOf(v).max() < 0 {
			terms[i] = solver.Add(terms[i], solver.Int(0))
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

// allDifferent prunes more for a search that learns, where a failure costs far more than that does.
// It matches the values of a permutation. Values from a wide range are amounts, whose bounds matter.
func (b *builder) allDifferent(args []value) solver.Constraint {
	const longestMatched, shortestBounded = 64, 8 // matching is quick while the values fit a word
	if b.purpose == learning && b.level == solver.ForwardChecking {
		switch n, span := int(args[0].length), b.spanOf(b.list(args[0])); {
		case span == n && n <= longestMatched:
			b.level = solver.DomainConsistency
		case span >= 2*n && n >= shortestBounded:
			b.level = solver.BoundsConsistency
		}
	}
	return solver.AllDifferentWith(b.terms(args[0]), b.level)
}

// spanOf returns the length of the range that holds some integers.
func (b *builder) spanOf(values []value) int {
	lo, hi := solver.MaxValue, -solver.MaxValue
	for _, v := range values {
		lo, hi = min(lo, b.domainOf(v).min()), max(hi, b.domainOf(v).max())
	}
	return hi - lo + 1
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
	var small []value
	var large []int // each is a value that no other term can take
	for _, v := range b.list(args[1]) {
		if b.hasLarge([]value{v}) {
			large = append(large, b.resolve(v).n)
		} else {
			small = append(small, v)
		}
	}
	distinct := solver.NValues(b.termsOf(small))
	if len(large) > 0 || b.hasLarge(args[:1]) {
		distinct = solver.Add(distinct, solver.Int(setOf(large).size()))
	}
	return solver.Equal(distinct, b.term(args[0]))
}

func (b *builder) globalCardinality(args []value) solver.Constraint {
	return solver.GlobalCardinality(b.terms(args[0]), b.ints(args[1]), b.terms(args[2]))
}

func (b *builder) table(args []value) solver.Constraint {
	return solver.Table(b.terms(args[0]), b.rows(args[1], int(args[0].length)), solver.DomainConsistency)
}

func (b *builder) regular(args []value) solver.Constraint {
	if b.hasLarge(args[:1]) {
		return b.constant(false)
	}
	transitions := b.rows(args[2], args[1].n)
	finals := b.sets[args[4].n].intersect(interval(1, len(transitions)))
	return solver.Regular(b.terms(args[0]), transitions, args[3].n, slices.Collect(finals.values()))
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
	return solver.DiffN(b.terms(args[0]), b.terms(args[1]), b.sizes(b.list(args[2])), b.sizes(b.list(args[3])))
}

func (b *builder) binPacking(args []value) solver.Constraint {
	return solver.BinPacking(b.indexes(args[2], args[1]), b.ints(args[3]), b.terms(args[0]))
}
