package extension

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// ArcAlgorithm names a way to keep a binary constraint arc consistent. All prune the same values.
type ArcAlgorithm int

// The algorithms, by their usual numbers.
const (
	AC3    ArcAlgorithm = 3
	AC4    ArcAlgorithm = 4
	AC2001 ArcAlgorithm = 2001
)

// NewArcConsistency returns the propagator for: (x, y) is in the relation if allowed, and else is not.
func NewArcConsistency(x, y engine.Var, r *Relation, allowed bool, algorithm ArcAlgorithm) engine.Propagator {
	c := arcs{vars: [2]engine.Var{x, y}, relation: r, allowed: allowed, version: -1}
	switch {
	case x == y:
		return &arcLoop{c}
	case algorithm == AC4:
		return &ac4{arcs: c}
	case algorithm == AC2001:
		return &ac2001{arcs: c}
	default:
		return &ac3{c}
	}
}

// arcs is what the algorithms have in common. A side is 0 for x and 1 for y, and a value's
// support is a value of the other side that goes with it.
type arcs struct {
	vars     [2]engine.Var
	relation *Relation
	allowed  bool

	version int    // that of the relation, when the algorithm last started afresh
	sizes   [2]int // of each side, when the other was last revised against it
	checks  int    // not yet added to the relation's count
}

func (c *arcs) Subscribe(s *engine.Subscriber) {
	s.OnEach(c.vars[:], engine.Changed)
	s.Cost(engine.Quadratic)
	s.Idempotent()
}

// outdated reports whether what the algorithm remembers is void: at its first run, once the
// table has gained a pair, and after backtracking past the last restart.
func (c *arcs) outdated() bool { return c.version != c.relation.version }

// restart forgets the earlier runs, and removes the values that a table of allowed pairs does not cover.
func (c *arcs) restart(e *engine.Engine) bool {
	e.SetInt(&c.version, c.relation.version)
	for side, x := range c.vars {
		e.SetInt(&c.sizes[side], 0)
		if r := c.relation.ranges[side]; c.allowed && c.relation.IsTable() && !toolkit.KeepBetween(e, x, r.Lo, r.Hi) {
			return false
		}
	}
	return true
}

func (c *arcs) compatible(side, v, w int) (bool, error) {
	if side == 1 {
		v, w = w, v
	}
	holds, err := c.relation.Holds(v, w)
	return holds == c.allowed, err
}

// check is one support check: whether w supports the value v of a side. ok is false if propagation must stop.
func (c *arcs) check(e *engine.Engine, side, v, w int) (supports, ok bool) {
	c.checks++
	supports, err := c.compatible(side, v, w)
	if err != nil {
		return false, e.Abort(err)
	}
	return supports, e.Spend(1)
}

func (c *arcs) reportChecks() {
	if c.checks > 0 {
		c.relation.checks.Add(int64(c.checks))
		c.checks = 0
	}
}

// seek returns the first support above a given value, or engine.None.
func (c *arcs) seek(e *engine.Engine, side, v, above int) (support int, ok bool) {
	other := c.vars[1-side]
	for w := e.Next(other, above); w != engine.None; w = e.Next(other, w) {
		if supports, ok := c.check(e, side, v, w); supports || !ok {
			return w, ok
		}
	}
	return engine.None, true
}

// revise removes the values that have no support, from each side whose opposite has changed.
// A value that goes supported nothing, so one pass is enough.
func (c *arcs) revise(e *engine.Engine, findSupport func(e *engine.Engine, side, v int) (int, bool)) bool {
	defer c.reportChecks()
	changed := [2]bool{c.sizes[0] != e.Size(c.vars[0]), c.sizes[1] != e.Size(c.vars[1])}
	for side, x := range c.vars {
		for v := e.Min(x); changed[1-side] && v != engine.None; v = e.Next(x, v) {
			support, ok := findSupport(e, side, v)
			if !ok || support == engine.None && !e.Remove(x, v, engine.Hint(side)) {
				return false
			}
		}
	}
	for side, x := range c.vars {
		e.SetInt(&c.sizes[side], e.Size(x))
	}
	return true
}

// Explain says that the supports of the removed value were gone. The hint is its side.
// Where listing them would call the user's predicate or take long, it gives the other domain.
func (c *arcs) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	const mostSupports = 256 // a round figure, to keep a nogood short
	other := c.vars[1-h]
	lo, hi := r.Declared(other)
	if !c.relation.IsTable() || c.outdated() || hi-lo >= mostSupports || r.Fixed(other) {
		r.AddDomain(other)
		return
	}
	for w := lo; w <= hi; w++ {
		if supports, _ := c.compatible(int(h), a.Value(), w); supports && !r.Contains(other, w) {
			r.Add(engine.Ne(other, w))
		}
	}
}

// ac3 looks for each support from scratch (Mackworth, Consistency in networks of relations, 1977).
type ac3 struct{ arcs }

func (p *ac3) Propagate(e *engine.Engine) bool {
	return (!p.outdated() || p.restart(e)) && p.revise(e, p.firstSupport)
}

func (c *arcs) firstSupport(e *engine.Engine, side, v int) (int, bool) {
	return c.seek(e, side, v, -engine.None)
}

// arcLoop is a relation between a variable and itself, where a value can only support itself.
type arcLoop struct{ arcs }

func (p *arcLoop) Propagate(e *engine.Engine) bool {
	if !p.outdated() {
		return true
	}
	defer p.reportChecks()
	if !p.restart(e) {
		return false
	}
	always := e.Because()
	for v := range e.Values(p.vars[0]) {
		if supports, ok := p.check(e, 0, v, v); !ok || !supports && !e.Remove(p.vars[0], v, always) {
			return false
		}
	}
	return true
}
