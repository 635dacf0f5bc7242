package resource

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// diffnSide is a rectangle along one axis.
type diffnSide struct{ origin, size engine.Var }

// diffnExtent is what was last seen of a side.
type diffnExtent struct{ earliestEnd, latestStart, least, most int }

type diffnBox struct {
	sides     [2]diffnSide
	seen      [2]diffnExtent
	unchecked bool // it changed since it was last compared with the others
}

// diffn keeps rectangles apart. Of two rectangles, one lies left of, right of, below or
// above the other, and when three of these ways are ruled out the fourth is enforced
// (the pairwise rule of Beldiceanu and Contejean, Introducing global constraints in CHIP, 1994).
// Only the pairs with a rectangle that changed are looked at.
type diffn struct {
	boxes []diffnBox
	notes toolkit.Notebook[diffnWay]
}

// diffnWay says that one rectangle ends, along an axis, before another starts.
type diffnWay struct{ before, after, axis int }

// NewDiffN returns the propagator of: of any two rectangles, one ends where or before
// the other starts, along one of the axes.
func NewDiffN(xs, ys, widths, heights []engine.Var) engine.Propagator {
	d := &diffn{boxes: make([]diffnBox, len(xs))}
	for i := range d.boxes {
		d.boxes[i].sides = [2]diffnSide{{xs[i], widths[i]}, {ys[i], heights[i]}}
		d.boxes[i].seen[0].least = math.MinInt
	}
	return d
}

func (d *diffn) Subscribe(s *engine.Subscriber) {
	for i := range d.boxes {
		for _, side := range d.boxes[i].sides {
			s.On(side.origin, engine.Bounds)
			s.On(side.size, engine.MinRose)
		}
	}
	s.Cost(engine.Quadratic)
}

func (d *diffn) Propagate(e *engine.Engine) bool {
	for i := range d.boxes {
		b := &d.boxes[i]
		for axis, side := range b.sides {
			least := e.Min(side.size)
			now := diffnExtent{e.Min(side.origin) + least, e.Max(side.origin), least, e.Max(side.size)}
			if now != b.seen[axis] {
				b.seen[axis], b.unchecked = now, true
			}
		}
	}
	events := e.TrailLength()
	for i := range d.boxes {
		if !d.boxes[i].unchecked {
			continue
		}
		if !d.separateFromOthers(e, i) || !e.Spend(len(d.boxes)/8) {
			return false
		}
		// After a change, backtracking may bring back what was seen, and the change is due again.
		d.boxes[i].unchecked = e.TrailLength() > events
	}
	return true
}

func (d *diffn) separateFromOthers(e *engine.Engine, i int) bool {
	x, y := d.boxes[i].seen[0], d.boxes[i].seen[1]
	for j := range d.boxes {
		other := &d.boxes[j].seen
		// A bit for each way that is ruled out: the sign of the room that it has.
		closed := uint(other[0].latestStart-x.earliestEnd)>>63 | uint(x.latestStart-other[0].earliestEnd)>>63<<1 |
			uint(other[1].latestStart-y.earliestEnd)>>63<<2 | uint(y.latestStart-other[1].earliestEnd)>>63<<3
		open := closed ^ 0b1111
		if open&(open-1) != 0 || i == j {
			continue
		}
		way := diffnWay{before: i, after: j}
		if open&0b1010 != 0 {
			way.before, way.after = j, i
		}
		if open&0b1100 != 0 {
			way.axis = 1
		}
		if s := d.sequence(way); !s.settled(e) && !s.enforce(e, sequenceHints*max(d.notes.Add(e, way), 0)) {
			return false
		}
	}
	return true
}

// Explain says why the three other ways were ruled out, and what the fourth then gave.
func (d *diffn) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	w := d.notes.At(h / sequenceHints)
	for _, other := range [...]diffnWay{{w.after, w.before, w.axis}, {w.before, w.after, 1 - w.axis}, {w.after, w.before, 1 - w.axis}} {
		d.sequence(other).explainImpossible(r)
	}
	d.sequence(w).explain(r, a, h%sequenceHints)
}

func (d *diffn) sequence(w diffnWay) taskSequence {
	side := d.boxes[w.before].sides[w.axis]
	return taskSequence{side.origin, side.size, d.boxes[w.after].sides[w.axis].origin}
}
