package circuit

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

func (t *tour) arc(from, to int) engine.Atom { return engine.Eq(t.next[from], t.first+to) }

// Relax implements propagator.Relaxable: one arc enters each node.
func (c *paths) Relax(e *engine.Engine) (rows []propagator.Row) {
	if !propagator.FewFacts(len(c.next), len(c.next)) {
		return nil
	}
	for node := range c.next {
		rows = append(rows, propagator.Row{Addends: propagator.Takers(e, c.next, c.first+node), Total: 1, Equal: true})
	}
	return rows
}

// Violated implements propagator.Separable. If a tour visits a node of some set and one
// outside it, an arc leaves the set (Dantzig, Fulkerson and Johnson, 1954).
func (c *paths) Violated(e *engine.Engine, truth func(engine.Atom) float64) (rows []propagator.Row) {
	n := len(c.next)
	if !propagator.FewFacts(n, n) {
		return nil
	}
	flow := make([][]float64, n)
	for from := range flow {
		for to := range n {
			flow[from] = append(flow[from], truth(c.arc(from, to)))
		}
	}
	covered := make([]bool, n)
	for start := range n {
		if covered[start] {
			continue
		}
		e.Charge(n * n / 16)
		if set, outside := leastLeft(flow, start); set != nil {
			rows = append(rows, c.mustLeave(set, outside))
			for _, node := range set {
				covered[node] = true
			}
		}
	}
	return rows
}

// leastLeft grows a set from a node, always by the node that is tied most to it. It returns
// the set whose outward flow falls shortest, with the node outside that is visited most, or nil.
func leastLeft(flow [][]float64, start int) (set []int, outside int) {
	const leastShortfall = 0.01
	n := len(flow)
	var grown []int
	ties, inside := make([]float64, n), make([]bool, n)
	worst, leaving := leastShortfall, 0.0
	for node := start; len(grown) < n/2; {
		grown, inside[node] = append(grown, node), true
		leaving += 1 - flow[node][node] - ties[node]
		next, visited := -1, -1
		for other := range n {
			if inside[other] {
				continue
			}
			ties[other] += flow[node][other] + flow[other][node]
			if next < 0 || ties[other] > ties[next] {
				next = other
			}
			if visited < 0 || flow[other][other] < flow[visited][visited] {
				visited = other
			}
		}
		if shortfall := 1 - flow[start][start] - flow[visited][visited] - leaving; shortfall > worst {
			set, outside, worst = slices.Clone(grown), visited, shortfall+leastShortfall
		}
		node = next
	}
	return set, outside
}

// mustLeave says that not all arcs from a set stay in it, if its first node and one outside are visited.
func (c *paths) mustLeave(set []int, outside int) propagator.Row {
	row := propagator.Row{Total: len(set) + 1}
	row.Addends = []propagator.Addend{{Coeff: 1, Fact: c.visits(set[0])}, {Coeff: 1, Fact: c.visits(outside)}}
	for _, from := range set {
		for _, to := range set {
			row.Addends = append(row.Addends, propagator.Addend{Coeff: 1, Fact: c.arc(from, to)})
		}
	}
	return row
}
