package counting

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/bitset"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// distinctDomain makes allDifferent domain consistent (Régin, A filtering algorithm for
// constraints of difference in CSPs, 1994). It matches each variable with a value of its own.
// A variable points to the owners of its other values, and to the outside if one is free.
// A strongly connected component that does not lead outside uses up its values: it is a
// Hall set, and the other variables lose them.
//
// A variable with more values than there are variables leads outside for sure, so a wide
// domain is never walked.
type distinctDomain struct {
	vars  []engine.Var
	match []int // by variable: its value, or engine.None. Backtracking leaves it a matching.
	owner valueOwners
	notes toolkit.ListNotebook
	entry []int

	// The working memory of one run, by variable.
	order   []int // when the search met it, from 1; 0 before
	hall    []int // its Hall set's place in halls, or noHallSet
	halls   []hallSet
	closed  []int // the variables of the Hall sets, one set after the other
	stack   []int
	visited int
}

type hallSet struct {
	members []int
	hint    engine.Hint // Default until it is needed
}

const noHallSet = -1

// NewDistinctDomain returns the domain consistent propagator of allDifferent, on distinct variables.
func NewDistinctDomain(e *engine.Engine, vars []engine.Var) engine.Propagator {
	first, last := engine.Limit, -engine.Limit
	for _, x := range vars {
		lo, hi := e.Declared(x)
		first, last = min(first, lo), max(last, hi)
	}
	if last-first < bitset.WordBits {
		return newDistinctWord(vars, first)
	}
	n := len(vars)
	return &distinctDomain{
		vars: vars, match: slices.Repeat([]int{engine.None}, n), owner: newValueOwners(first, last, n),
		order: make([]int, n), hall: make([]int, n), closed: make([]int, 0, n),
	}
}

func (p *distinctDomain) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.Cost(engine.Cubic)
	s.Idempotent()
}

func (p *distinctDomain) Propagate(e *engine.Engine) bool {
	if !p.repairMatching(e) {
		return false
	}
	p.startSearch()
	for i := range p.vars {
		if p.order[i] == 0 {
			p.visit(e, i)
		}
	}
	// In the order of closing, each Hall set is confined before it is given as a reason.
	for _, group := range [][]int{p.closed, p.stack} {
		for _, i := range group {
			if !p.prune(e, i) {
				return false
			}
		}
	}
	return true
}

func (p *distinctDomain) startSearch() {
	clear(p.order)
	p.halls, p.closed, p.stack, p.visited = p.halls[:0], p.closed[:0], p.stack[:0], 0
}

func (p *distinctDomain) repairMatching(e *engine.Engine) bool {
	for i, v := range p.match {
		if v != engine.None && !e.Contains(p.vars[i], v) {
			p.owner.release(v)
			p.match[i] = engine.None
		}
	}
	for i := range p.vars {
		if p.match[i] != engine.None {
			continue
		}
		p.startSearch()
		if !p.augment(e, i) {
			return e.Fail(p.note(e, p.stack))
		}
		if !e.Spend(len(p.vars) / 8 * len(p.stack)) {
			return false
		}
	}
	return true
}

// augment finds a value for variable i, moving others along if need be. The variables that it tries go on the stack.
func (p *distinctDomain) augment(e *engine.Engine, i int) bool {
	p.order[i], p.stack = 1, append(p.stack, i)
	x := p.vars[i]
	v := e.Min(x)
	for v != engine.None && p.owner.of(v) >= 0 {
		v = e.Next(x, v)
	}
	for w := e.Min(x); v == engine.None; w = e.Next(x, w) {
		if w == engine.None {
			return false
		}
		if j := p.owner.of(w); p.order[j] == 0 && p.augment(e, j) {
			v = w
		}
	}
	p.match[i] = v
	p.owner.assign(v, i)
	return true
}

// visit is Tarjan's search from variable i. It returns the earliest order on the stack
// that i leads to, where the outside is 0.
func (p *distinctDomain) visit(e *engine.Engine, i int) int {
	p.visited++
	p.order[i], p.hall[i] = p.visited, noHallSet
	x, height, earliest := p.vars[i], len(p.stack), p.visited
	p.stack = append(p.stack, i)
	if e.Size(x) > len(p.vars) {
		return 0
	}
	for v := e.Min(x); v != engine.None && earliest > 0; v = e.Next(x, v) {
		switch j := p.owner.of(v); {
		case j < 0:
			earliest = 0
		case p.order[j] == 0:
			earliest = min(earliest, p.visit(e, j))
		case p.hall[j] == noHallSet:
			earliest = min(earliest, p.order[j])
		}
	}
	if earliest == p.order[i] {
		for _, j := range p.stack[height:] {
			p.hall[j] = len(p.halls)
		}
		start := len(p.closed)
		p.closed, p.stack = append(p.closed, p.stack[height:]...), p.stack[:height]
		p.halls = append(p.halls, hallSet{p.closed[start:], engine.Default})
	}
	return earliest
}

// prune takes from variable i the values of the Hall sets that it is not in.
func (p *distinctDomain) prune(e *engine.Engine, i int) bool {
	x := p.vars[i]
	size := e.Size(x)
	if size > len(p.closed) {
		for _, j := range p.closed {
			if e.Contains(x, p.match[j]) && !p.yield(e, i, j) {
				return false
			}
		}
	} else {
		for v := range e.Values(x) {
			if j := p.owner.of(v); j >= 0 && !p.yield(e, i, j) {
				return false
			}
		}
	}
	return e.Spend(min(size, len(p.vars)) / 4)
}

// yield makes variable i give up the value of j, if that belongs to another's Hall set.
func (p *distinctDomain) yield(e *engine.Engine, i, j int) bool {
	if p.hall[j] == noHallSet || p.hall[j] == p.hall[i] {
		return true
	}
	set := &p.halls[p.hall[j]]
	if set.hint == engine.Default {
		set.hint = p.note(e, set.members)
	}
	return e.Remove(p.vars[i], p.match[j], set.hint)
}

// note records that some variables have no values but those that they are matched with.
func (p *distinctDomain) note(e *engine.Engine, members []int) engine.Hint {
	if !e.Recording() {
		return engine.Default
	}
	p.entry = append(p.entry[:0], 0)
	for _, i := range members {
		if p.match[i] != engine.None {
			p.entry = append(p.entry, p.match[i])
		}
	}
	slices.Sort(p.entry[1:])
	p.entry[0] = len(p.entry) - 1
	p.entry = append(p.entry, members...)
	return p.notes.Add(e, p.entry...)
}

func (p *distinctDomain) Explain(r *engine.Reason, _ engine.Atom, h engine.Hint) {
	addHallSet(r, p.vars, p.notes.At(h))
}

// addHallSet adds to a reason that some variables were confined to some values. The entry
// holds the number of values, those in increasing order, and the variables' indexes.
func addHallSet(r *engine.Reason, vars []engine.Var, entry []int) {
	values, members := entry[1:1+entry[0]], entry[1+entry[0]:]
	for _, i := range members {
		toolkit.AddWithinList(r, vars[i], values)
	}
}

// valueOwners finds the variable that a value is matched with: in a list if the values
// are close together, and else in a map.
type valueOwners struct {
	first  int
	dense  []int32 // the index + 1
	sparse map[int]int32
}

func newValueOwners(first, last, vars int) valueOwners {
	if span := last - first + 1; span <= 256*vars {
		return valueOwners{first: first, dense: make([]int32, span)}
	}
	return valueOwners{sparse: make(map[int]int32, vars)}
}

// of returns -1 for a free value.
func (o *valueOwners) of(v int) int {
	if o.sparse != nil {
		return int(o.sparse[v]) - 1
	}
	return int(o.dense[v-o.first]) - 1
}

func (o *valueOwners) assign(v, i int) {
	if o.sparse != nil {
		o.sparse[v] = int32(i + 1)
	} else {
		o.dense[v-o.first] = int32(i + 1)
	}
}

func (o *valueOwners) release(v int) {
	if o.sparse != nil {
		delete(o.sparse, v)
	} else {
		o.dense[v-o.first] = 0
	}
}
