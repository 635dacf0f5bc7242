package eval

import (
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// An operator is a function like any other. On two integers the commonest ones
// skip dispatch, as long as no method of the user's could apply.

func integerArithmetic(name string) func(a, b int) (int, error) {
	switch name {
	case "+":
		return value.Add
	case "-":
		return value.Subtract
	case "*":
		return value.Multiply
	case "/":
		return value.Divide
	case "mod":
		return value.Remainder
	}
	return nil
}

func integerComparison(n *syntax.Call) func(a, b int) bool {
	if !n.Infix {
		return nil
	}
	switch n.Name {
	case "=":
		return func(a, b int) bool { return a == b }
	case "!=":
		return func(a, b int) bool { return a != b }
	case "<":
		return func(a, b int) bool { return a < b }
	case "<=":
		return func(a, b int) bool { return a <= b }
	case ">":
		return func(a, b int) bool { return a > b }
	case ">=":
		return func(a, b int) bool { return a >= b }
	}
	return nil
}

// plainInts returns a and b if they are integers that the builtin would handle.
func (s *site) plainInts(a, b Value) (x, y int, ok bool) {
	x, xOK := a.(int)
	y, yOK := b.(int)
	return x, y, xOK && yOK && !s.function.takesInts
}

// operands lowers the two sides; `x.slot = unknown` may read a slot that is unknown.
func (c *compiler) operands(n *syntax.Call) []ast.Node {
	if literal, ok := n.Args[1].(*syntax.Literal); ok && literal.Value == nil {
		return []ast.Node{c.maybeUnknown(n.Args[0]), constant(nil)}
	}
	return []ast.Node{c.lower(n.Args[0]), c.lower(n.Args[1])}
}

func (c *compiler) operator(n *syntax.Call, s *site) ast.Node {
	in := c.in
	if compute := integerArithmetic(n.Name); compute != nil {
		return helper(func(a, b any) any {
			if x, y, ok := s.plainInts(a, b); ok {
				if result, err := compute(x, y); err == nil {
					return value.Int(result)
				}
			}
			return in.must(in.call2(s, a, b))
		}, c.operands(n)...)
	}
	if compare := integerComparison(n); compare != nil {
		return helper(func(a, b any) any {
			if x, y, ok := s.plainInts(a, b); ok {
				return compare(x, y)
			}
			return in.must(in.call2(s, a, b))
		}, c.operands(n)...)
	}
	return helper(func(a, b any) any { return in.must(in.call2(s, a, b)) }, c.operands(n)...)
}

func (c *compiler) comparisonTest(n *syntax.Call, compare func(a, b int) bool) ast.Node {
	in, s, truth := c.in, c.site(n), c.truthOf(n)
	return helper(func(a, b any) bool {
		if x, y, ok := s.plainInts(a, b); ok {
			return compare(x, y)
		}
		return truth(in.must(in.call2(s, a, b)))
	}, c.operands(n)...)
}

// a + b + c + … is a tree as deep as it is long. Past this length it is cut
// into pieces, each of which starts from the value of the one before.
const longestChain = 16

func leftOperator(n *syntax.Call) *syntax.Call {
	if left, ok := n.Args[0].(*syntax.Call); ok && left.Infix {
		return left
	}
	return nil
}

func isLongChain(n *syntax.Call) bool {
	length := 0
	for ; n != nil && n.Infix && length <= longestChain; n = leftOperator(n) {
		length++
	}
	return length > longestChain
}

func (c *compiler) longChain(last *syntax.Call) stmt {
	defer c.scope()()
	var chain []*syntax.Call
	for n := last; n != nil; n = leftOperator(n) {
		chain = append(chain, n)
	}
	slices.Reverse(chain)
	slot := c.declare("").slot
	pieces := []stmt{c.statement(chain[0].Args[0])}
	for piece := range slices.Chunk(chain, longestChain) {
		var left syntax.Node = &temporary{Span: piece[0].Args[0].At(), slot: slot}
		for _, n := range piece {
			link := *n
			link.Args = []syntax.Node{left, n.Args[1]}
			left = &link
		}
		pieces = append(pieces, c.statement(left))
	}
	in := c.in
	return func() (v Value, err error) {
		for _, piece := range pieces {
			if v, err = piece(); err != nil {
				return nil, err
			}
			in.frame[slot] = v
		}
		return v, nil
	}
}
