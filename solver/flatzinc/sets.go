package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// memberOf returns the Boolean that says whether a set contains a value.
func (m *model) memberOf(set value, v int) value {
	if set.is(setVar) {
		if i, found := slices.BinarySearch(m.setVars[set.n].universe, v); found {
			return value{kind: boolVar, n: m.setVars[set.n].first + i}
		}
	} else if m.sets[set.n].contains(v) {
		return number(1)
	}
	return number(0)
}

func (b *builder) has(set value, v int) solver.Constraint { return b.fact(b.memberOf(set, v)) }

// universe returns, in order, the values that some sets may contain. Where a constant set has a
// run of values that no set tells apart, the first stands for them all.
func (b *builder) universe(sets ...value) (values []int) {
	var constants []solver.Range
	for _, set := range sets {
		if set.is(setVar) {
			values = append(values, b.setVars[set.n].universe...)
		} else {
			constants = append(constants, b.sets[set.n]...)
		}
	}
	var edges []int // where a run may start, other than at the start of a range
	for _, v := range values {
		edges = append(edges, v+1)
	}
	for _, r := range constants {
		values, edges = append(values, r.Lo), append(edges, r.Hi+1)
	}
	inConstant := unionOf(constants)
	values = append(values, slices.DeleteFunc(edges, func(v int) bool { return !inConstant.contains(v) })...)
	slices.Sort(values)
	return slices.Compact(values)
}

func (b *builder) member(args []value) solver.Constraint {
	x, set := b.resolve(args[0]), args[1]
	switch {
	case x.is(anyConst):
		return b.has(set, x.n)
	case set.is(setConst):
		return b.among(x, b.sets[set.n])
	}
	domain, universe := b.domainOf(x), b.universe(set)
	parts := []solver.Constraint{b.among(x, setOf(universe))}
	for _, v := range universe {
		if domain.contains(v) {
			parts = append(parts, b.anyOf(solver.NotEqual(b.term(x), solver.Int(v)), b.has(set, v)))
		}
	}
	return b.allOf(parts...)
}

func (b *builder) cardinality(args []value) solver.Constraint {
	if args[0].is(setConst) {
		return solver.Equal(b.term(args[1]), solver.Int(b.sets[args[0].n].size()))
	}
	var members []solver.Constraint
	for _, v := range b.universe(args[0]) {
		members = append(members, b.has(args[0], v))
	}
	return solver.Equal(solver.Count(members...), b.term(args[1]))
}

// eachValue translates a constraint on sets that treats each value alone. The rule gets
// the facts that each set contains the value.
func eachValue(rule func(b *builder, in []solver.Constraint) solver.Constraint) translation {
	return func(b *builder, sets []value) solver.Constraint {
		var parts []solver.Constraint
		in := make([]solver.Constraint, len(sets))
		for _, v := range b.universe(sets...) {
			for i, set := range sets {
				in[i] = b.has(set, v)
			}
			parts = append(parts, rule(b, in))
		}
		return b.allOf(parts...)
	}
}

func sameMember(b *builder, in []solver.Constraint) solver.Constraint { return b.iff(in[0], in[1]) }

func subsetMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.implies(in[0], in[1])
}

func supersetMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.implies(in[1], in[0])
}

func unionMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.iff(in[2], b.anyOf(in[0], in[1]))
}

func intersectionMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.iff(in[2], b.allOf(in[0], in[1]))
}

func differenceMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.iff(in[2], b.allOf(in[0], b.not(in[1])))
}

func symmetricMember(b *builder, in []solver.Constraint) solver.Constraint {
	return b.iff(in[2], b.iff(in[0], b.not(in[1])))
}

func (b *builder) setsDiffer(sets []value) solver.Constraint {
	return b.not(eachValue(sameMember)(b, sets))
}

// setOrder compares two sets as the sorted lists of their values. It spells each with a
// letter for each value: 0 if the list has ended, 1 if the value comes next, 2 if a larger one does.
func setOrder(lex func(xs, ys []solver.Term) solver.Constraint) translation {
	return func(b *builder, sets []value) solver.Constraint {
		universe := b.universe(sets...)
		return lex(b.spell(sets[0], universe), b.spell(sets[1], universe))
	}
}

func (b *builder) spell(set value, universe []int) []solver.Term {
	letters := make([]solver.Term, len(universe))
	goesOn := b.constant(false)
	for i, v := range slices.Backward(universe) {
		in := b.has(set, v)
		goesOn = b.newBoolean(b.anyOf(in, goesOn))
		letters[i] = solver.Count(goesOn, b.allOf(goesOn, b.not(in)))
	}
	return letters
}

// newBoolean returns a fact that holds exactly when c does, and does not nest it.
func (b *builder) newBoolean(c solver.Constraint) solver.Constraint {
	if b.is(c, true) || b.is(c, false) {
		return c
	}
	fact := solver.Equal(b.problem.IntVar("", 0, 1), solver.Int(1))
	b.post(solver.Iff(fact, c))
	return fact
}

func (b *builder) setElement(args []value) solver.Constraint {
	return b.allOf(b.among(args[0], interval(1, int(args[1].length))), b.chosenSet(b.term(args[0]), args[1], args[2]))
}

func (b *builder) chosenSet(index solver.Term, list, result value) solver.Constraint {
	sets := b.list(list)
	var parts []solver.Constraint
	members, constants := make([]value, len(sets)), make([]int, len(sets))
	for _, v := range b.universe(append([]value{result}, sets...)...) {
		for i, set := range sets {
			members[i] = b.memberOf(set, v)
			constants[i] = members[i].n
		}
		var chosen solver.Term
		if list.isArrayOf(setConst) {
			chosen = solver.Lookup(b.shared(slices.Clone(constants)), index, solver.DomainConsistency)
		} else {
			chosen = solver.Element(b.termsOf(members), index)
		}
		parts = append(parts, solver.Equal(chosen, b.term(b.memberOf(result, v))))
	}
	return b.allOf(parts...)
}
