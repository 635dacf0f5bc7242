package engine

// Hint is the payload that a propagator passes with a change, to explain it later:
//
//   - Default: the reason is the domains of all its variables at that moment;
//   - a number from 0 up: its Explain method will be called with that number;
//   - the result of Because: the reason was worked out at once.
type Hint int32

// Default is the hint that needs no work from the propagator.
const Default Hint = -1

// settledHint replaces a hint whose reason was worked out for a replay.
const settledHint Hint = -1 << 31

// Explainer is a propagator with lazy reasons.
type Explainer interface {
	// Explain adds atoms that were true before the change, and that imply a together with
	// the constraint. a is the atom that was asked for, a weaker bound, or False after Fail.
	// It may use only h, the propagator's constants, and the past domains that r shows.
	Explain(r *Reason, a Atom, h Hint)
}

// Because stores a reason, and returns the hint that stands for it until backtracking.
// Outside recording it stores nothing.
func (e *Engine) Because(atoms ...Atom) Hint {
	if !e.recording {
		return Default
	}
	h := &e.history
	hint := Default - 1 - Hint(len(h.stored))
	h.stored = append(append(h.stored, Atom{value: int32(len(atoms))}), atoms...)
	return hint
}

// Stored returns the atoms behind a hint from Because.
func (e *Engine) Stored(h Hint) []Atom {
	start := int(Default - h)
	return e.history.stored[start : start+int(e.history.stored[start-1].value)]
}

// alsoBecause extends a stored reason by one atom.
func (e *Engine) alsoBecause(h Hint, a Atom) Hint {
	if h == Default {
		return h
	}
	extended := e.Because(e.Stored(h)...)
	e.history.stored[Default-1-extended].value++
	e.history.stored = append(e.history.stored, a)
	return extended
}

// Reason shows the domains as they were just before one change, and collects the atoms that explain it.
type Reason struct {
	engine *Engine
	before int32
	atoms  []Atom
	gaps   []int32 // the positions of the long gaps that it rests on
}

// Min returns the minimum that x had.
func (r *Reason) Min(x Var) int {
	if r.engine.history.latest[x] < r.before {
		return int(r.engine.bounds[x])
	}
	return r.engine.minBefore(x, r.before)
}

// Max returns the maximum that x had.
func (r *Reason) Max(x Var) int { return -r.Min(x.Neg()) }

// Fixed reports whether x had one value.
func (r *Reason) Fixed(x Var) bool { return r.Min(x) == r.Max(x) }

// Contains reports whether x had the value v.
func (r *Reason) Contains(x Var, v int) bool {
	return r.engine.Contains(x, v) || r.engine.Position(Ne(x, v)) >= int(r.before)
}

// IsTrue reports whether a was true.
func (r *Reason) IsTrue(a Atom) bool {
	return r.engine.IsTrue(a) && r.engine.Position(a) < int(r.before)
}

// Position returns where on the trail the true atom a became true, or -1 if it always was.
func (r *Reason) Position(a Atom) int { return r.engine.Position(a) }

// IsFalse reports whether a was false.
func (r *Reason) IsFalse(a Atom) bool { return r.IsTrue(a.Not()) }

// Declared returns the bounds that x was made with.
func (r *Reason) Declared(x Var) (lo, hi int) { return r.engine.Declared(x) }

// RootMin returns the minimum that x had when the learning search began, or else its
// declared one. A bound no stronger than that costs a nogood nothing.
func (r *Reason) RootMin(x Var) int {
	if roots := r.engine.analysis.rootBounds; int(x) < len(roots) {
		return min(int(roots[x]), r.Min(x))
	}
	lo, _ := r.engine.Declared(x)
	return lo
}

// Add adds an atom that was true.
func (r *Reason) Add(a Atom) { r.atoms = append(r.atoms, a) }

// AddMin adds the lower bound that x had.
func (r *Reason) AddMin(x Var) { r.Add(Atom{int32(x), int32(r.Min(x))}) }

// AddMax adds the upper bound that x had.
func (r *Reason) AddMax(x Var) { r.AddMin(x.Neg()) }

// AddBounds adds both bounds that x had.
func (r *Reason) AddBounds(x Var) {
	r.AddMin(x)
	r.AddMax(x)
}

// AddValue adds the value of x, which was fixed.
func (r *Reason) AddValue(x Var) { r.Add(Eq(x.Plain(), r.engine.Min(x.Plain()))) }

// AddDomain adds all that was known of x: its value, or its bounds and holes.
func (r *Reason) AddDomain(x Var) {
	lo, hi := r.Min(x), r.Max(x)
	if lo == hi {
		r.AddValue(x)
		return
	}
	r.Add(Ge(x, lo))
	r.Add(Le(x, hi))
	r.addHoles(x, lo, hi)
}

// addHoles adds the removals of single values between lo and hi.
func (r *Reason) addHoles(x Var, lo, hi int) {
	positions := r.engine.holesOf(x)
	if hi-lo < len(positions) && r.engine.history.holes[x>>1].byValue != nil {
		for v := lo; v <= hi; v++ {
			if p := r.engine.holePosition(x, int32(v)); p >= 0 && p < int(r.before) {
				r.Add(Ne(x, v))
			}
		}
		return
	}
	for _, p := range positions {
		if p >= r.before {
			return
		}
		ev := &r.engine.trail[p]
		first, last := max(int(ev.atom.value), lo), min(int(ev.old), hi)
		switch learning := r.engine.analysis.learning; {
		case learning && last-first >= longGap:
			r.gaps = append(r.gaps, p)
		case !learning && last-first >= maxBitSetSpan:
			r.Add(Ne(x, first)) // a proof needs only the event, and any of its values leads there
		default:
			for v := first; v <= last; v++ {
				r.Add(Ne(x, v))
			}
		}
	}
}

// longGap is the length from which a learning search does not list the values of a gap:
// one more than a small domain can have.
const longGap = wordSize

// replaceGaps puts in the place of each long gap the reason why it was made, since no
// atom says that a whole range is missing.
//
// A cause is asked once, for its latest gap. The domains that it saw then imply all that
// it removed before.
func (r *Reason) replaceGaps() {
	e, before := r.engine, r.before
	asked := map[Cause]int32{}
	for len(r.gaps) > 0 {
		p := r.gaps[len(r.gaps)-1]
		r.gaps = r.gaps[:len(r.gaps)-1]
		cause := e.CauseAt(int(p))
		switch {
		case e.isGiven(int(p)) || asked[cause] > p:
		case cause.Prop == Decision || cause.Prop == User:
			r.Add(e.trail[p].atom)
			e.analysis.restsOnGap = true
		default:
			asked[cause], r.before = p+1, p
			r.ofCause(e.trail[p].atom, cause)
		}
	}
	r.before = before
}

// Explain returns true atoms, all earlier on the trail, that imply a. The atom a is the
// one at that position, or a weaker bound. The result is empty for a change that has no
// reason, like a decision, and is overwritten by the next call.
func (e *Engine) Explain(position int, a Atom) []Atom {
	if e.trail[position].asked != 0 {
		a = e.AskedAt(position)
	}
	return e.explain(position, a, e.CauseAt(position)).atoms
}

// ExplainConflict returns true atoms that cannot hold together, given the cause of the
// last contradiction. The result is overwritten by the next call.
func (e *Engine) ExplainConflict() []Atom {
	r := e.explain(len(e.trail), e.conflict.atom, e.conflict.cause)
	if e.conflict.cause.Prop != Nogood && !e.isClause(e.conflict.cause) {
		r.Add(e.conflict.atom.Not())
	}
	return r.atoms
}

func (e *Engine) explain(position int, a Atom, cause Cause) *Reason {
	r := &e.history.reason
	r.engine, r.before, r.atoms = e, int32(position), r.atoms[:0]
	r.ofCause(a, cause)
	if len(r.gaps) > 0 {
		r.replaceGaps()
	}
	e.countdown -= 2 + len(r.atoms)
	return r
}

func (r *Reason) ofCause(a Atom, cause Cause) {
	switch {
	case cause.Prop >= 0:
		r.ofPropagator(a, cause)
	case cause.Prop == Nogood:
		r.ofClause(clauseRef(cause.Hint))
	case cause.Prop == Domain:
		r.ofDomain(a, cause.Hint)
	case cause.Prop == Summary:
		r.ofSummary()
	case cause.Prop == Hinted && cause.Hint != Default:
		r.atoms = append(r.atoms, r.engine.Stored(cause.Hint)...)
	}
}

func (r *Reason) ofPropagator(a Atom, cause Cause) {
	e := r.engine
	if selector, has := e.selectorOf(cause.Prop); has {
		r.Add(selector)
	}
	p := e.propagators[cause.Prop]
	if g, ok := p.(*Guarded); ok {
		r.Add(g.Guard)
		p = g.Inner
	}
	switch {
	case cause.Hint >= 0:
		p.(Explainer).Explain(r, a, cause.Hint)
	case cause.Hint == settledHint:
		r.atoms = append(r.atoms, e.history.settled[r.before]...)
	case cause.Hint == Default:
		for _, x := range e.Scope(cause.Prop) {
			r.AddDomain(x)
		}
	default:
		r.atoms = append(r.atoms, e.Stored(cause.Hint)...)
	}
}

func (r *Reason) ofDomain(a Atom, h Hint) {
	x, v := a.Var(), a.Value()
	old := int(r.engine.trail[r.before].old)
	switch {
	case h == fromValue:
		r.AddValue(x)
	case h == fromBounds:
		r.Add(Ge(x, v))
		r.Add(Le(x, v))
	case a.Relation() == AtLeast:
		r.Add(Ge(x, old))
		r.addHoles(x, old, v-1)
	default:
		r.Add(Le(x, -old))
		r.addHoles(x, v+1, -old)
	}
}

// ofSummary blames everything that was assumed so far.
func (r *Reason) ofSummary() {
	for p, n := range r.engine.history.notes[:r.before] {
		if n.Prop == Decision || n.Prop == User {
			r.Add(r.engine.trail[p].atom)
		}
	}
}
