package eval

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// comparesWithUnknown recognises `x.slot = unknown`, which may read a slot that is unknown.
func comparesWithUnknown(n *syntax.Call) bool {
	if !n.Infix {
		return false
	}
	literal, ok := n.Args[1].(*syntax.Literal)
	return ok && literal.Value == nil
}

// The commonest operators of all are known by their sign, so that on integers they cost no call.
// f.onIntegers tells that their shortcut still takes those.

// sum lowers a + b or a - b.
func (c *compiler) sum(n *syntax.Call) tree {
	operands, pushed := c.operands(n.Args...)
	in, s, first, second, sign := c.in, c.site(n), operands[0], operands[1], signOf(n.Name)
	f := s.function
	return fetch(pushed, operateOn(pushed, func() (Value, error) {
		b := in.take(second)
		a := in.take(first)
		if x, y, ok := twoIntegers(a, b); ok && f.onIntegers && addsUp(x, sign*y) {
			return in.ints.Value(x + sign*y), nil
		}
		return in.operate(s, a, b)
	}))
}

// signOf returns 1 for +, -1 for -, and 0 for another operator.
func signOf(operator string) int {
	switch operator {
	case "+":
		return 1
	case "-":
		return -1
	}
	return 0
}

// addsUp reports whether x + y is exact. The least integer is left out, since it is its own negation.
func addsUp(x, y int) bool { return y != math.MinInt && (x+y > x) == (y > 0) }

// outcomes tells whether a comparison holds of a lesser, an equal and a greater integer. All are false for another operator.
func outcomes(operator string) (holds [3]bool) {
	if slices.Contains([]string{"<", "<=", "=", "!=", ">=", ">"}, operator) {
		differs := operator == "!="
		holds = [3]bool{differs || operator[0] == '<', !differs && strings.HasSuffix(operator, "="), differs || operator[0] == '>'}
	}
	return holds
}

// operatorTest lowers `a op b` as a condition.
func (c *compiler) operatorTest(n *syntax.Call) tree {
	in, s, truth := c.in, c.site(n), c.truthOf(n)
	operands, pushed := c.operands(n.Args...)
	f, first, second := s.function, operands[0], operands[1]
	holds := outcomes(n.Name)
	compares := holds != [3]bool{}
	return operateOn(pushed, func() (Value, error) {
		b := in.take(second)
		a := in.take(first)
		if x, y, ok := twoIntegers(a, b); ok && compares && f.onIntegers {
			return holds[cmp.Compare(x, y)+1], nil
		}
		v, err := in.operate(s, a, b)
		if _, ok := v.(bool); ok || err != nil {
			return v, err
		}
		return truth(v), nil
	})
}

// bitsOrConnective lowers `a and b = c`, which is (a and b) = c if a is an integer, and otherwise a and (b = c).
func (c *compiler) bitsOrConnective(n *syntax.Call, connective *site) tree {
	in, right := c.in, n.Args[1].(*syntax.Call)
	comparison := c.site(right)
	return c.variadic([]syntax.Node{n.Args[0], right.Args[0], right.Args[1]}, n.Span, func(args []Value) (Value, error) {
		if _, bits := args[0].(int); bits {
			joined, err := in.operate(connective, args[0], args[1])
			if err != nil {
				return nil, err
			}
			return in.operate(comparison, joined, args[2])
		}
		compared, err := in.operate(comparison, args[1], args[2])
		if err != nil {
			return nil, err
		}
		return in.operate(connective, args[0], compared)
	})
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
			v, err = piece()
			if err != nil {
				return nil, err
			}
			in.frame[slot] = v
		}
		return v, nil
	}
}
