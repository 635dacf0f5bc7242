package counting

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// nValues counts the distinct values of some variables (Beldiceanu, Pruning for the minimum
// constraint family and for the number of distinct values constraint family, 2001).
// Beside the values already taken there are at least as many as there are disjoint
// domains without one, and at most one for each variable that can still bring a new value.
type nValues struct {
	vars  []engine.Var
	count engine.Var

	// The working memory of one run.
	taken     []int        // the values of the fixed variables, sorted
	takers    []engine.Var // one variable for each
	followers []engine.Var // the other variables that have only taken values
	bringers  []engine.Var // those that have some other value
	strangers []engine.Var // the bringers that have no taken value
	entry     []int
	reason    []engine.Atom

	notes toolkit.ListNotebook
}

// NewNValues returns the propagator for: the variables take count distinct values.
func NewNValues(vars []engine.Var, count engine.Var) engine.Propagator {
	return &nValues{vars: slices.Compact(slices.Sorted(slices.Values(vars))), count: count}
}

func (p *nValues) Subscribe(s *engine.Subscriber) {
	s.OnEach(p.vars, engine.Changed)
	s.On(p.count, engine.Bounds)
	s.Cost(engine.Quadratic)
}

func (p *nValues) Propagate(e *engine.Engine) bool {
	p.findTaken(e)
	if !p.classify(e) {
		return false
	}
	apart := p.disjointStrangers(e)
	least, most := len(p.taken)+len(apart), len(p.taken)+len(p.bringers)
	if least > e.Min(p.count) && !e.SetMin(p.count, least, p.blame(e, p.takers, apart)) {
		return false
	}
	if most < e.Max(p.count) && !e.SetMax(p.count, most, p.blame(e, p.takers, p.followers)) {
		return false
	}
	switch {
	case len(p.bringers) == 0:
		return true
	case e.Max(p.count) == len(p.taken):
		return p.forbidNewValues(e)
	case e.Min(p.count) == most:
		return p.forbidTakenValues(e)
	}
	return true
}

func (p *nValues) findTaken(e *engine.Engine) {
	p.taken, p.takers, p.followers = p.taken[:0], p.takers[:0], p.followers[:0]
	for _, x := range p.vars {
		if !e.Fixed(x) {
			continue
		}
		if i, known := slices.BinarySearch(p.taken, e.Min(x)); known {
			p.followers = append(p.followers, x)
		} else {
			p.taken, p.takers = slices.Insert(p.taken, i, e.Min(x)), append(p.takers, x)
		}
	}
}

// classify sorts the open variables by how many of the taken values they have.
func (p *nValues) classify(e *engine.Engine) bool {
	p.bringers, p.strangers = p.bringers[:0], p.strangers[:0]
	for _, x := range p.vars {
		if e.Fixed(x) {
			continue
		}
		shared := 0
		for _, v := range p.taken {
			if e.Contains(x, v) {
				shared++
			}
		}
		if shared == e.Size(x) {
			p.followers = append(p.followers, x)
		} else {
			p.bringers = append(p.bringers, x)
		}
		if shared == 0 {
			p.strangers = append(p.strangers, x)
		}
		if !e.Spend(len(p.taken) / 8) {
			return false
		}
	}
	return true
}

// disjointStrangers returns as many strangers as possible whose ranges do not overlap.
func (p *nValues) disjointStrangers(e *engine.Engine) []engine.Var {
	slices.SortFunc(p.strangers, func(x, y engine.Var) int { return cmp.Compare(e.Max(x), e.Max(y)) })
	apart := p.strangers[:0]
	for _, x := range p.strangers {
		if len(apart) == 0 || e.Min(x) > e.Max(apart[len(apart)-1]) {
			apart = append(apart, x)
		}
	}
	return apart
}

func (p *nValues) forbidNewValues(e *engine.Engine) bool {
	p.reason = append(p.reason[:0], engine.Le(p.count, len(p.taken)))
	for _, x := range p.takers {
		p.reason = append(p.reason, engine.Eq(x, e.Min(x)))
	}
	h := e.Because(p.reason...)
	for _, x := range p.bringers {
		if !toolkit.KeepListed(e, x, p.taken, h) {
			return false
		}
	}
	return true
}

func (p *nValues) forbidTakenValues(e *engine.Engine) bool {
	h := p.blame(e, p.takers, p.followers)
	for _, x := range p.bringers {
		for _, v := range p.taken {
			if !e.Remove(x, v, h) {
				return false
			}
		}
	}
	return true
}

// blame notes the variables whose domains are the reason for a change.
func (p *nValues) blame(e *engine.Engine, groups ...[]engine.Var) engine.Hint {
	p.entry = p.entry[:0]
	for _, group := range groups {
		for _, x := range group {
			p.entry = append(p.entry, int(x))
		}
	}
	return p.notes.Add(e, p.entry...)
}

func (p *nValues) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	for _, x := range p.notes.At(h) {
		r.AddDomain(engine.Var(x))
	}
	if !a.IsBound() {
		r.AddMin(p.count)
	}
}
