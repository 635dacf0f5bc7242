package compile

import "github.com/chocorepl/chocorepl/solver/internal/model"

// requirePosted is require for the top of a post, whose disjunctions search may branch on.
func (p *Program) requirePosted(c model.Constraint) {
	if all, ok := c.(*model.Junction); ok && all.All && !all.Infix() {
		for _, part := range all.Parts { // as if its list were posted
			p.requirePosted(part)
		}
		return
	}
	left, right, found := twoSides(c)
	if !found {
		p.require(c, true)
		return
	}
	a := p.atomOf(left)
	p.under(a.Not(), func() { p.require(right, true) })
	p.Disjunctions = append(p.Disjunctions, Disjunction{len(p.Posts), a, right})
}

// twoSides returns the sides of an "or" or an "implies", if it still has two once flattened.
// To branch on a longer one would split the search for little: denying one side decides no other.
func twoSides(c model.Constraint) (left literal, right model.Constraint, found bool) {
	switch c := c.(type) {
	case *model.Junction:
		if !c.All && c.Infix() {
			left, right = literal{c.Parts[0], true}, c.Parts[1]
		}
	case *model.Implication:
		if !c.OneWay {
			left, right = literal{c.If, false}, c.Then
		}
	}
	return left, right, right != nil && !isDisjunction(left) && !isDisjunction(literal{right, true})
}

func isDisjunction(l literal) bool {
	switch c := l.c.(type) {
	case *model.Not:
		return isDisjunction(literal{c.Of, !l.holds})
	case *model.Junction:
		return c.All != l.holds && len(c.Parts) > 1
	case *model.Implication:
		return l.holds && !c.OneWay
	}
	return false
}
