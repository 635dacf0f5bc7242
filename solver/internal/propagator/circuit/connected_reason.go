package circuit

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// rule is a kind of deduction.
type rule uint8

const (
	sealed       rule = iota // no arc leaves the nodes, but to the node except
	jumpedOver               // an arc would skip the nodes
	enteredEarly             // the root would lead to a subtree before the nodes
	onlyLink                 // no arc leads from the nodes to previous, but from except to target
)

type note struct {
	rule            rule
	order           engine.Hint
	nodes, previous nodeSpan
	except, target  int
}

func (c *connected) note(e *engine.Engine, n note) engine.Hint {
	if c.savedOrder == engine.Default {
		c.savedOrder = c.orders.Add(e, c.order...)
	}
	n.order = c.savedOrder
	return c.notes.Add(e, n)
}

// Explain names the missing arcs that the rule rests on, and the nodes that had to be visited.
func (c *connected) Explain(r *engine.Reason, _ engine.Atom, h engine.Hint) {
	n := c.notes.At(h)
	order := c.orders.From(n.order)[:len(c.next)]
	before, nodes, after := order[:n.nodes.from], order[n.nodes.from:n.nodes.to], order[n.nodes.to:]
	r.Add(c.visits(order[0]))
	if n.rule == sealed {
		c.addMissing(r, nodes, before, -1, n.except)
		c.addMissing(r, nodes, after, -1, -1)
		return
	}
	c.addWitness(r, nodes)
	c.addMissing(r, before[1:], order[n.nodes.from:], -1, -1)
	if n.rule != enteredEarly {
		c.addMissing(r, nodes, after, -1, -1)
	}
	if n.rule == onlyLink {
		previous := order[n.previous.from:n.previous.to]
		c.addWitness(r, previous)
		c.addMissing(r, order[1:max(n.previous.from, 1)], previous, -1, -1)
		c.addMissing(r, nodes, previous, n.except, n.target)
	}
}

func (c *connected) addWitness(r *engine.Reason, nodes []int) {
	for _, node := range nodes {
		if r.IsTrue(c.visits(node)) {
			r.Add(c.visits(node))
			return
		}
	}
}

// addMissing says that no arc leads from some nodes to others, but from the node
// source (any, if -1) to the node target.
func (c *connected) addMissing(r *engine.Reason, from, to []int, source, target int) {
	for _, i := range from {
		for _, j := range to {
			if j != target || source >= 0 && i != source {
				r.Add(engine.Ne(c.next[i], c.first+j))
			}
		}
	}
}
