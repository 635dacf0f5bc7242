package search

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// activity ranks atoms by their part in recent conflicts (VSIDS: Moskewicz et al., 2001),
// and remembers for each variable the value that search should lean toward.
type activity struct {
	engine *engine.Engine
	blocks []block // by variable index: its bound atoms, then its value atoms
	atoms  []engine.Atom
	heap   scoreHeap
	// decided holds the atoms taken off the heap because they were true or false, with
	// the level at which they were.
	decided   []decidedAtom
	increment float64

	phases []int32 // by variable index: its last value
	best   []int32 // its value in the best solution, once there is one
}

// block is where the atoms of one variable and kind are. In a wide domain neighbours share a place.
type block struct {
	first int32 // plus 1; 0 until the block is used
	low   int32
	shift uint8
}

type decidedAtom struct{ id, level int32 }

const (
	activityDecay = 0.95
	maxActivity   = 1e100
	maxBlockLog2  = 9
)

func newActivity(e *engine.Engine, objective engine.Var) *activity {
	a := &activity{engine: e, increment: 1, blocks: make([]block, 2*e.VarCount()), phases: make([]int32, e.VarCount())}
	for i := range a.phases {
		a.phases[i] = int32(e.Min(engine.VarAt(i)))
	}
	if objective.Negated() {
		a.phases[objective.Index()] = int32(e.Max(objective.Plain()))
	}
	return a
}

// idOf returns the place of an atom, which it shares with its opposite.
func (a *activity) idOf(atom engine.Atom) int32 {
	if atom.Relation()&1 != 0 {
		atom = atom.Not()
	}
	x := atom.Var()
	b := &a.blocks[2*x.Index()+int(atom.Relation()>>1)]
	if b.first == 0 {
		lo, hi := a.engine.Declared(x)
		shift := max(bits.Len(uint(hi-lo))-maxBlockLog2, 0)
		*b = block{int32(len(a.atoms) + 1), int32(lo), uint8(shift)}
		a.atoms = append(a.atoms, make([]engine.Atom, (hi-lo)>>shift+1)...)
		a.heap.grow(len(a.atoms))
	}
	id := b.first - 1 + int32((atom.Value()-int(b.low))>>b.shift)
	a.atoms[id] = atom
	return id
}

// bump rewards the atoms of one conflict. Later conflicts count for more.
func (a *activity) bump(atoms []engine.Atom) {
	for _, atom := range atoms {
		if atom.Var().Index() < len(a.phases) {
			a.heap.add(a.idOf(a.engine.Canonical(atom)), a.increment)
		}
	}
	if a.increment /= activityDecay; a.increment > maxActivity {
		a.heap.scale(1 / maxActivity)
		a.increment /= maxActivity
	}
}

// beforeBacktrack saves the values about to be undone, and puts back the atoms that will be open.
func (a *activity) beforeBacktrack(level int) {
	e := a.engine
	if level >= e.Level() {
		return
	}
	for p := e.LevelStart(level + 1); p < e.TrailLength(); p++ {
		if x := e.AtomAt(p).Var(); x.Index() < len(a.phases) {
			a.phases[x.Index()] = int32(min(max(int(a.phases[x.Index()]), e.Min(x)), e.Max(x)))
		}
	}
	for n := len(a.decided); n > 0 && int(a.decided[n-1].level) > level; n-- {
		a.heap.insert(a.decided[n-1].id)
		a.decided = a.decided[:n-1]
	}
}

// noteSolution makes search lean toward the engine's current values (Demirović et al., 2018).
func (a *activity) noteSolution() {
	a.best = a.best[:0]
	for i := range a.phases {
		a.best = append(a.best, int32(a.engine.Min(engine.VarAt(i))))
	}
}

func (a *activity) phase(x engine.Var) int {
	if a.best != nil {
		return int(a.best[x.Index()])
	}
	return int(a.phases[x.Index()])
}

// mostActive returns a decision on the open atom with the highest score.
func (a *activity) mostActive(allowed []bool) (engine.Atom, bool) {
	e := a.engine
	for !a.heap.empty() {
		id := a.heap.pop()
		atom := a.atoms[id]
		if allowed != nil && !allowed[atom.Var().Index()] {
			continue
		}
		a.decided = append(a.decided, decidedAtom{id, int32(e.Level())})
		if e.IsTrue(atom) || e.IsFalse(atom) {
			continue
		}
		a.decided[len(a.decided)-1].level++ // by the decision about to be taken
		return a.towardPhase(atom), true
	}
	return engine.False(), false
}

// towardPhase turns an open atom into a decision. One on a value always fixes its
// variable, since x ≠ v would decide next to nothing.
func (a *activity) towardPhase(atom engine.Atom) engine.Atom {
	x := atom.Var()
	switch phase := a.phase(x); {
	case !atom.IsBound() && a.engine.Contains(x, phase):
		return engine.Eq(x, phase)
	case !atom.IsBound() || atom.Accepts(phase):
		return atom
	default:
		return atom.Not()
	}
}

// activeAtom is the choice of a free search. Before there are conflicts to follow, it
// gives the selector's variable its phase.
func (w *worker) activeAtom(b *Branching) (engine.Atom, bool) {
	if atom, found := w.activity.mostActive(w.countedVars); found {
		return atom, true
	}
	x, found := w.selectVar(&b.Vars, true)
	if !found {
		return engine.False(), false
	}
	return engine.Eq(x, nearest(w.engine, x, w.activity.phase(x))), true
}
