// Package activity chooses decisions by what took part in recent conflicts. It serves the learning searches.
package activity

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// Order ranks atoms by their part in recent conflicts (VSIDS: Moskewicz et al., 2001),
// and remembers for each variable its phase: the value that search should lean toward.
type Order struct {
	engine *engine.Engine
	blocks []block // by variable index: its bound atoms, then its value atoms
	atoms  []engine.Atom
	heap   scoreHeap
	// decided holds the atoms taken off the heap because they were true or false, with
	// the level at which they were.
	decided   []decidedAtom
	increment float64

	phases    []int32 // by variable index
	ignored   []bool  // by variable index
	preferred []int32 // by variable index, as far as it goes: what replaces the phase
}

// block is where the atoms of one variable and kind are. In a wide domain neighbours share a place.
type block struct {
	first int32 // plus 1; 0 until the block is used
	low   int32
	shift uint8
}

type decidedAtom struct{ id, level int32 }

const (
	decay        = 0.95  // MiniSat's
	maxScore     = 1e100 // far from overflow
	maxBlockLog2 = 9     // bounds the memory of a wide variable
)

// New returns an order in which each variable leans toward its minimum.
func New(e *engine.Engine) *Order {
	o := &Order{engine: e, increment: 1}
	o.Grow()
	return o
}

// Grow takes in the variables that the engine has gained.
func (o *Order) Grow() {
	for i := len(o.phases); i < o.engine.VarCount(); i++ {
		o.phases = append(o.phases, int32(o.engine.Min(engine.VarAt(i))))
		o.blocks, o.ignored = append(o.blocks, block{}, block{}), append(o.ignored, false)
	}
}

// Ignore keeps the atoms of x from being ranked.
func (o *Order) Ignore(x engine.Var) {
	o.Grow()
	o.ignored[x.Index()] = true
}

// Lean sets the phase of x.
func (o *Order) Lean(x engine.Var, v int) {
	o.Grow()
	o.phases[x.Index()] = int32(v)
}

// Prefer makes the first variables lean toward some values, whatever they were last. It keeps the slice.
func (o *Order) Prefer(values []int32) { o.preferred = values }

func (o *Order) leaning(x engine.Var) int {
	if x.Index() < len(o.preferred) {
		return int(o.preferred[x.Index()])
	}
	return int(o.phases[x.Index()])
}

// Phase returns the value left to x that is nearest to its phase.
func (o *Order) Phase(x engine.Var) int { return o.engine.Nearest(x, o.leaning(x)) }

// idOf returns the place of an atom, which it shares with its opposite.
func (o *Order) idOf(atom engine.Atom) int32 {
	if atom.Relation()&1 != 0 {
		atom = atom.Not()
	}
	x := atom.Var()
	b := &o.blocks[2*x.Index()+int(atom.Relation()>>1)]
	if b.first == 0 {
		lo, hi := o.engine.Declared(x)
		shift := max(bits.Len(uint(hi-lo))-maxBlockLog2, 0)
		*b = block{int32(len(o.atoms) + 1), int32(lo), uint8(shift)}
		o.atoms = append(o.atoms, make([]engine.Atom, (hi-lo)>>shift+1)...)
		o.heap.grow(len(o.atoms))
	}
	id := b.first - 1 + int32((atom.Value()-int(b.low))>>b.shift)
	o.atoms[id] = atom
	return id
}

// Score returns the activity of an atom, in units of the latest conflict.
func (o *Order) Score(atom engine.Atom) float64 {
	id := o.idOf(o.engine.Canonical(atom))
	return o.heap.scores[id] / o.increment
}

// Bump rewards the atoms of one conflict. Later conflicts count for more.
func (o *Order) Bump(atoms []engine.Atom) {
	for _, atom := range atoms {
		if i := atom.Var().Index(); i < len(o.phases) && !o.ignored[i] {
			o.heap.add(o.idOf(o.engine.Canonical(atom)), o.increment)
		}
	}
	o.increment /= decay
	if o.increment > maxScore {
		o.heap.scale(1 / maxScore)
		o.increment /= maxScore
	}
}

// BeforeBacktrack saves the values about to be undone, and puts back the atoms that will be open.
func (o *Order) BeforeBacktrack(level int) {
	e := o.engine
	if level >= e.Level() {
		return
	}
	for p := e.LevelStart(level + 1); p < e.TrailLength(); p++ {
		if x := e.AtomAt(p).Var(); x.Index() < len(o.phases) {
			o.phases[x.Index()] = int32(min(max(int(o.phases[x.Index()]), e.Min(x)), e.Max(x)))
		}
	}
	for n := len(o.decided); n > 0 && int(o.decided[n-1].level) > level; n-- {
		o.heap.insert(o.decided[n-1].id)
		o.decided = o.decided[:n-1]
	}
}

// MostActive returns a decision on the open atom with the highest score. The caller takes
// it in a new level.
func (o *Order) MostActive() (decision engine.Atom, found bool) {
	e := o.engine
	for !o.heap.empty() {
		id := o.heap.pop()
		atom := o.atoms[id]
		o.decided = append(o.decided, decidedAtom{id, int32(e.Level())})
		if !e.IsTrue(atom) && !e.IsFalse(atom) {
			o.decided[len(o.decided)-1].level++
			return o.towardPhase(atom), true
		}
	}
	return engine.False(), false
}

// towardPhase turns an open atom into a decision. One on a value always fixes its
// variable, since x ≠ v would decide next to nothing.
func (o *Order) towardPhase(atom engine.Atom) engine.Atom {
	x := atom.Var()
	switch phase := o.leaning(x); {
	case !atom.IsBound() && o.engine.Contains(x, phase):
		return engine.Eq(x, phase)
	case !atom.IsBound() || atom.Accepts(phase):
		return atom
	default:
		return atom.Not()
	}
}

// Luby returns the i-th term, from 1, of the restart sequence 1 1 2 1 1 2 4 … of Luby,
// Sinclair and Zuckerman (1993).
func Luby(i int) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(uint(i))-1) - 1
	}
	return (i + 1) / 2
}
