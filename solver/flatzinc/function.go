package flatzinc

import (
	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// function is a builtin that makes one argument, its result, equal to a term on the others.
type function struct {
	resultFirst bool // rather than last
	term        func(b *builder, operands []value) solver.Term
	// bounds encloses the result, given the bounds of each operand, or of all its elements.
	bounds func(x, y solver.Range) (lo, hi int)
	// large translates it when an argument is a large constant.
	large largeTranslation
}

type largeTranslation = func(b *builder, operands []value, result value) solver.Constraint

var (
	absolute = function{
		large:  (*builder).largeAbs,
		term:   func(b *builder, v []value) solver.Term { return solver.Abs(b.term(v[0])) },
		bounds: func(x, _ solver.Range) (int, int) { return 0, magnitude(x) },
	}
	product = function{
		large:  (*builder).largeProduct,
		term:   onTwo(solver.Mul),
		bounds: func(x, y solver.Range) (int, int) { return arith.ProductBounds(x.Lo, x.Hi, y.Lo, y.Hi) },
	}
	quotient = function{
		large:  largeDivision(false, func(x, y int) int { return x / y }),
		term:   onTwo(solver.Div),
		bounds: func(x, _ solver.Range) (int, int) { return -magnitude(x), magnitude(x) },
	}
	remainder = function{
		large:  largeDivision(true, func(x, y int) int { return x % y }),
		term:   onTwo(solver.Mod),
		bounds: func(_, y solver.Range) (int, int) { return -magnitude(y), magnitude(y) },
	}
	power = function{
		large: (*builder).largePower,
		term:  onTwo(solver.Pow),
		bounds: func(x, y solver.Range) (int, int) {
			if x.Lo > 0 && y.Lo > 0 {
				return arith.Pow(x.Lo, y.Lo), arith.Pow(x.Hi, y.Hi)
			}
			top := arith.Pow(max(magnitude(x), 1), max(y.Hi, 0))
			return -top, top
		},
	}
	larger = function{
		large:  largeExtremum(lessEq),
		term:   func(b *builder, v []value) solver.Term { return solver.Max(b.termsOf(v)) },
		bounds: func(x, y solver.Range) (int, int) { return max(x.Lo, y.Lo), max(x.Hi, y.Hi) },
	}
	smaller = function{
		large:  largeExtremum(greaterEq),
		term:   func(b *builder, v []value) solver.Term { return solver.Min(b.termsOf(v)) },
		bounds: func(x, y solver.Range) (int, int) { return min(x.Lo, y.Lo), min(x.Hi, y.Hi) },
	}
	largest = function{
		large:       largeExtremum(lessEq),
		resultFirst: true,
		term:        func(b *builder, v []value) solver.Term { return solver.Max(b.terms(v[0])) },
		bounds:      oneOfTheLast,
	}
	smallest = function{
		large:       largeExtremum(greaterEq),
		resultFirst: true,
		term:        func(b *builder, v []value) solver.Term { return solver.Min(b.terms(v[0])) },
		bounds:      oneOfTheLast,
	}
	element = function{term: (*builder).element, bounds: oneOfTheLast, large: (*builder).largeElement}
)

func onTwo(operator func(a, b solver.Term) solver.Expr) func(*builder, []value) solver.Term {
	return func(b *builder, v []value) solver.Term { return operator(b.term(v[0]), b.term(v[1])) }
}

func magnitude(r solver.Range) int { return max(r.Hi, -r.Lo) }

func oneOfTheLast(_, y solver.Range) (lo, hi int) { return y.Lo, y.Hi }

func (f *function) split(args []value) (operands []value, result value) {
	if f.resultFirst {
		return args[1:], args[0]
	}
	return args[:len(args)-1], args[len(args)-1]
}

func (f *function) translate(b *builder, args []value) solver.Constraint {
	operands, result := f.split(args)
	if b.hasLarge(args) {
		return f.large(b, operands, result)
	}
	return solver.Equal(f.term(b, operands), b.term(result))
}
