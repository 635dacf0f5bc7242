package propagator

import (
	"math"
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// LongSum is guard implies sum ≤ total, or sum = total, for so many terms that a run cannot
// afford to read them all. It prunes as LinearLessEq and LinearEqual do.
//
// The terms are cut into blocks. Each block has a small propagator that writes its bounds in
// a tree of partial sums, and wakes the LongSum. That one reads the root, and goes down only
// where a term is too wide. A block that has yet to run shows looser bounds, which is safe.
type LongSum struct {
	sum
	equal bool
	tree  []partialSum // node i has the children 2i and 2i+1; the second half are the blocks
}

// partialSum sums up some terms.
type partialSum struct {
	lo, hi int
	widest int // the range of the widest
}

// sumBlock is the number of terms in a block: enough for the tree to cost less than they do.
const sumBlock = 32

// NewLongSum returns guard implies sum of terms ≤ total, or = total if equal. No partial sum
// may overflow. Its Blocks must be posted too.
func NewLongSum(e *engine.Engine, terms []Summand, total int, guard engine.Atom, equal bool) *LongSum {
	blocks := 1 << bits.Len(uint((len(terms)-1)/sumBlock))
	p := &LongSum{sum: newSum(terms, total, guard), equal: equal, tree: make([]partialSum, 2*blocks)}
	for node := 2*blocks - 1; node > 0; node-- {
		if node < blocks {
			p.tree[node] = p.tree[2*node].plus(p.tree[2*node+1])
			continue
		}
		for _, t := range p.block(node) {
			lo, hi := e.Declared(t.X)
			p.tree[node] = p.tree[node].plus(t.between(lo, hi))
		}
	}
	return p
}

func (s partialSum) plus(t partialSum) partialSum {
	return partialSum{s.lo + t.lo, s.hi + t.hi, max(s.widest, t.widest)}
}

func (t Summand) between(lo, hi int) partialSum {
	return partialSum{t.Coeff * lo, t.Coeff * hi, t.Coeff * (hi - lo)}
}

// block returns the terms of a leaf of the tree. The last leaves may have none.
func (p *LongSum) block(leaf int) []Summand {
	first := (leaf - len(p.tree)/2) * sumBlock
	return p.terms[min(first, len(p.terms)):min(first+sumBlock, len(p.terms))]
}

// Blocks returns the propagators that keep the tree up to date, given the number of this one.
func (p *LongSum) Blocks(id engine.PropID) (blocks []engine.Propagator) {
	for leaf := len(p.tree) / 2; leaf < len(p.tree) && len(p.block(leaf)) > 0; leaf++ {
		blocks = append(blocks, &sumWatcher{p, id, leaf})
	}
	return blocks
}

// Subscribe implements engine.Propagator.
func (p *LongSum) Subscribe(s *engine.Subscriber) { p.subscribe(s, 0) }

// Propagate implements engine.Propagator.
func (p *LongSum) Propagate(e *engine.Engine) bool {
	up, down := p.total-p.tree[1].lo, p.tree[1].hi-p.total
	if !p.equal {
		down = math.MaxInt
	}
	switch {
	case up < 0:
		return e.Enforce(p.guard.Not(), guardRefuted)
	case down < 0:
		return e.Enforce(p.guard.Not(), guardRefuted+fromBelow)
	}
	return !e.IsTrue(p.guard) || p.narrow(e, 1, up, down)
}

// narrow keeps each term below a node within the room on both sides.
func (p *LongSum) narrow(e *engine.Engine, node, up, down int) bool {
	if p.tree[node].widest <= min(up, down) {
		return true
	}
	if node < len(p.tree)/2 {
		return p.narrow(e, 2*node, up, down) && p.narrow(e, 2*node+1, up, down)
	}
	for _, t := range p.block(node) {
		lo, hi := e.Min(t.X), e.Max(t.X)
		width := t.Coeff * (hi - lo)
		if width > up && !e.SetMax(t.X, lo+divide(up, t.Coeff), pruned) ||
			width > down && !e.SetMin(t.X, hi-divide(down, t.Coeff), pruned+fromBelow) {
			return false
		}
	}
	return e.Spend(sumBlock / 8)
}

// Pushes implements engine.Pusher.
func (p *LongSum) Pushes(e *engine.Engine, moving map[engine.Var]int, pushes []engine.Push) []engine.Push {
	if p.equal {
		pushes = p.pushesOf(e, 1, moving, pushes)
	}
	return p.pushesOf(e, 0, moving, pushes)
}

// sumWatcher watches one block of a LongSum, and prunes nothing itself.
type sumWatcher struct {
	whole *LongSum
	id    engine.PropID // of whole
	leaf  int
}

func (w *sumWatcher) Subscribe(s *engine.Subscriber) {
	for _, t := range w.whole.block(w.leaf) {
		s.On(t.X, engine.Bounds)
	}
}

func (w *sumWatcher) Propagate(e *engine.Engine) bool {
	var now partialSum
	for _, t := range w.whole.block(w.leaf) {
		now = now.plus(t.between(e.Min(t.X), e.Max(t.X)))
	}
	tree := w.whole.tree
	for node := w.leaf; node > 0; node /= 2 {
		e.SetInt(&tree[node].lo, now.lo)
		e.SetInt(&tree[node].hi, now.hi)
		e.SetInt(&tree[node].widest, now.widest)
		now = now.plus(tree[node^1])
	}
	e.Schedule(w.id)
	return true
}
