package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// function is a builtin that makes one argument, its result, equal to a term on the others.
type function struct {
	resultFirst bool // rather than last
	term        func(b *builder, operands []value) solver.Term
	// bounds encloses the result, given the bounds of each operand, or of all its elements.
	bounds func(x, y solver.Range) (lo, hi int)
}

var (
	absolute = function{
		term:   func(b *builder, v []value) solver.Term { return solver.Abs(b.term(v[0])) },
		bounds: func(x, _ solver.Range) (int, int) { return 0, magnitude(x) },
	}
	product = function{
		term:   onTwo(solver.Mul),
		bounds: func(x, y solver.Range) (int, int) { return arith.ProductBounds(x.Lo, x.Hi, y.Lo, y.Hi) },
	}
	quotient = function{
		term:   onTwo(solver.Div),
		bounds: func(x, _ solver.Range) (int, int) { return -magnitude(x), magnitude(x) },
	}
	remainder = function{
		term:   onTwo(solver.Mod),
		bounds: func(_, y solver.Range) (int, int) { return -magnitude(y), magnitude(y) },
	}
	power = function{
		term: onTwo(solver.Pow),
		bounds: func(x, y solver.Range) (int, int) {
			if x.Lo > 0 && y.Lo > 0 {
				return arith.Pow(x.Lo, y.Lo), arith.Pow(x.Hi, y.Hi)
			}
			top := arith.Pow(max(magnitude(x), 1), max(y.Hi, 0))
			return -top, top
		},
	}
	larger = function{
		term:   func(b *builder, v []value) solver.Term { return solver.Max(b.termsOf(v)) },
		bounds: func(x, y solver.Range) (int, int) { return max(x.Lo, y.Lo), max(x.Hi, y.Hi) },
	}
	smaller = function{
		term:   func(b *builder, v []value) solver.Term { return solver.Min(b.termsOf(v)) },
		bounds: func(x, y solver.Range) (int, int) { return min(x.Lo, y.Lo), min(x.Hi, y.Hi) },
	}
	largest = function{
		resultFirst: true,
		term:        func(b *builder, v []value) solver.Term { return solver.Max(b.terms(v[0])) },
		bounds:      oneOfTheLast,
	}
	smallest = function{
		resultFirst: true,
		term:        func(b *builder, v []value) solver.Term { return solver.Min(b.terms(v[0])) },
		bounds:      oneOfTheLast,
	}
	element = function{term: (*builder).element, bounds: oneOfTheLast}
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

func (b *builder) element(operands []value) solver.Term {
	index, list := b.term(operands[0]), operands[1]
	if list.isArrayOf(anyConst) || !slices.ContainsFunc(b.list(list), func(v value) bool { return !b.resolve(v).is(anyConst) }) {
		return solver.Lookup(b.ints(list), index, solver.DomainConsistency)
	}
	return solver.Element(b.terms(list), index)
}
