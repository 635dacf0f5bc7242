package engine

import "slices"

// Truncate removes the newest variables and propagators, until the given numbers are left.
// The trail must not mention them, and they must not have run, or been rewound since.
// Whatever NewVar or a Post method adds to the engine is taken out here.
func (e *Engine) Truncate(vars int, propagators PropID) {
	if int(propagators) < len(e.propagators) {
		e.dequeueFrom(propagators)
		e.unsubscribeFrom(propagators, vars)
		e.propagators, e.state = shorten(e.propagators, int(propagators)), e.state[:propagators]
		e.selectors, e.history.notebooks = shorten(e.selectors, int(propagators)), shorten(e.history.notebooks, int(propagators))
		for i := len(e.levels) - 1; i >= 0 && PropID(e.levels[i].propagators) > propagators; i-- {
			e.levels[i].propagators = int32(propagators)
		}
	}
	for i := vars; i < len(e.domains); i++ {
		if v := int(e.domains[i].first); e.constant[v] == VarAt(i) {
			delete(e.constant, v)
		}
	}
	h := &e.history
	e.bounds, h.latest, h.earlier = shorten(e.bounds, 2*vars), shorten(h.latest, 2*vars), shorten(h.earlier, 2*vars)
	e.domains, e.wide, e.declared = shorten(e.domains, vars), shorten(e.wide, vars), shorten(e.declared, vars)
	e.differences, h.fixedAt, h.holes = shorten(e.differences, vars), shorten(h.fixedAt, vars), shorten(h.holes, vars)
	e.analysis.kept = shorten(e.analysis.kept, vars)
	e.subscribers, e.clauses.tables = shorten(e.subscribers, eventKinds*vars), shorten(e.clauses.tables, 4*vars)
}

// shorten keeps at most n items, and lets the memory behind the others go.
func shorten[T any](list []T, n int) []T { return slices.Delete(list, min(n, len(list)), len(list)) }

// dequeueFrom takes the propagators from first on out of the queues. Being new, they are near the end.
func (e *Engine) dequeueFrom(first PropID) {
	var waiting queueLengths
	for _, s := range e.state[first:] {
		e.queues[s&costBits].members--
		if s&queued != 0 {
			waiting[s&costBits]++
		}
	}
	for c, left := range waiting {
		q := &e.queues[c]
		var kept []PropID
		for ; left > 0; q.tail-- {
			if id := q.at(q.tail - 1); id < first {
				kept = append(kept, id)
				e.state[id] &^= queued
				continue
			}
			left--
			for i := len(e.unsaved) - 1; i >= 0 && e.unsaved[i][c] >= q.tail-q.head; i-- {
				e.unsaved[i][c]--
			}
		}
		for _, id := range slices.Backward(kept) {
			e.state[id] |= queued
			q.ring[q.tail&uint32(len(q.ring)-1)] = id
			q.tail++
		}
	}
}

// unsubscribeFrom makes the variables that are kept forget the propagators from first on.
func (e *Engine) unsubscribeFrom(first PropID, kept int) {
	c := &e.clauses
	for _, p := range e.propagators[first:] {
		if clause, watched := p.(*watchedClause); watched {
			c.modelEnd = min(c.modelEnd, int(clause.ref))
			break // the later ones lie behind it
		}
	}
	for _, x := range e.subscribedFrom(first, kept) {
		for kind := range eventKinds {
			dropLast(&e.subscribers[x.Index()*eventKinds+kind], func(id PropID) bool { return id >= first })
		}
		if e.domains[x>>1].differs {
			dropLast(&e.differences[x>>1].pairs, func(d differentFrom) bool { return d.owner >= first })
			dropLast(&e.differences[x>>1].groups, func(g *allDifferent) bool { return g.id >= first })
		}
		if e.domains[x>>1].watched != 0 {
			e.unwatchFrom(first, x)
		}
	}
	dropLast(&e.groups, func(g *allDifferent) bool { return g.id >= first })
	if len(c.nogoods) == 0 {
		c.arena = c.arena[:c.modelEnd]
	}
}

// subscribedFrom returns those of the first variables that the propagators from first on may watch.
func (e *Engine) subscribedFrom(first PropID, count int) []Var {
	vars := []Var{Zero}                                         // it watches the atoms that the declared domains decide
	if len(e.propagators)-int(first) > max(int(first), count) { // asking each would cost more than visiting all
		for i := 1; i < count; i++ {
			vars = append(vars, VarAt(i))
		}
		return vars
	}
	for id := first; int(id) < len(e.propagators); id++ {
		vars = append(vars, e.Scope(id)...)
	}
	vars = slices.DeleteFunc(vars, func(x Var) bool { return x.Index() >= count })
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (e *Engine) unwatchFrom(first PropID, x Var) {
	c := &e.clauses
	for _, table := range c.tables[4*x.Index():][:4] {
		for i, list := range table.lists {
			table.lists[i] = slices.DeleteFunc(list, func(w watcher) bool {
				if w.ref == wakeRef {
					return PropID(w.blocker.value-1) >= first
				}
				return c.owner(max(w.ref, ^w.ref)) >= first
			})
		}
	}
}

func dropLast[T any](list *[]T, unwanted func(T) bool) {
	n := len(*list)
	for n > 0 && unwanted((*list)[n-1]) {
		n--
	}
	*list = shorten(*list, n)
}

// Enable takes back Disable.
func (e *Engine) Enable(id PropID) {
	e.state[id] &^= disabled
	e.Schedule(id)
}

// Idle reports whether the domains are a fixpoint: no propagator has anything to hear.
func (e *Engine) Idle() bool {
	for c := range e.queues {
		if e.queues[c].head != e.queues[c].tail {
			return false
		}
	}
	return e.inlined == len(e.trail)
}
