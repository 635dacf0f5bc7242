package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// literal is a constraint or its opposite.
type literal struct {
	c     model.Constraint
	holds bool
}

func (l literal) not() literal { return literal{l.c, !l.holds} }

// refute reports whether a literal is sure to be false. The text is "" if that needs no words.
func refute(e model.Evidence, l literal) (text string, refuted bool) {
	if !e.Spend(1) {
		return "", false
	}
	switch c := l.c.(type) {
	case *model.Comparison:
		return refuteComparison(e, c, l.holds, true)
	case *model.Not:
		return refute(e, literal{c.Of, !l.holds})
	case *model.Decomposition:
		return refute(e, literal{c.Body, l.holds})
	case *model.Junction:
		parts := make([]literal, len(c.Parts))
		for i, part := range c.Parts {
			parts[i] = literal{part, l.holds}
		}
		return refuteJunction(e, c.All == l.holds, parts...)
	case *model.Implication:
		return refuteJunction(e, !l.holds, literal{c.If, !l.holds}, literal{c.Then, l.holds})
	case *model.Equivalence:
		left, right := literal{c.Left, true}, literal{c.Right, l.holds}
		if text, refuted := refuteEach(e, left.not(), right); refuted {
			return text, true
		}
		return refuteEach(e, left, right.not())
	default:
		return refuteGlobal(e, l)
	}
}

func refuteGlobal(e model.Evidence, l literal) (text string, refuted bool) {
	if !l.holds {
		return "", false
	}
	for _, argument := range ownArguments(l.c) {
		if text := argument(e); text != "" {
			return text, true
		}
	}
	return "", false
}

func refuteJunction(e model.Evidence, all bool, parts ...literal) (text string, refuted bool) {
	if !all {
		return refuteEach(e, parts...)
	}
	for _, part := range parts {
		if text, refuted := refute(e, part); refuted {
			return text, true
		}
	}
	return "", false
}

// refuteEach refutes a disjunction. It tells which ways were closed already, and so which the
// supposition closes.
func refuteEach(e model.Evidence, ways ...literal) (text string, refuted bool) {
	texts := make([]string, len(ways))
	for i, way := range ways {
		texts[i], refuted = refute(e, way)
		if !refuted {
			return "", false
		}
	}
	if !slices.ContainsFunc(ways, func(l literal) bool { return !isFact(l.c) }) {
		return "", true
	}
	var closed, left, details []string
	for i, way := range ways {
		if e.Supposes(way.c) {
			left, texts[i] = append(left, way.demand()), cmp.Or(texts[i], plainDetail(e, way))
		} else {
			closed = append(closed, way.not().report())
			e.State(&model.Truth{Of: way.c}, truthValue(!way.holds))
		}
		if texts[i] != "" {
			details = append(details, texts[i])
		}
	}
	return joinWays(closed, left, details), true
}

// plainDetail words a comparison that would need no words alone.
func plainDetail(e model.Evidence, l literal) string {
	c, isComparison := l.c.(*model.Comparison)
	if !isComparison || !l.holds || isFact(c) || c.Op == model.Equal || c.Op == model.NotEqual {
		return ""
	}
	return comparison{e, sideOf(c.Left), sideOf(c.Right)}.unordered(c.Op)
}

func joinWays(closed, left, details []string) string {
	const fewWays = 3
	if len(closed) > fewWays {
		closed, details = []string{fmt.Sprintf("%d of its alternatives are ruled out", len(closed))}, nil
	}
	text := List(closed, "and")
	switch {
	case len(left) == 2 && len(closed) == 0:
		text = "neither side could hold"
	case len(left) > fewWays || len(left) > 1 && len(closed) == 0:
		text = "none of its alternatives could hold"
	case len(left) > 0 && len(closed) > 0:
		text += ", so " + List(left, "or")
	case len(left) > 0:
		text = left[0]
	}
	if len(details) > 0 && len(details) < fewWays {
		text += " (" + strings.Join(details, "; ") + ")"
	}
	return text
}

func truthValue(holds bool) model.ValueSet {
	if holds {
		return model.SetOf(1)
	}
	return model.SetOf(0)
}

func (l literal) report() string {
	if l.holds {
		return Name(l.c) + " holds"
	}
	return Name(l.c) + " is false"
}

func (l literal) demand() string {
	if l.holds {
		return Name(l.c) + " must hold"
	}
	return Name(l.c) + " must be false"
}

// isFact reports whether a constraint only compares variables with constants, as a premise does.
func isFact(c model.Constraint) bool {
	switch c := c.(type) {
	case *model.Comparison:
		return isConst(c.Left) && (isConst(c.Right) || isVar(c.Right)) || isVar(c.Left) && isConst(c.Right)
	case *model.Not:
		return isFact(c.Of)
	case *model.Decomposition:
		return isFact(c.Body)
	case *model.Junction:
		return !slices.ContainsFunc(c.Parts, func(part model.Constraint) bool { return !isFact(part) })
	default:
		return false
	}
}

func isConst(t model.Term) bool {
	_, is := t.(model.Const)
	return is
}

func isVar(t model.Term) bool {
	x, is := t.(*model.Var)
	return is && x.Definition == nil
}
