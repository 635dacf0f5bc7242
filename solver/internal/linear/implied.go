package linear

import (
	"cmp"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// This file makes cuts from propagation, so they serve any constraint. To probe a literal is
// to make it true and see which bounds move. If literals exclude one another, a column is at
// least the sum of what each raises it by. For a Boolean, that is a clique cut (Savelsbergh, 1994).

// probes holds what probing has shown.
type probes struct {
	running bool
	done    []bool    // by side
	raisers [][]raise // by side: the literals that raise it
	size    int
	facts   []engine.Atom // the opposites of the literals that have failed in this round
	until   int64         // the engine's work at which this round stops probing

	next  side    // where the last round stopped looking for cuts
	seen  []int32 // by side: the stamp of the last list that it was in
	stamp int32
}

// raise says that if a literal is true, some side's variable is at least min.
type raise struct {
	literal side
	min     int32
}

const (
	maxRaises = 4_000_000
	probeWork = 400_000 // in a round
)

func (r *Relaxation) findImpliedCuts() {
	p, sides := &r.probes, side(2*len(r.columns))
	if p.done == nil {
		p.done, p.raisers, p.seen = make([]bool, sides), make([][]raise, sides), make([]int32, sides)
	}
	p.until = r.engine.Work() + probeWork
	for s := range sides {
		if h := r.height(s); h > integral && (h < 1-integral || s.sign() > 0) {
			r.probe(s)
		}
	}
	for left := sides; left > 0 && r.mayLook(); left, p.next = left-1, (p.next+1)%sides {
		if s := p.next; len(p.raisers[s]) > 0 && r.height(s.opposite()) > integral {
			r.cutBelow(s)
		}
	}
}

// probe records the bounds that a literal implies, once. Or that it fails.
func (r *Relaxation) probe(literal side) {
	e, p, x := r.engine, &r.probes, r.varOf(literal)
	if p.done[literal] || r.span(literal) != 1 || p.size > maxRaises || e.Work() > p.until || e.Aborted() {
		return
	}
	p.done[literal], p.running = true, true
	e.Push()
	ok := e.Assume(engine.Ge(x, e.Max(x)), engine.Decision)
	start := e.TrailLength()
	ok = ok && e.Propagate()
	var implied []engine.Atom
	for at := start; ok && at < e.TrailLength(); at++ {
		a := e.AtomAt(at)
		if y, v := a.Bound(); a.IsBound() && e.Min(y) == v {
			implied = append(implied, a)
		}
	}
	e.Charge(e.TrailLength() - start)
	e.Pop()
	p.running = false
	if !ok && !e.Aborted() {
		p.facts = append(p.facts, engine.Le(x, e.Min(x)))
	}
	for _, a := range implied {
		r.noteRaise(literal, a)
	}
}

func (r *Relaxation) noteRaise(literal side, bound engine.Atom) {
	y, least := bound.Bound()
	j, isColumn := r.columnOf[y.Plain()]
	if !isColumn {
		return
	}
	p, s := &r.probes, side(2*j)|side(y&1)
	p.raisers[s], p.size = append(p.raisers[s], raise{literal, int32(least)}), p.size+2
	if r.span(s) == 1 {
		never := literal.opposite()
		p.raisers[never] = append(p.raisers[never], raise{s.opposite(), int32(r.engine.Max(r.varOf(never)))})
	}
}

// cutBelow looks for literals that exclude one another, and together raise a side above its height.
func (r *Relaxation) cutBelow(s side) {
	lo := r.engine.Min(r.varOf(s))
	worth := func(c raise) float64 { return float64(int(c.min)-lo) * r.height(c.literal) }
	var candidates []raise
	hope := 0.0
	for _, c := range r.probes.raisers[s] {
		if int(c.min) > lo && r.span(c.literal) == 1 {
			candidates, hope = append(candidates, c), hope+worth(c)
		}
	}
	r.simplex.work += 16 * len(r.probes.raisers[s])
	missing := max(r.height(s), 0) + 10*minDepth
	if hope < missing {
		return
	}
	slices.SortStableFunc(candidates, func(a, b raise) int { return cmp.Compare(worth(b), worth(a)) })
	r.simplex.work += 64 * len(candidates)
	var sum row
	r.addHeight(&sum, -1, s)
	for len(candidates) > 0 && (missing < 0 || worth(candidates[0]) > integral) {
		c := candidates[0]
		r.addHeight(&sum, int(c.min)-lo, c.literal)
		missing -= worth(c)
		candidates = r.excludedBy(c.literal, candidates[1:])
	}
	if missing < 0 {
		r.cutting.offer(r.measure(sum.terms, sum.total))
	}
}

// excludedBy keeps the candidates that cannot be true with a literal.
func (r *Relaxation) excludedBy(literal side, candidates []raise) []raise {
	r.probe(literal)
	p, lo := &r.probes, r.engine.Min(r.varOf(literal.opposite()))
	p.stamp++
	for _, c := range p.raisers[literal.opposite()] {
		if int(c.min) > lo {
			p.seen[c.literal] = p.stamp
		}
	}
	r.simplex.work += 4 * (len(p.raisers[literal.opposite()]) + len(candidates))
	return slices.DeleteFunc(candidates, func(c raise) bool { return p.seen[c.literal] != p.stamp })
}
