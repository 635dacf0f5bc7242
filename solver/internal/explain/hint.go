package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A Step is one deduction: its constraints and facts imply its conclusions.
type Step struct {
	Constraints []int
	Facts       []Fact
	// Conclusions is empty if the constraints and the facts contradict each other.
	Conclusions []Conclusion
	// Argument, for some steps with many constraints, is the simpler steps that lead from the
	// opposite of the one conclusion to a contradiction.
	Argument []Step
}

// A Conclusion is a new fact, with the domain of its variable before and after it.
type Conclusion struct {
	Fact
	Before, After Values
}

// Tutor solves a problem one deduction at a time, always the simplest that it finds: from
// the fewest constraints, then the fewest facts (Bogaerts, Gamba and Guns, 2021; Espasa et al., 2021).
type Tutor struct {
	*vocabulary
	constraints []int
	domains     []Values // by model.Var.Index: what is known

	untried []int // the constraints that may still say something with no fact
	// Each change of a domain has a time, so that a finding can tell whether it is out of date.
	now       int
	changedAt []int // by model.Var.Index
	findings  map[subset]finding
	moves     []int // by model.Var.Index: how often its bounds have moved
	creeping  *model.Var
	example   []int // a solution by variable index, if Next gave up before it knew that every value has one
}

// NewTutor starts from some domains, by variable index. The oracle must have no given constraint.
func NewTutor(o *Oracle, domains []Values) *Tutor {
	return newTutor(&vocabulary{o, map[gap]engine.Atom{}, map[engine.Atom]gap{}}, o.all(), domains)
}

func newTutor(v *vocabulary, constraints []int, domains []Values) *Tutor {
	t := &Tutor{vocabulary: v, constraints: constraints, domains: slices.Clone(domains), findings: map[subset]finding{}}
	t.changedAt, t.moves = make([]int, len(domains)), make([]int, len(domains))
	t.untried = slices.Clone(constraints)
	slices.SortStableFunc(t.untried, func(i, j int) int { return min(len(t.candidates[i].vars), 2) - min(len(t.candidates[j].vars), 2) })
	return t
}

// Domain returns what is known of a variable.
func (t *Tutor) Domain(x *model.Var) Values { return t.domains[x.Index] }

// A bound that has moved this often, and still has as far to go, is taken to its end in one step.
const maxMoves = 8

// Narrow tells the tutor that a variable has fewer values.
func (t *Tutor) Narrow(x *model.Var, domain Values) {
	before := t.Domain(x)
	t.now++
	t.domains[x.Index], t.changedAt[x.Index] = domain, t.now
	if domain.Min() != before.Min() || domain.Max() != before.Max() {
		t.moves[x.Index]++
	}
	if t.moves[x.Index] >= maxMoves && domain.Size() > maxMoves {
		t.creeping, t.moves[x.Index] = x, 0
	}
}

// Next returns the simplest step. There is none after an error, if the problem is solved,
// or if it has several solutions and nothing is found to hold in all of them.
func (t *Tutor) Next() (step Step, found bool) {
	t.example = nil
	step, found = t.leap()
	if !found {
		step, found = t.nextAmong(maxSubset)
	}
	if !found {
		step, found = t.nextFromAll()
	}
	return step, found && t.err == nil
}

// nextAmong returns the simplest step that needs at most some number of constraints.
func (t *Tutor) nextAmong(most int) (step Step, found bool) {
	step, found = t.nextWithoutFacts()
	if found {
		return step, true
	}
	subsets := t.singles()
	for size := 1; size <= most && len(subsets) > 0; size++ {
		if size > 1 {
			subsets = t.grown(subsets)
		}
		best, found := t.simplestOf(subsets)
		if found {
			return t.conclude(best), true
		}
	}
	return step, false
}

// nextWithoutFacts returns what a constraint says by itself. Those on one variable, such as
// the clues of a puzzle, are all taken in one step.
func (t *Tutor) nextWithoutFacts() (step Step, found bool) {
	taken := map[*model.Var]bool{}
	for len(t.untried) > 0 {
		vars := t.candidates[t.untried[0]].vars
		if found && (len(vars) != 1 || taken[vars[0]]) {
			break
		}
		alone := premises{constraints: t.untried[:1:1]}
		conclusions, consistent := t.consequences(alone)
		if !consistent && found {
			break
		}
		t.untried = t.untried[1:]
		if !consistent {
			return t.contradiction(alone.constraints), true
		}
		if len(conclusions) > 0 {
			step.Constraints, step.Conclusions = append(step.Constraints, alone.constraints...), append(step.Conclusions, conclusions...)
			found, taken[vars[0]] = true, true
		}
		if found && len(vars) > 1 && len(conclusions) > 0 {
			break
		}
	}
	return step, found
}

// known returns some constraints with all that is known of their variables.
func (t *Tutor) known(constraints []int) premises {
	p := premises{constraints: constraints}
	for _, x := range t.varsOf(constraints) {
		p.atoms = append(p.atoms, t.atomsOf(x, t.Domain(x))...)
	}
	return p
}

// smallEffort is the conflicts for a question on a few constraints. A harder one is left to nextFromAll.
const smallEffort = 200

// consequences returns what is new in all that follows from some premises, and whether that leaves each variable a value.
func (t *Tutor) consequences(p premises) (conclusions []Conclusion, consistent bool) {
	var implied []engine.Atom
	if p.denial != engine.True() {
		implied = append(implied, p.denial.Not())
	}
	consistent = true
	probe := probe{Oracle: t.Oracle, premises: p, limit: smallEffort, found: func(core premises) bool {
		consistent = consistent && core.denial != engine.True()
		implied = append(implied, core.denial.Not())
		return consistent
	}}
	probe.run(t.varsOf(p.constraints), func(x *model.Var) Values {
		if enumerable(x, x.Domain) && t.Domain(x).Size() > 1 {
			return x.Domain // so that the conclusion is whole, "at most 2" and not just "not 3"
		}
		return t.Domain(x)
	})
	for _, x := range t.openVars(p.constraints...) {
		if !enumerable(x, x.Domain) && enumerable(x, t.Domain(x)) {
			probe.bounds(x, x.Domain) // likewise
		}
	}
	if !consistent {
		return nil, false
	}
	return t.conclusionsOf(implied)
}

func (t *Tutor) conclusionsOf(implied []engine.Atom) (conclusions []Conclusion, consistent bool) {
	for _, fact := range t.factsOf(implied) {
		before := t.Domain(fact.Var)
		after := before.Intersect(fact.Values)
		if len(after) == 0 {
			return nil, false
		}
		if !slices.Equal(before, after) {
			conclusions = append(conclusions, Conclusion{fact.orNews(before), before, after})
		}
	}
	return conclusions, true
}

// maxPlain is the most constraints that a reader is expected to combine unaided.
const maxPlain = 2

// conclude turns a minimal core into a step.
func (t *Tutor) conclude(core premises) Step {
	slices.Sort(core.constraints)
	status, _ := t.ask(t.known(core.constraints), smallEffort)
	if core.denial == engine.True() || status == assume.Refuted {
		return t.contradiction(core.constraints)
	}
	step := Step{Constraints: core.constraints, Facts: t.factsOf(core.atoms)}
	var consistent bool
	if len(core.constraints) <= maxPlain {
		step.Conclusions, consistent = t.consequences(core)
	} else {
		step.Conclusions, consistent = t.conclusionsOf([]engine.Atom{core.denial.Not()})
	}
	if !consistent {
		return t.contradiction(core.constraints)
	}
	if len(core.constraints) > maxPlain {
		step.Argument = t.argue(step)
	}
	return step
}

// contradiction returns the step for constraints that cannot hold with what is known.
func (t *Tutor) contradiction(constraints []int) Step {
	p := t.known(constraints)
	p.constraints, _ = t.shrink(p, noLimits)
	slices.Sort(p.constraints)
	return Step{Constraints: p.constraints, Facts: t.factsOf(t.fewerFacts(p).atoms)}
}

// fewerFacts drops the atoms that a core can do without. It keeps a value rather than a removal.
func (t *Tutor) fewerFacts(core premises) premises {
	isValue := func(a engine.Atom) bool { return a.Relation() == engine.Equal }
	values := slices.DeleteFunc(slices.Clone(core.atoms), func(a engine.Atom) bool { return !isValue(a) })
	for _, a := range slices.Concat(without(core.atoms, values...), values) {
		if !slices.Contains(core.atoms, a) {
			continue
		}
		rest := premises{core.constraints, without(core.atoms, a), core.denial}
		status, smaller := t.ask(rest, smallEffort)
		if status == assume.Refuted {
			core.atoms = smaller.atoms
		}
	}
	return core
}
