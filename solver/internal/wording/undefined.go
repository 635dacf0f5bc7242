package wording

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// undefined says why a term has no value, or returns "".
func undefined(e model.Evidence, t model.Term) string {
	switch t := t.(type) {
	case *model.Operation:
		return cmp.Or(undefinedOperation(e, t), undefined(e, t.Left), undefined(e, t.Right))
	case *model.Abs:
		return undefined(e, t.Of)
	case *model.Scalar:
		return undefinedAmong(e, t.Terms)
	case *model.Extremum:
		return undefinedAmong(e, t.Terms)
	case *model.Lookup:
		return outOfList(e, t.Index, len(t.Values), "places of the list")
	case *model.Element:
		return outOfList(e, t.Index, len(t.Terms), "places of the list")
	case *model.Lookup2:
		if text := outOfList(e, t.Row, len(t.Rows), "rows"); text != "" {
			return text
		}
		return outOfList(e, t.Column, len(t.Rows[0]), "columns")
	default:
		return ""
	}
}

func undefinedAmong(e model.Evidence, terms []model.Term) string {
	for _, t := range terms {
		if text := undefined(e, t); text != "" {
			return text
		}
	}
	return ""
}

func undefinedOperation(e model.Evidence, t *model.Operation) string {
	isZero := func(t model.Term) bool { return slices.Equal(e.Values(t), model.SetOf(0)) }
	switch {
	case (t.Op == model.Div || t.Op == model.Mod) && isZero(t.Right):
		return Name(t) + " " + Verb("divide", 1, e.Supposes(t.Right)) + " by 0"
	case t.Op == model.Pow && isZero(t.Left) && e.Values(t.Right).Max() < 0:
		return Name(t) + " " + Be(e, t) + " 0 to a negative power"
	default:
		return ""
	}
}

func outOfList(e model.Evidence, index model.Term, length int, places string) string {
	if len(e.Values(index).Intersect(model.Between(1, length))) > 0 {
		return undefined(e, index)
	}
	return fmt.Sprintf("%s, but the %s are 1 to %d", Describe(e, index), places, length)
}

// alwaysDefined reports whether a term has a value under any assignment.
func alwaysDefined(n model.Node) bool {
	switch n := n.(type) {
	case *model.Lookup, *model.Lookup2, *model.Element:
		return false
	case *model.Truth, *model.Count:
		return true
	case *model.Var:
		return n.Definition == nil || alwaysDefined(n.Definition)
	case *model.Operation:
		if c, isConst := n.Right.(model.Const); n.Op > model.Mul && (!isConst || c <= 0) {
			return false
		}
	}
	return !slices.ContainsFunc(n.Form().Args, func(arg model.Node) bool { return !alwaysDefined(arg) })
}
