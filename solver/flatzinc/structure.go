package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// For a free search, this file finds the global constraints that a model spells out pair by pair.
// They prune more than the pairs, and so would change the tree of a search that the model gives.

// difference reads a constraint as x - y op total, if it is so.
func (p *presolver) difference(c *constraint) (x, y int, found bool) {
	if !p.isPair(c) {
		return 0, 0, false
	}
	s, t := p.sum.terms[0], p.sum.terms[1]
	if s.coeff < 0 {
		s, t = t, s
	}
	return s.x, t.x, s.coeff == 1 && t.coeff == -1
}

// findPermutations returns the lists of variables that differ pairwise, and have no value to spare.
func (p *presolver) findPermutations() (lists [][]int) {
	var differ graph
	for i := range p.constraints {
		if c := &p.constraints[i]; c.form == plain {
			if x, y, found := p.difference(c); found && p.sum.op == notEqual && p.sum.total == 0 {
				differ.add(x, y)
			}
		}
	}
	return slices.DeleteFunc(differ.cliques(), func(clique []int) bool {
		var ranges []solver.Range
		for _, x := range clique {
			ranges = append(ranges, p.vars[x].domain...)
		}
		return unionOf(ranges).size() > len(clique)
	})
}

// task is a root variable that is a start, with a duration.
type task struct{ start, duration int }

// precedence says that a task ends by the start of another, if a Boolean is true.
type precedence struct {
	before task
	after  int
	by     *constraint
}

// precedences returns the precedence that each Boolean stands for, if any.
func (p *presolver) precedences() map[int]precedence {
	byControl := map[int]precedence{}
	for i := range p.constraints {
		c := &p.constraints[i]
		if c.form != reified || p.resolve(c.control).is(anyConst) {
			continue
		}
		if x, y, found := p.difference(c); found && p.sum.op == lessEq && p.sum.total < 0 && !isLarge(p.sum.total) {
			byControl[p.root(c.control.n)] = precedence{task{x, -p.sum.total}, y, c}
		}
	}
	return byControl
}

// eitherOf returns the two Booleans of a clause that has no others.
func (p *presolver) eitherOf(c *constraint) (a, b value, found bool) {
	booleans := p.list(c.args)
	switch name := builtins[c.builtin].name; {
	case c.form != plain:
		return a, b, false
	case name == "array_bool_or", name == "bool_clause" && booleans[1].length == 0:
		booleans = p.list(booleans[0])
	case name != "bool_or":
		return a, b, false
	}
	if len(booleans) != 2 {
		return a, b, false
	}
	a, b = p.resolve(booleans[0]), p.resolve(booleans[1])
	return a, b, !a.is(anyConst) && !b.is(anyConst)
}

// findMachines returns the lists of tasks of which any two run in one order or the other.
// It also gives each such pair one Boolean for its order, in the place of two.
func (p *presolver) findMachines() (machines [][]task) {
	var apart graph
	var tasks []task
	numbers, precedences := map[task]int{}, p.precedences()
	numberOf := func(t task) int {
		if _, known := numbers[t]; !known {
			numbers[t], tasks = len(tasks), append(tasks, t)
		}
		return numbers[t]
	}
	p.absorb(func(c *constraint) bool {
		a, b, found := p.eitherOf(c)
		one, other := precedences[a.n], precedences[b.n]
		if !found || one.by == nil || other.by == nil || one.after != other.before.start || other.after != one.before.start {
			return false
		}
		apart.add(numberOf(one.before), numberOf(other.before))
		if !p.define(b, test{int32(a.n), equal, 0}) {
			return false
		}
		one.by.form, other.by.form = halfReified, halfReified // each is the other's converse
		return true
	})
	for _, clique := range apart.cliques() {
		machine := make([]task, len(clique))
		for i, number := range clique {
			machine[i] = tasks[number]
		}
		machines = append(machines, machine)
	}
	return machines
}

// structure is the global constraints that were found.
type structure struct {
	permutations [][]int
	machines     [][]task
}

// findStructure may replace Booleans, so it comes before any variable is made.
func (m *model) findStructure() structure {
	p := presolver{model: m}
	return structure{p.findPermutations(), p.findMachines()}
}

func (b *builder) postStructure(s structure) {
	for _, list := range s.permutations {
		terms := make([]solver.Term, len(list))
		for i, x := range list {
			terms[i] = b.operand(x)
		}
		b.post(solver.AllDifferentWith(terms, solver.DomainConsistency))
	}
	for _, machine := range s.machines {
		starts, durations := make([]solver.Term, len(machine)), make([]solver.Term, len(machine))
		for i, t := range machine {
			starts[i], durations[i] = b.operand(t.start), solver.Int(t.duration)
		}
		b.post(solver.Disjunctive(starts, durations))
	}
}
