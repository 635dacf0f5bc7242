package flatzinc

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// This file translates the functions that have a large constant: one that may stand in a sum,
// but that no variable can take, and so no propagator either.

// maxTabulated bounds the combinations of operands that are tried for one such function.
const maxTabulated = 1 << 22

func isLarge(n int) bool { return arith.Abs(n) > solver.MaxValue }

// hasLarge reports whether there is a large constant among some arguments or their elements.
func (m *model) hasLarge(args []value) bool {
	return slices.ContainsFunc(args, func(v value) bool {
		if v.kind&array != 0 {
			return m.hasLarge(m.list(v))
		}
		return v.is(anyInt) && m.resolve(v).is(anyConst) && isLarge(m.resolve(v).n)
	})
}

// largeExtremum returns the translation of a maximum or a minimum, given how each operand compares with it.
func largeExtremum(op comparator) largeTranslation {
	return func(b *builder, operands []value, result value) solver.Constraint {
		if operands[0].kind&array != 0 {
			operands = b.list(operands[0])
		}
		var within, reached []solver.Constraint
		for _, x := range b.termsOf(operands) {
			within, reached = append(within, op.apply(x, b.term(result))), append(reached, solver.Equal(x, b.term(result)))
		}
		return b.allOf(append(within, b.anyOf(reached...))...)
	}
}

func (b *builder) largeAbs(operands []value, result value) solver.Constraint {
	x, z := b.term(operands[0]), b.term(result)
	return solver.And(solver.GreaterEq(z, solver.Int(0)), solver.Or(solver.Equal(x, z), solver.Equal(solver.Add(x, z), solver.Int(0))))
}

// largeProduct is linear if a factor is constant. Otherwise it lists the divisors of the result.
func (b *builder) largeProduct(operands []value, result value) solver.Constraint {
	x, y := b.resolve(operands[0]), b.resolve(operands[1])
	if x.is(anyConst) || y.is(anyConst) {
		return solver.Equal(solver.Mul(b.term(x), b.term(y)), b.term(result))
	}
	n := b.resolve(result).n
	root := arith.FloorRoot(arith.Abs(n), 2)
	least := arith.Abs(n) / max(magnitude(b.hull(x)), magnitude(b.hull(y)), 1)
	if root-least > maxTabulated {
		return b.fail(errTooLarge)
	}
	var rows [][]int
	for d := max(least, 1); d <= root; d++ {
		if n%d == 0 {
			rows = append(rows, []int{d, n / d}, []int{n / d, d}, []int{-d, -n / d}, []int{-n / d, -d})
		}
	}
	return solver.Table(b.termsOf(operands), rows, solver.DomainConsistency)
}

// largeDivision returns the translation of a quotient or a remainder, given what it is when
// the divisor is the larger, and on any values.
func largeDivision(keepsDividend bool, apply func(x, y int) int) largeTranslation {
	return func(b *builder, operands []value, result value) solver.Constraint {
		switch {
		case b.hasLarge(operands[:1]):
			return b.tabulate(operands, result, func(x, y int) (int, bool) { return apply(x, cmp.Or(y, 1)), y != 0 })
		case !b.hasLarge(operands[1:]): // only the result is large, which it cannot be
			return b.constant(false)
		case keepsDividend:
			return solver.Equal(b.term(operands[0]), b.term(result))
		default:
			return solver.Equal(solver.Int(0), b.term(result))
		}
	}
}

func (b *builder) largePower(operands []value, result value) solver.Constraint {
	x, y, z := b.resolve(operands[0]), b.resolve(operands[1]), b.resolve(result)
	if !z.is(anyConst) || !isLarge(z.n) {
		return b.tabulate(operands, result, func(x, y int) (int, bool) { return arith.Pow(x, y), x != 0 || y >= 0 })
	}
	var ways []solver.Constraint
	for n := 1; n < bits.Len(uint(arith.Abs(z.n))); n++ {
		root := arith.Abs(z.n)
		if n > 1 {
			root = arith.FloorRoot(root, n)
		}
		for _, base := range [...]int{root, -root} {
			if arith.Pow(base, n) == z.n {
				ways = append(ways, solver.And(solver.Equal(b.term(x), solver.Int(base)), solver.Equal(b.term(y), solver.Int(n))))
			}
		}
	}
	return b.anyOf(ways...)
}

var errTooLarge = fmt.Errorf("this has a constant past ±%d, and then its operands may have at most %d combinations of values",
	solver.MaxValue, maxTabulated)

// tabulate lists the values of a function of two operands. The constants get no column.
func (b *builder) tabulate(operands []value, result value, apply func(x, y int) (z int, defined bool)) solver.Constraint {
	args := []value{b.resolve(operands[0]), b.resolve(operands[1]), b.resolve(result)}
	xs, ys, zs := b.domainOf(args[0]), b.domainOf(args[1]), b.domainOf(args[2])
	if arith.Mul(xs.size(), ys.size()) > maxTabulated {
		return b.fail(errTooLarge)
	}
	var rows [][]int
	for x := range xs.values() {
		for y := range ys.values() {
			if z, defined := apply(x, y); defined && zs.contains(z) {
				rows = append(rows, openCells(args, x, y, z))
			}
		}
	}
	vars := slices.DeleteFunc(args, func(v value) bool { return v.is(anyConst) })
	return solver.Table(b.termsOf(vars), rows, solver.DomainConsistency)
}

// openCells returns the cells of a row whose arguments are variables.
func openCells(args []value, cells ...int) (row []int) {
	for i, v := range args {
		if !v.is(anyConst) {
			row = append(row, cells[i])
		}
	}
	return row
}
