package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// refuteComparison reports whether a comparison is sure not to have a truth value. Unless thorough,
// it does not list the values of a sum, which needs fewer facts than its bounds but is harder to follow.
func refuteComparison(e model.Evidence, c *model.Comparison, holds, thorough bool) (text string, refuted bool) {
	op := c.Op
	if !holds {
		op = op.Opposite()
	}
	if !holds && (!alwaysDefined(c.Left) || !alwaysDefined(c.Right)) {
		return "", false // it is false where a term is undefined
	}
	if isFact(c) {
		return "", cannotCompare(e.Values(c.Left), op, e.Values(c.Right))
	}
	if text := undefinedAmong(e, []model.Term{c.Left, c.Right}); text != "" {
		return text, true
	}
	left, right, collected := collectLikeTerms(sideOf(c.Left), sideOf(c.Right))
	if left.plain() && right.plain() {
		return "", cannotCompare(e.Values(left.written), op, e.Values(right.written))
	}
	text = comparison{e, left, right}.refute(op, thorough)
	if collected && text != "" {
		text = "it comes to " + Name(&model.Comparison{Op: op, Left: left.written, Right: right.written}) + ", and " + text
	}
	return text, text != ""
}

func cannotCompare(xs model.ValueSet, op model.Comparator, ys model.ValueSet) bool {
	switch op {
	case model.Equal:
		return len(xs.Intersect(ys)) == 0
	case model.NotEqual:
		return xs.Single() && slices.Equal(xs, ys)
	case model.LessEq, model.Less:
		return !op.Test(xs.Min(), ys.Max())
	default:
		return !op.Test(xs.Max(), ys.Min())
	}
}

// comparison is two sides that are not both plain.
type comparison struct {
	model.Evidence
	left, right side
}

func (c comparison) refute(op model.Comparator, thorough bool) string {
	switch op {
	case model.Equal:
		if text := cmp.Or(c.lostSupport(), c.apart()); text != "" || !thorough {
			return text
		}
		return cmp.Or(c.wrongMultiple(), c.noCommonValue())
	case model.NotEqual:
		return c.equal()
	default:
		return c.unordered(op)
	}
}

func (c comparison) apart() string {
	return cmp.Or(c.unordered(model.LessEq), c.unordered(model.GreaterEq))
}

// unordered refutes an inequality by the bounds of its sides.
func (c comparison) unordered(op model.Comparator) string {
	upper := op == model.GreaterEq || op == model.Greater // the bound of the left side that matters
	x, leftKnown := c.left.bound(c, upper)
	y, rightKnown := c.right.bound(c, !upper)
	if !leftKnown || !rightKnown || op.Test(x, y) {
		return ""
	}
	first, second, names := c.left, c.right, c.names()
	if c.right.leads(c, c.left) {
		first, second, names, upper, x, y = second, first, [2]string{names[1], names[0]}, !upper, y, x
	}
	text := first.claim(c, names[0], upper)
	switch {
	case len(second.summands) == 0:
		return text + ", " + relation(x, y, upper) + " " + strconv.Itoa(y)
	case second.lone() != nil && second.plain() && c.Supposes(second.written):
		return text // the rest is the supposition
	default:
		return text + ", but " + second.claim(c, names[1], !upper)
	}
}

// names returns what to call the sides if they are long.
func (c comparison) names() [2]string {
	if c.left.plain() || c.right.plain() {
		return [2]string{"the sum", "the sum"}
	}
	return [2]string{"the left side", "the right side"}
}

// leads reports whether a side should be spoken of before the other.
func (s side) leads(e model.Evidence, other side) bool {
	if s.plain() != other.plain() {
		return other.plain()
	}
	return e.Supposes(s.written) && !e.Supposes(other.written)
}

// relation says how a bound stands to the limit that it breaks.
func relation(bound, limit int, upper bool) string {
	switch {
	case bound > limit:
		return "more than"
	case bound < limit:
		return "less than"
	case upper:
		return "not more than"
	default:
		return "not less than"
	}
}

// claim says how small or how large a side can be, and why. A long one goes by the given name.
func (s side) claim(e model.Evidence, name string, upper bool) string {
	bound, _ := s.bound(e, upper)
	extent, values := "at least ", AtLeast(bound)
	if upper {
		extent, values = "at most ", AtMost(bound)
	}
	if other, known := s.bound(e, !upper); known && other == bound {
		extent, values = "", model.SetOf(bound)
	}
	e.State(s.written, values)
	text := s.name(name) + " " + Be(e, s.written) + " " + extent + s.working(e, upper)
	if len(s.summands) == 1 {
		if _, why := boundOf(e, s.summands[0].term, upper == (s.summands[0].coeff > 0)); why != "" {
			return why + ", so " + text
		}
	}
	return text
}

func (s side) name(otherwise string) string {
	const shortTerm = 24
	if _, isCount := s.lone().(*model.Count); isCount {
		return "the count"
	}
	if _, fits := fitted(s.written, shortTerm); fits {
		return Name(s.written)
	}
	switch t := s.lone().(type) {
	case nil:
		return otherwise
	case *model.Extremum:
		return "the " + t.Form().Name + "imum"
	case *model.Lookup, *model.Lookup2, *model.Element:
		return "the element"
	default:
		return Name(t)
	}
}

// equal refutes a disequality.
func (c comparison) equal() string {
	x, known := c.left.bound(c, false)
	for _, s := range []side{c.left, c.right} {
		for _, upper := range []bool{false, true} {
			if bound, boundKnown := s.bound(c, upper); !known || !boundKnown || bound != x {
				return ""
			}
		}
	}
	var claims []string
	names := c.names()
	for i, s := range []side{c.left, c.right} {
		if len(s.summands) > 0 {
			claims = append(claims, s.claim(c, names[i], false))
		}
	}
	return strings.Join(claims, ", and ")
}

// noCommonValue refutes an equation by the values of its sides.
func (c comparison) noCommonValue() string {
	if len(c.Values(c.left.written).Intersect(c.Values(c.right.written))) > 0 {
		return ""
	}
	first, second := c.left, c.right
	if second.leads(c, first) {
		first, second = second, first
	}
	if len(second.summands) == 0 {
		return Describe(c, first.written) + ", not " + strconv.Itoa(second.constant)
	}
	return Describe(c, first.written) + ", but " + Describe(c, second.written)
}

// wrongMultiple refutes an equation whose open terms are all multiples of a number, and the rest not.
func (c comparison) wrongMultiple() string {
	divisor, rest := 0, arith.Add(c.right.constant, -c.left.constant)
	for i, s := range slices.Concat(c.left.summands, c.right.summands) {
		values, coeff := c.Values(s.term), s.coeff
		if i < len(c.left.summands) {
			coeff = -coeff
		}
		if values.Single() {
			rest = arith.Add(rest, arith.Mul(coeff, values.Min()))
		} else {
			divisor = arith.GCD(divisor, coeff)
		}
	}
	if divisor < 2 || rest%divisor == 0 {
		return ""
	}
	return fmt.Sprintf("the terms that are not fixed must make up %d, but they are all multiples of %d", arith.Abs(rest), divisor)
}
