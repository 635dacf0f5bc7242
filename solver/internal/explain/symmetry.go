package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// onlyCompares reports whether a constraint only asks which variables are equal, so that
// renaming the values turns one of its solutions into another.
func onlyCompares(c model.Constraint) bool {
	isVar := func(t model.Term) bool {
		x, ok := t.(*model.Var)
		return ok && x.Definition == nil
	}
	switch c := c.(type) {
	case *model.Comparison:
		return (c.Op == model.Equal || c.Op == model.NotEqual) && isVar(c.Left) && isVar(c.Right)
	case *model.AllDifferent:
		return every(c.Terms, isVar)
	case *model.Not:
		return onlyCompares(c.Of)
	case *model.Decomposition:
		return onlyCompares(c.Body)
	case *model.Junction:
		return every(c.Parts, onlyCompares)
	case *model.Implication:
		return onlyCompares(c.If) && onlyCompares(c.Then)
	default:
		return false
	}
}

func every[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// With fewer constraints than this, a question is not worth the trouble.
const fewConstraints = 8

// breakSymmetry returns atoms that lose no solution but renamed ones, if the values of a question
// are interchangeable, as colours are: the k-th of some variables takes one of the first k values.
// Otherwise a refutation is repeated for each renaming. Since any part of the constraints is
// as symmetric as the whole, a core holds without these atoms.
func (o *Oracle) breakSymmetry(p premises) (atoms []engine.Atom) {
	symmetric := o.givenOnlyCompare && len(p.atoms) == 0 && p.denial == engine.True() &&
		every(p.constraints, func(i int) bool { return o.candidates[i].onlyCompares })
	if !symmetric || len(p.constraints) < fewConstraints {
		return nil
	}
	e, vars := o.program.Engine, o.varsOf(p.constraints, o.givenVars...)
	if len(vars) == 0 {
		return nil
	}
	domain := Values(e.Ranges(o.program.Var(vars[0])))
	if !every(vars, func(x *model.Var) bool { return slices.Equal(e.Ranges(o.program.Var(x)), domain) }) {
		return nil
	}
	v := domain.Min()
	for _, x := range o.closelyTied(p.constraints, vars, min(domain.Size()-1, maxEnumerated)) {
		atoms = append(atoms, engine.Le(o.program.Var(x), v))
		v = e.Next(o.program.Var(x), v)
	}
	return atoms
}

// closelyTied picks up to n variables, each sharing the most constraints with those before: a clique if it can.
func (o *Oracle) closelyTied(constraints []int, vars []*model.Var, n int) (picked []*model.Var) {
	asked := make([]bool, len(o.candidates))
	for _, i := range constraints {
		asked[i] = true
	}
	scores := o.degrees(constraints)
	for len(picked) < n && len(vars) > 0 {
		best := slices.MaxFunc(vars, func(x, y *model.Var) int { return scores[x.Index] - scores[y.Index] })
		picked, vars = append(picked, best), slices.DeleteFunc(vars, func(x *model.Var) bool { return x == best })
		for _, i := range o.occursIn[best.Index] {
			if !asked[i] {
				continue
			}
			for _, x := range o.candidates[i].vars {
				scores[x.Index] += len(constraints) // more than any degree
			}
		}
	}
	return picked
}
