package circuit

import (
	"math/bits"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// maxConnectedNodes bounds the graphs whose connectivity is checked, as memory grows with the square.
const maxConnectedNodes = 1 << 13

// nodeSet is a bit set of nodes.
type nodeSet []uint64

func (s nodeSet) add(node int)      { s[node/64] |= 1 << (uint(node) % 64) }
func (s nodeSet) has(node int) bool { return s[node/64]>>(uint(node)%64)&1 != 0 }

// nodeSpan is the nodes from one place of the visiting order up to, but without, another.
type nodeSpan struct{ from, to int }

// connected searches the graph depth first from a node that must be visited.
// No arc leads from a subtree of the root to a later one, so a tour takes them from the
// last to the first, and it must be able to leave every subtree that it enters
// (Schulte and Tack, Weakly monotonic propagators, 2009; the reasons and the optional
// nodes follow Francis and Stuckey, 2014).
type connected struct {
	tour
	toolkit.Allowance
	words    int
	arcs     []uint64 // by node: the set of its successors
	exits    []uint64 // by node: the earlier nodes that its subtree has arcs to
	earlier  []uint64 // by node: the nodes seen before it
	seen     nodeSet
	required nodeSet
	order    []int // the nodes as they were met, then those that were not
	place    []int // by node: its index in order
	subtrees []nodeSpan
	pockets  []pocket

	savedOrder engine.Hint // where orders has this run's order, if it does
	orders     toolkit.Notebook[int]
	notes      toolkit.Notebook[note]
}

// pocket is a subtree with no way out, or none but back to its parent.
type pocket struct {
	nodes  nodeSpan
	parent int // -1 if there is no way out
}

func newConnected(t tour) *connected {
	n := len(t.next)
	words := (n + 63) / 64
	return &connected{
		tour: t, words: words, place: make([]int, n), seen: make(nodeSet, words), required: make(nodeSet, words),
		arcs: make([]uint64, n*words), exits: make([]uint64, n*words), earlier: make([]uint64, n*words),
	}
}

func (c *connected) Subscribe(s *engine.Subscriber) {
	s.OnEach(c.next, engine.Changed)
	s.Cost(engine.Quadratic)
}

func (c *connected) row(table []uint64, node int) nodeSet {
	return table[node*c.words:][:c.words]
}

func (c *connected) Propagate(e *engine.Engine) bool {
	if c.Grant() && !c.prune(e) {
		c.Reward()
		return false
	}
	return true
}

func (c *connected) prune(e *engine.Engine) bool {
	root := c.load(e)
	if root < 0 {
		return true
	}
	clear(c.seen)
	c.order, c.subtrees, c.pockets, c.savedOrder = c.order[:0], c.subtrees[:0], c.pockets[:0], engine.Default
	c.visit(root)
	reached := len(c.order)
	for node := range c.next {
		if !c.seen.has(node) {
			c.place[node] = len(c.order)
			c.order = append(c.order, node)
		}
	}
	return c.leaveOut(e, nodeSpan{reached, len(c.order)}, nodeSpan{0, reached}) &&
		c.avoidPockets(e) && c.chainSubtrees(e) && e.Spend(len(c.arcs)/4)
}

// load reads the arcs, and returns a node that must be visited and has a choice, or -1.
// What the search finds depends on its root, so the choice varies with the domains.
func (c *connected) load(e *engine.Engine) (root int) {
	n, arcCount := len(c.next), 0
	clear(c.required)
	candidates := c.order[:0]
	for node, x := range c.next {
		if e.Min(x) < c.first || e.Max(x) >= c.first+n {
			return -1 // paths has yet to run
		}
		arcs := c.row(c.arcs, node)
		for w := range arcs {
			arcs[w] = e.Window(x, c.first+64*w)
			arcCount += bits.OnesCount64(arcs[w])
		}
		if !arcs.has(node) {
			c.required.add(node)
			if !e.Fixed(x) {
				candidates = append(candidates, node)
			}
		}
	}
	c.order = candidates
	if len(candidates) == 0 {
		return -1
	}
	return candidates[arcCount%len(candidates)]
}

func (c *connected) visit(node int) {
	arcs, exits, earlier := c.row(c.arcs, node), c.row(c.exits, node), c.row(c.earlier, node)
	for w := range arcs {
		earlier[w], exits[w] = c.seen[w], arcs[w]&c.seen[w]
	}
	c.seen.add(node)
	c.place[node] = len(c.order)
	c.order = append(c.order, node)
	for w := range arcs {
		for arcs[w]&^c.seen[w] != 0 {
			child := 64*w + bits.TrailingZeros64(arcs[w]&^c.seen[w])
			c.visit(child)
			subtree, ways := nodeSpan{c.place[child], len(c.order)}, 0
			for k, word := range c.row(c.exits, child) {
				exits[k] |= word & earlier[k]
				ways += bits.OnesCount64(word)
			}
			switch {
			case ways == 0:
				c.pockets = append(c.pockets, pocket{subtree, -1})
			case c.place[node] == 0:
				c.subtrees = append(c.subtrees, subtree)
			case ways == 1 && c.row(c.exits, child).has(node):
				c.pockets = append(c.pockets, pocket{subtree, node})
			}
		}
	}
}

// leaveOut keeps some nodes out of the tour, because no arc leaves the closed ones.
func (c *connected) leaveOut(e *engine.Engine, nodes, closed nodeSpan) bool {
	for _, node := range c.order[nodes.from:nodes.to] {
		if !e.IsFalse(c.visits(node)) && !e.Fix(c.next[node], c.first+node, c.note(e, note{rule: sealed, nodes: closed, except: -1})) {
			return false
		}
	}
	return true
}

func (c *connected) avoidPockets(e *engine.Engine) bool {
	for _, p := range c.pockets {
		if p.parent < 0 {
			if !c.leaveOut(e, p.nodes, p.nodes) {
				return false
			}
		} else if !c.removeArc(e, p.parent, c.order[p.nodes.from], note{rule: sealed, nodes: p.nodes, except: p.parent}) {
			return false
		}
	}
	return true
}

// chainSubtrees makes the tour pass through each subtree that has a required node, on its
// way from the later ones back to the root.
func (c *connected) chainSubtrees(e *engine.Engine) bool {
	previous := nodeSpan{0, 1}
	for _, subtree := range c.subtrees {
		if previous.from > 0 && !c.forbidSkips(e, previous, subtree) {
			return false
		}
		if c.witness(subtree) < 0 {
			continue
		}
		if previous.to == subtree.from && !c.requireLink(e, previous, subtree) {
			return false
		}
		previous = subtree
	}
	// The root leads to the last of them, or to an optional one after it.
	for _, node := range c.order[1:max(previous.from, 1)] {
		if !c.removeArc(e, c.order[0], node, note{rule: enteredEarly, nodes: previous}) {
			return false
		}
	}
	return true
}

// witness returns a node of the span that must be visited, or -1.
func (c *connected) witness(span nodeSpan) int {
	for _, node := range c.order[span.from:span.to] {
		if c.required.has(node) {
			return node
		}
	}
	return -1
}

// forbidSkips removes the arcs from a subtree that jump over an earlier one.
func (c *connected) forbidSkips(e *engine.Engine, skipped, subtree nodeSpan) bool {
	beyond := c.row(c.earlier, c.order[skipped.from])
	for _, node := range c.order[subtree.from:subtree.to] {
		for w, word := range c.row(c.arcs, node) {
			for word &= beyond[w]; word != 0; word &= word - 1 {
				if !c.removeArc(e, node, 64*w+bits.TrailingZeros64(word), note{rule: jumpedOver, nodes: skipped}) {
					return false
				}
			}
		}
	}
	return true
}

// requireLink fixes the arc from a subtree to the one before it, if there is only one.
func (c *connected) requireLink(e *engine.Engine, previous, subtree nodeSpan) bool {
	upTo, beyond := c.row(c.earlier, c.order[subtree.from]), c.row(c.earlier, c.order[previous.from])
	from, to := -1, -1
	for _, node := range c.order[subtree.from:subtree.to] {
		for w, word := range c.row(c.arcs, node) {
			word &= upTo[w] &^ beyond[w]
			if word == 0 {
				continue
			}
			if from >= 0 || word&(word-1) != 0 {
				return true
			}
			from, to = node, 64*w+bits.TrailingZeros64(word)
		}
	}
	n := note{rule: onlyLink, nodes: subtree, previous: previous, except: from, target: to}
	if from < 0 {
		return e.Fail(c.note(e, n))
	}
	return e.IsTrue(engine.Eq(c.next[from], c.first+to)) || e.Fix(c.next[from], c.first+to, c.note(e, n))
}

func (c *connected) removeArc(e *engine.Engine, from, to int, n note) bool {
	return !e.Contains(c.next[from], c.first+to) || e.Remove(c.next[from], c.first+to, c.note(e, n))
}
