package wording

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// evidence implements model.Evidence for one trial of an argument.
type evidence struct {
	domains    map[*model.Var]model.ValueSet // of the variables that are narrower than declared
	supposed   *model.Var
	terms      map[model.Term]model.ValueSet // worked out so far
	statements []Statement
	budget     *Budget
}

// Budget is how many more steps of work may be spent on arguments.
type Budget int

func (e *evidence) Spend(work int) bool {
	*e.budget -= Budget(work)
	return *e.budget > 0
}

func (e *evidence) State(t model.Term, values model.ValueSet) {
	e.statements = append(e.statements, Statement{t, values})
}

func (e *evidence) Supposes(n model.Node) (found bool) {
	if e.supposed != nil {
		model.EachVar(n, func(x *model.Var) {
			e.Spend(1)
			found = found || x == e.supposed
		})
	}
	return found
}

func (e *evidence) narrow(f Fact) { e.domains[f.Var] = e.Values(f.Var).Intersect(f.Values) }

func (e *evidence) Values(t model.Term) model.ValueSet {
	e.Spend(1)
	switch t := t.(type) {
	case model.Const:
		return model.Between(int(t), int(t))
	case *model.Var:
		if t.Definition != nil {
			return e.Values(t.Definition)
		}
		if values, narrowed := e.domains[t]; narrowed {
			return values
		}
		return t.Domain
	}
	values, known := e.terms[t]
	if !known {
		values = valuesOf(e, t)
		if len(values) == 0 { // it is never defined
			values = anything()
		}
		e.terms[t] = values
	}
	return values
}

func anything() model.ValueSet { return model.Between(-arith.Huge, arith.Huge) }

// valuesOf works out the values of a term from those of its parts.
func valuesOf(e model.Evidence, t model.Term) model.ValueSet {
	switch t := t.(type) {
	case *model.Operation:
		return operate(t.Op, e.Values(t.Left), e.Values(t.Right))
	case *model.Scalar:
		total := model.SetOf(0)
		for i, part := range t.Terms {
			total = hull(operate(model.Add, total, hull(operate(model.Mul, hull(e.Values(part)), model.SetOf(t.Coeff(i))))))
		}
		return total
	case *model.Abs:
		values := e.Values(t.Of)
		return values.Union(negated(values)).Intersect(AtLeast(0))
	case *model.Truth:
		return truthOf(e, t.Of)
	case *model.Lookup, *model.Element:
		list, _ := listIn(t)
		return list.values(e)
	case *model.Lookup2:
		return cellValues(e, t)
	default:
		lo, _ := boundOf(e, t, false)
		hi, _ := boundOf(e, t, true)
		return model.Between(lo, hi)
	}
}

func hull(s model.ValueSet) model.ValueSet {
	if len(s) <= 1 {
		return s
	}
	return model.Between(s.Min(), s.Max())
}

func shifted(s model.ValueSet, by int) model.ValueSet {
	moved := make(model.ValueSet, len(s))
	for i, r := range s {
		moved[i] = model.Range{Lo: arith.Add(r.Lo, by), Hi: arith.Add(r.Hi, by)}
	}
	return moved
}

func negated(s model.ValueSet) model.ValueSet {
	mirror := make(model.ValueSet, len(s))
	for i, r := range s {
		mirror[len(s)-1-i] = model.Range{Lo: -r.Hi, Hi: -r.Lo}
	}
	return mirror
}

// operate returns the values of x op y: exactly where that is cheap, and else their bounds.
func operate(op model.Operator, xs, ys model.ValueSet) model.ValueSet {
	const fewPairs = 100 // two digits against each other
	switch {
	case op == model.Sub:
		return operate(model.Add, xs, negated(ys))
	case op == model.Add && ys.Single():
		return shifted(xs, ys.Min())
	case op == model.Add && xs.Single():
		return shifted(ys, xs.Min())
	case op == model.Add:
		return model.Between(arith.Add(xs.Min(), ys.Min()), arith.Add(xs.Max(), ys.Max()))
	case arith.Mul(xs.Size(), ys.Size()) <= fewPairs:
		return results(op, slices.Collect(xs.All()), slices.Collect(ys.All()))
	case op == model.Mod && xs.Min() >= 0:
		return model.Between(0, min(xs.Max(), max(ys.Max(), -ys.Min())-1))
	case op == model.Mul, op == model.Div && (ys.Min() > 0 || ys.Max() < 0), op == model.Pow && xs.Min() >= 0 && ys.Min() > 0:
		return hull(results(op, ends(xs), ends(ys)))
	default:
		return anything()
	}
}

func ends(s model.ValueSet) []int { return []int{s.Min(), s.Max()} }

func apply(op model.Operator, x, y int) (v int, defined bool) {
	return (&model.Operation{Op: op, Left: model.Const(x), Right: model.Const(y)}).Value(nil)
}

func results(op model.Operator, xs, ys []int) model.ValueSet {
	var values []int
	for _, x := range xs {
		for _, y := range ys {
			if v, defined := apply(op, x, y); defined {
				values = append(values, v)
			}
		}
	}
	return model.SetOf(values...)
}

func truthOf(e model.Evidence, c model.Constraint) model.ValueSet {
	if _, fails := refute(e, literal{c, true}); fails {
		return model.SetOf(0)
	}
	if _, holds := refute(e, literal{c, false}); holds {
		return model.SetOf(1)
	}
	return model.Between(0, 1)
}
