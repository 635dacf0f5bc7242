package global

import (
	"slices"
	"sort"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Between says that a term is from lo to hi.
func Between(t model.Term, lo, hi int) model.Constraint {
	var inside []model.Range
	if r := (model.Range{Lo: max(lo, -engine.Limit), Hi: min(hi, engine.Limit)}); r.Lo <= r.Hi {
		inside = append(inside, r)
	}
	return within(t, inside, model.Form{Kind: model.Infix, Name: "..", Args: []model.Node{model.Const(lo), model.Const(hi)}})
}

// In says that a term is one of some values, which are within the limit on values.
func In(t model.Term, values []int) model.Constraint {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	var inside []model.Range
	for _, v := range values {
		if last := len(inside) - 1; last >= 0 && inside[last].Hi == v-1 {
			inside[last].Hi = v
		} else {
			inside = append(inside, model.Range{Lo: v, Hi: v})
		}
	}
	set := model.ValuesOf(model.LabelsOf(t), values).Form()
	set.Kind = model.Braces
	return within(t, inside, set)
}

// within says that a term is in one of some sorted ranges, which are written as a collection.
func within(t model.Term, inside []model.Range, collection model.Form) model.Constraint {
	var outside []model.Range
	next := -engine.Limit
	for _, r := range inside {
		outside, next = append(outside, model.Range{Lo: next, Hi: r.Lo - 1}), r.Hi+1
	}
	outside = append(outside, model.Range{Lo: next, Hi: engine.Limit})
	return &model.Global{
		Written: model.Form{Kind: model.Infix, Name: "%", Args: []model.Node{t, collection}},
		Terms:   []model.Term{t},
		Test: func(values []int) bool {
			i := sort.Search(len(inside), func(i int) bool { return inside[i].Hi >= values[0] })
			return i < len(inside) && inside[i].Lo <= values[0]
		},
		Parts:        func() model.Constraint { return inOneOf(t, inside) },
		Post:         func(b model.Builder, vars []engine.Var) { b.Post(&exclusion{vars[0], outside}) },
		PostOpposite: func(b model.Builder, vars []engine.Var) { b.Post(&exclusion{vars[0], inside}) },
	}
}

func inOneOf(t model.Term, ranges []model.Range) model.Constraint {
	compared := func(op model.Comparator, v int) model.Constraint {
		return &model.Comparison{Op: op, Left: t, Right: model.Const(v)}
	}
	parts := make([]model.Constraint, len(ranges))
	for i, r := range ranges {
		parts[i] = compared(model.Equal, r.Lo)
		if r.Lo < r.Hi {
			parts[i] = model.And(compared(model.GreaterEq, r.Lo), compared(model.LessEq, r.Hi))
		}
	}
	return model.Or(parts...)
}

// exclusion removes some ranges from a domain, once.
type exclusion struct {
	x      engine.Var
	ranges []model.Range
}

func (p *exclusion) Subscribe(s *engine.Subscriber) { s.On(p.x, 0) }

func (p *exclusion) Propagate(e *engine.Engine) bool {
	for _, r := range p.ranges {
		if !e.RemoveRange(p.x, r.Lo, r.Hi, e.Because()) {
			return false
		}
	}
	return e.Sleep()
}
