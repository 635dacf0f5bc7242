package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A vocabulary translates between facts and the atoms that an oracle can assume.
type vocabulary struct {
	*Oracle
	gaps     map[gap]engine.Atom
	gapFacts map[engine.Atom]gap
}

// A gap is a run of missing values, too long to get an atom for each.
type gap struct {
	x *model.Var
	model.Range
}

// atomsOf returns atoms that say together that x is in a domain.
func (v *vocabulary) atomsOf(x *model.Var, domain Values) []engine.Atom {
	id, missing := v.program.Var(x), Values(x.Domain).Minus(domain)
	if len(missing) > 0 && domain.Size() == 1 {
		return []engine.Atom{engine.Eq(id, domain.Min())}
	}
	var atoms []engine.Atom
	if !enumerable(x, x.Domain) {
		if domain.Min() > Values(x.Domain).Min() {
			atoms = append(atoms, engine.Ge(id, domain.Min()))
		}
		if domain.Max() < Values(x.Domain).Max() {
			atoms = append(atoms, engine.Le(id, domain.Max()))
		}
		missing = missing.Intersect(between(domain.Min(), domain.Max()))
	}
	for _, run := range missing {
		if run.Hi-run.Lo >= maxEnumerated {
			atoms = append(atoms, v.atomOfGap(gap{x, run}))
			continue
		}
		for value := run.Lo; value <= run.Hi; value++ {
			atoms = append(atoms, engine.Ne(id, value))
		}
	}
	return atoms
}

func (v *vocabulary) atomOfGap(g gap) engine.Atom {
	if _, known := v.gaps[g]; !known {
		below := &model.Comparison{Op: model.Less, Left: g.x, Right: model.Const(g.Lo)}
		above := &model.Comparison{Op: model.Greater, Left: g.x, Right: model.Const(g.Hi)}
		v.gaps[g] = v.selectable(model.Or(below, above))
		v.gapFacts[v.gaps[g]] = g
	}
	return v.gaps[g]
}

func (v *vocabulary) factOf(a engine.Atom) Fact {
	if g, isGap := v.gapFacts[a]; isGap {
		return Fact{g.x, Values(g.x.Domain).Minus(Values{g.Range})}
	}
	x := v.program.Origin(a.Var()).(*model.Var)
	return Fact{x, accepted(a).Intersect(x.Domain)}
}

// factsOf returns what some atoms say of each of their variables, in order of declaration.
func (v *vocabulary) factsOf(atoms []engine.Atom) []Fact {
	var facts []Fact
	places := map[*model.Var]int{}
	for _, a := range atoms {
		fact := v.factOf(a)
		if i, known := places[fact.Var]; known {
			facts[i].Values = facts[i].Values.Intersect(fact.Values)
			continue
		}
		places[fact.Var], facts = len(facts), append(facts, fact)
	}
	slices.SortFunc(facts, func(a, b Fact) int { return a.Var.Index - b.Var.Index })
	return facts
}

// weight is how much there is to read in the facts of some atoms.
func (v *vocabulary) weight(atoms []engine.Atom) (weight int) {
	for _, fact := range v.factsOf(atoms) {
		weight += fact.weight()
	}
	return weight
}
