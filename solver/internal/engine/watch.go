package engine

import (
	"math"
	"math/bits"
	"slices"
)

// watcher waits for one atom of a clause to become false.
type watcher struct {
	blocker Atom      // another atom of the clause: while it is true, there is nothing to do
	ref     clauseRef // complemented for a clause of two atoms, which needs only the blocker
	value   int32     // the value of the trigger, the opposite of the watched atom
}

// wakeRef marks a watcher that queues a propagator. Its blocker is never true, and holds the PropID.
const wakeRef clauseRef = math.MinInt32

// wakeWhen queues a propagator each time that an atom becomes true.
func (e *Engine) wakeWhen(a Atom, id PropID) {
	e.watch(a.Not(), Ge(Zero, int(id)+1), wakeRef).refine()
}

func (w *watcher) isNogood(c *clauseStore) bool {
	return w.ref != wakeRef && int(max(w.ref, ^w.ref)) >= c.modelEnd
}

// watchTable finds the watchers of one variable and relation by the trigger's value.
// In a wide domain, neighbouring values share a list: the more, the fewer watchers there are.
type watchTable struct {
	lists [][]watcher // nil until there is a watcher
	low   int32
	added int32 // at least as many as it has
	shift uint8
}

// A wide domain's table starts at 100 bytes, and grows to 24 kB at most.
const (
	firstListsLog2  = 2
	maxListsLog2    = 10
	watchersPerList = 4
)

// refine splits the lists if they have become long. None of them may be being visited.
func (t *watchTable) refine() {
	if int(t.added) <= 2*watchersPerList*len(t.lists) || t.shift == 0 || 2*len(t.lists) > 1<<maxListsLog2 {
		return
	}
	all := slices.Concat(t.lists...)
	t.added = int32(len(all))
	for n := len(t.lists); len(all) > watchersPerList*n && t.shift > 0 && 2*n <= 1<<maxListsLog2; n *= 2 {
		t.lists, t.shift = make([][]watcher, 2*n), t.shift-1
	}
	for i := range t.lists {
		t.lists[i] = t.lists[i][:0]
	}
	for _, w := range all {
		t.lists[t.list(w.value)] = append(t.lists[t.list(w.value)], w)
	}
}

func (t *watchTable) list(v int32) int { return (int(v) - int(t.low)) >> (t.shift % 32) }

func tableIndex(trigger Atom) int { return trigger.Var().Index()*4 + int(trigger.Relation()) }

func (e *Engine) watchClause(ref clauseRef) {
	atoms := e.clauses.atoms(ref)
	if len(atoms) == 2 {
		ref = ^ref
	}
	e.watch(atoms[0], atoms[1], ref).refine()
	e.watch(atoms[1], atoms[0], ref).refine()
}

func (e *Engine) watch(a, blocker Atom, ref clauseRef) *watchTable {
	c, trigger := &e.clauses, a.Not()
	i := tableIndex(trigger)
	if i >= len(c.tables) || c.tables[i].lists == nil {
		e.makeTable(trigger)
	}
	t := &c.tables[i]
	list := &t.lists[t.list(trigger.value)]
	*list = append(*list, watcher{blocker, ref, trigger.value})
	t.added = min(t.added, math.MaxInt32-1) + 1
	return t
}

func (e *Engine) makeTable(trigger Atom) {
	c, x := &e.clauses, trigger.Var()
	if missing := 4*len(e.domains) - len(c.tables); missing > 0 {
		c.tables = append(c.tables, make([]watchTable, missing)...)
	}
	lo, hi := e.Declared(x)
	if trigger.IsBound() {
		lo, hi = e.Declared(Var(trigger.key))
		lo++
	}
	shift := 0
	if e.domains[x>>1].shape != small {
		shift = max(bits.Len(uint(hi-lo))-firstListsLog2, 0)
	}
	c.tables[tableIndex(trigger)] = watchTable{lists: make([][]watcher, (hi-lo)>>shift+1), low: int32(lo), shift: uint8(shift)}
	e.domains[x>>1].watched |= 1 << trigger.Relation()
}

// propagateClauses visits the watchers of each atom that an event made true.
func (e *Engine) propagateClauses(ev event, watched uint8) bool {
	x, key := ev.atom.Var(), ev.atom.key
	goneLo, goneHi := ev.atom.value, ev.old
	if key >= 0 {
		if watched&(1<<(key&1)) != 0 && !e.visitRange(key, ev.old+1, ev.atom.value) {
			return false
		}
		if watched < 1<<Equal {
			return true
		}
		goneLo, goneHi = ev.old, ev.atom.value-1
		if key&1 != 0 {
			goneLo, goneHi = -goneHi, -goneLo
		}
	}
	if watched&(1<<NotEqual) != 0 && !e.visitGone(x, ev.word, goneLo, goneHi) {
		return false
	}
	if watched&(1<<Equal) != 0 && ev.events&Fixed != 0 {
		return e.visitRange(int32(x)|valueFlag, e.bounds[x], e.bounds[x])
	}
	return true
}

// visitGone visits the watchers of x ≠ v for the values from lo to hi. Of a small domain
// it takes only those that were in its word before.
func (e *Engine) visitGone(x Var, word uint64, lo, hi int32) bool {
	key := int32(x) | valueFlag | 1
	d := &e.domains[x>>1]
	if d.shape != small {
		return e.visitRange(key, lo, hi)
	}
	lists := e.clauses.tables[tableIndex(Atom{key: key})].lists
	for word &= maskOf(int(lo-d.first), int(hi-d.first)); word != 0; word &= word - 1 {
		if list := &lists[bits.TrailingZeros64(word)]; len(*list) > 0 && !e.visit(list, key, lo, hi) {
			return false
		}
	}
	return true
}

// visitRange visits the watchers of the triggers with the given key and a value from lo to hi.
func (e *Engine) visitRange(key, lo, hi int32) bool {
	t := &e.clauses.tables[tableIndex(Atom{key: key})]
	for i, last := t.list(lo), t.list(hi); i <= last; i++ {
		if list := &t.lists[i]; len(*list) > 0 && !e.visit(list, key, lo, hi) {
			return false
		}
	}
	return true
}

// visit is the inner loop of unit propagation: each clause of one list finds another
// atom to watch, or enforces its last one.
func (e *Engine) visit(watchers *[]watcher, key, lo, hi int32) bool {
	c := &e.clauses
	list, kept, ok := *watchers, 0, true
	e.countdown -= len(list) >> 2
	next := 0
	for next < len(list) {
		w := list[next]
		next++
		if e.IsTrue(w.blocker) || w.value < lo || w.value > hi {
			list[kept] = w
			kept++
			continue
		}
		ref := w.ref
		if ref == wakeRef {
			e.Schedule(PropID(w.blocker.value - 1))
			list[kept] = w
			kept++
			continue
		}
		if ref < 0 {
			ref = ^ref
		} else {
			atoms := c.atoms(ref)
			if falsified := (Atom{key, w.value}).Not(); atoms[0] == falsified {
				atoms[0], atoms[1] = atoms[1], falsified
			}
			w.blocker = atoms[0]
			if e.IsTrue(w.blocker) {
				list[kept] = w
				kept++
				continue
			}
			if e.findWatch(atoms) {
				e.watch(atoms[1], w.blocker, ref)
				list = *watchers // a wide domain's list may have received it
				continue
			}
		}
		list[kept] = w
		kept++
		ok = e.enforceLast(w.blocker, ref)
		if !ok {
			break
		}
	}
	if kept < next {
		*watchers = list[:kept+copy(list[kept:], list[next:])]
	}
	return ok
}

// findWatch looks for an unwatched atom that is not false, and puts it second.
func (e *Engine) findWatch(atoms []Atom) bool {
	for k := 2; k < len(atoms); k++ {
		if a := atoms[k]; !e.IsFalse(a) {
			atoms[1], atoms[k] = a, atoms[1]
			e.countdown -= 2 + k>>2
			return true
		}
	}
	e.countdown -= 1 + len(atoms)>>2
	return false
}

func (e *Engine) enforceLast(a Atom, ref clauseRef) bool {
	e.running = e.clauses.owner(ref)
	return e.running >= 0 && e.state[e.running]&off != 0 || e.Enforce(a, Hint(ref))
}
