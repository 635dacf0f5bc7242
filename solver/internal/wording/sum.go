package wording

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// side is one side of a comparison, as a sum.
type side struct {
	written  model.Term
	summands []summand
	constant int
}

type summand struct {
	coeff int
	term  model.Term
}

func sideOf(t model.Term) side {
	s := side{written: t}
	s.add(1, t)
	return s
}

func (s *side) add(coeff int, t model.Term) {
	switch t := t.(type) {
	case model.Const:
		s.constant = arith.Add(s.constant, arith.Mul(coeff, int(t)))
		return
	case *model.Scalar:
		for i, part := range t.Terms {
			s.add(arith.Mul(coeff, t.Coeff(i)), part)
		}
		return
	case *model.Operation:
		if s.addLinear(coeff, t) {
			return
		}
	}
	if coeff != 0 {
		s.summands = append(s.summands, summand{coeff, t})
	}
}

func (s *side) addLinear(coeff int, t *model.Operation) (linear bool) {
	left, leftIsConst := t.Left.(model.Const)
	right, rightIsConst := t.Right.(model.Const)
	switch {
	case t.Op == model.Add:
		s.add(coeff, t.Left)
		s.add(coeff, t.Right)
	case t.Op == model.Sub:
		s.add(coeff, t.Left)
		s.add(-coeff, t.Right)
	case t.Op == model.Mul && leftIsConst:
		s.add(arith.Mul(coeff, int(left)), t.Right)
	case t.Op == model.Mul && rightIsConst:
		s.add(arith.Mul(coeff, int(right)), t.Left)
	default:
		return false
	}
	return true
}

// collectLikeTerms rewrites two sides so that each term is on one, once. It reports whether any was not.
func collectLikeTerms(left, right side) (newLeft, newRight side, collected bool) {
	var order []model.Term
	coeffs := map[model.Term]int{}
	for i, s := range slices.Concat(left.summands, right.summands) {
		if _, seen := coeffs[s.term]; !seen {
			order = append(order, s.term)
		}
		if i >= len(left.summands) {
			s.coeff = -s.coeff
		}
		coeffs[s.term] = arith.Add(coeffs[s.term], s.coeff)
	}
	if len(order) == len(left.summands)+len(right.summands) {
		return left, right, false
	}
	newLeft.constant, newRight.constant = left.constant, right.constant
	for _, t := range order {
		if coeff := coeffs[t]; coeff > 0 {
			newLeft.summands = append(newLeft.summands, summand{coeff, t})
		} else if coeff < 0 {
			newRight.summands = append(newRight.summands, summand{-coeff, t})
		}
	}
	newLeft.written, newRight.written = newLeft.spelt(), newRight.spelt()
	return newLeft, newRight, true
}

// spelt returns a term for a side whose coefficients are positive.
func (s side) spelt() model.Term {
	var sum model.Term
	add := func(t model.Term) {
		if sum != nil {
			t = &model.Operation{Op: model.Add, Left: sum, Right: t}
		}
		sum = t
	}
	for _, part := range s.summands {
		if part.coeff == 1 {
			add(part.term)
		} else {
			add(&model.Operation{Op: model.Mul, Left: model.Const(part.coeff), Right: part.term})
		}
	}
	if sum != nil && s.constant < 0 {
		return &model.Operation{Op: model.Sub, Left: sum, Right: model.Const(-s.constant)}
	}
	if sum == nil || s.constant != 0 {
		add(model.Const(s.constant))
	}
	return sum
}

// plain reports whether the side is at most a variable and a constant.
func (s side) plain() bool {
	return len(s.summands) == 0 || len(s.summands) == 1 && arith.Abs(s.summands[0].coeff) == 1 && isVar(s.summands[0].term)
}

// lone returns the term that is all of the side, or nil.
func (s side) lone() model.Term {
	if len(s.summands) == 1 && s.summands[0].coeff == 1 && s.constant == 0 {
		return s.summands[0].term
	}
	return nil
}

// extreme returns the value of a summand's term that makes it least, or greatest.
func (s summand) extreme(e model.Evidence, upper bool) int {
	if (s.coeff > 0) == upper {
		return e.Values(s.term).Max()
	}
	return e.Values(s.term).Min()
}

// bound returns the least or the greatest value of the side. It is not known past the limit on sums.
func (s side) bound(e model.Evidence, upper bool) (bound int, known bool) {
	bound = s.constant
	for _, part := range s.summands {
		value := arith.Mul(part.coeff, part.extreme(e, upper))
		bound = arith.Add(bound, value)
		if max(arith.Abs(value), arith.Abs(bound)) >= arith.Huge/2 {
			return 0, false
		}
	}
	return bound, true
}

// working writes how a bound comes about, as in "2 * 3 + 4 = 10".
func (s side) working(e model.Evidence, upper bool) string {
	bound, _ := s.bound(e, upper)
	if op, isOperation := s.lone().(*model.Operation); isOperation {
		return corner(e, op, bound)
	}
	var text strings.Builder
	addends := 0
	for _, part := range append(slices.Clip(s.summands), summand{1, model.Const(s.constant)}) {
		v := part.extreme(e, upper)
		if v == 0 && (isConst(part.term) || len(s.summands) > maxAddends/2) {
			continue
		}
		text.WriteString(addend(addends == 0, part.coeff, v))
		addends++
	}
	if result := strconv.Itoa(bound); addends == 0 || addends > maxAddends || text.String() == result {
		return result
	}
	return fmt.Sprintf("%s = %d", &text, bound)
}

func addend(first bool, coeff, v int) string {
	sign, value := " + ", strconv.Itoa(v)
	switch {
	case first && (coeff == 1 || coeff == -1 && v == 0):
		return value
	case coeff == 1 && v < 0:
		return " - " + strconv.Itoa(-v)
	case first && coeff < 0:
		sign = "-"
	case first:
		sign = ""
	case coeff < 0:
		sign = " - "
	}
	if v < 0 {
		value = "(" + value + ")"
	}
	if arith.Abs(coeff) == 1 {
		return sign + value
	}
	return fmt.Sprintf("%s%d * %s", sign, arith.Abs(coeff), value)
}

// corner writes an operation on the bounds that give a result, if some do.
func corner(e model.Evidence, t *model.Operation, result int) string {
	for _, x := range ends(e.Values(t.Left)) {
		for _, y := range ends(e.Values(t.Right)) {
			if v, defined := apply(t.Op, x, y); defined && v == result {
				return fmt.Sprintf("%s = %d", Name(&model.Operation{Op: t.Op, Left: model.Const(x), Right: model.Const(y)}), result)
			}
		}
	}
	return strconv.Itoa(result)
}
