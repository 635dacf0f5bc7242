package engine

import "slices"

// analysis is the working memory of conflict analysis.
type analysis struct {
	learning   bool
	root       int     // the level at which the search began
	rootEnd    int     // events before this position hold for the whole search
	rootBounds []int32 // the bounds at that point
	conflicts  int32
	restsOnGap bool // a reason met a long gap that the user made, which no nogood can name

	marks   []mark      // by position
	needed  []Atom      // by position: the weakest atom there that implies all that was asked for
	touched []int32     // the marked positions
	earlier []int32     // the marked positions that stay in the nogood
	open    int         // how many marked positions of the conflict's level are unresolved
	start   int         // where that level starts
	levels  []int32     // by level: the last conflict whose nogood had an atom there
	kept    []keptAtoms // by variable index
	stack   []Atom
	learnt  Learnt

	nextReduction, reductions int32
}

// keptAtoms is what the nogood of one conflict says of a variable: its value or lower bound, and its upper bound.
type keptAtoms struct {
	conflict int32
	atoms    [2]Atom
}

type mark uint8

const (
	unmarked  mark = iota
	inNogood       // or waiting to be resolved
	implied        // follows from the nogood's atoms
	essential      // found not to
)

// Learnt is the result of analysing a conflict. The next analysis reuses its slices.
type Learnt struct {
	// Clause forbids the conflict. Its first atom is from the conflict's level, its second
	// from the next deepest. An empty one says that nothing is left to search.
	Clause []Atom
	// Level is the level of the second atom, where the clause enforces the first.
	Level int
	// Glue is the number of levels among the atoms.
	Glue int
	// Involved lists the atoms met on the way, for heuristics that follow conflicts.
	Involved []Atom
}

// Analyze learns from the last contradiction. It replaces atoms of the deepest level by
// their reasons until one is left, the first unique implication point, then drops the
// atoms that the others imply (Marques-Silva and Sakallah, 1996; Ohrimenko et al., 2009).
// It returns nil if the user's own changes leave nothing to learn.
func (e *Engine) Analyze() *Learnt {
	an := &e.analysis
	an.conflicts, an.restsOnGap = an.conflicts+1, false
	an.prepare(len(e.trail), len(e.levels), len(e.domains))
	an.stack = append(an.stack[:0], e.ExplainConflict()...)
	if c := e.conflict.cause; c.Prop == Decision || c.Prop == User {
		return nil // the branch itself was impossible
	}
	e.noteUse(e.conflict.cause)
	deepest := -1
	for _, a := range an.stack {
		if p := e.Position(a); p > deepest && !e.isGiven(p) {
			deepest = p
		}
	}
	if deepest >= 0 {
		an.start = e.LevelStart(int(e.history.notes[deepest].level))
		for _, a := range an.stack {
			e.need(a)
		}
		e.buildClause(e.resolve(deepest))
	}
	for _, p := range an.touched {
		an.marks[p] = unmarked
	}
	if an.restsOnGap {
		return nil
	}
	return &an.learnt
}

func (an *analysis) prepare(events, levels, vars int) {
	an.kept = append(an.kept, make([]keptAtoms, vars-len(an.kept))...)
	if missing := events - len(an.marks); missing > 0 {
		an.marks = append(an.marks, make([]mark, missing)...)
		an.needed = append(an.needed, make([]Atom, missing)...)
	}
	if missing := levels + 1 - len(an.levels); missing > 0 {
		an.levels = append(an.levels, make([]int32, missing)...)
	}
	an.touched, an.earlier, an.open = an.touched[:0], an.earlier[:0], 0
	an.learnt = Learnt{Clause: an.learnt.Clause[:0], Involved: an.learnt.Involved[:0], Level: an.root}
}

// isGiven reports whether the event at p holds for the rest of the search.
func (e *Engine) isGiven(p int) bool {
	return p < e.analysis.rootEnd || e.history.notes[p].Prop == Given
}

// need adds a true atom to the nogood being built.
func (e *Engine) need(a Atom) {
	an := &e.analysis
	p := e.Position(a)
	if e.isGiven(p) {
		return
	}
	if an.marks[p] != unmarked {
		an.needed[p] = e.merge(p, an.needed[p], a)
		return
	}
	an.marks[p], an.needed[p] = inNogood, a
	an.touched = append(an.touched, int32(p))
	an.learnt.Involved = append(an.learnt.Involved, a)
	if p >= an.start {
		an.open++
	} else {
		an.earlier = append(an.earlier, int32(p))
	}
}

// merge returns the weakest atom that implies a and b, which both became true at p.
func (e *Engine) merge(p int, a, b Atom) Atom {
	if a == b {
		return a
	}
	a, b = e.inTermsOf(p, a), e.inTermsOf(p, b)
	if b.value > a.value {
		return b
	}
	return a
}

// inTermsOf returns the weakest atom of the same kind as the event at p that implies a.
func (e *Engine) inTermsOf(p int, a Atom) Atom {
	event := e.trail[p].atom
	switch {
	case a.key == event.key && a.IsBound():
		return a
	case !event.IsBound() || a.Relation() == Equal:
		return event
	case event.Relation() == AtLeast:
		return Atom{event.key, a.value + 1}
	default:
		return Atom{event.key, 1 - a.value}
	}
}

// resolve walks back from position p, and returns the unique implication point.
func (e *Engine) resolve(p int) int {
	an := &e.analysis
	for ; ; p-- {
		if an.marks[p] == unmarked {
			continue
		}
		an.open--
		if an.open == 0 {
			return p
		}
		cause := e.history.notes[p].Cause
		if cause.Prop == Decision || cause.Prop == User {
			// A depth-first search takes a last branch without a level of its own.
			an.earlier = append(an.earlier, int32(p))
			continue
		}
		e.noteUse(cause)
		an.marks[p] = unmarked
		for _, a := range e.Explain(p, e.inTermsOf(p, an.needed[p])) {
			e.need(a)
		}
	}
}

func (e *Engine) buildClause(uip int) {
	an, notes := &e.analysis, e.history.notes
	for _, p := range an.earlier {
		an.levels[notes[p].level] = an.conflicts
	}
	an.marks[uip] = essential
	an.earlier = slices.DeleteFunc(an.earlier, func(p int32) bool { return e.isRedundant(int(p), an.needed[p], 0) })
	slices.Sort(an.earlier)
	l := &an.learnt
	l.Glue = 1
	e.addToClause(an.needed[uip])
	previous := notes[uip].level
	for _, p := range slices.Backward(an.earlier) {
		if !e.addToClause(an.needed[p]) {
			continue
		}
		if len(l.Clause) == 2 {
			l.Level = int(notes[p].level)
		}
		if notes[p].level != previous {
			l.Glue, previous = l.Glue+1, notes[p].level
		}
	}
}

// addToClause adds the opposite of an atom, unless a later one on the same variable implies it.
func (e *Engine) addToClause(a Atom) (added bool) {
	an := &e.analysis
	a = e.Canonical(a)
	kept := &an.kept[a.Var()>>1]
	if kept.conflict != an.conflicts {
		*kept = keptAtoms{conflict: an.conflicts}
	}
	if implies(kept.atoms[0], a) || implies(kept.atoms[1], a) {
		return false
	}
	if a.Relation() != NotEqual {
		kept.atoms[a.key&1] = a
	}
	an.learnt.Clause = append(an.learnt.Clause, a.Not())
	return true
}

// implies reports whether b follows from a alone.
func implies(a, b Atom) bool {
	switch {
	case a.Var() != b.Var():
		return false
	case a.Relation() == Equal:
		return b.Accepts(a.Value())
	case b.Relation() == NotEqual:
		return !a.Accepts(b.Value())
	default:
		return a.key == b.key && a.value >= b.value
	}
}

// maxMinimizeDepth bounds the search for a proof that an atom is redundant. It only
// guards the stack and the time of one analysis, and was not tuned.
const maxMinimizeDepth = 24

// isRedundant reports whether a, true since p, follows from earlier atoms of the nogood.
func (e *Engine) isRedundant(p int, a Atom, depth int) bool {
	an := &e.analysis
	who := e.history.notes[p].Prop
	if who == Decision || who == User || depth > maxMinimizeDepth {
		return false
	}
	// The reason of a large propagator is dear, and so long that it seldom follows.
	if depth > 0 && who >= 0 && Cost(e.state[who]&costBits) > Constant {
		return false
	}
	base := len(an.stack)
	an.stack = append(an.stack, e.Explain(p, e.inTermsOf(p, a))...)
	redundant := true
	for i, end := base, len(an.stack); i < end && redundant; i++ {
		redundant = e.follows(an.stack[i], depth)
	}
	an.stack = an.stack[:base]
	return redundant
}

// follows reports whether the nogood's atoms imply a.
func (e *Engine) follows(a Atom, depth int) bool {
	an := &e.analysis
	p := e.Position(a)
	if e.isGiven(p) {
		return true
	}
	switch an.marks[p] {
	case inNogood:
		return a == an.needed[p] || implies(an.needed[p], a)
	case implied:
		return true
	case essential:
		return false
	}
	if an.levels[e.history.notes[p].level] != an.conflicts {
		return false // it rests on a decision that the nogood has nothing from
	}
	verdict := essential
	if e.isRedundant(p, e.trail[p].atom, depth+1) {
		verdict = implied
	}
	an.marks[p] = verdict
	an.touched = append(an.touched, int32(p))
	return verdict == implied
}
