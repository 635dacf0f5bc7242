package circuit

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// tour is a graph given by the successor of each node. Node i is the value first + i,
// and a node that is its own successor is left out of the tour.
type tour struct {
	next  []engine.Var
	first int
}

// visits returns the atom that a node is in the tour.
func (t *tour) visits(node int) engine.Atom { return engine.Ne(t.next[node], t.first+node) }

// paths follows the fixed successors. It keeps a path from closing while a node
// outside it must be visited, and leaves out all other nodes once it has closed: the rules
// prevent and check of Francis and Stuckey (Explaining circuit propagation, 2014).
type paths struct {
	tour
	whole   bool   // every node is visited
	entered []bool // by node: it is the fixed successor of another
	path    []int  // by node: the first node of its path, or -1
}

// New returns the propagators of: the nodes that are not their own successor form
// one cycle, which if whole has every node. Node i is the value first + i. That the
// successors differ must be posted too.
func New(successors []engine.Var, first int, whole bool) []engine.Propagator {
	t, n := tour{successors, first}, len(successors)
	p := &paths{tour: t, whole: whole && n > 1, entered: make([]bool, n), path: make([]int, n)}
	if n <= 3 && whole || n > maxConnectedNodes {
		return []engine.Propagator{p}
	}
	return []engine.Propagator{p, newConnected(t)}
}

func (c *paths) Subscribe(s *engine.Subscriber) {
	if c.whole {
		s.OnEach(c.next, engine.Fixed)
	} else {
		s.OnEach(c.next, engine.Changed)
	}
	s.Cost(engine.Linear)
}

func (c *paths) Propagate(e *engine.Engine) bool {
	if !c.restrict(e) {
		return false
	}
	required := 0
	clear(c.entered)
	for i, x := range c.next {
		c.path[i] = -1
		if !e.Contains(x, c.first+i) {
			required++
			if e.Fixed(x) {
				c.entered[e.Min(x)-c.first] = true
			}
		}
	}
	// Open paths come first. Then any fixed node that is left lies on a cycle.
	for _, entered := range [...]bool{false, true} {
		for i, x := range c.next {
			if c.entered[i] != entered || c.path[i] >= 0 || !e.Fixed(x) || e.Min(x) == c.first+i {
				continue
			}
			if !c.follow(e, i, required) {
				return false
			}
		}
	}
	return e.Spend(len(c.next) / 8)
}

// restrict keeps successors among the nodes.
func (c *paths) restrict(e *engine.Engine) bool {
	last := c.first + len(c.next) - 1
	for i, x := range c.next {
		if e.Min(x) >= c.first && e.Max(x) <= last && (!c.whole || !e.Contains(x, c.first+i)) {
			continue
		}
		always := e.Because()
		if !e.SetMin(x, c.first, always) || !e.SetMax(x, last, always) || c.whole && !e.Remove(x, c.first+i, always) {
			return false
		}
	}
	return true
}

// follow walks the path from a node. A path that runs into another is left to the all-different.
func (c *paths) follow(e *engine.Engine, start, required int) bool {
	node := start
	for c.path[node] < 0 {
		c.path[node] = start
		x := c.next[node]
		if !e.Contains(x, c.first+node) {
			required--
		}
		if !e.Fixed(x) {
			return required <= 0 || e.Remove(x, c.first+start, engine.Hint(start))
		}
		node = e.Min(x) - c.first
	}
	if node != start {
		return true
	}
	for i, x := range c.next {
		if c.path[i] != start && !e.Fix(x, c.first+i, engine.Hint(start)) {
			return false
		}
	}
	return true
}

// Explain names the path from the node h and, if it is open, a node outside it that must be visited.
func (c *paths) Explain(r *engine.Reason, a engine.Atom, h engine.Hint) {
	onPath := c.entered
	clear(onPath)
	for node := int(h); !onPath[node]; node = r.Min(c.next[node]) - c.first {
		onPath[node] = true
		if !r.Fixed(c.next[node]) {
			break
		}
		r.AddValue(c.next[node])
	}
	if a.Relation() == engine.Equal || c.whole {
		return
	}
	for node := range c.next {
		if !onPath[node] && r.IsTrue(c.visits(node)) {
			r.Add(c.visits(node))
			return
		}
	}
}
