package engine

import "slices"

// clauseRef is the place of a clause in the arena.
type clauseRef int32

// clauseStore keeps all clauses in one arena, the model's first and the nogoods after
// them. Two atoms of each clause are watched, and it is looked at only when one of
// them becomes false (Moskewicz et al., Chaff, 2001).
type clauseStore struct {
	arena    []Atom
	modelEnd int
	nogoods  []clauseRef
	tables   []watchTable // by variable index and Relation
}

// A clause starts with two entries that hold its header instead of atoms.
const headerSize = 2

func (c *clauseStore) atoms(ref clauseRef) []Atom {
	return c.arena[ref+headerSize:][:c.arena[ref].key]
}

func (c *clauseStore) owner(ref clauseRef) PropID { return PropID(c.arena[ref].value) }

// glue is the number of levels that a nogood spanned; the fewer, the more useful.
func (c *clauseStore) glue(ref clauseRef) *int32 { return &c.arena[ref+1].key }

// lastUsed is the number of the last conflict that a nogood took part in.
func (c *clauseStore) lastUsed(ref clauseRef) *int32 { return &c.arena[ref+1].value }

func (c *clauseStore) store(atoms []Atom, owner PropID) clauseRef {
	ref := clauseRef(len(c.arena))
	c.arena = append(c.arena, Atom{int32(len(atoms)), int32(owner)}, Atom{})
	c.arena = append(c.arena, atoms...)
	return ref
}

// PostClause posts that at least one of the atoms is true.
func (e *Engine) PostClause(atoms ...Atom) {
	c := &e.clauses
	ref := c.store(atoms, PropID(len(e.propagators)))
	kept, open := e.tidy(c.atoms(ref))
	// Watches are safe only on atoms that backtracking cannot find false already.
	if open < 2 || len(e.levels) > 0 || len(c.nogoods) > 0 {
		e.Post(&scannedClause{slices.Clone(kept)})
		c.arena = c.arena[:ref]
		return
	}
	c.arena[ref].key = int32(len(kept))
	c.arena = c.arena[:int(ref)+headerSize+len(kept)]
	c.modelEnd = len(c.arena)
	e.watchClause(ref)
	e.Post(&watchedClause{c, ref})
}

// tidy makes atoms canonical, drops repeats and those that never hold, and moves
// those that are not false to the front. It returns what is left, and how many these are.
func (e *Engine) tidy(atoms []Atom) (kept []Atom, open int) {
	for i, a := range atoms {
		atoms[i] = e.Canonical(a)
		if atoms[i] == True() {
			return atoms[i : i+1], 1
		}
	}
	slices.SortFunc(atoms, func(a, b Atom) int {
		if a.key != b.key {
			return int(a.key) - int(b.key)
		}
		return int(a.value) - int(b.value)
	})
	kept = slices.DeleteFunc(slices.Compact(atoms), func(a Atom) bool { return a == False() })
	for i, a := range kept {
		if !e.IsFalse(a) {
			kept[i], kept[open] = kept[open], a
			open++
		}
	}
	return kept, open
}

// scan propagates a clause by looking at all its atoms.
func (e *Engine) scan(atoms []Atom, h Hint) bool {
	last := False()
	for _, a := range atoms {
		if !e.IsFalse(a) {
			if last != False() {
				return true
			}
			last = a
		}
	}
	return e.Enforce(last, h)
}

// watchedClause gives a clause of the arena its identity and its first run.
type watchedClause struct {
	store *clauseStore
	ref   clauseRef
}

func (c *watchedClause) Subscribe(s *Subscriber) {
	for _, a := range c.store.atoms(c.ref) {
		s.On(a.Var(), 0)
	}
}

func (c *watchedClause) Propagate(e *Engine) bool { return e.scan(c.store.atoms(c.ref), Hint(c.ref)) }

func (c *watchedClause) Explain(r *Reason, _ Atom, _ Hint) { r.ofClause(c.ref) }

// scannedClause is a clause that waits in the queue like any propagator.
type scannedClause struct{ atoms []Atom }

func (c *scannedClause) Subscribe(s *Subscriber) {
	for _, a := range c.atoms {
		s.OnTrue(a.Not())
	}
}

func (c *scannedClause) Propagate(e *Engine) bool { return e.scan(c.atoms, 0) }

func (c *scannedClause) Explain(r *Reason, _ Atom, _ Hint) { r.addOthers(c.atoms) }

func (e *Engine) isClause(cause Cause) bool {
	if cause.Prop < 0 {
		return false
	}
	switch e.propagators[cause.Prop].(type) {
	case *watchedClause, *scannedClause:
		return true
	}
	return false
}

func (r *Reason) ofClause(ref clauseRef) { r.addOthers(r.engine.clauses.atoms(ref)) }

// addOthers adds the opposite of each atom of a clause but the one that it enforced.
func (r *Reason) addOthers(atoms []Atom) {
	enforced := True()
	if e := r.engine; int(r.before) < len(e.trail) {
		enforced = e.trail[r.before].atom
	}
	for _, a := range atoms {
		if a != enforced {
			r.Add(a.Not())
		}
	}
}

// NewClause returns a clause as an ordinary propagator, to be put under a guard.
func (e *Engine) NewClause(atoms ...Atom) Propagator {
	kept, _ := e.tidy(slices.Clone(atoms))
	return &scannedClause{kept}
}
