package compare

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/portable"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver"
)

// Premises are what a model says in so many words. They settle claims that would take a search
// exponential time, such as a global constraint that both models have, or one sum in two orders.
type premises struct {
	texts map[string]bool
	sums  map[string]solver.Range // by the key of a sum
}

// longSum is the number of variables from which a search is the slower way to compare two sums.
const longSum = 4

func newPremises(m *portable.Instance) premises {
	p := premises{map[string]bool{}, map[string]solver.Range{}}
	for k, c := range m.Constraints {
		p.texts[c.Text] = true
		if c.Text == "" || len(c.Scope) < longSum {
			continue
		}
		node, _ := m.Tree(k) // the model was built from it
		if key, bounds, ok := boundedSum(node, nil); ok {
			known := p.boundsOf(key)
			p.sums[key] = solver.Range{Lo: max(known.Lo, bounds.Lo), Hi: min(known.Hi, bounds.Hi)}
		}
	}
	return p
}

func (p premises) boundsOf(key string) solver.Range {
	if bounds, ok := p.sums[key]; ok {
		return bounds
	}
	return solver.Range{Lo: math.MinInt, Hi: math.MaxInt}
}

func (p premises) states(text string) bool { return p.texts[text] }

// impliesSum reports whether a comparison, with other numbers for its variables, follows from the bounds on one sum.
func (p premises) impliesSum(comparison syntax.Node, numbers []int) bool {
	if len(p.sums) == 0 {
		return false
	}
	key, bounds, ok := boundedSum(comparison, numbers)
	known, stated := p.sums[key]
	return ok && stated && bounds.Lo <= known.Lo && known.Hi <= bounds.Hi
}

// A sum is a linear term: a constant, and a coefficient for the text of each part that is not linear itself.
// A part stays even with the coefficient 0, since it may be undefined.
type sum struct {
	coefficients map[string]int
	constant     int
	numbers      []int // for the variables, or nil to keep theirs
}

// difference is the left side of a comparison less the right.
func difference(comparison *syntax.Call, numbers []int) *sum {
	s := &sum{coefficients: map[string]int{}, numbers: numbers}
	s.add(comparison.Args[0], 1)
	s.add(comparison.Args[1], -1)
	return s
}

// add needs no check for overflow: the solver has accepted the constraint.
func (s *sum) add(node syntax.Node, factor int) {
	if n, ok := integer(node); ok {
		s.constant += factor * n
		return
	}
	if call, ok := node.(*syntax.Call); ok && s.addCall(call, factor) {
		return
	}
	text := node.At().Text()
	if s.numbers != nil {
		text = portable.Renumbered(text, s.numbers)
	}
	s.coefficients[text] += factor
}

func (s *sum) addCall(call *syntax.Call, factor int) (linear bool) {
	args := call.Args
	switch {
	case call.Name == "sumVars" && len(args) == 1 && isList(args[0]):
		for _, term := range itemsOf(args[0]) {
			s.add(term, factor)
		}
	case len(args) != 2:
		return false
	case call.Name == "+":
		s.add(args[0], factor)
		s.add(args[1], factor)
	case call.Name == "-":
		s.add(args[0], factor)
		s.add(args[1], -factor)
	case call.Name == "*":
		return s.addProduct(args[0], args[1], factor) || s.addProduct(args[1], args[0], factor)
	case call.Name == "scalar" && isList(args[0]) && isList(args[1]) && all(itemsOf(args[0]), isInteger):
		for i, term := range itemsOf(args[1]) {
			s.addProduct(itemsOf(args[0])[i], term, factor)
		}
	default:
		return false
	}
	return true
}

func (s *sum) addProduct(coefficient, term syntax.Node, factor int) (linear bool) {
	n, linear := integer(coefficient)
	if linear {
		s.add(term, factor*n)
	}
	return linear
}

func integer(node syntax.Node) (n int, ok bool) {
	switch node := node.(type) {
	case *syntax.Literal:
		n, ok = node.Value.(int)
	case *syntax.Call:
		if node.Name == "-" && len(node.Args) == 1 {
			n, ok = integer(node.Args[0])
		}
		n = -n
	}
	return n, ok
}

func isInteger(node syntax.Node) bool {
	_, ok := integer(node)
	return ok
}

func isList(node syntax.Node) bool {
	call, ok := node.(*syntax.Call)
	return ok && call.Name == "list"
}

func itemsOf(list syntax.Node) []syntax.Node { return list.(*syntax.Call).Args }

// boundedSum reads a comparison as bounds on a sum. Sums that differ only in order, in a constant
// or in sign have the same key.
func boundedSum(node syntax.Node, numbers []int) (key string, bounds solver.Range, ok bool) {
	call, isCall := node.(*syntax.Call)
	if !isCall || len(call.Args) != 2 || !slices.Contains([]string{"==", "<=", "<", ">=", ">"}, call.Name) {
		return "", bounds, false
	}
	s := difference(call, numbers)
	parts := slices.Sorted(maps.Keys(s.coefficients))
	if len(parts) == 0 || slices.ContainsFunc(parts, isLabel) {
		return "", bounds, false
	}
	const unbounded = math.MaxInt
	bounds = map[string]solver.Range{
		"==": {Lo: -s.constant, Hi: -s.constant},
		"<=": {Lo: -unbounded, Hi: -s.constant}, "<": {Lo: -unbounded, Hi: -s.constant - 1},
		">=": {Lo: -s.constant, Hi: unbounded}, ">": {Lo: -s.constant + 1, Hi: unbounded},
	}[call.Name]
	sign := 1
	if s.coefficients[parts[0]] < 0 {
		sign, bounds = -1, solver.Range{Lo: -bounds.Hi, Hi: -bounds.Lo}
	}
	var text strings.Builder
	for _, part := range parts {
		fmt.Fprintf(&text, "%+d(%s)", sign*s.coefficients[part], part)
	}
	return text.String(), bounds, true
}

// isLabel tells a part whose value depends on what it is compared with.
func isLabel(part string) bool { return strings.HasPrefix(part, `"`) }

// signIn is the coefficient of a variable in an equation's left side less its right, if the variable
// stands there just once and that is 1 or -1. Otherwise it is 0.
func signIn(equation *syntax.Call, x int) int {
	name := portable.VariableText(x)
	if equation.Name != "==" || strings.Count(equation.Text(), name) != 1 {
		return 0
	}
	if sign := difference(equation, nil).coefficients[name]; sign == 1 || sign == -1 {
		return sign
	}
	return 0
}
