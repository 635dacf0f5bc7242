package engine

// Blame returns the positions of the decisions from which some true atoms follow, the
// latest first. It is conflict analysis that does not stop before the decisions, and
// gives the core of a search under assumptions (Eén and Sörensson, 2003).
func (e *Engine) Blame(atoms []Atom) (decisions []int) {
	an := &e.analysis
	an.prepare(len(e.trail), len(e.levels), len(e.domains))
	an.start = 0
	for _, a := range atoms {
		e.need(a)
	}
	for p := len(e.trail) - 1; an.open > 0; p-- {
		if an.marks[p] == unmarked {
			continue
		}
		an.marks[p] = unmarked
		an.open--
		cause := e.history.notes[p].Cause
		if cause.Prop == Decision {
			decisions = append(decisions, p)
			continue
		}
		e.noteUse(cause)
		for _, a := range e.Explain(p, e.inTermsOf(p, an.needed[p])) {
			e.need(a)
		}
	}
	return decisions
}

// NewSelector makes some propagators act only while a new atom is true, and returns that
// atom. It joins each of their reasons, so what is learnt from them stays true when they are
// off. They must not have run yet. Unlike a guard in the model, a selector keeps each
// propagator as strong and as fast as it was, and none of them reasons back on it.
func (e *Engine) NewSelector(ids []PropID) Atom {
	selector := Ge(e.NewVar(0, 1), 1)
	e.selectors = append(e.selectors, make([]Atom, len(e.propagators)-len(e.selectors))...)
	for _, id := range ids {
		e.selectors[id] = selector
		e.SetPassive(id, true)
	}
	e.Post(&switchOn{selector, ids})
	return selector
}

// selectorOf returns the selector of a propagator, if it has one.
func (e *Engine) selectorOf(id PropID) (selector Atom, has bool) {
	if int(id) >= len(e.selectors) {
		return True(), false
	}
	return e.selectors[id], e.selectors[id] != True()
}

// switchOn starts some propagators when their selector becomes true.
type switchOn struct {
	selector Atom
	ids      []PropID
}

func (p *switchOn) Subscribe(s *Subscriber) { s.OnTrue(p.selector) }

func (p *switchOn) Propagate(e *Engine) bool {
	if e.IsTrue(p.selector) {
		for _, id := range p.ids {
			e.SetPassive(id, false)
		}
	}
	return true
}

// Aborted reports whether an error is waiting for TakeAbort.
func (e *Engine) Aborted() bool { return e.aborted != nil }
