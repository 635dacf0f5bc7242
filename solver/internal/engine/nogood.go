package engine

import (
	"cmp"
	"slices"
)

// The nogood store is cut back at growing intervals, by glue and recent use
// (Audemard and Simon, 2009; Oh, 2015), and never outgrows maxNogoodAtoms for long.
// The tiers and the first interval are those papers'; the other figures bound the memory.
const (
	coreGlue          = 2 // such nogoods are kept while there is room
	goodGlue          = 6 // such nogoods are kept while they are being used
	firstReduction    = 2000
	reductionIncrease = 150
	maxReductionGap   = 20000
	maxNogoods        = 100_000
	maxNogoodAtoms    = 1 << 22
)

// StartLearning takes the current domains as the root of a learning search.
// Recording must be on, and a level pushed, until StopLearning.
func (e *Engine) StartLearning() {
	an := &e.analysis
	an.learning, an.root = true, len(e.levels)
	an.nextReduction, an.reductions = an.conflicts+firstReduction, 0
	e.ExtendRoot()
}

// maxPermutation is the longest allDifferent that gets a clause for each value: 2 MB of atoms.
const maxPermutation = 500

// LearnPermutations adds what conflict analysis is very slow to find: when an allDifferent has
// as many values as open variables, each value is taken by one of them.
func (e *Engine) LearnPermutations() bool {
	for _, g := range e.groups {
		if e.IsPassive(g.id) || len(g.vars) > maxPermutation {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(g.vars), e.Fixed)
		for _, clause := range e.takersOfEachValue(open) {
			if !e.AddNogood(clause, 0) {
				return false
			}
		}
	}
	return true
}

// takersOfEachValue returns, for each value, the atoms that give it to a variable.
// It returns nothing if there are more values than variables, and a false clause if there are fewer.
func (e *Engine) takersOfEachValue(vars []Var) [][]Atom {
	var takers [][]Atom
	places := map[int]int{}
	for _, x := range vars {
		for v := range e.Values(x) {
			if _, known := places[v]; !known {
				places[v], takers = len(takers), append(takers, nil)
			}
			if len(takers) > len(vars) {
				return nil
			}
			takers[places[v]] = append(takers[places[v]], e.Canonical(Eq(x, v)))
		}
	}
	if len(takers) < len(vars) {
		return [][]Atom{{False()}}
	}
	return takers
}

// Learning reports whether a learning search is under way.
func (e *Engine) Learning() bool { return e.analysis.learning }

// ExtendRoot declares that all that is true now, at the root level, holds for the rest of the search.
func (e *Engine) ExtendRoot() {
	if an := &e.analysis; an.rootEnd != len(e.trail) || len(an.rootBounds) == 0 {
		an.rootEnd = len(e.trail)
		an.rootBounds = append(an.rootBounds[:0], e.bounds...)
	}
}

// StopLearning forgets every nogood, since they rest on that search's root and bounds.
// A change that one of them made, if it is still on the trail, is put down to the decisions.
func (e *Engine) StopLearning() {
	an := &e.analysis
	an.learning, an.rootEnd, an.rootBounds = false, 0, an.rootBounds[:0]
	for p := range e.history.notes {
		if n := &e.history.notes[p]; n.Prop == Nogood {
			n.Cause = Cause{Summary, Default}
		}
	}
	e.keepNogoods(nil)
}

// AddNogood stores a clause whose two first atoms are the last to have become false,
// or are not false, and propagates it.
func (e *Engine) AddNogood(clause []Atom, glue int) bool {
	if len(clause) == 1 {
		return e.Assume(clause[0], Given)
	}
	c := &e.clauses
	ref := c.store(clause, Nogood)
	*c.glue(ref), *c.lastUsed(ref) = int32(glue), e.analysis.conflicts
	c.nogoods = append(c.nogoods, ref)
	e.watchClause(ref)
	return e.RecheckNogood()
}

// RecheckNogood propagates the newest nogood. A search that backtracks one level at
// a time calls it after each, as the watches notice only atoms that become false.
func (e *Engine) RecheckNogood() bool {
	c := &e.clauses
	if len(c.nogoods) == 0 {
		return true
	}
	ref := c.nogoods[len(c.nogoods)-1]
	previous := e.ActAs(Nogood)
	ok := e.scan(c.atoms(ref), Hint(ref))
	e.running = previous
	return ok
}

func (e *Engine) noteUse(cause Cause) {
	if cause.Prop == Nogood {
		*e.clauses.lastUsed(clauseRef(cause.Hint)) = e.analysis.conflicts
	}
}

// ReduceNogoods forgets the less useful half of the nogoods, when it is time to.
// It is called at a fixpoint.
func (e *Engine) ReduceNogoods() {
	an, c := &e.analysis, &e.clauses
	if an.conflicts < an.nextReduction && len(c.arena)-c.modelEnd < 2*maxNogoodAtoms {
		return
	}
	an.reductions++
	gap := min(firstReduction+reductionIncrease*an.reductions, maxReductionGap)
	an.nextReduction = an.conflicts + gap
	tier := func(ref clauseRef) int {
		switch glue := *c.glue(ref); {
		case glue <= coreGlue:
			return 0
		case glue <= goodGlue && an.conflicts-*c.lastUsed(ref) < 4*gap:
			return 1
		default:
			return 2
		}
	}
	ranked := slices.Clone(c.nogoods)
	slices.SortFunc(ranked, func(a, b clauseRef) int {
		return cmp.Or(tier(a)-tier(b), int(*c.lastUsed(b)-*c.lastUsed(a)), int(b-a))
	})
	protected, _ := slices.BinarySearchFunc(ranked, 2, func(ref clauseRef, t int) int { return tier(ref) - t })
	count := min((protected+len(ranked))/2, maxNogoods)
	for i, atoms := 0, 0; i < count; i++ {
		atoms += len(c.atoms(ranked[i]))
		if atoms > maxNogoodAtoms {
			count = i
		}
	}
	e.keepNogoods(ranked[:count])
}

// keepNogoods drops all nogoods but the given ones and those that are reasons now.
func (e *Engine) keepNogoods(keep []clauseRef) {
	c, notes := &e.clauses, e.history.notes
	if len(c.nogoods) == 0 {
		return
	}
	for _, n := range notes {
		if n.Prop == Nogood {
			keep = append(keep, clauseRef(n.Hint))
		}
	}
	slices.Sort(keep)
	keep = slices.Compact(keep)
	for i := range c.tables {
		c.tables[i].refine()
		lists := c.tables[i].lists
		for j, list := range lists {
			lists[j] = slices.DeleteFunc(list, func(w watcher) bool { return w.isNogood(c) })
			if cap(list) > 4*len(lists[j])+64 {
				lists[j] = slices.Clone(lists[j]) // or every list would keep its largest size for ever
			}
		}
	}
	c.nogoods = c.nogoods[:0]
	end := c.modelEnd
	for _, ref := range keep {
		c.nogoods = append(c.nogoods, clauseRef(end))
		end += copy(c.arena[end:], c.arena[ref:][:headerSize+len(c.atoms(ref))])
	}
	c.arena = c.arena[:end]
	for _, ref := range c.nogoods {
		e.watchClause(ref)
	}
	for p := range notes {
		if n := &notes[p]; n.Prop == Nogood {
			i, _ := slices.BinarySearch(keep, clauseRef(n.Hint))
			n.Hint = Hint(c.nogoods[i])
		}
	}
}
